//! The nodes of one rank, and their arcs to the parent rank.

use crate::graph::Rows;
use crate::triangular::Content;

/// One rank of a network, in terms of its own clique, so that ranks which look alike share a layer.
///
/// In the contents, variable 0 is the rank's own and variable `i` is its `i`-th later neighbour.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Layer {
    /// The distinct contents.
    pub contents: Vec<Content>,
    /// For each node, the position of its content.
    pub nodes: Vec<u32>,
    /// For each node of the parent rank, the nodes of this rank with an arc to it, ascending. A root
    /// rank has one list, of all its nodes. No list is empty, and every node is in some list.
    pub below: Rows,
}

impl Layer {
    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn content(&self, node: usize) -> &Content {
        &self.contents[self.nodes[node] as usize]
    }
}

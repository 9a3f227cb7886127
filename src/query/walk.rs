//! Walking straight to the chains of one dimension, in a fixed order.

use super::fold::Semiring;
use super::reach::{Dims, Reach};
use crate::control::{Budget, Work};

/// An odometer over the ranks in preorder. A node is chosen only if the dimension still wanted can be
/// shared between its subtree and the subtrees that come after it.
pub(super) struct Walk<'a> {
    reach: &'a Reach,
    preorder: Vec<u32>,
    /// By position in the preorder: the dimension wanted from there on, and the next option to try.
    wanted: Vec<usize>,
    next: Vec<usize>,
    /// By rank: the node chosen, and the dimensions of the subtrees still open after the rank's own.
    nodes: Vec<u32>,
    after: Vec<Dims>,
    /// The number of positions with a valid choice, or `None` at the end.
    depth: Option<usize>,
}

impl<'a> Walk<'a> {
    /// The network must be a single tree, and `dim` within the depth of `reach`.
    pub fn new(reach: &'a Reach, dim: usize) -> Walk<'a> {
        let (shape, ranks) = (reach.network.shape(), reach.network.shape().len());
        let mut preorder = Vec::with_capacity(ranks);
        let mut open: Vec<u32> = (ranks as u32).checked_sub(1).into_iter().collect();
        while let Some(rank) = open.pop() {
            preorder.push(rank);
            open.extend(shape.children(rank as usize).iter().rev());
        }
        Walk {
            reach,
            preorder,
            wanted: vec![dim; ranks + 1],
            next: vec![0; ranks + 1],
            nodes: vec![0; ranks],
            after: vec![reach.window.one(); ranks],
            depth: reach.whole.contains(dim).then_some(0),
        }
    }

    /// The node at each rank of the next chain.
    pub fn next(&mut self, budget: &Budget) -> Work<Option<&[u32]>> {
        let (reach, shape) = (self.reach, self.reach.network.shape());
        while let Some(at) = self.depth {
            budget.check()?;
            let Some(rank) = self.preorder.get(at).map(|&rank| rank as usize) else {
                self.depth = at.checked_sub(1);
                return Ok(Some(&self.nodes));
            };
            let layer = reach.network.layer(rank);
            let options = &reach.network.following(rank, &self.nodes)[self.next[at]..];
            let fits = |&node: &u32| {
                reach.of_node(rank, node).shares(&self.after[rank], self.wanted[at]).next().is_some()
            };
            let Some(skipped) = options.iter().position(fits) else {
                self.depth = at.checked_sub(1);
                continue;
            };
            let node = options[skipped];
            self.nodes[rank] = node;
            self.next[at] += skipped + 1;
            self.next[at + 1] = 0;
            self.wanted[at + 1] = self.wanted[at] - layer.content(node as usize).dim();
            if let Some((&first, others)) = shape.children(rank).split_first() {
                let mut open = self.after[rank].clone();
                for &child in others.iter().rev() {
                    let more = reach.window.sums(&open, &reach.under(child as usize, node));
                    self.after[child as usize] = std::mem::replace(&mut open, more);
                }
                self.after[first as usize] = open;
            }
            self.depth = Some(at + 1);
        }
        Ok(None)
    }
}

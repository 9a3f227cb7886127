//! The chains of one dimension, as a network.
//!
//! This is the top-dimensional part and the isolation of a dimension in Cifuentes and Parrilo, *Chordal networks of
//! polynomial ideals* (2017).

use super::fold::Semiring;
use super::reach::Reach;
use crate::control::{Budget, Work};
use crate::graph::Rows;
use crate::network::{Diagram, Layer, Network};
use crate::triangular::{Interner, Overlap, intern};

/// An old node, and the dimension that is asked of a subtree: its own, or one that hangs from it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Demand {
    node: u32,
    dim: usize,
}

/// A dimension that is being shared among the children of a node.
struct Sharing {
    /// What the first children have got.
    shares: Vec<usize>,
    left: usize,
}

/// The ways to share a dimension among the children of a node, each with a share for every child.
fn sharings(
    reach: &Reach,
    children: &[u32],
    node: u32,
    total: usize,
    budget: &Budget,
) -> Work<Vec<Vec<usize>>> {
    let of_children: Vec<_> = children.iter().map(|&child| reach.under(child as usize, node)).collect();
    // Entry `k` has the dimensions that the last `k` children can have together.
    let mut of_last = vec![reach.window.one()];
    for dims in of_children.iter().skip(1).rev() {
        of_last.push(reach.window.sums(&of_last[of_last.len() - 1], dims));
    }
    let mut ways = vec![Sharing { shares: Vec::new(), left: total }];
    for (of_child, of_later_children) in of_children.iter().zip(of_last.iter().rev()) {
        for mut way in std::mem::take(&mut ways) {
            budget.check()?;
            let mut options = of_child.shares(of_later_children, way.left).peekable();
            while let Some(share) = options.next() {
                // The last option takes the list itself, or else a node with many children would take quadratic time.
                let is_last = options.peek().is_none();
                let mut shares = if is_last { std::mem::take(&mut way.shares) } else { way.shares.clone() };
                shares.push(share);
                ways.push(Sharing { shares, left: way.left - share });
            }
        }
    }
    Ok(ways.into_iter().map(|way| way.shares).collect())
}

/// The new layer of a rank. `from_parent` has what each new node of the parent asks of it. What its own new nodes ask of
/// each child is added to that child's entry of `demands`.
fn copy_layer(
    reach: &Reach,
    rank: usize,
    from_parent: &[Demand],
    demands: &mut [Vec<Demand>],
    budget: &Budget,
) -> Work<Layer> {
    let old = reach.network.layer(rank);
    let children = reach.network.shape().children(rank);
    // The old nodes that can meet a demand of the parent, each with the same dimension.
    let meeting = |&Demand { node: parent, dim }: &Demand| {
        let nodes = old.below.row(parent as usize).iter();
        nodes
            .filter(move |&&node| reach.of_node(rank, node).contains(dim))
            .map(move |&node| Demand { node, dim })
    };
    let mut wanted: Vec<Demand> = from_parent.iter().flat_map(meeting).collect();
    wanted.sort_unstable();
    wanted.dedup();

    let mut contents = Interner::default();
    let mut nodes = Vec::new();
    // For each entry of `wanted`, where its copies start in `nodes`.
    let mut starts = vec![0];
    for &Demand { node, dim } in &wanted {
        budget.check()?;
        let dim_below = dim - old.content(node as usize).dim();
        for shares in sharings(reach, children, node, dim_below, budget)? {
            nodes.push(intern(&mut contents, old.nodes[node as usize]));
            for (&child, share) in children.iter().zip(shares) {
                demands[child as usize].push(Demand { node, dim: share });
            }
        }
        starts.push(nodes.len() as u32);
    }

    let copies = |demand: Demand| {
        let at = wanted.binary_search(&demand).expect("every node that meets a demand was copied");
        starts[at]..starts[at + 1]
    };
    let below: Rows = from_parent.iter().map(|demand| meeting(demand).flat_map(copies)).collect();
    let contents = contents.iter().map(|&content| old.contents[content as usize].clone()).collect();
    Ok(Layer { contents, nodes, below })
}

impl Network {
    /// The chains of the highest dimension.
    pub fn top(&self, budget: &Budget) -> Work<Network> {
        // Every part of the empty set is empty.
        self.dim_part(self.dim(budget)?.unwrap_or(0), budget)
    }

    /// The chains of one dimension. A node is copied for each way to share the dimension under it among its children.
    pub fn dim_part(&self, dim: usize, budget: &Budget) -> Work<Network> {
        self.expanded(budget)?;
        let origin = self.origin().of_subset();
        let depth = self.dim(budget)?.unwrap_or(0).saturating_sub(dim);
        // Below the top, the trees of a forest can trade dimensions, so they must be tied together.
        let network = if depth == 0 { self.clone() } else { self.linked() };
        let Some(reach) = Reach::new(&network, depth, budget)?.filter(|reach| reach.whole.contains(dim))
        else {
            return Ok(Network::without_chains(origin, self.shape().clone()));
        };
        let shape = network.shape();
        // For each rank, what each new node of its parent asks of its subtree.
        let mut demands: Vec<Vec<Demand>> = vec![Vec::new(); shape.len()];
        let mut layers: Interner<Layer> = Interner::default();
        let mut layer_of = vec![0; shape.len()];
        for rank in (0..shape.len()).rev() {
            let from_parent = match shape.parent(rank) {
                Some(_) => std::mem::take(&mut demands[rank]),
                None => vec![Demand { node: 0, dim: reach.under(rank, 0).highest - depth }],
            };
            layer_of[rank] =
                intern(&mut layers, copy_layer(&reach, rank, &from_parent, &mut demands, budget)?);
        }
        // Below the top a node may have several copies, which overlap.
        let overlap = network.diagram().overlap.iter();
        let overlap = overlap.map(|&known| if depth == 0 { known } else { Overlap::Possible }).collect();
        let layers = layers.into_iter().collect();
        Ok(Network::from_diagram(Diagram {
            origin,
            shape: shape.clone(),
            layers,
            layer_of,
            overlap,
            empty: false,
        }))
    }
}

//! Chordal networks, and the sweep that builds them.
//!
//! A chain picks one node at each rank, with an arc from each to the one at its parent rank. The chains
//! of a network are pairwise disjoint, and each is a simple system: see [`SimplePoly`](crate::triangular::SimplePoly).
//! So no chain is empty, and every node lies on a chain.

mod arranged;
mod assemble;
mod build;
mod combine;
mod condition;
mod deferred;
mod drafts;
mod error;
mod generator_rank;
mod generic_part;
mod layer;
mod origin;
mod points;
mod product;
mod relation;
mod reshape;
mod schedule;
mod solve;
mod stack;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use arranged::Arranged;
pub(crate) use build::Order;
pub use condition::Condition;
pub(crate) use drafts::Drafts;
pub use error::NetworkError;
pub(crate) use error::{Answer, settled, stop_of};
pub(crate) use generic_part::GenericSweep;
pub(crate) use layer::Layer;
pub(crate) use origin::{Holes, Origin};
pub(crate) use product::Combination;
pub(crate) use relation::Fibre;
pub(crate) use solve::Settings;
pub(crate) use sweep::{Positions, Rule, positions, sweep};

use crate::algebra::{GENERATOR, Poly, Polynomial, Ring};
use crate::graph::ChordalGraph;
use crate::triangular::{Overlap, SimplePoly};
use deferred::Deferred;
use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

/// The zero set of a polynomial system, as a diagram of disjoint regular systems. Cloning is cheap.
#[derive(Clone)]
pub struct Network(Arc<Inner>);

struct Inner {
    /// That of the outline, if some conditions are deferred.
    diagram: Diagram,
    deferred: Option<Deferred>,
    cache: Mutex<Vec<Arc<dyn Any + Send + Sync>>>,
}

/// Everything that a network consists of.
#[derive(Clone, Debug)]
pub(crate) struct Diagram {
    pub origin: Origin,
    /// Its vertices are the ring's variables.
    pub shape: ChordalGraph,
    pub layers: Vec<Layer>,
    /// For each rank, the position of its layer.
    pub layer_of: Vec<u32>,
    /// For each rank, whether chains stay disjoint when it and the ranks under it are dropped.
    pub overlap: Vec<Overlap>,
    /// Whether there is no chain. Then every layer is `Layer::default()`.
    pub empty: bool,
}

impl Network {
    pub(crate) fn from_diagram(diagram: Diagram) -> Network {
        Network(Arc::new(Inner { diagram, deferred: None, cache: Mutex::default() }))
    }

    fn deferring(deferred: Deferred) -> Network {
        let mut diagram = deferred.outline.diagram().clone();
        diagram.origin.holes = Holes::Loose;
        Network(Arc::new(Inner { diagram, deferred: Some(deferred), cache: Mutex::default() }))
    }

    pub(crate) fn without_chains(origin: Origin, shape: ChordalGraph) -> Network {
        Network::from_diagram(Diagram {
            origin,
            layers: vec![Layer::default()],
            layer_of: vec![0; shape.len()],
            overlap: vec![Overlap::Disjoint; shape.len()],
            shape,
            empty: true,
        })
    }

    #[inline]
    pub(crate) fn diagram(&self) -> &Diagram {
        match &self.0.deferred {
            None => &self.0.diagram,
            Some(deferred) => &deferred.forced().0.diagram,
        }
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.0.diagram.origin
    }

    pub(crate) fn shape(&self) -> &ChordalGraph {
        &self.0.diagram.shape
    }

    #[inline]
    pub(crate) fn layer(&self, rank: usize) -> &Layer {
        let diagram = self.diagram();
        &diagram.layers[diagram.layer_of[rank] as usize]
    }

    /// The ring whose variables are the coordinates of the set.
    pub fn ring(&self) -> &Ring {
        self.origin().ring()
    }

    /// Whether the system has no solution over the algebraic closure.
    pub fn is_empty(&self) -> bool {
        self.0.diagram.empty
    }

    /// The most nodes at one rank.
    pub fn width(&self) -> usize {
        (0..self.shape().len()).map(|rank| self.outline().layer(rank).len()).max().unwrap_or(0)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        (0..self.shape().len()).map(|rank| self.outline().layer(rank).len()).sum()
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        let ranks = (0..self.shape().len()).filter(|&rank| self.shape().parent(rank).is_some());
        ranks.map(|rank| self.outline().layer(rank).below.total()).sum()
    }

    /// The nodes of a rank that may follow those chosen at later ranks.
    #[inline]
    pub(crate) fn following(&self, rank: usize, nodes: &[u32]) -> &[u32] {
        self.layer(rank).below.row(self.shape().parent(rank).map_or(0, |parent| nodes[parent] as usize))
    }

    /// The rank of a variable of the clique at `rank`, as the layer there numbers them.
    #[inline]
    pub(crate) fn clique_rank(&self, rank: usize, local: usize) -> usize {
        if local == 0 { rank } else { self.shape().later_ranks(rank)[local - 1] as usize }
    }

    /// The same, or `None` for the generator of an extension, which a layer numbers beyond every clique.
    pub(crate) fn local_rank(&self, rank: usize, local: usize) -> Option<usize> {
        (local <= self.shape().later_ranks(rank).len()).then(|| self.clique_rank(rank, local))
    }

    /// A polynomial of the layer at `rank`, in the network's ring.
    pub(crate) fn globalize(&self, rank: usize, poly: &Poly) -> Polynomial {
        let variable =
            |local| self.local_rank(rank, local).map_or(GENERATOR, |rank| self.shape().order()[rank]);
        Polynomial::globalize(self.ring(), poly, variable)
    }

    pub(crate) fn condition(&self, rank: usize, node: usize) -> Condition {
        let content = self.layer(rank).content(node);
        let global = |factor: &SimplePoly| self.globalize(rank, &factor.poly);
        Condition {
            equation: content.equation().map(global),
            inequations: content.inequations().iter().map(global).collect(),
        }
    }

    /// The network's one value of type `T`, computed when first asked for.
    pub(crate) fn cached<T: Any + Send + Sync, E>(
        &self,
        compute: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        let cache = || self.0.cache.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache().iter().find_map(|value| value.clone().downcast().ok()) {
            return Ok(known);
        }
        let value = Arc::new(compute()?);
        cache().push(value.clone());
        Ok(value)
    }
}

/// A one-line summary.
impl fmt::Display for Network {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "network over {} (ranks {}, width {}, nodes {}, arcs {})",
            self.ring().field(),
            self.shape().len(),
            self.width(),
            self.node_count(),
            self.arc_count()
        )
    }
}

impl fmt::Debug for Network {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

//! Projection. No chain is empty over any point of its lower ranks, so dropping ranks gives the exact
//! image; the work is in keeping the chains disjoint.
//!
//! See the section on elimination in Cifuentes and Parrilo, *Chordal networks of polynomial ideals*, 2017.

use crate::control::{Budget, Work};
use crate::network::{Network, NetworkError, Origin, Settings};
use crate::triangular::Overlap;

impl Network {
    /// The image of the set without the variables of the first `count` ranks.
    pub fn eliminate(&self, count: usize, budget: &Budget) -> Result<Network, NetworkError> {
        self.expanded(budget)?;
        let shape = self.shape();
        let source = self.origin().definition();
        if count > shape.len() {
            return Err(NetworkError::TooFewRanks(count, shape.len()));
        }
        Ok(if self.is_cut_at(count) {
            self.tail(count)
        } else if self.is_extended() {
            self.lowered().eliminate(count, budget)?.raised(self.ring().field(), budget)?
        } else if let Some(source) = source {
            source.network_on(shape, Settings { cut: count, ..Settings::FULL }, budget)?.tail(count)
        } else {
            self.tail(count).made_disjoint(budget)?
        })
    }

    /// The image of the set without its first `count` ranks, if the sweep had its cut there.
    pub(crate) fn after_cut(&self, count: usize, budget: &Budget) -> Work<Network> {
        if self.is_cut_at(count) { Ok(self.tail(count)) } else { self.tail(count).made_disjoint(budget) }
    }

    fn is_cut_at(&self, count: usize) -> bool {
        let crosses = |&rank: &usize| self.shape().parent(rank).is_some_and(|parent| parent >= count);
        (0..count).filter(crosses).all(|rank| self.diagram().overlap[rank] == Overlap::Disjoint)
    }

    pub(super) fn tail(&self, count: usize) -> Network {
        if count == 0 {
            return self.clone();
        }
        let ranks: Vec<u32> = (count as u32..self.shape().len() as u32).collect();
        self.restricted(&ranks, self.origin().system().constraints(), Origin::within)
    }
}

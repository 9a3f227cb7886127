//! Projection. No chain is empty over any point of its lower ranks, so dropping ranks gives the exact
//! image; the work is in keeping the chains disjoint.

use crate::algebra::Ideal;
use crate::control::{Budget, Work};
use crate::network::{Network, NetworkError, Plan, Source};

impl Network {
    /// The image of the set without the variables of the first `count` ranks.
    pub(crate) fn eliminate(&self, count: usize, budget: &Budget) -> Result<Network, NetworkError> {
        let (shape, source) = (self.shape(), self.source());
        if count > shape.len() {
            return Err(NetworkError::TooFewRanks(count, shape.len()));
        }
        let crosses = |&rank: &usize| shape.parent(rank).is_some_and(|parent| parent >= count);
        Ok(if (0..count).filter(crosses).all(|rank| self.parts().separated[rank]) {
            self.tail(count)
        } else if source.exact {
            source.network_on(shape, Plan { cut: count, ..Plan::FULL }, budget)?.tail(count)
        } else {
            self.tail(count).made_disjoint(budget)?
        })
    }

    /// The image of an ideal's zero set in some of its variables, which keep their order in the ring.
    pub(crate) fn project(ideal: &Ideal, variables: &[u32], budget: &Budget) -> Work<Network> {
        let mut kept = variables.to_vec();
        kept.sort_unstable();
        kept.dedup();
        let source = Source { ideal: ideal.clone(), nonzero: Vec::new(), exact: true };
        Ok(source.network(Some(&kept), budget)?.tail(ideal.ring().variable_count() - kept.len()))
    }

    fn tail(&self, count: usize) -> Network {
        if count == 0 {
            return self.clone();
        }
        let ranks: Vec<u32> = (count as u32..self.shape().len() as u32).collect();
        self.restricted(&ranks, self.source().constraints(), false)
    }
}

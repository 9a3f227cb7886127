//! The points of a finite set that has been cut in two.

use super::Points;
use super::points::sorted;
use crate::algebra::Number;
use crate::control::Budget;
use crate::network::Answer;
use num_bigint::BigUint;
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;
use std::sync::Arc;

/// The parts are disjoint, and have fewer than 2^64 points together.
pub(crate) struct Union(pub [Arc<dyn Points>; 2]);

impl Points for Union {
    fn count(&self, budget: &Budget) -> Answer<BigUint> {
        self.0.iter().map(|part| part.count(budget)).sum()
    }

    fn sample(&self, rng: &mut ChaCha8Rng, budget: &Budget) -> Answer<Vec<Number>> {
        let [first, second] = &self.0;
        let word = |count: BigUint| u64::try_from(count).expect("the points are few");
        let total = word(self.count(budget)?);
        let is_in_second = total > 0 && rng.random_range(0..total) < word(second.count(budget)?);
        if is_in_second { second } else { first }.sample(rng, budget)
    }

    fn list(&self, limit: Option<usize>, budget: &Budget) -> Answer<Vec<Vec<Number>>> {
        let [first, second] = &self.0;
        let mut points = first.list(limit, budget)?;
        points.extend(second.list(limit, budget)?);
        let mut points = sorted(points, budget)?;
        points.truncate(limit.unwrap_or(usize::MAX));
        Ok(points)
    }

    fn is_checked(&self) -> bool {
        self.0.iter().all(|part| part.is_checked())
    }
}

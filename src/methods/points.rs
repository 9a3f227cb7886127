//! What the methods for points have in common.

use crate::algebra::{Number, Rational};
use crate::control::{Budget, Work, try_sorted};
use crate::network::{Answer, Network, NetworkError};
use crate::query::RealPoints;
use num_bigint::BigUint;
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;
use std::cmp::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A set in a form from which points come readily. Coordinates are in the order of its ring.
pub(crate) trait Points: Send + Sync {
    /// Their number, which is an error if it is infinite.
    fn count(&self, budget: &Budget) -> Answer<BigUint>;

    /// A random one, which is uniform if they are finitely many.
    fn sample(&self, rng: &mut ChaCha8Rng, budget: &Budget) -> Answer<Vec<Number>>;

    /// All of finitely many, or at most `limit`.
    fn list(&self, limit: Option<usize>, budget: &Budget) -> Answer<Vec<Vec<Number>>>;

    /// Whether each point is proved to satisfy the equations even if only a count was asked for.
    fn is_checked(&self) -> bool {
        true
    }
}

/// No points, and what to say if one is wanted.
pub(crate) struct NoPoints(pub NetworkError);

impl Points for NoPoints {
    fn count(&self, _: &Budget) -> Answer<BigUint> {
        Ok(BigUint::ZERO)
    }

    fn sample(&self, _: &mut ChaCha8Rng, _: &Budget) -> Answer<Vec<Number>> {
        Err(self.0.clone())
    }

    fn list(&self, _: Option<usize>, _: &Budget) -> Answer<Vec<Vec<Number>>> {
        Ok(Vec::new())
    }
}

/// Real points, all at hand.
pub(crate) struct Listed(Vec<Vec<Number>>);

impl Listed {
    pub fn new(points: Vec<Vec<Number>>, budget: &Budget) -> Work<Listed> {
        sorted(points, budget).map(Listed)
    }
}

impl Points for Listed {
    fn count(&self, _: &Budget) -> Answer<BigUint> {
        Ok(self.0.len().into())
    }

    fn sample(&self, rng: &mut ChaCha8Rng, _: &Budget) -> Answer<Vec<Number>> {
        self.0.choose(rng).cloned().ok_or(NetworkError::NoRealPoints)
    }

    fn list(&self, limit: Option<usize>, _: &Budget) -> Answer<Vec<Vec<Number>>> {
        Ok(self.0.iter().take(limit.unwrap_or(usize::MAX)).cloned().collect())
    }
}

/// The sure bits of a coordinate that is not a fraction.
pub(super) const ACCURACY: u64 = 160;

/// How often values are drawn for free variables before a point is given up.
pub(crate) const FREE_DRAWS: i64 = 12;

/// A random whole value for a free variable: below 1,000 at the first attempt, as on a network, and then larger.
pub(crate) fn free_value(attempt: i64, rng: &mut ChaCha8Rng) -> Rational {
    rng.random_range(-999 * attempt..=999 * attempt).into()
}

/// Some points in lexicographic order. Coordinates that their balls do not tell apart count as equal, as for `==`.
pub(super) fn sorted(points: Vec<Vec<Number>>, budget: &Budget) -> Work<Vec<Vec<Number>>> {
    try_sorted(points, &mut |a, b| {
        budget.check()?;
        Ok(a.iter()
            .zip(b)
            .map(|(a, b)| a.complex_order(b))
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal))
    })
}

impl Points for Network {
    fn count(&self, budget: &Budget) -> Answer<BigUint> {
        Network::count(self, budget)
    }

    fn sample(&self, rng: &mut ChaCha8Rng, budget: &Budget) -> Answer<Vec<Number>> {
        Network::sample(self, rng, budget)
    }

    fn list(&self, limit: Option<usize>, budget: &Budget) -> Answer<Vec<Vec<Number>>> {
        self.solutions(limit, budget)
    }
}

fn charged_to<'a>(points: &'a Mutex<RealPoints>, budget: &Budget) -> MutexGuard<'a, RealPoints> {
    let mut points = points.lock().unwrap_or_else(PoisonError::into_inner);
    points.charge_to(budget);
    points
}

/// The real points of a network keep the digits that they work out, and so need a lock.
impl Points for Mutex<RealPoints> {
    fn count(&self, budget: &Budget) -> Answer<BigUint> {
        Ok(charged_to(self, budget).count()?)
    }

    fn sample(&self, rng: &mut ChaCha8Rng, budget: &Budget) -> Answer<Vec<Number>> {
        charged_to(self, budget).sample(rng)
    }

    fn list(&self, limit: Option<usize>, budget: &Budget) -> Answer<Vec<Vec<Number>>> {
        charged_to(self, budget).list(limit)
    }

    fn is_checked(&self) -> bool {
        false
    }
}

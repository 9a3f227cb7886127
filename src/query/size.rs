//! How large the set is: dimension, points, chains and the Euler characteristic.

use super::fold::Semiring;
use crate::control::{Budget, Stop, Work};
use crate::network::{Network, NetworkError};
use crate::triangular::{Content, SimplePoly};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

/// The max-plus semiring of dimensions.
pub(super) struct Dimension;

impl Semiring for Dimension {
    type Value = u32;

    fn one(&self) -> u32 {
        0
    }

    fn add(&self, sum: &mut u32, term: &u32) {
        *sum = (*sum).max(*term);
    }

    fn mul(&self, left: u32, right: &u32, _: &Budget) -> Work<u32> {
        Ok(left + right)
    }

    fn weigh(&self, value: u32, content: &Content) -> u32 {
        value + content.dim() as u32
    }
}

/// The integers, with the given weights.
pub(super) struct Counting(pub fn(&Content) -> i64);

/// The Euler characteristic of a variable's range: some points, or a line less some points.
pub(super) fn euler_weight(content: &Content) -> i64 {
    let roots: i64 = content.polys().map(SimplePoly::roots).map(i64::from).sum();
    if content.dim() == 0 { roots } else { 1 - roots }
}

impl Semiring for Counting {
    type Value = BigInt;

    fn one(&self) -> BigInt {
        BigInt::one()
    }

    fn add(&self, sum: &mut BigInt, term: &BigInt) {
        *sum += term;
    }

    fn mul(&self, left: BigInt, right: &BigInt, _: &Budget) -> Work<BigInt> {
        Ok(left * right)
    }

    fn weigh(&self, value: BigInt, content: &Content) -> BigInt {
        match self.0(content) {
            1 => value,
            weight => value * weight,
        }
    }
}

/// Numbers of chains by dimension, for the given number of highest dimensions.
struct Graded(usize);

#[derive(Clone)]
struct Counts {
    highest: usize,
    /// From the highest dimension down.
    chains: Vec<BigUint>,
}

impl Semiring for Graded {
    type Value = Counts;

    fn one(&self) -> Counts {
        Counts { highest: 0, chains: vec![BigUint::one()] }
    }

    fn add(&self, sum: &mut Counts, term: &Counts) {
        if term.highest > sum.highest {
            sum.chains.splice(0..0, vec![BigUint::zero(); term.highest - sum.highest]);
            sum.highest = term.highest;
        }
        let gap = sum.highest - term.highest;
        sum.chains.resize(sum.chains.len().max(gap + term.chains.len()).min(self.0), BigUint::zero());
        for (total, count) in sum.chains.iter_mut().skip(gap).zip(&term.chains) {
            *total += count;
        }
    }

    fn mul(&self, left: Counts, right: &Counts, budget: &Budget) -> Work<Counts> {
        let mut chains = vec![BigUint::zero(); (left.chains.len() + right.chains.len() - 1).min(self.0)];
        for (gap, a) in left.chains.iter().enumerate() {
            budget.check()?;
            for (total, b) in chains.iter_mut().skip(gap).zip(&right.chains) {
                *total += a * b;
            }
        }
        Ok(Counts { highest: left.highest + right.highest, chains })
    }

    fn weigh(&self, value: Counts, content: &Content) -> Counts {
        Counts { highest: value.highest + content.dim(), ..value }
    }
}

impl Network {
    /// The dimension of the set, or `None` if it is empty.
    pub fn dim(&self, budget: &Budget) -> Result<Option<usize>, Stop> {
        struct Known(Option<u32>);
        let known = self.cached(|| self.outline().fold(&Dimension, budget).map(Known))?;
        Ok(known.0.map(|dim| dim as usize))
    }

    /// The dimension of a set that is known not to be empty.
    pub(super) fn top_dim(&self, budget: &Budget) -> Work<usize> {
        Ok(self.dim(budget)?.expect("the set is not empty"))
    }

    /// The number of distinct points over the algebraic closure, if it is finite.
    pub fn count(&self, budget: &Budget) -> Result<BigUint, NetworkError> {
        match self.dim(budget)? {
            Some(dim @ 1..) => Err(NetworkError::Infinite(dim)),
            _ => Ok(self.total(euler_weight, budget)?.magnitude().clone()),
        }
    }

    /// The topological Euler characteristic of the set of complex points, in characteristic 0.
    pub fn euler_characteristic(&self, budget: &Budget) -> Result<BigInt, NetworkError> {
        match self.ring().field() {
            field if !field.is_finite() => Ok(self.tightened(budget)?.total(euler_weight, budget)?),
            field => Err(NetworkError::PositiveCharacteristic(field)),
        }
    }

    /// The number of chains, which depends on the order.
    pub fn chain_count(&self, budget: &Budget) -> Work<BigUint> {
        Ok(self.outline().total(|_| 1, budget)?.magnitude().clone())
    }

    fn total(&self, weight: fn(&Content) -> i64, budget: &Budget) -> Work<BigInt> {
        Ok(self.fold(&Counting(weight), budget)?.unwrap_or_default())
    }

    /// Each dimension that has a chain, with their number, highest first.
    pub fn dim_counts(&self, budget: &Budget) -> Work<Vec<(usize, BigUint)>> {
        self.top_dim_counts(usize::MAX, budget)
    }

    /// The part of [`dim_counts`](Self::dim_counts) above dimension `dim - depth`.
    pub(super) fn top_dim_counts(&self, depth: usize, budget: &Budget) -> Work<Vec<(usize, BigUint)>> {
        let Some(counts) = self.outline().fold(&Graded(depth.max(1)), budget)? else { return Ok(Vec::new()) };
        let graded = counts.chains.into_iter().take(depth).enumerate().filter(|(_, count)| !count.is_zero());
        Ok(graded.map(|(gap, count)| (counts.highest - gap, count)).collect())
    }
}

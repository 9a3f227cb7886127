//! The number of real solutions on each stretch of one parameter.

use super::ask::ask;
use super::set::Set;
use super::table::critical::Critical;
use crate::algebra::{Algebraic, Number, Poly, Rational};
use crate::control::{Budget, Work, try_sorted};
use crate::network::{Answer, NetworkError};
use crate::system::SignCondition;
use num_bigint::BigUint;

/// Places within a stretch are multiples of one over this.
const GRID: u64 = 1 << 40;

/// A question about the real points as one variable goes through a range.
pub(crate) struct Along<'a> {
    pub parameter: u32,
    pub range: [Rational; 2],
    pub conditions: &'a [SignCondition],
}

/// The values between two neighbouring critical ones.
pub(super) struct Stretch {
    ends: [Number; 2],
    /// Just inside those.
    pub inner: [Rational; 2],
}

impl Stretch {
    /// A short fraction between two shares of the way through it.
    pub fn value(&self, shares: [f64; 2]) -> Rational {
        let [start, end] = &self.inner;
        let on_grid = |share: f64| {
            Rational::new(&((share * GRID as f64) as u64).into(), &GRID.into()).expect("the grid has points")
        };
        let [low, high] = shares.map(|share| start + &(&(end - start) * &on_grid(share)));
        Rational::simplest_between(&low, &high)
    }
}

impl Set {
    /// The set or, if only that is finite over almost every value, its part where no strict condition is zero.
    fn with_finite_fibres(
        &self,
        parameters: &[u32],
        conditions: &[SignCondition],
        budget: &Budget,
    ) -> Answer<Set> {
        let set = match self.generic_count(parameters, budget) {
            Err(infinite @ NetworkError::InfiniteFibres) => {
                self.without_zeros(conditions, budget)?.ok_or(infinite)?
            }
            count => return count.map(|_| self.clone()),
        };
        set.generic_count(parameters, budget).map(|_| set)
    }

    /// Polynomials in some parameters, ascending, away from whose zeros the real points keep their number and their signs.
    pub(super) fn critical(
        &self,
        parameters: &[u32],
        conditions: &[SignCondition],
        budget: &Budget,
    ) -> Answer<Vec<Poly>> {
        let set = &self.with_finite_fibres(parameters, conditions, budget)?;
        let mut critical = ask(&Critical { set, parameters, conditions }, budget)??;
        critical.sort();
        critical.dedup();
        Ok(critical)
    }

    pub(super) fn stretches(&self, along: &Along, budget: &Budget) -> Answer<Vec<Stretch>> {
        self.require_rationals()?;
        if along.range[0] >= along.range[1] {
            return Err(NetworkError::EmptyRange);
        }
        let critical = self.critical(&[along.parameter], along.conditions, budget)?;
        let [low, high] = along.range.clone().map(Algebraic::from);
        let mut cuts = vec![low.clone(), high.clone()];
        for poly in critical {
            for root in Algebraic::roots(&poly, budget)? {
                if low.compare(&root, budget)?.is_lt() && root.compare(&high, budget)?.is_lt() {
                    cuts.push(root);
                }
            }
        }
        let mut cuts = try_sorted(cuts, &mut |a, b| a.compare(b, budget))?;
        cuts.dedup();
        budget.explain(|| format!("{} critical values in the range", cuts.len() - 2));
        let stretch = |pair: &[Algebraic]| {
            let [start, end] = Algebraic::inside(&pair[0], &pair[1], budget)?;
            let margin = &(&end - &start) * &Rational::reciprocal_of(1u64 << 48);
            Ok(Stretch {
                ends: [pair[0].number(budget)?, pair[1].number(budget)?],
                inner: [&start + &margin, &end - &margin],
            })
        };
        Ok(cuts.windows(2).map(stretch).collect::<Work<_>>()?)
    }

    /// The range, cut where the number of real points differs between the two sides, with that number for each piece.
    pub fn real_count_ranges(
        &self,
        along: &Along,
        budget: &Budget,
    ) -> Answer<Vec<(Number, Number, BigUint)>> {
        let mut pieces: Vec<(Number, Number, BigUint)> = Vec::new();
        for stretch in self.stretches(along, budget)? {
            let fibre = self.at(&[(along.parameter, stretch.value([0.1, 0.9]))], budget)?;
            let count = fibre.real_count(along.conditions, budget)?;
            let [low, high] = stretch.ends;
            match pieces.last_mut() {
                Some((_, end, count_before)) if *count_before == count => *end = high,
                _ => pieces.push((low, high, count)),
            }
        }
        Ok(pieces)
    }
}

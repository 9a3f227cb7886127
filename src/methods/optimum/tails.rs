//! Bounds for variables whose highest powers outgrow all other terms of a sum that must stay small.
//!
//! By the inequality of the weighted means, a product of powers x^a is at most the sum of the (a/e)·|x|^e and of 1 - Σ a/e, if
//! that is not negative. So the sum is at least one of polynomials in one |x| each, and none of those can be large.

use crate::methods::real::narrow::Ranges;
use crate::numeric::enclosure::{Equation, Factor};
use crate::numeric::interval::Interval;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// A polynomial in the absolute value of a variable, by exponents. Only the lower ends of its coefficients count.
#[derive(Default)]
struct Tail(BTreeMap<u32, Interval>);

impl Tail {
    fn add(&mut self, exponent: u32, coefficient: Interval) {
        *self.0.entry(exponent).or_insert(Interval::ZERO) += coefficient;
    }

    fn degree(&self) -> u32 {
        self.0.last_key_value().map_or(0, |(&exponent, _)| exponent)
    }

    /// A lower bound for the sum of its negative terms, from zero up to some size.
    fn dip(&self, size: f64) -> Interval {
        let negative = self.0.iter().filter(|(_, coefficient)| coefficient.low() < 0.0);
        negative.fold(Interval::ZERO, |sum, (&exponent, &coefficient)| {
            sum + coefficient * Interval::point(size).pow(exponent)
        })
    }

    /// A size from which on it is above a level that is not negative. Once the leading term outweighs the level and the
    /// negative terms, it does so for good.
    fn reach(&self, level: f64) -> Option<f64> {
        let (&degree, &lead) = self.0.last_key_value().filter(|(_, lead)| lead.low() > 0.0)?;
        let mut sizes = std::iter::successors(Some(1.0), |size| Some(1.25 * size)).take(300);
        sizes.find(|&size| (lead * Interval::point(size).pow(degree) + self.dip(size)).low() > level)
    }
}

/// The values of x/|x| in a range.
fn direction(range: Interval) -> Interval {
    Interval::new(if range.low() < 0.0 { -1.0 } else { 1.0 }, if range.high() > 0.0 { 1.0 } else { -1.0 })
}

/// For each factor of a product the exponent of the power that bounds it, below its tail's degree if possible.
fn exponents(factors: &[Factor], tails: &BTreeMap<usize, Tail>) -> Option<Vec<u32>> {
    let total = factors.iter().fold(0u32, |total, factor| total.saturating_add(factor.exponent));
    let degrees = factors
        .iter()
        .map(|factor| Some(tails.get(&factor.variable)?.degree()))
        .collect::<Option<Vec<u32>>>()?;
    let choices: [&dyn Fn(u32) -> u32; 3] =
        [&|degree| total.min(degree - 1), &|degree| degree - 1, &|degree| degree];
    choices.into_iter().map(|choice| Vec::from_iter(degrees.iter().map(|&degree| choice(degree)))).find(
        |exponents| {
            let add = |(sum, whole): (u128, u128), (factor, &exponent): (&Factor, &u32)| {
                let sum = sum
                    .checked_mul(exponent.into())?
                    .checked_add(whole.checked_mul(factor.exponent.into())?)?;
                Some((sum, whole.checked_mul(exponent.into())?))
            };
            factors
                .iter()
                .zip(exponents)
                .try_fold((0, 1), add)
                .is_some_and(|(sum, whole)| 0 < whole && sum <= whole)
        },
    )
}

/// A constant and tails, whose sum is at most that of an equation times a sign.
fn separated(sum: &Equation, sign: f64, ranges: &[Interval]) -> Option<(Interval, BTreeMap<usize, Tail>)> {
    let mut constant = sum.constant.scaled(sign);
    let mut tails = BTreeMap::<usize, Tail>::new();
    let mut products = Vec::new();
    for term in &sum.terms {
        let (bounded, free): (Vec<Factor>, Vec<Factor>) =
            term.factors.iter().partition(|factor| ranges[factor.variable].is_bounded());
        let coefficient = bounded
            .iter()
            .fold(term.coefficient.scaled(sign), |product, f| product * ranges[f.variable].pow(f.exponent));
        let signed = free.iter().fold(coefficient, |product, f| match f.exponent % 2 {
            0 => product,
            _ => product * direction(ranges[f.variable]),
        });
        let range = term.range(ranges).scaled(sign);
        match free[..] {
            [only] if signed.low() > 0.0 || !range.low().is_finite() => {
                tails.entry(only.variable).or_default().add(only.exponent, signed)
            }
            _ if range.low().is_finite() => constant += range,
            _ => products.push((Interval::around(signed.low().min(0.0), 0.0), free)),
        }
    }
    for (weight, factors) in products {
        constant += weight;
        for (factor, exponent) in factors.iter().zip(exponents(&factors, &tails)?) {
            let share = Interval::ENTIRE
                .as_factor(Interval::point(factor.exponent.into()), Interval::point(exponent.into()))?;
            tails.get_mut(&factor.variable)?.add(exponent, weight * share);
        }
    }
    Some((constant, tails))
}

fn reaches(sum: &Equation, sign: f64, ranges: &[Interval]) -> Option<Vec<(usize, f64)>> {
    let (mut least, tails) = separated(sum, sign, ranges)?;
    for tail in tails.values() {
        least += tail.dip(tail.reach(0.0)?);
    }
    tails.iter().map(|(&variable, tail)| Some((variable, tail.reach((-least.low()).max(0.0))?))).collect()
}

/// Narrows a box to where a sum need not have a sign that it must not have. `None` if no point is left.
pub(super) fn bound_tails(sum: &Equation, forbidden: Ordering, ranges: &mut Ranges) -> Option<()> {
    let sign = if forbidden == Ordering::Greater { 1.0 } else { -1.0 };
    for (variable, reach) in reaches(sum, sign, ranges).unwrap_or_default() {
        let range = ranges[variable].meet(Interval::new(-reach, reach))?;
        ranges.set(variable, range);
    }
    Some(())
}

//! The bounds that sign conditions and equations put on the variables.

use super::propagate::Constraints;
use super::{Halt, Narrowing, is_tractable};
use crate::algebra::Polynomial;
use crate::control::{Budget, Work};
use crate::numeric::enclosure::{Equation, Term};
use crate::numeric::interval::{Interval, product_up, sum_up};
use crate::system::{SignCondition, Source};

/// A box that holds every real solution that meets the conditions.
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    /// A bounded range for each variable, or `None` if there is proved to be no such solution.
    pub(super) ranges: Option<Vec<Interval>>,
}

/// Bounds for all variables of a system over QQ, if they are easy to see.
pub(crate) fn bounds(source: &Source, conditions: &[SignCondition], budget: &Budget) -> Work<Option<Bounds>> {
    if !is_tractable(source, conditions) {
        return Ok(None);
    }
    let count = source.ring().variable_count();
    let equations = source.equations().iter().map(Polynomial::terms);
    let constraints = Constraints::new(count, equations, conditions.iter(), budget)?;
    let mut ranges = vec![Interval::ENTIRE; constraints.variable_count()];
    match narrow(source, &constraints, &mut ranges, budget) {
        Err(Halt::Stopped(stop)) => Err(stop),
        Err(Halt::Empty) => Ok(Some(Bounds { ranges: None })),
        Ok(()) => {
            ranges.truncate(count);
            Ok(ranges.iter().all(|range| range.is_bounded()).then_some(Bounds { ranges: Some(ranges) }))
        }
    }
}

fn finite_ends(ranges: &[Interval]) -> usize {
    ranges
        .iter()
        .map(|range| usize::from(range.low().is_finite()) + usize::from(range.high().is_finite()))
        .sum()
}

/// Goes on for as long as ends become finite.
fn narrow(source: &Source, constraints: &Constraints, ranges: &mut [Interval], budget: &Budget) -> Narrowing {
    let expanded: Vec<Equation> = source.equations().iter().map(|f| Equation::new(f.terms())).collect();
    let cost: usize = expanded.iter().map(|equation| 4 * equation.cost).sum();
    constraints.propagate(ranges, None, 4, budget)?;
    while finite_ends(ranges) < 2 * ranges.len() {
        let earlier = ranges.to_vec();
        budget.spend(cost + ranges.len())?;
        bound_by_leading_powers(&expanded, ranges, budget)?;
        constraints.propagate(ranges, None, 4, budget)?;
        if finite_ends(ranges) == finite_ends(&earlier) {
            break;
        }
    }
    Ok(())
}

/// An equation in which, among the unbounded variables, a power of one has a higher degree than all other terms.
struct Dominance<'a> {
    variable: usize,
    equation: &'a Equation,
    /// If the variable is the largest of the equation's unbounded ones, its absolute value is at most this.
    bound: f64,
}

impl Dominance<'_> {
    /// Let M ≥ 1 be the absolute value of the largest variable, and a·M^d its power. The other terms are at most
    /// s·M^(d-1), where s is the sum of the magnitudes of their bounded parts. So M ≤ s/a, as in Cauchy's bound for roots.
    fn of<'a>(equation: &'a Equation, ranges: &[Interval]) -> Option<Dominance<'a>> {
        let is_free = |variable: usize| !ranges[variable].is_bounded();
        let degree = |term: &Term| -> u32 {
            term.factors.iter().filter(|factor| is_free(factor.variable)).map(|factor| factor.exponent).sum()
        };
        let bounded_part = |term: &Term| {
            let factors = term.factors.iter().filter(|factor| !is_free(factor.variable));
            factors.fold(term.coefficient, |product, f| product * ranges[f.variable].pow(f.exponent))
        };
        let lead = equation.terms.iter().max_by_key(|term| degree(term))?;
        let power = lead.factors.iter().find(|factor| is_free(factor.variable))?;
        // Where the leading coefficient vanishes, as in x·y = 0, the variable may be anything.
        let least_coefficient = Some(bounded_part(lead).mignitude()).filter(|&least| least > 0.0)?;
        let mut others = equation.constant.magnitude();
        for term in equation.terms.iter().filter(|&term| !std::ptr::eq(term, lead)) {
            if degree(term) >= power.exponent {
                return None;
            }
            others = sum_up(others, bounded_part(term).magnitude());
        }
        let bound = product_up(others, (1.0 / least_coefficient).next_up()).max(1.0);
        let is_pure = power.exponent == degree(lead);
        (is_pure && bound.is_finite()).then_some(Dominance { variable: power.variable, equation, bound })
    }
}

/// Finds unbounded variables that each dominate an equation whose other unbounded variables are among them. One of
/// them is the largest, so the greatest of their bounds holds for all.
fn bound_by_leading_powers(equations: &[Equation], ranges: &mut [Interval], budget: &Budget) -> Narrowing {
    let mut dominances: Vec<Dominance> = equations.iter().filter_map(|f| Dominance::of(f, ranges)).collect();
    loop {
        budget.spend(ranges.len() + dominances.len())?;
        let mut is_covered: Vec<bool> = ranges.iter().map(|range| range.is_bounded()).collect();
        for dominance in &dominances {
            is_covered[dominance.variable] = true;
        }
        let before = dominances.len();
        dominances.retain(|dominance| {
            let is_closed = dominance.equation.variables.iter().all(|&variable| is_covered[variable]);
            is_covered[dominance.variable] &= is_closed;
            is_closed
        });
        if dominances.len() == before {
            break;
        }
    }
    let bound = dominances.iter().map(|dominance| dominance.bound).fold(1.0, f64::max);
    for dominance in &dominances {
        ranges[dominance.variable] =
            ranges[dominance.variable].meet(Interval::around(0.0, bound)).ok_or(Halt::Empty)?;
    }
    Ok(())
}

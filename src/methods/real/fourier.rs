//! Fourier and Motzkin's elimination of a variable: it has a value exactly if no lower bound passes an upper bound.

use crate::algebra::{Polynomial, Rational};
use crate::control::{Budget, Work};
use crate::region::{Predicate, Region, Relation};

/// A polynomial that is positive, or not negative, and in which a variable has the coefficient 1 or -1.
struct Bound {
    excess: Polynomial,
    is_strict: bool,
}

/// The conjuncts that lack a variable, and its lower and upper bounds.
struct Sorted {
    others: Vec<Predicate>,
    bounds: [Vec<Bound>; 2],
}

fn sorted(region: &Region, variable: u32) -> Option<Sorted> {
    let mut sorted = Sorted { others: Vec::new(), bounds: [Vec::new(), Vec::new()] };
    for conjunct in region.predicate.conjuncts() {
        if conjunct.variables().binary_search(&variable).is_err() {
            sorted.others.push(conjunct.clone());
            continue;
        }
        let atom = conjunct.as_atom()?;
        let excess = atom.excess()?;
        let slope: Rational = excess.derivative(variable).as_constant()?;
        let bound = Bound { excess: excess.scale(&slope.abs().inv()?), is_strict: atom.relation.is_strict() };
        sorted.bounds[usize::from(slope.is_negative())].push(bound);
    }
    Some(sorted)
}

/// A region without the one of some variables that makes the fewest new conditions. `None` unless one of them occurs only
/// in inequalities, and there only as a term of its own.
pub(crate) fn without_one_of(region: &Region, variables: &[u32], budget: &Budget) -> Work<Option<Region>> {
    budget.spend(20 * variables.len() * region.predicate.size())?;
    let candidates = variables.iter().filter_map(|&variable| sorted(region, variable));
    let Some(Sorted { mut others, bounds: [lower, upper] }) =
        candidates.min_by_key(|sorted| sorted.bounds[0].len() * sorted.bounds[1].len())
    else {
        return Ok(None);
    };
    for low in &lower {
        for high in &upper {
            budget.spend(100 * low.excess.terms().len())?;
            let relation =
                if low.is_strict || high.is_strict { Relation::GREATER } else { Relation::AT_LEAST };
            others.push(Predicate::sign(low.excess.add(&high.excess), relation));
        }
    }
    Ok(Some(region.with(Predicate::all(others))))
}

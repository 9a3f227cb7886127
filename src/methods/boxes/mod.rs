//! All real solutions within bounds, by cutting a box into pieces until each is empty or holds one proved root.
//!
//! The cost depends on the real solutions and the shape of the system, and not on the number of complex solutions.
//!
//! | To | See |
//! |---|---|
//! | enclose polynomials, after shortening them and naming their linear factors | `equation`, `sparsify`, `lift` |
//! | narrow a box by one constraint at a time, and find the first box | `propagate`, `bounds` |
//! | narrow it along the few variables from which the rest follow | `layout`, `tearing`, `course`, `shoot`, `block`, `cramer` |
//! | narrow it by what is known of each limb of a branching system | `paving` |
//! | narrow it by all equations at once, and prove a root | `newton`, `linear`, `sparse` |
//! | decide what to cut, and walk the tree of boxes | `tactics`, `blame`, `region`, `examine`, `tree` |

mod blame;
mod block;
mod bounds;
mod course;
mod cramer;
mod examine;
mod layout;
pub(super) mod lift;
mod linear;
mod newton;
mod paving;
mod propagate;
mod region;
mod shoot;
mod sparse;
mod sparsify;
mod tactics;
mod tearing;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use bounds::{Bounds, bounds};

use crate::algebra::{Field, Polynomial};
use crate::control::{Budget, Stop, Work};
use crate::numeric::interval::Interval;
use crate::system::{SignCondition, Source};

use crate::numeric::enclosure::{Equation, product_counts};
use examine::{Examiner, Strategy};

use newton::Newton;
use propagate::Constraints;
use tactics::{Tactics, sweep_order};

use sparsify::{nonzero_variables, shortened, without_factors};

/// The work on one box grows with the square of the number of variables.
const MAX_VARIABLES: usize = 1 << 14;
/// Higher powers leave the range of doubles almost everywhere.
const MAX_DEGREE: u64 = 1 << 10;

/// Why the narrowing of a box ends early.
enum Halt {
    /// The box holds no solution.
    Empty,
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

type Narrowing<T = ()> = Result<T, Halt>;

fn is_tractable(source: &Source, conditions: &[SignCondition]) -> bool {
    let mut polynomials =
        source.equations().iter().chain(conditions.iter().map(|condition| &condition.polynomial));
    source.ring().field() == Field::QQ
        && source.ring().variable_count() <= MAX_VARIABLES
        && polynomials.all(|polynomial| polynomial.degree() <= Some(MAX_DEGREE))
}

/// Disjoint narrow boxes, each with exactly one real solution of the equations, which is simple and in its interior.
/// Every real solution that meets the conditions is in one of them, and others may be. Inequations are ignored.
///
/// The bounds must be those of the same system and conditions. `None` if the system is not square, or if doubles cannot
/// decide, as at a multiple root or on a curve of solutions.
pub(crate) fn search(
    source: &Source,
    conditions: &[SignCondition],
    bounds: &Bounds,
    budget: &Budget,
) -> Work<Option<Vec<Vec<Interval>>>> {
    search_by(source, conditions, bounds, |_| true, budget)
}

/// The search, by the cheapest of some strategies.
fn search_by(
    source: &Source,
    conditions: &[SignCondition],
    bounds: &Bounds,
    is_allowed: fn(&Strategy) -> bool,
    budget: &Budget,
) -> Work<Option<Vec<Vec<Interval>>>> {
    let Some(ranges) = &bounds.ranges else { return Ok(Some(Vec::new())) };
    if source.equations().len() != ranges.len() {
        return Ok(None);
    }
    if ranges.is_empty() {
        return Ok(Some(vec![Vec::new()]));
    }
    let mut divisors = Vec::new();
    let is_nonzero = nonzero_variables(conditions, ranges.len());
    let divided: Vec<_> =
        source.equations().iter().map(|f| without_factors(f, &is_nonzero, &mut divisors)).collect();
    let equations: Vec<_> =
        shortened(&divided, budget)?.iter().map(|f| without_factors(f, &is_nonzero, &mut divisors)).collect();

    let binding = conditions.iter().filter(|condition| !is_implied_by_bounds(condition));
    let mut constraints =
        Constraints::new(ranges.len(), equations.iter().map(Polynomial::terms), binding, budget)?;
    constraints.order = sweep_order(&constraints);
    let mut whole = ranges.clone();
    whole.resize(constraints.variable_count(), Interval::ENTIRE);
    match constraints.propagate(&mut whole, None, 16, budget) {
        Err(Halt::Stopped(stop)) => return Err(stop),
        Err(Halt::Empty) => return Ok(Some(Vec::new())),
        Ok(()) if whole.len() > MAX_VARIABLES || whole.iter().any(|range| !range.width().is_finite()) => {
            return Ok(None);
        }
        Ok(()) => {}
    }
    let Tactics { mut strategies, pavings } = Tactics::new(&constraints, &whole, budget)?;
    strategies.retain(is_allowed);
    let product_counts = product_counts(&constraints.all, whole.len());
    let newton = Newton::new(equations.iter().map(|f| Equation::new(f.terms())).collect());
    let examiner = Examiner { constraints, newton, pavings, whole, product_counts };

    let found = tree::find_roots(&examiner, &strategies, budget);
    budget.report(None);
    let Some(roots) = found? else { return Ok(None) };
    // Only where the divisors do not vanish has the given system the same roots, and simple ones.
    if roots.iter().any(|root| divisors.iter().any(|&divisor| root[divisor].contains(0.0))) {
        return Ok(None);
    }
    distinct(roots, &examiner.newton, budget)
}

fn is_implied_by_bounds(condition: &SignCondition) -> bool {
    let polynomial = &condition.polynomial;
    !condition.is_strict() && polynomial.degree() == Some(1) && polynomial.variables().len() == 1
}

/// One box for each root. A root near a cut is found from both sides. `None` if boxes meet whose roots may differ.
fn distinct(roots: Vec<Vec<Interval>>, newton: &Newton, budget: &Budget) -> Work<Option<Vec<Vec<Interval>>>> {
    // Boxes that meet have shadows that meet, on a line in a direction that no symmetry is likely to respect.
    let shadow = |root: &[Interval]| {
        let parts = root.iter().zip(2u32..).map(|(range, at)| range.scaled(f64::from(at).sqrt().sqrt()));
        parts.fold(Interval::ZERO, |sum, part| sum + part)
    };
    budget.spend(2 * roots.len() * newton.variable_count())?;
    let mut shadowed: Vec<(Interval, Vec<Interval>)> =
        roots.into_iter().map(|root| (shadow(&root), root)).collect();
    shadowed.sort_by(|(a, _), (b, _)| a.low().total_cmp(&b.low()));

    let mut kept: Vec<Vec<Interval>> = Vec::new();
    let mut nearby: Vec<(Interval, usize)> = Vec::new();
    for (shadow, root) in shadowed {
        nearby.retain(|(earlier, _)| earlier.high() >= shadow.low());
        budget.spend(root.len() * (1 + nearby.len()))?;
        let meets = |other: &&Vec<Interval>| other.iter().zip(&root).all(|(a, &b)| a.meet(b).is_some());
        match nearby.iter().map(|&(_, at)| &kept[at]).find(meets) {
            Some(other) if newton.are_same(other, &root, budget)? => {}
            Some(_) => return Ok(None),
            None => {
                nearby.push((shadow, kept.len()));
                kept.push(root);
            }
        }
    }
    Ok(Some(kept))
}

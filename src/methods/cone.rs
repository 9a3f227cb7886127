//! Systems whose solutions form a cone.
//!
//! If positive weights on the variables make every equation homogeneous, then each solution other than the origin lies
//! on a curve of solutions, the orbit of scaling. An inequation that holds at that solution takes only finitely many
//! points from the curve. So a finite set of this kind is the origin at most, and its dimension gives its count.

use crate::algebra::{Monomial, Polynomial, WeightRelation, positive_kernel};
use crate::control::{Budget, Work};
use crate::system::Source;

/// Unequal weights take a linear program, which is tried up to so many terms times variables.
const MAX_ENTRIES: usize = 1 << 12;

fn is_homogeneous(polynomial: &Polynomial) -> bool {
    let degree = polynomial.degree();
    polynomial.terms().iter().all(|term| Some(term.monomial.degree()) == degree)
}

/// The relation which says that two monomials weigh the same.
fn balance(first: &Monomial, second: &Monomial) -> WeightRelation {
    let left = first.powers().iter().map(|&(variable, exponent)| (variable, i64::from(exponent)));
    let right = second.powers().iter().map(|&(variable, exponent)| (variable, -i64::from(exponent)));
    left.chain(right).collect()
}

/// Whether such weights are found, for a system over a prime field.
pub(crate) fn is_cone(source: &Source, budget: &Budget) -> Work<bool> {
    let equations = source.equations();
    if equations.iter().all(is_homogeneous) {
        return Ok(true);
    }
    let size = source.ring().variable_count();
    let terms: usize = equations.iter().map(|equation| equation.terms().len()).sum();
    if terms.saturating_mul(size) > MAX_ENTRIES {
        return Ok(false);
    }
    let pairs = equations.iter().flat_map(|equation| equation.terms().windows(2));
    let relations: Vec<WeightRelation> =
        pairs.map(|pair| balance(&pair[0].monomial, &pair[1].monomial)).collect();
    Ok(positive_kernel(&relations, size, budget)?.is_some())
}

/// Whether the point at which all variables are zero meets the constraints.
pub(crate) fn holds_origin(source: &Source) -> bool {
    let has_constant = |polynomial: &Polynomial| polynomial.terms().iter().any(|term| term.monomial.is_one());
    !source.equations().iter().any(has_constant) && source.nonzero.iter().all(has_constant)
}

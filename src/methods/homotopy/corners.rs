//! The share of Bézout's bound that is taken at the corners of projective space, the points at infinity on the axes.
//!
//! The multiplicities of the isolated solutions in projective space, and a positive number for each other component,
//! add up to at most the product of the degrees (Fulton, *Intersection theory*, 1984, section 12.3). So if the affine
//! solutions that have been found make up for all that the corners leave, there is no other.
//!
//! Let m be the ideal of a point, and I that of the system. If I + m^k and I + m^(k+1) have the same codimension, then
//! by Nakayama's lemma m^k lies in I near the point. So the point is isolated, and that codimension is its multiplicity.

use crate::algebra::{Echelon, Monomial, Polynomial, PolynomialRow, Term};
use crate::control::{Budget, Work};
use crate::system::Source;

/// The steps for all corners together: a fiftieth of a second.
const STEPS: u64 = 1 << 22;

/// A polynomial in the chart of projective space whose origin is a variable's corner. The homogenizing variable takes
/// that one's place.
fn near_corner(polynomial: &Polynomial, variable: u32) -> Polynomial {
    let degree = polynomial.degree().unwrap_or(0);
    let moved = |term: &Term| Term {
        monomial: term.monomial.with_exponent(variable, (degree - term.monomial.degree()) as u32),
        coefficient: term.coefficient.clone(),
    };
    Polynomial::from_terms(polynomial.ring(), polynomial.terms().iter().map(moved).collect())
}

/// The monomials of one degree more than these, which are all of one degree.
fn next_degree(monomials: &[Monomial], variables: u32, budget: &Budget) -> Work<Vec<Monomial>> {
    let mut next = Vec::new();
    for monomial in monomials {
        budget.spend(16 * variables as usize)?;
        let last = monomial.powers().iter().map(|&(variable, _)| variable).max().unwrap_or(0);
        for variable in last..variables {
            next.push(monomial.mul(&Monomial::variable(variable))?);
        }
    }
    Ok(next)
}

/// The codimension of the ideal of some equations and of all monomials above a degree, given those up to it.
fn codimension(
    equations: &[Polynomial],
    monomials: &[Monomial],
    degree: u64,
    budget: &Budget,
) -> Work<usize> {
    let mut echelon = Echelon::new();
    for equation in equations {
        for factor in monomials.iter().filter(|factor| factor.degree() < degree) {
            budget.spend(8 * equation.terms().len())?;
            let mut terms = Vec::new();
            for term in
                equation.terms().iter().filter(|term| term.monomial.degree() + factor.degree() <= degree)
            {
                terms.push(Term {
                    monomial: term.monomial.mul(factor)?,
                    coefficient: term.coefficient.clone(),
                });
            }
            echelon.insert(PolynomialRow::from(Polynomial::from_terms(equation.ring(), terms)), budget)?;
        }
    }
    Ok(monomials.len() - echelon.rank())
}

/// The multiplicity of the origin, which must solve a square system. It runs out of steps if that is not isolated.
fn multiplicity_of_origin(equations: &[Polynomial], budget: &Budget) -> Work<usize> {
    let mut highest = vec![Monomial::distinct([])];
    let mut monomials = highest.clone();
    let mut multiplicity = 1;
    for degree in 1.. {
        highest = next_degree(&highest, equations.len() as u32, budget)?;
        monomials.extend(highest.iter().cloned());
        let next = codimension(equations, &monomials, degree, budget)?;
        if next == multiplicity {
            break;
        }
        multiplicity = next;
    }
    Ok(multiplicity)
}

/// The sum of the multiplicities of the corners as solutions of a square system, unless that is hard or infinite.
pub(super) fn multiplicity(system: &Source, budget: &Budget) -> Work<Option<usize>> {
    budget.attempt(STEPS, |budget| {
        let mut total = 0;
        for variable in 0..system.ring().variable_count() as u32 {
            let misses = |f: &Polynomial| f.degree_in(variable).map(u64::from) == f.degree();
            if !system.equations().iter().any(misses) {
                let chart: Vec<_> = system.equations().iter().map(|f| near_corner(f, variable)).collect();
                total += multiplicity_of_origin(&chart, budget)?;
            }
        }
        Ok(total)
    })
}

//! Gröbner bases by Faugère's F4, and changes of order. Arithmetic over QQ is exact throughout.

mod basis;
mod echelon;
mod f4;
mod fglm;
mod lifting;
mod monomials;

use super::{Domain, Poly};
use crate::control::{Budget, Work};
use basis::Basis;

/// Over QQ, a system with more solutions than this changes its order modulo primes.
const MAX_DIRECT_DEGREE: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MonomialOrder {
    Grevlex,
    Lex,
    /// Grevlex on this many first variables, and then on the others.
    Eliminate(usize),
}

/// Polynomials with their variables numbered without gaps.
struct Compact {
    variables: Vec<usize>,
    polys: Vec<Poly>,
}

impl Compact {
    fn new(polys: &[Poly]) -> Option<Compact> {
        let mut variables: Vec<usize> = polys.iter().flat_map(Poly::vars).collect();
        variables.sort_unstable();
        variables.dedup();
        let renamed = |f: &Poly| f.rename(|v| variables.partition_point(|&other| other < v)).normalized();
        let polys: Vec<Poly> = polys.iter().filter(|f| !f.is_zero()).map(renamed).collect();
        (!polys.is_empty()).then_some(Compact { variables, polys })
    }

    fn grevlex(&self, budget: &Budget) -> Work<Basis> {
        Basis::complete(&self.polys, self.variables.len(), MonomialOrder::Grevlex, budget)
    }

    fn restore(&self, polys: Vec<Poly>) -> Vec<Poly> {
        polys.into_iter().map(|f| f.rename(|v| self.variables[v]).normalized()).collect()
    }
}

/// The reduced basis, normalized, by falling leading monomial.
pub(crate) fn groebner(polys: &[Poly], order: MonomialOrder, budget: &Budget) -> Work<Vec<Poly>> {
    let Some(system) = Compact::new(polys) else { return Ok(Vec::new()) };
    let size = system.variables.len();
    let order = match order {
        MonomialOrder::Eliminate(count) => {
            MonomialOrder::Eliminate(system.variables.partition_point(|&v| v < count))
        }
        other => other,
    };
    // Equations in different main variables with constant initials are a lexicographic basis already.
    let mut mains: Vec<_> =
        system.polys.iter().filter_map(|f| f.main_var().filter(|&v| f.initial(v).is_constant())).collect();
    mains.sort_unstable();
    mains.dedup();
    if order == MonomialOrder::Lex && mains.len() == system.polys.len() {
        return Ok(system.restore(Basis::reduce(&system.polys, size, order, budget)?.polys()));
    }
    let mut basis = system.grevlex(budget)?;
    let polys = match order {
        MonomialOrder::Grevlex => basis.polys(),
        MonomialOrder::Lex if basis.is_finite() => fglm::lex(&mut basis, budget)?,
        _ => {
            // Homogenized, the ideal is finished degree by degree, which keeps the new order from running wild.
            let homogeneous: Vec<Poly> =
                basis.polys().iter().map(|f| homogenized(f, size)).collect::<Work<_>>()?;
            let complete = Basis::complete_homogeneous(&homogeneous, size, order, budget)?.polys();
            let affine: Vec<Poly> = complete.iter().map(|f| f.evaluate(size, &1.into())).collect();
            Basis::reduce(&affine, size, order, budget)?.polys()
        }
    };
    Ok(system.restore(polys))
}

fn homogenized(f: &Poly, variable: usize) -> Work<Poly> {
    let degree = u32::try_from(f.total_degree())
        .ok()
        .filter(|&d| d <= super::MAX_EXPONENT)
        .ok_or_else(super::exponent_limit)?;
    let padded = f.terms().map(|(mut exponents, c)| {
        exponents.resize(variable, 0);
        exponents.push(degree - exponents.iter().sum::<u32>());
        (exponents, c.clone())
    });
    Ok(Poly::from_terms(f.domain(), padded))
}

/// The reduced grevlex basis of the polynomials that some power of `by` multiplies into the ideal.
pub(crate) fn saturate(polys: &[Poly], by: &Poly, budget: &Budget) -> Work<Vec<Poly>> {
    let (base, shifted) = (by.domain(), |f: &Poly| f.rename(|v| v + 1));
    let inverse = shifted(by).mul(&Poly::variable(base, 0), budget)?.sub(&Poly::one(base));
    let system: Vec<Poly> = polys.iter().map(shifted).chain([inverse]).collect();
    let basis = groebner(&system, MonomialOrder::Eliminate(1), budget)?;
    Ok(basis.iter().filter(|f| f.degree(0) == 0).map(|f| f.rename(|v| v - 1)).collect())
}

/// The solutions of a system that has finitely many.
pub(crate) enum Finite {
    /// A squarefree equation in the last variable, and linear ones in it and each other variable, whose
    /// initials vanish at none of its roots. Their coefficients are far shorter than a lexicographic basis has.
    Shape(Vec<Poly>),
    /// The reduced lexicographic basis, by falling leading monomial.
    Lex(Vec<Poly>),
}

/// The quotient ring of a system with finitely many solutions in the variables that occur.
pub(crate) struct Quotient {
    system: Compact,
    basis: Basis,
    degree: usize,
}

impl Quotient {
    /// `None` if there are infinitely many solutions.
    pub fn new(polys: &[Poly], budget: &Budget) -> Work<Option<Quotient>> {
        let Some(system) = Compact::new(polys) else { return Ok(None) };
        let mut basis = system.grevlex(budget)?;
        if !basis.is_finite() {
            return Ok(None);
        }
        let degree = fglm::staircase(&mut basis, budget)?.len();
        Ok(Some(Quotient { system, basis, degree }))
    }

    /// The number of solutions, with multiplicity.
    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn solve(mut self, budget: &Budget) -> Work<Finite> {
        let Compact { variables, polys } = &self.system;
        let lifted =
            self.basis.base.characteristic() == 0 && self.degree > MAX_DIRECT_DEGREE && variables.len() > 1;
        let found = if lifted {
            lifting::solve(polys, &mut self.basis, self.degree, budget)?
        } else {
            Finite::Lex(fglm::lex(&mut self.basis, budget)?)
        };
        Ok(match found {
            Finite::Shape(set) => Finite::Shape(self.system.restore(set)),
            Finite::Lex(basis) => Finite::Lex(self.system.restore(basis)),
        })
    }
}

#[cfg(test)]
mod tests;

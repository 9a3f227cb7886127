//! Gröbner bases.
//!
//! F4 (`f4`) works on a `skeleton` of monomials and leaves the coefficients to `images`, modulo primes, or to
//! `exact`. A [`Basis`] picks between those. `quotient` is the linear algebra of finitely many solutions.

mod basis;
mod dimension;
mod echelon;
mod exact;
mod f4;
mod images;
mod kernel;
mod lanes;
mod long_rows;
mod matrix;
mod packing;
mod pairs;
mod quotient;
mod reduction;
mod skeleton;
mod staircase;
#[cfg(test)]
mod tests;

pub(crate) use basis::{Basis, Task};
pub(crate) use dimension::dimension;
pub(crate) use quotient::{Check, Finite, Orbit, Quotient, Univariate};
pub(crate) use staircase::divides;

use super::Poly;
use crate::control::{Budget, Work};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MonomialOrder {
    Grevlex,
    Lex,
    /// Grevlex on this many first variables, and then on the others.
    Eliminate(usize),
}

/// The variables that occur in some polynomials, numbered without gaps.
#[derive(Clone)]
pub(crate) struct Numbering(pub Vec<usize>);

impl Numbering {
    pub fn of<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Numbering {
        let mut variables: Vec<usize> = polys.into_iter().flat_map(Poly::vars).collect();
        variables.sort_unstable();
        variables.dedup();
        Numbering(variables)
    }

    /// How many of them come before a variable. That is its new number, if it is one of them.
    pub fn position(&self, variable: usize) -> usize {
        self.0.partition_point(|&other| other < variable)
    }

    pub fn compact(&self, polys: &[Poly]) -> Vec<Poly> {
        polys.iter().filter(|f| !f.is_zero()).map(|f| f.rename(|v| self.position(v)).normalized()).collect()
    }

    pub fn restore(&self, polys: &[Poly]) -> Vec<Poly> {
        polys.iter().map(|f| f.rename(|v| self.0[v]).normalized()).collect()
    }
}

/// The reduced basis, normalized, by falling leading monomial.
pub(crate) fn groebner(polys: &[Poly], order: MonomialOrder, budget: &Budget) -> Work<Vec<Poly>> {
    let numbering = Numbering::of(polys);
    let polys = numbering.compact(polys);
    let Some(base) = polys.first().map(|f| *f.domain()) else { return Ok(Vec::new()) };
    let basis = |task| Basis::new(base, &polys, numbering.0.len(), task, budget);
    // Equations in different main variables with constant initials are a lexicographic basis already.
    let mut mains: Vec<_> =
        polys.iter().filter_map(|f| f.main_var().filter(|&v| f.initial(v).is_constant())).collect();
    mains.sort_unstable();
    mains.dedup();
    let found = match order {
        MonomialOrder::Lex if mains.len() == polys.len() => basis(Task::Reduce(order))?.polys(budget)?,
        MonomialOrder::Lex => match Quotient::of(basis(Task::Complete(MonomialOrder::Grevlex))?, budget)? {
            Ok(quotient) => quotient.lex(budget)?,
            Err(_) => basis(Task::Complete(order))?.polys(budget)?,
        },
        MonomialOrder::Eliminate(count) => {
            basis(Task::Complete(MonomialOrder::Eliminate(numbering.position(count))))?.polys(budget)?
        }
        MonomialOrder::Grevlex => basis(Task::Complete(order))?.polys(budget)?,
    };
    Ok(numbering.restore(&found))
}

/// The reduced grevlex basis of the polynomials of an ideal that lack the first `count` variables.
pub(crate) fn eliminate(polys: &[Poly], count: usize, budget: &Budget) -> Work<Vec<Poly>> {
    let numbering = Numbering::of(polys);
    let polys = numbering.compact(polys);
    let count = numbering.position(count);
    let Some(base) = polys.first().map(|f| *f.domain()) else { return Ok(Vec::new()) };
    let task = if count == 0 { Task::Complete(MonomialOrder::Grevlex) } else { Task::Project(count) };
    Ok(numbering.restore(&Basis::new(base, &polys, numbering.0.len(), task, budget)?.polys(budget)?))
}

/// The equation that makes a variable the inverse of a polynomial.
pub(crate) fn inverse(poly: &Poly, variable: usize) -> Poly {
    Poly::assemble(poly.domain(), variable, [(1, poly.clone()), (0, Poly::one(poly.domain()).neg())])
}

/// The reduced grevlex basis of the polynomials that some power of `by` multiplies into the ideal.
pub(crate) fn saturate(polys: &[Poly], by: &Poly, budget: &Budget) -> Work<Vec<Poly>> {
    let shifted = |f: &Poly| f.rename(|v| v + 1);
    let system: Vec<Poly> = polys.iter().map(shifted).chain([inverse(&shifted(by), 0)]).collect();
    Ok(eliminate(&system, 1, budget)?.iter().map(|f| f.rename(|v| v - 1)).collect())
}

//! The quotient ring of a system with finitely many solutions. All work is modulo primes, and only what is handed
//! out is lifted.

mod classes;
mod count;
mod fglm;
mod krylov;
mod lex;
mod operator;
mod orbits;
mod separator;
mod shape;
mod univariate;

pub(crate) use orbits::Orbit;
pub(crate) use shape::{Check, Finite};
pub(crate) use univariate::Univariate;

use super::images::Image;
use super::reduction::Reduction;
use super::staircase::{Staircase, is_finite, staircase};
use super::{Basis, MonomialOrder, Task};
use crate::algebra::number::residues::Sparse;
use crate::algebra::{Base, Exponents, Poly};
use crate::control::{Budget, Work};
use rand_chacha::ChaCha8Rng;

/// The most solutions, with multiplicity. A dense operator of this size fills 4 GB, and its sequence takes hours.
const MAX_DEGREE: usize = 1 << 15;

pub(crate) struct Quotient {
    basis: Basis,
    staircase: Staircase,
}

/// The products of an element with some monomials, reduced to the staircase.
struct Products {
    reduction: Reduction,
    /// For each monomial of the reduction, its place in the staircase.
    places: Vec<u32>,
}

impl Products {
    /// The products for an element with the same terms and this list of coefficients.
    fn with(&self, values: &[u64], image: &Image, budget: &Budget) -> Work<Vec<Sparse>> {
        let mut rows = self.reduction.remainders(image, values, budget)?;
        for column in rows.iter_mut().flat_map(|row| &mut row.columns) {
            *column = self.places[*column as usize];
        }
        Ok(rows)
    }

    fn at(&self, image: &Image, budget: &Budget) -> Work<Vec<Sparse>> {
        self.with(&image.prime.list_of(&self.reduction.coefficients[0]), image, budget)
    }
}

impl Quotient {
    /// Gives a grevlex basis back if it has infinitely many solutions, or too many.
    pub fn of(basis: Basis, budget: &Budget) -> Work<Result<Quotient, Box<Basis>>> {
        let leads = basis.leads();
        if is_finite(&leads, basis.size())
            && let Some(staircase) = staircase(&leads, basis.size(), MAX_DEGREE, budget)?
        {
            return Ok(Ok(Quotient { basis, staircase }));
        }
        Ok(Err(Box::new(basis)))
    }

    /// The quotient ring of some polynomials in `size` variables, if they have finitely many solutions.
    pub fn new(base: Base, polys: &[Poly], size: usize, budget: &Budget) -> Work<Option<Quotient>> {
        let basis = Basis::new(base, polys, size, Task::Complete(MonomialOrder::Grevlex), budget)?;
        Ok(Quotient::of(basis, budget)?.ok())
    }

    pub fn size(&self) -> usize {
        self.basis.size()
    }

    /// The number of solutions, with multiplicity.
    pub fn degree(&self) -> usize {
        self.staircase.len()
    }

    fn variable(&self, variable: usize) -> Poly {
        Poly::variable(&self.basis.base, variable)
    }

    fn sum_of_variables(&self) -> Poly {
        (0..self.size()).fold(Poly::zero(&self.basis.base), |sum, v| sum.add(&self.variable(v)))
    }

    fn products(&self, element: &Poly, monomials: &[Exponents], budget: &Budget) -> Work<Products> {
        let reduction = self.basis.reduction(element, monomials, budget)?;
        let place = |monomial| {
            self.staircase.get_index_of(monomial).expect("a remainder lies in the staircase") as u32
        };
        Ok(Products { places: reduction.monomials.iter().map(place).collect(), reduction })
    }

    /// The products with the whole staircase.
    fn multiplication(&self, element: &Poly, budget: &Budget) -> Work<Products> {
        self.products(element, &self.staircase.iter().cloned().collect::<Vec<_>>(), budget)
    }

    /// The variables themselves, reduced.
    fn coordinates(&self, budget: &Budget) -> Work<Products> {
        let unit = |variable| (0..self.size()).map(|v| u32::from(v == variable)).collect();
        let variables: Vec<Exponents> = (0..self.size()).map(unit).collect();
        self.products(&Poly::one(&self.basis.base), &variables, budget)
    }

    /// The random choices for the prime of some place.
    fn rng(&self, place: usize) -> ChaCha8Rng {
        self.basis.seed.with(&(self.degree(), place)).rng()
    }
}

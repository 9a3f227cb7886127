//! Solutions as functions of the last variable, where that separates them (Rouillier, *Solving zero-dimensional systems
//! through the rational univariate representation*, 1999).

use super::Quotient;
use super::krylov::Points;
use super::separator::Separator;
use crate::algebra::number::dense::Dense;
use crate::algebra::number::lift::Residues;
use crate::algebra::{Modulus, Poly, PrimeModulus, gcd};
use crate::control::{Budget, Work};
use rayon::prelude::*;
use std::ops::Range;

/// Over QQ, up to this many solutions are given by a lexicographic basis, which is easier to read.
const MAX_LEX_DEGREE: usize = 24;

/// The solutions of a system that has finitely many.
pub(crate) enum Finite {
    /// A squarefree equation in the last variable, and linear ones in it and each other variable, whose
    /// initials vanish at none of its roots. Their coefficients are far shorter than a lexicographic basis has.
    Shape(Vec<Poly>),
    /// The reduced lexicographic basis, by falling leading monomial.
    Lex(Vec<Poly>),
}

/// Whether points that were lifted from primes are put into the equations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Check {
    Exact,
    /// For points that will only be counted.
    Skipped,
}

/// Points whose last coordinate is a root of the eliminant, with fractions in it for the others.
struct Representation {
    eliminant: Poly,
    numerators: Vec<Poly>,
    denominator: Poly,
}

impl Representation {
    fn satisfies(&self, f: &Poly, budget: &Budget) -> Work<bool> {
        let degrees = f.terms().map(|(exponents, _)| exponents.iter().take(self.numerators.len()).sum());
        let value = self.cleared(f, degrees.fold(0, u32::max), budget)?;
        Ok(value.div_exact(&self.eliminant, budget)?.is_some())
    }

    /// The value of `f` times `denominator^degree`, by Horner's rule in each variable.
    fn cleared(&self, f: &Poly, degree: u32, budget: &Budget) -> Work<Poly> {
        let Some(variable) = f.main_var().filter(|&v| v < self.numerators.len()) else {
            return f.mul(&self.denominator.pow(degree, budget)?, budget);
        };
        let raised = |sum: &Poly, by: u32| sum.mul(&self.numerators[variable].pow(by, budget)?, budget);
        let mut sum = Poly::zero(f.domain());
        let mut above = f.degree(variable);
        for (exponent, part) in f.collect(variable) {
            sum = raised(&sum, above - exponent)?.add(&self.cleared(&part, degree - exponent, budget)?);
            above = exponent;
        }
        raised(&sum, above)
    }

    fn into_equations(self) -> Vec<Poly> {
        let linear = |(variable, numerator): (usize, &Poly)| {
            Poly::assemble(
                numerator.domain(),
                variable,
                [(1, self.denominator.clone()), (0, numerator.neg())],
            )
        };
        self.numerators.iter().enumerate().map(linear).chain([self.eliminant.clone()]).collect()
    }
}

/// The eliminant and then the numerators of some variables over its derivative, in one vector. Each is as long as the eliminant, and starts
/// with its highest coefficient, which is the simplest to lift.
pub(super) fn residues(
    points: Points<Modulus>,
    variables: Range<usize>,
    budget: &Budget,
) -> Work<Residues<()>> {
    let dense = Dense::new(&points.field, budget);
    let derivative = dense.derivative(&points.roots);
    let mut vector: Vec<u64> = points.roots.iter().rev().copied().collect();
    for coordinate in &points.coordinates[variables] {
        let mut numerator = dense.mul_mod(coordinate, &derivative, &points.roots)?;
        numerator.resize(points.roots.len(), 0);
        vector.extend(numerator.into_iter().rev());
    }
    Ok(Residues { prime: points.field.into(), outline: (), vectors: vec![vector] })
}

impl Quotient {
    /// The solutions in triangular form.
    pub fn solve(&self, budget: &Budget) -> Work<Finite> {
        let basis_would_swell =
            self.basis.base.characteristic().is_zero() && self.degree() > MAX_LEX_DEGREE && self.size() > 1;
        if basis_would_swell && let Some(set) = self.shape(Check::Exact, budget)? {
            return Ok(Finite::Shape(set));
        }
        self.lex(budget).map(Finite::Lex)
    }

    /// The equations of a [`Finite::Shape`], if the last variable separates. Modulo a large prime they are not looked
    /// for, since they would be no shorter than a basis.
    pub fn shape(&self, check: Check, budget: &Budget) -> Work<Option<Vec<Poly>>> {
        let base = self.basis.base;
        if let Some(PrimeModulus::Large(_)) = base.prime() {
            return Ok(None);
        }
        let last = self.size() - 1;
        let Some(count) = self.count(budget)? else { return Ok(None) };
        let Some(separator) = Separator::new(self, &self.variable(last), count, budget)? else {
            return Ok(None);
        };
        let image = |place| {
            separator.points(self, place, budget)?.map(|points| residues(points, 0..last, budget)).transpose()
        };
        let lifted = self.basis.lifted(&image, budget)?;
        let mut polys = lifted.vectors[0]
            .chunks(count + 1)
            .map(|falling| Poly::from_dense(&base, last, falling.iter().rev().cloned()));
        let eliminant = polys.next().expect("the vector starts with the eliminant");
        let points = Representation {
            denominator: eliminant.derivative(last),
            eliminant: eliminant.normalized(),
            numerators: polys.collect(),
        };
        if check == Check::Exact {
            let verdicts = self.basis.system.par_iter().map(|f| points.satisfies(f, budget));
            if verdicts.collect::<Work<Vec<bool>>>()?.contains(&false) {
                return Ok(None);
            }
        }
        let is_squarefree = gcd(&points.eliminant, &points.denominator, budget)?.is_one();
        Ok(is_squarefree.then(|| points.into_equations()))
    }
}

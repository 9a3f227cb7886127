//! A system with more equations than variables, made square by random combinations (Sommese and Wampler, *The numerical
//! solution of systems of polynomials arising in engineering and science*, 2005, section 13.5).
//!
//! The square system has the given solutions, and usually others. Let some of its equations generate the ideal I, let f
//! be an equation that was left over, and h a member of the saturation of I by f. Then h times a power of f lies in I.
//! So f vanishes at each root of the square system at which h does not, and balls can show that.

use crate::algebra::{AlgebraError, Ideal, Polynomial, Rational, determinant};
use crate::control::{Budget, Work};
use crate::methods::roots::is_nonzero;
use crate::numeric::{Equations, Formula, Root};
use crate::system::{Simplified, Source};
use rand::prelude::*;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// A path's matrix is dense, and beyond this many variables there are more paths than can be followed.
pub(super) const MAX_VARIABLES: usize = 128;
/// The multiples of the surplus are sixteenths, up to so many.
const MAX_SIXTEENTHS: i64 = 32;
/// The steps for the saturations: half a second. Beyond that, exact chains are the likelier way.
const PROOF_STEPS: u64 = 1 << 27;

#[derive(Clone)]
pub(crate) struct Squared {
    /// Its rest has an equation for each variable that is not solved for.
    pub(super) system: Simplified,
    /// The equations of lowest degree. With those of the square system they generate the given ideal.
    pub(super) surplus: Vec<Polynomial>,
}

impl Squared {
    /// `None` if there are too few equations, or too many variables for paths.
    pub fn new(system: &Simplified, budget: &Budget) -> Work<Option<Squared>> {
        let size = system.unsolved().len();
        let mut equations = system.rest.equations().to_vec();
        if equations.len() < size || !(1..=MAX_VARIABLES).contains(&size) {
            return Ok(None);
        }
        if equations.len() == size {
            return Ok(Some(Squared { system: system.clone(), surplus: Vec::new() }));
        }
        // Adding the lowest to the highest raises no degree.
        equations.sort_by_key(|equation| Reverse(equation.degree()));
        let surplus = equations.split_off(size);
        let sixteenth = Rational::from(16).inv().expect("it is not zero");
        let mut rng = system.rest.seed().rng();
        for equation in &mut equations {
            for other in &surplus {
                budget.spend(16 * (equation.terms().len() + other.terms().len()))?;
                let sign = if rng.random() { 1 } else { -1 };
                let multiple = Rational::from(sign * rng.random_range(1..=MAX_SIXTEENTHS));
                *equation = equation.add(&other.scale(&(&multiple * &sixteenth)));
            }
        }
        let ideal = Ideal::of(system.rest.ring(), equations);
        let rest = Source { ideal, nonzero: system.rest.nonzero.clone() };
        Ok(Some(Squared { system: Simplified { solved: system.solved.clone(), rest }, surplus }))
    }

    pub fn has_surplus(&self) -> bool {
        !self.surplus.is_empty()
    }

    /// The given system in the variables that are not solved for.
    pub(super) fn given_core(&self) -> Source {
        let Source { ideal, nonzero } = &self.system.rest;
        let ideal = Ideal::of(ideal.ring(), [ideal.generators(), &self.surplus].concat());
        Simplified { solved: self.system.solved.clone(), rest: Source { ideal, nonzero: nonzero.clone() } }
            .core()
    }

    /// The determinant that vanishes at just those roots of the square system which are not simple.
    pub fn jacobian(&self, budget: &Budget) -> Work<Option<Polynomial>> {
        let unknowns = self.system.unsolved();
        let gradient = |f: &Polynomial| unknowns.iter().map(|&variable| f.derivative(variable)).collect();
        let rows: Vec<Vec<Polynomial>> = self.system.rest.equations().iter().map(gradient).collect();
        if rows.len() != unknowns.len() {
            return Ok(None);
        }
        match determinant(self.system.rest.ring(), &rows, budget) {
            Err(AlgebraError::Stopped(stop)) => Err(stop),
            value => Ok(value.ok()),
        }
    }

    /// Whether the surplus is proved to vanish at some roots of the square system, which has these equations.
    pub(super) fn is_solved_by(&self, roots: &[Root], equations: &Equations, budget: &Budget) -> Work<bool> {
        let verdict = budget.attempt(PROOF_STEPS, |budget| {
            for polynomial in &self.surplus {
                if !self.vanishes_at(polynomial, roots, equations, budget)? {
                    return Ok(false);
                }
            }
            Ok(true)
        })?;
        Ok(verdict == Some(true))
    }

    /// The equations of low degree are tried first, since they often imply the polynomial and are quick to saturate.
    fn vanishes_at(
        &self,
        polynomial: &Polynomial,
        roots: &[Root],
        equations: &Equations,
        budget: &Budget,
    ) -> Work<bool> {
        let square = self.system.rest.equations();
        let degrees: BTreeSet<_> = square.iter().map(Polynomial::degree).collect();
        let mut open = Vec::from_iter(roots);
        for degree in degrees {
            let lower = square.iter().filter(|equation| equation.degree() <= degree).cloned().collect();
            let saturation = Ideal::of(polynomial.ring(), lower).saturate(polynomial, budget)?;
            for witness in saturation.generators().iter().map(Formula::new) {
                for root in std::mem::take(&mut open) {
                    if !is_nonzero(&witness, root, equations, 128, budget)? {
                        open.push(root);
                    }
                }
            }
            if open.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

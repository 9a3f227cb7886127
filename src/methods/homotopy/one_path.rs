//! Points of an infinite set whose codimension is its number of equations, each from one path.
//!
//! By Krull's theorem every component of such a set has the highest dimension, so any point will do. Random values for
//! some variables leave a square system, and one proved root of that is a point. The slice is never counted.

use super::harvest::Target;
use super::squared::{MAX_VARIABLES, Squared};
use crate::algebra::{Echelon, Number, Polynomial, PolynomialRow, Rational};
use crate::control::{Budget, Stop, Work};
use crate::methods::roots::Roots;
use crate::methods::zeros::{difference, with_fractions};
use crate::methods::{FREE_DRAWS, Points, free_value};
use crate::network::{Answer, NetworkError};
use crate::numeric::{Care, Homotopy, Start, random_unit};
use crate::system::{Constraint, Effort, Simplified, Source};
use num_bigint::BigUint;
use num_complex::Complex64;
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;
use std::sync::Arc;

/// So many choices of the free variables are tried.
const CHOICES: usize = 6;
/// A choice is taken if one of so many paths gives a point.
const TRIAL_PATHS: usize = 6;
/// A sample gets far more on each slice, so that a lucky trial does not make it fail.
const SAMPLE_PATHS: usize = 64;

pub(crate) struct OnePath {
    source: Source,
    free: Vec<u32>,
}

/// Random variables without which the Jacobian matrix keeps its rank at a random point.
fn free_variables(source: &Source, rng: &mut ChaCha8Rng, budget: &Budget) -> Work<Vec<u32>> {
    let ring = source.ring();
    let mut variables: Vec<u32> = (0..ring.variable_count() as u32).collect();
    let point: Vec<Rational> = variables.iter().map(|_| free_value(1, rng)).collect();
    variables.shuffle(rng);
    let mut echelon = Echelon::new();
    let mut free = Vec::new();
    for variable in variables {
        // A column of the matrix is written as a linear form.
        let mut column = Polynomial::zero(ring);
        for (equation, row) in source.equations().iter().zip(0..) {
            budget.spend(8 * equation.terms().len())?;
            let entry = with_fractions(&equation.derivative(variable), |v| point.get(v as usize), budget)?;
            column = column.add(&entry.mul(&Polynomial::variable(ring, row), budget)?);
        }
        if echelon.insert(PolynomialRow::from(column), budget)?.polynomial.is_zero() {
            free.push(variable);
        }
    }
    Ok(free)
}

impl OnePath {
    /// `None` if the equations outnumber the codimension, or if no simple point is found.
    pub fn new(source: Source, dim: usize, budget: &Budget) -> Work<Option<OnePath>> {
        let codimension = source.equations().len();
        if codimension + dim != source.ring().variable_count() || !(1..=MAX_VARIABLES).contains(&codimension)
        {
            return Ok(None);
        }
        let mut rng = source.seed().rng();
        for _ in 0..CHOICES {
            let paths = OnePath { free: free_variables(&source, &mut rng, budget)?, source: source.clone() };
            if paths.free.len() == dim && paths.on_slice(1, TRIAL_PATHS, &mut rng, budget)?.is_some() {
                return Ok(Some(paths));
            }
        }
        Ok(None)
    }

    /// A root of a random slice, if one of so many paths from random points ends in one.
    fn on_slice(
        &self,
        attempt: i64,
        paths: usize,
        rng: &mut ChaCha8Rng,
        budget: &Budget,
    ) -> Work<Option<Roots>> {
        let like = &self.source.equations()[0];
        let values = self.free.iter().map(|&variable| difference(like, variable, &free_value(attempt, rng)));
        let given = self.source.constraints().map(Constraint::cloned);
        let slice = Source::new(self.source.ring(), values.map(Constraint::equation).chain(given));
        let system = Simplified::peeled(&slice, Effort::Glance, budget)?;
        let Some(square) = Squared::new(&system, budget)?.filter(|square| !square.has_surplus()) else {
            return Ok(None);
        };
        let Some(target) = Target::new(&square, 1, budget)? else { return Ok(None) };
        for path in 0..paths {
            let start = target.core.random_point([1.0, 4.0, 0.25][path % 3], rng);
            let homotopy = Homotopy {
                start: Start::Values(target.core.values(&start)),
                end: vec![Complex64::ZERO; start.len()],
                gamma: random_unit(rng),
            };
            if let Some(end) = homotopy.track(&target.core, start, Care::in_round(1), budget)?
                && let Some(root) = target.proved(&end, budget)?
            {
                return Ok(Some(Roots::new(target.equations, vec![root], None)));
            }
        }
        Ok(None)
    }
}

impl Points for OnePath {
    fn count(&self, _: &Budget) -> Answer<BigUint> {
        Err(NetworkError::Infinite(self.free.len()))
    }

    fn sample(&self, rng: &mut ChaCha8Rng, budget: &Budget) -> Answer<Vec<Number>> {
        for attempt in 1..=FREE_DRAWS {
            if let Some(root) = self.on_slice(attempt, SAMPLE_PATHS, rng, budget)? {
                return Arc::new(root).all().sample(rng, budget);
            }
        }
        Err(Stop::Limit { what: "the number of draws for the free variables", limit: FREE_DRAWS as u64 }
            .into())
    }

    fn list(&self, _: Option<usize>, _: &Budget) -> Answer<Vec<Vec<Number>>> {
        Err(NetworkError::Infinite(self.free.len()))
    }
}

//! Points that remember their set, so that their coordinates are known exactly.

use super::set::Set;
use crate::algebra::real::{Located, Locus};
use crate::algebra::{Ideal, Number, NumberError, Poly, Polynomial, Rational, Ring, factor};
use crate::control::{Budget, Work};
use crate::methods::real::Witness;
use crate::methods::real::signs::Signs;
use crate::methods::real::simplify::Reduction;
use crate::network::{Answer, settled, stop_of};
use crate::system::Source;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// A set of so few points has the values of a variable worked out for all of them at once.
const FEW_POINTS: u32 = 1024;
const COUNTING_STEPS: u64 = 1 << 26;
/// The steps for showing that a coordinate which follows from others is a fraction, or for restoring digits that it has lost.
const POLISHING_STEPS: u64 = 1 << 25;
/// The sure bits that a coordinate should have.
const ACCURACY: u64 = 160;

impl Set {
    /// The coordinates of one of its points, each of which remembers the point.
    pub fn located(&self, coordinates: Vec<Number>, is_real: bool) -> Vec<Number> {
        Located { locus: Arc::new(self.clone()), coordinates, is_real }.into_numbers()
    }

    /// The irreducible polynomials in variable 0 whose roots are the values of a variable, if those are finitely many.
    pub(super) fn values_of(&self, variable: u32, budget: &Budget) -> Answer<Option<Vec<Poly>>> {
        if self.is_extended() {
            return self.lowered(budget)?.values_of(variable, budget);
        }
        let mut all = Vec::new();
        for prime in self.projected(&[variable], budget)?.minimal_primes(None, budget)? {
            let Some(generator) = prime.ideal(budget)?.generators().first().cloned() else { return Ok(None) };
            all.push(generator.localize(|_| 0).normalized());
        }
        Ok(Some(all))
    }

    /// The same for a set of few points, whose other points will be asked about too.
    fn shared_values_of(&self, variable: u32, budget: &Budget) -> Answer<Option<Vec<Poly>>> {
        #[derive(Default)]
        struct Values(Mutex<FxHashMap<u32, Option<Vec<Poly>>>>);
        let values = self.known().get(budget, || Work::Ok(Values::default()))?;
        let known = || values.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(polys) = known().get(&variable) {
            return Ok(polys.clone());
        }
        let polys = self.values_of(variable, budget)?;
        known().insert(variable, polys.clone());
        Ok(polys)
    }

    fn eliminants_at(&self, point: &[Number], variable: u32, budget: &Budget) -> Answer<Option<Vec<Poly>>> {
        let is_small =
            |budget: &Budget| Ok(settled(self.count(budget))?.is_ok_and(|count| count <= FEW_POINTS.into()));
        if budget.attempt(COUNTING_STEPS, is_small)? == Some(true) {
            return self.shared_values_of(variable, budget);
        }
        let fractions = point
            .iter()
            .zip(0..)
            .filter_map(|(coordinate, variable)| Some((variable, coordinate.as_fraction()?.clone())));
        let fibre = self.at(&Vec::<(u32, Rational)>::from_iter(fractions), budget)?;
        let values = fibre.values_of(variable, budget)?;
        if values.is_some() || fibre.is_extended() {
            return Ok(values);
        }
        // The variable moves on some component, which the point may be proved to miss.
        let mut all = Vec::new();
        for prime in fibre.minimal_primes(None, budget)? {
            let ideal = prime.ideal(budget)?;
            let values =
                ideal.generators().iter().map(|generator| generator.value_over_rationals(point, budget));
            if values.collect::<Work<Vec<Number>>>()?.iter().all(|value| value.ball(64).holds_zero()) {
                let Some(values) = Set::from(Source::from(ideal)).values_of(variable, budget)? else {
                    return Ok(None);
                };
                all.extend(values);
            }
        }
        all.sort();
        all.dedup();
        Ok(Some(all))
    }
}

impl Locus for Set {
    fn equations(&self, budget: &Budget) -> Work<Vec<Polynomial>> {
        let source = self.source(budget)?.filter(|_| !self.is_extended());
        Ok(source.map_or_else(Vec::new, |source| source.equations().to_vec()))
    }

    fn eliminants(&self, point: &[Number], variable: u32, budget: &Budget) -> Work<Option<Vec<Poly>>> {
        let own =
            Locus::equations(self, budget)?.into_iter().filter(|equation| equation.variables() == [variable]);
        match own.min_by_key(Polynomial::degree) {
            Some(equation) => Ok(Some(
                factor(&equation.localize(|_| 0), budget)?.into_iter().map(|(prime, _)| prime).collect(),
            )),
            None => self.eliminants_at(point, variable, budget).map_err(stop_of),
        }
    }
}

/// What some work on numbers gives, unless it is too long or a number is not known well enough.
pub(super) fn if_feasible<T>(
    steps: u64,
    budget: &Budget,
    work: impl FnOnce(&Budget) -> Result<T, NumberError>,
) -> Work<Option<T>> {
    let settled = |budget: &Budget| match work(budget) {
        Err(NumberError::Algebra(crate::algebra::AlgebraError::Stopped(stop))) => Err(stop),
        other => Ok(other.ok()),
    };
    Ok(budget.attempt(steps, settled)?.flatten())
}

impl Witness {
    /// Its coordinates in a ring, each of which remembers the point.
    pub fn into_numbers(self, ring: &Ring) -> Vec<Number> {
        Set::from(Source::from(Ideal::of(ring, self.zeros))).located(self.coordinates, true)
    }

    /// The value of a polynomial there: a fraction if it is a short one, and otherwise a ball with all its digits.
    pub(super) fn value_of(&self, polynomial: &Polynomial, budget: &Budget) -> Work<Number> {
        let value = polynomial.value_over_rationals(&self.coordinates, budget)?;
        let ball = value.ball(64);
        let suggested = ball.simple_fraction();
        if value.as_fraction().is_some() || suggested.is_none() && ball.accuracy() >= ACCURACY {
            return Ok(value);
        }
        let point = self.clone().into_numbers(polynomial.ring());
        let polished = if_feasible(POLISHING_STEPS, budget, |budget| {
            if let Some(fraction) = suggested {
                let difference = polynomial.sub(&Polynomial::constant(polynomial.ring(), &fraction)?);
                if Signs::new(&point, &self.zeros, budget)?.exact(&difference)?.is_eq() {
                    return Ok(fraction.into());
                }
            }
            Ok(polynomial.value_over_rationals(&point, budget)?.to_algebraic(budget)?.number(budget)?)
        })?;
        Ok(polished.unwrap_or(value))
    }
}

impl Reduction {
    /// The point of the whole region over one of the rest.
    pub(super) fn lifted(&self, mut witness: Witness, budget: &Budget) -> Work<Witness> {
        for solved in self.solved.iter().rev() {
            witness.coordinates[solved.variable as usize] = witness.value_of(&solved.value(), budget)?;
            witness.zeros.push(solved.equation.clone());
        }
        Ok(witness)
    }
}

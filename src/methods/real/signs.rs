//! The exact signs of polynomials at a real point whose coordinates are numbers.
//!
//! Balls show a sign that is not zero. A zero is recognised among the equations that the point is known to satisfy, and
//! in the end by the coordinates' minimal polynomials.

use crate::algebra::real::Located;
use crate::algebra::{Echelon, Number, NumberError, Polynomial, PolynomialRow, Ring, Term};
use crate::control::{Budget, Work};
use crate::methods::zeros::{vanishes, with_fractions};
use crate::region::{Local, Predicate, Sample};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::sync::Arc;

/// The steps for finding the linear relations among the known equations.
const SPAN_STEPS: u64 = 1 << 24;

pub(crate) struct Signs<'a> {
    point: &'a [Number],
    /// The monic equations that it satisfies, with its fractions put in.
    zeros: IndexMap<Vec<Term>, Polynomial>,
    span: Option<Echelon<PolynomialRow>>,
    budget: &'a Budget,
}

/// The equations of the point that some coordinates come from, in the variables that those have here.
fn inherited(
    origin: &Located,
    mut places: FxHashMap<u32, u32>,
    ring: &Ring,
    point: &[Number],
    budget: &Budget,
) -> Work<Vec<Polynomial>> {
    // The generator of a number field is a last coordinate of both.
    if let Some((last, generator)) =
        origin.coordinates.last().zip(point.last().and_then(Number::as_algebraic))
        && last.as_algebraic() == Some(generator)
    {
        places.insert(origin.coordinates.len() as u32 - 1, point.len() as u32 - 1);
    }
    let mut equations = Vec::new();
    for equation in origin.locus.equations(budget)? {
        let rest = with_fractions(
            &equation,
            |variable| origin.coordinates[variable as usize].as_fraction(),
            budget,
        )?;
        equations.extend(rest.renamed(ring, |variable| places.get(&variable).copied()));
    }
    Ok(equations)
}

/// The equations that the coordinates of a point of a ring over QQ remember.
pub(crate) fn known_zeros(ring: &Ring, point: &[Number], budget: &Budget) -> Work<Vec<Polynomial>> {
    let mut origins = IndexMap::<*const Located, (&Located, FxHashMap<u32, u32>)>::new();
    for (coordinate, variable) in point.iter().zip(0..) {
        if let Some((origin, place)) = coordinate.as_coordinate() {
            origins
                .entry(Arc::as_ptr(origin))
                .or_insert((origin, FxHashMap::default()))
                .1
                .insert(place, variable);
        }
    }
    let mut zeros = Vec::new();
    for (origin, places) in origins.into_values() {
        zeros.extend(inherited(origin, places, ring, point, budget)?);
    }
    Ok(zeros)
}

impl<'a> Signs<'a> {
    /// For a point at which some polynomials are known to vanish.
    pub fn new(point: &'a [Number], zeros: &[Polynomial], budget: &'a Budget) -> Work<Signs<'a>> {
        let mut signs = Signs { point, zeros: IndexMap::new(), span: None, budget };
        for zero in zeros {
            let rest = signs.with_fractions(zero)?;
            if !rest.is_zero() {
                signs.zeros.insert(rest.monic().terms().to_vec(), rest);
            }
        }
        Ok(signs)
    }

    /// For a point of a ring over QQ, whose coordinates may remember where they come from.
    pub fn of_point(ring: &Ring, point: &'a [Number], budget: &'a Budget) -> Work<Signs<'a>> {
        Signs::new(point, &known_zeros(ring, point, budget)?, budget)
    }

    fn with_fractions(&self, polynomial: &Polynomial) -> Work<Polynomial> {
        self.budget.spend(64 * polynomial.terms().len())?;
        with_fractions(polynomial, |variable| self.point[variable as usize].as_fraction(), self.budget)
    }

    fn is_combination(&mut self, rest: &Polynomial) -> Work<bool> {
        if self.span.is_none() {
            let span = self.span.insert(Echelon::new());
            self.budget.attempt(SPAN_STEPS, |budget| {
                self.zeros.values().try_for_each(|zero| span.insert(zero.clone().into(), budget).map(drop))
            })?;
        }
        self.span.as_ref().expect("it has just been made").spans(rest.clone().into(), self.budget)
    }

    /// The sign, if it shows without minimal polynomials.
    pub fn quick(&mut self, polynomial: &Polynomial) -> Work<Option<Ordering>> {
        self.budget.spend(200 * polynomial.terms().len())?;
        let value = polynomial.value_over_rationals(self.point, self.budget)?;
        if let Some(value) = value.as_fraction() {
            return Ok(Some(value.cmp(&0.into())));
        }
        if let Some(sign) = value.ball(64).real_sign() {
            return Ok(Some(sign.into()));
        }
        let rest = self.with_fractions(polynomial)?;
        let is_zero = rest.is_zero()
            || self.zeros.contains_key(rest.monic().terms())
            || self.is_combination(&rest)?
            || vanishes(&Vec::from_iter(self.zeros.values().cloned()), &rest, self.point, self.budget)?;
        Ok(is_zero.then_some(Ordering::Equal))
    }

    /// The sign. It is an error if that needs a coordinate of which only digits are known.
    pub fn exact(&mut self, polynomial: &Polynomial) -> Result<Ordering, NumberError> {
        if let Some(sign) = self.quick(polynomial)? {
            return Ok(sign);
        }
        let rest = self.with_fractions(polynomial)?;
        let variables = rest.variables();
        let mut sample = Sample::new(variables.len());
        for (&variable, place) in variables.iter().zip(0..) {
            sample.set(place, self.point[variable as usize].to_algebraic(self.budget)?, None);
        }
        let local = Local::of(&rest, |variable| variables.partition_point(|&v| v < variable) as u32);
        Ok(sample.sign(&local, self.budget)?)
    }

    /// Whether a predicate holds, if that shows without minimal polynomials.
    pub fn quick_truth(&mut self, predicate: &Predicate) -> Work<Option<bool>> {
        predicate.truth(&mut |atom| Ok(self.quick(&atom.polynomial)?.map(|sign| atom.relation.allows(sign))))
    }

    pub fn truth(&mut self, predicate: &Predicate) -> Result<bool, NumberError> {
        if let Some(truth) = self.quick_truth(predicate)? {
            return Ok(truth);
        }
        let truth = predicate
            .truth(&mut |atom| self.exact(&atom.polynomial).map(|sign| Some(atom.relation.allows(sign))))?;
        Ok(truth.expect("each atom has a value"))
    }
}

//! Points from a descent on the conditions that are missed, by the method of Levenberg (1944) and Marquardt (1963), with a
//! sparse solve in the elimination order. It only proposes.
//!
//! In logarithms, a condition compares the sum of its positive terms with that of its negative ones. That is indifferent to
//! scale, and far out it becomes the linear condition of subtropical search (Sturm, 2015).

use super::Witness;
use super::settle::settle;
use super::sketch::{Literal, Sketch};
use crate::control::{Budget, Work};
use crate::graph::{ChordalGraph, Graph, rough_completion};
use crate::numeric::cholesky::Symmetric;
use crate::numeric::interval::Interval;
use crate::region::Relation;
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;

const STARTS: usize = 2000;
const STEPS: usize = 80;
/// How far inside its inequalities a point is asked to go, in turn.
const MARGINS: [f64; 4] = [3e-2, 1e-4, 1e-8, 0.0];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scale {
    Plain,
    Logarithmic,
}

/// The conditions of one case, in some coordinates.
pub(crate) struct Descent<'a> {
    literals: Vec<&'a Literal>,
    shape: &'a ChordalGraph,
    /// The sign of each variable, if the coordinates are the logarithms of their absolute values.
    signs: Option<Vec<f64>>,
}

/// A function that has the sign of a literal's polynomial.
struct Measure {
    value: f64,
    gradient: Vec<f64>,
}

/// The pattern of a region's sparse solves, to which some further cliques are added.
pub(crate) fn pattern(sketch: &Sketch, more: Vec<Vec<u32>>, budget: &Budget) -> Work<ChordalGraph> {
    let cliques = sketch.literals.iter().map(|literal| &literal.smooth.variables).chain(&more);
    rough_completion(&Graph::from_cliques(sketch.region.variable_count(), cliques, budget)?, budget)
}

/// The logarithm of the positive terms' sum, less that of the negative ones'.
fn in_logarithms(literal: &Literal, logarithms: &[f64], signs: &[f64]) -> Measure {
    let smooth = &literal.smooth;
    let mut sides = [Vec::new(), Vec::new()];
    for term in &smooth.terms {
        let mut size = libm::log(term.coefficient.abs());
        let mut is_negative = term.coefficient < 0.0;
        for &(place, exponent) in &term.powers {
            let variable = smooth.variables[place as usize] as usize;
            size += f64::from(exponent) * logarithms[variable];
            is_negative ^= signs[variable] < 0.0 && exponent % 2 == 1;
        }
        sides[usize::from(is_negative)].push((size, term));
    }
    let mut measure = Measure { value: 0.0, gradient: vec![0.0; smooth.variables.len()] };
    for (side, sign) in sides.iter().zip([1.0, -1.0]) {
        let largest = side.iter().map(|(size, _)| *size).fold(f64::NEG_INFINITY, f64::max);
        let sum: f64 = side.iter().map(|(size, _)| libm::exp(size - largest)).sum();
        measure.value += sign * (largest + libm::log(sum));
        for (size, term) in side {
            for &(place, exponent) in &term.powers {
                measure.gradient[place as usize] +=
                    sign * f64::from(exponent) * libm::exp(size - largest) / sum;
            }
        }
    }
    measure
}

/// By how much a value misses a relation with a margin, with the sign of the value's excess.
fn shortfall(value: f64, relation: Relation, margin: f64) -> f64 {
    match relation {
        Relation::EQUAL => value,
        Relation::UNEQUAL if value < 0.0 => (value + margin).max(0.0),
        Relation::LESS | Relation::AT_MOST => (value + margin).max(0.0),
        _ => (value - margin).min(0.0),
    }
}

impl<'a> Descent<'a> {
    pub fn plain(literals: Vec<&'a Literal>, shape: &'a ChordalGraph) -> Descent<'a> {
        Descent { literals, shape, signs: None }
    }

    fn point_of(&self, coordinates: &[f64]) -> Vec<f64> {
        match &self.signs {
            Some(signs) => {
                coordinates.iter().zip(signs).map(|(&size, sign)| sign * libm::exp(size)).collect()
            }
            None => coordinates.to_vec(),
        }
    }

    fn measure(&self, literal: &Literal, coordinates: &[f64]) -> Measure {
        match &self.signs {
            Some(signs) => in_logarithms(literal, coordinates, signs),
            None => Measure {
                value: literal.smooth.value(coordinates),
                gradient: literal.smooth.gradient(coordinates),
            },
        }
    }

    /// The sum of the squares of the shortfalls, each in its unit.
    fn merit(&self, coordinates: &[f64], units: &[f64], margin: f64) -> f64 {
        let value = |literal: &Literal| {
            if self.signs.is_some() {
                self.measure(literal, coordinates).value
            } else {
                literal.smooth.value(coordinates)
            }
        };
        self.literals
            .iter()
            .zip(units)
            .map(|(literal, unit)| shortfall(value(literal) / unit, literal.relation(), margin).powi(2))
            .sum()
    }

    /// Moves towards the points that meet the conditions with a margin, and gives the distance that seems to be left.
    pub fn run(&self, coordinates: &mut Vec<f64>, margin: f64, budget: &Budget) -> Work<f64> {
        let steps = self
            .literals
            .iter()
            .map(|literal| literal.smooth.steps() + literal.smooth.variables.len().pow(2))
            .sum::<usize>();
        let steps = if self.signs.is_some() { 10 * steps } else { 2 * steps } + 20 * coordinates.len();
        let mut damping = 1e-3;
        let mut merit = f64::INFINITY;
        let mut slow_steps = 0;
        for _ in 0..STEPS {
            budget.spend(2 * steps)?;
            let mut normal = Symmetric::zero(self.shape);
            let mut slope = vec![0.0; coordinates.len()];
            let mut units = Vec::new();
            for literal in &self.literals {
                let Measure { value, gradient } = self.measure(literal, coordinates);
                // In this unit, a shortfall is about a distance.
                let length = gradient.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
                let unit =
                    if self.signs.is_some() { 1.0 } else { length.max(1e-6 * value.abs()).max(1e-150) };
                let missed = shortfall(value / unit, literal.relation(), margin);
                if missed != 0.0 || literal.relation() == Relation::EQUAL {
                    normal.add_square(&literal.smooth.variables, &gradient, 1.0 / (unit * unit));
                    for (&variable, entry) in literal.smooth.variables.iter().zip(&gradient) {
                        slope[variable as usize] += missed * entry / unit;
                    }
                }
                units.push(unit);
            }
            let before = self.merit(coordinates, &units, margin);
            merit = before;
            while merit > 0.0 && merit.is_finite() && damping < 1e6 {
                budget.spend(steps)?;
                if let Some(step) = normal.solve(damping, &slope, budget)? {
                    let trial: Vec<f64> =
                        coordinates.iter().zip(step).map(|(old, step)| old - step).collect();
                    let after = self.merit(&trial, &units, margin);
                    if after < before {
                        *coordinates = trial;
                        merit = after;
                        damping = (damping / 8.0).max(1e-14);
                        break;
                    }
                }
                damping *= if before < 1e-26 { 1e20 } else { 6.0 };
            }
            slow_steps = if merit < 0.97 * before { 0 } else { slow_steps + 1 };
            if merit == before || slow_steps == 6 || !merit.is_finite() {
                break;
            }
        }
        Ok(merit.sqrt())
    }
}

/// A random member of a range, which is of about some size if the range is not bounded.
pub(crate) fn random_member(range: Interval, size: f64, rng: &mut ChaCha8Rng) -> f64 {
    let nearest = 0f64.clamp(range.low(), range.high());
    let reach =
        if range.width() < 1e4 * size && rng.random() { range.width() } else { size.max(nearest.abs()) };
    let low = range.low().max(nearest - reach);
    low + rng.random::<f64>() * (range.high().min(nearest + reach) - low)
}

/// A point of a region whose points lie in some ranges, if a descent from one of many starts finds one.
pub(crate) fn by_descent(
    sketch: &Sketch,
    ranges: &[Interval],
    scale: Scale,
    budget: &Budget,
) -> Work<Option<Witness>> {
    let shape = pattern(sketch, Vec::new(), budget)?;
    let ranges = &ranges[..sketch.region.variable_count()];
    let mut rng = ChaCha8Rng::seed_from_u64(scale as u64);
    for start in 0..STARTS {
        let size = [1.0, 3.0, 0.3, 1.0, 30.0, 1.0, 1000.0][start % 7];
        let mut coordinates: Vec<f64> =
            ranges.iter().map(|&range| random_member(range, size, &mut rng)).collect();
        budget.spend(4 * sketch.steps())?;
        let mut descent = Descent::plain(sketch.nearest_case(&coordinates), &shape);
        if scale == Scale::Logarithmic {
            descent.signs = Some(coordinates.iter().map(|value| value.signum()).collect());
            let spread = [0.0, 2.0, 8.0, 20.0][start % 4];
            for value in &mut coordinates {
                *value = libm::log(value.abs().max(1e-300)) + spread * (2.0 * rng.random::<f64>() - 1.0);
            }
        }
        for margin in MARGINS {
            let distance = descent.run(&mut coordinates, margin, budget)?;
            let point = descent.point_of(&coordinates);
            if (distance < 1e-9 || sketch.seems_true(&point))
                && let Some(witness) = settle(sketch, &point, &|_| true, budget)?
            {
                return Ok(Some(witness));
            }
            // A smaller margin cannot make up for more than itself.
            if distance.is_nan() || distance > 2.0 * margin * (descent.literals.len() as f64).sqrt() {
                break;
            }
        }
    }
    Ok(None)
}

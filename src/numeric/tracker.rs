//! Following a solution while one system turns into another. It only proposes.
//!
//! The homotopy is (1 - t)(f - c) + t γ g, from t = 1 down to 0, where doubles are densest. For all but finitely many γ
//! on the unit circle no two paths meet before the end (Morgan and Sommese, *A homotopy for solving general polynomial
//! systems that respects m-homogeneous structures*, 1987).

use super::dense::Augmented;
use super::program::Program;
use crate::control::{Budget, Work};
use num_complex::Complex64;
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;

/// On a well-conditioned path, a Newton step of this relative size is lost in rounding.
const NOISE: f64 = 1e-10;
/// A path that goes farther out is taken to diverge.
const FAR: f64 = 1e40;

/// The system g.
pub(crate) enum Start {
    /// Each variable's power to the degree of its equation is 1.
    Powers,
    /// The equations have these values.
    Values(Vec<Complex64>),
}

pub(crate) struct Homotopy {
    pub start: Start,
    /// The values c that the equations have at the end.
    pub end: Vec<Complex64>,
    pub gamma: Complex64,
}

/// How much work a path is worth.
#[derive(Clone, Copy)]
pub(crate) struct Care {
    /// The most by which the second Newton step may fail to be smaller than the first. A low ratio keeps to the path.
    contraction: f64,
    /// A path that has not ended by this time is taken to diverge, or to end in a singular point.
    least_time: f64,
    /// The shortest step, as a share of the time that is left.
    least_step: f64,
    steps: usize,
    /// A Newton step of this relative size is taken for rounding.
    noise: f64,
}

impl Care {
    /// The care for a first attempt, and more for each later one.
    pub fn in_round(round: usize) -> Care {
        match round {
            0 => Care { contraction: 0.2, least_time: 1e-9, least_step: 1e-5, steps: 400, noise: NOISE },
            1 => Care { contraction: 0.03, least_time: 1e-18, least_step: 1e-9, steps: 2000, noise: NOISE },
            _ => Care { contraction: 0.004, least_time: 1e-60, least_step: 1e-13, steps: 8000, noise: NOISE },
        }
    }

    /// The same where an end may be ill-conditioned. Every other round allows for far more rounding.
    pub fn in_turns(round: usize) -> Care {
        match round {
            1 => Care { noise: 1e-7, ..Care::in_round(1) },
            _ if round % 2 == 1 => Care { noise: 1e-5, ..Care::in_round(1) },
            _ => Care::in_round(round),
        }
    }
}

/// A random point of the unit circle.
pub(crate) fn random_unit(rng: &mut ChaCha8Rng) -> Complex64 {
    let (sin, cos) = libm::sincos(std::f64::consts::TAU * rng.random::<f64>());
    Complex64::new(cos, sin)
}

/// A point of a path, and the path's derivative there.
#[derive(Clone)]
struct Sample {
    time: f64,
    point: Vec<Complex64>,
    tangent: Vec<Complex64>,
}

impl Sample {
    /// Extrapolates by the cubic through two samples (Hermite's), or by the tangent of the first.
    fn predict(&mut self, current: &Sample, previous: &Sample) {
        let step = self.time - current.time;
        let span = previous.time - current.time;
        for (at, z) in self.point.iter_mut().enumerate() {
            let slope = current.tangent[at];
            *z = current.point[at] + slope * step;
            if span > 0.0 {
                let secant = (previous.point[at] - current.point[at]) / span;
                let bend = secant - slope;
                let twist = previous.tangent[at] - secant - bend;
                let ratio = step / span;
                *z += (bend + twist * (ratio - 1.0)) * (step * ratio);
            }
        }
    }
}

struct Tracker<'a> {
    program: &'a Program,
    homotopy: &'a Homotopy,
    matrix: Augmented,
    monomials: Vec<Complex64>,
    /// The products since the budget was last charged.
    products: usize,
}

impl Tracker<'_> {
    /// Makes one Newton step and sets the tangent. It gives the step's size, relative to the point's.
    fn correct(&mut self, sample: &mut Sample) -> f64 {
        let size = self.program.size();
        let Homotopy { start, end, gamma } = self.homotopy;
        self.program.evaluate(&sample.point, &mut self.monomials, self.matrix.rows());
        let of_target = 1.0 - sample.time;
        let of_start = gamma * sample.time;
        for (at, row) in self.matrix.rows().enumerate() {
            let target = row[size] - end[at];
            let start = match start {
                Start::Powers => {
                    let degree = self.program.degrees()[at];
                    let lower_power = sample.point[at].powu(degree - 1);
                    row[..size].iter_mut().for_each(|entry| *entry *= of_target);
                    row[at] += of_start * lower_power * f64::from(degree);
                    lower_power * sample.point[at] - 1.0
                }
                Start::Values(values) => {
                    row[..size].iter_mut().for_each(|entry| *entry *= of_start + of_target);
                    row[size] - values[at]
                }
            };
            row[size] = target * of_target + start * of_start;
            row[size + 1] = target - gamma * start;
        }
        self.products += self.program.products() + self.matrix.solve();
        let mut squared = 0.0;
        for (at, [step, tangent]) in self.matrix.solutions().enumerate() {
            sample.point[at] -= step;
            sample.tangent[at] = tangent;
            squared += step.norm_sqr() / (1.0 + sample.point[at].norm_sqr());
        }
        squared.sqrt()
    }

    /// Brings a predicted sample onto the path. It gives the factor for the next step's length, or `None` if it fails.
    fn settle(&mut self, sample: &mut Sample, care: Care) -> Option<f64> {
        let first = self.correct(sample);
        if first < care.noise {
            return Some(3.0);
        }
        let second = Some(first).filter(|&first| first < care.contraction).map(|_| self.correct(sample))?;
        // The error of the prediction grows with the fourth power of the step, and Newton's contraction with the error.
        let strain = (second / first).max(first) / care.contraction;
        (strain < 1.0 || second < care.noise).then(|| (0.15 / strain).sqrt().sqrt().clamp(0.6, 3.0))
    }

    /// The end of a path, if Newton's method converges there as it does at a simple root.
    fn finish(&mut self, mut sample: Sample, care: Care) -> Option<Vec<Complex64>> {
        (0..4).any(|_| self.correct(&mut sample) < 100.0 * care.noise).then_some(sample.point)
    }
}

impl Homotopy {
    /// The end of the path from a solution of the start system, unless it is lost.
    pub fn track(
        &self,
        program: &Program,
        point: Vec<Complex64>,
        care: Care,
        budget: &Budget,
    ) -> Work<Option<Vec<Complex64>>> {
        let matrix = Augmented::new(program.size());
        let mut tracker = Tracker { program, homotopy: self, matrix, monomials: Vec::new(), products: 0 };
        let mut current = Sample { time: 1.0, tangent: point.clone(), point };
        tracker.correct(&mut current);
        let mut previous = current.clone();
        let mut next = current.clone();
        let mut step: f64 = 0.02;
        for _ in 0..care.steps {
            budget.spend(std::mem::take(&mut tracker.products) / 3)?;
            step = step.min(current.time);
            next.time = current.time - step;
            next.predict(&current, &previous);
            match tracker.settle(&mut next, care) {
                Some(_) if next.time == 0.0 => return Ok(tracker.finish(next, care)),
                Some(factor) => {
                    std::mem::swap(&mut previous, &mut current);
                    std::mem::swap(&mut current, &mut next);
                    step *= factor;
                }
                None => step /= 2.0,
            }
            let is_far = current.point.iter().any(|z| z.l1_norm() > FAR);
            if is_far || current.time < care.least_time || step < care.least_step * current.time {
                break;
            }
        }
        Ok(None)
    }
}

impl Program {
    /// The number of solutions of [`Start::Powers`], which is Bézout's bound. It saturates.
    pub fn bezout_number(&self) -> u64 {
        self.degrees().iter().fold(1, |product, &degree| product.saturating_mul(degree.into()))
    }

    /// A random point of about some size, that satisfies those equations which are linear.
    pub fn random_point(&self, size: f64, rng: &mut ChaCha8Rng) -> Vec<Complex64> {
        let unknowns = self.size();
        let point: Vec<Complex64> =
            (0..unknowns).map(|_| random_unit(rng) * size * rng.random_range(0.5..1.5)).collect();
        // One Newton step, in which a random plane through the point stands for each other equation.
        let mut matrix = Augmented::new(unknowns);
        self.evaluate(&point, &mut Vec::new(), matrix.rows());
        for (row, _) in matrix.rows().zip(self.degrees()).filter(|(_, degree)| **degree > 1) {
            row[..unknowns].fill_with(|| random_unit(rng));
            row[unknowns] = Complex64::ZERO;
        }
        matrix.solve();
        point.iter().zip(matrix.solutions()).map(|(z, [step, _])| z - step).collect()
    }

    /// One of the solutions of [`Start::Powers`].
    pub fn roots_of_unity(&self, mut number: u64) -> Vec<Complex64> {
        let root = |&degree: &u32| {
            let turn = (number % u64::from(degree)) as f64 / f64::from(degree);
            number /= u64::from(degree);
            let (sin, cos) = libm::sincos(std::f64::consts::TAU * turn);
            Complex64::new(cos, sin)
        };
        self.degrees().iter().map(root).collect()
    }
}

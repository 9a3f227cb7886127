//! Local minima in doubles, by Newton's method on an augmented Lagrangian (Hestenes, 1969; Powell, 1969), within a box and
//! with a sparse solve. It only proposes.

use crate::control::{Budget, Work};
use crate::graph::ChordalGraph;
use crate::methods::real::sketch::Literal;
use crate::numeric::cholesky::Symmetric;
use crate::numeric::interval::Interval;
use crate::numeric::smooth::Smooth;
use crate::region::Relation;

const ROUNDS: usize = 24;
const STEPS: usize = 60;
/// A point counts as feasible within this distance, relative to its size.
const NEAR: f64 = 1e-12;

/// A function that is to be zero, or not above zero.
struct Constraint<'a> {
    smooth: &'a Smooth,
    /// This multiple of the polynomial has a gradient of about length one.
    scale: f64,
    is_equation: bool,
    /// The size of its variables, in their units.
    size: f64,
    multiplier: f64,
}

pub(super) struct Polisher<'a> {
    objective: &'a Smooth,
    /// The multiple of the objective whose slopes are about one.
    scale: f64,
    constraints: Vec<Constraint<'a>>,
    shape: &'a ChordalGraph,
    ranges: &'a [Interval],
    /// The length that counts as one for each variable.
    units: Vec<f64>,
    penalty: f64,
    /// How far inside its inequalities the point is to lie, relative to its size.
    margin: f64,
    pub point: Vec<f64>,
}

impl<'a> Polisher<'a> {
    pub fn new(
        objective: &'a Smooth,
        literals: &[&'a Literal],
        shape: &'a ChordalGraph,
        ranges: &'a [Interval],
        start: &[f64],
    ) -> Polisher<'a> {
        let point: Vec<f64> =
            start.iter().zip(ranges).map(|(value, range)| value.clamp(range.low(), range.high())).collect();
        let unit = |(value, range): (&f64, &Interval)| value.abs().max(1.0).min(range.width().max(1e-6));
        let units: Vec<f64> = point.iter().zip(ranges).map(unit).collect();
        // A gradient may happen to vanish at the start, so it is also taken a little way off.
        let nearby: Vec<f64> = point.iter().zip(&units).map(|(value, unit)| value + 0.1 * unit).collect();
        let scale = |smooth: &Smooth| {
            let slopes = [&point, &nearby]
                .into_iter()
                .flat_map(|at| smooth.gradient(at).into_iter().zip(&smooth.variables));
            1.0 / slopes.fold(1e-100, |steepest: f64, (slope, &variable)| {
                steepest.max(slope.abs() * units[variable as usize])
            })
        };
        let constraint = |literal: &&'a Literal| {
            let is_floor = literal.relation().allows(std::cmp::Ordering::Greater);
            let is_below = literal.relation() == Relation::UNEQUAL && literal.smooth.value(&point) < 0.0;
            let sizes = literal
                .smooth
                .variables
                .iter()
                .map(|&variable| point[variable as usize].abs() / units[variable as usize]);
            Constraint {
                smooth: &literal.smooth,
                scale: scale(&literal.smooth) * if is_floor && !is_below { -1.0 } else { 1.0 },
                is_equation: literal.relation() == Relation::EQUAL,
                size: sizes.fold(1.0, f64::max),
                multiplier: 0.0,
            }
        };
        let constraints = literals.iter().map(constraint).collect();
        Polisher {
            objective,
            scale: scale(objective),
            constraints,
            shape,
            ranges,
            units,
            penalty: 30.0,
            margin: 0.0,
            point,
        }
    }

    fn steps(&self) -> usize {
        self.objective.steps()
            + self.constraints.iter().map(|constraint| constraint.smooth.steps()).sum::<usize>()
            + 4 * self.point.len()
    }

    /// The multiplier that a constraint would have after a round that ended at a point.
    fn force(&self, constraint: &Constraint, point: &[f64]) -> f64 {
        let pull = |shift: f64| {
            constraint.multiplier + self.penalty * (constraint.scale * constraint.smooth.value(point) + shift)
        };
        if constraint.is_equation { pull(0.0) } else { pull(self.margin * constraint.size).max(0.0) }
    }

    fn merit(&self, point: &[f64]) -> f64 {
        let squares: f64 =
            self.constraints.iter().map(|constraint| self.force(constraint, point).powi(2)).sum();
        self.scale * self.objective.value(point) + squares / (2.0 * self.penalty)
    }

    /// The merit's gradient and curvatures in the variables' units. A variable that presses on its bound is held there.
    fn expansion(&self) -> (Vec<f64>, Symmetric<'a>) {
        let mut slopes = vec![0.0; self.point.len()];
        let mut curvatures = Symmetric::zero(self.shape);
        let unit = |variable: u32| self.units[variable as usize];
        let mut add = |smooth: &Smooth, weight: f64, stiffness: f64| {
            let gradient: Vec<f64> = smooth
                .gradient(&self.point)
                .iter()
                .zip(&smooth.variables)
                .map(|(slope, &v)| slope * unit(v))
                .collect();
            for (&variable, slope) in smooth.variables.iter().zip(&gradient) {
                slopes[variable as usize] += weight * slope;
            }
            smooth.curvatures(&self.point, |a, b, curvature| {
                curvatures.add(a, b, weight * curvature * unit(a) * unit(b))
            });
            if stiffness > 0.0 {
                curvatures.add_square(&smooth.variables, &gradient, stiffness);
            }
        };
        add(self.objective, self.scale, 0.0);
        for constraint in &self.constraints {
            let force = self.force(constraint, &self.point);
            if constraint.is_equation || force > 0.0 {
                add(constraint.smooth, force * constraint.scale, self.penalty * constraint.scale.powi(2));
            }
        }
        for (variable, slope) in slopes.iter_mut().enumerate() {
            let range = self.ranges[variable];
            if self.point[variable] == if *slope > 0.0 { range.low() } else { range.high() } {
                *slope = 0.0;
                curvatures.add(variable as u32, variable as u32, 1e40);
            }
        }
        (slopes, curvatures)
    }

    fn moved(&self, step: &[f64], share: f64) -> Vec<f64> {
        let moved = |at: usize| {
            (self.point[at] - share * step[at] * self.units[at])
                .clamp(self.ranges[at].low(), self.ranges[at].high())
        };
        (0..step.len()).map(moved).collect()
    }

    /// Minimizes the merit for the present multipliers.
    fn descend(&mut self, budget: &Budget) -> Work<()> {
        let steps = self.steps();
        let mut damping: f64 = 1e-6;
        let mut merit = self.merit(&self.point);
        for _ in 0..STEPS {
            budget.spend(6 * steps)?;
            let (slopes, curvatures) = self.expansion();
            let step = loop {
                match curvatures.solve(damping, &slopes, budget)? {
                    Some(step) => break step,
                    None if damping < 1e30 => damping = (10.0 * damping).max(1e-6),
                    None => return Ok(()),
                }
            };
            // The merit no longer feels a last short step, which still gains digits.
            let length = step.iter().fold(0.0, |length: f64, entry| length.max(entry.abs()));
            if length < 1e-8 {
                self.point = self.moved(&step, 1.0);
                break;
            }
            let mut share = (4.0 / length).min(1.0);
            loop {
                budget.spend(steps)?;
                let trial = self.moved(&step, share);
                let after = self.merit(&trial);
                if after < merit {
                    (self.point, merit) = (trial, after);
                    break;
                } else if share * length < 1e-9 {
                    return Ok(());
                }
                share /= 3.0;
            }
            damping = if share == 1.0 { (damping / 10.0).max(1e-12) } else { 3.0 * damping };
        }
        Ok(())
    }

    /// The multiple of each literal's polynomial that the Lagrangian adds to the objective.
    pub fn multipliers(&self) -> impl Iterator<Item = f64> {
        self.constraints.iter().map(|constraint| constraint.multiplier * constraint.scale / self.scale)
    }

    /// Moves to a local minimum that keeps a margin from the inequalities, and tells whether it seems feasible.
    pub fn run(&mut self, margin: f64, budget: &Budget) -> Work<bool> {
        self.margin = margin;
        let mut miss = f64::INFINITY;
        for _ in 0..ROUNDS {
            self.descend(budget)?;
            let before = std::mem::take(&mut miss);
            for at in 0..self.constraints.len() {
                let force = self.force(&self.constraints[at], &self.point);
                let constraint = &mut self.constraints[at];
                miss = miss.max((force - constraint.multiplier).abs() / (self.penalty * constraint.size));
                constraint.multiplier = force;
            }
            if miss <= NEAR || miss > 0.5 * before && self.penalty >= 1e8 {
                break;
            } else if miss > 0.03 * before {
                self.penalty = (10.0 * self.penalty).min(1e10);
            }
        }
        Ok(miss <= 1e-6)
    }
}

//! The best point that a search has proved to lie in the region, and the values that are still worth looking for.

use super::polish::Polisher;
use super::{Finding, Task};
use crate::algebra::{Ball, Number, Rational, Sign};
use crate::control::{Budget, Work};
use crate::graph::ChordalGraph;
use crate::methods::real::Witness;
use crate::methods::real::descent::{pattern, random_member};
use crate::methods::real::settle::settle;
use crate::methods::real::sketch::{Literal, Sketch};
use crate::numeric::interval::Interval;
use crate::numeric::smooth::Smooth;
use crate::region::Proved;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// How far inside its inequalities a local minimum is sought, in turn, until one can be proved.
const MARGINS: [f64; 3] = [0.0, 1e-10, 1e-7];

/// What the searches for one task share.
pub(crate) struct Setting<'a> {
    pub task: &'a Task,
    sketch: Sketch,
    objective: Smooth,
    /// Each literal and each term of the objective lies within one of its cliques.
    pub shape: ChordalGraph,
    /// The ranges of the task's variables on the whole region.
    ranges: Vec<Interval>,
    /// At most a half, so that a better point never raises the cutoff.
    gap: f64,
    /// Where the bounds go, if the user is to see them.
    proved: Option<&'a Proved>,
}

/// A local minimum in doubles, with a Lagrange multiplier for each atom of the region. Both are empty if none is known.
#[derive(Clone, Default)]
pub(super) struct Anchor {
    pub point: Vec<f64>,
    pub multipliers: Vec<f64>,
}

#[derive(Clone)]
pub(crate) struct Record<'a> {
    pub setting: &'a Setting<'a>,
    best: Option<Witness>,
    /// The best point's value is at most this.
    pub ceiling: f64,
    /// One with about the best value.
    pub(super) anchor: Anchor,
}

/// A double that is not below a real number.
fn upper_bound(value: &Number) -> f64 {
    if let Some(fraction) = value.as_fraction() {
        return Interval::enclosing(fraction).high();
    }
    let ball = value.ball(64);
    let near = ball.approximately();
    let is_above = |bound: &f64| {
        bound.is_finite()
            && Ball::of(&Rational::of_float(*bound), 128).sub(&ball).real_sign() == Some(Sign::Positive)
    };
    [1e-30, 1e-15, 1e-10]
        .into_iter()
        .map(|slack| near + 1e-15 * near.abs() + slack)
        .find(is_above)
        .unwrap_or(f64::INFINITY)
}

impl<'a> Setting<'a> {
    pub fn new(
        task: &'a Task,
        ranges: &[Interval],
        gap: &Rational,
        proved: Option<&'a Proved>,
        budget: &Budget,
    ) -> Work<Setting<'a>> {
        let sketch = Sketch::new(&task.region, budget)?;
        let conjuncts = task.region.predicate.conjuncts().iter().map(|conjunct| conjunct.variables());
        Ok(Setting {
            shape: pattern(&sketch, conjuncts.chain(task.term_scopes()).collect(), budget)?,
            objective: Smooth::new(&task.objective),
            ranges: ranges[..task.region.variable_count()].to_vec(),
            gap: Interval::enclosing(gap).low().clamp(0.0, 0.5),
            task,
            sketch,
            proved,
        })
    }

    /// By how much a point may be better than one with some value.
    pub(super) fn tolerance(&self, value: f64) -> f64 {
        0.99 * self.gap * value.abs().max(1.0)
    }
}

impl<'a> Record<'a> {
    pub fn new(setting: &'a Setting<'a>) -> Record<'a> {
        Record { setting, best: None, ceiling: f64::INFINITY, anchor: Anchor::default() }
    }

    /// Points with a greater value need not be looked at.
    pub fn cutoff(&self) -> f64 {
        if self.ceiling.is_finite() {
            (self.ceiling - self.setting.tolerance(self.ceiling)).next_up()
        } else {
            f64::INFINITY
        }
    }

    /// Tells the user that no point below the cutoff has a value below `floor`.
    pub(super) fn report(&self, floor: f64, budget: &Budget) {
        if let Some(proved) = self.setting.proved {
            proved.narrow(floor.min(self.cutoff()), self.ceiling, budget);
        }
    }

    /// The outcome, once no point is left below the cutoff.
    pub fn finding(self) -> Finding {
        self.best.map_or(Finding::Empty, Finding::Best)
    }

    /// Keeps a point of the region, if it is better.
    pub fn enter(&mut self, witness: Witness, budget: &Budget) -> Work<()> {
        let ceiling =
            upper_bound(&self.setting.task.objective.value_over_rationals(&witness.coordinates, budget)?);
        if ceiling < self.ceiling {
            (self.best, self.ceiling) = (Some(witness), ceiling);
            self.report(f64::NEG_INFINITY, budget);
        }
        Ok(())
    }

    fn is_promising(&self, point: &[f64]) -> bool {
        let value = self.setting.objective.value(point);
        value + 0.02 * self.setting.tolerance(value) < self.ceiling
    }

    /// Enters a point of the region near a guess, with nearly its value, and tells whether it has found one.
    fn enter_near(&mut self, guess: &[f64], budget: &Budget) -> Work<bool> {
        let Setting { sketch, objective, .. } = self.setting;
        let value = objective.value(guess);
        let limit = value + 0.01 * self.setting.tolerance(value) + 1e-15 * objective.magnitude(guess);
        let Some(witness) = settle(sketch, guess, &|point| objective.value(point) <= limit, budget)? else {
            return Ok(false);
        };
        self.enter(witness, budget)?;
        Ok(true)
    }

    /// Enters a guess as it stands, if it seems to be a better point.
    pub(super) fn try_point(&mut self, guess: &[f64], budget: &Budget) -> Work<()> {
        let sketch = &self.setting.sketch;
        budget.spend(3 * sketch.steps())?;
        let is_near = |literal: &&Literal| literal.seems_true(guess) || literal.distance(guess) < 1e-9;
        if self.is_promising(guess) && sketch.nearest_case(guess).iter().all(is_near) {
            self.enter_near(guess, budget)?;
        }
        Ok(())
    }

    /// Enters the local minimum that a descent from some point leads to, if that is better.
    pub fn descend_from(&mut self, start: &[f64], budget: &Budget) -> Work<()> {
        let Setting { sketch, objective, shape, ranges, .. } = self.setting;
        let case = sketch.nearest_case(start);
        let mut polisher = Polisher::new(objective, &case, shape, ranges, start);
        for margin in MARGINS {
            if !polisher.run(margin, budget)? {
                return Ok(());
            } else if !self.is_promising(&polisher.point) || self.enter_near(&polisher.point, budget)? {
                break;
            }
        }
        if (objective.value(&polisher.point) - self.ceiling).abs() <= self.setting.tolerance(self.ceiling) {
            self.anchor.multipliers = vec![0.0; sketch.literals.len()];
            for (literal, multiplier) in case.iter().zip(polisher.multipliers()) {
                self.anchor.multipliers[literal.number] = multiplier;
            }
            self.anchor.point = polisher.point;
        }
        Ok(())
    }

    /// Descends from the point nearest to the origin, and then from some random ones.
    pub fn explore(&mut self, starts: usize, budget: &Budget) -> Work<()> {
        let ranges = &self.setting.ranges;
        self.descend_from(&vec![0.0; ranges.len()], budget)?;
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        for size in [1.0, 3.0, 30.0].into_iter().cycle().take(starts) {
            self.descend_from(
                &Vec::from_iter(ranges.iter().map(|&range| random_member(range, size, &mut rng))),
                budget,
            )?;
        }
        Ok(())
    }

    pub fn best(&self) -> Option<&Witness> {
        self.best.as_ref()
    }
}

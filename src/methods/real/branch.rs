//! Branch and prune: boxes are narrowed, tested by Taylor's formula and split, until none is left or one has a point.

use super::narrow::{Narrower, Ranges, signs_of};
use super::settle::settle;
use super::sketch::Sketch;
use super::{Verdict, Witness};
use crate::algebra::Rational;
use crate::control::{Budget, Work};
use crate::numeric::enclosure::Centred;
use crate::numeric::interval::Interval;

/// A range is not split below this width, relative to its size, nor beyond this distance from zero.
const LEAST_WIDTH: f64 = 1e-9;
const FARTHEST: f64 = 1e15;

/// Where to split a range, unless that would lead nowhere.
pub(crate) fn split_point(range: Interval) -> Option<f64> {
    let nearest = range.mignitude();
    let point = if range.low() < 0.0 && range.high() > 0.0 {
        0.0
    } else if range.width() > 64.0 * (1.0 + nearest) {
        (1.0 + 4.0 * nearest).copysign(if range.high() > 0.0 { 1.0 } else { -1.0 })
    } else {
        range.midpoint()
    };
    (range.width() > LEAST_WIDTH * nearest.max(1e-6) && (nearest < FARTHEST || range.is_bounded()))
        .then_some(point)
}

/// Values to try for a variable, the simplest first.
fn candidates(range: Interval) -> Vec<f64> {
    let nearest = 0f64.clamp(range.low(), range.high());
    let reach = 2.0 * nearest.abs().max(1.0);
    let [low, high] = [range.low().max(nearest - reach), range.high().min(nearest + reach)];
    if !(low.is_finite() && high.is_finite()) || high - low <= LEAST_WIDTH * nearest.abs() {
        return vec![range.midpoint()];
    }
    let simple = Rational::simple_inside(&Rational::of_float(low), &Rational::of_float(high));
    let shares = [0.5, 0.9, 0.1].map(|share| low + share * (high - low));
    [&[Interval::enclosing(&simple).midpoint()], &shares[..], &[low, high]].concat()
}

/// Fixes one variable after another, and narrows the rest. On a tree that rarely meets a dead end, so it takes linear time.
fn dive(sketch: &Sketch, narrower: &Narrower, mut ranges: Ranges, budget: &Budget) -> Work<Option<Witness>> {
    let mut guess = Vec::new();
    for variable in 0..sketch.region.variable_count() {
        budget.spend(1000)?;
        let mark = ranges.mark();
        let range = ranges[variable];
        for value in candidates(range) {
            // The value stands for a fraction, which may be a neighbouring double.
            let around = Interval::around(value, 4.0 * f64::EPSILON * value.abs());
            ranges.set(variable, range.meet(around).unwrap_or(range));
            if narrower.propagate(&[variable], &mut ranges, budget)? {
                guess.push(value);
                break;
            }
            ranges.undo(mark);
        }
        if guess.len() == variable {
            return Ok(None);
        }
    }
    settle(sketch, &guess, &|_| true, budget)
}

/// For each variable, how much it adds to the doubt about the conjuncts that are still open. `None` if one fails on the box.
fn blame(narrower: &Narrower, ranges: &[Interval], budget: &Budget) -> Work<Option<Vec<f64>>> {
    let sides: Vec<Centred> = ranges.iter().map(|&range| range.into()).collect();
    let mut blame = vec![0.0; ranges.len()];
    for conjunct in &narrower.conjuncts {
        let mut shares = Vec::new();
        let truth = conjunct.truth(&mut |&at| {
            let test = &narrower.tests[at];
            budget.spend(10 * test.sum.cost)?;
            let variables = &test.sum.variables;
            if let Some(truth) = narrower.truth(test, ranges) {
                return Ok(Some(truth));
            } else if variables.iter().any(|&variable| !ranges[variable].is_bounded()) {
                let unbounded = variables.iter().filter(|&&variable| !ranges[variable].is_bounded());
                shares
                    .extend(unbounded.map(|&variable| {
                        (variable, 4.0 / (2.0 + libm::log1p(ranges[variable].mignitude())))
                    }));
                return Ok(None);
            }
            let mut slopes = vec![Interval::ZERO; variables.len()];
            let mut value = test.sum.linearize(&sides, |variable, slope| {
                slopes[variables.partition_point(|&v| v < variable)] += slope
            });
            let curved = value.width();
            let mut changes = Vec::new();
            for (&variable, slope) in variables.iter().zip(slopes) {
                let change = slope * Interval::around(0.0, sides[variable].radius);
                value += change;
                // A variable whose slope is small may still be what makes the rest wide.
                changes.push(
                    change.width()
                        + curved * ranges[variable].width()
                            / (1e-300 + ranges[variable].magnitude())
                            / variables.len() as f64,
                );
            }
            let truth = test.relation.truth_for(signs_of(value));
            let total: f64 = changes.iter().sum();
            let is_bound = variables.len() == 1 && test.sum.nonlinear_terms().next().is_none();
            if truth.is_none() && !is_bound {
                shares.extend(
                    variables
                        .iter()
                        .zip(changes)
                        .map(|(&variable, change)| (variable, (change / total).min(1.0))),
                );
            }
            Work::Ok(truth)
        })?;
        match truth {
            Some(false) => return Ok(None),
            Some(true) => {}
            None => shares.into_iter().for_each(|(variable, share)| blame[variable] += share),
        }
    }
    Ok(Some(blame))
}

/// A point of a region or a proof that it has none, unless some box gets too small or too far out.
pub(crate) fn by_branching(
    sketch: &Sketch,
    narrower: &Narrower,
    whole: &Ranges,
    budget: &Budget,
) -> Work<Option<Verdict>> {
    let count = sketch.region.variable_count();
    let mut open = vec![whole.to_vec()];
    for visited in 1u64.. {
        let Some(ranges) = open.pop() else { break };
        budget.spend(100 + 8 * ranges.len())?;
        let Some(blame) = blame(narrower, &ranges, budget)? else { continue };
        let splittable =
            (0..count).filter(|&variable| blame[variable] > 0.0 && split_point(ranges[variable]).is_some());
        let chosen = splittable.max_by(|&a, &b| blame[a].total_cmp(&blame[b]));
        if (visited.is_power_of_two() || chosen.is_none())
            && let Some(witness) = dive(sketch, narrower, ranges.clone().into(), budget)?
        {
            return Ok(Some(Verdict::Point(witness)));
        }
        let Some(variable) = chosen else { return Ok(None) };
        let range = ranges[variable];
        let point = split_point(range).expect("it can be split");
        let mut halves = [Interval::new(range.low(), point), Interval::new(point, range.high())];
        // The half nearer to zero is taken first.
        halves.sort_by(|a, b| b.mignitude().total_cmp(&a.mignitude()));
        for half in halves {
            let mut child = Ranges::from(ranges.clone());
            child.set(variable, half);
            if narrower.propagate(&[variable], &mut child, budget)? {
                open.push(child.to_vec());
            }
        }
    }
    Ok(Some(Verdict::Empty))
}

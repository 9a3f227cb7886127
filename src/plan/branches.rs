//! The branches of the real solutions along one parameter, for a bifurcation diagram.

use super::locus::if_feasible;
use super::ranges::{Along, Stretch};
use super::set::Set;
use super::stability::Flow;
use crate::algebra::{Ball, Polynomial, Rational};
use crate::control::Budget;
use crate::network::Answer;
use rayon::prelude::*;

/// A diagram has about this many steps across, and this many on the shortest stretch.
const STEPS: f64 = 120.0;
const LEAST_STEPS: usize = 8;

/// Points are `[parameter, value]`.
pub(crate) struct Branches {
    pub range: [f64; 2],
    pub curves: Vec<Vec<[f64; 2]>>,
    /// For each point of each curve, whether it is a steady state that is proved not to be stable.
    pub is_unstable: Vec<Vec<bool>>,
    pub folds: Vec<[f64; 2]>,
}

/// The heights of the real points over one value of the parameter, ascending.
struct Column {
    parameter: f64,
    heights: Vec<f64>,
    is_unstable: Vec<bool>,
}

/// The heights at one end of a stretch.
struct End {
    heights: Vec<f64>,
    /// Two of them that are this close are taken to meet.
    tolerance: f64,
}

fn approximately(value: &Rational) -> f64 {
    Ball::of(value, 64).approximately()
}

/// The heights at which two branches on one side of a critical value end together.
fn folds(before: &End, after: &End) -> Vec<f64> {
    let (more, fewer) =
        if before.heights.len() > after.heights.len() { (before, after) } else { (after, before) };
    let mut ending = more.heights.clone();
    for going_on in &fewer.heights {
        let distance = |at: &usize| (ending[*at] - going_on).abs();
        let nearest = (0..ending.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        ending.remove(nearest.expect("this side has more"));
    }
    let meeting = ending.chunk_by(|a, b| b - a <= more.tolerance).filter(|alike| alike.len() > 1);
    meeting.map(|alike| alike[0].midpoint(alike[1])).collect()
}

/// The value of the parameter at one of so many steps through a stretch. Near a fold a branch is like a square root,
/// so the steps shrink there like squares.
fn value_at_step(stretch: &Stretch, step: usize, steps: usize) -> Rational {
    let share = |step: f64| (step / steps as f64 * std::f64::consts::FRAC_PI_2).sin().powi(2);
    stretch.value(match step {
        0 => [1e-10, 1e-9],
        _ if step == steps => [1.0 - 1e-9, 1.0 - 1e-10],
        _ => [share(step as f64 - 0.1), share(step as f64 + 0.1)],
    })
}

impl Set {
    fn column(
        &self,
        along: &Along,
        value: Rational,
        height: &Polynomial,
        flow: Option<&Flow>,
        budget: &Budget,
    ) -> Answer<Column> {
        let parameter = approximately(&value);
        let fibre = self.at(&[(along.parameter, value)], budget)?;
        let mut points = Vec::new();
        for point in fibre.real_solutions(along.conditions, None, budget)? {
            let height = height.value_over_rationals(&point, budget)?.ball(64).approximately();
            let is_stable = |flow: &Flow| {
                if_feasible(u64::MAX / 2, budget, |budget| {
                    flow.is_stable(&fibre.located(point, true), budget)
                })
            };
            points.push((height, flow.map(is_stable).transpose()? == Some(Some(false))));
        }
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (heights, is_unstable) = points.into_iter().unzip();
        Ok(Column { parameter, heights, is_unstable })
    }

    /// The graph of a polynomial on the real points, against the parameter.
    pub fn branches(&self, along: &Along, height: &Polynomial, budget: &Budget) -> Answer<Branches> {
        let range = along.range.each_ref().map(approximately);
        let mut branches = Branches { range, curves: Vec::new(), is_unstable: Vec::new(), folds: Vec::new() };
        let flow = self.model().map(|model| Flow::new(model, budget)).transpose()?.and_then(Result::ok);
        let mut previous_end = None;
        for stretch in self.stretches(along, budget)? {
            let [low, high] = stretch.inner.each_ref().map(approximately);
            let steps = LEAST_STEPS.max((STEPS * (high - low) / (range[1] - range[0])) as usize);
            let column = |step| {
                self.column(along, value_at_step(&stretch, step, steps), height, flow.as_ref(), budget)
            };
            let columns = (0..=steps).into_par_iter().map(column).collect::<Answer<Vec<Column>>>()?;
            let count = columns[0].heights.len();
            assert!(columns.iter().all(|column| column.heights.len() == count), "a stretch has one count");
            // The n-th lowest value moves continuously, so joining those draws the right set even where branches cross.
            let curve =
                |at: usize| columns.iter().map(|column| [column.parameter, column.heights[at]]).collect();
            branches.curves.extend((0..count).map(curve));
            branches
                .is_unstable
                .extend((0..count).map(|at| columns.iter().map(|column| column.is_unstable[at]).collect()));
            let middle = &columns[steps / 2].heights;
            let tolerance = middle.last().map_or(0.0, |top| (top - middle[0]) / 100.0);
            let end = |step: usize| End { heights: columns[step].heights.clone(), tolerance };
            if let Some(before) = previous_end.replace(end(steps)) {
                branches.folds.extend(folds(&before, &end(0)).into_iter().map(|height| [low, height]));
            }
        }
        Ok(branches)
    }
}

//! Points from a local search, which moves one variable at a time to the simple value that satisfies the most conjuncts.
//! Those that keep failing gain weight (Li, Xia and Zhao, *Local search for solving satisfiability of polynomial formulas*,
//! 2023). It only proposes.

use super::Witness;
use super::settle::settle;
use super::sketch::{Sketch, apparent_sign};
use crate::control::{Budget, Work};
use crate::numeric::interval::Interval;
use crate::numeric::smooth::{Smooth, power};
use crate::region::Predicate;
use indexmap::IndexSet;
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;
use std::convert::Infallible;

const STARTS: usize = 3000;
/// The most variables of a failing conjunct that are tried in one move.
const BREADTH: usize = 6;
/// The roots of a polynomial of a higher degree are not looked for.
const MAX_DEGREE: usize = 16;

/// A polynomial in one variable, constant first, with the sum of the sizes of each coefficient's terms.
struct Restriction {
    coefficients: Vec<f64>,
    magnitudes: Vec<f64>,
}

fn horner(coefficients: &[f64], value: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * value + coefficient)
}

/// The real roots, roughly. Between two roots of its derivative a polynomial has at most one.
fn roots(coefficients: &[f64]) -> Vec<f64> {
    match *coefficients {
        [] | [_] => Vec::new(),
        [ref lower @ .., 0.0] => roots(lower),
        [constant, slope] => vec![-constant / slope],
        [ref lower @ .., lead] => {
            let derivative: Vec<f64> = coefficients
                .iter()
                .zip(0..)
                .skip(1)
                .map(|(coefficient, exponent)| coefficient * f64::from(exponent))
                .collect();
            let bound = 1.0
                + lower.iter().fold(0.0, |largest: f64, coefficient| largest.max((coefficient / lead).abs()));
            let turns = [vec![-bound], roots(&derivative), vec![bound]].concat();
            let bisected = |pair: &[f64]| {
                let [mut low, mut high] = [pair[0], pair[1]];
                let at_low = horner(coefficients, low);
                if at_low == 0.0 || at_low * horner(coefficients, high) >= 0.0 {
                    return (at_low == 0.0).then_some(low);
                }
                for _ in 0..80 {
                    let middle = low.midpoint(high);
                    *if horner(coefficients, middle) * at_low > 0.0 { &mut low } else { &mut high } = middle;
                }
                Some(high)
            };
            turns.windows(2).filter_map(bisected).collect()
        }
    }
}

impl Restriction {
    fn new(smooth: &Smooth, variable: u32, point: &[f64]) -> Option<Restriction> {
        let mut restriction = Restriction { coefficients: Vec::new(), magnitudes: Vec::new() };
        for term in &smooth.terms {
            let mut product = term.coefficient;
            let mut degree = 0;
            for &(place, exponent) in &term.powers {
                match smooth.variables[place as usize] {
                    other if other == variable => degree = exponent as usize,
                    other => product *= power(point[other as usize], exponent),
                }
            }
            if degree > MAX_DEGREE {
                return None;
            }
            for (list, part) in
                [(&mut restriction.coefficients, product), (&mut restriction.magnitudes, product.abs())]
            {
                list.resize(list.len().max(degree + 1), 0.0);
                list[degree] += part;
            }
        }
        for (coefficient, &magnitude) in restriction.coefficients.iter_mut().zip(&restriction.magnitudes) {
            if apparent_sign(*coefficient, magnitude).is_some_and(|sign| sign.is_eq()) {
                *coefficient = 0.0;
            }
        }
        Some(restriction)
    }
}

/// The binary fraction with the fewest digits strictly between two numbers, and the smallest such.
fn simple_between(low: f64, high: f64) -> Option<f64> {
    if high <= 0.0 && low < 0.0 {
        return simple_between(-high, -low).map(|value| -value);
    }
    let units = std::iter::successors(Some(1.0), |unit| Some(unit / 2.0)).take(60);
    units
        .map(|unit: f64| if low < 0.0 { 0.0 } else { ((low / unit).floor() + 1.0) * unit })
        .find(|&value| low < value && value < high)
}

/// A new value for a variable.
struct Move {
    variable: u32,
    value: f64,
    /// The weight of the conjuncts that it mends, less that of those it breaks.
    gain: i64,
}

struct Walk<'a> {
    sketch: &'a Sketch,
    ranges: &'a [Interval],
    conjuncts: &'a [Predicate<usize>],
    scopes: Vec<Vec<u32>>,
    /// For each variable, the conjuncts that have it.
    uses: Vec<Vec<usize>>,
    point: Vec<f64>,
    /// For each literal.
    truths: Vec<bool>,
    failing: IndexSet<usize>,
    weights: Vec<i64>,
    rng: ChaCha8Rng,
    budget: &'a Budget,
}

fn holds(conjunct: &Predicate<usize>, truth: impl Fn(usize) -> bool) -> bool {
    conjunct.truth(&mut |&at| Ok::<_, Infallible>(Some(truth(at)))) == Ok(Some(true))
}

impl Walk<'_> {
    fn update(&mut self, conjunct: usize) -> Work<()> {
        for &at in self.conjuncts[conjunct].atoms() {
            self.budget.spend(self.sketch.literals[at].smooth.steps())?;
            self.truths[at] = self.sketch.literals[at].seems_true(&self.point);
        }
        if holds(&self.conjuncts[conjunct], |at| self.truths[at]) {
            self.failing.swap_remove(&conjunct);
        } else {
            self.failing.insert(conjunct);
        }
        Ok(())
    }

    fn assign(&mut self, variable: u32, value: f64) -> Work<()> {
        self.point[variable as usize] = value;
        self.uses[variable as usize].clone().into_iter().try_for_each(|conjunct| self.update(conjunct))
    }

    /// A simple member of a variable's range near a number.
    fn near(&self, variable: usize, wanted: f64) -> f64 {
        let range = self.ranges[variable];
        if range.contains(wanted) {
            wanted
        } else {
            simple_between(range.low(), range.high()).unwrap_or(range.midpoint())
        }
    }

    /// The best value of a variable at which a failing conjunct holds.
    fn best_move(&mut self, variable: u32, target: usize) -> Work<Option<Move>> {
        let mut restrictions = FxHashMap::default();
        let range = self.ranges[variable as usize];
        let mut cuts = Vec::new();
        for &at in self.uses[variable as usize].iter().flat_map(|&conjunct| self.conjuncts[conjunct].atoms())
        {
            let smooth = &self.sketch.literals[at].smooth;
            if smooth.variables.binary_search(&variable).is_ok() {
                let Some(restriction) = Restriction::new(smooth, variable, &self.point) else {
                    return Ok(None);
                };
                self.budget.spend(30 + smooth.steps() + 10 * (restriction.coefficients.len() - 2).pow(3))?;
                cuts.extend(
                    roots(&restriction.coefficients)
                        .into_iter()
                        .filter(|&root| range.contains(root) && root.abs() < 1e30),
                );
                restrictions.insert(at, restriction);
            }
        }
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        let ends = [&[range.low()], &cuts[..], &[range.high()]].concat();
        let inner: Vec<f64> = ends.windows(2).filter_map(|pair| simple_between(pair[0], pair[1])).collect();
        let mut best: Option<(Move, bool)> = None;
        for value in inner.into_iter().chain(cuts) {
            let truth = |at: usize| match restrictions.get(&at) {
                Some(Restriction { coefficients, magnitudes }) => {
                    let sign = apparent_sign(horner(coefficients, value), horner(magnitudes, value.abs()));
                    sign.is_some_and(|sign| self.sketch.literals[at].relation().allows(sign))
                }
                None => self.truths[at],
            };
            if !holds(&self.conjuncts[target], truth) {
                continue;
            }
            self.budget.spend(8 * restrictions.len())?;
            let change = |&conjunct: &usize| {
                self.weights[conjunct]
                    * (i64::from(holds(&self.conjuncts[conjunct], truth))
                        - i64::from(!self.failing.contains(&conjunct)))
            };
            let gain = self.uses[variable as usize].iter().map(change).sum();
            let is_simple = (value * 4.0).fract() == 0.0;
            if best.as_ref().is_none_or(|(best, was_simple)| (gain, is_simple) > (best.gain, *was_simple)) {
                best = Some((Move { variable, value, gain }, is_simple));
            }
        }
        Ok(best.map(|(best, _)| best))
    }

    fn step(&mut self) -> Work<()> {
        let target = self.failing[self.rng.random_range(0..self.failing.len())];
        let mut variables = self.scopes[target].clone();
        variables.shuffle(&mut self.rng);
        let mut moves = Vec::new();
        for &variable in variables.iter().take(BREADTH) {
            moves.extend(self.best_move(variable, target)?);
        }
        match moves.into_iter().max_by_key(|candidate| candidate.gain) {
            Some(best) if best.gain > 0 || best.gain == 0 && self.rng.random() => {
                self.assign(best.variable, best.value)
            }
            // No one variable can mend it, as where two factors of a product are zero.
            stuck if stuck.is_none() || self.rng.random_ratio(1, 8) => {
                let wanted = [0.0, 1.0, 1.0, 2.0, -1.0, 0.5][self.rng.random_range(0..6)];
                self.assign(variables[0], self.near(variables[0] as usize, wanted))
            }
            _ => {
                self.weights[target] += 1;
                Ok(())
            }
        }
    }
}

/// A point of a region whose points lie in some ranges, if a walk from one of many starts finds one.
pub(crate) fn by_jumps(sketch: &Sketch, ranges: &[Interval], budget: &Budget) -> Work<Option<Witness>> {
    let count = sketch.region.variable_count();
    let conjuncts = sketch.predicate.conjuncts();
    let scopes: Vec<Vec<u32>> =
        sketch.region.predicate.conjuncts().iter().map(Predicate::variables).collect();
    let mut uses = vec![Vec::new(); count];
    for (at, scope) in scopes.iter().enumerate() {
        for &variable in scope {
            uses[variable as usize].push(at);
        }
    }
    let mut walk = Walk {
        sketch,
        ranges,
        conjuncts,
        scopes,
        uses,
        point: Vec::new(),
        truths: vec![false; sketch.literals.len()],
        failing: IndexSet::new(),
        weights: Vec::new(),
        rng: ChaCha8Rng::seed_from_u64(0),
        budget,
    };
    for start in 0..STARTS {
        let choices: &[f64] = [&[0.0][..], &[1.0], &[0.0, 1.0], &[0.0, 0.0, 1.0, -1.0, 2.0]]
            [if start < 2 { start } else { 2 + start % 2 }];
        let wanted: Vec<f64> = (0..count).map(|_| choices[walk.rng.random_range(0..choices.len())]).collect();
        walk.point =
            wanted.into_iter().enumerate().map(|(variable, wanted)| walk.near(variable, wanted)).collect();
        walk.weights = vec![1; conjuncts.len()];
        (0..conjuncts.len()).try_for_each(|conjunct| walk.update(conjunct))?;
        // Short walks find what is near, and every so often a long one goes farther.
        for _ in 0..(4 * count) << (start + 1).trailing_zeros() {
            if walk.failing.is_empty() {
                break;
            }
            walk.step()?;
        }
        if walk.failing.is_empty()
            && let Some(witness) = settle(sketch, &walk.point, &|_| true, budget)?
        {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}

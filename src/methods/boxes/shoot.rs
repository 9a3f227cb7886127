//! Narrows a box by following a tearing, with an affine form for each variable.
//!
//! The invariant: for each solution in the box, the symbols have values at which every form gives its variable.
//! An equation that is left over gives a form that is zero at those values, so any multiple of it may be subtracted
//! from the others. The multiples are chosen by least squares, as in Kalman's filter (1960). When the box is small
//! that is Newton's method on the tears. A form that outgrows its variable's range is treated in the same way, which
//! keeps an unstable recurrence in check.

use super::blame::Blame;
use super::block::{Preconditioner, Vector};
use super::course::{Action, Block, Course, Stage};
use super::tearing::MAX_BLOCK;
use super::{Halt, Narrowing};
use crate::control::Budget;
use crate::numeric::affine::Affine;
use crate::numeric::enclosure::{Centred, Equation};
use crate::numeric::interval::{Interval, product_up, sum_up};
use smallvec::SmallVec;

/// An error below this share of a form's radius gets no symbol of its own.
const NEGLIGIBLE_ERROR: f64 = 1e-7;
/// A form that is so many times as wide as its variable's range gives way to that range.
const OUTGROWN: f64 = 1.8;
/// Nothing is learnt from a form whose own error is a larger share of its radius.
const USELESS_ERROR: f64 = 0.55;
/// How many of the latest forms, and of the latest tears, learn from that.
const RECENT: usize = 6;

/// Narrows a bounded box. Returns which tears are to blame for what is left.
pub(super) fn shoot(
    course: &Course,
    equations: &[Equation],
    ranges: &mut [Interval],
    budget: &Budget,
) -> Narrowing<Blame> {
    let mut shot = Shot {
        equations,
        sides: ranges.iter().map(|&range| range.into()).collect(),
        forms: vec![Affine::default(); ranges.len()],
        ranges,
        live: Vec::new(),
        tears: Vec::new(),
        blame: Blame::new(course.tears.len()),
        symbol_count: 0,
        slopes: Vec::new(),
        weights: Vec::new(),

        steps: 0,
    };
    for stage in &course.stages {
        let outcome = shot.take(stage);
        shot.steps += std::mem::take(&mut shot.blame.steps);
        if outcome.is_none() || shot.steps > 1 << 14 {
            budget.spend(std::mem::take(&mut shot.steps))?;
        }
        outcome.ok_or(Halt::Empty)?;
    }
    for &output in &course.outputs {
        shot.blame.charge(&shot.forms[output]);
    }
    budget.spend(shot.steps + shot.blame.steps)?;
    Ok(shot.blame)
}

/// One pass along a course. Its methods give `None` if the box turns out to hold no solution.
struct Shot<'a> {
    equations: &'a [Equation],
    ranges: &'a mut [Interval],
    sides: Vec<Centred>,
    forms: Vec<Affine>,
    /// The variables, other than tears, whose forms are still needed.
    live: Vec<usize>,
    tears: Vec<usize>,
    blame: Blame,
    symbol_count: usize,
    /// For each input of the current stage, its slope in each equation.
    slopes: Vec<[Interval; MAX_BLOCK]>,
    /// For each input, its multiple in the current combination.
    weights: Vec<f64>,
    steps: usize,
}

/// A combination of the equations of a stage.
struct Combined {
    form: Affine,
    /// Its range by the ranges of the inputs, which may be tighter than their forms.
    range: Interval,
}

impl Shot<'_> {
    fn take(&mut self, stage: &Stage) -> Option<()> {
        match &stage.action {
            &Action::Tear(variable) => {
                self.tears.push(variable);
                self.blame.expect_tear(self.symbol_count);
                self.take_as_given(variable);
            }
            Action::Assign(variable, value) => self.assign(*variable, value)?,
            Action::Solve(block) => self.solve(block)?,
            &Action::Check(equation) => self.check(&self.equations[equation])?,
        }
        self.live.retain(|variable| !stage.retired.contains(variable));
        self.steps += 4 + self.live.len() / 4;
        for &variable in &stage.retired {
            self.forms[variable] = Affine::default();
        }
        Some(())
    }

    /// Gives a form's error a symbol, unless it is negligible.
    fn named(&mut self, mut form: Affine) -> Affine {
        if form.error() > NEGLIGIBLE_ERROR * form.radius() {
            self.name_error(&mut form);
        }
        form
    }

    fn name_error(&mut self, form: &mut Affine) {
        form.name_error(self.symbol_count);
        self.symbol_count += 1;
        self.blame.add_symbol();
    }

    /// Makes a variable's form its range, with a symbol of its own.
    fn take_as_given(&mut self, variable: usize) {
        let mut form = self.ranges[variable].into();
        self.name_error(&mut form);
        self.forms[variable] = form;
        self.sides[variable] = self.ranges[variable].into();
    }

    fn narrow(&mut self, variable: usize, range: Interval) -> Option<()> {
        self.ranges[variable] = self.ranges[variable].meet(range)?;
        self.sides[variable] = self.ranges[variable].into();
        Some(())
    }

    /// Fills in the slopes, and returns the rest of each equation.
    fn linearize(&mut self, equations: &[&Equation], inputs: &[usize]) -> [Interval; MAX_BLOCK] {
        self.slopes.clear();
        self.slopes.resize(inputs.len(), [Interval::ZERO; MAX_BLOCK]);
        let mut rests = [Interval::ZERO; MAX_BLOCK];
        for (row, equation) in equations.iter().enumerate() {
            self.steps += 5 * equation.cost;
            rests[row] = equation.linearize(&self.sides, |variable, slope| {
                // The unknowns are at their centres, so their slopes add nothing.
                if let Ok(at) = inputs.binary_search(&variable) {
                    self.slopes[at][row] += slope;
                }
            });
        }
        rests
    }

    /// Some multiples of the linearized equations, added up.
    fn combine(&mut self, multiples: &[f64], rests: &[Interval], inputs: &[usize]) -> Combined {
        let mix = |column: &[Interval]| {
            let later = multiples.iter().zip(column).skip(1);
            later.fold(column[0].scaled(multiples[0]), |sum, (&multiple, entry)| sum + entry.scaled(multiple))
        };
        let rest = mix(rests);
        let mut constant = rest;
        let mut variation = 0.0;
        self.weights.clear();
        for (slopes, &input) in self.slopes.iter().zip(inputs) {
            let slope = Centred::from(mix(slopes));
            let side = &self.sides[input];
            let doubt = Interval::around(0.0, product_up(slope.radius, side.radius));
            constant += doubt - Interval::point(side.centre).scaled(slope.centre);
            variation = sum_up(variation, product_up(slope.range.magnitude(), side.radius));
            self.weights.push(slope.centre);
            self.steps += 6 + multiples.len() + self.forms[input].size() / 8;
        }
        let parts = self.weights.iter().zip(inputs).map(|(&weight, &input)| (weight, &self.forms[input]));
        Combined {
            form: Affine::combination(constant, parts),
            range: rest + Interval::around(0.0, variation),
        }
    }

    /// Encloses a polynomial whose variables all have forms.
    fn evaluate(&mut self, polynomial: &Equation) -> Combined {
        if polynomial.nonlinear_terms().next().is_some() {
            self.blame.trace_products(&[polynomial], &polynomial.variables, self.ranges, &self.forms);
            let rests = self.linearize(&[polynomial], &polynomial.variables);
            return self.combine(&[1.0], &rests, &polynomial.variables);
        }
        let mut doubt = 0.0;
        self.weights.clear();
        for term in &polynomial.terms {
            let variable = term.factors[0].variable;
            let coefficient = Centred::from(term.coefficient);
            doubt = sum_up(doubt, product_up(coefficient.radius, self.ranges[variable].magnitude()));
            self.weights.push(coefficient.centre);
            self.steps += 10 + self.forms[variable].size() / 8;
        }
        let forms = polynomial.terms.iter().map(|term| &self.forms[term.factors[0].variable]);
        let constant = polynomial.constant + Interval::around(0.0, doubt);
        Combined {
            form: Affine::combination(constant, self.weights.iter().copied().zip(forms)),
            range: polynomial.range(self.ranges),
        }
    }

    fn assign(&mut self, variable: usize, value: &Equation) -> Option<()> {
        let Combined { form, range } = self.evaluate(value);
        self.narrow(variable, form.range().meet(range)?)?;

        self.forms[variable] = form;
        self.live.push(variable);
        self.settle(variable)
    }

    fn solve(&mut self, Block { equations, unknowns, inputs, cramer }: &Block) -> Option<()> {
        let equations: SmallVec<[_; MAX_BLOCK]> = equations.iter().map(|&at| &self.equations[at]).collect();
        let equations = &equations[..];
        self.live.extend(unknowns);
        if let Some(cramer) = cramer {
            let determinant = cramer.determinant.range(self.ranges);
            for (&unknown, numerator) in unknowns.iter().zip(&cramer.numerators) {
                self.steps += 2 * numerator.cost + cramer.determinant.cost;
                self.narrow(
                    unknown,
                    self.ranges[unknown].as_factor(numerator.range(self.ranges), determinant)?,
                )?;
            }
        }
        self.blame.trace_products(equations, inputs, self.ranges, &self.forms);
        let size = unknowns.len();
        let Some(block) = Preconditioner::new(equations, unknowns, self.ranges) else {
            for &unknown in unknowns {
                self.take_as_given(unknown);
            }
            return Some(());
        };
        self.steps += 20 + 4 * size * size * size;
        for &unknown in unknowns {
            self.sides[unknown] = Interval::ZERO.into();
        }
        let centres = block.central_solution(equations, &self.sides);
        for (&unknown, &centre) in unknowns.iter().zip(&centres) {
            self.sides[unknown] = Interval::point(centre).into();
        }
        let rests = self.linearize(equations, inputs);

        let mut offsets = SmallVec::<[Combined; 2]>::new();
        let mut first = Vector::default();
        let mut whole = Vector::default();
        for at in 0..size {
            let offset = self.combine(&block.inverse[at].map(|entry| -entry)[..size], &rests, inputs);
            first[at] = offset.range.meet(offset.form.range())?.magnitude();
            whole[at] = self.ranges[unknowns[at]].radius_about(centres[at]);
            offsets.push(offset);
        }
        let second = block.second_part(&first, whole);

        for (at, Combined { mut form, range }) in offsets.into_iter().enumerate() {
            let shift = Interval::around(centres[at], second[at]);
            form.shift(shift);

            self.narrow(unknowns[at], form.range().meet(range + shift)?)?;
            self.forms[unknowns[at]] = form;
        }
        for &unknown in unknowns {
            self.settle(unknown)?;
        }
        Some(())
    }

    /// Gives a new form its symbol, or replaces it by the variable's range if that is much tighter.
    fn settle(&mut self, variable: usize) -> Option<()> {
        let form = std::mem::take(&mut self.forms[variable]);
        let radius = self.sides[variable].radius;
        if form.radius() <= OUTGROWN * radius {
            self.forms[variable] = self.named(form);
            return Some(());
        }
        self.blame.trace_form(&form);
        if relative_error(&form) > USELESS_ERROR {
            self.take_as_given(variable);
            return Some(());
        }
        let form = self.named(form);
        self.take_as_given(variable);
        let zero =
            Affine::combination(Interval::ZERO, [(1.0, &form), (-1.0, &self.forms[variable])].into_iter());
        self.learn(&zero, &form, RECENT)
    }

    fn check(&mut self, equation: &Equation) -> Option<()> {
        let Combined { form, range } = self.evaluate(equation);
        if !range.contains(0.0) || !form.range().contains(0.0) {
            return None;
        }
        self.blame.charge(&form);
        if relative_error(&form) > USELESS_ERROR {
            return Some(());
        }
        let zero = self.named(form);
        self.learn(&zero, &zero, usize::MAX)
    }

    /// Subtracts from so many of the latest forms the multiple of `zero` that leaves them uncorrelated with `direction`.
    fn learn(&mut self, zero: &Affine, direction: &Affine, count: usize) -> Option<()> {
        let variance = direction.covariance(direction);
        let tears = self.tears.iter().rev().take(count).copied();
        let learners: SmallVec<[usize; 16]> =
            tears.chain(self.live.iter().rev().take(count).copied()).collect();
        for variable in learners {
            let form = &self.forms[variable];
            let multiple = form.covariance(direction) / variance;
            self.steps += 4 + form.size() / 8;
            if multiple != 0.0 && multiple.is_finite() {
                self.steps += 20 + zero.size() / 4;
                self.forms[variable] =
                    Affine::combination(Interval::ZERO, [(1.0, form), (-multiple, zero)].into_iter());
                self.narrow(variable, self.forms[variable].range())?;
            }
        }
        Some(())
    }
}

/// The share of a form's radius that depends on no symbol.
fn relative_error(form: &Affine) -> f64 {
    (form.error() / form.radius()).min(1.0)
}

//! A linear relaxation that is solved in doubles, and the conclusions that are proved from it.
//!
//! Any nonnegative multipliers combine cuts into a true inequality. That is worked out in intervals and then narrows the box
//! (Neumaier and Shcherbina, *Safe bounds in linear and mixed-integer linear programming*, 2004). Where a column without
//! bounds spoils this, the program is solved exactly.

use super::columns::Cut;
use crate::algebra::Rational;
use crate::control::{Budget, Work};
use crate::methods::real::relaxation::exact_ends;
use crate::numeric::enclosure::{Equation, Factor, Term};
use crate::numeric::interval::Interval;
use crate::numeric::simplex::{Demand, Simplex, Status};
use std::rc::Rc;

/// A program starts afresh after so many boxes, before rounding errors gather.
const MAX_AGE: u32 = 16;

/// The column that is to be least, if `sign` is 1, or greatest.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub column: usize,
    pub sign: f64,
}

#[derive(Clone)]
pub(super) struct Program {
    aim: Aim,
    simplex: Simplex<f64>,
    /// The simplex method sees each column divided by its unit.
    units: Vec<f64>,
    /// Each with the factor by which the simplex method sees it.
    cuts: Vec<(Rc<Cut>, f64)>,
    age: u32,
}

fn unit(range: Interval) -> f64 {
    if range.is_bounded() { range.magnitude().clamp(1e-4, 1e100) } else { range.mignitude().max(1.0) }
}

fn scaled_ends(range: Interval, unit: f64) -> [Option<f64>; 2] {
    [range.low(), range.high()].map(|end| end.is_finite().then(|| end / unit))
}

impl Program {
    pub fn new(aim: Aim, ranges: &[Interval], budget: &Budget) -> Work<Program> {
        budget.spend(ranges.len().pow(2) / 8)?;
        let units: Vec<f64> = ranges.iter().map(|&range| unit(range)).collect();
        let mut cost = vec![0.0; ranges.len()];
        cost[aim.column] = aim.sign;
        let simplex =
            Simplex::new(&cost, ranges.iter().zip(&units).map(|(&range, &unit)| scaled_ends(range, unit)));
        Ok(Program { aim, simplex, units, cuts: Vec::new(), age: 0 })
    }

    /// The program for a box within its own. It keeps the active cuts, unless it is better to start afresh.
    pub fn within(&self, ranges: &[Interval], budget: &Budget) -> Work<Program> {
        let has_shrunk = |(&range, &old): (&Interval, &f64)| unit(range) < 1e-3 * old;
        if self.age == MAX_AGE || ranges.iter().zip(&self.units).any(has_shrunk) {
            return Program::new(self.aim, ranges, budget);
        }
        budget.spend(ranges.len().pow(2) / 4)?;
        let (simplex, kept) = self
            .simplex
            .restricted(ranges.iter().zip(&self.units).map(|(&range, &unit)| scaled_ends(range, unit)));
        let cuts = kept.into_iter().map(|at| self.cuts[at].clone()).collect();
        Ok(Program { aim: self.aim, simplex, units: self.units.clone(), cuts, age: self.age + 1 })
    }

    pub fn add(&mut self, cut: Rc<Cut>) {
        let entries = cut
            .terms
            .iter()
            .map(|&(column, coefficient)| (column, coefficient.midpoint() * self.units[column]));
        let factor = 1.0 / entries.clone().fold(0.0, |largest: f64, (_, entry)| largest.max(entry.abs()));
        if factor.is_normal() && cut.least.is_finite() {
            self.simplex.require(Demand {
                terms: entries.map(|(column, entry)| (column, entry * factor)).collect(),
                least: cut.least * factor,
            });
            self.cuts.push((cut, factor));
        }
    }

    pub fn solve(&mut self, budget: &Budget) -> Work<Status> {
        self.simplex.solve(budget)
    }

    /// The value of each column in the last solution.
    pub fn point(&self) -> Vec<f64> {
        self.simplex.point.iter().zip(&self.units).map(|(value, unit)| value * unit).collect()
    }

    /// Whether the last solution has run off along a column without bounds.
    pub fn has_escaped(&self) -> bool {
        self.simplex.rests_on_a_stand_in()
    }

    /// The cuts that the last solution rests on, with their multipliers.
    pub fn multipliers(&self) -> impl Iterator<Item = (&Cut, f64)> {
        let weighted = self
            .simplex
            .multipliers()
            .into_iter()
            .map(|(at, weight)| (&*self.cuts[at].0, weight * self.cuts[at].1));
        weighted.filter(|(_, weight)| weight.is_finite())
    }

    /// Narrows the columns' ranges by the cuts that the last solution combines. `None` if no point is left.
    pub fn conclude(&self, ranges: &mut [Interval]) -> Option<()> {
        let mut coefficients = vec![Interval::ZERO; ranges.len()];
        let mut constant = Interval::ZERO;
        for (cut, weight) in self.multipliers() {
            constant += Interval::point(cut.least).scaled(-weight);
            for &(column, coefficient) in &cut.terms {
                coefficients[column] += coefficient.scaled(weight);
            }
        }
        let term = |(variable, coefficient)| Term {
            coefficient,
            factors: [Factor { variable, exponent: 1 }].into_iter().collect(),
        };
        let terms = coefficients
            .into_iter()
            .enumerate()
            .filter(|(_, coefficient)| *coefficient != Interval::ZERO)
            .map(term);
        let sum = Equation::of_terms(constant, terms.collect());
        let mut parts = Vec::new();
        sum.range_in_parts(ranges, &mut parts).meet(Interval::NONNEGATIVE)?;
        sum.narrow(Interval::NONNEGATIVE, &parts, ranges, |_, _, _| {})
    }

    /// Narrows the aim's range by the exact solution for the conditions and the cuts that count. `None` if there is none.
    pub fn conclude_exactly(&self, ranges: &mut [Interval], budget: &Budget) -> Work<Option<()>> {
        let Aim { column, sign } = self.aim;
        let mut cost = vec![Rational::ZERO; ranges.len()];
        cost[column] = Rational::of_float(sign);
        budget.spend(4 * cost.len().pow(2))?;
        let mut simplex = Simplex::new(&cost, ranges.iter().map(|&range| exact_ends(range)));
        let conditions = self.cuts.iter().map(|(cut, _)| &**cut).filter(|cut| cut.condition.is_some());
        for cut in
            conditions.chain(self.multipliers().map(|(cut, _)| cut).filter(|cut| cut.condition.is_none()))
        {
            simplex.require(cut.exact());
        }
        let status = simplex.solve(budget)?;
        if simplex.rests_on_a_stand_in() {
            return Ok(Some(()));
        } else if status == Status::Infeasible {
            return Ok(None);
        }
        let allowed = Interval::enclosing(&simplex.point[column]) + Interval::NONNEGATIVE.scaled(sign);
        Ok(ranges[column].meet(allowed).map(|range| ranges[column] = range))
    }
}

//! Branch and bound: the box with the lowest bound is narrowed, relaxed to a linear program and split, until none is left below
//! the cutoff.

use super::Finding;
use super::columns::Columns;
use super::model::Model;
use super::program::{Aim, Program};
use super::record::Record;
use crate::control::{Budget, Work};
use crate::methods::real::branch::split_point;
use crate::methods::real::narrow::Ranges;
use crate::numeric::enclosure::is_notable;
use crate::numeric::interval::Interval;
use crate::numeric::simplex::Status;
use crate::region::Relation;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// The simplex method keeps a square table of its columns.
const MAX_COLUMNS: usize = 1000;
/// Open boxes keep their parents' programs while those have fewer entries than this in all.
const MAX_KEPT_ENTRIES: usize = 1 << 23;
const TANGENT_ROUNDS: usize = 30;
const TIGHTENING_ROUNDS: usize = 6;

struct Node {
    ranges: Vec<Interval>,
    /// The likely least value in the box, and one that is proved.
    estimate: f64,
    floor: f64,
    start: Option<Rc<Program>>,
}

impl Ord for Node {
    fn cmp(&self, other: &Node) -> Ordering {
        other.estimate.total_cmp(&self.estimate)
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Node) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Node) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

/// A model with the columns of its relaxations.
pub(crate) struct Relaxer<'a> {
    model: &'a Model,
    columns: Columns,
}

impl<'a> Relaxer<'a> {
    /// `None` if the model has too many monomials.
    pub fn new(model: &'a Model, budget: &Budget) -> Work<Option<Relaxer<'a>>> {
        Ok(Columns::new(model, MAX_COLUMNS, budget)?.map(|columns| Relaxer { model, columns }))
    }

    /// Solves the relaxation on a box, and narrows the box by it. `None` if no point is left.
    fn relax(
        &self,
        aim: Aim,
        start: Option<&Program>,
        variables: &mut [Interval],
        budget: &Budget,
    ) -> Work<Option<Program>> {
        let mut ranges = self.columns.ranges(variables);
        budget.spend(300 * ranges.len())?;
        let mut program = start
            .map_or_else(|| Program::new(aim, &ranges, budget), |start| start.within(&ranges, budget))?;
        let conditions = self
            .model
            .required(variables)
            .into_iter()
            .flat_map(|at| self.columns.conditions[at].iter().cloned());
        conditions
            .chain(self.columns.envelopes(&ranges).into_iter().map(Rc::new))
            .for_each(|cut| program.add(cut));
        let far_end = if aim.sign > 0.0 { ranges[aim.column].high() } else { -ranges[aim.column].low() };
        let mut status = program.solve(budget)?;
        let mut reached = f64::NEG_INFINITY;
        for _ in 0..TANGENT_ROUNDS {
            let point = program.point();
            let before = std::mem::replace(&mut reached, aim.sign * point[aim.column]);
            let has_stalled = reached - before < 0.03 * (far_end - reached).min(1.0 + reached.abs())
                && !program.has_escaped();
            let tangents = if status == Status::Optimal && !has_stalled {
                self.columns.tangents(&ranges, &point)
            } else {
                Vec::new()
            };
            if tangents.is_empty() {
                break;
            }
            budget.spend(100 * ranges.len())?;
            tangents.into_iter().for_each(|cut| program.add(Rc::new(cut)));
            status = program.solve(budget)?;
        }
        if program.conclude(&mut ranges).is_none() {
            return Ok(None);
        }
        let near_end = if aim.sign > 0.0 { ranges[aim.column].low() } else { ranges[aim.column].high() };
        let is_spoilt =
            status == Status::Infeasible || !near_end.is_finite() && aim.column != self.model.value;
        if is_spoilt && !program.has_escaped() && program.conclude_exactly(&mut ranges, budget)?.is_none() {
            return Ok(None);
        }
        variables.copy_from_slice(&ranges[..variables.len()]);
        Ok(Some(program))
    }

    fn narrow(&self, ceiling: f64, variables: &mut Vec<Interval>, budget: &Budget) -> Work<bool> {
        let mut ranges = Ranges::from(std::mem::take(variables));
        let is_possible = self.model.narrow(ceiling, &mut ranges, budget)?;
        *variables = ranges.to_vec();
        Ok(is_possible)
    }

    /// The variables that occur in products and powers, ascending.
    fn curved(&self) -> Vec<usize> {
        let variables = (self.model.variable_count..self.columns.len())
            .flat_map(|column| self.columns.variables_of(column));
        std::collections::BTreeSet::from_iter(variables).into_iter().collect()
    }

    /// Narrows a box to the points whose value is at most `ceiling`, by a program for each end of each curved variable. It tells
    /// whether any may be left.
    pub fn tighten(&self, ceiling: f64, ranges: &mut Vec<Interval>, budget: &Budget) -> Work<bool> {
        let curved = self.curved();
        for _ in 0..TIGHTENING_ROUNDS {
            if !self.narrow(ceiling, ranges, budget)? {
                return Ok(false);
            }
            let before = ranges.clone();
            let mut aims: Vec<Aim> =
                curved.iter().flat_map(|&column| [1.0, -1.0].map(|sign| Aim { column, sign })).collect();
            while let Some(aim) = aims.pop() {
                let Some(program) = self.relax(aim, None, ranges, budget)? else { return Ok(false) };
                // An end that a solution reaches cannot move.
                let point = program.point();
                aims.retain(|&Aim { column, sign }| {
                    let end = if sign > 0.0 { ranges[column].low() } else { ranges[column].high() };
                    (point[column] - end).abs()
                        > 1e-3 * ranges[column].width().min(1.0 + end.abs()).min(f64::MAX)
                });
            }
            let gains =
                curved.iter().filter(|&&variable| is_notable(before[variable], ranges[variable])).count();
            if 3 * gains <= curved.len() {
                break;
            }
        }
        self.narrow(ceiling, ranges, budget)
    }

    /// The two faces of a box on which a product that must vanish, and that the solution leaves large, does.
    fn faces(&self, ranges: &[Interval], point: &[f64]) -> Option<Vec<(usize, Interval)>> {
        let products =
            self.model.required(ranges).into_iter().filter_map(|at| match &self.model.conditions[at] {
                (terms, Relation::EQUAL) if terms.len() == 1 => {
                    Some(Vec::from_iter(terms[0].monomial.powers().iter().map(|&(v, _)| v as usize)))
                }
                _ => None,
            });
        let size = |factors: &Vec<usize>| {
            factors.iter().map(|&variable| point[variable].abs()).fold(f64::INFINITY, f64::min)
        };
        let is_open = |factors: &Vec<usize>| {
            size(factors) > 1e-9 && factors.iter().all(|&variable| ranges[variable] != Interval::ZERO)
        };
        let factors = products.filter(is_open).max_by(|a, b| size(a).total_cmp(&size(b)))?;
        Some(
            factors
                .into_iter()
                .filter(|&variable| ranges[variable].contains(0.0))
                .map(|variable| (variable, Interval::ZERO))
                .collect(),
        )
    }

    /// For each variable, how much it is to blame for the gap between the relaxation and the truth.
    fn blame(&self, program: &Program, ranges: &[Interval], whole: &[Interval]) -> Vec<f64> {
        let point = program.point();
        let truth = self.columns.true_values(&point);
        let extent = |variable: usize| match ranges[variable] {
            range if range.is_bounded() => {
                range.width()
                    / whole[variable].width().min(10.0 + 10.0 * range.magnitude()).max(f64::MIN_POSITIVE)
            }
            range => 2.0 / (1.0 + libm::log1p(range.mignitude())),
        };
        let conditions = self.columns.conditions.iter().flatten().map(|cut| (&**cut, cut.shortfall(&truth)));
        let missed = conditions
            .filter(|(_, (shortfall, size))| *shortfall > 1e-9 * size)
            .map(|(cut, (_, size))| (cut, 1.0 / size.max(1e-9)));
        let binding = program.multipliers().filter(|(cut, _)| cut.condition.is_some());
        let mut blame = vec![0.0; ranges.len()];
        for (share, cuts) in [(1.0, Vec::from_iter(binding)), (0.2, missed.collect())] {
            let mut part = vec![0.0; ranges.len()];
            for (cut, weight) in cuts {
                for &(column, coefficient) in cut.terms.iter().filter(|(column, _)| *column >= ranges.len()) {
                    let error = (weight * coefficient.magnitude() * (point[column] - truth[column])).abs();
                    let total: f64 = self.columns.variables_of(column).map(extent).sum();
                    self.columns.variables_of(column).for_each(|variable| {
                        part[variable] += error * extent(variable) / total.max(f64::MIN_POSITIVE)
                    });
                }
            }
            let total: f64 = part.iter().sum();
            if total.is_normal() {
                blame.iter_mut().zip(part).for_each(|(blame, part)| *blame += share * part / total);
            }
        }
        // No variable that matters is passed over for good, nor is one of an `or` that is still open.
        let choices = self.model.narrower.conjuncts.iter().filter(|conjunct| conjunct.as_atom().is_none());
        let tests = choices.flat_map(|conjunct| conjunct.atoms()).map(|&at| &self.model.narrower.tests[at]);
        let unequal = self.model.narrower.tests.iter().filter(|test| test.relation == Relation::UNEQUAL);
        let undecided = tests.chain(unequal).filter(|test| self.model.narrower.truth(test, ranges).is_none());
        for (share, variables) in
            [(0.01, self.curved()), (0.3, undecided.flat_map(|test| test.sum.variables.clone()).collect())]
        {
            variables.into_iter().for_each(|variable| blame[variable] += share * extent(variable));
        }
        blame
    }

    /// The changes that make the parts of a box. `None` if it is too small or too far out.
    fn parts(
        &self,
        program: &Program,
        ranges: &[Interval],
        whole: &[Interval],
    ) -> Option<Vec<(usize, Interval)>> {
        let point = program.point();
        if let Some(faces) = self.faces(ranges, &point) {
            return Some(faces);
        }
        let blame = self.blame(program, ranges, whole);
        let splittable = (0..ranges.len())
            .filter(|&variable| blame[variable] > 0.0 && split_point(ranges[variable]).is_some());
        let variable = splittable.max_by(|&a, &b| blame[a].total_cmp(&blame[b]))?;
        let range = ranges[variable];
        let at = match range.width() < 1e4 * (1.0 + point[variable].abs()) && range.is_bounded() {
            true => 0.3 * range.midpoint() + 0.7 * point[variable].clamp(range.low(), range.high()),
            false => split_point(range)?,
        };
        let at = at.clamp(range.low(), range.high());
        Some(vec![(variable, Interval::new(range.low(), at)), (variable, Interval::new(at, range.high()))])
    }

    /// The best point within the gap, given a box with all points below the cutoff, unless doubles cannot settle it.
    pub fn search(&self, mut record: Record, whole: &[Interval], budget: &Budget) -> Work<Option<Finding>> {
        let value = self.model.value;
        let aim = Aim { column: value, sign: 1.0 };
        let mut open = BinaryHeap::from([Node {
            ranges: whole.to_vec(),
            estimate: whole[value].low(),
            floor: whole[value].low(),
            start: None,
        }]);
        let mut whole = whole.to_vec();
        for visited in 0usize.. {
            if visited % 64 == 1 {
                budget.spend(open.len())?;
                record.report(open.iter().map(|node| node.floor).fold(f64::INFINITY, f64::min), budget);
            }
            let Some(Node { mut ranges, start, .. }) = open.pop() else { break };
            if !self.narrow(record.cutoff(), &mut ranges, budget)? {
                continue;
            }
            let Some(program) = self.relax(aim, start.as_deref(), &mut ranges, budget)? else { continue };
            let point = program.point();
            record.try_point(&point[..value], budget)?;
            if visited < 8 || visited.is_multiple_of(visited.isqrt() * 2) {
                record.descend_from(&point[..value], budget)?;
            }
            if visited == 0 {
                if self.tighten(record.cutoff(), &mut ranges, budget)? {
                    whole.clone_from(&ranges);
                    open.push(Node {
                        estimate: point[value],
                        floor: ranges[value].low(),
                        ranges,
                        start: None,
                    });
                }
                continue;
            } else if ranges[value].low() >= record.cutoff() {
                continue;
            }
            let Some(parts) = self.parts(&program, &ranges, &whole) else {
                record.descend_from(&point[..value], budget)?;
                if self.tighten(record.cutoff(), &mut ranges, budget)?
                    && self.relax(aim, None, &mut ranges, budget)?.is_some()
                {
                    return Ok(None);
                }
                continue;
            };
            let start = (open.len() * self.columns.len().pow(2) < MAX_KEPT_ENTRIES).then(|| Rc::new(program));
            for (variable, range) in parts {
                let mut ranges = ranges.clone();
                ranges[variable] = range;
                open.push(Node {
                    estimate: point[value],
                    floor: ranges[value].low(),
                    ranges,
                    start: start.clone(),
                });
            }
        }
        Ok(Some(record.finding()))
    }
}

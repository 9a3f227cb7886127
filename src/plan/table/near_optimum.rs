//! A point of a region over QQ whose value is proved to be least within a gap.

use super::optimum::{Least, least};
use crate::algebra::{Algebraic, Number, Polynomial, Rational};
use crate::control::{Budget, Work};
use crate::methods::optimum::branch::Relaxer;
use crate::methods::optimum::model::Model;
use crate::methods::optimum::record::{Record, Setting};
use crate::methods::optimum::tree::{by_tree, is_narrow};
use crate::methods::optimum::{Finding, Task};
use crate::methods::real::Witness;
use crate::methods::real::relaxation::is_polyhedron;
use crate::methods::real::signs::known_zeros;
use crate::methods::real::simplify::Reduction;
use crate::numeric::interval::Interval;
use crate::plan::ask::{Question, Row, Turn, try_ask};
use crate::region::{Predicate, Proved, Relation};
use crate::system::Effort;

/// The steps for finding first points, before any search.
const SCOUTING_STEPS: u64 = 1 << 23;
/// Where variables have no bounds, a method that may never end gets this many steps: a few seconds.
const UNBOUNDED_STEPS: u64 = 1 << 29;

/// Up to so many variables, branching mostly beats the tree.
const FEW_VARIABLES: usize = 10;
/// Beyond so many variables, those that equations give are put in, which narrows the cliques. It may swell the objective so much.
const MANY_VARIABLES: usize = 40;
const MAX_SWELLING: usize = 12;
/// Beyond so many variables, the exact optimum of a curved problem has no chance.
const MAX_EXACT_VARIABLES: usize = 24;

pub(in crate::plan) struct NearlyLeastOf<'a> {
    pub model: &'a Model,
    pub gap: &'a Rational,
    pub record: Record<'a>,
    /// A box with all points below the record's cutoff.
    pub ranges: Vec<Interval>,
    /// The variables in products and powers for which no bounds are known.
    pub unbounded: Vec<u32>,
}

/// No method has an answer. These variables have no bounds; if there are none, the problem is beyond the methods.
pub(in crate::plan) struct NeedsBounds(pub Vec<u32>);

fn found(task: &Task, finding: Finding, budget: &Budget) -> Work<Least> {
    let Finding::Best(witness) = finding else { return Ok(Least::Empty) };
    let point = witness.clone().into_numbers(&task.region.ring);
    let value = Witness { coordinates: point.clone(), ..witness }.value_of(&task.objective, budget)?;
    Ok(Least::Attained { value, point })
}

/// A fraction above a number, such that all values between the two are within the gap of it, unless its digits are too few.
fn level_near(infimum: &Number, gap: &Rational) -> Work<Option<Rational>> {
    let [low, high] = infimum
        .as_fraction()
        .map_or_else(|| infimum.ball(64).bounds(), |exact| Ok([exact.clone(), exact.clone()]))?;
    let share = &gap.clone().min(Rational::reciprocal_of(2)) * &Rational::reciprocal_of(3);
    let level = &low + &(&share * &low.clone().max(-&low).max(Rational::ONE));
    Ok((high < level).then(|| Rational::simple_inside(&high, &level)))
}

impl NearlyLeastOf<'_> {
    fn task(&self) -> &Task {
        self.record.setting.task
    }

    fn patiently(
        &self,
        budget: &Budget,
        work: impl FnOnce(&Budget) -> Work<Option<Least>>,
    ) -> Work<Option<Least>> {
        if self.unbounded.is_empty() {
            work(budget)
        } else {
            Ok(budget.attempt(UNBOUNDED_STEPS, work)?.flatten())
        }
    }

    fn by_branching(&self, budget: &Budget) -> Work<Option<Least>> {
        let Some(relaxer) = Relaxer::new(self.model, budget)? else { return Ok(None) };
        self.patiently(budget, |budget| {
            relaxer
                .search(self.record.clone(), &self.ranges, budget)?
                .map(|finding| found(self.task(), finding, budget))
                .transpose()
        })
    }

    fn by_tree(&self, budget: &Budget) -> Work<Option<Least>> {
        by_tree(self.record.clone(), &self.ranges, budget)?
            .map(|finding| found(self.task(), finding, budget))
            .transpose()
    }

    /// An infimum that no point attains is still within the gap of some point.
    fn exactly(&self, budget: &Budget) -> Work<Option<Least>> {
        let Task { objective, region } = self.task();
        let infimum = match least(self.task(), budget)? {
            Least::Approached(infimum) => infimum,
            other => return Ok(Some(other)),
        };
        let Some(level) = level_near(&infimum, self.gap)? else {
            return Ok(Some(Least::Approached(infimum)));
        };
        let below = Predicate::compared(objective, Relation::LESS, &Algebraic::Fraction(level), budget)?;
        found(
            self.task(),
            Finding::Best(region.and(below).witness(budget)?.expect("values come close to the infimum")),
            budget,
        )
        .map(Some)
    }
}

impl Question for NearlyLeastOf<'_> {
    type Answer = Least;
    const NAME: &'static str = "an optimum within the gap";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Row {
                method: "branch and bound",
                wins_when: "the variables are few, or the linear relaxation is close",
                applies: |_| true,
                turn: |q| {
                    Turn::Share(if is_narrow(&q.record) && q.model.value > FEW_VARIABLES { 3 } else { 16 })
                },
                run: Self::by_branching,
            },
            Row {
                method: "dynamic programming",
                wins_when: "the cliques are small",
                applies: |q| {
                    is_narrow(&q.record) && q.ranges[..q.model.value].iter().all(|range| range.is_bounded())
                },
                turn: |q| Turn::Share(if q.model.value > FEW_VARIABLES { 24 } else { 8 }),
                run: Self::by_tree,
            },
            Row {
                method: "the exact optimum",
                wins_when: "a small problem is degenerate, or has no bounds",
                applies: |q| {
                    q.model.value <= MAX_EXACT_VARIABLES
                        || q.task().objective.degree() <= Some(1) && is_polyhedron(&q.task().region)
                },
                turn: |q| Turn::Share(if q.model.value <= 3 { 8 } else { 1 }),
                run: |q, budget| q.patiently(budget, |budget| q.exactly(budget)),
            },
            Row {
                method: "a proof that the region is empty",
                wins_when: "it is",
                applies: |q| q.record.best().is_none(),
                turn: |_| Turn::Share(4),
                run: |q, budget| {
                    q.patiently(budget, |budget| {
                        Ok((!q.task().region.has_point(budget)?).then_some(Least::Empty))
                    })
                },
            },
        ]
    }
}

fn as_it_stands(
    task: &Task,
    gap: &Rational,
    proved: &Proved,
    budget: &Budget,
) -> Work<Result<Least, NeedsBounds>> {
    if task.region.predicate.as_constant() == Some(false) || task.region.variable_count() == 0 {
        return least(task, budget).map(Ok);
    }
    let model = Model::new(task, budget)?;
    let Some(whole) = model.bounds(f64::INFINITY, budget)? else { return Ok(Ok(Least::Empty)) };
    let setting = Setting::new(task, &whole, gap, Some(proved), budget)?;
    let mut record = Record::new(&setting);
    let steps = SCOUTING_STEPS + 2000 * (task.objective.terms().len() + task.region.predicate.size()) as u64;
    budget.attempt(steps, |budget| record.explore(4, budget))?;
    if record.best().is_none() {
        match budget.attempt(4 * steps, |budget| task.region.witness(budget))? {
            Some(None) => return Ok(Ok(Least::Empty)),
            Some(Some(witness)) => {
                let start = witness.approximately();
                record.enter(witness, budget)?;
                budget.attempt(steps, |budget| record.descend_from(&start, budget))?;
            }
            None => {}
        }
    }
    let Some(ranges) = model.bounds(record.cutoff(), budget)? else {
        return found(task, record.finding(), budget).map(Ok);
    };
    let mut tighter = ranges.clone();
    if !model.unbounded(&ranges).is_empty()
        && let Some(relaxer) = Relaxer::new(&model, budget)?
    {
        match budget
            .attempt(UNBOUNDED_STEPS / 4, |budget| relaxer.tighten(record.cutoff(), &mut tighter, budget))?
        {
            Some(false) => return found(task, record.finding(), budget).map(Ok),
            Some(true) => {}
            None => tighter = ranges,
        }
    }
    let question =
        NearlyLeastOf { unbounded: model.unbounded(&tighter), model: &model, gap, record, ranges: tighter };
    Ok(try_ask(&question, budget)?.ok_or(NeedsBounds(question.unbounded)))
}

/// The objective in the variables that are not solved for, unless it swells.
fn substituted(objective: &Polynomial, reduction: &Reduction, budget: &Budget) -> Work<Option<Polynomial>> {
    let mut rest = objective.clone();
    for solved in &reduction.solved {
        budget.spend(2 * rest.terms().len())?;
        if rest.degree_in(solved.variable) > Some(0) {
            rest = rest.substitute(solved.variable, &solved.value(), budget)?;
        }
        if rest.terms().len() > MAX_SWELLING * (objective.terms().len() + 1) {
            return Ok(None);
        }
    }
    Ok(Some(rest))
}

/// A point whose value is least within a gap, or the reason why there is none.
pub(in crate::plan) fn nearly_least(
    task: &Task,
    gap: &Rational,
    proved: &Proved,
    budget: &Budget,
) -> Work<Result<Least, NeedsBounds>> {
    if task.region.variable_count() <= MANY_VARIABLES || task.region.equations().next().is_none() {
        return as_it_stands(task, gap, proved, budget);
    }
    let reduction = Reduction::new(&task.region, Effort::Glance, &[], budget)?;
    let Some(objective) = substituted(&task.objective, &reduction, budget)? else {
        return as_it_stands(task, gap, proved, budget);
    };
    let unsolved = reduction.unsolved();
    let smaller = Task { objective, region: reduction.rest.clone() }.within(&unsolved);
    Ok(match as_it_stands(&smaller, gap, proved, budget)? {
        Ok(Least::Attained { point, .. }) => {
            let mut witness = Witness::origin(&task.region.ring);
            let zeros = known_zeros(&smaller.region.ring, &point, budget)?;
            witness.adopt(&task.region.ring, &unsolved, Witness { coordinates: point, zeros });
            Ok(found(task, Finding::Best(reduction.lifted(witness, budget)?), budget)?)
        }
        Err(NeedsBounds(variables)) => {
            Err(NeedsBounds(variables.into_iter().map(|place| unsolved[place as usize]).collect()))
        }
        other => other,
    })
}

//! Narrows a box by one constraint at a time.

use super::lift::Lift;
use super::{Halt, Narrowing};
use crate::algebra::Term;
use crate::control::{Budget, Work};
use crate::numeric::enclosure::{Equation, Part, is_notable, uses};
use crate::numeric::interval::Interval;
use crate::system::SignCondition;

/// The equations and inequalities of a system, in its own variables and those of a [`Lift`].
pub(super) struct Constraints {
    /// The equations, and then the inequalities.
    pub all: Vec<Equation>,
    pub equation_count: usize,
    /// For each variable, the constraints that have it.
    pub uses: Vec<Vec<usize>>,
    /// Whether each constraint is a strict inequality.
    is_strict: Vec<bool>,
    /// The order in which a sweep visits the constraints.
    pub order: Vec<usize>,
}

impl Constraints {
    pub fn new<'a>(
        variable_count: usize,
        equations: impl Iterator<Item = &'a [Term]>,
        conditions: impl Iterator<Item = &'a SignCondition>,
        budget: &Budget,
    ) -> Work<Constraints> {
        let mut lift = Lift::new(variable_count);
        let mut all = Vec::new();
        for terms in equations {
            all.push(Equation::new(&lift.rewrite(terms, budget)?));
        }
        let mut inequalities = Vec::new();
        let mut strictness = Vec::new();
        for condition in conditions {
            inequalities.push(Equation::nonnegative(&lift.rewrite(condition.polynomial.terms(), budget)?));
            strictness.push(condition.is_strict());
        }
        for definition in &lift.definitions {
            budget.spend(40 * definition.len())?;
            all.push(Equation::new(definition));
        }
        let equation_count = all.len();
        all.extend(inequalities);
        Ok(Constraints {
            uses: uses(&all, lift.variable_count),
            is_strict: [vec![false; equation_count], strictness].concat(),
            order: (0..all.len()).collect(),
            all,
            equation_count,
        })
    }

    pub fn equations(&self) -> &[Equation] {
        &self.all[..self.equation_count]
    }

    pub fn variable_count(&self) -> usize {
        self.uses.len()
    }

    /// Sweeps back and forth, at most so often, over the constraints whose variables have shrunk. At first those are
    /// the ones that have shrunk since the box was `earlier`, or all if there is no such box.
    pub fn propagate(
        &self,
        ranges: &mut [Interval],
        earlier: Option<&[Interval]>,
        sweeps: usize,
        budget: &Budget,
    ) -> Narrowing {
        let mut is_stale = vec![earlier.is_none(); self.all.len()];
        for (variable, &old) in earlier.unwrap_or_default().iter().enumerate() {
            if is_notable(old, ranges[variable]) {
                for &at in &self.uses[variable] {
                    is_stale[at] = true;
                }
            }
        }
        let mut parts = Vec::new();
        for sweep in 0..sweeps {
            let mut steps = 0;
            let mut outcome = Some(());
            for position in 0..self.order.len() {
                let at = self.order[if sweep % 2 == 0 { position } else { self.order.len() - 1 - position }];
                if !std::mem::take(&mut is_stale[at]) {
                    continue;
                }
                budget.check()?;
                steps += 3 * self.all[at].cost;
                outcome = self.revise(at, ranges, &mut parts, |variable| {
                    for &other in &self.uses[variable] {
                        is_stale[other] |= other != at;
                    }
                });
                if outcome.is_none() {
                    break;
                }
            }
            budget.spend(steps + self.order.len() / 4)?;
            outcome.ok_or(Halt::Empty)?;
            if steps == 0 {
                break;
            }
        }
        Ok(())
    }

    /// Narrows the variables of one constraint, and reports those that shrink notably. `None` if it cannot hold.
    fn revise(
        &self,
        at: usize,
        ranges: &mut [Interval],
        parts: &mut Vec<Part>,
        mut report: impl FnMut(usize),
    ) -> Option<()> {
        let constraint = &self.all[at];
        let total = constraint.range_in_parts(ranges, parts);
        if !total.contains(0.0) || (self.is_strict[at] && total.high() == 0.0) {
            return None;
        }
        constraint.narrow(Interval::ZERO, parts, ranges, |variable, old, new| {
            if is_notable(old, new) {
                report(variable);
            }
        })
    }
}

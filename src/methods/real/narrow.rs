//! Narrowing a box to what a region's conditions allow, one conjunct at a time, in intervals that round outward.

use crate::algebra::Term;
use crate::control::{Budget, Work};
use crate::methods::boxes::lift::Lift;
use crate::numeric::enclosure::{Equation, Part, is_notable};
use crate::numeric::interval::Interval;
use crate::region::{Predicate, Region, Relation};
use std::cmp::Ordering;
use std::collections::{BTreeMap, VecDeque};

/// One propagation revises each conjunct at most about this often.
const MAX_ROUNDS: usize = 24;

/// A condition on the sign of a sum of terms.
pub(crate) struct Test {
    pub sum: Equation,
    pub relation: Relation,
}

/// The conditions of a region, in its own variables and then some that name linear forms.
pub(crate) struct Narrower {
    pub tests: Vec<Test>,
    /// Their atoms are places among the tests.
    pub conjuncts: Vec<Predicate<usize>>,
    /// For each variable, the conjuncts that have it.
    uses: Vec<Vec<usize>>,
    /// Whether each variable is known not to be zero, which a closed interval cannot say.
    is_nonzero: Vec<bool>,
}

/// A box, whose changes can be undone.
#[derive(Clone)]
pub(crate) struct Ranges {
    all: Vec<Interval>,
    /// Each change, as a variable and its range before.
    trail: Vec<(usize, Interval)>,
}

impl std::ops::Deref for Ranges {
    type Target = [Interval];

    fn deref(&self) -> &[Interval] {
        &self.all
    }
}

impl From<Vec<Interval>> for Ranges {
    fn from(all: Vec<Interval>) -> Ranges {
        Ranges { all, trail: Vec::new() }
    }
}

impl Ranges {
    pub fn set(&mut self, variable: usize, range: Interval) {
        self.trail.push((variable, std::mem::replace(&mut self.all[variable], range)));
    }

    /// The present state, for [`undo`](Self::undo).
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (variable, old) in self.trail.drain(mark..).rev() {
            self.all[variable] = old;
        }
    }
}

/// The signs of an interval's members.
pub(crate) fn signs_of(range: Interval) -> Relation {
    let possible = [
        (range.low() < 0.0, Ordering::Less),
        (range.contains(0.0), Ordering::Equal),
        (range.high() > 0.0, Ordering::Greater),
    ];
    possible
        .into_iter()
        .filter(|(is_possible, _)| *is_possible)
        .fold(Relation::NEVER, |all, (_, sign)| all.join(sign.into()))
}

/// The least closed interval with the numbers of some signs.
pub(crate) fn closure_of(relation: Relation) -> Interval {
    let reach = |side| if relation.allows(side) { f64::INFINITY } else { 0.0 };
    Interval::new(-reach(Ordering::Less), reach(Ordering::Greater))
}

impl Narrower {
    /// Conditions as they stand, in so many variables.
    pub fn of_conjuncts(
        variables: usize,
        conjuncts: Vec<Predicate<(Vec<Term>, Relation)>>,
        budget: &Budget,
    ) -> Work<Narrower> {
        let mut narrower = Narrower {
            tests: Vec::new(),
            conjuncts: Vec::new(),
            uses: vec![Vec::new(); variables],
            is_nonzero: vec![false; variables],
        };
        for (at, conjunct) in conjuncts.iter().enumerate() {
            if let Some((terms, relation)) = conjunct.as_atom()
                && let [only] = &terms[..]
                && relation.is_strict()
            {
                for &(variable, _) in only.monomial.powers() {
                    narrower.is_nonzero[variable as usize] = true;
                }
            }
            let numbered = conjunct.try_map(&mut |(terms, relation)| {
                budget.spend(100 * terms.len())?;
                let sum = Equation::new(terms);
                for &variable in &sum.variables {
                    if narrower.uses[variable].last() != Some(&at) {
                        narrower.uses[variable].push(at);
                    }
                }
                narrower.tests.push(Test { sum, relation: *relation });
                Work::Ok(Predicate::Atom(narrower.tests.len() - 1))
            })?;
            narrower.conjuncts.push(numbered);
        }
        Ok(narrower)
    }

    /// Each quadratic conjunct also appears with its hidden linear forms named, which bounds an ellipsoid.
    pub fn new(region: &Region, budget: &Budget) -> Work<Narrower> {
        let plain = |conjunct: &Predicate| {
            conjunct.map(|atom| Predicate::Atom((atom.polynomial.terms().to_vec(), atom.relation)))
        };
        let mut conjuncts: Vec<_> = region.predicate.conjuncts().iter().map(plain).collect();
        let mut lift = Lift::new(region.variable_count());
        for atom in region.predicate.required().filter(|atom| atom.polynomial.degree() == Some(2)) {
            let known = lift.variable_count;
            let terms = lift.rewrite(atom.polynomial.terms(), budget)?;
            let has_name = |term: &Term| {
                term.monomial
                    .powers()
                    .iter()
                    .any(|&(variable, _)| variable as usize >= region.variable_count())
            };
            if lift.variable_count > known || terms.iter().any(has_name) {
                conjuncts.push(Predicate::Atom((terms, atom.relation)));
            }
        }
        conjuncts.extend(
            lift.definitions.into_iter().map(|definition| Predicate::Atom((definition, Relation::EQUAL))),
        );
        Narrower::of_conjuncts(lift.variable_count, conjuncts, budget)
    }

    /// The signs that a variable may have in a box.
    pub fn signs_of_variable(&self, variable: usize, ranges: &[Interval]) -> Relation {
        signs_of(ranges[variable]).meet(if self.is_nonzero[variable] {
            Relation::UNEQUAL
        } else {
            Relation::ALWAYS
        })
    }

    /// The signs that a sum may have. It cannot reach an end of its range if a term cannot reach zero at its own end.
    fn possible_signs(&self, sum: &Equation, ranges: &[Interval], parts: &mut Vec<Part>) -> Relation {
        let total = sum.range_in_parts(ranges, parts);
        let is_open_at = |end: fn(Interval) -> f64| {
            let is_nonzero = |variable: usize| self.signs_of_variable(variable, ranges).is_strict();
            let mut ending = sum.terms.iter().zip(parts.iter()).filter(|(_, part)| end(part.range) == 0.0);
            end(total) == 0.0
                && ending.any(|(term, _)| term.factors.iter().all(|factor| is_nonzero(factor.variable)))
        };
        let misses_zero = is_open_at(Interval::low) || is_open_at(Interval::high);
        signs_of(total).meet(if misses_zero { Relation::UNEQUAL } else { Relation::ALWAYS })
    }

    /// Whether a test holds at all points of a box that meet the conditions, or at none.
    pub fn truth(&self, test: &Test, ranges: &[Interval]) -> Option<bool> {
        test.relation.truth_for(self.possible_signs(&test.sum, ranges, &mut Vec::new()))
    }

    /// Narrows a box by some conditions. `None` if they cannot hold in it.
    fn revise(
        &self,
        predicate: &Predicate<usize>,
        ranges: &mut Ranges,
        parts: &mut Vec<Part>,
        steps: &mut usize,
    ) -> Option<()> {
        match predicate {
            Predicate::Atom(at) => {
                let Test { sum, relation } = &self.tests[*at];
                *steps += 8 + 4 * sum.cost;
                let allowed = Some(relation.meet(self.possible_signs(sum, ranges, parts)))
                    .filter(|&signs| signs != Relation::NEVER)?;
                let Ranges { all, trail } = ranges;
                sum.narrow(closure_of(allowed), parts, all, |variable, old, new| {
                    trail.extend((old != new).then_some((variable, old)))
                })
            }
            Predicate::All(conjuncts) => {
                conjuncts.iter().try_for_each(|part| self.revise(part, ranges, parts, steps))
            }
            Predicate::Any(alternatives) => {
                // The ranges of the variables that every alternative so far has narrowed.
                let mut hull: Option<BTreeMap<usize, Interval>> = None;
                for alternative in alternatives.iter() {
                    let mark = ranges.mark();
                    if self.revise(alternative, ranges, parts, steps).is_some() {
                        let changed =
                            ranges.trail[mark..].iter().map(|&(variable, _)| (variable, ranges[variable]));
                        let widened = |(variable, range): (usize, Interval)| match &hull {
                            Some(hull) => hull.get(&variable).map(|&earlier| (variable, range.hull(earlier))),
                            None => Some((variable, range)),
                        };
                        hull = Some(changed.filter_map(widened).collect());
                    }
                    ranges.undo(mark);
                }
                for (variable, range) in hull? {
                    ranges.set(variable, range);
                }
                Some(())
            }
        }
    }

    fn propagate_from(&self, mut queue: VecDeque<usize>, ranges: &mut Ranges, budget: &Budget) -> Work<bool> {
        let mut is_queued = rustc_hash::FxHashSet::from_iter(queue.iter().copied());
        let mut parts = Vec::new();
        for _ in 0..MAX_ROUNDS * (self.conjuncts.len() + 2) {
            let Some(at) = queue.pop_front() else { break };
            is_queued.remove(&at);
            let mark = ranges.mark();
            let mut steps = 8;
            let outcome = self.revise(&self.conjuncts[at], ranges, &mut parts, &mut steps);
            budget.spend(steps)?;
            if outcome.is_none() {
                return Ok(false);
            }
            for &(variable, _) in
                ranges.trail[mark..].iter().filter(|&&(variable, old)| is_notable(old, ranges[variable]))
            {
                queue.extend(self.uses[variable].iter().filter(|&&other| is_queued.insert(other)));
            }
        }
        Ok(true)
    }

    /// Narrows a box after some variables have changed, and tells whether any point may be left.
    pub fn propagate(&self, changed: &[usize], ranges: &mut Ranges, budget: &Budget) -> Work<bool> {
        let touched: std::collections::BTreeSet<usize> =
            changed.iter().flat_map(|&variable| &self.uses[variable]).copied().collect();
        self.propagate_from(touched.into_iter().collect(), ranges, budget)
    }

    /// The same by all conjuncts. Those in one variable come first, since the others need their bounds.
    pub fn propagate_all(&self, ranges: &mut Ranges, budget: &Budget) -> Work<bool> {
        let mut queue: Vec<usize> = (0..self.conjuncts.len()).collect();
        queue.sort_by_key(|&at| {
            self.conjuncts[at].as_atom().is_none_or(|&test| self.tests[test].sum.variables.len() > 1)
        });
        self.propagate_from(queue.into(), ranges, budget)
    }

    /// A box that holds all points, unless there is proved to be none.
    pub fn bounds(&self, budget: &Budget) -> Work<Option<Ranges>> {
        let mut ranges = Ranges::from(vec![Interval::ENTIRE; self.uses.len()]);
        let is_possible = self.propagate_all(&mut ranges, budget)?;
        Ok(is_possible.then(|| ranges.all.into()))
    }
}

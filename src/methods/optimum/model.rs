//! A task as conditions on boxes, in which the objective's value is one more variable.

use super::Task;
use super::tails::bound_tails;
use crate::algebra::{Monomial, Polynomial, Rational, Term};
use crate::control::{Budget, Work};
use crate::methods::boxes::lift::Lift;
use crate::methods::real::narrow::{Narrower, Ranges};
use crate::numeric::interval::Interval;
use crate::region::{Predicate, Relation};
use rustc_hash::FxHashSet;
use std::cmp::Ordering;

/// Looking for the linear forms in a quadratic takes time with the square of its length.
const MAX_LIFTED_TERMS: usize = 2000;
/// Linear equations are multiplied by variables only in tasks with so few of those.
const MAX_MULTIPLIED_VARIABLES: usize = 40;

type Condition = (Vec<Term>, Relation);

/// The variables are those of the task, then the value, and then names for linear forms.
pub(crate) struct Model {
    pub narrower: Narrower,
    /// The exact form of each of the narrower's tests.
    pub conditions: Vec<Condition>,
    /// The number of the value, which is that of the task's own variables.
    pub value: usize,
    pub variable_count: usize,
}

/// The products of linear equations with variables that mostly have known monomials. They say nothing new, and yet they
/// tighten a linear relaxation (Sherali and Adams, 1990).
fn multiples(task: &Task, budget: &Budget) -> Work<Vec<Polynomial>> {
    let region = &task.region;
    if region.variable_count() > MAX_MULTIPLIED_VARIABLES {
        return Ok(Vec::new());
    }
    let polynomials = region.predicate.required().map(|atom| &atom.polynomial).chain([&task.objective]);
    let known: FxHashSet<&Monomial> =
        polynomials.flat_map(Polynomial::terms).map(|term| &term.monomial).collect();
    let mut multiples = Vec::new();
    for equation in region.equations().filter(|equation| equation.degree() == Some(1)) {
        for variable in 0..region.variable_count() as u32 {
            let multiple = equation.mul(&Polynomial::variable(&region.ring, variable), budget)?;
            let products = || multiple.terms().iter().filter(|term| term.monomial.degree() == 2);
            let old = products().filter(|term| known.contains(&term.monomial)).count();
            let has_square = equation.degree_in(variable) == Some(1);
            if old == products().count() || old > 0 && (has_square || 2 * old > products().count()) {
                multiples.push(multiple);
            }
        }
    }
    Ok(multiples)
}

impl Model {
    pub fn new(task: &Task, budget: &Budget) -> Work<Model> {
        let value = task.region.variable_count();
        let mut lift = Lift::new(value + 1);
        let mut lifted = |polynomial: &Polynomial| {
            if polynomial.degree() != Some(2) || polynomial.terms().len() > MAX_LIFTED_TERMS {
                return Work::Ok(None);
            }
            let terms = lift.rewrite(polynomial.terms(), budget)?;
            let has_name = terms
                .iter()
                .flat_map(|term| term.monomial.powers())
                .any(|&(variable, _)| variable as usize > value);
            Ok(has_name.then_some(terms))
        };
        let plain = |conjunct: &Predicate| {
            conjunct.map(|atom| Predicate::Atom((atom.polynomial.terms().to_vec(), atom.relation)))
        };
        let mut conjuncts: Vec<Predicate<Condition>> =
            task.region.predicate.conjuncts().iter().map(plain).collect();
        for atom in task.region.predicate.required() {
            conjuncts.extend(lifted(&atom.polynomial)?.map(|terms| Predicate::Atom((terms, atom.relation))));
        }
        let mut equations: Vec<Vec<Term>> =
            [task.objective.terms().to_vec()].into_iter().chain(lifted(&task.objective)?).collect();
        for terms in &mut equations {
            terms.push(Term { monomial: Monomial::variable(value as u32), coefficient: -&Rational::ONE });
        }
        equations.extend(lift.definitions);
        equations.extend(multiples(task, budget)?.iter().map(|multiple| multiple.terms().to_vec()));
        conjuncts.extend(equations.into_iter().map(|terms| Predicate::Atom((terms, Relation::EQUAL))));
        let conditions = conjuncts.iter().flat_map(Predicate::atoms).cloned().collect();
        let narrower = Narrower::of_conjuncts(lift.variable_count, conjuncts, budget)?;
        Ok(Model { narrower, conditions, value, variable_count: lift.variable_count })
    }

    /// Narrows a box to the points whose value is at most `ceiling`, and tells whether any may be left.
    pub fn narrow(&self, ceiling: f64, ranges: &mut Ranges, budget: &Budget) -> Work<bool> {
        let Some(values) = ranges[self.value].meet(Interval::new(f64::NEG_INFINITY, ceiling)) else {
            return Ok(false);
        };
        ranges.set(self.value, values);
        if !self.narrower.propagate_all(ranges, budget)? {
            return Ok(false);
        } else if ranges.iter().all(|range| range.is_bounded()) {
            return Ok(true);
        }
        let mark = ranges.mark();
        for test in self.required(ranges).into_iter().map(|at| &self.narrower.tests[at]) {
            budget.spend(20 * test.sum.cost)?;
            for side in
                [Ordering::Greater, Ordering::Less].into_iter().filter(|&side| !test.relation.allows(side))
            {
                if bound_tails(&test.sum, side, ranges).is_none() {
                    return Ok(false);
                }
            }
        }
        Ok(ranges.mark() == mark || self.narrower.propagate_all(ranges, budget)?)
    }

    /// A box with all points whose value is at most `ceiling`, unless there is proved to be none.
    pub fn bounds(&self, ceiling: f64, budget: &Budget) -> Work<Option<Vec<Interval>>> {
        let mut ranges = Ranges::from(vec![Interval::ENTIRE; self.variable_count]);
        Ok(self.narrow(ceiling, &mut ranges, budget)?.then(|| ranges.to_vec()))
    }

    /// The tests that hold at all points within a box: the conjuncts, and each alternative that alone is possible there.
    pub fn required(&self, ranges: &[Interval]) -> Vec<usize> {
        let is_possible = |part: &&Predicate<usize>| {
            let mut truth = |&at: &usize| {
                Ok::<_, std::convert::Infallible>(self.narrower.truth(&self.narrower.tests[at], ranges))
            };
            part.truth(&mut truth) != Ok(Some(false))
        };
        let mut required = Vec::new();
        let mut open: Vec<&Predicate<usize>> = self.narrower.conjuncts.iter().rev().collect();
        while let Some(predicate) = open.pop() {
            match predicate {
                Predicate::Atom(at) => required.push(*at),
                Predicate::All(parts) => open.extend(parts.iter()),
                Predicate::Any(parts) => {
                    if let [only] = Vec::from_iter(parts.iter().filter(is_possible))[..] {
                        open.push(only);
                    }
                }
            }
        }
        required
    }

    /// Those of the task's variables that occur in a product or a power, and have no bounds in a box.
    pub fn unbounded(&self, ranges: &[Interval]) -> Vec<u32> {
        let factors = self
            .narrower
            .tests
            .iter()
            .flat_map(|test| test.sum.nonlinear_terms())
            .flat_map(|term| &term.factors);
        let mut variables: Vec<u32> = factors.map(|factor| factor.variable as u32).collect();
        variables
            .retain(|&variable| (variable as usize) < self.value && !ranges[variable as usize].is_bounded());
        variables.sort_unstable();
        variables.dedup();
        variables
    }
}

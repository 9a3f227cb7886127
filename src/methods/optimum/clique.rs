//! The terms and conditions that belong to each clique of the elimination tree.

use super::planes::{Plane, Wall};
use super::record::Setting;
use crate::algebra::{Rational, Term};
use crate::control::{Budget, Work};
use crate::methods::real::narrow::{closure_of, signs_of};
use crate::numeric::enclosure::{Centred, Equation, Part};
use crate::numeric::interval::Interval;
use crate::region::{Atom, Predicate, Relation};
use std::convert::Infallible;
use std::rc::Rc;

pub(super) struct Condition {
    sum: Equation,
    relation: Relation,
    /// Its place among the region's atoms.
    number: usize,
}

/// The terms and conjuncts whose first variable has some rank, in the places of its clique.
pub(super) struct Clique {
    /// Its own comes first.
    pub ranks: Vec<usize>,
    /// The terms in its own variable alone, and the others.
    pub alone: Equation,
    pub mixed: Equation,
    pub conditions: Vec<Predicate<Rc<Condition>>>,
    /// Each child, with the places of its separator here.
    pub children: Vec<(usize, Vec<usize>)>,
}

/// Whether an atom only bounds one variable. A range says all that it does.
fn is_bound(atom: &Atom) -> bool {
    atom.polynomial.degree() == Some(1) && atom.polynomial.variables().len() == 1
}

impl Clique {
    /// The clique of each rank. The objective's constant is in none.
    pub fn all(setting: &Setting, budget: &Budget) -> Work<Vec<Clique>> {
        let Setting { task, shape, .. } = setting;
        let first_rank = |variables: Vec<u32>| {
            variables.into_iter().map(|variable| shape.rank_of(variable) as usize).min()
        };
        let local = |terms: &[Term], rank: usize| {
            let Equation { constant, mut terms, .. } = Equation::scaled(terms, &Rational::ONE);
            for factor in terms.iter_mut().flat_map(|term| &mut term.factors) {
                let place = shape.place_in_clique(rank, shape.rank_of(factor.variable as u32));
                factor.variable = place.expect("the clique has it");
            }
            Equation::of_terms(constant, terms)
        };
        budget.spend(200 * (task.objective.terms().len() + task.region.predicate.size()))?;
        let mut terms = vec![Vec::new(); shape.len()];
        for (term, scope) in task.objective.terms().iter().zip(task.term_scopes()) {
            if let Some(rank) = first_rank(scope) {
                terms[rank].push(term.clone());
            }
        }
        let mut conditions = vec![Vec::new(); shape.len()];
        let mut numbers = 0..;
        for conjunct in task.region.predicate.conjuncts() {
            let rank = first_rank(conjunct.variables()).expect("a conjunct has a variable");
            let condition = conjunct.map(|atom| {
                let number = numbers.next().expect("numbers do not end");
                Predicate::Atom(Rc::new(Condition {
                    sum: local(atom.polynomial.terms(), rank),
                    relation: atom.relation,
                    number,
                }))
            });
            conditions[rank].extend((!conjunct.as_atom().is_some_and(is_bound)).then_some(condition));
        }
        let widened = |numbers: &[u32]| Vec::from_iter(numbers.iter().map(|&number| number as usize));
        let clique = |(rank, (terms, conditions)): (usize, (Vec<Term>, _))| {
            let (alone, mixed): (Vec<Term>, Vec<Term>) =
                terms.into_iter().partition(|term| term.monomial.powers().len() == 1);
            let with_places = |child: usize| (child, widened(&shape.places_in_parent(child)));
            Clique {
                ranks: [vec![rank], widened(shape.later_ranks(rank))].concat(),
                alone: local(&alone, rank),
                mixed: local(&mixed, rank),
                conditions,
                children: widened(shape.children(rank)).into_iter().map(with_places).collect(),
            }
        };
        Ok(terms.into_iter().zip(conditions).enumerate().map(clique).collect())
    }

    /// The places of its separator.
    pub fn separator(&self) -> Vec<usize> {
        (1..self.ranks.len()).collect()
    }

    /// The steps of a budget that one box takes in one pass.
    pub fn steps(&self) -> usize {
        let conditions =
            self.conditions.iter().flat_map(Predicate::atoms).map(|condition| 30 + 6 * condition.sum.cost);
        30 + 2 * self.mixed.cost + 15 * self.children.len() + conditions.sum::<usize>()
    }

    /// The conditions that may bind on a box, given multipliers for all atoms or none. `None` if they cannot hold there.
    pub fn walls<const N: usize>(&self, sides: &[Centred; N], multipliers: &[f64]) -> Option<Vec<Wall<N>>> {
        let ranges = sides.map(|side| side.range);
        let mut walls = Vec::new();
        for conjunct in &self.conditions {
            let truth = conjunct.truth(&mut |condition| {
                let Condition { ref sum, relation, number } = **condition;
                let mut plane = Plane::ZERO;
                plane.add_sum(sum, sides);
                let truth =
                    relation.truth_for(signs_of(plane.range(sides)).meet(signs_of(sum.range(&ranges))));
                if truth.is_none() && conjunct.as_atom().is_some() {
                    walls.push(Wall {
                        plane,
                        relation,
                        multiplier: multipliers.get(number).copied().unwrap_or(0.0),
                    });
                }
                Ok::<_, Infallible>(truth)
            });
            if truth == Ok(Some(false)) {
                return None;
            }
        }
        Some(walls)
    }

    /// The part of a box that its conditions leave.
    pub fn narrowed<const N: usize>(
        &self,
        sides: &[Centred; N],
        parts: &mut Vec<Part>,
    ) -> Option<[Interval; N]> {
        let mut ranges = sides.map(|side| side.range);
        for condition in self.conditions.iter().filter_map(Predicate::as_atom) {
            condition.sum.range_in_parts(&ranges, parts);
            condition.sum.narrow(closure_of(condition.relation), parts, &mut ranges, |_, _, _| {})?;
        }
        Some(ranges)
    }
}

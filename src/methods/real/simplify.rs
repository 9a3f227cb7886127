//! The recipe that simplifies a region: it merges conditions, solves equations, and uses the signs that bounds imply.

use super::narrow::{Narrower, Test};
use crate::algebra::{Echelon, Monomial, Polynomial, PolynomialRow, Rational, Term};
use crate::control::{Budget, Work};
use crate::numeric::enclosure::Equation;
use crate::region::{Atom, Predicate, Region, Relation};
use crate::system::{Effort, Solved};
use indexmap::IndexMap;
use std::collections::VecDeque;

/// Each round may enable the next, and few are ever needed.
const MAX_ROUNDS: usize = 8;
/// The steps for finding the linear relations among equations, and as many again for each 4,096 terms.
const REDUCTION_STEPS: u64 = 1 << 21;
/// A sum is put in for a variable where the degree then stays within this.
const MAX_EXPANDED_DEGREE: u64 = 6;

/// A region as equations that each give one variable, and the rest, in which those variables do not occur.
pub(crate) struct Reduction {
    /// A variable occurs in none of the later equations.
    pub solved: Vec<Solved>,
    pub rest: Region,
}

/// The same predicate with normalized atoms, one conjunct for each polynomial, and what those imply put into the others.
pub(crate) fn merged(predicate: &Predicate) -> Predicate {
    let mut required = IndexMap::<Vec<Term>, Atom>::new();
    for atom in predicate.required().map(Atom::normalized) {
        let known = required.entry(atom.polynomial.terms().to_vec()).or_insert_with(|| atom.clone());
        known.relation = known.relation.meet(atom.relation);
    }
    let in_context = |atom: &Atom| {
        let atom = atom.normalized();
        let known =
            required.get(atom.polynomial.terms()).and_then(|known| atom.relation.truth_for(known.relation));
        known.map_or(Predicate::Atom(atom), Predicate::constant)
    };
    let others = predicate.conjuncts().iter().filter(|conjunct| conjunct.as_atom().is_none());
    let atoms = required.values().map(|atom| Predicate::sign(atom.polynomial.clone(), atom.relation));
    Predicate::all(atoms.chain(others.map(|conjunct| conjunct.map(in_context))))
}

/// Drops each equation that is a linear combination of earlier ones, and keeps a combination that is linear and short.
fn with_independent_equations(predicate: &Predicate, budget: &Budget) -> Work<Predicate> {
    let mut conjuncts = predicate.conjuncts().to_vec();
    let mut echelon = Echelon::new();
    budget.attempt(REDUCTION_STEPS * (1 + predicate.size() as u64 / 4096), |budget| {
        for conjunct in &mut conjuncts {
            let Some(atom) = conjunct.as_atom().filter(|atom| atom.relation == Relation::EQUAL) else {
                continue;
            };
            let remainder = echelon.insert(PolynomialRow::from(atom.polynomial.clone()), budget)?.polynomial;
            if remainder.degree() <= Some(1) && remainder.variables().len() <= 1 {
                *conjunct = Predicate::sign(remainder, Relation::EQUAL);
            }
        }
        Ok(())
    })?;
    Ok(Predicate::all(conjuncts))
}

/// Uses the box that the conjuncts without `or` allow: to settle other conditions, to fix variables, and to divide by
/// variables whose signs are known.
fn with_known_signs(region: &Region, budget: &Budget) -> Work<Predicate> {
    let required = region.with(Predicate::all(region.predicate.required().cloned().map(Predicate::Atom)));
    let narrower = Narrower::new(&required, budget)?;
    let Some(ranges) = narrower.bounds(budget)? else { return Ok(Predicate::constant(false)) };
    let variable = |number: u32| Polynomial::variable(&region.ring, number);
    let mut facts = Vec::new();
    for number in required.predicate.variables() {
        let range = ranges[number as usize];
        if range.width() == 0.0 {
            let value = Polynomial::constant(&region.ring, &Rational::of_float(range.low()))
                .expect("the field is QQ");
            facts.push(Predicate::sign(variable(number).sub(&value), Relation::EQUAL));
        }
    }
    let mut divided = |atom: &Atom| {
        let terms = atom.polynomial.terms();
        let mut relation = atom.relation;
        let mut divisor = Vec::new();
        for &(number, _) in terms[0].monomial.powers() {
            let exponent =
                terms.iter().map(|term| term.monomial.exponent(number)).min().expect("there is a term");
            let sign = narrower.signs_of_variable(number as usize, &ranges);
            if exponent > 0 && [Relation::LESS, Relation::GREATER].contains(&sign) {
                // The sign may have followed from this very condition.
                facts.push(Predicate::sign(variable(number), sign));
                relation =
                    if sign == Relation::LESS && exponent % 2 == 1 { relation.mirrored() } else { relation };
                divisor.push((number, exponent));
            }
        }
        let divisor = Monomial::distinct(divisor);
        let quotient = |term: &Term| Term {
            monomial: term.monomial.over(&divisor).expect("it divides"),
            ..term.clone()
        };
        Predicate::sign(Polynomial::from_terms(&region.ring, terms.iter().map(quotient).collect()), relation)
    };
    let mut conjuncts = Vec::new();
    for conjunct in region.predicate.conjuncts() {
        let is_required = conjunct.as_atom().is_some();
        conjuncts.push(conjunct.map(|atom| {
            let truth = || {
                narrower.truth(
                    &Test { sum: Equation::new(atom.polynomial.terms()), relation: atom.relation },
                    &ranges,
                )
            };
            (!is_required).then(truth).flatten().map_or_else(|| divided(atom), Predicate::constant)
        }));
    }
    Ok(Predicate::all(conjuncts.into_iter().chain(facts)))
}

/// The conjuncts of a region while variables are solved for.
struct Substitution<'a> {
    conjuncts: Vec<Predicate>,
    /// For each variable, the conjuncts that have it or once had it.
    uses: Vec<Vec<usize>>,
    effort: Effort,
    kept: &'a [u32],
}

impl Substitution<'_> {
    /// Whether putting a value in for a variable leaves a polynomial about as simple as it was.
    fn is_tame(&self, polynomial: &Polynomial, variable: u32, value: &Polynomial) -> bool {
        let degree = u64::from(polynomial.degree_in(variable).unwrap_or(0));
        let is_bound = polynomial.degree() == Some(1) && polynomial.variables().len() == 1;
        let is_short = value.degree() <= Some(1) && value.variables().len() <= 1;
        let stays_low = degree * value.degree().unwrap_or(0) <= MAX_EXPANDED_DEGREE;
        degree == 0
            || is_bound
            || is_short && value.terms().len() <= 1
            || stays_low && (is_short || self.effort == Effort::Thorough)
    }

    /// The least used variable that an equation gives, among those whose value swells nothing.
    fn solution(&self, at: usize) -> Option<Solved> {
        let equation =
            &self.conjuncts[at].as_atom().filter(|atom| atom.relation == Relation::EQUAL)?.polynomial;
        let linear = equation
            .terms()
            .iter()
            .filter(|term| term.monomial.degree() == 1)
            .map(|term| term.monomial.powers()[0].0);
        let mut candidates: Vec<u32> =
            linear.filter(|variable| self.kept.binary_search(variable).is_err()).collect();
        candidates.sort_by_key(|&variable| self.uses[variable as usize].len());
        candidates.into_iter().take(8).find_map(|variable| {
            let occurs_once =
                equation.terms().iter().filter(|term| term.monomial.exponent(variable) > 0).count() == 1;
            let solved = occurs_once.then(|| Solved { variable, equation: equation.clone() })?;
            let value = solved.value();
            let others = self.uses[variable as usize].iter().filter(|&&other| other != at);
            let mut atoms = others.flat_map(|&other| self.conjuncts[other].atoms());
            atoms.all(|atom| self.is_tame(&atom.polynomial, variable, &value)).then_some(solved)
        })
    }

    fn run(&mut self, all_solved: &mut Vec<Solved>, budget: &Budget) -> Work<()> {
        let mut open: VecDeque<usize> = (0..self.conjuncts.len()).collect();
        while let Some(at) = open.pop_front() {
            budget.spend(50)?;
            let Some(solved) = self.solution(at) else { continue };
            let value = solved.value();
            self.conjuncts[at] = Predicate::constant(true);
            for other in std::mem::take(&mut self.uses[solved.variable as usize]) {
                self.conjuncts[other] = self.conjuncts[other].with_polynomials(|polynomial| {
                    budget.spend(32 * polynomial.terms().len() * value.terms().len().max(1))?;
                    polynomial.substitute(solved.variable, &value, budget)
                })?;
                for variable in value.variables() {
                    if !self.uses[variable as usize].contains(&other) {
                        self.uses[variable as usize].push(other);
                    }
                }
                open.push_back(other);
            }
            all_solved.push(solved);
        }
        Ok(())
    }
}

impl Reduction {
    /// The variables that are not solved for, ascending.
    pub fn unsolved(&self) -> Vec<u32> {
        let solved: rustc_hash::FxHashSet<u32> = self.solved.iter().map(|solved| solved.variable).collect();
        (0..self.rest.variable_count() as u32).filter(|variable| !solved.contains(variable)).collect()
    }

    /// The variables `kept`, ascending, are not solved for. At a glance no conjunct gets more variables than another had, so
    /// that the region stays as sparse as it was.
    pub fn new(region: &Region, effort: Effort, kept: &[u32], budget: &Budget) -> Work<Reduction> {
        let mut solved = Vec::new();
        let mut predicate = merged(&region.predicate);
        for _ in 0..MAX_ROUNDS {
            let before = predicate.clone();
            let conjuncts = with_independent_equations(&predicate, budget)?.conjuncts().to_vec();
            let mut uses = vec![Vec::new(); region.variable_count()];
            for (at, conjunct) in conjuncts.iter().enumerate() {
                for variable in conjunct.variables() {
                    uses[variable as usize].push(at);
                }
            }
            let mut substitution = Substitution { conjuncts, uses, effort, kept };
            substitution.run(&mut solved, budget)?;
            let substituted = region.with(merged(&Predicate::all(substitution.conjuncts)));
            predicate = merged(&with_known_signs(&substituted, budget)?);
            if predicate.as_constant().is_some()
                || predicate.size() == before.size() && predicate.variables() == before.variables()
            {
                break;
            }
        }
        Ok(Reduction { solved, rest: region.with(predicate) })
    }
}

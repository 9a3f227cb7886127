//! Gives names to the linear forms that expanding a polynomial has hidden.
//!
//! The enclosure of x·y - x·z on a box is as wide as y and z are, however small y - z is, and x² - 2xy + y² is not even
//! known to be positive. So each such linear form becomes a new variable, with an equation that defines it. The
//! solutions of the two systems correspond one to one.

use crate::algebra::{Monomial, Rational, Term};
use crate::control::{Budget, Work};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The new variables so far.
pub(in crate::methods) struct Lift {
    /// Counts the old variables too.
    pub variable_count: usize,
    /// The polynomial that defines each new variable.
    pub definitions: Vec<Vec<Term>>,
    names: FxHashMap<Vec<Term>, u32>,
}

/// A multiple of the square of a polynomial of degree one.
struct Square {
    weight: Rational,
    base: Vec<Term>,
}

/// A polynomial as a sum of squares, whose weights have one sign, and a rest of degree at most one.
struct Completed {
    squares: Vec<Square>,
    rest: Vec<Term>,
}

fn product(first: u32, second: u32) -> Work<Monomial> {
    Monomial::variable(first).mul(&Monomial::variable(second))
}

fn cost(terms: &[Term]) -> usize {
    terms.iter().map(|term| 40 + term.coefficient.bits() as usize).sum()
}

/// The terms that have a variable, divided by it.
fn quotient(terms: &[Term], variable: u32) -> Vec<Term> {
    let divisor = Monomial::variable(variable);
    let divided = |term: &Term| {
        Some(Term { monomial: term.monomial.over(&divisor)?, coefficient: term.coefficient.clone() })
    };
    terms.iter().filter_map(divided).collect()
}

/// Lagrange's reduction of a polynomial of degree two. `None` unless its quadratic part is semidefinite.
fn complete_squares(terms: &[Term], budget: &Budget) -> Work<Option<Completed>> {
    let mut rest = terms.to_vec();
    let mut squares: Vec<Square> = Vec::new();
    while let Some(pivot) = rest.iter().find(|term| matches!(term.monomial.powers(), [(_, 2)])) {
        let variable = pivot.monomial.powers()[0].0;
        let weight = pivot.coefficient.clone();
        if squares.first().is_some_and(|first| first.weight.is_negative() != weight.is_negative()) {
            return Ok(None);
        }
        let scale = (&weight + &weight).inv().expect("a coefficient is not zero");
        let mut base = quotient(&rest, variable);
        for term in &mut base {
            let is_pivot = term.monomial.exponent(variable) == 1;
            term.coefficient = if is_pivot { Rational::ONE } else { &term.coefficient * &scale };
        }
        budget.spend(cost(&rest))?;
        for left in &base {
            budget.spend(4 * cost(&base))?;
            let multiple = -&(&weight * &left.coefficient);
            for right in &base {
                let monomial = left.monomial.mul(&right.monomial)?;
                rest.push(Term { monomial, coefficient: &multiple * &right.coefficient });
            }
        }
        Term::combine(&mut rest, |a, b| a + b);
        squares.push(Square { weight, base });
    }
    Ok(rest.iter().all(|term| term.monomial.degree() <= 1).then_some(Completed { squares, rest }))
}

/// The variable that the most terms have, if that is more than one.
fn commonest_variable(terms: &[Term]) -> Option<u32> {
    let mut counts = BTreeMap::new();
    for term in terms {
        for &(variable, exponent) in term.monomial.powers() {
            *counts.entry(variable).or_insert(0) += exponent + 3;
        }
    }
    // A square counts for a little more, since it shows which factor was outside the bracket.
    counts
        .into_iter()
        .filter(|&(_, count)| count > 5)
        .max_by_key(|&(_, count)| count)
        .map(|(variable, _)| variable)
}

impl Lift {
    pub fn new(variable_count: usize) -> Lift {
        Lift { variable_count, definitions: Vec::new(), names: FxHashMap::default() }
    }

    /// A polynomial of degree one as a multiple of a variable, which is new if need be.
    fn name(&mut self, mut form: Vec<Term>) -> (Rational, u32) {
        Term::combine(&mut form, |a, b| a + b);
        let lead = form[0].coefficient.clone();
        if let [only] = &form[..] {
            return (lead, only.monomial.powers()[0].0);
        }
        let scale = lead.inv().expect("a coefficient is not zero");
        for term in &mut form {
            term.coefficient = &term.coefficient * &scale;
        }
        let variable = *self.names.entry(form).or_insert_with_key(|form| {
            let variable = self.variable_count as u32;
            let mut definition = form.clone();
            definition.push(Term { monomial: Monomial::variable(variable), coefficient: -&Rational::ONE });
            self.definitions.push(definition);
            self.variable_count += 1;
            variable
        });
        (lead, variable)
    }

    fn name_squares(&mut self, Completed { squares, mut rest }: Completed) -> Work<Vec<Term>> {
        for Square { weight, base } in squares {
            let (multiple, variable) = self.name(base);
            rest.push(Term {
                monomial: product(variable, variable)?,
                coefficient: &weight * &multiple.pow(2),
            });
        }
        Ok(rest)
    }

    /// The same polynomial, with fewer occurrences of variables in its terms of degree two.
    pub fn rewrite(&mut self, terms: &[Term], budget: &Budget) -> Work<Vec<Term>> {
        budget.spend(cost(terms))?;
        let (mut quadratic, mut others): (Vec<Term>, Vec<Term>) =
            terms.iter().cloned().partition(|term| term.monomial.degree() == 2);
        if quadratic.is_empty() {
            return Ok(others);
        }
        // Linear terms go into the squares only for an ellipsoid. Elsewhere they may be far larger than the squares.
        if others.iter().all(|term| term.monomial.degree() <= 1)
            && let Some(completed) = complete_squares(terms, budget)?
            && completed.rest.iter().all(|term| term.monomial.is_one())
        {
            return self.name_squares(completed);
        }
        if let Some(completed) = complete_squares(&quadratic, budget)? {
            others.extend(self.name_squares(completed)?);
            return Ok(others);
        }
        while let Some(outer) = commonest_variable(&quadratic) {
            budget.spend(cost(&quadratic))?;
            let (coefficient, inner) = self.name(quotient(&quadratic, outer));
            others.push(Term { monomial: product(outer, inner)?, coefficient });
            quadratic.retain(|term| term.monomial.exponent(outer) == 0);
        }
        others.extend(quadratic);
        Ok(others)
    }
}

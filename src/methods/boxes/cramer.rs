//! Cramer's rule for two unknowns, with the determinants multiplied out.
//!
//! Dividing by a complex number e + i·f is a block with the determinant e² + f². Intervals for the four entries show
//! that it is positive only on a small box, but the expanded polynomial shows it on any box that misses the origin.

use crate::numeric::enclosure::{Equation, Factor, Term};
use crate::numeric::interval::Interval;
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// Longer equations would give determinants that take too long to evaluate.
const MAX_TERMS: usize = 8;

/// Each unknown times the determinant equals its numerator.
pub(super) struct Cramer {
    pub determinant: Equation,
    pub numerators: [Equation; 2],
}

/// A column of the system: for each equation, the terms that multiply one unknown, or those that have none.
type Column = [Vec<Term>; 2];

fn determinant(left: &Column, right: &Column) -> Equation {
    let mut sums: BTreeMap<SmallVec<[Factor; 2]>, Interval> = BTreeMap::new();
    for (first, second, sign) in [(&left[0], &right[1], 1.0), (&left[1], &right[0], -1.0)] {
        for a in first {
            for b in second {
                let mut factors = a.factors.clone();
                for factor in &b.factors {
                    match factors.iter_mut().find(|other| other.variable == factor.variable) {
                        Some(other) => other.exponent += factor.exponent,
                        None => factors.push(*factor),
                    }
                }
                factors.sort_unstable();
                *sums.entry(factors).or_insert(Interval::ZERO) +=
                    (a.coefficient * b.coefficient).scaled(sign);
            }
        }
    }
    let constant = sums.remove(&SmallVec::new()).unwrap_or(Interval::ZERO);
    Equation::of_terms(
        constant,
        sums.into_iter().map(|(factors, coefficient)| Term { coefficient, factors }).collect(),
    )
}

impl Cramer {
    /// For equations that are linear in the unknowns. `None` unless there are two, and they are short.
    pub fn new(equations: &[&Equation], unknowns: &[usize]) -> Option<Cramer> {
        if unknowns.len() != 2 || equations.iter().any(|equation| equation.terms.len() > MAX_TERMS) {
            return None;
        }
        let mut columns = <[Column; 2]>::default();
        let mut rest = Column::default();
        for (row, equation) in equations.iter().enumerate() {
            rest[row].push(Term { coefficient: equation.constant, factors: SmallVec::new() });
            for mut term in equation.terms.iter().cloned() {
                let occurs = |unknown: &usize| term.factors.iter().any(|factor| factor.variable == *unknown);
                match unknowns.iter().position(occurs) {
                    Some(column) => {
                        term.factors.retain(|factor| factor.variable != unknowns[column]);
                        columns[column][row].push(term);
                    }
                    None => rest[row].push(term),
                }
            }
        }
        // The rest is on the left of the equations, and exchanging two columns makes up for its sign.
        Some(Cramer {
            determinant: determinant(&columns[0], &columns[1]),
            numerators: [determinant(&columns[1], &rest), determinant(&rest, &columns[0])],
        })
    }
}

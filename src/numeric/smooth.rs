//! Polynomials in real doubles, with their first and second derivatives. They only propose.

use super::interval::Interval;
use crate::algebra::Polynomial;
use smallvec::SmallVec;

pub(crate) struct SmoothTerm {
    pub coefficient: f64,
    /// Each variable's place among those of the polynomial, with its exponent.
    pub powers: SmallVec<[(u32, u32); 2]>,
}

pub(crate) struct Smooth {
    pub terms: Vec<SmoothTerm>,
    /// Ascending.
    pub variables: Vec<u32>,
}

/// A power by repeated squaring, which gives the same bits on every machine.
pub(crate) fn power(base: f64, exponent: u32) -> f64 {
    match exponent {
        0 => 1.0,
        1 => base,
        _ => power(base * base, exponent / 2) * if exponent % 2 == 1 { base } else { 1.0 },
    }
}

impl Smooth {
    pub fn new(polynomial: &Polynomial) -> Smooth {
        let variables = polynomial.variables();
        let place = |&(variable, exponent): &(u32, u32)| {
            (variables.partition_point(|&v| v < variable) as u32, exponent)
        };
        let terms = polynomial.terms().iter().map(|term| SmoothTerm {
            coefficient: Interval::enclosing(&term.coefficient).midpoint(),
            powers: term.monomial.powers().iter().map(place).collect(),
        });
        Smooth { terms: terms.collect(), variables }
    }

    /// The steps of a budget that one evaluation with its gradient takes.
    pub fn steps(&self) -> usize {
        4 + self.terms.iter().map(|term| 1 + term.powers.len().pow(2)).sum::<usize>()
    }

    /// The value of a term after differentiation by the factors at some of its positions.
    pub fn differentiated(&self, term: &SmoothTerm, positions: &[usize], point: &[f64]) -> f64 {
        let mut product = term.coefficient;
        for (position, &(place, mut exponent)) in term.powers.iter().enumerate() {
            for _ in positions.iter().filter(|&&chosen| chosen == position) {
                product *= f64::from(exponent);
                exponent = exponent.saturating_sub(1);
            }
            product *= power(point[self.variables[place as usize] as usize], exponent);
        }
        product
    }

    pub fn value(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|term| self.differentiated(term, &[], point)).sum()
    }

    /// The sum of the absolute values of its terms, beside which its value may be small.
    pub fn magnitude(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|term| self.differentiated(term, &[], point).abs()).sum()
    }

    /// The derivative by each of its own variables.
    pub fn gradient(&self, point: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; self.variables.len()];
        for term in &self.terms {
            for (position, &(place, _)) in term.powers.iter().enumerate() {
                gradient[place as usize] += self.differentiated(term, &[position], point);
            }
        }
        gradient
    }

    /// Gives each term's second derivative by each two variables, which may be the same, once.
    pub fn curvatures(&self, point: &[f64], mut add: impl FnMut(u32, u32, f64)) {
        for term in &self.terms {
            let variable = |position: usize| self.variables[term.powers[position].0 as usize];
            for first in 0..term.powers.len() {
                for second in 0..=first {
                    add(
                        variable(first),
                        variable(second),
                        self.differentiated(term, &[first, second], point),
                    );
                }
            }
        }
    }
}

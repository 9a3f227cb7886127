//! A region in doubles, for the methods that propose points.

use crate::control::{Budget, Work};
use crate::numeric::smooth::Smooth;
use crate::region::{Atom, Predicate, Region, Relation};
use std::cmp::Ordering;
use std::convert::Infallible;

/// A value below this share of its terms is taken for zero.
const ROUNDING: f64 = 1e-12;

pub(crate) struct Literal {
    pub atom: Atom,
    pub smooth: Smooth,
    /// Its place among the literals.
    pub number: usize,
}

pub(crate) struct Sketch {
    pub region: Region,
    pub literals: Vec<Literal>,
    /// Its atoms are places among the literals.
    pub predicate: Predicate<usize>,
}

/// The sign that a value seems to have, given the sum of the sizes of its terms.
pub(crate) fn apparent_sign(value: f64, magnitude: f64) -> Option<Ordering> {
    if value.abs() <= ROUNDING * magnitude && magnitude.is_finite() {
        Some(Ordering::Equal)
    } else {
        value.partial_cmp(&0.0)
    }
}

impl Literal {
    pub fn relation(&self) -> Relation {
        self.atom.relation
    }

    pub fn seems_true(&self, point: &[f64]) -> bool {
        apparent_sign(self.smooth.value(point), self.smooth.magnitude(point))
            .is_some_and(|sign| self.relation().allows(sign))
    }

    /// About the distance of a point from where its polynomial vanishes.
    pub fn distance(&self, point: &[f64]) -> f64 {
        let slope = self.smooth.gradient(point).iter().map(|entry| entry * entry).sum::<f64>().sqrt();
        self.smooth.value(point).abs() / slope.max(f64::MIN_POSITIVE)
    }
}

impl Sketch {
    pub fn new(region: &Region, budget: &Budget) -> Work<Sketch> {
        budget.spend(60 * region.predicate.size())?;
        let mut literals = Vec::new();
        let predicate = region.predicate.map(|atom| {
            literals.push(Literal {
                atom: atom.clone(),
                smooth: Smooth::new(&atom.polynomial),
                number: literals.len(),
            });
            Predicate::Atom(literals.len() - 1)
        });
        Ok(Sketch { region: region.clone(), literals, predicate })
    }

    /// The steps of a budget that one evaluation of all literals takes.
    pub fn steps(&self) -> usize {
        self.literals.iter().map(|literal| literal.smooth.steps()).sum()
    }

    pub fn seems_true(&self, point: &[f64]) -> bool {
        let truth =
            self.predicate.truth(&mut |&at| Ok::<_, Infallible>(Some(self.literals[at].seems_true(point))));
        truth == Ok(Some(true))
    }

    /// Literals that imply the predicate, and that a point is nearest to meeting.
    pub fn nearest_case(&self, point: &[f64]) -> Vec<&Literal> {
        let distance = |literal: &Literal| {
            if literal.seems_true(point) { 0.0 } else { 1e-300 + literal.distance(point).min(1e100) }
        };
        let Ok(case) = self
            .predicate
            .implicant(true, &mut |&at| Ok::<_, Infallible>(Some(distance(&self.literals[at]))));
        case.expect("the predicate is not false").atoms.into_iter().map(|&at| &self.literals[at]).collect()
    }
}

//! Regions of a line, as intervals.

use super::{Predicate, Relation};
use crate::algebra::{Algebraic, Polynomial};
use crate::control::{Budget, Work};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct End {
    pub value: Algebraic,
    pub is_included: bool,
}

/// An interval that is not empty. It may be one point. An end that is `None` is infinite.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stretch {
    pub low: Option<End>,
    pub high: Option<End>,
}

impl Stretch {
    pub fn as_point(&self) -> Option<&Algebraic> {
        self.low.as_ref().filter(|_| self.low == self.high).map(|end| &end.value)
    }

    /// How a point compares with each end that is finite.
    pub fn bounds(&self) -> Vec<(Relation, &Algebraic)> {
        if let Some(value) = self.as_point() {
            return vec![(Relation::EQUAL, value)];
        }
        let sides = [(&self.low, Relation::GREATER), (&self.high, Relation::LESS)];
        let finite = sides.into_iter().filter_map(|(end, side)| Some((end.as_ref()?, side)));
        finite
            .map(|(end, side)| (if end.is_included { side.join(Relation::EQUAL) } else { side }, &end.value))
            .collect()
    }

    /// The condition that a variable lies in one of some intervals.
    pub fn predicate(stretches: &[Stretch], variable: &Polynomial, budget: &Budget) -> Work<Predicate> {
        let mut alternatives = Vec::new();
        for stretch in stretches {
            let bounds = stretch.bounds().into_iter();
            let conjuncts =
                bounds.map(|(relation, value)| Predicate::compared(variable, relation, value, budget));
            alternatives.push(Predicate::all(conjuncts.collect::<Work<Vec<_>>>()?));
        }
        Ok(Predicate::any(alternatives))
    }
}

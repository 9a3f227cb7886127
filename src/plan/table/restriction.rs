//! Sets made from two sets. Where both have equations, so does their intersection, and no network is needed for it.

use crate::algebra::{Polynomial, Rational};
use crate::control::Budget;
use crate::network::{Answer, Combination, NetworkError};
use crate::plan::set::Set;
use crate::system::{Constraint, Source};

impl Set {
    pub fn combined(&self, other: &Set, combination: Combination, budget: &Budget) -> Answer<Set> {
        if self.ring() != other.ring() {
            return Err(NetworkError::DifferentRings(self.ring().clone(), other.ring().clone()));
        }
        Ok(match (combination, self.equations(), other.equations()) {
            (Combination::Intersection, Some(a), Some(b)) => a.plus(&b).into(),
            _ => {
                let first = self.network(budget)?;
                let second = other.network(budget)?;
                first.expanded(budget)?.combined(second.expanded(budget)?, combination, budget)?.into()
            }
        })
    }

    /// The points at which some variables have some values.
    pub(in crate::plan) fn at(&self, values: &[(u32, Rational)], budget: &Budget) -> Answer<Set> {
        let mut equations = Vec::new();
        for (variable, value) in values {
            let value = Polynomial::constant(self.ring(), value)?;
            equations.push(Constraint::equation(Polynomial::variable(self.ring(), *variable).sub(&value)));
        }
        self.restricted(equations, budget)
    }

    /// The points that also meet some constraints in its ring.
    pub(in crate::plan) fn restricted(
        &self,
        constraints: impl IntoIterator<Item = Constraint<Polynomial>>,
        budget: &Budget,
    ) -> Answer<Set> {
        self.combined(&Source::new(self.ring(), constraints).into(), Combination::Intersection, budget)
    }
}

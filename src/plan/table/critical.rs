//! Polynomials in the parameters, away from whose zeros the number of real points is locally constant.

use crate::algebra::Poly;
use crate::control::{Budget, Work};
use crate::methods::critical;
use crate::network::{Answer, settled};
use crate::plan::ask::{Question, Row, Turn};
use crate::plan::set::Set;
use crate::system::{Constraint, SignCondition};

/// The set must be finite over almost every value. The polynomials have the parameters for their variables, and none is zero.
pub(in crate::plan) struct Critical<'a> {
    pub set: &'a Set,
    /// Ascending.
    pub parameters: &'a [u32],
    pub conditions: &'a [SignCondition],
}

impl Critical<'_> {
    fn by_eliminants(&self, budget: &Budget) -> Work<Option<Answer<Vec<Poly>>>> {
        let Some(source) = self.set.source(budget)? else { return Ok(None) };
        let has_unknown = source.ring().variable_count() + source.nonzero.len() > self.parameters.len();
        if !source.is_packable() || !has_unknown {
            return Ok(None);
        }
        Ok(critical::by_eliminants(&source, self.parameters, self.conditions, budget)?.map(Ok))
    }

    /// Where a strict condition holds it is not zero. A weak one needs the set both with and without its zeros.
    fn by_networks(&self, budget: &Budget) -> Answer<Vec<Poly>> {
        let (strict, weak): (Vec<_>, Vec<_>) =
            self.conditions.iter().partition(|condition| condition.is_strict());
        let mut polys = Vec::new();
        for extra in std::iter::once(None).chain(weak.into_iter().map(Some)) {
            let holes = strict
                .iter()
                .copied()
                .chain(extra)
                .map(|condition| Constraint::inequation(condition.polynomial.clone()));
            let set = self.set.restricted(holes, budget)?;
            let network = match self.parameters {
                [_] => set.network_ending_in(self.parameters, budget)?,
                _ => set.generic(self.parameters, budget)?,
            };
            polys.extend(critical::of_last_ranks(network.expanded(budget)?, self.parameters));
        }
        Ok(polys)
    }
}

impl Question for Critical<'_> {
    type Answer = Answer<Vec<Poly>>;
    const NAME: &'static str = "the critical values";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Row {
                method: "eliminants",
                wins_when: "the system is dense",
                applies: |q| q.set.equations().is_some(),
                turn: |_| Turn::Share(4),
                run: Self::by_eliminants,
            },
            Row {
                method: "networks with the parameters last",
                wins_when: "elimination stays small in every clique",
                applies: |_| true,
                turn: |_| Turn::Share(1),
                run: |q, budget| settled(q.by_networks(budget)).map(Some),
            },
        ]
    }
}

//! Ways to the least value of a polynomial on a region over QQ.
//!
//! Within a gap, `polish` and `record` find and prove good points, while `branch` or `tree` proves that no point is much
//! better. `model`, `tails`, `columns` and `program` give `branch` its bounds, and `clique`, `planes` and `bounds` serve `tree`. `strata` is for exact answers.

mod bounds;
pub(crate) mod branch;
mod clique;
mod columns;
pub(crate) mod model;
mod planes;
mod polish;
mod program;
pub(crate) mod record;
pub(crate) mod strata;
mod tails;
pub(crate) mod tree;

use super::real::Witness;
use crate::algebra::{MAX_VARIABLES, Polynomial, Ring, Term, VarName};
use crate::control::{Stop, Work};
use crate::region::{Predicate, Region, Relation, representatives};
use std::collections::BTreeMap;

/// An objective to be minimized on a region of its ring, which is over QQ.
#[derive(Clone)]
pub(crate) struct Task {
    pub objective: Polynomial,
    pub region: Region,
}

/// How a search within a gap ends.
pub(crate) enum Finding {
    Empty,
    /// No point has a value that is lower by more than the gap.
    Best(Witness),
}

impl Task {
    /// The variables of each term of the objective.
    pub fn term_scopes(&self) -> Vec<Vec<u32>> {
        let scope = |term: &Term| term.monomial.powers().iter().map(|&(variable, _)| variable).collect();
        self.objective.terms().iter().map(scope).collect()
    }

    /// The same in the ring of some variables, ascending, which include all that occur.
    pub fn within(&self, variables: &[u32]) -> Task {
        let region = self.region.within(variables);
        let place = |variable| variables.binary_search(&variable).ok().map(|place| place as u32);
        Task {
            objective: self.objective.renamed(&region.ring, place).expect("its variables are kept"),
            region,
        }
    }

    /// Its parts that share no variable, each with its variables, ascending. The objective's constant is in none.
    pub fn parts(&self) -> Vec<(Vec<u32>, Task)> {
        let conjuncts = self.region.predicate.conjuncts();
        let scopes: Vec<Vec<u32>> =
            conjuncts.iter().map(Predicate::variables).chain(self.term_scopes()).collect();
        let representatives = representatives(self.region.variable_count(), scopes.iter().map(Vec::as_slice));
        let mut groups = BTreeMap::<u32, (Vec<u32>, Vec<Predicate>, Vec<Term>)>::new();
        for (at, scope) in scopes.iter().enumerate().filter(|(_, scope)| !scope.is_empty()) {
            let (variables, conditions, terms) =
                groups.entry(representatives[scope[0] as usize]).or_default();
            variables.extend(scope);
            match at.checked_sub(conjuncts.len()) {
                Some(term) => terms.push(self.objective.terms()[term].clone()),
                None => conditions.push(conjuncts[at].clone()),
            }
        }
        let part = |(mut variables, conditions, terms): (Vec<u32>, Vec<Predicate>, Vec<Term>)| {
            variables.sort_unstable();
            variables.dedup();
            let objective = Polynomial::from_terms(&self.region.ring, terms);
            let part =
                Task { objective, region: self.region.with(Predicate::all(conditions)) }.within(&variables);
            (variables, part)
        };
        groups.into_values().map(part).collect()
    }

    /// The region in a ring with a last further variable, to which the objective stands in some relation.
    pub fn with_value(&self, relation: Relation) -> Work<Region> {
        let blocks = self.region.ring.blocks().iter().cloned().chain([VarName::plain("the value").into()]);
        let ring = Ring::from_blocks(self.region.ring.field(), blocks.collect());
        let ring = ring.map_err(|_| Stop::Limit { what: "the number of variables", limit: MAX_VARIABLES })?;
        let value = Polynomial::variable(&ring, self.region.variable_count() as u32);
        let objective = Polynomial::from_terms(&ring, self.objective.terms().to_vec());
        Ok(self
            .region
            .renamed(&ring, |variable| variable)
            .and(Predicate::sign(objective.sub(&value), relation)))
    }
}

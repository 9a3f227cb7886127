//! One clique's system into disjoint regular systems.
//!
//! Three methods share one interface, and convert each other's messages, so each clique takes the
//! fastest that applies to it: `table` when every variable has a few known values, `toric` for monomials
//! and binomials, and `general` for anything.

mod clique;
mod content;
mod general;
mod join;
mod step;
mod table;
mod toric;

pub(crate) use clique::{Clique, Constraint, Message, Placed};
pub(crate) use content::{Content, Factor};
pub(crate) use general::{Solver, System};
pub(crate) use join::Join;
pub(crate) use step::{Builder, Ports, Step, gathered, tidied};
pub(crate) use table::Domains;
pub(crate) use toric::{Lattice, MAX_CLIQUE, Relation};

use crate::control::{Budget, Stop, Work};
use clique::Cells;
use std::hash::Hash;

/// Numbers values in the order in which they first come.
pub(crate) type Interner<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

pub(crate) fn intern<T: Hash + Eq>(interner: &mut Interner<T>, value: T) -> u32 {
    interner.insert_full(value).0 as u32
}

/// Which methods a sweep uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// The fastest that applies to each clique.
    Best,
    /// For a binomial system in cliques of at most [`MAX_CLIQUE`] variables: keep only the cells in which
    /// each zero variable is the sole zero of some term. The others lie in the closure of a larger cell.
    Candidates,
    /// The general method alone, against which tests check the others.
    #[cfg(test)]
    General,
}

/// Splits a clique's solutions into nodes for its first variable over cells in the others.
pub(crate) fn triangularize(
    clique: &Clique,
    method: Method,
    domains: &mut Domains,
    budget: &Budget,
) -> Work<(Step, Message)> {
    let special = match method {
        Method::Best => match table::step(clique, domains, budget)? {
            // A Hermite form can pass the limit on exponents where polynomial arithmetic does not.
            None => match toric::step(clique, false, domains, budget) {
                Err(Stop::Limit { .. })
                    if clique.constraints.iter().any(|own| own.item.confines().is_some()) =>
                {
                    None
                }
                result => result?,
            },
            done => done,
        },
        Method::Candidates => toric::step(clique, true, domains, budget)?,
        #[cfg(test)]
        Method::General => None,
    };
    special.map_or_else(|| general::step(clique, domains, budget), Ok)
}

/// The message of a clique with its cells made pairwise disjoint.
pub(crate) fn separate(
    message: Message,
    clique: &Clique,
    domains: &Domains,
    budget: &Budget,
) -> Work<Message> {
    if message.separated {
        return Ok(message);
    }
    if let Cells::Toric(tori) = &message.cells
        && let Some(disjoint) = tori.separated(budget)?
    {
        return Ok(Message { cells: Cells::Toric(disjoint), separated: true });
    }
    let systems = message.systems(clique.base, &clique.domains[1..], domains, budget)?;
    Ok(Message { cells: Cells::General(Solver::new(budget).separate(&systems)?), separated: true })
}

//! One clique's system into disjoint simple systems.
//!
//! `vocabulary` has the types that the methods share. Three methods stand on it, and convert each other's
//! messages: `table` when every variable has a few known values, `toric` for monomials and binomials, and
//! `general` for anything. `choose` gives each clique the fastest that applies. In tests and debug
//! builds, `check` then tries the result at points that `probe` finds.

mod check;
mod choose;
mod factors;
mod general;
pub(crate) mod probe;
mod table;
#[cfg(test)]
mod tests;
mod toric;
mod vocabulary;

pub(crate) use choose::{Method, partition, triangularize};
pub(crate) use general::{Assumed, Assumptions, Resultant, Solver, triangularize as by_general_method};
pub(crate) use table::Domains;
pub(crate) use vocabulary::clique::{Clique, Placed};
pub(crate) use vocabulary::content::{Content, SimplePoly};
pub(crate) use vocabulary::draft::{Builder, Draft, DraftContent, Ports, gathered, sorted_set};
pub(crate) use vocabulary::join::Join;
pub(crate) use vocabulary::message::{Message, Overlap};
pub(crate) use vocabulary::system::System;
pub(crate) use vocabulary::torus::MAX_CLIQUE;
pub(crate) use vocabulary::{Interner, intern};

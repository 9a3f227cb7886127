//! The system on one clique, and the messages that ranks pass to their parents.
//!
//! Variable 0 of a clique is the one being eliminated; the others are its separator. A message covers the
//! projection of everything under a rank with cells in the separator's variables, numbered from 0.

use super::general::System;
use super::step::Ports;
use super::table::{Domains, Table};
use super::toric::Tori;
use crate::algebra::{Base, Poly};
use crate::control::{Budget, Work};

/// A normalized polynomial that must vanish, or must not, in variables numbered without gaps.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Constraint {
    pub poly: Poly,
    pub vanishes: bool,
}

impl Constraint {
    /// Whether it is an equation of at most two terms, or an inequation of one.
    pub fn is_binomial(&self) -> bool {
        self.poly.len() <= 1 + usize::from(self.vanishes)
    }
}

/// Something in its own variables, and the positions of those in the clique, ascending.
pub(crate) struct Placed<'a, T> {
    pub item: &'a T,
    pub positions: &'a [u32],
}

impl Placed<'_, Constraint> {
    pub fn poly(&self) -> Poly {
        self.item.poly.rename(|v| self.positions[v] as usize)
    }
}

pub(crate) struct Clique<'a> {
    pub base: Base,
    /// For each variable, its entry in the [`Domains`] if it has few values.
    pub domains: &'a [Option<u32>],
    /// The constraints within the clique that no child has applied.
    pub constraints: Vec<Placed<'a, Constraint>>,
    pub children: Vec<Placed<'a, Message>>,
}

impl Clique<'_> {
    pub fn size(&self) -> usize {
        self.domains.len()
    }

    /// The domains of the variables at some positions.
    pub fn domains_at(&self, positions: &[u32]) -> Vec<Option<u32>> {
        positions.iter().map(|&at| self.domains[at as usize]).collect()
    }
}

/// Cells with their ports, in the form that suits the method which made them.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Message {
    pub cells: Cells,
    /// Whether the cells are known to be pairwise disjoint.
    pub separated: bool,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cells {
    Table(Table),
    Toric(Tori),
    General(Vec<(System, Ports)>),
}

impl Message {
    /// The number of cells.
    pub fn len(&self) -> usize {
        match &self.cells {
            Cells::Table(table) => table.len(),
            Cells::Toric(tori) => tori.len(),
            Cells::General(systems) => systems.len(),
        }
    }

    /// The cells as regular systems, given the domain of each of the message's variables.
    pub fn systems(
        &self,
        base: Base,
        own: &[Option<u32>],
        domains: &Domains,
        budget: &Budget,
    ) -> Work<Vec<(System, Ports)>> {
        match &self.cells {
            Cells::Table(table) => table.systems(&domains.all(own).unwrap_or_default(), budget),
            Cells::Toric(tori) => tori.systems(base, own.len(), budget),
            Cells::General(systems) => Ok(systems.clone()),
        }
    }
}

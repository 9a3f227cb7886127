//! Numerical tools for polynomial systems over QQ.
//!
//! Floating point proposes, and never decides. What decides here rounds outward: discs and intervals of doubles, and
//! the balls of `algebra`. Only the basic operations of IEEE 754 and the crate libm are used, so every machine gets the
//! same bits.

pub(crate) mod affine;
pub(crate) mod cholesky;
mod dense;
mod disc;
pub(crate) mod enclosure;
mod equations;
pub(crate) mod interval;
mod krawczyk;
pub(crate) mod pivots;
mod precise;
mod program;
mod root;
pub(crate) mod simplex;
pub(crate) mod smooth;
mod sparse;
#[cfg(test)]
mod tests;
mod tracker;

pub(crate) use disc::Disc;
pub(crate) use equations::{Equations, Formula};
pub(crate) use krawczyk::{Elimination, Fibre};
pub(crate) use program::Program;
pub(crate) use root::Root;
pub(crate) use tracker::{Care, Homotopy, Start, random_unit};

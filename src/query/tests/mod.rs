//! Seeded property tests of the engine and its queries, against brute force and Gröbner bases.

mod algebraic;
pub(super) mod invariant;
mod points;
pub(super) mod systems;

//! Exact values as people write them: fractions, square roots, and numbered roots of polynomials.
//!
//! A [`Tower`] computes with square roots, and `roots` solves an equation by them where that is possible. A
//! [`Solver`] does that for a triangular system. An [`Expression`] is the result, ready to be printed.
//! A [`Solution`] has one for each unknown that is not free.

mod branches;
mod expression;
mod intervals;
mod numbers;
mod roots;
mod solution;
#[cfg(test)]
mod tests;
mod tower;
mod writing;

pub(crate) use branches::{Branch, MAX_SOLUTIONS, Solver, Step, check_count, initial_in};
pub(crate) use expression::{Expression, Notation};
pub(crate) use intervals::{Intervals, Shown};
pub(crate) use numbers::{Forms, numbered_roots, position_among};
pub(crate) use solution::Solution;
pub(crate) use tower::{Reach, squarefree_part};
use tower::{Surd, Tower};

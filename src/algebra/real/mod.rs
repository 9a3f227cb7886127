//! Coordinates of points: exact where they can be, and otherwise complex balls that are sure to hold the true value.

mod algebraic;
mod ball;
mod bracket;
mod decimal;
mod definition;
mod descartes;
mod embedding;
mod floats;
mod number;
mod parts;
mod roots;
mod sign;
mod simplest;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use algebraic::{Algebraic, FIRST_PRECISION};
pub(crate) use ball::Ball;
pub(crate) use bracket::Bracket;
pub(crate) use definition::{Located, Locus, complex_roots};
pub(crate) use descartes::isolate_real;
pub(crate) use number::{Number, NumberError};
pub(crate) use roots::{isolate, remaining_roots};
pub(crate) use sign::Sign;

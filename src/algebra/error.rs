//! What can go wrong in building rings and polynomials.

use super::{Field, Ring};
use crate::control::Stop;
use thiserror::Error;

/// An operation on fields, rings or polynomials that has no result.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum AlgebraError {
    /// The order of a finite field must be a prime below 2^63.
    #[error("GF({0}) needs a prime below 2^63, and {0} is not one")]
    NotPrime(u64),
    /// A divisor is zero in the field.
    #[error("division by zero in {0}")]
    DivisionByZero(Field),
    /// A ring was given the same variable twice.
    #[error("the variable {0} is declared twice")]
    DuplicateVariable(String),
    /// A polynomial cannot move from the first ring to the second.
    #[error("a polynomial of {0} does not belong to {1}")]
    RingMismatch(Ring, Ring),
    /// The operation needs a finite field.
    #[error("this needs a finite field GF(p), and the ring is over QQ")]
    NotFinite,
    /// The work was stopped.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

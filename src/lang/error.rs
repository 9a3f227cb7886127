//! What can go wrong while a program runs.

use crate::algebra::{AlgebraError, Integer};
use crate::api::{Cause, Error, ErrorKind};
use crate::control::Stop;
use crate::network::NetworkError;
use std::io;

pub(super) type Run<T> = Result<T, RunError>;

/// What kind of end a program came to, which decides its exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Limit,
    Interrupted,
    /// Whoever read the output has stopped reading, which is no fault.
    Closed,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum RunError {
    #[error("division by zero")]
    DivisionByZero,

    #[error("{0} cannot have a negative exponent")]
    NegativeExponent(&'static str),
    #[error("the index {index} is out of range: it must be in {start}..{end}")]
    Index { index: Integer, start: i64, end: i64 },
    #[error("the slice {start}..{end} is out of range: it must be within 0..{length}")]
    Slice { start: Integer, end: Integer, length: u64 },
    #[error("the index {0} is out of range for these variables")]
    NoSuchVariable(String),

    #[error("the pattern has {0} items, but the list has {1}")]
    PatternLength(usize, u64),
    #[error("this variable is used before its definition has run")]
    Unset,
    #[error("{0}")]
    Assertion(String),
    #[error("assertion failed: the left side is {0}, and the right side is {1}")]
    Unequal(String, String),
    /// An argument that has the right type and a wrong value: what it must be, and what it is.
    #[error("expected {0}, but found {1}")]
    Expected(&'static str, String),

    #[error("the values are too few: the shortest recurrence that fits all {given} has length {length}, and confirming it takes {}", 2 * length + 2)]
    Unconfirmed { given: usize, length: usize },

    #[error("no generator is a polynomial, so the ring is not known")]
    NoRing,
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error("internal error: a value does not have the type that was inferred for it")]
    Mistyped,
    #[error(transparent)]
    Library(Error),
}

impl<E: Into<Error>> From<E> for RunError {
    fn from(error: E) -> RunError {
        RunError::Library(error.into())
    }
}

impl RunError {
    pub(super) fn stop(&self) -> Option<&Stop> {
        if let RunError::Library(error) = self { error.stop() } else { None }
    }

    pub(super) fn kind(&self) -> ErrorKind {
        if let RunError::Library(error) = self { error.kind() } else { ErrorKind::Invalid }
    }

    pub(super) fn severity(&self) -> Severity {
        match (self, self.kind()) {
            (_, ErrorKind::Interrupted) => Severity::Interrupted,
            (_, ErrorKind::Limit) => Severity::Limit,
            (RunError::Output(error), _) if error.kind() == io::ErrorKind::BrokenPipe => Severity::Closed,
            _ => Severity::Error,
        }
    }

    pub(super) fn help(&self) -> Option<String> {
        let help = match (self, self.stop()) {
            (_, Some(Stop::Timeout)) => "`--timeout SECONDS` sets the limit",
            (_, Some(Stop::Memory)) => "`--max-memory SIZE` sets the limit",
            (RunError::NegativeExponent("an Int"), _) => {
                "write `1/2^n` for `2^-n`, or make the base a Rat: `(2/1)^-n`"
            }
            (RunError::NoRing, _) => "name it: `ideal(R, [...])`",
            (RunError::Library(error), _) => match &*error.0 {
                Cause::PolynomialDivisor => {
                    "`divide`, `prem`, `gcd` and `factor` work with polynomial divisors; `parse_system` and `parse_region` read quotients"
                }
                Cause::LostConditions => {
                    "say that it is a region where it is made, as in `let S: Region = ...`"
                }
                Cause::Alternatives => {
                    "for the complex solutions write `set_union(A, B)`, and for the real ones ask `real_count` or `real_solutions`"
                }
                Cause::IdealRings(..) => "`ideal(R, generators(I))` moves an ideal to the ring R",
                Cause::Algebra(AlgebraError::RingMismatch(..)) => {
                    "a polynomial moves only to a ring over the same field that has all its variables"
                }
                Cause::Network(NetworkError::Infinite(_)) => {
                    "`dim`, `prime_counts`, `sample` and `solve` describe an infinite set"
                }
                _ => return None,
            },
            _ => return None,
        };
        Some(help.into())
    }
}

//! Numbers, fields and polynomials, and the algorithms on them.
//!
//! There are two polynomial types. A [`Polynomial`] belongs to a user's [`Ring`] and stores only the
//! variables that occur, so it costs nothing in the size of the ring. A [`Poly`] lives in the few
//! variables of one clique, with packed exponents; every heavy algorithm works on it.

mod chinese;
mod dense;
mod determinant;
mod domain;
mod error;
mod factor;
mod field;
mod galois;
mod gcd;
mod groebner;
mod ideal;
mod integer;
mod interpolate;
mod localize;
pub(crate) mod modular;
mod monomial;
mod numeric;
mod operations;
mod packed;
mod polynomial;
mod rational;
mod resultant;
mod ring;
#[cfg(test)]
mod tests;

pub(crate) use chinese::lift_fractions;
pub(crate) use determinant::{determinant, permanent};
pub(crate) use domain::{Base, Domain};
pub use error::AlgebraError;
pub(crate) use factor::{Sieve, factor, roots_in_field};
pub use field::Field;
pub(crate) use galois::Galois;
pub(crate) use gcd::{content, gcd};
pub(crate) use groebner::{Finite, MonomialOrder, Quotient, groebner, saturate};
pub use ideal::Ideal;
pub(crate) use integer::Integer;
pub(crate) use localize::Frame;
pub(crate) use monomial::Monomial;
pub(crate) use numeric::{Ball, Number, NumberError, isolate};
pub(crate) use packed::{Exponents, MAX_EXPONENT, Poly, exponent_limit};
pub use polynomial::Polynomial;
pub(crate) use polynomial::Term;
pub(crate) use rational::{Rational, check_bits};
pub(crate) use resultant::{resultant, subresultants};
pub use ring::Ring;
pub(crate) use ring::{Block, MAX_VARIABLES, VarName};

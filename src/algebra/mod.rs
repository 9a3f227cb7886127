//! Numbers, fields and polynomials, and the algorithms on them.
//!
//! There are two polynomial types. A [`Polynomial`] belongs to a user's [`Ring`] and stores only the
//! variables that occur, so it costs nothing in the size of the ring. A [`Poly`] lives in the few
//! variables of one clique, with packed exponents; every heavy algorithm works on it.

mod domain;
mod error;
mod field;
mod ideal;
mod integer;
mod localize;
pub(crate) mod modular;
mod monomial;
mod packed;
mod polynomial;
mod rational;
mod ring;

pub(crate) use domain::{Base, Domain};
pub use error::AlgebraError;
pub use field::Field;
pub use ideal::Ideal;
pub(crate) use integer::Integer;
pub(crate) use localize::Frame;
pub(crate) use monomial::Monomial;
pub(crate) use packed::{Exponents, MAX_EXPONENT, Poly, exponent_limit};
pub use polynomial::Polynomial;
pub(crate) use polynomial::Term;
pub(crate) use rational::Rational;
pub use ring::Ring;
pub(crate) use ring::{Block, MAX_VARIABLES, VarName};

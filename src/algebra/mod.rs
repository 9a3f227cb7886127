//! Numbers, fields and polynomials, and the algorithms on them.
//!
//! There are two polynomial types. A [`Polynomial`] belongs to a user's [`Ring`] and stores only the
//! variables that occur, so it costs nothing in the size of the ring. A [`Poly`] lives in the few
//! variables of one clique, with packed exponents; every heavy algorithm works on it.
//!
//! The folders build on each other in this order: `number`, `poly`, `lattice`, `factor`, `groebner`, `ring`, `real`.

mod error;
mod factor;
mod groebner;
mod lattice;
mod number;
mod poly;
pub(crate) mod real;
mod ring;
mod rows;
#[cfg(test)]
mod tests;

pub use error::AlgebraError;
pub(crate) use factor::{
    Factorizations, Sieve, factor, roots_in_field, roots_modulo, split_roots, squarefree,
};
pub(crate) use groebner::{
    Basis, Check, Finite, MonomialOrder, Numbering, Orbit, Quotient, Task, Univariate, dimension, eliminate,
    groebner, inverse, saturate,
};
pub(crate) use lattice::hermite::{Lattice, Relation};
pub(crate) use lattice::simplex::{WeightRelation, positive_kernel};
pub(crate) use number::base::Base;
pub(crate) use number::characteristic::{PrimeModulus, with_residues};
pub(crate) use number::coded::Coded;
pub(crate) use number::coordinates::Coordinates;
pub(crate) use number::domain::{Domain, FiniteField};
pub(crate) use number::extension::Extension;
pub use number::field::Field;
pub(crate) use number::galois::Galois;
pub(crate) use number::integer::Integer;
pub(crate) use number::large::{Digits, LargeModulus, LargeResidue};
pub(crate) use number::modular::Modulus;
pub(crate) use number::power::{power, try_large_power, try_power};
pub(crate) use number::prime_field::PrimeField;
pub(crate) use number::primes;
pub(crate) use number::rational::{Rational, check_bits};
pub(crate) use number::recurrence::shortest_recurrence;
pub(crate) use number::seed::{Encode, Encoder, Seed};
pub(crate) use poly::chinese::lift_fractions;
pub(crate) use poly::gcd::{content, gcd};
pub(crate) use poly::packed::{Exponents, MAX_EXPONENT, Poly, exponent_limit};
pub(crate) use poly::resultant::{resultant, subresultants};
pub(crate) use real::{
    Algebraic, Ball, Bracket, Number, NumberError, Sign, isolate, isolate_real, remaining_roots,
};
pub(crate) use ring::determinant::{determinant, permanent};
pub use ring::ideal::Ideal;
pub(crate) use ring::localize::Frame;
pub(crate) use ring::monomial::{GENERATOR, Monomial};
pub use ring::polynomial::Polynomial;
pub(crate) use ring::polynomial::Term;
pub use ring::variables::Ring;
pub(crate) use ring::variables::{Block, MAX_VARIABLES, VarName};
pub(crate) use rows::{DenseRow, Echelon, PolynomialRow, Row};

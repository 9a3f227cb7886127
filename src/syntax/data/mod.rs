//! Polynomials as other programs and papers write them.
//!
//! This notation is looser than a script's, and a file of it can be a hundred megabytes long, so there is no
//! syntax tree: the parser adds up terms as it reads them. Where a notation has two readings it is refused.

mod error;
mod lexer;
mod name;
mod number;
mod parser;
mod symbols;
#[cfg(test)]
mod tests;

pub(crate) use error::{DataError, DataProblem};
pub(crate) use lexer::{Kind, Lexer, Token};
pub(crate) use name::{natural_order, variable_name};
pub(crate) use number::parse_integer;
pub(crate) use parser::{MAX_TERMS, Parser};
pub(crate) use symbols::Symbols;

use crate::algebra::{Polynomial, Ring};
use crate::control::Budget;

/// The polynomial of `ring` that `text` spells.
pub(crate) fn parse_polynomial(ring: &Ring, text: &str, budget: &Budget) -> Result<Polynomial, DataError> {
    let mut parser = Parser::new(Lexer::new(text), Symbols::of_ring(ring), budget);
    let terms = parser.equation()?;
    parser.expect(Kind::End, "the end of the polynomial")?;
    Ok(Polynomial::from_terms(ring, terms))
}

//! Polynomials as other programs and papers write them.
//!
//! This notation is looser than a script's, and a file of it can be a hundred megabytes long, so there is no
//! syntax tree: the parser adds up terms as it reads them. Where a notation has two readings it is refused.

mod atoms;
mod calls;
mod divisors;
mod error;
mod functions;
mod integers;
mod lexer;
mod literals;
mod name;
mod notation;
mod number;
mod parser;
mod powers;
mod products;
mod spellings;
mod symbols;
#[cfg(test)]
mod tests;
mod unknown;

pub(crate) use divisors::{Divisor, Divisors, Fraction};
pub(crate) use error::{DataError, DataProblem};

pub(crate) use lexer::{Kind, Lexer, Token, superscript_digit};
pub(crate) use name::{has, variable_name};
pub(crate) use notation::{Adjacency, Callable, Integers, Notation, NumberType, Radix};
pub(crate) use number::{parse_integer, parse_number};
pub(crate) use parser::{Layout, Parser};
pub(crate) use symbols::{Found, Radical, Slot, Symbols};
pub(crate) use unknown::UnknownName;

use crate::algebra::{Field, Polynomial, Ring};
use crate::control::Budget;

/// The polynomial of `ring` that `text` spells.
pub(crate) fn parse_polynomial(ring: &Ring, text: &str, budget: &Budget) -> Result<Polynomial, DataError> {
    let mut parser = Parser::new(Lexer::new(text), Symbols::of_ring(ring), budget);
    let terms = parser.equation()?;
    parser.expect(Kind::End, "the end of the polynomial")?;
    Ok(Polynomial::from_terms(ring, terms))
}

/// The polynomial that `text` spells, in the ring of its names.
pub(crate) fn parse_open(field: Field, text: &str, budget: &Budget) -> Result<Polynomial, DataError> {
    let mut parser = Parser::new(Lexer::new(text), Symbols::open(field), budget);
    let terms = parser.equation()?;
    parser.expect(Kind::End, "the end of the polynomial")?;
    parser.symbols.check(text)?;
    let (_, mut polynomials) = parser.symbols.finish(|_| Slot::Other, vec![terms]);
    Ok(polynomials.remove(0))
}

/// Why a text is not a polynomial of a ring.
#[derive(Clone, Debug, thiserror::Error)]
#[error("at byte {}: {}", .0.span.start, .0.problem)]
pub struct ParseError(DataError);

impl Ring {
    /// The polynomial that a text such as `x^2*y - 1/2` spells.
    pub fn parse(&self, text: &str) -> Result<Polynomial, ParseError> {
        parse_polynomial(self, text, &Budget::new()).map_err(ParseError)
    }
}

//! What the caller asks of every reader, and the steps that the readers share.

use super::SystemProblem;
use crate::algebra::{AlgebraError, Field, Ideal, Rational, Ring, Term, VarName};
use crate::control::Budget;
use crate::format::error::{Fault, Parsed, fault};
use crate::syntax::data::{DataProblem, Lexer, Parser, Symbols};
use rustc_hash::FxHashSet;
use std::ops::Range;

pub(super) struct Request<'a> {
    pub field: Option<Field>,
    /// The parameters.
    pub values: Vec<(VarName, Rational)>,
    pub budget: &'a Budget,
}

/// What a file says of its ring.
pub(super) struct Declaration {
    pub field: Field,
    pub variables: Vec<VarName>,
    pub span: Range<usize>,
}

pub(super) fn ring_fault(error: AlgebraError, span: Range<usize>) -> Fault {
    match error {
        AlgebraError::Stopped(stop) => fault(DataProblem::from(stop), span),
        error => fault(SystemProblem::Ring(error), span),
    }
}

impl<'a> Request<'a> {
    /// The field to read over. A system over QQ can be reduced modulo a prime, but no other can change.
    pub fn field_for(&self, declared: Field, span: Range<usize>) -> Parsed<Field> {
        match self.field {
            Some(asked) if declared != Field::QQ && asked != declared => {
                Err(fault(SystemProblem::OtherField { declared, asked }, span))
            }
            asked => Ok(asked.unwrap_or(declared)),
        }
    }

    /// A parser for the declared variables, less those that have been given values.
    pub fn declared_parser(&self, lexer: Lexer<'a>, declaration: Declaration) -> Parsed<Parser<'a>> {
        let Declaration { field, variables, span } = declaration;
        let fixed: FxHashSet<&VarName> = self.values.iter().map(|(name, _)| name).collect();
        let variables = variables.into_iter().filter(|name| !fixed.contains(name));
        let ring = Ring::from_names(self.field_for(field, span.clone())?, variables);
        Ok(self.parser(lexer, Symbols::of_ring(&ring.map_err(|error| ring_fault(error, span))?)))
    }

    /// A parser that takes each new name for a variable.
    pub fn open_parser(&self, lexer: Lexer<'a>, imaginary: &'static [&'static str]) -> Parser<'a> {
        self.parser(lexer, Symbols::open(self.field.unwrap_or(Field::QQ), imaginary))
    }

    fn parser(&self, lexer: Lexer<'a>, mut symbols: Symbols<'a>) -> Parser<'a> {
        for (name, value) in &self.values {
            symbols.define(name.clone(), value.clone());
        }
        Parser::new(lexer, symbols, self.budget)
    }
}

/// The ideal of the sums that a parser has read. Of undeclared variables, those in `first` come first.
pub(super) fn finish(text: &str, parser: Parser, first: &[u32], sums: Vec<Vec<Term>>) -> Parsed<Ideal> {
    parser.symbols.check(text)?;
    let (ring, generators) = parser.symbols.finish(first, sums);
    Ok(Ideal::of(&ring, generators))
}

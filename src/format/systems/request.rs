//! What the caller asks of every reader, and the steps that the readers share.

use super::SystemProblem;
use crate::algebra::{AlgebraError, Field, Ideal, Polynomial, Rational, Ring, Term, VarName};
use crate::control::Budget;
use crate::format::error::{Fault, Parsed, fault};
use crate::syntax::data::{DataProblem, Divisor, Divisors, Fraction, Lexer, Parser, Radical, Slot, Symbols};
use crate::system::{Constraint, Source};
use rustc_hash::FxHashSet;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::Range;

pub(super) struct Request<'a> {
    pub field: Option<Field>,
    /// The parameters.
    pub values: Vec<(VarName, Rational)>,
    /// Parameters that are meant to stay variables.
    pub free: Vec<VarName>,
    /// The square roots that `field` was made for.
    pub radicals: Vec<Radical>,
    /// The names that the text has turned out to have.
    pub names: RefCell<BTreeSet<String>>,
    /// How the text was understood, in words.
    pub description: RefCell<String>,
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
    pub fn new(field: Option<Field>, budget: &'a Budget) -> Request<'a> {
        Request {
            field,
            values: Vec::new(),
            free: Vec::new(),
            radicals: Vec::new(),
            names: RefCell::default(),
            description: RefCell::default(),
            budget,
        }
    }

    pub fn describe(&self, words: impl Into<String>) {
        self.description.replace(words.into());
    }

    /// Notes that the text has this name.
    pub fn note_name(&self, name: &VarName) {
        self.names.borrow_mut().insert(name.to_string());
    }

    /// The parameters that the caller gives a value or leaves free.
    pub fn parameters(&self) -> impl Iterator<Item = &VarName> {
        self.values.iter().map(|(name, _)| name).chain(&self.free)
    }

    /// Whether the caller's word on a name takes the place of the text's.
    pub fn overrides(&self, name: &VarName) -> bool {
        self.parameters().any(|parameter| parameter == name)
    }

    /// The field to read over. A system over QQ can be reduced modulo a prime, and a prime field can be extended.
    pub fn field_for(&self, declared: Field, span: Range<usize>) -> Parsed<Field> {
        match self.field {
            Some(asked) if declared != Field::QQ && asked != declared && asked.prime_field() != declared => {
                Err(fault(SystemProblem::OtherField { declared, asked }, span))
            }
            asked => Ok(asked.unwrap_or(declared)),
        }
    }

    /// A parser for the declared variables, less those that have been given values.
    pub fn declared_parser<'b>(&'b self, lexer: Lexer<'b>, declaration: Declaration) -> Parsed<Parser<'b>> {
        let Declaration { field, variables, span } = declaration;
        let fixed: FxHashSet<&VarName> = self.values.iter().map(|(name, _)| name).collect();
        self.names.borrow_mut().extend(variables.iter().map(VarName::to_string));
        let variables = variables.into_iter().filter(|name| !fixed.contains(name));
        let ring = Ring::from_names(self.field_for(field, span.clone())?, variables);
        Ok(self.parser(lexer, Symbols::of_ring(&ring.map_err(|error| ring_fault(error, span))?)))
    }

    pub fn parser<'b>(&'b self, lexer: Lexer<'b>, mut symbols: Symbols<'b>) -> Parser<'b> {
        for (name, value) in &self.values {
            symbols.define(name.clone(), value.clone());
        }
        symbols.radicals = &self.radicals;
        let mut parser = Parser::new(lexer, symbols, self.budget);
        parser.divisors = Some(Divisors::default());
        parser
    }

    /// The system of the sums that a parser has read. Undeclared variables go to their slots.
    pub fn finish(
        &self,
        text: &str,
        mut parser: Parser,
        slot: impl Fn(u32) -> Slot,
        mut sums: Vec<Vec<Term>>,
    ) -> Parsed<Finished> {
        parser.symbols.check(text)?;
        let field = parser.symbols.ring().field();
        if let Some(extension) = field.extension()
            && self.overrides(&VarName::plain(&extension.name))
        {
            return Err(ring_fault(AlgebraError::GeneratorName(extension.name.to_string(), field), 0..0));
        }
        self.names.borrow_mut().extend(parser.symbols.occurred().map(|name| name.to_string()));
        let divisors = parser.divisors.take().unwrap_or_default();
        if let Some(time) = divisors.found.iter().find(|divisor| is_differential_of_time(text, divisor)) {
            return Err(fault(SystemProblem::TimeDivisor, time.span.clone()));
        }
        // The denominators and the divisors are put after the sums, so that all are renumbered together.
        let count = sums.len();
        let fractions = divisors.fractions(self.budget)?;
        if !fractions.is_empty() {
            for position in 0..count {
                let sum = Polynomial::from_terms(parser.symbols.ring(), std::mem::take(&mut sums[position]));
                let fraction = Fraction::of(&sum, &fractions, self.budget)?;
                sums[position] = fraction.numerator.terms().to_vec();
                sums.push(fraction.denominator.terms().to_vec());
            }
            sums.extend(fractions.iter().map(|divisor| divisor.numerator.terms().to_vec()));
        }
        let (ring, mut generators) = parser.symbols.finish(slot, sums);
        let divisors = generators.split_off(generators.len() - fractions.len());
        let denominators = generators.split_off(count);
        let mut seen = FxHashSet::default();
        let nonzero = divisors
            .iter()
            .filter(|divisor| !divisor.is_constant() && seen.insert(divisor.terms()))
            .cloned()
            .collect();
        Ok(Finished {
            source: Source { ideal: Ideal::of(&ring, generators), nonzero },
            denominators,
            divisors,
        })
    }
}

fn is_differential_of_time(text: &str, divisor: &Divisor) -> bool {
    &text[divisor.span.clone()] == "dt" && text[..divisor.span.start].trim_end().ends_with('/')
}

pub(super) struct Finished {
    /// The numerators, and the divisors that must not vanish.
    pub source: Source,
    /// One for each generator, unless the text has no divisor.
    pub denominators: Vec<Polynomial>,
    /// The numerator of each divisor, by its number.
    pub divisors: Vec<Polynomial>,
}

impl Finished {
    /// The system in which the sums at some positions must not vanish.
    pub fn with_inequations(&self, is_inequation: impl Fn(usize) -> bool) -> Source {
        let sums = self.source.ideal.generators().iter().enumerate();
        let constraints =
            sums.map(|(position, sum)| Constraint { poly: sum.clone(), vanishes: !is_inequation(position) });
        let divisors = self.source.nonzero.iter().cloned().map(Constraint::inequation);
        Source::new(self.source.ring(), constraints.chain(divisors))
    }
}

//! What the reader of a program has found so far. Its methods are in the other files, by the part of the text they read.

use super::clean::Cleaned;
use super::conditions::Conditions;
use super::dialect::Dialect;
use super::reals::Reals;
use super::rings::{self, Modulus, Rings};
use crate::algebra::{Field, Term, VarName};
use crate::format::error::{Parsed, fault};
use crate::format::systems::SystemProblem;
use crate::format::systems::request::Request;
use crate::syntax::data::{Lexer, Parser, Symbols, Token, variable_name};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;
use std::ops::Range;

#[derive(Clone, PartialEq)]
pub(super) enum Role {
    Expression,
    Equation,
    Inequation,
    /// The right side of this variable's differential equation.
    Rate(VarName),
    /// The item's terms are those of all their polynomials.
    Conditions(Conditions),
    /// What is to be minimized.
    Objective,
}

/// One polynomial of the text.
pub(super) struct Item {
    pub terms: Vec<Term>,
    pub role: Role,
    pub span: Range<usize>,
    /// The left side of an equation, if that is a lone name.
    pub left_name: Option<Token>,
}

impl Item {
    /// The variable that it is, if it is nothing more.
    pub fn as_variable(&self) -> Option<u32> {
        let [term] = &self.terms[..] else { return None };
        let &[(variable, 1)] = term.monomial.powers() else { return None };
        (self.role == Role::Expression && term.coefficient.is_one()).then_some(variable)
    }

    pub fn is_number(&self) -> bool {
        self.role == Role::Expression && self.terms.iter().all(|term| term.monomial.degree() == 0)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Single,
    List,
    Ideal,
    /// What a program has worked out about a system.
    Answer,
}

/// What an expression of the program stands for.
#[derive(Clone)]
pub(super) struct Value {
    pub shape: Shape,
    /// Positions among the reader's items.
    pub items: Vec<usize>,
    pub span: Range<usize>,
}

impl Value {
    pub fn is_answer(&self) -> bool {
        self.shape == Shape::Answer
    }

    pub fn into_items(self) -> Parsed<Vec<usize>> {
        if self.is_answer() { Err(fault(SystemProblem::Computed, self.span)) } else { Ok(self.items) }
    }
}

pub(super) struct Definition {
    pub value: Value,
    pub is_used: bool,
}

impl Definition {
    pub fn unused(value: Value) -> Definition {
        Definition { value, is_used: false }
    }
}

/// The variables of a program without a ring.
#[derive(Default)]
pub(super) struct Declared<'a> {
    pub variables: IndexSet<VarName>,
    /// Whether some were declared as symbols, and not only unpacked from a list. The program then has no others.
    pub has_symbols: bool,
    /// For the name that a symbol has in print, the name that the program uses for it.
    pub outer_names: IndexMap<VarName, VarName>,
    /// The arguments of functions.
    pub arguments: FxHashSet<&'a str>,
}

/// The function whose body is being read.
#[derive(Clone, Copy)]
pub(super) struct Body<'a> {
    pub name: &'a str,
    /// The name that holds its result.
    pub output: &'a str,
}

pub(super) struct Reader<'a> {
    pub text: &'a str,
    /// Where a name has lost the module before it.
    pub qualified: &'a FxHashSet<usize>,
    pub request: &'a Request<'a>,
    pub dialect: Dialect,
    pub rings: Rings<'a>,
    pub parser: Parser<'a>,
    pub items: Vec<Item>,
    pub definitions: IndexMap<&'a str, Definition>,
    /// The lists that stand as statements of their own, or that a function returns.
    pub unnamed: Vec<Value>,
    /// The first arguments of solvers.
    pub asked: Vec<Value>,
    pub declared: Declared<'a>,
    /// The variables that a solver is to find.
    pub unknowns: IndexSet<u32>,
    /// The names that `:=` gives to the equations of a list.
    pub labels: Vec<Token>,
    /// The names of lists that are filled one entry at a time.
    pub families: FxHashSet<&'a str>,
    pub body: Option<Body<'a>>,
    /// Whether the text has made a vector or a matrix, for which `+` joins nothing.
    pub has_arrays: bool,
    /// How many lists and calls are open.
    pub depth: usize,
    /// `None` unless a region is being read.
    pub reals: Option<Reals>,
}

impl<'a> Reader<'a> {
    pub fn new(
        cleaned: &'a Cleaned,
        dialect: Dialect,
        request: &'a Request<'a>,
        reals: Option<Reals>,
    ) -> Parsed<Reader<'a>> {
        let text = &*cleaned.text;
        let mut rings = rings::scan(text, &dialect, request.budget)?;
        let lexer = if reals.is_some() { Lexer::comparing(text) } else { Lexer::new(text) };
        let mut parser = match rings.declaration.take() {
            Some(declaration) => request.declared_parser(lexer, declaration)?,
            None => {
                let Modulus { field, span } =
                    rings.modulus.clone().unwrap_or(Modulus { field: Field::QQ, span: 0..0 });
                request.parser(lexer, Symbols::open(request.field_for(field, span)?))
            }
        };
        parser.symbols.notation = dialect.notation;
        parser.symbols.vouched.extend(request.free.iter().map(|free| free.name.clone()));
        let arguments = cleaned.arguments.iter().map(String::as_str).collect();
        Ok(Reader {
            text,
            qualified: &cleaned.qualified,
            request,
            dialect,
            rings,
            parser,
            items: Vec::new(),
            definitions: IndexMap::new(),
            unnamed: Vec::new(),
            asked: Vec::new(),
            declared: Declared { arguments, ..Declared::default() },
            unknowns: IndexSet::new(),
            labels: Vec::new(),
            families: FxHashSet::default(),
            body: None,
            has_arrays: false,
            depth: 0,
            reals,
        })
    }

    pub fn spelling(&self, token: Token) -> &'a str {
        &self.text[token.span()]
    }

    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.parser.lexer.previous.end
    }

    /// The value that has been read from `start` on.
    pub fn made(&self, shape: Shape, items: Vec<usize>, start: usize) -> Value {
        Value { shape, items, span: self.since(start) }
    }

    /// Whether a name is a variable or a polynomial that has been met.
    pub fn knows(&self, spelling: &str) -> bool {
        self.parser.symbols.knows(&variable_name(spelling))
    }

    /// Whether a name is that, or has been declared. Otherwise it may be a word of the language.
    pub fn is_taken(&self, spelling: &str) -> bool {
        self.knows(spelling) || self.parser.symbols.vouched.contains(spelling)
    }

    pub fn shape_of(&self, name: &str) -> Option<Shape> {
        self.definitions.get(name).map(|definition| definition.value.shape)
    }

    pub fn items_at<'b>(&'b self, positions: &'b [usize]) -> impl Iterator<Item = &'b Item> + Clone {
        positions.iter().map(|&position| &self.items[position])
    }

    /// The terms of some items and of all divisors.
    pub fn terms_with_divisors<'b>(&'b self, positions: &'b [usize]) -> impl Iterator<Item = &'b Term> {
        let divisors = self.parser.divisors.iter().flat_map(|divisors| divisors.terms());
        self.items_at(positions).flat_map(|item| &item.terms).chain(divisors)
    }

    pub fn warn(&self, message: String) {
        self.request.budget.warn(message);
    }
}

//! One item of a list: a polynomial, an equation, an inequation, or a differential equation, which stands for its
//! right side.

use super::dialect::JULIA;
use super::reader::{Item, Reader, Role};
use super::words::{EQUALITIES, INEQUALITIES, calls};
use crate::algebra::Term;
use crate::format::error::{Parsed, fault, span_of};
use crate::format::systems::SystemProblem;
use crate::format::systems::derivative::{self, Derivative};
use crate::syntax::data::{Kind, Layout, Lexer, Token, variable_name};

/// A call such as `Eq(left, right)`, whose bracket has been taken.
struct Relation {
    role: Role,
    close: char,
}

/// Whether a name is `eq1`, `Eq2` or the like.
fn numbers_equation(name: &str) -> bool {
    matches!(name.trim_end_matches(|c: char| c.is_ascii_digit()), "eq" | "Eq")
}

/// Reads the name of an item: Maple's `name :=`, the `_[1]=` that Singular prints, or `eq1:` in plain text.
fn label(lexer: &mut Lexer, is_plain: bool) -> Option<Token> {
    let token = lexer.eat(Kind::Name)?;
    let name = lexer.slice(token);
    let is_label = match lexer.advance().kind {
        Kind::Assign => true,
        Kind::Equals => name.starts_with("_["),
        Kind::Colon => is_plain && numbers_equation(name),
        _ => false,
    };
    is_label.then_some(token)
}

fn relation(lexer: &mut Lexer) -> Option<Relation> {
    let role = if calls(lexer, EQUALITIES) {
        Role::Equation
    } else if calls(lexer, INEQUALITIES) {
        Role::Inequation
    } else {
        return None;
    };
    let has_indices = lexer.slice(lexer.next) != lexer.stem();
    lexer.advance();
    match lexer.advance().kind {
        Kind::Open(close) if !has_indices => Some(Relation { role, close }),
        _ => None,
    }
}

impl<'a> Reader<'a> {
    /// Reads one item, and gives its position.
    pub(super) fn item(&mut self) -> Parsed<usize> {
        let lexer = &mut self.parser.lexer;
        let start = lexer.next.start;
        self.labels.extend(lexer.attempt(|ahead| label(ahead, self.dialect.is_plain())));
        let left_name =
            Some(lexer.next).filter(|first| first.kind == Kind::Name && lexer.slice(lexer.second()) == "=");
        let relation = lexer.attempt(relation);
        let outer_layout = self.parser.layout;
        if relation.is_some() {
            self.parser.layout = Layout::Free;
        }
        let sign = if relation.is_some() { Kind::Comma } else { Kind::Equals };
        let derivative = self.parser.lexer.attempt(|ahead| {
            derivative::parse(ahead, sign, self.dialect.is(&JULIA))
                .filter(|derivative| !self.definitions.contains_key(derivative.state))
        });
        let (terms, role) = match derivative {
            Some(derivative) => self.rate(derivative)?,
            None => self.sides(relation.as_ref())?,
        };
        if let Some(relation) = relation {
            self.parser.expect(Kind::Close(relation.close), "the bracket that closes the equation")?;
        }
        self.parser.layout = outer_layout;
        self.items.push(Item { terms, role, span: self.since(start), left_name });
        Ok(self.items.len() - 1)
    }

    /// Reads the right side of a differential equation.
    fn rate(&mut self, derivative: Derivative<'a>) -> Parsed<(Vec<Term>, Role)> {
        let state = variable_name(derivative.state);
        let span = span_of(self.text, derivative.state);
        if self.parser.symbols.implied(state.clone(), span.clone())?.is_none() {
            return Err(fault(SystemProblem::FixedState(derivative.state.into()), span));
        }
        self.parser.time = derivative.time.or(self.parser.time);
        Ok((self.parser.sum()?, Role::Rate(state)))
    }

    /// Reads a polynomial, less the other side if there is one.
    fn sides(&mut self, relation: Option<&Relation>) -> Parsed<(Vec<Term>, Role)> {
        let mut terms = self.parser.sum()?;
        if self.reals.is_some() && relation.is_none() {
            return self.comparisons(terms);
        }
        let role = match (relation, self.parser.lexer.next.kind) {
            (Some(relation), Kind::Comma) => relation.role.clone(),
            (Some(_), _) => return Err(self.parser.lexer.unexpected("`,` and the other side").into()),
            (None, Kind::Equals) => Role::Equation,
            (None, Kind::Unequal) => Role::Inequation,
            (None, _) => return Ok((terms, Role::Expression)),
        };
        self.parser.lexer.advance();
        self.parser.subtract(&mut terms)?;
        Ok((terms, role))
    }
}

//! Where the items of a list end.
//!
//! If a list has a comma or a semicolon, those separate its items. Otherwise line breaks do, but within brackets a line
//! that starts with a sign goes on from the one before.

use super::conditions::has_condition;
use super::dialect::{Ending, JULIA};
use super::reader::{Item, Reader, Role, Shape};
use super::words::{
    HARMLESS_OPTIONS, MODULI, ORDER_OPTIONS, VARIABLE_OPTIONS, option, pass_argument, pass_until,
};
use crate::format::error::{Parsed, fault};
use crate::format::systems::SystemProblem;
use crate::format::systems::list::has_separator;
use crate::syntax::data::{Adjacency, Kind, Layout, Token, has};

/// How one list is written.
#[derive(Clone, Copy)]
struct Style {
    close: Option<char>,
    /// Whether spaces separate items too.
    has_rows: bool,
    /// Whether it has no comma and no semicolon.
    by_lines: bool,
}

/// What the separators of a plain list have looked like, to tell whether a comma may be a decimal comma.
#[derive(Default)]
struct Separators {
    between_digits: Option<Token>,
    last_was_between_digits: bool,
    other_comma: bool,
    other_kind: bool,
}

impl Separators {
    fn refusal(&self, is_doubtful: bool) -> Parsed<()> {
        match self.between_digits {
            Some(comma) if is_doubtful => Err(fault(SystemProblem::AmbiguousComma, comma.span())),
            _ => Ok(()),
        }
    }
}

fn is_nonzero_constant(item: &Item) -> bool {
    matches!(&item.terms[..], [term] if term.monomial.is_one() && !term.coefficient.is_zero())
}

impl Reader<'_> {
    fn style(&self, close: Option<char>) -> Style {
        // In Julia, a list with commas has no rows.
        let has_comma = || {
            let mut ahead = self.parser.lexer.clone();
            pass_until(&mut ahead, |ahead| ahead.next.kind == Kind::Comma);
            ahead.next.kind == Kind::Comma
        };
        let has_rows =
            close == Some(']') && self.dialect.has_rows() && !(self.dialect.is(&JULIA) && has_comma());
        Style { close, has_rows, by_lines: !has_separator(self.parser.lexer.clone()) }
    }

    /// Reads items up to a closing bracket, or without one up to the end of the text.
    pub(super) fn list(&mut self, close: Option<char>) -> Parsed<Vec<usize>> {
        let style = self.style(close);
        let layout = match style {
            Style { has_rows: true, .. } => Layout::Rows,
            Style { by_lines: true, close: None, .. } => Layout::Lines,
            _ => Layout::Free,
        };
        let mut items = Vec::new();
        let mut separators = Separators::default();
        while !matches!(self.parser.lexer.next.kind, Kind::End | Kind::Close(_)) {
            let first = self.parser.lexer.next;
            if close.is_some() {
                self.pass_spreading_star();
            }
            if close.is_none() || !self.list_option()? {
                items.extend(self.value(layout)?.into_items()?);
            }
            if self.dialect.is_plain() {
                self.note_separator(&mut separators, first, items.last().copied())?;
            }
            if !self.separator(style, first)? {
                break;
            }
        }
        separators.refusal(separators.other_kind && !separators.other_comma)?;
        Ok(items)
    }

    /// Python spreads a list with a star.
    fn pass_spreading_star(&mut self) {
        let mut ahead = self.parser.lexer.clone();
        if ahead.eat(Kind::Star).is_some() && self.shape_of(ahead.stem()) == Some(Shape::List) {
            self.parser.lexer = ahead;
        }
    }

    /// Reads an option among the items of a list, and tells whether one came next.
    fn list_option(&mut self) -> Parsed<bool> {
        let mut ahead = self.parser.lexer.clone();
        let Some(name) = option(&mut ahead).filter(|name| name.len() > 3 && !self.is_taken(name)) else {
            return Ok(false);
        };
        let is_known =
            [HARMLESS_OPTIONS, ORDER_OPTIONS, VARIABLE_OPTIONS].iter().any(|words| has(words, name));
        // In these languages `=` makes no equation.
        let is_keyword = self.dialect.notation.whole_names && self.dialect.ending == Ending::Line;
        if has(MODULI, name) && self.parser.lexer.previous.kind == Kind::Comma {
            // The ring has taken its characteristic from here.
            pass_until(&mut ahead, |ahead| matches!(ahead.next.kind, Kind::Comma | Kind::Close('>')));
        } else if name == "dtype" {
            pass_argument(&mut ahead);
        } else if !self.dialect.is_plain() && (is_known || is_keyword) {
            return Err(fault(SystemProblem::SolverOption(name.into()), self.parser.lexer.next.span()));
        } else {
            return Ok(false);
        }
        self.parser.lexer = ahead;
        Ok(true)
    }

    /// Notes what follows the item that began with the token `first`.
    fn note_separator(&self, separators: &mut Separators, first: Token, item: Option<usize>) -> Parsed<()> {
        let lexer = &self.parser.lexer;
        let next = lexer.next;
        let is_between_digits = next.kind == Kind::Comma
            && lexer.previous.kind == Kind::Number
            && lexer.previous.end == next.start
            && self.text[next.end..].starts_with(|c: char| c.is_ascii_digit());
        if is_between_digits {
            separators.between_digits = Some(next);
        }
        // One half of a decimal is usually left on its own, as a constant that would make the system empty.
        let is_constant = item.is_some_and(|item| is_nonzero_constant(&self.items[item]));
        separators.refusal(is_constant && (is_between_digits || separators.last_was_between_digits))?;
        separators.last_was_between_digits = is_between_digits;
        separators.other_comma |= next.kind == Kind::Comma && !is_between_digits;
        separators.other_kind |= self.text[self.since(first.start)].contains('\n')
            || next.kind == Kind::Semicolon && lexer.second().kind != Kind::End;
        Ok(())
    }

    /// Whether the last item is whole as it stands, as a bare polynomial need not be.
    fn ends_condition(&self) -> bool {
        self.items.last().is_some_and(|item| item.role != Role::Expression)
    }

    fn indentation(&self, token: Token) -> usize {
        self.text[..token.start].chars().rev().take_while(|&c| c != '\n' && c.is_whitespace()).count()
    }

    /// Reads what follows the item that began with the token `first`, and tells whether another may come.
    fn separator(&mut self, style: Style, first: Token) -> Parsed<bool> {
        let lexer = &self.parser.lexer;
        let next = lexer.next;
        let after = &self.text[next.end..];
        // Within Mathematica's brackets, a line break is a product.
        let lines_multiply = style.close.is_some() && self.dialect.notation.adjacency == Adjacency::Product;
        let problem = match next.kind {
            Kind::Comma | Kind::Semicolon => {
                self.parser.lexer.advance();
                return Ok(true);
            }
            Kind::Open('>') | Kind::Close('>') if style.close != Some('>') => SystemProblem::Inequality,
            Kind::End | Kind::Close(_) => return Ok(false),
            Kind::Dot | Kind::Colon if lexer.second().kind == Kind::End => return Ok(false),
            Kind::Plus | Kind::Minus if style.has_rows && after.starts_with(' ') => {
                SystemProblem::AmbiguousLine
            }
            _ if style.has_rows && lexer.previous.end < next.start => return Ok(true),
            _ if !next.starts_line => return Err(lexer.unexpected("an operator or a separator").into()),
            _ if !style.by_lines || lines_multiply => SystemProblem::MissingSeparator,
            // A line with a comparison of its own does not go on from the one before.
            _ if self.reals.is_some()
                && self.ends_condition()
                && has_condition(lexer.clone(), |ahead| ahead.next.starts_line) =>
            {
                return Ok(true);
            }
            Kind::Plus => SystemProblem::AmbiguousLine,
            Kind::Minus
                if after.starts_with(char::is_whitespace)
                    || self.indentation(next) > self.indentation(first) =>
            {
                SystemProblem::AmbiguousLine
            }
            _ => return Ok(true),
        };
        Err(fault(problem, next.span()))
    }
}

//! Polynomials that are named before the list that uses them, as in `poly f = x^2; ideal I = f, y;`.

use super::SystemProblem;
use super::list::starts_named_list;
use crate::format::error::{Parsed, fault};
use crate::syntax::data::{Kind, Lexer, Parser, Token};

/// Reads `f =`, `f :=` or `poly f =`, and tells whether a line break can end what follows.
fn head(lexer: &mut Lexer) -> Option<(Token, bool)> {
    lexer.attempt(|l| {
        let typed =
            l.attempt(|l| l.eat_word(&["poly", "number", "int"]).filter(|_| l.next.kind == Kind::Name));
        let name = l.eat(Kind::Name)?;
        let sign = l.eat(Kind::Equals).or_else(|| l.eat(Kind::Assign))?;
        Some((name, typed.is_none() && sign.kind == Kind::Equals))
    })
}

/// Whether some later statement is a list. If none is, `f = x` is an equation.
fn list_follows(mut lexer: Lexer) -> bool {
    while lexer.next.kind != Kind::End {
        let ends = matches!(lexer.advance().kind, Kind::Semicolon | Kind::Colon) || lexer.next.starts_line;
        if ends && starts_named_list(lexer.clone()) {
            return true;
        }
    }
    false
}

/// Reads the definitions that come next.
pub(super) fn parse(parser: &mut Parser) -> Parsed<()> {
    if head(&mut parser.lexer.clone()).is_none() || !list_follows(parser.lexer.clone()) {
        return Ok(());
    }
    while !starts_named_list(parser.lexer.clone())
        && let Some((name, by_lines)) = head(&mut parser.lexer)
    {
        parser.by_lines = by_lines;
        let (terms, spelling) = (parser.sum()?, parser.lexer.slice(name));
        if !parser.symbols.abbreviate(spelling, terms) {
            return Err(fault(SystemProblem::Repeated(spelling.into()), name.span()));
        }
        let ended = parser.lexer.eat(Kind::Semicolon).or_else(|| parser.lexer.eat(Kind::Colon)).is_some();
        if !ended && (!parser.lexer.next.starts_line || parser.lexer.next.kind != Kind::Name) {
            return Err(parser.lexer.unexpected("the end of the definition").into());
        }
    }
    Ok(())
}

//! The left side of a differential equation: `diff(x, t)`, `diff(x(t), t)`, `x'`, `x'(t)`, `dx/dt` or `d(x)/dt`.

use crate::syntax::data::{Kind, Lexer};

const OPEN: Kind = Kind::Open(')');
const CLOSE: Kind = Kind::Close(')');

/// Both names are slices of the text.
pub(super) struct Derivative<'a> {
    pub state: &'a str,
    pub time: Option<&'a str>,
}

fn name<'a>(lexer: &mut Lexer<'a>) -> Option<&'a str> {
    lexer.eat(Kind::Name).map(|token| lexer.slice(token))
}

fn argument<'a>(lexer: &mut Lexer<'a>) -> Option<&'a str> {
    lexer.attempt(|l| {
        let (_, name, _) = (l.eat(OPEN)?, name(l)?, l.eat(CLOSE)?);
        Some(name)
    })
}

/// Reads a derivative and the `=` after it, if they come next.
pub(super) fn parse<'a>(lexer: &mut Lexer<'a>) -> Option<Derivative<'a>> {
    lexer.attempt(|l| {
        let first = name(l)?;
        let derivative = if matches!(first, "diff" | "Diff") {
            let (_, state, _) = (l.eat(OPEN)?, name(l)?, argument(l));
            let (_, time, _) = (l.eat(Kind::Comma)?, name(l)?, l.eat(CLOSE)?);
            Derivative { state, time: Some(time) }
        } else if l.eat(Kind::Prime).is_some() {
            Derivative { state: first, time: argument(l) }
        } else {
            let state = match first.strip_prefix('d')? {
                "" => argument(l)?,
                state => Some(state).filter(|state| state.starts_with(char::is_alphabetic))?,
            };
            let (_, _, dt) = (argument(l), l.eat(Kind::Slash)?, l.eat_word(&["dt"])?);
            Derivative { state, time: Some(&l.slice(dt)[1..]) }
        };
        l.eat(Kind::Equals).map(|_| derivative)
    })
}

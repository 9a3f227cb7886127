//! The brackets and words around a pasted list, such as `I = ideal(...);` or `F := [...]:`.

use crate::format::error::Parsed;
use crate::syntax::data::{DataProblem, Kind, Lexer, Token};

const WRAPPERS: [&str; 5] = ["ideal", "Ideal", "PolynomialIdeal", "matrix", "monomialIdeal"];

/// The brackets that a list is in, outermost first.
pub(super) struct Brackets(Vec<(Token, char)>);

/// Whether a comma or semicolon comes before the end of the brackets that the lexer is in.
pub(super) fn has_separator(mut lexer: Lexer) -> bool {
    let mut depth = 0usize;
    loop {
        match (lexer.advance().kind, depth) {
            (Kind::Comma | Kind::Semicolon, 0) => return true,
            (Kind::End, _) | (Kind::Close(_), 0) => return false,
            (Kind::Open(_), _) => depth += 1,
            (Kind::Close(_), _) => depth -= 1,
            _ => {}
        }
    }
}

/// Takes a bracket that opens a list, and not merely the first factor of a polynomial.
fn opening(lexer: &mut Lexer) -> Option<(Token, char)> {
    lexer.attempt(|l| {
        l.attempt(|l| l.eat(Kind::Name).and_then(|_| l.eat(Kind::Dot)));
        // The lexer takes `ideal(0)` for an indexed name.
        let word = l.slice(l.next).split('(').next().filter(|word| WRAPPERS.contains(word));
        if let Some(word) = word {
            *l = Lexer::within(l.text(), l.next.start + word.len()..l.text().len());
        }
        let token = l.advance();
        let Kind::Open(close) = token.kind else { return None };
        (word.is_some() || close != ')' || has_separator(l.clone())).then_some((token, close))
    })
}

fn assignment(lexer: &mut Lexer) -> Option<Token> {
    lexer.attempt(|l| l.eat(Kind::Name).and_then(|_| l.eat(Kind::Equals).or_else(|| l.eat(Kind::Assign))))
}

/// Whether `ideal I =`, `I = ideal(`, `F := [` or the like comes next.
pub(super) fn starts_named_list(mut lexer: Lexer) -> bool {
    if lexer.attempt(|l| l.eat_word(&["ideal"]).and_then(|_| assignment(l))).is_some() {
        return true;
    }
    let named = assignment(&mut lexer).is_some();
    (lexer.next.kind == Kind::Name || named && lexer.next.kind != Kind::Open(')'))
        && opening(&mut lexer).is_some()
}

impl Brackets {
    pub fn open(lexer: &mut Lexer) -> Brackets {
        lexer.attempt(|l| l.eat_word(&["ideal"]).and_then(|_| assignment(l)));
        let named = lexer.attempt(|l| assignment(l).and_then(|_| opening(l)));
        // Real lists are at most this deep, and each level costs a look at the whole text.
        Brackets(named.into_iter().chain(std::iter::from_fn(|| opening(lexer)).take(4)).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Reads the closing brackets and the end of the text.
    pub fn close(self, lexer: &mut Lexer) -> Parsed<()> {
        for &(open, close) in self.0.iter().rev() {
            if lexer.next.kind == Kind::End {
                return Err(DataProblem::Unclosed.at(open.span()).into());
            }
            lexer.expect(Kind::Close(close), "the bracket that closes the list")?;
        }
        while matches!(lexer.next.kind, Kind::Semicolon | Kind::Colon | Kind::Dot) {
            lexer.advance();
        }
        lexer.expect(Kind::End, "the end of the file, after one list of polynomials")?;
        Ok(())
    }
}

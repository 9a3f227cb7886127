//! The statements of a program. Where they end, a plain list may take up the rest of the text.

use super::dialect::{MACAULAY2, MAPLE};
use super::names::head;
use super::reader::{Reader, Shape, Value};

use super::words::{
    EQUALITIES, IDEALS, LISTS, QUESTIONS, SYMBOLS, calls, pass_statement, pass_until, starts_statement,
};
use crate::format::error::{Parsed, fault};
use crate::format::systems::SystemProblem;
use crate::format::systems::list::Bracket;
use crate::syntax::data::{Kind, Lexer, has};

impl<'a> Reader<'a> {
    /// Whether a list, an ideal or a question starts here.
    pub(super) fn starts_list(&self, lexer: &Lexer<'a>) -> bool {
        let mut ahead = lexer.clone();
        ahead.attempt(|ahead| ahead.eat(Kind::Name).and_then(|_| ahead.eat(Kind::Dot)));
        let is_prefix =
            has(IDEALS, ahead.stem()) || has(QUESTIONS, ahead.stem()) && self.dialect.is(&MACAULAY2);
        let is_call = is_prefix || [IDEALS, LISTS, QUESTIONS].iter().any(|words| calls(&ahead, words));
        is_call && !self.knows(ahead.slice(ahead.next))
            || Bracket::open_list(&mut ahead).is_some()
            || self.calls_optimizer(lexer)
    }

    /// Whether the statement that starts here can only be code.
    fn is_code(&self, mut lexer: Lexer<'a>) -> bool {
        let declares = |lexer: &Lexer| lexer.rest().starts_with('@') || calls(lexer, SYMBOLS);
        if has("syms function def", lexer.stem()) && !self.dialect.is_plain() || declares(&lexer) {
            return true;
        }
        let Some(head) = head(&mut lexer) else {
            return self.starts_list(&lexer) && lexer.next.kind == Kind::Name;
        };
        let left_is_code = head.keyword.is_some()
            || self.dialect.is(&MAPLE) && lexer.slice(head.sign) == ":="
            || self.fills_list(lexer.slice(head.names[0]));
        if left_is_code || declares(&lexer) || calls(&lexer, EQUALITIES) || self.starts_list(&lexer) {
            return true;
        }
        // An equation that is given a name.
        let start = lexer.next.start;
        pass_until(&mut lexer, |ahead| {
            matches!(ahead.next.kind, Kind::Equals | Kind::Comma)
                || ahead.next.start > start && starts_statement(ahead)
        });
        matches!(lexer.slice(lexer.next), "==" | "~") || self.names_inequality(start)
    }

    /// Whether the right side of an assignment, which starts at some byte, is an inequality.
    fn names_inequality(&self, start: usize) -> bool {
        let line = self.text[start..].split(['\n', ';', ',']).next().unwrap_or_default();
        let mut lexer = Lexer::comparing(line);
        pass_until(&mut lexer, |ahead| matches!(ahead.next.kind, Kind::Order | Kind::Stray));
        self.reals.is_some() && !self.dialect.is_plain() && lexer.next.kind == Kind::Order
    }

    /// Whether `f = x` is an assignment in this text. Where nothing shows that, it is an equation.
    fn is_program(&self) -> bool {
        let mut lexer = self.parser.lexer.clone();
        while lexer.next.kind != Kind::End {
            if self.is_code(lexer.clone()) {
                return true;
            }
            pass_statement(&mut lexer);
        }
        self.parser.symbols.is_declared() && !self.dialect.is_plain()
    }

    /// Reads all statements, and gives the plain list after them, if there is one.
    pub(super) fn statements(&mut self) -> Parsed<Option<Value>> {
        let is_program = self.is_program();
        let mut after_comma = false;
        loop {
            self.request.budget.check()?;
            let lexer = &mut self.parser.lexer;
            while lexer.eat(Kind::Semicolon).or(lexer.eat(Kind::Colon)).is_some() {}
            let first = lexer.next;
            if first.kind == Kind::End {
                return Ok(None);
            } else if let Some(end) = self.rings.statements.get(&first.start) {
                lexer.take_text(end - first.start);
                continue;
            }
            let is_assignment = is_program && self.assignment()?;
            if after_comma && !is_assignment {
                return Err(fault(SystemProblem::BareSequence, first.span()));
            } else if !is_assignment && !self.command()? {
                return self.plain_list().map(Some);
            }
            after_comma = is_assignment && self.parser.lexer.eat(Kind::Comma).is_some();
            self.parser.lexer.attempt(|ahead| ahead.eat(Kind::Dot).filter(|_| ahead.next.kind == Kind::End));
            if !after_comma {
                self.check_end_of_statement(is_assignment)?;
            }
        }
    }

    fn check_end_of_statement(&self, is_assignment: bool) -> Parsed<()> {
        let lexer = &self.parser.lexer;
        match lexer.next.kind {
            Kind::End | Kind::Semicolon | Kind::Colon => Ok(()),
            _ if !starts_statement(lexer) => Err(lexer.unexpected("the end of the statement").into()),
            Kind::Plus | Kind::Minus
                if is_assignment && lexer.next.starts_line && lexer.previous.kind != Kind::Comma =>
            {
                Err(fault(SystemProblem::AmbiguousLine, lexer.next.span()))
            }
            _ => Ok(()),
        }
    }

    fn plain_list(&mut self) -> Parsed<Value> {
        let start = self.parser.lexer.next.start;
        let items = self.list(None)?;
        let lexer = &mut self.parser.lexer;
        lexer.eat(Kind::Dot).or(lexer.eat(Kind::Colon));
        lexer.expect(Kind::End, "the end of the file, after one list of polynomials")?;
        Ok(self.made(Shape::List, items, start))
    }
}

//! The statements that are no assignments.

use super::names::head;
use super::reader::{Body, Definition, Reader, Shape};
use super::words::{
    CONTROL, EQUALITIES, INEQUALITIES, LISTS, PRINTERS, RESETS, SYMBOLS, calls, pass_statement,
    starts_statement,
};
use crate::format::error::{Parsed, fault};
use crate::format::systems::SystemProblem;
use crate::syntax::data::{Kind, Layout, Lexer, Token, has};

/// How a statement starts.
struct Opening<'a> {
    token: Token,
    /// The first word if it may be one of the language, and otherwise nothing.
    keyword: &'a str,
    second: Token,
    /// That of the value which the first word names.
    shape: Option<Shape>,
}

impl Opening<'_> {
    fn is_alone(&self) -> bool {
        matches!(self.second.kind, Kind::Semicolon | Kind::Colon | Kind::End) || self.second.starts_line
    }

    fn is_call(&self) -> bool {
        !self.keyword.is_empty()
            && matches!(self.second.kind, Kind::Open(_))
            && self.second.start == self.token.end
    }

    /// Mathematica's `N[...]`. In other places `N` is more likely a variable.
    fn is_numeric_value(&self) -> bool {
        self.keyword == "N" && self.second.kind == Kind::Open(']')
    }

    fn prints(&self) -> bool {
        has(PRINTERS, self.keyword) && !self.is_alone() && (self.keyword != "N" || self.is_numeric_value())
    }

    /// Whether this is code that the reader does not follow.
    fn is_foreign(&self) -> bool {
        let is_followed =
            [EQUALITIES, INEQUALITIES, LISTS, SYMBOLS, PRINTERS].iter().any(|words| has(words, self.keyword));
        let changes_state = [CONTROL, RESETS, "setring"].iter().any(|words| has(words, self.keyword));
        self.shape.is_none() && (changes_state || self.is_call() && !is_followed || self.is_numeric_value())
    }
}

impl<'a> Reader<'a> {
    fn opening(&self) -> Opening<'a> {
        let lexer = &self.parser.lexer;
        let is_keyword = !self.dialect.is_plain() && !self.is_taken(lexer.stem());
        Opening {
            token: lexer.next,
            keyword: if is_keyword { lexer.stem() } else { "" },
            second: lexer.second(),
            shape: self.shape_of(lexer.slice(lexer.next)),
        }
    }

    /// Reads a statement that is no assignment, and tells whether one came next.
    pub(super) fn command(&mut self) -> Parsed<bool> {
        if self.assumption()? {
            return Ok(true);
        }
        let opening = self.opening();
        let keyword = opening.keyword;
        let unknown_operation = || Err(fault(SystemProblem::Operation(keyword.into()), opening.token.span()));
        if opening.is_foreign() && !self.calls_optimizer(&self.parser.lexer) && self.is_epilogue() {
            let rest = self.parser.lexer.rest().len();
            self.parser.lexer.take_text(rest);
        } else if has(RESETS, keyword) && !self.definitions.is_empty() && !self.is_settled() {
            return unknown_operation();
        } else if self.appended()? || self.empty_ideal() {
            return Ok(true);
        } else if has(CONTROL, keyword) {
            return Err(fault(SystemProblem::Control(keyword.into()), opening.token.span()));
        } else if self.symbol_statement(keyword)?.is_some() || self.idle_statement(&opening) {
            return Ok(true);
        } else if has(SYMBOLS, keyword) && calls(&self.parser.lexer, SYMBOLS) {
            self.symbol_call(&[])?;
        } else if has("function def", keyword) {
            self.function()?;
        } else if let Some(body) =
            self.body.filter(|_| keyword == "return" && self.spelling(opening.token) == keyword)
        {
            self.returned(body)?;
        } else if self.is_afterthought() {
            pass_statement(&mut self.parser.lexer);
        } else if self.starts_list(&self.parser.lexer)
            || opening.prints()
            || opening.shape.is_some_and(|shape| shape != Shape::Single)
        {
            let value = self.shown(Layout::Lines)?;
            if !value.is_answer() {
                self.unnamed.push(value);
            }
        } else if opening.is_call()
            && keyword.len() > 4
            && !has(EQUALITIES, keyword)
            && !self.definitions.is_empty()
        {
            return unknown_operation();
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Passes over a statement that does not bear on the system, and tells whether one came next.
    fn idle_statement(&mut self, opening: &Opening) -> bool {
        let lexer = &mut self.parser.lexer;
        let is_ring = self.rings.names.contains(&lexer.stem());
        let shows_name = opening.is_alone() && (opening.shape.is_some() || is_ring);
        if !has(self.dialect.idle, opening.keyword) && !shows_name && !lexer.eat_text("%display") {
            let injects = |ahead: &mut Lexer| {
                ahead.advance();
                ahead.eat_text(".inject_variables()").then_some(())
            };
            return is_ring && lexer.attempt(injects).is_some();
        }
        pass_statement(lexer);
        // Julia lists what it imports after a colon.
        if opening.keyword == "using" && lexer.previous.kind == Kind::Colon {
            pass_statement(lexer);
        }
        // This package of Maple keeps its solvers to real numbers.
        if self.text[self.since(opening.token.start)].contains("RealDomain") && self.reals.is_none() {
            self.warn(
                "`RealDomain` is not part of the system; `real_solutions` gives its real points".into(),
            );
        }
        true
    }

    /// Reads the head of a function, whose body is then read as if it stood alone.
    fn function(&mut self) -> Parsed<()> {
        let lexer = &mut self.parser.lexer;
        let keyword = lexer.advance();
        let result = head(lexer).map(|head| lexer.slice(head.names[0]));
        let name = lexer.stem();
        lexer.take_text(name.len());
        // A function of Julia with this mark writes into its first argument.
        let is_in_place = lexer.eat_text("!");
        if self.body.is_some() || lexer.eat(Kind::Open(')')).is_none() {
            return Err(fault(SystemProblem::Control(lexer.slice(keyword).into()), keyword.span()));
        }
        self.body =
            Some(Body { name, output: result.unwrap_or(if is_in_place { lexer.stem() } else { name }) });
        while matches!(lexer.next.kind, Kind::Name | Kind::Comma) || lexer.slice(lexer.next) == "~" {
            let argument = lexer.stem();
            self.declared.arguments.insert(argument);
            if argument == "t" {
                self.parser.time = Some(argument);
            } else if argument.len() > 1 {
                self.parser.symbols.vouched.insert(argument.into());
            }
            lexer.advance();
        }
        lexer.expect(Kind::Close(')'), "`)` after the names of the arguments")?;
        Ok(())
    }

    /// Reads a statement `return`. The function's name then stands for what it returns.
    fn returned(&mut self, body: Body<'a>) -> Parsed<()> {
        let lexer = &mut self.parser.lexer;
        lexer.advance();
        if starts_statement(lexer) || lexer.next.kind == Kind::End || lexer.eat_word(&["nothing"]).is_some() {
            return Ok(());
        }
        let mut value = self.value(Layout::Lines)?;
        while self.parser.lexer.eat(Kind::Comma).is_some() {
            let start = value.span.start;
            let mut items = value.into_items()?;
            items.extend(self.value(Layout::Lines)?.into_items()?);
            value = self.made(Shape::List, items, start);
        }
        if value.shape == Shape::List && !self.definitions.contains_key(body.name) {
            self.definitions.insert(body.name, Definition::unused(value));
        } else if !value.is_answer() {
            self.unnamed.push(value);
        }
        Ok(())
    }
}

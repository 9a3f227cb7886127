//! A file of values: `k1 = 1/50`, with `:=`, `:`, a comma or a space also accepted in place of `=`.

use super::SystemProblem;
use super::list::Brackets;
use crate::algebra::{Field, Rational, VarName};
use crate::control::Budget;
use crate::format::error::{Parsed, fault};
use crate::syntax::data::{Kind, Lexer, Parser, Symbols, variable_name};

pub(super) fn parse(text: &str, budget: &Budget) -> Parsed<Vec<(VarName, Rational)>> {
    let mut lexer = Lexer::new(text);
    let brackets = Brackets::open(&mut lexer);
    let mut parser = Parser::new(lexer, Symbols::open(Field::QQ, &[]), budget);
    let mut values = Vec::new();
    while !matches!(parser.lexer.next.kind, Kind::End | Kind::Close(_)) {
        let token = parser.expect(Kind::Name, "the name of a parameter")?;
        if matches!(
            parser.lexer.next.kind,
            Kind::Equals | Kind::Assign | Kind::Colon | Kind::Comma | Kind::Semicolon
        ) {
            parser.lexer.advance();
        }
        let value = parser.sum()?.iter().fold(Rational::ZERO, |sum, term| &sum + &term.coefficient);
        if let Some((_, span)) = parser.symbols.found().first() {
            return Err(fault(SystemProblem::NotConstant, span.clone()));
        }
        let name = variable_name(parser.lexer.slice(token));
        if !parser.symbols.define(name.clone(), value.clone()) {
            return Err(fault(SystemProblem::Repeated(name.to_string()), token.span()));
        }
        values.push((name, value));
        parser.lexer.eat(Kind::Comma).or_else(|| parser.lexer.eat(Kind::Semicolon));
    }
    brackets.close(&mut parser.lexer)?;
    Ok(values)
}

//! Calls that ask about a system. Their other arguments name its unknowns, are harmless, or are refused. Those that
//! only select among the solutions are dropped with a warning.

use super::dialect::{MATHEMATICA, MATLAB, SINGULAR};
use super::orders::check_solver_order;
use super::reader::{Item, Reader, Shape, Value};
use super::reals::Scope;
use super::words::{
    HARMLESS_OPTIONS, MODULI, NARROW_DOMAINS, NUMERICAL, ORDER_OPTIONS, QUESTIONS, SETTINGS, TERM_ORDERS,
    VARIABLE_OPTIONS, calls, option, pass_argument, pass_until,
};
use crate::format::error::{Parsed, fault};
use crate::format::systems::SystemProblem;
use crate::syntax::data::{Kind, Layout, Lexer, has};
use std::ops::Range;

/// The arguments of a solver after its system, as far as they have been read.
struct Arguments<'a> {
    solver: &'a str,
    /// MATLAB takes each equation as an argument of its own.
    equations: Vec<usize>,
    has_unknowns: bool,
}

impl<'a> Reader<'a> {
    /// Reads `.variety()` or the like after a value.
    pub(super) fn method(&mut self, value: &Value) -> Parsed<Value> {
        let lexer = &mut self.parser.lexer;
        lexer.advance();
        let word = lexer.stem();
        if !value.is_answer() && !has(QUESTIONS, word) {
            return Err(fault(SystemProblem::Operation(word.into()), lexer.next.span()));
        }
        lexer.take_text(word.len());
        if lexer.eat(Kind::Open(')')).is_some() {
            let start = lexer.next.start;
            pass_until(lexer, |_| false);
            let end = lexer.expect(Kind::Close(')'), "`)`")?.start;
            self.check_method_arguments(start..end)?;
        }
        if !value.is_answer() {
            self.asked.push(value.clone());
        }
        Ok(self.made(Shape::Answer, Vec::new(), value.span.start))
    }

    fn check_method_arguments(&mut self, span: Range<usize>) -> Parsed<()> {
        let arguments = &self.text[span.clone()];
        if ["GF(", "FiniteField(", "Zmod("].iter().any(|field| arguments.contains(field)) {
            return Err(fault(SystemProblem::SolverOption(arguments.into()), span));
        }
        if let Some(domain) =
            arguments.split(|c: char| !c.is_alphanumeric()).find(|word| has(NARROW_DOMAINS, word))
        {
            self.note_domain(domain, Scope::Unknowns, span)?;
        }
        Ok(())
    }

    /// Reads the call of a solver.
    pub(super) fn question(&mut self, layout: Layout) -> Parsed<()> {
        let solver = self.parser.lexer.stem();
        let bracket = self.open_call();
        let mut system =
            if bracket.is_some() { self.value(Layout::Free)? } else { self.bare_argument(layout)? };
        if solver == "linsolve" && self.has_arrays {
            return Err(fault(SystemProblem::Operation(solver.into()), system.span));
        }
        if let Some(bracket) = bracket {
            if self.dialect.is(&SINGULAR) {
                self.singular_settings(solver)?;
            } else if system.is_answer() {
                pass_until(&mut self.parser.lexer, |_| false);
            }
            system.items.extend(self.other_arguments(solver)?);
            bracket.close(&mut self.parser.lexer)?;
        }
        if !system.is_answer() {
            self.asked.push(system);
        }
        Ok(())
    }

    /// In Singular, any argument but a number or a text is a further generator. For `std`, even a number is.
    fn singular_settings(&mut self, solver: &str) -> Parsed<()> {
        let lexer = &mut self.parser.lexer;
        let setting = |ahead: &mut Lexer| {
            ahead.eat(Kind::Comma)?;
            ahead.eat_string().or_else(|| ahead.eat(Kind::Number).map(|number| number.span()))
        };
        while solver != "std" && lexer.attempt(setting).is_some() {}
        match lexer.eat(Kind::Comma) {
            Some(comma) => Err(fault(SystemProblem::SolverArgument, comma.start..lexer.next.end)),
            None => Ok(()),
        }
    }

    /// Reads the arguments after a system, and gives the further equations among them.
    pub(super) fn other_arguments(&mut self, solver: &'a str) -> Parsed<Vec<usize>> {
        let mut arguments = Arguments { solver, equations: Vec::new(), has_unknowns: false };
        while matches!(self.parser.lexer.next.kind, Kind::Comma | Kind::Semicolon) {
            let lexer = &mut self.parser.lexer;
            lexer.advance();
            let span = lexer.next.span();
            lexer.eat_text("*");
            let name = option(lexer);
            // SymPy keeps its sets in `S`.
            lexer.eat_text("S.");
            match name {
                _ if matches!(lexer.next.kind, Kind::Close(_)) => break,
                Some(name) if !has(VARIABLE_OPTIONS, name) => self.solver_option(name, span)?,
                None if self.setting()? => {}
                _ => self.positional_argument(&mut arguments)?,
            }
        }
        Ok(arguments.equations)
    }

    /// Reads the value of an option.
    fn solver_option(&mut self, name: &str, span: Range<usize>) -> Parsed<()> {
        let value = pass_argument(&mut self.parser.lexer);
        match (name, self.text[value.clone()].trim_matches(['"', '\''])) {
            // Mathematica has only global orders, some of them with negative weights.
            _ if has(ORDER_OPTIONS, name) && self.dialect.is(&MATHEMATICA) => {}
            _ if has(ORDER_OPTIONS, name) => check_solver_order(self.text, value)?,
            _ if has(HARMLESS_OPTIONS, name) || has(MODULI, name) => {}
            ("domain", "QQ" | "Complexes" | "CC") => {}
            ("domain", domain @ "Reals") => self.note_domain(domain, Scope::Unknowns, span)?,
            _ => return Err(fault(SystemProblem::SolverOption(name.into()), span)),
        }
        Ok(())
    }

    /// Reads a word or a text that says where solutions are looked for, or how, and tells whether one came next.
    fn setting(&mut self) -> Parsed<bool> {
        let quoted = self.parser.lexer.clone().eat_string();
        let word = quoted.clone().map_or(self.parser.lexer.stem(), |content| &self.text[content]);
        let is_domain = has(NARROW_DOMAINS, word);
        if quoted.is_none() && (!is_domain && !has(SETTINGS, word) || self.knows(word)) {
            return Ok(false);
        }
        let span = pass_argument(&mut self.parser.lexer);
        if word.contains(['=', '<', '>', '+', '*', '^', '(']) {
            return Err(fault(SystemProblem::SolverArgument, span));
        } else if is_domain {
            self.note_domain(word, Scope::Unknowns, span)?;
        }
        // MATLAB gives the value of an option as the next argument.
        if quoted.is_some() && self.dialect.is(&MATLAB) {
            self.parser.lexer.attempt(|ahead| ahead.eat(Kind::Comma).and_then(|_| ahead.eat(Kind::Number)));
        }
        Ok(true)
    }

    /// Whether an argument is a word that occurs nowhere before it: more likely an unknown setting than a variable.
    fn is_new_word(&self, value: &Value) -> bool {
        let symbols = &self.parser.symbols;
        let is_word = |name: &str| name.len() > 3 && !symbols.vouched.contains(name);
        value.shape == Shape::Single
            && symbols.found().last().is_some_and(|last| last.span == value.span && is_word(&last.name.name))
    }

    /// Reads unknowns, a starting point, or in MATLAB a further equation.
    fn positional_argument(&mut self, arguments: &mut Arguments) -> Parsed<()> {
        let start = self.parser.lexer.next.start;
        let value = if calls(&self.parser.lexer, TERM_ORDERS) {
            let items = self.wrapped(Layout::Free)?;
            self.made(Shape::List, items, start)
        } else {
            self.value(Layout::Free)?
        };
        let solver = arguments.solver;
        let variables: Vec<u32> = self.items_at(&value.items).filter_map(Item::as_variable).collect();
        let numbers = self.items_at(&value.items).filter(|item| item.is_number()).count();
        let names_start = if solver == "FindRoot" { variables.len() } else { 0 };
        if variables.len() == value.items.len() {
            // In Mathematica, a second list of variables is one to eliminate.
            let eliminates =
                arguments.has_unknowns && (self.dialect.is(&MATHEMATICA) || solver == "GroebnerBasis");
            if eliminates && !variables.is_empty() || self.is_new_word(&value) {
                return Err(fault(SystemProblem::SolverArgument, value.span));
            }
            arguments.has_unknowns = true;
        } else if has(NUMERICAL, solver) && numbers + names_start == value.items.len() {
            if !solver.starts_with("ode") {
                self.warn(format!("the starting point or range of `{solver}` is not part of the system, which keeps all its solutions"));
            }
        } else if self.dialect.is(&MATLAB) && self.unknowns.is_empty() && numbers == 0 {
            arguments.equations.extend(value.items);
            return Ok(());
        } else {
            return Err(fault(SystemProblem::SolverArgument, value.span));
        }
        self.unknowns.extend(variables);
        Ok(())
    }
}

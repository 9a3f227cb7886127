//! Statements that give variables their names: symbols, as in SymPy, Julia and MATLAB, and the entries of a list or
//! the generators of a ring.

use super::dialect::SINGULAR;
use super::names::{Head, quoted, spaced};
use super::reader::{Item, Reader, Role, Shape};
use super::reals::Scope;
use super::words::{ASSUMPTIONS, calls, option, pass_argument, pass_statement, pass_until, starts_statement};
use crate::algebra::{Polynomial, VarName};
use crate::format::error::{Parsed, fault};
use crate::format::systems::SystemProblem;
use crate::syntax::data::{Kind, Lexer, Token, has, variable_name};
use std::ops::Range;

/// Julia's macros that declare symbols.
const MACROS: &str = "var variables polyvar parameters independent_variables syms";

/// Whether a call such as `R.gens()` or `gens(R)` gives generators from the first on, as `R.gen(1)` and
/// `R.gens()[::-1]` do not.
fn starts_at_first_generator(call: &str) -> bool {
    let Some((function, arguments)) = call.split_once('(') else { return true };
    let Some((arguments, after)) = arguments.split_once(')') else { return false };
    after.trim().is_empty() && (!function.ends_with(".gen") || matches!(arguments.trim(), "" | "0"))
}

impl<'a> Reader<'a> {
    fn names_of(&self, tokens: &[Token]) -> Vec<VarName> {
        tokens.iter().map(|&token| variable_name(self.spelling(token))).collect()
    }

    fn declare(&mut self, names: &[VarName], span: Range<usize>) -> Parsed<()> {
        for name in names {
            if self.shape_of(&name.name) == Some(Shape::Single) {
                return Err(fault(SystemProblem::Repeated(name.to_string()), span));
            }
            self.parser.symbols.vouched.insert(name.name.clone());
            self.declared.variables.insert(name.clone());
        }
        Ok(())
    }

    fn declare_symbols(&mut self, names: &[VarName], span: Range<usize>) -> Parsed<()> {
        self.declared.has_symbols |= !names.is_empty();
        self.declare(names, span)
    }

    /// Reads `syms x y`, `@variables x y` or an import of symbols, if that comes next, and gives those symbols.
    pub(super) fn symbol_statement(&mut self, keyword: &str) -> Parsed<Option<Vec<VarName>>> {
        let lexer = &mut self.parser.lexer;
        let span = lexer.next.span();
        // The name of the module has been blanked, unless the text is not known to be SymPy.
        let declares = lexer.eat_text("from sympy.abc import")
            || lexer.eat_text("from       abc import")
            || keyword == "syms" && lexer.eat_word(&["syms"]).is_some()
            || lexer.attempt(|ahead| ahead.eat_text("@").then(|| ahead.eat_stem(MACROS))?).is_some();
        if !declares {
            return Ok(None);
        }
        let mut names = spaced(lexer, &mut self.parser.time)?;
        // MATLAB puts its assumptions after the names.
        while keyword == "syms"
            && names.len() > 1
            && let Some(last) = names.pop_if(|word| has(ASSUMPTIONS, &word.name))
        {
            self.note_domain(&last.name, Scope::Named(names.clone()), span.clone())?;
        }
        self.declare_symbols(&names, span)?;
        Ok(Some(names))
    }

    /// Julia's macros also return their symbols, which must not be assigned to each other's names.
    pub(super) fn check_returned_symbols(&self, left: &[Token], declared: &[VarName]) -> Parsed<()> {
        for (position, (name, token)) in self.names_of(left).iter().zip(left).enumerate() {
            if declared.contains(name) && declared.get(position) != Some(name) {
                return Err(fault(SystemProblem::OtherVariable(name.to_string()), token.span()));
            }
        }
        Ok(())
    }

    /// Reads `symbols('x y')` or the like, which gives these variables to the names on the left, if any.
    pub(super) fn symbol_call(&mut self, left: &[Token]) -> Parsed<()> {
        let lexer = &mut self.parser.lexer;
        let function = lexer.stem();
        let start = lexer.take_text(function.len()).start;
        lexer.advance();
        let mut names = quoted(lexer)?
            .ok_or_else(|| lexer.unexpected("the names of the variables, in quotation marks"))?;
        let mut assumptions = Vec::new();
        let is_array = self.symbol_options(function, &mut names, &mut assumptions)?;
        pass_until(&mut self.parser.lexer, |_| false);
        self.parser.expect(Kind::Close(')'), "`)`")?;
        for word in assumptions {
            let named = if left.len() == names.len() { self.names_of(left) } else { names.clone() };
            // The entries of an array have no names yet, so a region cannot say this of them.
            let word = if is_array && self.reals.is_some() && word != "real" {
                format!("{word} arrays")
            } else {
                word
            };
            self.note_domain(&word, Scope::Named(named), self.since(start))?;
        }
        if is_array {
            self.parser
                .symbols
                .vouched
                .extend(names.into_iter().chain(self.names_of(left)).map(|name| name.name));
            return Ok(());
        }
        let span = self.since(start);
        // The program's own names are the ones that its polynomials use.
        let outer = if left.len() == names.len() { self.names_of(left) } else { names.clone() };
        for (inner, outer) in names.iter().zip(&outer) {
            if self.declared.outer_names.insert(inner.clone(), outer.clone()).is_some_and(|old| old != *outer)
            {
                return Err(fault(SystemProblem::Repeated(inner.to_string()), span));
            }
        }
        self.declare_symbols(&outer, span)?;
        match left {
            _ if left.is_empty() || left.len() == names.len() => Ok(()),
            &[list] if self.dialect.first_index.is_some() => {
                let items = names
                    .into_iter()
                    .map(|name| self.variable_item(name, list.span()))
                    .collect::<Parsed<_>>()?;
                self.define(list, self.made(Shape::List, items, start), None)
            }
            _ => Err(fault(SystemProblem::Unpacking, left[0].span())),
        }
    }

    /// Reads the arguments after the first names, and tells whether they make an array, as in `sym('x', [1 3])`.
    fn symbol_options(
        &mut self,
        function: &str,
        names: &mut Vec<VarName>,
        assumptions: &mut Vec<String>,
    ) -> Parsed<bool> {
        let mut is_array = false;
        while self.parser.lexer.eat(Kind::Comma).is_some() {
            let first = self.parser.lexer.next;
            let name = option(&mut self.parser.lexer);
            match (name, function, quoted(&mut self.parser.lexer.clone())?) {
                (None, "var", Some(more)) => names.extend(more),
                (None, "sym", Some(words)) => {
                    assumptions.extend(
                        words.iter().map(|word| word.name.to_string()).filter(|word| has(ASSUMPTIONS, word)),
                    );
                }
                (None, "sym", None) => is_array = true,
                (Some("complex" | "commutative"), ..) if self.parser.lexer.stem() == "True" => {}
                (Some("domain"), _, Some(words)) if self.reals.is_some() => {
                    assumptions.extend(words.iter().map(|word| word.name.to_string()))
                }
                (Some(name), ..)
                    if has(ASSUMPTIONS, name)
                        && (self.reals.is_none() || self.parser.lexer.stem() == "True") =>
                {
                    assumptions.push(name.into())
                }
                _ => {
                    return Err(fault(
                        SystemProblem::SolverOption(self.spelling(first).into()),
                        first.span(),
                    ));
                }
            }
            pass_argument(&mut self.parser.lexer);
        }
        Ok(is_array)
    }

    fn variable_item(&mut self, name: VarName, span: Range<usize>) -> Parsed<usize> {
        let symbols = &mut self.parser.symbols;
        let Some(variable) = symbols.implied(name.clone(), span.clone())? else {
            return Err(fault(SystemProblem::Repeated(name.to_string()), span));
        };
        let terms = Polynomial::variable(symbols.ring(), variable).terms().to_vec();
        self.items.push(Item { terms, role: Role::Expression, span, left_name: None });
        Ok(self.items.len() - 1)
    }

    /// Whether the right side of an assignment is the generators of a ring, or a list of unknowns.
    fn gives_variables(&self, head: &Head, right: &Lexer) -> bool {
        let source = right.stem();
        let mut after = right.clone();
        if after.eat(Kind::Name).is_none() {
            return false;
        }
        let is_ring = self.rings.names.contains(&source);
        let is_method = is_ring
            && ["._first_ngens(", ".gens(", ".gen("].iter().any(|call| after.rest().starts_with(call));
        let takes_ring = || {
            self.rings
                .names
                .iter()
                .any(|ring| after.rest().get(1..).is_some_and(|rest| rest.starts_with(ring)))
        };
        let is_function = calls(right, "polygen Differential") || calls(right, "gens") && takes_ring();
        let is_list = (head.names.len() > 1 || is_ring)
            && starts_statement(&after)
            && !self.definitions.contains_key(source);
        is_method || is_function || is_list
    }

    /// Follows an assignment such as `x, y = R.gens()` or `x, y = u`, and tells whether this is one.
    pub(super) fn unpacking(&mut self, head: &Head, right: &Lexer<'a>) -> Parsed<bool> {
        let source = right.stem();
        let has_ring = self.parser.symbols.is_declared();
        let first = head.names[0];
        if !self.gives_variables(head, right)
            || has_ring && !self.is_in_ring(self.spelling(first)) && source != "polygen"
        {
            return Ok(false);
        } else if source == "polygen" && !has_ring && !right.rest().starts_with("polygen(QQ") {
            return Err(fault(SystemProblem::UnknownField, right.second().span()));
        } else if has("polygen Differential", source) || self.dialect.is(&SINGULAR) {
            return Ok(true);
        } else if !has_ring {
            return self.unpack_list(&head.names, source).map(|()| true);
        }
        // Names that take a ring's variables must be those variables, in their order.
        let mut end = right.clone();
        pass_statement(&mut end);
        let call = self.text[right.next.start..end.previous.end].trim_end_matches([';', ':']);
        let ring = self.parser.symbols.ring();
        let positions = self.names_of(&head.names).into_iter().filter_map(|name| ring.position(&name));
        if !starts_at_first_generator(call)
            || !positions.eq(0..head.names.len().min(ring.variable_count()) as u32)
        {
            return Err(fault(SystemProblem::Unpacking, first.span()));
        }
        Ok(true)
    }

    /// Makes variables of some names. They are the entries of the list, if the text goes on to use that.
    fn unpack_list(&mut self, tokens: &[Token], list: &str) -> Parsed<()> {
        let names = self.names_of(tokens);
        let span = tokens[0].span();
        self.declare(&names, span.clone())?;
        let Some(first) = self.dialect.first_index.filter(|_| self.indexes(list)) else { return Ok(()) };
        for (name, index) in names.into_iter().zip(first..) {
            let item = self.variable_item(name, span.clone())?;
            let entry = variable_name(&format!("{list}[{index}]"));
            if !self.parser.symbols.abbreviate(entry, self.items[item].terms.clone()) {
                return Err(fault(SystemProblem::Unpacking, span));
            }
        }
        Ok(())
    }
}

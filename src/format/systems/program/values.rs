//! The expressions around polynomials: lists, ideals, and names that stand for them.

use super::dialect::{MACAULAY2, SAGE, SYMPY};
use super::reader::{Reader, Role, Shape, Value};
use super::words::{ARRAYS, CONTROL, IDEALS, LISTS, QUESTIONS, calls, pass_until};
use crate::format::error::{Parsed, fault};
use crate::format::systems::SystemProblem;
use crate::format::systems::list::Bracket;
use crate::syntax::data::{DataProblem, Kind, Layout, Lexer, Token, has};

/// How deep lists and calls may nest.
const MAX_DEPTH: usize = 32;

/// Reads `== 0`, or the same with a list of so many zeros.
fn equals_zeros(lexer: &mut Lexer, count: usize) -> Option<Token> {
    let zero = |ahead: &mut Lexer| ahead.eat(Kind::Number).filter(|&token| ahead.slice(token) == "0");
    lexer.eat(Kind::Equals)?;
    let Kind::Open(close) = lexer.next.kind else { return zero(lexer) };
    lexer.advance();
    for _ in 0..count {
        zero(lexer)?;
        lexer.eat(Kind::Comma);
    }
    lexer.eat(Kind::Close(close))
}

/// Passes over the size that may come before the entries of a vector or a matrix.
fn pass_size(lexer: &mut Lexer) {
    let size = |ahead: &mut Lexer| ahead.eat(Kind::Number).and_then(|_| ahead.eat(Kind::Comma));
    lexer.attempt(|ahead| {
        size(ahead)?;
        ahead.attempt(size);
        (ahead.next.kind == Kind::Open(']')).then_some(())
    });
}

impl<'a> Reader<'a> {
    /// Reads a polynomial, an equation, a list, a question about one, or conditions.
    pub(super) fn value(&mut self, layout: Layout) -> Parsed<Value> {
        self.nested(|reader| reader.joined(layout).and_then(|first| reader.alternatives(first, layout)))
    }

    pub(super) fn nested(&mut self, read: impl FnOnce(&mut Self) -> Parsed<Value>) -> Parsed<Value> {
        if self.depth == MAX_DEPTH {
            let problem = DataProblem::TooLarge { what: "the nesting of lists", limit: MAX_DEPTH as u64 };
            return Err(fault(problem, self.parser.lexer.next.span()));
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    /// Reads a value without `or`. Lists may be joined.
    pub(super) fn joined(&mut self, layout: Layout) -> Parsed<Value> {
        let start = self.parser.lexer.next.start;
        let mut value = self.operand(layout)?;
        loop {
            if let Some(shape) = self.joining_sign(value.shape) {
                let sign = self.parser.lexer.previous;
                let mut items = value.into_items()?;
                items.extend(self.operand(layout)?.into_items()?);
                if self.has_arrays && shape == Shape::List && sign.kind == Kind::Plus {
                    return Err(fault(SystemProblem::Operation("+".into()), sign.span()));
                }
                value = self.made(shape, items, start);
            } else if !self.suffix(&mut value)? {
                break;
            }
        }
        Ok(value)
    }

    /// Takes a sign that joins a further value to one of this shape, and gives the shape of both together.
    fn joining_sign(&mut self, shape: Shape) -> Option<Shape> {
        let adds = shape == Shape::Ideal || shape == Shape::List && self.dialect.is_any(&[SYMPY, SAGE]);
        if self.eat_conjunction() || self.parser.lexer.eat_text("&&") {
            Some(Shape::List)
        } else if adds && !self.parser.lexer.next.starts_line {
            self.parser.lexer.eat(Kind::Plus).map(|_| shape)
        } else {
            None
        }
    }

    /// Reads something that follows a value and applies to it, and tells whether there was such.
    fn suffix(&mut self, value: &mut Value) -> Parsed<bool> {
        let lexer = &mut self.parser.lexer;
        let is_attached = lexer.previous.end == lexer.next.start;
        let times_ring =
            |ahead: &mut Lexer| ahead.eat(Kind::Star).and_then(|_| ahead.eat_word(&self.rings.names));
        match (value.shape, lexer.next.kind) {
            // Each entry of a list is set to zero.
            (Shape::List, Kind::Equals) => {
                return Ok(lexer.attempt(|ahead| equals_zeros(ahead, value.items.len())).is_some());
            }
            // In Sage, a list times a ring is an ideal.
            (Shape::List, Kind::Star) if lexer.attempt(times_ring).is_some() => value.shape = Shape::Ideal,
            (Shape::Answer, Kind::Open(']')) if is_attached => {
                lexer.advance();
                pass_until(lexer, |_| false);
                lexer.expect(Kind::Close(']'), "`]`")?;
            }
            (Shape::List | Shape::Ideal | Shape::Answer, Kind::Dot)
                if is_attached && lexer.rest()[1..].starts_with(char::is_alphabetic) =>
            {
                *value = self.method(value)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Takes the name of a function, and the bracket after it if there is one.
    pub(super) fn open_call(&mut self) -> Option<Bracket> {
        let length = self.parser.lexer.stem().len();
        self.parser.lexer.take_text(length);
        Bracket::open(&mut self.parser.lexer)
    }

    /// Passes over the head of a function without a name, `@(t, y)` or `lambda t, y:`.
    fn pass_lambda(&mut self) {
        let lexer = &mut self.parser.lexer;
        let end = if lexer.eat_text("@(") {
            Kind::Close(')')
        } else if self.dialect.is(&SYMPY) && lexer.eat_word(&["lambda"]).is_some() {
            Kind::Colon
        } else {
            return;
        };
        if lexer.slice(lexer.next) == "t" {
            self.parser.time = Some("t");
        }
        while matches!(lexer.next.kind, Kind::Name | Kind::Comma) || lexer.rest().starts_with('~') {
            self.declared.arguments.insert(lexer.stem());
            lexer.advance();
        }
        lexer.eat(end);
    }

    /// Reads a name that stands for a list or an equation. One for a polynomial is left to the parser.
    fn named_value(&mut self) -> Option<Value> {
        let lexer = &mut self.parser.lexer;
        let definition = self.definitions.get_mut(lexer.slice(lexer.next))?;
        let value = &definition.value;
        let is_polynomial =
            value.shape == Shape::Single && self.items[value.items[0]].role == Role::Expression;
        let second = lexer.second();
        if is_polynomial || matches!(second.kind, Kind::Open(_)) && second.start == lexer.next.end {
            return None;
        }
        definition.is_used = true;
        Some(Value { span: lexer.advance().span(), ..definition.value.clone() })
    }

    /// Whether one of some functions is called next. Macaulay2 needs no brackets for that.
    fn is_call(&self, words: &str) -> bool {
        let lexer = &self.parser.lexer;
        let is_prefix = || {
            let second = lexer.second();
            self.dialect.is(&MACAULAY2) && second.kind == Kind::Name && !second.starts_line
        };
        has(words, lexer.stem()) && (calls(lexer, words) || is_prefix())
    }

    pub(super) fn operand(&mut self, layout: Layout) -> Parsed<Value> {
        if self.reals.is_some()
            && let Some(value) =
                self.optimization(layout).transpose().or_else(|| self.logical_operand(layout).transpose())
        {
            return value;
        }
        self.pass_lambda();
        let lexer = &mut self.parser.lexer;
        let start = lexer.next.start;
        // Sage has `R.ideal(...)` and `R * [...]`.
        lexer.attempt(|ahead| {
            ahead.eat(Kind::Name).and_then(|_| ahead.eat(Kind::Dot)).filter(|_| calls(ahead, IDEALS))
        });
        let ring_times = |ahead: &mut Lexer| {
            ahead.eat_word(&self.rings.names)?;
            ahead.eat(Kind::Star).filter(|_| ahead.next.kind == Kind::Open(']'))
        };
        if lexer.attempt(ring_times).is_some() {
            return self.operand(layout).map(|list| Value { shape: Shape::Ideal, ..list });
        } else if let Some(value) = self.named_value() {
            return Ok(value);
        }
        let first = self.parser.lexer.next;
        let word = self.parser.lexer.stem();
        let may_be_function = first.kind == Kind::Name && !self.knows(self.spelling(first));
        if may_be_function && (self.is_call(IDEALS) || self.is_call(LISTS)) {
            let items = self.wrapped(layout)?;
            if word == "monomialIdeal"
                && let Some(sum) = self.items_at(&items).find(|item| item.terms.len() > 1)
            {
                return Err(fault(SystemProblem::NotMonomial, sum.span.clone()));
            }
            Ok(self.made(if has(IDEALS, word) { Shape::Ideal } else { Shape::List }, items, start))
        } else if may_be_function && self.is_call(QUESTIONS) && self.spelling(first) == word {
            self.question(layout)?;
            Ok(self.made(Shape::Answer, Vec::new(), start))
        } else if may_be_function && self.is_call(CONTROL) {
            Err(fault(SystemProblem::Control(word.into()), first.span()))
        } else if let Some(bracket) = Bracket::open_list(&mut self.parser.lexer) {
            let items = self.list(Some(bracket.close))?;
            bracket.close(&mut self.parser.lexer)?;
            Ok(self.made(if bracket.close == '>' { Shape::Ideal } else { Shape::List }, items, start))
        } else {
            self.parser.layout = layout;
            let item = self.item()?;
            Ok(self.made(Shape::Single, vec![item], start))
        }
    }

    /// The items in `ideal(...)` or the like, whose first argument may be the ring.
    pub(super) fn wrapped(&mut self, layout: Layout) -> Parsed<Vec<usize>> {
        let word = self.parser.lexer.stem();
        let Some(bracket) = self.open_call() else { return self.bare_argument(layout)?.into_items() };
        self.parser.lexer.attempt(|ahead| {
            ahead
                .eat_word(&self.rings.names)
                .filter(|_| ahead.eat(Kind::Comma).is_some() || ahead.eat_text("|"))
        });
        if has(ARRAYS, word) {
            self.has_arrays = true;
            pass_size(&mut self.parser.lexer);
        }
        let items = if word.ends_with("System") {
            let mut equations = self.value(Layout::Free)?.into_items()?;
            equations.extend(self.other_arguments(word)?);
            equations
        } else {
            self.list(Some(bracket.close))?
        };
        bracket.close(&mut self.parser.lexer)?;
        Ok(items)
    }

    /// The argument of a function that is written without brackets. The function binds more tightly than a sum, so
    /// `ideal f + g` has two generators in Macaulay2.
    pub(super) fn bare_argument(&mut self, layout: Layout) -> Parsed<Value> {
        let value = self.value(if layout == Layout::Free { Layout::Lines } else { layout })?;
        if value.shape == Shape::Single {
            let mut lexer = Lexer::within(self.text, value.span.clone());
            pass_until(&mut lexer, |ahead| matches!(ahead.next.kind, Kind::Plus | Kind::Minus));
            if lexer.next.kind != Kind::End && self.dialect.is(&MACAULAY2) {
                return Err(fault(SystemProblem::BareSum, value.span));
            }
        }
        Ok(value)
    }
}

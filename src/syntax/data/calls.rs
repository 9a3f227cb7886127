//! Calls whose value is a polynomial, such as `Rational(1, 2)` and `Power[x, 3]`.

use super::functions::Function;
use super::integers::starts_denominator;
use super::parser::{Factor, Parsed};
use super::{DataError, DataProblem, Integers, Kind, Parser, Radical, has, variable_name};
use crate::algebra::{Integer, Number, Polynomial, Rational};
use std::ops::Range;

/// The largest argument of a factorial or a binomial coefficient. The result has some 40,000 digits.
const MAX_FACTORIAL: i64 = 10_000;

/// They turn a float into the simplest exact number that it could stand for.
const SIMPLIFIERS: &str = "nsimplify sym QQ";

/// Whether some arguments have a decimal, outside quotation marks, that is long enough to stand for a fraction such as 1/3.
fn has_long_decimal(arguments: &str) -> bool {
    const LONG: usize = 12;
    let is_long = |fraction: &str| fraction.bytes().take_while(u8::is_ascii_digit).count() >= LONG;
    !arguments.starts_with(['"', '\'']) && arguments.split('.').skip(1).any(is_long)
}

fn falling(top: i64, count: i64) -> Integer {
    (0..count).fold(Integer::ONE, |all, step| &all * &(top - step).into())
}

/// A call whose arguments are being read.
#[derive(Clone, Copy)]
struct Call<'a> {
    name: &'a str,
    start: usize,
}

impl Parser<'_> {
    /// The bracket that would close a call of the name that comes next. Mathematica's functions take square ones.
    fn closing_bracket(&self) -> Option<char> {
        let stem = self.lexer.stem();
        match self.lexer.rest().as_bytes().get(stem.len())? {
            b'(' => Some(')'),
            b'[' if stem.len() > 2 && stem.starts_with(char::is_uppercase) => Some(']'),
            b'[' if self.lexer.slice(self.lexer.next) == "D" => Some(']'),
            _ => None,
        }
    }

    /// Reads a call if one comes next. A name that the text has declared or defined is no function.
    pub(super) fn call(&mut self) -> Parsed<Option<Factor>> {
        let Some(close) = self.closing_bracket() else { return Ok(None) };
        let token = self.lexer.next;
        let spelling = self.lexer.slice(token);
        let call = Call { name: self.lexer.stem(), start: token.start };
        let function = match (call.name, close) {
            ("S", _) if !self.symbols.notation.s_is_number => {
                // `S(1)/9` is how SymPy writes a fraction.
                if !self.symbols.is_declared() && starts_denominator(&self.lexer.text()[token.end..]) {
                    return Err(DataProblem::AmbiguousCall(spelling.into()).at(token.span()));
                }
                None
            }
            ("D", ']') => Some(Function::Derivative),
            (name, _) if has(self.symbols.notation.false_friends, name) => None,
            (name, _) => Function::named(name),
        };
        let Some(function) = function.filter(|_| !self.symbols.knows(&variable_name(spelling))) else {
            return Ok(None);
        };
        self.lexer.take_text(call.name.len());
        let open = self.lexer.advance();
        let value = self.nested(open, |parser| parser.arguments(function, call))?;
        self.expect(Kind::Close(close), "the bracket that closes the call")?;
        if has(SIMPLIFIERS, call.name) && has_long_decimal(&self.lexer.text()[self.since(open.end)]) {
            return Err(DataProblem::Rounded(call.name.into()).at(self.since(call.start)));
        }
        Ok(Some(Factor::of(value)))
    }

    fn no_polynomial(&self, call: Call) -> DataError {
        DataProblem::Call(call.name.into()).at(self.since(call.start))
    }

    /// One argument, which may be in quotation marks.
    fn argument(&mut self) -> Parsed<Polynomial> {
        let quote = ["'", "\""].into_iter().find(|quote| self.lexer.eat_text(quote));
        let terms = self.sum()?;
        if quote.is_some_and(|quote| !self.lexer.eat_text(quote)) {
            return Err(self.lexer.unexpected("the closing quotation mark"));
        }
        Ok(Polynomial::from_terms(&self.ring, terms))
    }

    /// An argument that must be a rational number, whatever the field.
    fn rational_argument(&mut self, call: Call) -> Parsed<Rational> {
        self.over_rationals(Self::argument)?.as_constant().ok_or_else(|| self.no_polynomial(call))
    }

    fn small_argument(&mut self, call: Call) -> Parsed<i64> {
        let Rational::Whole(value) = self.rational_argument(call)? else {
            return Err(self.no_polynomial(call));
        };
        let too_large = DataProblem::TooLarge {
            what: "this argument, which must not be negative,",
            limit: MAX_FACTORIAL as u64,
        };
        value
            .to_i64()
            .filter(|value| (0..=MAX_FACTORIAL).contains(value))
            .ok_or(too_large.at(self.since(call.start)))
    }

    fn whole(&self, value: Integer) -> Polynomial {
        Polynomial::constant(&self.ring, &value.into()).expect("an integer has no denominator")
    }

    fn arguments(&mut self, function: Function, call: Call) -> Parsed<Polynomial> {
        Ok(match function {
            Function::Identity => self.argument()?,
            Function::Integer => match self.rational_argument(call)? {
                Rational::Whole(value) => self.whole(value),
                _ => return Err(DataProblem::Rounded(call.name.into()).at(self.since(call.start))),
            },
            Function::Quotient => self.quotient(call)?,
            Function::Power => {
                let base = self.argument()?;
                self.expect(Kind::Comma, "`,` and the exponent")?;
                let Rational::Whole(exponent) = self.rational_argument(call)? else {
                    return Err(DataProblem::BadExponent.at(self.since(call.start)));
                };
                let exponent = exponent.to_i64().unwrap_or(i64::MAX);
                self.raised(Factor::of(base), exponent, call.start)?.polynomial(&self.ring)
            }
            Function::Sum => {
                let mut sum = self.argument()?;
                while self.lexer.eat(Kind::Comma).is_some() {
                    sum = sum.add(&self.argument()?);
                }
                sum
            }
            Function::Product => {
                let mut product = self.argument()?;
                while self.lexer.eat(Kind::Comma).is_some() {
                    let factor = self.argument()?;
                    product = self
                        .multiply(&product, &factor)
                        .map_err(|problem| problem.at(self.since(call.start)))?;
                }
                product
            }
            Function::Factorial => {
                let n = self.small_argument(call)?;
                self.whole(falling(n, n))
            }
            Function::Binomial => {
                let n = self.small_argument(call)?;
                self.expect(Kind::Comma, "`,` and a second number")?;
                let k = self.small_argument(call)?;
                self.whole(falling(n, k).exact_quotient(&falling(k, k)))
            }
            Function::Polynomial => {
                let polynomial = self.argument()?;
                while self.lexer.eat(Kind::Comma).is_some() {
                    self.expect(Kind::Name, "a variable")?;
                }
                polynomial
            }
            Function::Derivative => self.derivative(call)?,
            Function::SquareRoot => {
                let square = self.rational_argument(call)?;
                let span = call.start..call.start + call.name.len();
                self.square_root(&square)
                    .ok_or_else(|| DataProblem::Irrational(call.name.into(), square).at(span))?
            }
        })
    }

    fn quotient(&mut self, call: Call) -> Parsed<Polynomial> {
        let start = self.lexer.next.start;
        let numerator = self.argument()?;
        if self.is_inexact_float(self.since(start)) {
            return Err(DataProblem::Rounded(call.name.into()).at(self.since(call.start)));
        } else if self.lexer.eat(Kind::Comma).is_none() {
            return Ok(numerator);
        }
        let denominator = self.argument()?;
        if !denominator.is_constant() {
            return Err(self.no_polynomial(call));
        }
        let by_zero = DataProblem::DivisionByZero(self.ring.field()).at(self.since(call.start));
        Ok(numerator.times_constant(&denominator.inverse().map_err(|_| by_zero)?))
    }

    /// Whether an argument is a float of Python, such as `0.1` or `1/3`, that binary digits cannot hold. `Rational`
    /// gives the value of the digits that they do hold.
    fn is_inexact_float(&mut self, span: Range<usize>) -> bool {
        let is_bare =
            self.lexer.text()[span.clone()].chars().all(|c| c.is_ascii_digit() || " .eE+-*/()".contains(c));
        self.symbols.notation.integers == Integers::Bitwise
            && is_bare
            && self
                .rational_value(span)
                .is_some_and(|value| value.denominator().big().magnitude().count_ones() > 1)
    }

    fn derivative(&mut self, call: Call) -> Parsed<Polynomial> {
        let function = self.argument()?;
        self.expect(Kind::Comma, "`,` and a variable")?;
        let variable = self.argument()?.as_variable();
        let is_fraction = self
            .divisors
            .as_ref()
            .is_some_and(|divisors| !divisors.used_by(function.terms().iter()).is_empty());
        match variable {
            // A variable that does not occur is the time, on which the others may depend.
            Some(variable)
                if !is_fraction && self.time.is_none() && function.degree_in(variable) > Some(0) =>
            {
                Ok(function.derivative(variable))
            }
            _ => Err(self.no_polynomial(call)),
        }
    }

    /// A root that is rational, or a rational multiple of the generator of a quadratic number field or of a known root.
    fn square_root(&self, square: &Rational) -> Option<Polynomial> {
        let exact = |value: Rational| {
            let root = Number::from(value).sqrt(self.budget).ok()?;
            Polynomial::constant(&self.ring, root.as_fraction()?).ok()
        };
        let by_generator = || {
            let extension = self.ring.field().extension().filter(|_| !self.ring.field().is_finite())?;
            let [constant, linear, _] = &extension.modulus[..] else { return None };
            let factor = exact(square * &(-constant).inv().filter(|_| linear.is_zero())?)?;
            Some(factor.times_constant(&self.ring.field_generator().ok()?))
        };
        let by_radical = |radical: &Radical| {
            let factor =
                exact(square * &radical.square.inv().filter(|_| self.ring.field().extension().is_some())?)?;
            Some(factor.times_constant(&Polynomial::from_terms(&self.ring, radical.root.clone())))
        };
        exact(square.clone())
            .or_else(by_generator)
            .or_else(|| self.symbols.radicals.iter().find_map(by_radical))
    }
}

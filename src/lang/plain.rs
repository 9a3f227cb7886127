//! Values as fractions, texts and lists, from which the Python package pickles them and makes SymPy expressions.

use super::exchange::Value;
use crate::algebra::{
    self, Ball, Field, GENERATOR, Ideal, Monomial, NumberError, Polynomial, Rational, Ring, Term,
};
use crate::api::{Cause, Error, Number, Region, Solution, scalars};
use crate::control::Budget;
use crate::region::{self, Predicate, Relation};
use crate::surd::{self, Expression, Intervals, Shown};
use crate::system::{Gate, Model, Rate, Rule, Source};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::sync::Arc;

/// The steps for the minimal polynomial of a number that is taken apart: several seconds.
const DEFINITION_STEPS: u64 = 1 << 31;

/// What can be taken apart into fractions, texts and lists, and be put together again in its ring.
trait Plain: Sized {
    fn plain(&self) -> Value;
    fn read(plain: &Value, ring: &Ring) -> Option<Self>;
}

/// A list of the plain forms of some values.
macro_rules! plain {
    ($($part:expr),*) => { Value::List(vec![$($part.plain()),*]) };
}

/// Defines a variable for each item of a list, of the type that its later use asks for.
macro_rules! read {
    ($items:expr, $ring:expr => $($name:ident),*) => {
        let [$($name),*] = $items else { return None };
        $(let $name = Plain::read($name, $ring)?;)*
    };
}

impl Value {
    fn items(&self) -> Option<&[Value]> {
        if let Value::List(items) = self { Some(items) } else { None }
    }

    /// A list that starts with a word.
    fn tagged(tag: &str, items: Value) -> Value {
        Value::List([&[Value::Text(tag.into())], items.items().expect("it is a list")].concat())
    }

    fn tag(&self) -> Option<(&str, &[Value])> {
        if let [Value::Text(tag), items @ ..] = self.items()? { Some((tag, items)) } else { None }
    }

    /// The ring of a number, a polynomial, a system, a region or a solution, and the rest of it as lists of fractions and
    /// texts. This serves the Python package, and is not part of the library's interface.
    #[doc(hidden)]
    pub fn to_plain(&self, budget: &Budget) -> Result<(Ring, Value), Error> {
        let (ring, tag, plain) = match self {
            Value::Number(Number(number)) => match number.exact_field() {
                Some(field) => {
                    let code = number.fraction_or_code().expect("it is exact");
                    (&Ring::from_blocks(field, Vec::new())?, "element", code.plain())
                }
                None => (scalars(), "number", plain_number(number, budget)?),
            },
            Value::Polynomial(polynomial) => (polynomial.ring(), "polynomial", polynomial.plain()),
            Value::System(system) => (system.ring(), "system", system.model(budget)?.plain()),
            Value::Region(region) => (region.ring(), "region", region.0.plain()),
            Value::Solution(solution) => (solution.ring(), "solution", solution.0.plain()),
            _ => return Err(Cause::Expected("a value with a plain form", "another".into()).into()),
        };
        Ok((ring.clone(), Value::List(vec![Value::Text(tag.into()), plain])))
    }

    /// The value that [`to_plain`](Self::to_plain) took apart.
    #[doc(hidden)]
    pub fn from_plain(ring: &Ring, plain: &Value) -> Result<Value, Error> {
        let read = || {
            let (tag, [plain]) = plain.tag()? else { return None };
            Some(match tag {
                "element" => Value::Number(Number(algebra::Number::coordinate(
                    ring.field(),
                    Plain::read(plain, ring)?,
                ))),
                "number" => Value::Number(Number(read_number(plain, ring)?)),
                "polynomial" => Value::Polynomial(Plain::read(plain, ring)?),
                "system" => Value::System(Model::read(plain, ring)?.into()),
                "region" => Value::Region(Region(Plain::read(plain, ring)?)),
                "solution" => Value::Solution(Solution(Plain::read(plain, ring)?)),
                _ => return None,
            })
        };
        Ok(read().ok_or_else(|| Cause::Expected("a value that this release took apart", "another".into()))?)
    }
}

/// Its minimal polynomial, if that can be had, and the disc that singles it out.
fn plain_number(number: &algebra::Number, budget: &Budget) -> Result<Value, Error> {
    let found = number.minimal_polynomial(&budget.limited(DEFINITION_STEPS));
    budget.spend(0)?;
    let minimal = match found {
        Ok(minimal) => minimal.to_dense(0)?.into_iter().map(Rational::from).collect(),
        Err(NumberError::Undefined(_)) => Vec::new(),
        Err(_) => {
            budget.warn(
                "the minimal polynomial of a number is out of reach, so only its digits are kept".into(),
            );
            Vec::new()
        }
    };
    let ball = number.ball(0);
    let [real, imaginary] = number.parts()?.map(|part| part.ball(0));
    let [real_centre, _] = real.midpoint().bounds()?;
    let [imaginary_centre, _] = imaginary.midpoint().bounds()?;
    let [_, radius] = real.error().add(&imaginary.error()).bounds()?;
    Ok(plain![minimal, real_centre, imaginary_centre, radius, ball.precision() as usize])
}

fn read_number(plain: &Value, ring: &Ring) -> Option<algebra::Number> {
    read!(plain.items()?, ring => minimal, real, imaginary, radius, precision);
    let precision = u64::from(u32::max(precision, 64));
    let unit = Ball::of(&-&Rational::ONE, 2 * precision).square_root()?;
    let centre = Ball::of(&real, 2 * precision).add(&unit.mul(&Ball::of(&imaginary, 2 * precision)));
    let ball = centre.add(&Ball::of(&radius, 64).bound()).with_precision(precision);
    let coefficients: Vec<Rational> = minimal;
    if coefficients.is_empty() {
        return Some(ball.into());
    }
    let minimal =
        algebra::Poly::from_dense(&Field::QQ.base(), 0, coefficients.iter().map(Rational::numerator));
    Some(algebra::Number::root_in(ball, minimal))
}

impl Plain for Rational {
    fn plain(&self) -> Value {
        Value::Rational(self.to_big())
    }

    fn read(plain: &Value, _: &Ring) -> Option<Self> {
        if let Value::Rational(value) = plain { Rational::of_big(value).ok() } else { None }
    }
}

impl Plain for usize {
    fn plain(&self) -> Value {
        Value::Rational(BigRational::from_integer((*self).into()))
    }

    fn read(plain: &Value, _: &Ring) -> Option<Self> {
        if let Value::Rational(value) = plain { value.to_usize() } else { None }
    }
}

impl Plain for u32 {
    fn plain(&self) -> Value {
        (*self as usize).plain()
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        usize::read(plain, ring)?.try_into().ok()
    }
}

fn plain_list<T: Plain>(items: &[T]) -> Value {
    Value::List(items.iter().map(T::plain).collect())
}

fn read_list<T: Plain>(items: &[Value], ring: &Ring) -> Option<Vec<T>> {
    items.iter().map(|item| T::read(item, ring)).collect()
}

impl<T: Plain> Plain for Vec<T> {
    fn plain(&self) -> Value {
        plain_list(self)
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        read_list(plain.items()?, ring)
    }
}

impl<A: Plain, B: Plain> Plain for (A, B) {
    fn plain(&self) -> Value {
        plain![self.0, self.1]
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        read!(plain.items()?, ring => first, second);
        Some((first, second))
    }
}

/// Each term is its coefficient, the exponent of the field's generator, and each variable with its exponent.
impl Plain for Polynomial {
    fn plain(&self) -> Value {
        let term = |Term { monomial, coefficient }: &Term| {
            plain![coefficient, monomial.generator_exponent(), monomial.in_variables().to_vec()]
        };
        Value::List(self.terms().iter().map(term).collect())
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        let term = |plain: &Value| {
            read!(plain.items()?, ring => coefficient, generator, powers);
            let mut powers: Vec<(u32, u32)> = powers;
            powers.extend((generator != 0u32).then_some((GENERATOR, generator)));
            Some(Term { monomial: Monomial::distinct(powers), coefficient })
        };
        Some(Polynomial::from_terms(ring, plain.items()?.iter().map(term).collect::<Option<_>>()?))
    }
}

impl Plain for Gate {
    fn plain(&self) -> Value {
        match *self {
            Gate::Constant(truth) => Value::tagged("constant", plain![u32::from(truth)]),
            Gate::Variable(variable) => Value::tagged("variable", plain![variable]),
            Gate::And => Value::tagged("and", plain![]),
            Gate::Or => Value::tagged("or", plain![]),
            Gate::Xor => Value::tagged("xor", plain![]),
            Gate::Between { range: [low, high], count } => Value::tagged("between", plain![low, high, count]),
        }
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        let (tag, items) = plain.tag()?;
        Some(match (tag, &read_list::<u32>(items, ring)?[..]) {
            ("constant", &[truth]) => Gate::Constant(truth != 0),
            ("variable", &[variable]) => Gate::Variable(variable),
            ("and", []) => Gate::And,
            ("or", []) => Gate::Or,
            ("xor", []) => Gate::Xor,
            ("between", &[low, high, count]) => Gate::Between { range: [low, high], count },
            _ => return None,
        })
    }
}

impl Plain for Rule {
    fn plain(&self) -> Value {
        plain![self.target, self.formula.to_vec(), self.position]
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        read!(plain.items()?, ring => target, gates, position);
        Some(Rule { target, formula: Vec::into(gates), position })
    }
}

impl Plain for Rate {
    fn plain(&self) -> Value {
        plain![self.variable, self.position, self.denominator, self.divisors]
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        read!(plain.items()?, ring => variable, position, denominator, divisors);
        Some(Rate { variable, position, denominator, divisors })
    }
}

impl Plain for Model {
    fn plain(&self) -> Value {
        let Model { polynomials, rules, rates } = self;
        plain![polynomials.equations().to_vec(), polynomials.nonzero, rules.to_vec(), rates.to_vec()]
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        read!(plain.items()?, ring => zero, nonzero, rules, rates);
        let polynomials = Source { ideal: Ideal::of(ring, zero), nonzero };
        Some(Model { polynomials, rules: Vec::into(rules), rates: Vec::into(rates) })
    }
}

impl Plain for Relation {
    fn plain(&self) -> Value {
        Value::Text(self.to_string())
    }

    fn read(plain: &Value, _: &Ring) -> Option<Self> {
        let Value::Text(text) = plain else { return None };
        let strict = [Relation::LESS, Relation::EQUAL, Relation::GREATER];
        let mut all = strict.into_iter().chain(strict.map(Relation::complement));
        all.find(|relation| relation.to_string() == *text)
    }
}

impl Plain for Predicate {
    fn plain(&self) -> Value {
        match self {
            Predicate::All(parts) => Value::tagged("and", plain_list(parts)),
            Predicate::Any(parts) => Value::tagged("or", plain_list(parts)),
            Predicate::Atom(atom) => {
                let sides = atom.comparison();
                Value::tagged("compare", plain![sides.left, sides.relation, sides.right])
            }
        }
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        match plain.tag()? {
            ("and", parts) => read_list(parts, ring).map(Predicate::all),
            ("or", parts) => read_list(parts, ring).map(Predicate::any),
            (_, sides) => {
                read!(sides, ring => left, relation, right);
                Some(Predicate::sign(Polynomial::sub(&left, &right), relation))
            }
        }
    }
}

impl Plain for Expression {
    fn plain(&self) -> Value {
        match self {
            Expression::Whole(whole) => Value::tagged("whole", plain![Rational::from(whole.clone())]),
            Expression::Variable(variable) => Value::tagged("variable", plain![variable]),
            Expression::Negative(part) => Value::tagged("-", plain![part]),
            Expression::Sum(parts) => Value::tagged("+", plain_list(parts)),
            Expression::Product(parts) => Value::tagged("*", plain_list(parts)),
            Expression::Power(base, exponent) => Value::tagged("^", plain![base, exponent]),
            Expression::Quotient(parts) => Value::tagged("/", plain_list(&parts[..])),
            Expression::SquareRoot(square) => Value::tagged("sqrt", plain![square]),
            Expression::Root { polynomial, variable, number } => {
                Value::tagged("root", plain![polynomial, variable, number])
            }
        }
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        let operand = |plain| Expression::read(plain, ring);
        Some(match plain.tag()? {
            ("whole", [whole]) => Expression::Whole(Rational::read(whole, ring)?.numerator()),
            ("variable", [variable]) => Expression::Variable(Plain::read(variable, ring)?),
            ("-", [part]) => operand(part)?.negated(),
            ("+", parts) => Expression::Sum(read_list(parts, ring)?),
            ("*", parts) => Expression::Product(read_list(parts, ring)?),
            ("^", [base, exponent]) => operand(base)?.power(Plain::read(exponent, ring)?),
            ("/", [top, bottom]) => Expression::Quotient(Box::new([operand(top)?, operand(bottom)?])),
            ("sqrt", [square]) => Expression::SquareRoot(Box::new(operand(square)?)),
            (_, parts) => {
                read!(parts, ring => polynomial, variable, number);
                Expression::Root { polynomial, variable, number }
            }
        })
    }
}

/// Its predicate, and a list that holds its variable and intervals if it is shown so.
impl Plain for Shown {
    fn plain(&self) -> Value {
        let intervals = self.intervals.iter().map(|shown| (shown.variable, shown.bounds.clone()));
        plain![self.region.predicate, Vec::from_iter(intervals)]
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        read!(plain.items()?, ring => predicate, intervals);
        let mut intervals: Vec<_> = intervals;
        let intervals = intervals.pop().map(|(variable, bounds)| Arc::new(Intervals { variable, bounds }));
        Some(Shown { region: region::Region { ring: ring.clone(), predicate }, intervals })
    }
}

impl Plain for surd::Solution {
    fn plain(&self) -> Value {
        plain![self.values, self.free, self.conditions]
    }

    fn read(plain: &Value, ring: &Ring) -> Option<Self> {
        read!(plain.items()?, ring => values, free, conditions);
        Some(surd::Solution { values, free, conditions })
    }
}

//! The coordinate of a point, and its arithmetic.

use super::Ball;
use super::decimal::SHOWN_BITS;
use super::definition::{Definition, Operation};
use crate::algebra::{AlgebraError, Field, GENERATOR, Polynomial, PrimeField, Rational, Ring};
use crate::control::{Budget, Stop};
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;
use thiserror::Error;

/// The largest binary exponent of an approximate number. Far below the range of a word, it lets exponents be added
/// without overflow.
const MAX_SCALE: u64 = 1 << 30;

#[derive(Clone, Debug)]
pub(crate) enum Number {
    /// It also stands for its image in any finite field.
    Fraction(Rational),
    Element(Element),
    /// A complex number, with what defines it exactly if that is known. Elements of number fields are among these, unless
    /// they are fractions.
    Approximate(Arc<Ball>, Option<Arc<Definition>>),
}

/// An element of a finite field.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    field: Field,
    /// The whole number with its coefficients for digits in base p.
    code: Rational,
}

#[derive(Clone, Debug, Error, PartialEq)]
pub(crate) enum NumberError {
    #[error("a number of {0} cannot be combined with one over {1}")]
    Mixed(Field, Field),
    #[error("{0} is not real, so it has no order and cannot be rounded")]
    NotReal(String),
    #[error("an element of {0} is not a complex number")]
    NotComplex(Field),
    #[error("this number is not known well enough to be rounded there")]
    Unrounded,
    #[error("division by a number that is zero within its error")]
    NearZero,
    #[error("too many digits have cancelled to compare these numbers")]
    Imprecise,
    #[error("only the digits of {0} are known, and not what defines it exactly")]
    Undefined(String),
    #[error(transparent)]
    Algebra(#[from] AlgebraError),
}

impl From<Stop> for NumberError {
    fn from(stop: Stop) -> Self {
        NumberError::Algebra(stop.into())
    }
}

/// Two numbers in one form.
enum Pair {
    /// Fractions if the field is QQ, and otherwise codes.
    Exact(Field, Rational, Rational),
    Approximate(Ball, Ball),
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Number {
        Number::Fraction(value)
    }
}

impl From<Ball> for Number {
    fn from(ball: Ball) -> Number {
        Number::Approximate(Arc::new(ball), None)
    }
}

fn bounded(ball: Ball) -> Result<Number, NumberError> {
    if ball.scale().unsigned_abs() > MAX_SCALE {
        Err(Stop::Limit { what: "the binary exponent of a number", limit: MAX_SCALE }.into())
    } else {
        Ok(ball.into())
    }
}

/// Overlapping balls count as equal only if they agree to the digits that are shown.
fn indistinguishable(a: &Ball, b: &Ball) -> Result<bool, NumberError> {
    let size = [a, b].iter().filter(|ball| !ball.holds_zero()).map(|ball| ball.scale()).fold(0, i64::max);
    if a.sub(b).is_below(size - SHOWN_BITS) { Ok(true) } else { Err(NumberError::Imprecise) }
}

impl Number {
    /// The coordinate with a code in a finite field, or with a rational value.
    pub fn coordinate(field: Field, value: Rational) -> Number {
        if field.is_finite() {
            Number::Element(Element { field, code: value })
        } else {
            Number::Fraction(value)
        }
    }

    /// The field that it is known to lie in: a finite one, or QQ. An approximate number has none.
    pub fn exact_field(&self) -> Option<Field> {
        match self {
            Number::Fraction(_) => Some(Field::QQ),
            Number::Element(element) => Some(element.field),
            Number::Approximate(..) => None,
        }
    }

    /// The field, if it is an element of a finite one.
    pub(super) fn finite_field(&self) -> Option<Field> {
        self.exact_field().filter(|field| field.is_finite())
    }

    /// Its value, if it is a fraction and not an element of a finite field.
    pub fn as_fraction(&self) -> Option<&Rational> {
        if let Number::Fraction(value) = self { Some(value) } else { None }
    }

    /// What it counts as in an order or a weighted sum, unless it is approximate.
    pub fn fraction_or_code(&self) -> Option<&Rational> {
        match self {
            Number::Fraction(value) | Number::Element(Element { code: value, .. }) => Some(value),
            Number::Approximate(..) => None,
        }
    }

    /// A ball that holds a complex number. An element of a finite field counts as its code.
    pub fn ball(&self, precision: u64) -> Ball {
        match self {
            Number::Fraction(value) | Number::Element(Element { code: value, .. }) => {
                Ball::of(value, precision)
            }
            Number::Approximate(ball, _) => (**ball).clone(),
        }
    }

    fn pair(&self, other: &Number) -> Result<Pair, NumberError> {
        use Number::{Approximate, Element, Fraction};
        Ok(match (self, other) {
            (Fraction(a), Fraction(b)) => Pair::Exact(Field::QQ, a.clone(), b.clone()),
            (Element(a), Element(b)) if a.field != b.field => {
                return Err(NumberError::Mixed(a.field, b.field));
            }
            (Element(a), Element(b)) => Pair::Exact(a.field, a.code.clone(), b.code.clone()),
            (Element(a), Fraction(b)) => Pair::Exact(a.field, a.code.clone(), a.field.element(b)?),
            (Fraction(a), Element(b)) => Pair::Exact(b.field, b.field.element(a)?, b.code.clone()),
            (Element(element), Approximate(..)) | (Approximate(..), Element(element)) => {
                return Err(NumberError::Mixed(element.field, Field::QQ));
            }
            (Approximate(ball, _), _) | (_, Approximate(ball, _)) => {
                Pair::Approximate(self.ball(ball.precision()), other.ball(ball.precision()))
            }
        })
    }

    pub fn add(&self, other: &Number) -> Result<Number, NumberError> {
        match self.pair(other)? {
            Pair::Exact(field, a, b) => Ok(Number::coordinate(field, field.coordinates().add(&a, &b))),
            Pair::Approximate(a, b) => Ok(bounded(a.add(&b))?.made_by(Operation::Sum, [self, other])),
        }
    }

    pub fn mul(&self, other: &Number) -> Result<Number, NumberError> {
        match self.pair(other)? {
            Pair::Exact(field, a, b) => {
                Ok(Number::coordinate(field, field.coordinates().mul(&a, &b).limited()?))
            }
            Pair::Approximate(a, b) => Ok(bounded(a.mul(&b))?.made_by(Operation::Product, [self, other])),
        }
    }

    pub fn neg(&self) -> Number {
        match self {
            Number::Fraction(value) => Number::Fraction(-value),
            Number::Element(Element { field, code }) => {
                Number::coordinate(*field, field.coordinates().neg(code))
            }
            Number::Approximate(ball, _) => Number::from(ball.neg()).made_by(Operation::Negative, [self]),
        }
    }

    pub fn inv(&self) -> Result<Number, NumberError> {
        match self {
            Number::Fraction(value) => Ok(value.inv().ok_or(AlgebraError::DivisionByZero(Field::QQ))?.into()),
            Number::Element(Element { field, code }) => {
                let inverse = field.coordinates().inv(code).ok_or(AlgebraError::DivisionByZero(*field))?;
                Ok(Number::coordinate(*field, inverse))
            }
            Number::Approximate(ball, _) => {
                Ok(bounded(ball.inv().ok_or(NumberError::NearZero)?)?.made_by(Operation::Inverse, [self]))
            }
        }
    }

    pub fn pow(&self, exponent: u32) -> Result<Number, NumberError> {
        match self {
            Number::Fraction(value) => Ok(PrimeField::QQ.limited_pow(value, exponent)?.into()),
            Number::Element(Element { field, code }) => {
                Ok(Number::coordinate(*field, field.coordinates().pow(code, exponent)?))
            }
            Number::Approximate(ball, _) => {
                Ok(bounded(ball.pow(exponent.into()))?.made_by(Operation::Power(exponent), [self]))
            }
        }
    }

    /// The absolute value; an element of a finite field counts as its code.
    pub fn abs(&self) -> Number {
        match self {
            Number::Fraction(value) | Number::Element(Element { code: value, .. }) => value.abs().into(),
            Number::Approximate(ball, _) => {
                Number::from(ball.abs()).made_by(Operation::Modulus, [self, self])
            }
        }
    }

    /// Whether two numbers are equal, within their errors.
    pub fn equals(&self, other: &Number) -> Result<bool, NumberError> {
        Ok(match self.pair(other)? {
            Pair::Exact(_, a, b) => a == b,
            Pair::Approximate(a, b) => a.overlaps(&b) && indistinguishable(&a, &b)?,
        })
    }

    /// The order by real and then imaginary part, within the errors, and that of codes.
    pub fn complex_order(&self, other: &Number) -> Ordering {
        match (self, other) {
            (Number::Approximate(ball, _), _) | (_, Number::Approximate(ball, _)) => {
                self.ball(ball.precision()).listing_order(&other.ball(ball.precision()))
            }
            _ => self.fraction_or_code().cmp(&other.fraction_or_code()),
        }
    }

    /// The order of real numbers, and of codes.
    pub fn compare(&self, other: &Number) -> Result<Ordering, NumberError> {
        if let (Some(a), Some(b)) = (self.fraction_or_code(), other.fraction_or_code()) {
            return Ok(a.cmp(b));
        }
        let Pair::Approximate(a, b) = self.pair(other)? else { return Ok(Ordering::Equal) };
        match [&a, &b].into_iter().find(|ball| !ball.is_real()) {
            Some(complex) => Err(NumberError::NotReal(complex.to_string())),
            None => match a.sub(&b).real_sign() {
                Some(sign) => Ok(sign.into()),
                None => indistinguishable(&a, &b).map(|_| Ordering::Equal),
            },
        }
    }
}

impl Polynomial {
    /// The generator of the field as a coordinate, if it occurs.
    fn generator_value(&self, budget: &Budget) -> Result<Option<Number>, NumberError> {
        let field = self.ring().field();
        let Some(extension) = field.extension().filter(|_| self.has_generator()) else { return Ok(None) };
        if let Some(prime) = field.modulus() {
            return Ok(Some(Number::coordinate(field, prime.to_integer().into())));
        }
        // By Liouville's inequality, an element's terms cancel in about this many bits at most.
        let coefficients = self.terms().iter().map(|term| &term.coefficient).chain(&extension.modulus);
        let height = coefficients.map(Rational::bits).max().expect("a modulus has terms");
        let lost = height * extension.modulus.len().min(16) as u64;
        Ok(Some(Number::root_in(extension.complex_root(lost, budget)?, extension.whole_modulus())))
    }

    /// The value of a polynomial over QQ at a complex point, which only a limit can prevent.
    pub(crate) fn value_over_rationals(&self, point: &[Number], budget: &Budget) -> Result<Number, Stop> {
        self.evaluate(|variable| point[variable as usize].clone(), budget).map_err(|error| match error {
            NumberError::Algebra(AlgebraError::Stopped(stop)) => stop,
            error => unreachable!("complex numbers have sums and products, but {error}"),
        })
    }

    /// The value where each variable has the given coordinate.
    pub(crate) fn evaluate(
        &self,
        coordinate: impl Fn(u32) -> Number,
        budget: &Budget,
    ) -> Result<Number, NumberError> {
        let field = if self.ring().field().is_finite() { self.ring().field() } else { Field::QQ };
        let zero = Number::coordinate(field, Rational::ZERO);
        let generator = self.generator_value(budget)?;
        let value_of = |variable| {
            let value =
                generator.clone().filter(|_| variable == GENERATOR).unwrap_or_else(|| coordinate(variable));
            match value.finite_field() {
                Some(other) if other != field => Err(NumberError::Mixed(other, field)),
                // This takes a fraction to its image, before its powers grow.
                None if field == Field::QQ => Ok(value),
                _ => value.add(&zero),
            }
        };
        let mut sum = zero.clone();
        for term in self.terms() {
            budget.check()?;
            let mut product = Number::coordinate(field, term.coefficient.clone());
            for &(variable, exponent) in term.monomial.powers() {
                product = product.mul(&value_of(variable)?.pow(exponent)?)?;
            }
            sum = sum.add(&product)?;
        }
        Ok(sum)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Number::Element(Element { field, code }) if field.extension().is_some() => {
                let ring = Ring::from_blocks(*field, Vec::new()).expect("no variables cannot clash");
                Polynomial::element(&ring, code).fmt(f)
            }
            Number::Fraction(value) | Number::Element(Element { code: value, .. }) => value.fmt(f),
            Number::Approximate(ball, _) => ball.fmt(f),
        }
    }
}

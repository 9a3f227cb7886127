//! Real algebraic numbers, each known by its minimal polynomial and its place among that polynomial's real roots.

use super::{Ball, Bracket, isolate_real};
use crate::algebra::{Field, Integer, Poly, Rational, factor};
use crate::control::{Budget, Work, try_sorted};
use std::cmp::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

/// The precision that is tried first. It doubles until a question is settled.
pub(crate) const FIRST_PRECISION: u64 = 64;

#[derive(Clone, Debug)]
pub(crate) enum Algebraic {
    Fraction(Rational),
    Irrational(Arc<Irrational>),
}

#[derive(Debug)]
pub(crate) struct Irrational {
    /// Irreducible and normalized, in variable 0.
    minimal: Arc<Poly>,
    /// The number of smaller real roots.
    place: usize,
    enclosure: Mutex<Enclosure>,
}

#[derive(Clone, Debug)]
struct Enclosure {
    bracket: Bracket,
    /// The highest precision at which the bracket has been refined.
    precision: u64,
}

/// The coefficients of a polynomial in variable 0 alone, constant first.
fn coefficients(poly: &Poly, precision: u64) -> Work<Vec<Ball>> {
    Ok(poly.to_dense(0)?.into_iter().map(|whole| Ball::of(&whole.into(), precision)).collect())
}

/// Whether all terms have one sign on both sides of zero, so that there is no real root.
fn is_plainly_definite(poly: &Poly) -> bool {
    let is_negative = poly.lead().is_some_and(Integer::is_negative);
    poly.exponents_of(0).last() == Some(0)
        && poly.exponents_of(0).all(|exponent| exponent % 2 == 0)
        && poly.coefficients().iter().all(|coefficient| coefficient.is_negative() == is_negative)
}

/// Brackets for the real roots of a squarefree polynomial in variable 0, ascending.
fn brackets(poly: &Poly, budget: &Budget) -> Work<Vec<Bracket>> {
    let mut precision = (FIRST_PRECISION + 2 * u64::from(poly.degree(0))).next_power_of_two();
    loop {
        if let Some(brackets) = isolate_real(&coefficients(poly, precision)?, precision, budget)? {
            return Ok(brackets);
        }
        precision *= 2;
    }
}

impl From<Rational> for Algebraic {
    fn from(value: Rational) -> Algebraic {
        Algebraic::Fraction(value)
    }
}

/// Equal numbers have the same minimal polynomial and the same place, so this is exact.
impl PartialEq for Algebraic {
    fn eq(&self, other: &Algebraic) -> bool {
        match (self, other) {
            (Algebraic::Fraction(a), Algebraic::Fraction(b)) => a == b,
            (Algebraic::Irrational(a), Algebraic::Irrational(b)) => {
                a.place == b.place && a.minimal == b.minimal
            }
            _ => false,
        }
    }
}

impl Algebraic {
    pub const ZERO: Algebraic = Algebraic::Fraction(Rational::ZERO);

    /// The real roots, ascending, of a normalized irreducible polynomial in variable 0.
    pub fn conjugates(minimal: Poly, budget: &Budget) -> Work<Vec<Algebraic>> {
        if minimal.degree(0) == 1 {
            let line = minimal.to_dense(0)?;
            return Ok(vec![Rational::new(&-&line[0], &line[1]).expect("the degree is one").into()]);
        }
        if is_plainly_definite(&minimal) {
            return Ok(Vec::new());
        }
        let minimal = Arc::new(minimal);
        let root = |(place, bracket)| {
            let enclosure = Mutex::new(Enclosure { bracket, precision: 0 });
            Algebraic::Irrational(Arc::new(Irrational { minimal: minimal.clone(), place, enclosure }))
        };
        Ok(brackets(&minimal, budget)?.into_iter().enumerate().map(root).collect())
    }

    /// The distinct real roots, ascending, of a polynomial in variable 0 that is not zero.
    pub fn roots(poly: &Poly, budget: &Budget) -> Work<Vec<Algebraic>> {
        budget.spend(200 + 20 * poly.weight())?;
        if is_plainly_definite(poly) {
            return Ok(Vec::new());
        }
        if poly.degree(0) == 1 {
            return Algebraic::conjugates(poly.clone(), budget);
        }
        let mut roots = Vec::new();
        for (minimal, _) in factor(poly, budget)? {
            roots.extend(Algebraic::conjugates(minimal, budget)?);
        }
        try_sorted(roots, &mut |a, b| a.compare(b, budget))
    }

    pub fn as_fraction(&self) -> Option<&Rational> {
        if let Algebraic::Fraction(value) = self { Some(value) } else { None }
    }

    /// Its minimal polynomial in variable 0, with coprime whole coefficients and a positive first one.
    pub fn minimal(&self) -> Arc<Poly> {
        match self {
            Algebraic::Fraction(value) => {
                Arc::new(Poly::from_dense(&Field::QQ.base(), 0, [-&value.numerator(), value.denominator()]))
            }
            Algebraic::Irrational(root) => root.minimal.clone(),
        }
    }

    pub fn degree(&self) -> u32 {
        if let Algebraic::Irrational(root) = self { root.minimal.degree(0) } else { 1 }
    }

    /// The number of smaller real roots of its minimal polynomial.
    pub fn place(&self) -> usize {
        if let Algebraic::Irrational(root) = self { root.place } else { 0 }
    }

    /// A ball that holds it, and shrinks to a point as the precision grows.
    pub fn ball(&self, precision: u64, budget: &Budget) -> Work<Ball> {
        let root = match self {
            Algebraic::Fraction(value) => return Ok(Ball::of(value, precision)),
            Algebraic::Irrational(root) => root,
        };
        let known = || root.enclosure.lock().unwrap_or_else(PoisonError::into_inner);
        // The lock is not held during the work, which may have to wait for its turn in a race.
        let mut enclosure = known().clone();
        if enclosure.precision < precision {
            enclosure.bracket.refine(&coefficients(&root.minimal, precision)?, precision, budget)?;
            enclosure.precision = precision;
            *known() = enclosure.clone();
        }
        Ok(enclosure.bracket.ball(precision))
    }

    /// A ball with so many sure bits, unless the number is zero.
    pub fn sharp_ball(&self, bits: u64, budget: &Budget) -> Work<Ball> {
        let mut precision = (bits + 16).next_power_of_two();
        loop {
            let ball = self.ball(precision, budget)?;
            if ball.is_zero() || ball.accuracy() >= bits {
                return Ok(ball);
            }
            precision *= 2;
        }
    }

    /// A double near it. It may be infinite.
    pub fn approximately(&self, budget: &Budget) -> Work<f64> {
        Ok(self.sharp_ball(44, budget)?.approximately())
    }

    pub fn compare(&self, other: &Algebraic, budget: &Budget) -> Work<Ordering> {
        match (self, other) {
            (Algebraic::Fraction(a), Algebraic::Fraction(b)) => return Ok(a.cmp(b)),
            (Algebraic::Irrational(a), Algebraic::Irrational(b)) if a.minimal == b.minimal => {
                return Ok(a.place.cmp(&b.place));
            }
            _ => {}
        }
        let mut precision = FIRST_PRECISION;
        loop {
            budget.spend(2 * Ball::product_steps(precision))?;
            let difference = self.ball(precision, budget)?.sub(&other.ball(precision, budget)?);
            if let Some(sign) = difference.real_sign() {
                return Ok(sign.into());
            }
            precision *= 2;
        }
    }

    /// Fractions that it lies between. Those of a fraction are that fraction.
    fn bounds(&self, precision: u64, budget: &Budget) -> Work<[Rational; 2]> {
        match self {
            Algebraic::Fraction(value) => Ok([value.clone(), value.clone()]),
            Algebraic::Irrational(_) => self.ball(precision, budget)?.bounds(),
        }
    }

    /// Two fractions, in order, that span nearly all of the gap between two numbers in order, and no more than it.
    pub fn inside(low: &Algebraic, high: &Algebraic, budget: &Budget) -> Work<[Rational; 2]> {
        let mut precision = FIRST_PRECISION;
        loop {
            budget.spend(8 * Ball::product_steps(precision))?;
            let [below, start] = low.bounds(precision, budget)?;
            let [end, above] = high.bounds(precision, budget)?;
            let doubt = &(&start - &below) + &(&above - &end);
            if &doubt * &Rational::from(1u64 << 44) < &end - &start {
                return Ok([start, end]);
            }
            precision *= 2;
        }
    }

    /// A simple fraction strictly between two numbers in order. `None` stands for an infinite end.
    pub fn between(low: Option<&Algebraic>, high: Option<&Algebraic>, budget: &Budget) -> Work<Rational> {
        let whole_above = |value: &Rational| {
            let floor = value.numerator().div_floor(&value.denominator());
            Rational::from(&floor + &Integer::ONE).max(Rational::ZERO)
        };
        let outer = |end: &Algebraic| end.sharp_ball(16, budget)?.bounds();
        Ok(match (low, high) {
            (None, None) => Rational::ZERO,
            (Some(Algebraic::Fraction(low)), None) => whole_above(low),
            (None, Some(Algebraic::Fraction(high))) => -&whole_above(&-high),
            (Some(low), None) => whole_above(&outer(low)?[1]),
            (None, Some(high)) => -&whole_above(&-&outer(high)?[0]),
            (Some(low), Some(high)) => {
                let [start, end] = Algebraic::inside(low, high, budget)?;
                Rational::simple_inside(&start, &end)
            }
        })
    }
}

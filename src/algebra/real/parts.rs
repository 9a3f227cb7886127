//! The parts, roots and bounds of a number.

use super::decimal::SHOWN_BITS;
use super::definition::Operation;
use super::{Ball, Number, NumberError, isolate};
use crate::algebra::{Integer, Rational, check_bits};
use crate::control::{Budget, Work};
use num_bigint::BigInt;

/// The precision of the square root of a fraction.
const PRECISION: u64 = 256;

impl Ball {
    /// Fractions that its real part lies between.
    pub fn bounds(&self) -> Work<[Rational; 2]> {
        check_bits(self.exponent.unsigned_abs())?;
        let power = Rational::from(BigInt::from(1) << self.exponent.unsigned_abs());
        let unit = power.inv().filter(|_| self.exponent < 0).unwrap_or(power);
        Ok([&self.re - &self.radius, &self.re + &self.radius].map(|end| &Rational::from(end) * &unit))
    }

    /// The real part of its centre. It may be infinite.
    pub fn approximately(&self) -> f64 {
        let (z, exponent) = self.leading();
        if z.re == 0.0 { 0.0 } else { z.re * 2f64.powi(exponent.clamp(-2000, 2000) as i32) }
    }
}

/// The square root of a fraction that is a square.
fn exact_root(value: &Rational) -> Option<Rational> {
    let root = |n: Integer| Some(Integer::from(n.big().sqrt())).filter(|root| root * root == n);
    Rational::new(&root(Some(value.numerator()).filter(|n| !n.is_negative())?)?, &root(value.denominator())?)
}

impl Number {
    fn complex(&self) -> Result<Ball, NumberError> {
        match self.finite_field() {
            Some(field) => Err(NumberError::NotComplex(field)),
            None => Ok(self.ball(PRECISION)),
        }
    }

    /// Whether its imaginary part is zero, to more digits than are shown.
    pub fn is_real(&self) -> Result<bool, NumberError> {
        let ball = self.complex()?;
        let error = Ball::real(BigInt::ZERO, ball.radius.clone(), ball.exponent, PRECISION);
        let is_sharp = error.is_below(ball.scale().max(0) - SHOWN_BITS);
        if ball.is_real() && !is_sharp { Err(NumberError::Imprecise) } else { Ok(ball.is_real()) }
    }

    /// The real and the imaginary part.
    pub fn parts(&self) -> Result<[Number; 2], NumberError> {
        let ball = self.complex()?;
        let part = |centre: &BigInt, operation| {
            Number::from(Ball::real(centre.clone(), ball.radius.clone(), ball.exponent, ball.precision()))
                .made_by(operation, [self, self])
        };
        Ok(match self {
            Number::Approximate(..) => {
                [part(&ball.re, Operation::RealPart), part(&ball.im, Operation::ImaginaryPart)]
            }
            fraction => [fraction.clone(), Rational::ZERO.into()],
        })
    }

    /// The square root with the greater real part, or else with the greater imaginary part.
    pub fn sqrt(&self, budget: &Budget) -> Result<Number, NumberError> {
        let ball = self.complex()?;
        if let Some(root) = self.as_fraction().and_then(exact_root) {
            return Ok(root.into());
        } else if ball.holds_zero() {
            return Ok(
                Ball::real(BigInt::ZERO, 2.into(), ball.scale().div_euclid(2) + 1, ball.precision()).into()
            );
        }
        let coefficients = [ball.neg(), Ball::default(), Ball::of(&Rational::ONE, ball.precision())];
        let roots = isolate(&coefficients, budget)?.into_iter().flatten();
        let root = roots.max_by(Ball::listing_order).ok_or(NumberError::Imprecise)?;
        Ok(Number::from(root).made_by(Operation::SquareRoot, [self]))
    }

    /// What a step function gives at a real number, if the error leaves no doubt about that. An element of a
    /// finite field counts as its code.
    pub fn rounded<T: PartialEq>(&self, step: impl Fn(&Rational) -> T) -> Result<T, NumberError> {
        match self {
            Number::Approximate(ball, _) if !ball.is_real() => Err(NumberError::NotReal(ball.to_string())),
            Number::Approximate(ball, _) => {
                let [low, high] = ball.bounds()?.each_ref().map(step);
                if low == high { Ok(low) } else { Err(NumberError::Unrounded) }
            }
            exact => Ok(step(exact.fraction_or_code().expect("the number is not approximate"))),
        }
    }
}

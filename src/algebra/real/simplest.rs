//! Simple fractions in an interval, and the fractions that doubles stand for.

use crate::algebra::{Integer, Rational};
use num_traits::Float;

impl Rational {
    /// The value of a finite double, exactly.
    pub fn of_float(value: f64) -> Rational {
        assert!(value.is_finite(), "only a finite double is a number");
        let (mantissa, exponent, sign) = value.integer_decode();
        let digits = Integer::from(mantissa as i64 * i64::from(sign));
        let power = Integer::from(2).pow(exponent.unsigned_abs().into());
        match exponent {
            _ if mantissa == 0 => Rational::ZERO,
            0.. => (&digits * &power).into(),
            _ => Rational::new(&digits, &power).expect("a power of two is not zero"),
        }
    }

    /// One over a whole number that is not zero.
    pub fn reciprocal_of(whole: impl Into<Integer>) -> Rational {
        Rational::new(&Integer::ONE, &whole.into()).expect("the number is not zero")
    }

    /// Among the fractions with the least denominator from `low` to `high`, the one nearest to zero.
    pub fn smallest_between(low: &Rational, high: &Rational) -> Rational {
        if high.is_negative() {
            -&Rational::simplest_between(&-high, &-low)
        } else {
            Rational::simplest_between(&low.clone().max(Rational::ZERO), high)
        }
    }

    /// A simple fraction strictly between two others, and not close to either.
    pub fn simple_inside(low: &Rational, high: &Rational) -> Rational {
        let margin = &(high - low).min(Rational::ONE) * &Rational::reciprocal_of(16);
        Rational::smallest_between(&(low + &margin), &(high - &margin))
    }

    /// The fraction with the least denominator from `low` to `high`. Its continued fraction follows theirs until they part.
    pub fn simplest_between(low: &Rational, high: &Rational) -> Rational {
        let (mut low, mut high) = (low.clone(), high.clone());
        // The last two convergents, each as a numerator and a denominator.
        let mut old = [Integer::ZERO, Integer::ONE];
        let mut new = [Integer::ONE, Integer::ZERO];
        loop {
            let whole = low.numerator().div_floor(&low.denominator());
            let rest = &low - &whole.clone().into();
            let reach = &high - &whole.clone().into();
            let is_last = rest.is_zero() || reach >= Rational::ONE;
            let digit = if is_last && !rest.is_zero() { &whole + &Integer::ONE } else { whole };
            let next = [0, 1].map(|part| &(&digit * &new[part]) + &old[part]);
            old = std::mem::replace(&mut new, next);
            match (reach.inv(), rest.inv()) {
                (Some(a), Some(b)) if !is_last => (low, high) = (a, b),
                _ => return Rational::new(&new[0], &new[1]).expect("a convergent has a denominator"),
            }
        }
    }
}

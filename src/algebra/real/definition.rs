//! What defines an approximate number exactly, and the minimal polynomial that follows from it.
//!
//! A definition gives some polynomial that vanishes at the number. The number's ball then picks the irreducible factor.

use super::{Algebraic, Ball, FIRST_PRECISION, Number, NumberError, Sign};
use crate::algebra::{Field, Poly, Polynomial, factor, resultant};
use crate::control::{Budget, Work};
use smallvec::SmallVec;
use std::fmt::Debug;
use std::sync::Arc;

/// A number that took more operations than this forgets them. Its minimal polynomial would be out of reach.
const MAX_OPERATIONS: u32 = 256;
/// The sure bits of the ball that shows an algebraic number.
const ACCURACY: u64 = 192;

/// A set that points come from.
pub(crate) trait Locus: Debug + Send + Sync {
    /// Polynomials over QQ that vanish on it.
    fn equations(&self, budget: &Budget) -> Work<Vec<Polynomial>>;

    /// Normalized irreducible polynomials in variable 0, of which one vanishes at a coordinate of one of its points, if it can
    /// find such.
    fn eliminants(&self, point: &[Number], variable: u32, budget: &Budget) -> Work<Option<Vec<Poly>>>;
}

/// A point, with the set that it lies on.
#[derive(Debug)]
pub(crate) struct Located {
    pub locus: Arc<dyn Locus>,
    pub coordinates: Vec<Number>,
    /// Whether all of them are proved to be real.
    pub is_real: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    Sum,
    Product,
    Negative,
    Inverse,
    Power(u32),
    SquareRoot,
    /// These take a number and its conjugate, which has the same minimal polynomial.
    RealPart,
    ImaginaryPart,
    Modulus,
}

#[derive(Debug)]
pub(crate) enum Definition {
    Real(Algebraic),
    /// A root of this normalized irreducible polynomial.
    Root(Poly),
    Coordinate(Arc<Located>, u32),
    Result {
        operation: Operation,
        operands: SmallVec<[Number; 2]>,
        operations: u32,
    },
}

impl Operation {
    /// The equation between its result, variable 0, and its operands, variables 1 and 2.
    fn relation(self) -> Poly {
        let terms: &[([u32; 3], i64)] = match self {
            Operation::Sum => &[([1, 0, 0], 1), ([0, 1, 0], -1), ([0, 0, 1], -1)],
            Operation::Product => &[([1, 0, 0], 1), ([0, 1, 1], -1)],
            Operation::Negative => &[([1, 0, 0], 1), ([0, 1, 0], 1)],
            Operation::Inverse => &[([1, 1, 0], 1), ([0, 0, 0], -1)],
            Operation::Power(exponent) => &[([1, 0, 0], 1), ([0, exponent, 0], -1)],
            Operation::SquareRoot => &[([2, 0, 0], 1), ([0, 1, 0], -1)],
            Operation::RealPart => &[([1, 0, 0], 2), ([0, 1, 0], -1), ([0, 0, 1], -1)],
            Operation::ImaginaryPart => &[([2, 0, 0], 4), ([0, 2, 0], 1), ([0, 1, 1], -2), ([0, 0, 2], 1)],
            Operation::Modulus => &[([2, 0, 0], 1), ([0, 1, 1], -1)],
        };
        Poly::from_terms(&Field::QQ.base(), terms.iter().map(|&(exponents, whole)| (exponents, whole.into())))
    }
}

impl Located {
    /// Its coordinates, each of which remembers it.
    pub fn into_numbers(self) -> Vec<Number> {
        if !self.coordinates.iter().any(|coordinate| matches!(coordinate, Number::Approximate(..))) {
            return self.coordinates;
        }
        let point = Arc::new(self);
        let defined = |(number, variable): (&Number, u32)| {
            number.defined_by(Definition::Coordinate(point.clone(), variable))
        };
        point.coordinates.iter().zip(0..).map(defined).collect()
    }
}

impl Algebraic {
    pub fn number(&self, budget: &Budget) -> Work<Number> {
        Ok(match self {
            Algebraic::Fraction(value) => value.clone().into(),
            _ => Number::from(self.sharp_ball(ACCURACY, budget)?).defined_by(Definition::Real(self.clone())),
        })
    }
}

/// The value of a polynomial in variable 0 on a ball.
fn value_on(poly: &Poly, ball: &Ball) -> Ball {
    Ball::evaluate(poly, ball.precision(), &|_| ball.clone())
}

impl Number {
    /// The root of a normalized irreducible polynomial that a ball holds.
    pub fn root_in(ball: Ball, minimal: Poly) -> Number {
        Number::from(ball).defined_by(Definition::Root(minimal))
    }

    fn defined_by(&self, definition: Definition) -> Number {
        match self {
            Number::Approximate(ball, _) => Number::Approximate(ball.clone(), Some(Arc::new(definition))),
            exact => exact.clone(),
        }
    }

    fn definition(&self) -> Option<&Definition> {
        if let Number::Approximate(_, definition) = self { definition.as_deref() } else { None }
    }

    /// The number of operations in its definition, if it has one or needs none.
    fn operations(&self) -> Option<u32> {
        match self.definition() {
            Some(Definition::Result { operations, .. }) => Some(*operations),
            Some(_) => Some(0),
            None => self.as_fraction().map(|_| 0),
        }
    }

    /// The same number, known to be the result of an operation.
    pub(super) fn made_by<const N: usize>(self, operation: Operation, operands: [&Number; N]) -> Number {
        let earlier: Option<u32> = operands.iter().map(|operand| operand.operations()).sum();
        match earlier.filter(|&earlier| earlier < MAX_OPERATIONS) {
            Some(earlier) => self.defined_by(Definition::Result {
                operation,
                operands: operands.into_iter().cloned().collect(),
                operations: earlier + 1,
            }),
            None => self,
        }
    }

    /// The point that it is a coordinate of, and its place there.
    pub fn as_coordinate(&self) -> Option<(&Arc<Located>, u32)> {
        if let Definition::Coordinate(point, variable) = self.definition()? {
            Some((point, *variable))
        } else {
            None
        }
    }

    fn is_plainly_real(&self) -> bool {
        match self.definition() {
            None => self.as_fraction().is_some(),
            Some(Definition::Real(_)) => true,
            Some(Definition::Root(_)) => false,
            Some(Definition::Coordinate(point, _)) => point.is_real,
            Some(Definition::Result { operation, operands, .. }) => match operation {
                Operation::RealPart | Operation::ImaginaryPart | Operation::Modulus => true,
                Operation::SquareRoot
                    if operands[0].ball(FIRST_PRECISION).real_sign() != Some(Sign::Positive) =>
                {
                    false
                }
                _ => operands.iter().all(Number::is_plainly_real),
            },
        }
    }

    /// Whether it is real, exactly. If only its digits are known, those decide.
    pub fn is_exactly_real(&self, budget: &Budget) -> Result<bool, NumberError> {
        if self.is_plainly_real() {
            return Ok(true);
        }
        match self.to_algebraic(budget) {
            Ok(_) => Ok(true),
            Err(NumberError::NotReal(_)) => Ok(false),
            Err(NumberError::Undefined(_)) => self.is_real(),
            Err(error) => Err(error),
        }
    }

    /// Its exact value, if that is at hand.
    pub fn as_algebraic(&self) -> Option<Algebraic> {
        match self.definition() {
            Some(Definition::Real(value)) => Some(value.clone()),
            Some(Definition::Coordinate(point, variable)) => {
                point.coordinates[*variable as usize].as_algebraic()
            }
            _ => self.as_fraction().cloned().map(Algebraic::from),
        }
    }

    /// Its minimal polynomial over QQ in variable 0, with coprime whole coefficients and a positive first one.
    pub fn minimal_polynomial(&self, budget: &Budget) -> Result<Poly, NumberError> {
        if let Some(field) = self.finite_field() {
            return Err(NumberError::NotComplex(field));
        }
        if let Some(value) = self.as_algebraic() {
            return Ok(Poly::clone(&value.minimal()));
        }
        let undefined = || NumberError::Undefined(self.to_string());
        let mut factors = match self.definition().ok_or_else(undefined)? {
            Definition::Real(_) => unreachable!("its value is at hand"),
            Definition::Root(minimal) => return Ok(minimal.clone()),
            Definition::Coordinate(point, variable) => {
                point.locus.eliminants(&point.coordinates, *variable, budget)?.ok_or_else(undefined)?
            }
            Definition::Result { operation, operands, .. } => {
                let mut relation = operation.relation();
                for (operand, variable) in operands.iter().zip(1..) {
                    let minimal = operand.minimal_polynomial(budget)?.rename(|_| variable);
                    relation = resultant(&minimal, &relation, variable, budget)?;
                }
                factor(&relation, budget)?.into_iter().map(|(prime, _)| prime).collect()
            }
        };
        let ball = self.ball(FIRST_PRECISION);
        factors.retain(|prime| value_on(prime, &ball).holds_zero());
        assert!(!factors.is_empty(), "a number is a root of a polynomial that vanishes at it");
        if factors.len() > 1 {
            factors = factors_with_a_root_in(factors, &ball, budget)?;
        }
        match <[_; 1]>::try_from(factors) {
            Ok([minimal]) => Ok(minimal),
            Err(_) => Err(NumberError::Imprecise),
        }
    }

    /// The exact value of a real number.
    pub fn to_algebraic(&self, budget: &Budget) -> Result<Algebraic, NumberError> {
        if let Some(value) = self.as_algebraic() {
            return Ok(value);
        }
        let not_real = || NumberError::NotReal(self.to_string());
        let ball = self.ball(FIRST_PRECISION);
        if !ball.is_real() {
            return Err(not_real());
        }
        let minimal = self.minimal_polynomial(budget)?;
        let mut near = complex_roots(&minimal, ball.accuracy().min(1 << 16), budget)?;
        near.retain(|root| root.overlaps(&ball));
        let [root] = &near[..] else { return Err(NumberError::Imprecise) };
        // That ball holds no other root, so a real root inside it is the number.
        for real in Algebraic::conjugates(minimal, budget)? {
            let mut precision = root.precision();
            loop {
                let enclosure = real.ball(precision, budget)?;
                if !enclosure.overlaps(root) {
                    break;
                } else if real.as_fraction().is_some() || root.surrounds(&enclosure) {
                    return Ok(real);
                } else if precision > 16 * root.precision() {
                    return Err(NumberError::Imprecise);
                }
                precision *= 2;
            }
        }
        Err(not_real())
    }
}

/// Disjoint balls with so many sure bits around the roots of a normalized irreducible polynomial in variable 0.
pub(crate) fn complex_roots(minimal: &Poly, bits: u64, budget: &Budget) -> Work<Vec<Ball>> {
    let mut precision = (bits + 32).next_power_of_two();
    loop {
        let coefficients = Ball::coefficients(minimal, precision, &|_| Ball::default())?;
        if let Some(roots) = super::isolate(&coefficients, budget)?
            && roots.iter().all(|root| root.is_zero() || root.accuracy() >= bits)
        {
            return Ok(roots);
        }
        precision *= 2;
    }
}

/// A long polynomial loses many digits on a ball, so its roots tell more than its value.
fn factors_with_a_root_in(factors: Vec<Poly>, ball: &Ball, budget: &Budget) -> Work<Vec<Poly>> {
    let mut kept = Vec::new();
    for prime in factors {
        if complex_roots(&prime, ACCURACY, budget)?.iter().any(|root| root.overlaps(ball)) {
            kept.push(prime);
        }
    }
    Ok(kept)
}

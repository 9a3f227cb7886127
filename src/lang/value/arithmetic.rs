//! The binary operators.

use super::{List, Value};
use crate::algebra::{Field, Integer, MAX_EXPONENT, Polynomial, PrimeField, Rational, Term, try_large_power};
use crate::api::{Comparison, Number, Region, System};
use crate::control::{Budget, Stop};
use crate::lang::error::{Run, RunError};
use crate::syntax::ast::Operator::{self, *};

/// The longest string, in bytes. Doubling a string would otherwise pass the memory limit within one allocation.
pub(in crate::lang) const MAX_TEXT: usize = 1 << 30;

pub(in crate::lang) fn text_limit() -> Stop {
    Stop::Limit { what: "the length of a string", limit: MAX_TEXT as u64 }
}

fn rationals(operator: Operator, a: &Rational, b: &Rational) -> Run<Rational> {
    let floor = || a.numerator().div_mod_floor(&b.numerator()).ok_or(RunError::DivisionByZero);
    Ok(match operator {
        Add => a + b,
        Sub => a - b,
        Mul => (a * b).limited()?,
        Div => (a * &b.inv().ok_or(RunError::DivisionByZero)?).limited()?,
        Quotient => floor()?.0.into(),
        Remainder => floor()?.1.into(),
        _ => return Err(RunError::Mistyped),
    })
}

fn polynomials(operator: Operator, [f, g]: [Polynomial; 2], budget: &Budget) -> Run<Polynomial> {
    Ok(match operator {
        Add => f.try_add(&g),
        Sub => f.try_sub(&g),
        Mul => f.try_mul(&g, budget),
        _ => f.try_div(&g),
    }?)
}

/// Whether an operator compares a polynomial in a way that only real points can answer.
fn makes_region(operator: Operator, left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Poly(_), Value::Number(_)) | (Value::Number(_), Value::Poly(_)) => {
            matches!(operator, Less | AtMost | Greater | AtLeast | Equal | Unequal)
        }
        (Value::Poly(_), _) | (_, Value::Poly(_)) => matches!(operator, Less | AtMost | Greater | AtLeast),
        _ => false,
    }
}

impl Value {
    fn compared(self, operator: Operator, other: Value, budget: &Budget) -> Run<Region> {
        let [comparison, mirrored] = match operator {
            Less => [Comparison::Less, Comparison::Greater],
            AtMost => [Comparison::AtMost, Comparison::AtLeast],
            Greater => [Comparison::Greater, Comparison::Less],
            AtLeast => [Comparison::AtLeast, Comparison::AtMost],
            Equal => [Comparison::Equal; 2],
            _ => [Comparison::Unequal; 2],
        };
        Ok(match (self, other) {
            (Value::Poly(f), z @ Value::Number(_)) => {
                Region::compare_number(&f, comparison, &Number(z.to_number()?), budget)
            }
            (z @ Value::Number(_), Value::Poly(f)) => {
                Region::compare_number(&f, mirrored, &Number(z.to_number()?), budget)
            }
            (f, g) => Region::compare(&f.into_polynomial()?, comparison, &g.into_polynomial()?, budget),
        }?)
    }

    /// The result of an operator on two machine words, where that is another one or a truth value.
    #[inline]
    pub(in crate::lang) fn quick(&self, operator: Operator, other: &Value) -> Option<Value> {
        use {Integer::Small, Rational::Whole};
        let (&Value::Rat(Whole(Small(a))), &Value::Rat(Whole(Small(b)))) = (self, other) else { return None };
        let word = match operator {
            Add => a.checked_add(b),
            Sub => a.checked_sub(b),
            Mul => a.checked_mul(b),
            Quotient if b > 0 => Some(a.div_euclid(b)),
            Remainder if b > 0 => Some(a.rem_euclid(b)),
            Equal | Unequal => return Some(Value::Bool((a == b) == (operator == Equal))),
            Less | AtLeast => return Some(Value::Bool((a < b) == (operator == Less))),
            Greater | AtMost => return Some(Value::Bool((a > b) == (operator == Greater))),
            _ => None,
        };
        Some(Value::Rat(Whole(Small(word?))))
    }

    /// Applies any operator but `and` and `or`. With `whole`, the result must be an integer.
    pub(in crate::lang) fn apply(
        self,
        operator: Operator,
        other: Value,
        whole: bool,
        budget: &Budget,
    ) -> Run<Value> {
        Ok(match (operator, self, other) {
            (_, a, b) if makes_region(operator, &a, &b) => Value::Region(a.compared(operator, b, budget)?),
            (Equal | Unequal, a, b) => {
                let is_equation = matches!((&a, &b), (Value::Poly(_), _) | (_, Value::Poly(_)));
                let equal = match a.equals(&b, budget)? {
                    false if is_equation => Value::unequal([a.into_polynomial()?, b.into_polynomial()?]),
                    truth => Value::Bool(truth),
                };
                if operator == Equal { equal } else { equal.denied().expect("it is a truth value") }
            }
            (In | NotIn, a, b) => Value::Bool(b.contains(&a, budget)? == (operator == In)),
            (Less | AtLeast, a, b) => Value::Bool(a.compare(&b, budget)?.is_lt() == (operator == Less)),
            (Greater | AtMost, a, b) => Value::Bool(a.compare(&b, budget)?.is_gt() == (operator == Greater)),
            (Until, a, b) => Value::List(List::range(a.as_integer()?, b.as_integer()?)?),
            (Through, a, b) => Value::List(List::range(a.as_integer()?, &(b.as_integer()? + &Integer::ONE))?),
            (Power, a, b) => a.power(b.as_integer()?, whole, budget)?,
            (_, Value::Rat(a), Value::Rat(b)) => Value::Rat(rationals(operator, &a, &b)?),
            (_, Value::List(a), Value::List(b)) => Value::List(a.joined(&b, budget)?),
            (_, Value::Str(a), Value::Str(b)) if a.len() + b.len() > MAX_TEXT => {
                return Err(text_limit().into());
            }
            (_, Value::Str(a), Value::Str(b)) => {
                // The text is built, and then copied to where it is shared.
                budget.reserve(2 * (a.len() + b.len()) as u64)?;
                Value::Str([&*a, &*b].concat().into())
            }
            (_, Value::Ideal(a), b) => {
                let b = match b {
                    Value::Ideal(b) => b,
                    f => System::new(a.ring(), &[f.into_polynomial()?], &[])?,
                };
                Value::Ideal(if operator == Add { a.sum(&b, budget)? } else { a.product(&b, budget)? })
            }
            (_, Value::Poly(f), Value::Rat(c)) => {
                let c = Polynomial::constant(f.ring(), &c)?;
                Value::Poly(polynomials(operator, [f, c], budget)?)
            }
            (_, a @ Value::Poly(_), b) | (_, a, b @ Value::Poly(_)) => {
                Value::Poly(polynomials(operator, [a.into_polynomial()?, b.into_polynomial()?], budget)?)
            }
            (_, a, b) => {
                let a = a.to_number()?;
                let b = b.to_number()?;
                match operator {
                    Add => a.add(&b)?,
                    Sub => a.add(&b.neg())?,
                    Mul => a.mul(&b)?,
                    _ => a.mul(&b.inv()?)?,
                }
                .into()
            }
        })
    }

    pub(in crate::lang) fn negated(self) -> Run<Value> {
        Ok(match self {
            Value::Poly(f) => Value::Poly(f.neg()),
            other => other.to_number()?.neg().into(),
        })
    }

    fn power(self, exponent: &Integer, whole: bool, budget: &Budget) -> Run<Value> {
        let size = exponent
            .abs()
            .to_i64()
            .and_then(|size| u32::try_from(size).ok())
            .filter(|&size| size <= MAX_EXPONENT);
        let limit = Stop::Limit { what: "an exponent", limit: MAX_EXPONENT.into() };
        let base = match self {
            Value::Ideal(_) if exponent.is_negative() => return Err(RunError::NegativeExponent("an ideal")),
            Value::Ideal(ideal) => return Ok(Value::Ideal(ideal.power(size.ok_or(limit)?, budget)?)),
            _ if whole && exponent.is_negative() => return Err(RunError::NegativeExponent("an Int")),
            Value::Rat(a) if exponent.is_negative() => Value::Rat(a.inv().ok_or(RunError::DivisionByZero)?),
            Value::Number(a) if exponent.is_negative() => a.inv()?.into(),
            Value::Poly(f) if exponent.is_negative() && !f.is_constant() => {
                return Err(RunError::NegativeExponent("a polynomial"));
            }
            Value::Poly(f) if exponent.is_negative() => {
                Value::Poly(polynomials(Div, [Polynomial::one(f.ring()), f], budget)?)
            }
            base => base,
        };
        Ok(match (base, size) {
            (Value::Rat(a), Some(size)) => Value::Rat(PrimeField::QQ.limited_pow(&a, size)?),
            (Value::Rat(a), None) if a.bits() <= 1 => Value::Rat(a.pow(2 + exponent.residue(2) as u32)),
            (Value::Poly(f), Some(size)) => Value::Poly(f.power(size, budget)?),
            (Value::Poly(f), None) if f.is_constant() && f.ring().field().is_finite() => Value::Poly(
                try_large_power(&f, exponent, || Polynomial::one(f.ring()), |a, b| a.mul(b, budget))?,
            ),
            (Value::Number(a), None) if a.exact_field().is_some_and(Field::is_finite) => {
                let one = || Rational::ONE.into();
                try_large_power(&*a, exponent, one, |a, b| a.mul(b))?.into()
            }
            (base, Some(size)) => base.to_number()?.pow(size)?.into(),
            (_, None) => return Err(limit.into()),
        })
    }
}

/// A running sum, which sets aside the terms of polynomials so that a long one takes linear time.
pub(crate) struct Sum {
    value: Value,
    waiting: Vec<Term>,
}

impl Sum {
    pub fn new(value: Value) -> Sum {
        Sum { value, waiting: Vec::new() }
    }

    /// Applies an operator if it is [quick](Value::quick), and tells whether it was.
    #[inline]
    pub fn quick(&mut self, operator: Operator, operand: &Value) -> bool {
        self.value.quick(operator, operand).map(|value| self.value = value).is_some()
    }

    pub fn apply(&mut self, operator: Operator, operand: Value, whole: bool, budget: &Budget) -> Run<()> {
        match (operator, &self.value, &operand) {
            (Add | Sub, Value::Poly(sum), Value::Poly(f))
                if sum.terms().len() > 8 && sum.ring() == f.ring() =>
            {
                self.waiting.extend_from_slice(if operator == Add { f.clone() } else { f.neg() }.terms());
            }
            _ => self.value = self.finish().apply(operator, operand, whole, budget)?,
        }
        Ok(())
    }

    #[inline]
    pub fn finish(&mut self) -> Value {
        match std::mem::take(&mut self.value) {
            Value::Poly(sum) if !self.waiting.is_empty() => {
                self.waiting.extend_from_slice(sum.terms());
                Value::Poly(Polynomial::from_terms(sum.ring(), std::mem::take(&mut self.waiting)))
            }
            value => value,
        }
    }
}

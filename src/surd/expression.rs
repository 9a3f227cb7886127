//! A formula with square roots: its text, its LaTeX, and its value.

use super::numbered_roots;
use crate::algebra::{Ball, Integer, Number, NumberError, Polynomial, Rational, Ring, isolate};
use crate::control::Budget;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expression {
    /// It is not negative.
    Whole(Integer),
    Variable(u32),
    Negative(Box<Expression>),
    /// Of two or more parts, as is a product.
    Sum(Vec<Expression>),
    Product(Vec<Expression>),
    Power(Box<Expression>, u32),
    Quotient(Box<[Expression; 2]>),
    /// The one with the greater real part, or else with the greater imaginary part.
    SquareRoot(Box<Expression>),
    /// A root of a polynomial in one of its variables, by its number from 1.
    Root {
        polynomial: Polynomial,
        variable: u32,
        number: usize,
    },
}

/// How formulas are written.
#[derive(Clone, Copy)]
pub(crate) enum Notation {
    Plain,
    /// With the function that writes a polynomial.
    Latex(fn(&Polynomial) -> String),
}

impl Notation {
    pub fn polynomial(self, polynomial: &Polynomial) -> String {
        if let Notation::Latex(write) = self { write(polynomial) } else { polynomial.to_string() }
    }
}

impl From<&Rational> for Expression {
    fn from(value: &Rational) -> Expression {
        let top = Expression::Whole(value.numerator().abs());
        let signed = if value.is_negative() { Expression::Negative(Box::new(top)) } else { top };
        signed.over(Expression::Whole(value.denominator()))
    }
}

impl Expression {
    pub const ONE: Expression = Expression::Whole(Integer::ONE);

    pub fn over(self, divisor: Expression) -> Expression {
        match self {
            _ if divisor == Expression::ONE => self,
            Expression::Negative(top) => Expression::Negative(Box::new(top.over(divisor))),
            _ => Expression::Quotient(Box::new([self, divisor])),
        }
    }

    pub fn negated(self) -> Expression {
        Expression::Negative(Box::new(self))
    }

    pub fn power(self, exponent: u32) -> Expression {
        if exponent == 1 { self } else { Expression::Power(Box::new(self), exponent) }
    }

    /// The sum of one or more parts.
    pub fn sum(parts: Vec<Expression>) -> Expression {
        let terms = |part| if let Expression::Sum(terms) = part { terms } else { vec![part] };
        let mut terms = Vec::from_iter(parts.into_iter().flat_map(terms));
        if terms.len() == 1 { terms.remove(0) } else { Expression::Sum(terms) }
    }

    pub fn product(mut factors: Vec<Expression>) -> Expression {
        factors.retain(|factor| *factor != Expression::ONE);
        if factors.len() > 1 {
            Expression::Product(factors)
        } else {
            factors.pop().unwrap_or(Expression::ONE)
        }
    }

    fn operands(&self) -> &[Expression] {
        match self {
            Expression::Whole(_) | Expression::Variable(_) | Expression::Root { .. } => &[],
            Expression::Sum(parts) | Expression::Product(parts) => parts,
            Expression::Quotient(parts) => &parts[..],
            Expression::Negative(part) | Expression::Power(part, _) | Expression::SquareRoot(part) => {
                std::slice::from_ref(part)
            }
        }
    }

    /// How long it reads: its numbers, variables, exponents and roots.
    pub fn length(&self) -> usize {
        let own = match self {
            Expression::Sum(_)
            | Expression::Product(_)
            | Expression::Quotient(_)
            | Expression::Negative(_) => 0,
            Expression::Root { polynomial, .. } => 4 + 3 * polynomial.terms().len(),
            _ => 1,
        };
        own + self.operands().iter().map(Expression::length).sum::<usize>()
    }

    /// Whether it is of some kind, or has a part that is.
    pub fn has(&self, is_of_kind: fn(&Expression) -> bool) -> bool {
        is_of_kind(self) || self.operands().iter().any(|operand| operand.has(is_of_kind))
    }

    /// The same in another ring, where variable `v` is `image(v)`.
    pub fn renamed(&self, ring: &Ring, image: &dyn Fn(u32) -> u32) -> Expression {
        let renamed = |part: &Expression| part.renamed(ring, image);
        match self {
            Expression::Whole(_) => self.clone(),
            Expression::Variable(variable) => Expression::Variable(image(*variable)),
            Expression::Negative(part) => renamed(part).negated(),
            Expression::Sum(parts) => Expression::Sum(parts.iter().map(renamed).collect()),
            Expression::Product(parts) => Expression::Product(parts.iter().map(renamed).collect()),
            Expression::Power(base, exponent) => renamed(base).power(*exponent),
            Expression::Quotient(parts) => Expression::Quotient(Box::new(parts.each_ref().map(renamed))),
            Expression::SquareRoot(square) => Expression::SquareRoot(Box::new(renamed(square))),
            Expression::Root { polynomial, variable, number } => Expression::Root {
                polynomial: polynomial.renamed(ring, |other| Some(image(other))).expect("each has an image"),
                variable: image(*variable),
                number: *number,
            },
        }
    }

    /// The text, in which variables have the names of a ring.
    pub fn text(&self, ring: &Ring, notation: Notation) -> String {
        let is_latex = matches!(notation, Notation::Latex(_));
        let text = |part: &Expression| part.text(ring, notation);
        let bracketed = |part: &Expression, is_needed: bool| match (is_needed, is_latex) {
            (false, _) => text(part),
            (true, false) => format!("({})", text(part)),
            (true, true) => format!("\\left({}\\right)", text(part)),
        };
        let factor = |part: &Expression| bracketed(part, matches!(part, Expression::Sum(_)));
        match self {
            Expression::Whole(whole) => whole.to_string(),
            Expression::Variable(variable) => notation.polynomial(&Polynomial::variable(ring, *variable)),
            Expression::Negative(part) => format!("-{}", factor(part)),
            Expression::Sum(parts) => {
                let later = parts[1..].iter().map(|part| match part {
                    Expression::Negative(part) => format!(" - {}", factor(part)),
                    _ => format!(" + {}", text(part)),
                });
                text(&parts[0]) + &String::from_iter(later)
            }
            Expression::Product(parts) => {
                Vec::from_iter(parts.iter().map(factor)).join(if is_latex { " " } else { "*" })
            }
            Expression::Power(base, exponent) if is_latex => format!("{{{}}}^{{{exponent}}}", factor(base)),
            Expression::Power(base, exponent) => format!("{}^{exponent}", factor(base)),
            Expression::Quotient(parts) if is_latex => {
                format!("\\frac{{{}}}{{{}}}", text(&parts[0]), text(&parts[1]))
            }
            Expression::Quotient(parts) => {
                let is_compound = matches!(parts[1], Expression::Sum(_) | Expression::Product(_));
                format!("{}/{}", factor(&parts[0]), bracketed(&parts[1], is_compound))
            }
            Expression::SquareRoot(square) if is_latex => format!("\\sqrt{{{}}}", text(square)),
            Expression::SquareRoot(square) => format!("sqrt({})", text(square)),
            Expression::Root { polynomial, variable, number } => {
                let polynomial = notation.polynomial(&led_by(polynomial, *variable));
                match is_latex {
                    true => format!("\\operatorname{{root}}_{{{number}}}\\left({polynomial}\\right)"),
                    false => format!("root({polynomial}, {number})"),
                }
            }
        }
    }

    /// The value, where each variable that occurs has a coordinate.
    pub fn evaluate(&self, point: &[Number], budget: &Budget) -> Result<Number, NumberError> {
        budget.spend(200)?;
        let value = |part: &Expression| part.evaluate(point, budget);
        match self {
            Expression::Whole(whole) => Ok(Rational::from(whole.clone()).into()),
            Expression::Variable(variable) => Ok(point[*variable as usize].clone()),
            Expression::Negative(part) => Ok(value(part)?.neg()),
            Expression::Sum(parts) => {
                parts[1..].iter().try_fold(value(&parts[0])?, |sum, part| sum.add(&value(part)?))
            }
            Expression::Product(parts) => {
                parts[1..].iter().try_fold(value(&parts[0])?, |product, part| product.mul(&value(part)?))
            }
            Expression::Power(base, exponent) => value(base)?.pow(*exponent),
            Expression::Quotient(parts) => value(&parts[0])?.mul(&value(&parts[1])?.inv()?),
            Expression::SquareRoot(square) => value(square)?.sqrt(budget),
            Expression::Root { polynomial, variable, number } => {
                Ok(roots_at(polynomial, *variable, point, budget)?.swap_remove(number - 1))
            }
        }
    }
}

/// The same polynomial in a ring that has one of its variables first, so that it prints by the powers of that.
fn led_by(polynomial: &Polynomial, variable: u32) -> Polynomial {
    let mut variables = polynomial.variables();
    variables.sort_by_key(|&other| other != variable);
    polynomial.moved_to(&polynomial.ring().subring(&variables)).expect("the ring has its variables")
}

/// The roots of a polynomial in one variable where the others have values, in their numbering and with their multiplicities.
fn roots_at(
    polynomial: &Polynomial,
    variable: u32,
    point: &[Number],
    budget: &Budget,
) -> Result<Vec<Number>, NumberError> {
    let degree = polynomial.degree_in(variable).unwrap_or(0) as usize;
    let mut coefficients = vec![Number::from(Rational::ZERO); degree + 1];
    for (exponent, terms) in polynomial.collect(variable) {
        coefficients[exponent as usize] = Polynomial::from_terms(polynomial.ring(), terms)
            .evaluate(|other| point[other as usize].clone(), budget)?;
    }
    coefficients[degree].inv()?;
    if let Some(fractions) = coefficients.iter().map(Number::as_fraction).collect::<Option<Vec<_>>>() {
        let common = Rational::from(
            fractions.iter().fold(Integer::ONE, |common, value| common.lcm(&value.denominator())),
        );
        let whole = fractions.into_iter().map(|value| (value * &common).numerator());
        return Ok(numbered_roots(
            &crate::algebra::Poly::from_dense(&polynomial.ring().field().base(), 0, whole),
            budget,
        )?);
    }
    let balls: Vec<Ball> = coefficients.iter().map(|coefficient| coefficient.ball(256)).collect();
    let mut roots = isolate(&balls, budget)?.ok_or(NumberError::Imprecise)?;
    roots = crate::control::try_sorted(roots, &mut |a, b| {
        budget.check().map(|()| b.is_real().cmp(&a.is_real()).then(a.listing_order(b)))
    })?;
    Ok(roots.into_iter().map(Number::from).collect())
}

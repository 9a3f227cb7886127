//! The shortest way to write a value of a tower: expanded, collected by its square roots, or factored.

use super::{Expression, Surd, Tower};
use crate::algebra::{Integer, Monomial, Polynomial, Rational, Term};
use crate::control::Work;
use crate::network::stop_of;

/// The steps for factoring one polynomial, which only serves its looks.
const FACTORING_STEPS: u64 = 1 << 22;

fn has_minus(polynomial: &Polynomial) -> bool {
    polynomial.terms().iter().any(|term| term.coefficient.is_negative())
}

impl Tower<'_> {
    /// A polynomial in the roots as they are written.
    fn rescaled(&self, polynomial: &Polynomial) -> Work<Polynomial> {
        let mut rescaled = polynomial.clone();
        for (&root, denominator) in &self.denominators {
            let multiple = denominator.mul(&Polynomial::variable(self.ring(), root), self.budget)?;
            rescaled = rescaled.substitute(root, &multiple, self.budget)?;
        }
        Ok(rescaled)
    }

    /// What stands under the sign of a root.
    fn radicand(&self, root: u32, square: &Polynomial) -> Work<Expression> {
        match self.denominators.get(&root) {
            Some(denominator) => self.written(square, &denominator.pow(2, self.budget)?),
            None => self.shortest(&self.rescaled(square)?),
        }
    }

    /// The factors of a term without its sign. The roots of integers go under one sign, and other roots come last.
    fn term_factors(&self, Term { monomial, coefficient }: &Term) -> Work<Vec<Expression>> {
        let mut radicand = Rational::ONE;
        let mut factors = Vec::new();
        for &(variable, exponent) in monomial.powers() {
            match self.square_of(variable) {
                None => factors.push(Expression::Variable(variable).power(exponent)),
                Some(square) => match square.as_constant() {
                    Some(whole) => radicand = &radicand * &whole,
                    None => factors.push(Expression::SquareRoot(Box::new(self.radicand(variable, square)?))),
                },
            }
        }
        let size = Expression::Whole(coefficient.numerator().abs());
        let root =
            (!radicand.is_one()).then(|| Expression::SquareRoot(Box::new(Expression::from(&radicand))));
        Ok([size].into_iter().chain(root).chain(factors).collect())
    }

    /// The terms without roots come first. A positive one of those leads, or of all if there are none.
    fn expanded(&self, polynomial: &Polynomial) -> Work<Expression> {
        let roots = |monomial: &Monomial| {
            Vec::from_iter(monomial.powers().iter().filter_map(|&(variable, _)| self.square_of(variable)))
        };
        let mut terms: Vec<&Term> = polynomial.terms().iter().collect();
        terms.sort_by_cached_key(|term| {
            let squares = roots(&term.monomial);
            let integers = squares.iter().filter_map(|square| square.as_constant());
            let radicand = integers.fold(Rational::ONE, |product, whole| &product * &whole);
            let nested = squares.iter().filter(|square| !square.is_constant()).count();
            (nested, radicand.is_negative(), radicand.abs())
        });
        let plain = terms.iter().take_while(|term| roots(&term.monomial).is_empty()).count();
        let is_imaginary =
            |square: &&Polynomial| square.as_constant().is_some_and(|whole| whole.is_negative());
        let leader = terms[..if plain > 0 { plain } else { terms.len() }].iter().position(|term| {
            !term.coefficient.is_negative() && !roots(&term.monomial).iter().any(is_imaginary)
        });
        if let Some(leader) = leader {
            terms[..=leader].rotate_right(1);
        }
        let mut parts = Vec::new();
        for term in terms {
            let size = Expression::product(self.term_factors(term)?);
            parts.push(if term.coefficient.is_negative() { size.negated() } else { size });
        }
        Ok(Expression::sum(parts))
    }

    /// As a + b·r, where r is its last root that is not one of an integer.
    fn collected(&self, polynomial: &Polynomial) -> Work<Option<Expression>> {
        let is_long = |&variable: &u32| self.square_of(variable).is_some_and(|square| !square.is_constant());
        let Some(root) = polynomial.variables().into_iter().rfind(is_long) else { return Ok(None) };
        let [plain, multiple] = self.parts(polynomial, root);
        if plain.is_zero() || multiple.terms().len() == 1 {
            return Ok(None);
        }
        let Some(product) = self.factored(&polynomial.sub(&plain))? else { return Ok(None) };
        Ok(Some(Expression::sum(vec![self.shortest(&plain)?, product])))
    }

    /// As a product, unless it is irreducible.
    fn factored(&self, polynomial: &Polynomial) -> Work<Option<Expression>> {
        let factoring =
            self.budget.attempt(FACTORING_STEPS, |budget| polynomial.factor(budget).map_err(stop_of));
        let Some(factors) = factoring? else { return Ok(None) };
        let mut outside = self.whole(1);
        let mut sums = Vec::new();
        for (factor, times) in factors {
            if factor.terms().len() == 1 {
                outside = outside.mul(&factor.pow(times, self.budget)?, self.budget)?;
            } else if factor.degree() == polynomial.degree() {
                return Ok(None);
            } else {
                sums.push((factor, times));
            }
        }
        let mut is_negative = outside.terms()[0].coefficient.is_negative();
        let mut parts = self.term_factors(&outside.terms()[0])?;
        let is_root =
            |part: &Expression| matches!(part, Expression::SquareRoot(square) if square.length() > 2);
        let roots = parts.split_off(parts.iter().position(is_root).unwrap_or(parts.len()));
        for (mut factor, times) in sums {
            // A difference can take the sign.
            if is_negative && times % 2 == 1 && has_minus(&factor) {
                factor = factor.neg();
                is_negative = false;
            }
            parts.push(self.shortest(&factor)?.power(times));
        }
        let product = Expression::product([parts, roots].concat());
        Ok(Some(if is_negative { product.negated() } else { product }))
    }

    fn shortest(&self, polynomial: &Polynomial) -> Work<Expression> {
        let mut best = self.expanded(polynomial)?;
        let has_nested_root = polynomial
            .variables()
            .into_iter()
            .any(|variable| self.square_of(variable).is_some_and(|square| !square.is_constant()));
        if polynomial.terms().len() > 1 && (has_nested_root || !self.is_number(polynomial)) {
            for other in [self.collected(polynomial)?, self.factored(polynomial)?].into_iter().flatten() {
                if other.length() < best.length() {
                    best = other;
                }
            }
        }
        Ok(best)
    }

    fn written(&self, top: &Polynomial, bottom: &Polynomial) -> Work<Expression> {
        let value = self.quotient(&self.rescaled(top)?, &self.rescaled(bottom)?)?;
        let top = self.shortest(&value.top)?;
        // A difference below can take the sign.
        if matches!(top, Expression::Negative(_)) && has_minus(&value.bottom) {
            return Ok(self.shortest(&value.top.neg())?.over(self.shortest(&value.bottom.neg())?));
        }
        Ok(top.over(self.shortest(&value.bottom)?))
    }

    pub fn expression(&self, value: &Surd) -> Work<Expression> {
        if value.is_zero() {
            Ok(Expression::Whole(Integer::ZERO))
        } else {
            self.written(&value.top, &value.bottom)
        }
    }
}

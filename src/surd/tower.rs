//! Arithmetic with square roots of fractions, of polynomials, and of what those make.
//!
//! Each square root is one more variable, beyond those of the ring. What is worked out is an identity in those variables and
//! their squares, so it holds whichever of its two values each of them is given.

use crate::algebra::{Integer, Polynomial, Rational, Ring};
use crate::control::{Budget, Work};
use std::collections::BTreeMap;

/// Square factors of an integer are looked for up to this prime, and then only in what is left as a whole.
const TRIAL_DIVISORS: u64 = 1 << 14;

/// How far a square root may be rewritten.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    /// As far as it gets simpler.
    Complex,
    /// The same, and the root of a product is the product of its factors' roots.
    Factors,
    /// The same as `Complex`, but the root of a quotient is written with that quotient under it.
    Quotients,
    /// Only so that it is real exactly where the new roots are.
    Real,
}

/// A quotient with whole coefficients. The bottom is free of roots, unless they depend on each other.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Surd {
    pub top: Polynomial,
    pub bottom: Polynomial,
}

#[derive(Clone)]
pub(crate) struct Tower<'a> {
    /// Over QQ.
    ring: Ring,
    /// The square of each root, in the earlier ones.
    squares: Vec<Polynomial>,
    /// Roots r that are written as d·sqrt(r²/d²), each with its d.
    pub(super) denominators: BTreeMap<u32, Polynomial>,
    pub(super) reach: Reach,
    pub(super) budget: &'a Budget,
}

/// A positive integer as a square, by its root, times some factors that are coprime, and are no squares.
fn split_integer(mut rest: Integer) -> (Integer, Vec<Integer>) {
    let mut root = Integer::ONE;
    let mut factors = Vec::new();
    for divisor in (2..TRIAL_DIVISORS).map(Integer::from) {
        if &divisor * &divisor > rest {
            break;
        }
        let mut exponent = 0;
        while let Some(quotient) = rest.div_exact(&divisor) {
            rest = quotient;
            exponent += 1;
        }
        root = &root * &divisor.pow(exponent / 2);
        factors.extend((exponent % 2 == 1).then_some(divisor));
    }
    let last = Integer::from(rest.big().sqrt());
    if &last * &last == rest {
        root = &root * &last
    } else {
        factors.push(rest)
    }
    (root, factors)
}

/// A whole number without small square factors, which is a positive fraction times a square.
pub(crate) fn squarefree_part(value: &Rational) -> Integer {
    split_integer(&value.numerator() * &value.denominator())
        .1
        .iter()
        .fold(Integer::ONE, |product, factor| &product * factor)
}

fn whole_content(polynomial: &Polynomial) -> Integer {
    polynomial.terms().iter().fold(Integer::ZERO, |common, term| common.gcd(&term.coefficient.numerator()))
}

impl Surd {
    pub fn is_zero(&self) -> bool {
        self.top.is_zero()
    }

    pub fn neg(&self) -> Surd {
        Surd { top: self.top.neg(), bottom: self.bottom.clone() }
    }

    fn size(&self) -> usize {
        self.top.terms().len() + self.bottom.terms().len()
    }
}

impl<'a> Tower<'a> {
    pub fn new(ring: &Ring, reach: Reach, budget: &'a Budget) -> Tower<'a> {
        Tower { ring: ring.clone(), squares: Vec::new(), denominators: BTreeMap::new(), reach, budget }
    }

    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    fn first_root(&self) -> u32 {
        self.ring.variable_count() as u32
    }

    /// The square of a variable that stands for a root.
    pub fn square_of(&self, variable: u32) -> Option<&Polynomial> {
        self.squares.get(variable.checked_sub(self.first_root())? as usize)
    }

    pub(super) fn last_root(&self, polynomial: &Polynomial) -> Option<u32> {
        polynomial.variables().pop().filter(|&variable| variable >= self.first_root())
    }

    /// Whether it has only roots, in which no variable of the ring occurs.
    pub(super) fn is_number(&self, polynomial: &Polynomial) -> bool {
        let is_number = |variable| self.square_of(variable).is_some_and(|square| self.is_number(square));
        polynomial.variables().into_iter().all(is_number)
    }

    pub(super) fn whole(&self, value: impl Into<Integer>) -> Polynomial {
        Polynomial::constant(&self.ring, &Rational::from(value.into())).expect("the field is QQ")
    }

    /// The same value with no root squared.
    fn reduced(&self, polynomial: &Polynomial) -> Work<Polynomial> {
        let mut rest = polynomial.clone();
        while let Some(root) = rest
            .variables()
            .into_iter()
            .rfind(|&variable| variable >= self.first_root() && rest.degree_in(variable) > Some(1))
        {
            let square = self.square_of(root).expect("it is a root");
            let mut sum = Polynomial::zero(&self.ring);
            for (exponent, terms) in rest.collect(root) {
                let power = square.pow(exponent / 2, self.budget)?.mul(
                    &Polynomial::variable(&self.ring, root).pow(exponent % 2, self.budget)?,
                    self.budget,
                )?;
                sum = sum.add(&self.times(&Polynomial::from_terms(&self.ring, terms), &power)?);
            }
            rest = sum;
        }
        Ok(rest)
    }

    fn times(&self, first: &Polynomial, second: &Polynomial) -> Work<Polynomial> {
        self.budget.spend(100 + 40 * first.terms().len() * second.terms().len())?;
        first.mul(second, self.budget)
    }

    /// A reduced polynomial as a + b·r, for a root r.
    pub(super) fn parts(&self, polynomial: &Polynomial, root: u32) -> [Polynomial; 2] {
        let mut parts = polynomial.collect(root);
        [0, 1].map(|exponent| Polynomial::from_terms(&self.ring, parts.remove(&exponent).unwrap_or_default()))
    }

    /// A quotient in lowest terms, whose bottom must not be zero.
    pub fn quotient(&self, top: &Polynomial, bottom: &Polynomial) -> Work<Surd> {
        let mut top = self.reduced(top)?;
        let mut bottom = self.reduced(bottom)?;
        let given = [top.clone(), bottom.clone()];
        while let Some(root) = self.last_root(&bottom) {
            let conjugate =
                bottom.substitute(root, &Polynomial::variable(&self.ring, root).neg(), self.budget)?;
            let norm = self.reduced(&self.times(&bottom, &conjugate)?)?;
            if norm.is_zero() {
                // The roots depend on each other, so a conjugate may be zero where the bottom is not.
                [top, bottom] = given;
                break;
            }
            top = self.reduced(&self.times(&top, &conjugate)?)?;
            bottom = norm;
        }
        if top.is_zero() {
            return Ok(Surd { top, bottom: self.whole(1) });
        } else if !bottom.is_constant() {
            let common = top.gcd(&bottom, self.budget)?;
            top = top.divided(&common, self.budget)?.expect("a gcd divides");
            bottom = bottom.divided(&common, self.budget)?.expect("a gcd divides");
        }
        let clearing = Rational::from(top.denominator().lcm(&bottom.denominator()));
        let [top, bottom] = [top, bottom].map(|part| part.scale(&clearing));
        let content = whole_content(&top).gcd(&whole_content(&bottom));
        let scale = Rational::reciprocal_of(if bottom.terms()[0].coefficient.is_negative() {
            -&content
        } else {
            content
        });
        Ok(Surd { top: top.scale(&scale), bottom: bottom.scale(&scale) })
    }

    pub fn of(&self, polynomial: &Polynomial) -> Work<Surd> {
        self.quotient(polynomial, &self.whole(1))
    }

    pub fn add(&self, first: &Surd, second: &Surd) -> Work<Surd> {
        let top = self.times(&first.top, &second.bottom)?.add(&self.times(&second.top, &first.bottom)?);
        self.quotient(&top, &self.times(&first.bottom, &second.bottom)?)
    }

    pub fn mul(&self, first: &Surd, second: &Surd) -> Work<Surd> {
        self.quotient(&self.times(&first.top, &second.top)?, &self.times(&first.bottom, &second.bottom)?)
    }

    pub fn div(&self, first: &Surd, second: &Surd) -> Work<Surd> {
        self.quotient(&self.times(&first.top, &second.bottom)?, &self.times(&first.bottom, &second.top)?)
    }

    /// A polynomial with values put in for some variables, times a power of each value's bottom.
    pub fn cleared(&self, polynomial: &Polynomial, values: &[(u32, Surd)]) -> Work<Polynomial> {
        let mut rest = polynomial.clone();
        for (variable, Surd { top, bottom }) in values {
            let degree = rest.degree_in(*variable).unwrap_or(0);
            let mut parts = rest.collect(*variable);
            let mut power = self.whole(1);
            rest = Polynomial::zero(&self.ring);
            for exponent in (0..=degree).rev() {
                let part = Polynomial::from_terms(&self.ring, parts.remove(&exponent).unwrap_or_default());
                rest = self.reduced(&self.times(&rest, top)?.add(&self.times(&part, &power)?))?;
                power = if exponent > 0 { self.times(&power, bottom)? } else { power };
            }
        }
        Ok(rest)
    }

    fn adjoin(&mut self, square: Polynomial) -> Polynomial {
        let place = self.squares.iter().position(|known| *known == square).unwrap_or_else(|| {
            self.squares.push(square);
            self.squares.len() - 1
        });
        Polynomial::variable(&self.ring, self.first_root() + place as u32)
    }

    /// A polynomial with whole coefficients, not zero, as the square of the first times the second.
    fn split_square(&self, polynomial: &Polynomial) -> Work<[Polynomial; 2]> {
        let mut outside = self.whole(split_integer(whole_content(polynomial)).0);
        if !self.is_number(polynomial) {
            let factors = polynomial.factor(self.budget).map_err(crate::network::stop_of)?;
            let variable_factors = || factors.iter().filter(|(factor, _)| !factor.is_constant());
            // Where a factor outside is zero the root is real, whatever is left inside.
            let is_safe = self.reach != Reach::Real
                || variable_factors().all(|(_, times)| times % 2 == 0)
                    && !polynomial.terms()[0].coefficient.is_negative();
            for (factor, times) in variable_factors().filter(|_| is_safe) {
                outside = self.times(&outside, &factor.pow(times / 2, self.budget)?)?;
            }
        }
        let inside = polynomial
            .divided(&self.times(&outside, &outside)?, self.budget)?
            .expect("the square is a factor");
        Ok([outside, inside])
    }

    /// If a² - b²r² is the square of some n without r, then a + b·r is the square of s + b·r/2s, where s² = (a ± n)/2
    /// (Borodin, Fagin, Hopcroft and Tompa, *Decreasing the nesting depth of expressions involving square roots*, 1985).
    fn denested(&mut self, square: &Polynomial, root: u32) -> Work<Option<Surd>> {
        let [plain, multiple] = self.parts(square, root);
        let radical = square.sub(&plain);
        let norm = self.times(&plain, &plain)?.sub(
            &self.times(&self.times(&multiple, &multiple)?, self.square_of(root).expect("it is a root"))?,
        );
        let mut trial = self.clone();
        let n = trial.square_root(&self.of(&norm)?)?;
        if [&n.top, &n.bottom].iter().any(|part| trial.last_root(part) >= Some(root)) {
            return Ok(None);
        }
        let two = self.of(&self.whole(2))?;
        let mut best: Option<(Tower<'a>, Surd)> = None;
        for n in [n.clone(), n.neg()] {
            let mut trial = self.clone();
            let s = trial.square_root(&self.div(&self.add(&self.of(&plain)?, &n)?, &two)?)?;
            // With variables, new roots and divisors would make the formula longer, and narrow where it holds.
            let is_simple = self.is_number(square) || trial.squares.len() == self.squares.len();
            if is_simple && !s.is_zero() {
                let sum = trial.add(&s, &trial.div(&self.of(&radical)?, &trial.mul(&two, &s)?)?)?;
                let cost = |tower: &Tower, value: &Surd| (tower.squares.len(), value.size());
                if sum.bottom.is_constant()
                    && best.as_ref().is_none_or(|(tower, value)| cost(&trial, &sum) < cost(tower, value))
                {
                    best = Some((trial, sum));
                }
            }
        }
        Ok(best.map(|(tower, value)| {
            *self = tower;
            value
        }))
    }

    /// Factors of a polynomial without square ones, each of which is to have a root. A root for each prime makes the products
    /// of roots of integers canonical.
    fn radicands(&self, polynomial: Polynomial) -> Work<Vec<Polynomial>> {
        if let Some(whole) = polynomial.as_constant() {
            let sign = whole.is_negative().then(|| -&Integer::ONE);
            let primes = split_integer(whole.numerator().abs()).1;
            return Ok(sign.into_iter().chain(primes).map(|prime| self.whole(prime)).collect());
        } else if self.reach != Reach::Factors || self.is_number(&polynomial) {
            return Ok(vec![polynomial]);
        }
        let mut constant = self.whole(1);
        let mut factors = Vec::new();
        for (factor, _) in polynomial.factor(self.budget).map_err(crate::network::stop_of)? {
            if factor.is_constant() {
                constant = self.times(&constant, &factor)?;
            } else if self.squares.contains(&factor.neg()) {
                constant = constant.neg();
                factors.push(factor.neg());
            } else {
                factors.push(factor);
            }
        }
        let is_negative = constant.terms()[0].coefficient.is_negative();
        if let Some(new) = factors.iter_mut().rfind(|factor| is_negative && !self.squares.contains(factor)) {
            *new = new.neg();
            constant = constant.neg();
        }
        Ok([self.radicands(constant)?, factors].concat())
    }

    /// One of the two square roots of a value.
    pub fn square_root(&mut self, value: &Surd) -> Work<Surd> {
        if value.is_zero() {
            return Ok(value.clone());
        }
        let [bottom_outside, bottom_inside] = self.split_square(&value.bottom)?;
        let [outside, inside] =
            self.split_square(&self.reduced(&self.times(&value.top, &bottom_inside)?)?)?;
        let factor = self.quotient(&outside, &self.times(&bottom_outside, &bottom_inside)?)?;
        if let Some(root) = self.last_root(&inside)
            && (self.reach != Reach::Real || self.is_number(&inside))
            && let Some(denested) = self.denested(&inside, root)?
        {
            return self.mul(&factor, &denested);
        }
        let mut product = factor.top;
        for square in self.radicands(inside)? {
            let root = self.adjoin(square.clone());
            if self.reach == Reach::Quotients && !bottom_inside.is_constant() {
                let denominator =
                    bottom_inside.scale(&Rational::reciprocal_of(whole_content(&bottom_inside)));
                if self.last_root(&denominator).is_none()
                    && square.divided(&denominator, self.budget)?.is_some()
                {
                    self.denominators.insert(root.as_variable().expect("a root is a variable"), denominator);
                }
            }
            product = self.times(&product, &root)?;
        }
        self.quotient(&product, &factor.bottom)
    }
}

//! Exact signs. Balls show a sign that is not zero, and algebra decides whether it is zero.

use super::memo::{Arguments, Effort, Real};
use super::numbers::{Definition, Reals, used};
use crate::algebra::{Exponents, Field, Integer, Number, Poly};
use crate::control::Work;
use crate::system::Constraint;
use crate::triangular::{Solver, System};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::sync::Arc;

/// Algebra takes over from a ball that is within this many bits of zero.
const SUSPECT_BITS: i64 = 80;
/// The sure bits of a coordinate, as in a list of complex solutions.
const ACCURACY: u64 = 160;

impl Reals {
    fn parts(&mut self, system: &System, poly: &Poly, vanishes: bool) -> Work<Vec<System>> {
        let key = (system.clone(), Constraint { poly: poly.clone(), vanishes });
        if !self.signs.parts.contains_key(&key) {
            let parts = Solver::new(&self.budget).restrict(poly, vanishes, vec![system.clone()])?;
            self.signs.parts.insert(key.clone(), parts);
        }
        Ok(self.signs.parts[&key].clone())
    }

    /// The position of the one among some disjoint finite systems that holds a point.
    fn locate(&mut self, systems: &[System], point: &[Real]) -> Work<usize> {
        let mut left: Vec<usize> = (0..systems.len()).collect();
        self.until(point, |reals, precision| {
            if left.len() > 1 {
                for at in std::mem::take(&mut left) {
                    let value = |equation| reals.evaluate(equation, point, precision);
                    let values = systems[at].equations().map(value).collect::<Work<Vec<_>>>()?;
                    if values.iter().flatten().all(|value| value.holds_zero()) {
                        left.push(at);
                    }
                }
            }
            assert!(!left.is_empty(), "a point lies in some part of a system that holds it");
            Ok((left.len() == 1).then(|| left[0]))
        })
    }

    /// Whether a polynomial is zero. The equations of its arguments are solved one by one, keeping only the part that
    /// holds the point, and the last part is split by the polynomial.
    fn vanishes(&mut self, poly: &Poly, arguments: &[Real]) -> Work<bool> {
        for argument in used(poly, arguments, 0) {
            self.name(argument, Effort::Brief)?;
        }
        let mut point = self.closure(used(poly, arguments, 0), |_| true)?;
        point.reverse();
        let places: FxHashMap<Real, usize> = point.iter().copied().zip(0..).collect();
        let placed = |reals: &Self, poly: &Poly, real: &dyn Fn(usize) -> Real| {
            // Two variables may stand for one number.
            let term = |(exponents, c): (Exponents, &Integer)| {
                let mut moved = vec![0; places.len()];
                for (v, &exponent) in exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
                    moved[places[&reals.simplest(real(v))]] += exponent;
                }
                (moved, c.clone())
            };
            Poly::from_terms(poly.domain(), poly.terms().map(term)).normalized()
        };
        let mut system = System::free(point.len());
        for (variable, &real) in point.iter().enumerate().rev() {
            let equation = match &self.entry(real).definition {
                Definition::Fraction(value) => {
                    Poly::from_dense(poly.domain(), variable, [-&value.numerator(), value.denominator()])
                }
                Definition::Root(equation, arguments) => {
                    placed(self, equation, &|v| if v == 0 { real } else { arguments[v] })
                }
            };
            for (poly, vanishes) in [(&equation.initial(variable), false), (&equation, true)] {
                let mut parts = self.parts(&system, poly, vanishes)?;
                system = parts.swap_remove(self.locate(&parts, &point)?);
            }
        }
        let poly = placed(self, poly, &|v| arguments[v]);
        let zero = self.parts(&system, &poly, true)?;
        let nonzero = self.parts(&system, &poly, false)?;
        Ok(self.locate(&[&zero[..], &nonzero].concat(), &point)? < zero.len())
    }

    /// The sign of a polynomial, given an exact test for zero.
    fn sign_by(
        &mut self,
        poly: &Arc<Poly>,
        arguments: Arguments,
        is_zero: impl FnOnce(&mut Self, &[Real]) -> Work<bool>,
    ) -> Work<Ordering> {
        let key = (poly.clone(), arguments);
        if let Some(&known) = self.signs.known.get(&key) {
            return Ok(known);
        }
        let arguments = &key.1;
        let poly = self.specialized(poly, arguments, 0);
        if poly.is_zero() {
            return Ok(Ordering::Equal);
        }
        // Once algebra has shown that it is not zero, some precision will show its sign.
        let mut untried = Some(is_zero);
        let sign = self.until(&used(&poly, arguments, 0), |reals, precision| {
            let Some(value) = reals.evaluate(&poly, arguments, precision)? else { return Ok(None) };
            if let Some(sign) = value.real_sign() {
                return Ok(Some(sign.into()));
            }
            match untried.take_if(|_| value.is_below(-SUSPECT_BITS)) {
                Some(is_zero) => Ok(is_zero(reals, arguments)?.then_some(Ordering::Equal)),
                None => Ok(None),
            }
        })?;
        Ok(*self.signs.known.entry(key).or_insert(sign))
    }

    pub(super) fn sign(&mut self, poly: &Arc<Poly>, arguments: Arguments) -> Work<Ordering> {
        self.sign_by(poly, arguments, |reals, arguments| reals.vanishes(poly, arguments))
    }

    pub fn compare(&mut self, a: Real, b: Real) -> Work<Ordering> {
        let [a, b] = [a, b].map(|real| self.simplest(real));
        if a == b {
            return Ok(Ordering::Equal);
        }
        if let Some(sign) = self.known(a).zip(self.known(b)).and_then(|(a, b)| a.sub(b).real_sign()) {
            return Ok(sign.into());
        }
        let base = Field::QQ.base();
        let difference = Arc::new(Poly::variable(&base, 0).sub(&Poly::variable(&base, 1)));
        self.sign_by(&difference, Arguments::from_slice(&[a, b]), |reals, arguments| {
            match (reals.name(a, Effort::Full)?, reals.name(b, Effort::Full)?) {
                (Some(a), Some(b)) => Ok(a == b),
                _ => reals.vanishes(&difference, arguments),
            }
        })
    }

    /// The number as a coordinate: a fraction if it is a short one, and otherwise a ball.
    pub fn number(&mut self, real: Real) -> Work<Number> {
        let mut bits = ACCURACY;
        loop {
            if let Definition::Fraction(value) = &self.entry(self.simplest(real)).definition {
                return Ok(value.clone().into());
            }
            let ball = self.ball(real, bits)?;
            if let Some(value) = ball.simple_fraction().filter(|_| self.entry(real).name.is_none()) {
                let line = Poly::from_dense(&Field::QQ.base(), 0, [-&value.numerator(), value.denominator()]);
                if self.sign(&Arc::new(line), Arguments::from_slice(&[real]))?.is_eq() {
                    let name = self.fraction(value);
                    self.set_name(real, name);
                    continue;
                }
            }
            if !ball.holds_zero() {
                return Ok(ball.into());
            }
            bits *= 2;
        }
    }
}

//! Keeping simple systems small and as near to canonical as is cheap.
//!
//! Along a long path of cliques each system is made from the last. Without this step, factors that
//! vanish nowhere would pile up, and equal cells would not look equal.

use super::{Solver, System};
use crate::algebra::{Domain, MonomialOrder, Poly, groebner};
use crate::control::Work;
use crate::triangular::{Content, Factor};

/// Over QQ an initial is inverted only modulo this many points or fewer. The inverse modulo many points
/// has far longer coefficients than the initial.
const MAX_INVERSION_DEGREE: u64 = 24;
/// Finding components, where later steps depend on it, allows 256 times as many.
const INVERSION_STEPS: u64 = 1 << 17;

impl Solver<'_> {
    /// Splits a system into ones whose polynomials are reduced and irreducible.
    pub fn tidy(&mut self, system: System) -> Work<Vec<System>> {
        let mut done = Vec::new();
        let mut open = vec![(system.levels().len(), system)];
        while let Some((left, system)) = open.pop() {
            let Some(variable) = (0..left).rfind(|&v| system.levels()[v] != Content::Free) else {
                done.push(system);
                continue;
            };
            let mut factors = Vec::new();
            for factor in system.levels()[variable].factors() {
                factors.extend(self.tidy_factor(factor, &system)?);
            }
            if system.levels()[variable].dim() == 0 {
                open.extend(
                    factors
                        .into_iter()
                        .map(|f| (variable, system.clone().with(variable, Content::Equation(f)))),
                );
            } else {
                open.push((variable, system.with(variable, Content::avoiding(factors))));
            }
        }
        Ok(done)
    }

    pub(super) fn tidy_factor(&mut self, factor: &Factor, system: &System) -> Work<Vec<Factor>> {
        let variable = factor.main_var();
        let poly = self.simplified(&factor.separable(), variable, system)?;
        let primes = if poly.degree(variable) == 1 { [poly].into() } else { self.primes(&poly)? };
        let mut factors = Vec::new();
        for prime in primes.iter() {
            let mut poly = self.monic(prime, variable, system)?;
            let mut inseparable = factor.inseparable;
            let p = poly.domain().characteristic() as u32;
            let lower: Vec<usize> = poly.vars().into_iter().skip(1).collect();
            while inseparable > 1 && lower.iter().all(|&v| poly.exponents_of(v).all(|e| e % p == 0)) {
                poly = lower.iter().fold(poly, |root, &v| root.deflate(v, p));
                inseparable /= p;
            }
            factors.push(Factor::new(
                if inseparable > 1 { poly.inflate(variable, inseparable)? } else { poly },
                inseparable,
            ));
        }
        Ok(factors)
    }

    /// Makes the initial constant, if its variables take finitely many values.
    pub(super) fn monic(&mut self, poly: &Poly, variable: usize, system: &System) -> Work<Poly> {
        let (base, initial) = (poly.domain(), poly.initial(variable));
        let Some(closure) = system.finite_closure(initial.vars()).filter(|closure| !closure.is_empty())
        else {
            return Ok(poly.clone());
        };
        let mut equations: Vec<Poly> =
            closure.iter().filter_map(|&v| Some((*system.levels()[v].equation()?.poly).clone())).collect();
        let points = equations
            .iter()
            .zip(&closure)
            .fold(1u64, |product, (t, &v)| product.saturating_mul(t.degree(v).into()));
        if points > MAX_INVERSION_DEGREE * if base.characteristic() == 0 { 1 } else { 8 } {
            return Ok(poly.clone());
        }
        equations.push(initial.mul(&Poly::variable(base, variable), self.budget)?.sub(&Poly::one(base)));
        let basis = self
            .budget
            .attempt(INVERSION_STEPS << (8 * u32::from(self.prime_from.is_some())), |budget| {
                groebner(&equations, MonomialOrder::Lex, budget)
            })?
            .unwrap_or_default();
        match basis.iter().find(|g| g.main_var() == Some(variable)) {
            Some(solved) => {
                self.simplified(&poly.mul(&solved.tail(variable), self.budget)?, variable, system)
            }
            None => Ok(poly.clone()),
        }
    }
}

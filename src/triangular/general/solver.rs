//! The state that the general method's operations share.

use crate::algebra::{Poly, factor};
use crate::control::{Budget, Work};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A polynomial of this degree in every variable gets only so many steps to be factored in.
const HIGH_DEGREE: u32 = 100;
const FACTORING_STEPS: u64 = 1 << 18;

/// Carries the budget and remembers factorizations, since splitting meets the same polynomials often.
pub(crate) struct Solver<'a> {
    pub(super) budget: &'a Budget,
    /// If set, systems stand for their generic points, so that inequations and parts of lower dimension are
    /// ignored, and the levels from this one on are irreducible.
    pub(super) prime_from: Option<usize>,
    factors: FxHashMap<Poly, Arc<[Poly]>>,
}

impl<'a> Solver<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Solver { budget, prime_from: None, factors: FxHashMap::default() }
    }

    /// The distinct irreducible factors of a normalized non-zero polynomial, in smaller variables first.
    /// Only components need them to be irreducible, so otherwise a hard polynomial is left whole.
    pub(super) fn primes(&mut self, poly: &Poly) -> Work<Arc<[Poly]>> {
        self.budget.spend(20 + poly.len())?;
        if let Some(known) = self.factors.get(poly) {
            return Ok(known.clone());
        }
        let degree = poly.vars().into_iter().map(|v| poly.degree(v)).min().unwrap_or(0);
        let found = match degree {
            _ if self.prime_from.is_some() || degree < HIGH_DEGREE => Some(factor(poly, self.budget)?),
            _ => self.budget.attempt(FACTORING_STEPS, |budget| factor(poly, budget))?,
        };
        let mut primes: Vec<Poly> = found
            .map_or_else(|| vec![poly.clone()], |found| found.into_iter().map(|(prime, _)| prime).collect());
        primes.sort_by(|a, b| b.main_var().cmp(&a.main_var()).then_with(|| a.cmp(b)));
        for prime in &primes {
            self.factors.entry(prime.clone()).or_insert_with(|| Arc::new([prime.clone()]));
        }
        let primes: Arc<[Poly]> = primes.into();
        self.factors.insert(poly.clone(), primes.clone());
        Ok(primes)
    }
}

//! The state that the general method's operations share.

use crate::algebra::{Poly, factor};
use crate::control::{Budget, Work};
use rustc_hash::FxHashMap;
use std::sync::Arc;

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
    pub(super) fn primes(&mut self, poly: &Poly) -> Work<Arc<[Poly]>> {
        self.budget.spend(20 + poly.len())?;
        if let Some(known) = self.factors.get(poly) {
            return Ok(known.clone());
        }
        let mut primes: Vec<Poly> = factor(poly, self.budget)?.into_iter().map(|(prime, _)| prime).collect();
        primes.sort_by(|a, b| b.main_var().cmp(&a.main_var()).then_with(|| a.cmp(b)));
        for prime in &primes {
            self.factors.entry(prime.clone()).or_insert_with(|| Arc::new([prime.clone()]));
        }
        let primes: Arc<[Poly]> = primes.into();
        self.factors.insert(poly.clone(), primes.clone());
        Ok(primes)
    }
}

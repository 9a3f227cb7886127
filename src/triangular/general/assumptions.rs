//! Solving for almost every value of some parameters, which are the last variables of each clique.
//!
//! A polynomial in the parameters alone is taken not to vanish, and is noted. Every step is then exact at all values
//! where no noted polynomial vanishes, and no degenerate case is ever opened.

use crate::algebra::{MAX_EXPONENT, Poly, gcd, resultant};
use crate::control::{Budget, Work};
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// The resultant in variable 0 of two polynomials without a common factor in it. The parameters follow that variable.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Resultant {
    pub first: Poly,
    pub second: Poly,
}

impl Resultant {
    /// Its value, in which the first parameter is variable 0, unless that is a constant.
    pub fn expanded(&self, budget: &Budget) -> Work<Option<Poly>> {
        let value = resultant(&self.first, &self.second, 0, budget)?;
        assert!(!value.is_zero(), "the polynomials are coprime");
        Ok((!value.is_constant()).then(|| value.rename(|v| v - 1).normalized()))
    }
}

/// What has been taken not to vanish.
#[derive(Default)]
pub(crate) struct Assumed {
    /// The first parameter is their variable 0.
    pub polys: BTreeSet<Poly>,
    pub resultants: BTreeSet<Resultant>,
}

pub(crate) struct Assumptions {
    parameters: usize,
    nonzero: Mutex<Assumed>,
}

impl Assumptions {
    pub fn new(parameters: usize) -> Assumptions {
        Assumptions { parameters, nonzero: Mutex::default() }
    }

    pub fn into_assumed(self) -> Assumed {
        self.nonzero.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether a variable is a parameter, in a clique of this size.
    pub(super) fn is_parameter(&self, variable: usize, size: usize) -> bool {
        variable + self.parameters >= size
    }

    /// Whether a polynomial in `size` variables has parameters and nothing else. If so it is noted.
    pub(super) fn note(&self, poly: &Poly, size: usize) -> bool {
        if !poly.main_var().is_some_and(|variable| self.is_parameter(variable, size)) {
            return false;
        }
        let in_parameters = poly.rename(|v| v + self.parameters - size).normalized();
        self.nonzero.lock().unwrap_or_else(PoisonError::into_inner).polys.insert(in_parameters);
        true
    }

    /// Whether two polynomials in `size` variables have one unknown between them, and no common root for almost every
    /// value of the parameters. If so their resultant is noted, without being expanded.
    pub(super) fn note_coprime(&self, f: &Poly, g: &Poly, size: usize, budget: &Budget) -> Work<bool> {
        let unknown = f.leader();
        let is_over_parameters = |poly: &Poly| {
            poly.main_var() == Some(unknown)
                && poly.vars().iter().all(|&v| v == unknown || self.is_parameter(v, size))
        };
        // No exponent on the way to the resultant may pass the limit, since expanding it must not fail.
        let degree_bound = f.total_degree().saturating_mul(g.total_degree());
        if self.is_parameter(unknown, size)
            || !is_over_parameters(f)
            || !is_over_parameters(g)
            || degree_bound > u64::from(MAX_EXPONENT).isqrt()
            || gcd(f, g, budget)?.degree(unknown) > 0
        {
            return Ok(false);
        }
        let renamed =
            |poly: &Poly| poly.rename(|v| if v == unknown { 0 } else { 1 + v + self.parameters - size });
        let resultant = Resultant { first: renamed(f).normalized(), second: renamed(g).normalized() };
        self.nonzero.lock().unwrap_or_else(PoisonError::into_inner).resultants.insert(resultant);
        Ok(true)
    }
}

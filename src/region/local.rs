//! Packed polynomials that name their few variables, so that they cost nothing in the size of a large ring.

use crate::algebra::{Poly, Polynomial, Ring, factor, resultant};
use crate::control::{Budget, Work};
use smallvec::SmallVec;

/// A polynomial over QQ whose variable `i` is `variables[i]`. They ascend, and each occurs. The first is the main one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Local {
    pub variables: SmallVec<[u32; 6]>,
    pub poly: Poly,
}

impl Local {
    /// A polynomial whose variable `i` is `variables[i]`, of which some may not occur.
    pub fn new(variables: &[u32], poly: Poly) -> Local {
        let present = poly.vars();
        let poly = match present.last() {
            Some(&last) if last >= present.len() => poly.rename(|old| present.partition_point(|&v| v < old)),
            _ => poly,
        };
        Local { variables: present.iter().map(|&place| variables[place]).collect(), poly }
    }

    /// A positive multiple of a polynomial, whose variable `v` gets the number `image(v)`.
    pub fn of(polynomial: &Polynomial, image: impl Fn(u32) -> u32) -> Local {
        let mut variables: SmallVec<[u32; 6]> = polynomial.variables().into_iter().map(&image).collect();
        variables.sort_unstable();
        let poly = polynomial.localize(|variable| variables.partition_point(|&v| v < image(variable)));
        Local { variables, poly }
    }

    /// The polynomial of a ring, in which its variable `v` is `image(v)`.
    pub fn in_ring(&self, ring: &Ring, image: impl Fn(u32) -> u32) -> Polynomial {
        Polynomial::globalize(ring, &self.poly, |place| image(self.variables[place]))
    }

    /// Another polynomial in the same numbering.
    pub fn with(&self, poly: Poly) -> Local {
        Local::new(&self.variables, poly)
    }

    pub fn main_variable(&self) -> Option<u32> {
        self.variables.first().copied()
    }

    /// The normalized irreducible factors, with their multiplicities.
    pub fn factors(&self, budget: &Budget) -> Work<Vec<(Local, u32)>> {
        Ok(factor(&self.poly, budget)?.into_iter().map(|(prime, times)| (self.with(prime), times)).collect())
    }

    /// The resultant in a variable that both have.
    pub fn resultant(&self, other: &Local, variable: u32, budget: &Budget) -> Work<Local> {
        let mut variables = [&self.variables[..], &other.variables].concat();
        variables.sort_unstable();
        variables.dedup();
        let place = |variable: u32| variables.partition_point(|&v| v < variable);
        let [first, second] = [self, other].map(|local| local.poly.rename(|old| place(local.variables[old])));
        Ok(Local::new(&variables, resultant(&first, &second, place(variable), budget)?))
    }
}

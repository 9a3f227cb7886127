//! Gcds over the field that an irreducible system defines, where a reduced polynomial vanishes only if it is zero.

use super::{Solver, System};
use crate::algebra::{Base, Poly, lift_fractions};
use crate::control::Work;
use crate::triangular::{Content, Factor};

impl Solver<'_> {
    pub(super) fn euclid(
        &mut self,
        mut f: Poly,
        mut g: Poly,
        variable: usize,
        system: &System,
    ) -> Work<Poly> {
        while g.degree(variable) > 0 {
            let divisor = self.simplified(&g, variable, system)?;
            let divisor = self.monic(&divisor, variable, system)?;
            g = system.reduce(
                &f.sparse_prem(&divisor, variable, self.budget)?.0,
                variable + 1,
                self.budget,
            )?;
            f = divisor;
        }
        Ok(if g.is_zero() { f } else { Poly::one(f.domain()) })
    }

    /// A common factor of this degree over a number field, with luck. It is found modulo primes, since the
    /// remainders on the way have far longer coefficients than it does.
    pub(super) fn common_factor(
        &mut self,
        f: &Poly,
        g: &Poly,
        degree: u32,
        system: &System,
    ) -> Work<Option<Poly>> {
        let (variable, budget) = (f.main_var().unwrap_or(0), self.budget);
        let image = |base: Base| {
            let reduced = |poly: &Poly| poly.map(&base, |c| base.reduce(c));
            let level = |content: &Content| {
                content
                    .equation()
                    .map_or(Content::Free, |own| Content::Equation(Factor::new(reduced(&own.poly), 1)))
            };
            let lead = |poly: &Poly| poly.lead().is_some_and(|lead| !base.reduce(lead).is_zero());
            if !system.equations().chain([f, g]).all(lead) {
                return Ok(None);
            }
            let common = self.euclid(
                reduced(f),
                reduced(g),
                variable,
                &System::new(system.levels().iter().map(level).collect()),
            )?;
            Ok((common.degree(variable) == degree && common.initial(variable).is_constant())
                .then_some(common))
        };
        let divides = |common: &Poly, poly: &Poly| {
            Ok(system.reduce(&poly.sparse_prem(common, variable, budget)?.0, variable + 1, budget)?.is_zero())
        };
        lift_fractions(budget, image, |common| Ok(divides(common, f)? && divides(common, g)?))
    }
}

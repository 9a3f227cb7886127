//! Splitting a simple system, point for point, by where a polynomial vanishes.

use super::Solver;
use super::splitter::{Sides, Splitter, Want, inflated};
use crate::algebra::Poly;
use crate::control::{Budget, Work};
use crate::triangular::{Content, SimplePoly, System};
use std::sync::Arc;

/// A polynomial of this degree in every variable gets only [`FACTORING_STEPS`]. Factors only keep systems
/// small here, so a hard polynomial can stay whole.
const HIGH_DEGREE: u32 = 100;
/// About a millisecond.
const FACTORING_STEPS: u64 = 1 << 18;

/// Whether inequations in variable 0 have simple roots and share none, by their form alone: one linear polynomial, or
/// several with constant coefficients.
fn are_plainly_simple(holes: &[SimplePoly]) -> bool {
    holes.iter().all(|hole| hole.poly.degree(0) == 1 && (holes.len() == 1 || hole.poly.span() == 1))
}

impl Splitter for Solver<'_> {
    /// A constant initial is only a convenience here, so it gets under a millisecond.
    const INVERSION_STEPS: u64 = 1 << 17;

    fn budget(&self) -> &Budget {
        self.budget
    }

    fn factors(&mut self, poly: &Poly) -> Work<Arc<[Poly]>> {
        let high = !poly.is_constant() && poly.vars().into_iter().all(|v| poly.degree(v) >= HIGH_DEGREE);
        self.known.of(poly, high.then_some(FACTORING_STEPS), self.budget)
    }

    fn reduced_gcd(
        &mut self,
        f: &Poly,
        g: Poly,
        variable: usize,
        system: System,
    ) -> Work<Vec<(System, Poly)>> {
        if let Some(assumptions) = self.assumptions
            && assumptions.note_coprime(f, &g, system.levels().len(), self.budget)?
        {
            return Ok(vec![(system, Poly::one(f.domain()))]);
        }
        self.subresultant_gcd(f, g, variable, system)
    }

    fn split(&mut self, poly: &Poly, system: System, want: Want) -> Work<Sides> {
        // Each part is a copy of the system, and each of its levels can have every variable.
        self.budget.spend(system.levels().len().pow(2))?;
        let rest = system.reduce(poly, 0, self.budget)?;
        if rest.is_constant() {
            return Ok(Sides::all(system, rest.is_zero()));
        }
        if self.assumes_nonzero(&rest, system.levels().len()) {
            return Ok(Sides::all(system, false));
        }
        let primes = self.factors(&rest)?;
        let mut parts = Sides::all(system, false);
        for (at, prime) in primes.iter().enumerate() {
            let want = if want == Want::Zero && at + 1 < primes.len() { Want::Both } else { want };
            for system in std::mem::take(&mut parts.nonzero) {
                // The earlier factors may have left equations that reduce this one further.
                let reduced = at == 0 || system.reduce(prime, 0, self.budget)? == *prime;
                let sides = if reduced {
                    self.split_reduced(prime, system, want)?
                } else {
                    self.split(prime, system, want)?
                };
                parts.absorb(sides);
            }
        }
        Ok(parts)
    }
}

impl Solver<'_> {
    /// The parts of some systems where a polynomial vanishes, or else where it does not.
    pub fn restrict(&mut self, poly: &Poly, vanishes: bool, systems: Vec<System>) -> Work<Vec<System>> {
        let mut kept = Vec::new();
        for system in systems {
            let parts = self.split(poly, system, if vanishes { Want::Zero } else { Want::NonZero })?;
            kept.extend(if vanishes { parts.zero } else { parts.nonzero });
        }
        Ok(kept)
    }

    /// Whether a polynomial vanishes on a system, if that is the same at all its points.
    pub fn verdict(&mut self, poly: &Poly, system: System) -> Work<Option<bool>> {
        Ok(self.split(poly, system, Want::Both)?.verdict())
    }

    fn split_reduced(&mut self, poly: &Poly, system: System, want: Want) -> Work<Sides> {
        if self.assumes_nonzero(poly, system.levels().len()) {
            return Ok(Sides::all(system, false));
        }
        let variable = poly.leader();
        let level = system.levels()[variable].clone();
        if let Some(equation) = level.equation() {
            return self.split_equation(equation, poly, system);
        }
        let mut parts = Sides::default();
        let known = level.inequations();
        if known.iter().any(|factor| *factor.poly == *poly) {
            return Ok(Sides::all(system, false));
        }
        let by_initial = self.split(&poly.initial(variable), system, Want::Both)?;
        for system in by_initial.nonzero {
            let poly = system.simplified(poly, variable, self.budget)?;
            if want != Want::NonZero {
                for (system, roots) in self.new_roots(&poly, 1, known, system.clone())? {
                    parts.zero.extend(
                        roots.into_iter().map(|root| system.clone().with(variable, Content::Equation(root))),
                    );
                }
            }
            let holes = [known, &[SimplePoly::new(poly, 1)]].concat();
            parts.nonzero.push(system.with(variable, Content::avoiding(holes)));
        }
        for system in by_initial.zero {
            parts.absorb(self.split(&poly.tail(variable), system, want)?);
        }
        Ok(parts)
    }

    /// Splits canonical systems so that the inequations of the first variable have simple roots, and share none.
    pub fn with_simple_top(&mut self, systems: Vec<System>) -> Work<Vec<System>> {
        let mut done = Vec::new();
        for system in systems {
            let holes = system.levels()[0].inequations().to_vec();
            if are_plainly_simple(&holes) {
                done.push(system);
                continue;
            }
            let mut cases = vec![(system, Vec::new())];
            for hole in holes {
                for (system, known) in std::mem::take(&mut cases) {
                    let poly = system.simplified(&hole.poly, 0, self.budget)?;
                    let more = self.new_roots(&poly, 1, &known, system)?;
                    cases.extend(
                        more.into_iter().map(|(system, roots)| (system, [&known[..], &roots].concat())),
                    );
                }
            }
            for (system, roots) in cases {
                done.extend(self.canonical(system.with(0, Content::avoiding(roots)))?);
            }
        }
        Ok(done)
    }

    /// Factors without common roots for the roots of `f(x^q)` that are not roots of `known`. The initial
    /// of `f` vanishes nowhere.
    fn new_roots(
        &mut self,
        f: &Poly,
        q: u32,
        known: &[SimplePoly],
        system: System,
    ) -> Work<Vec<(System, Vec<SimplePoly>)>> {
        let variable = f.leader();
        let mut done = Vec::new();
        let by_gcd = match f.degree(variable) {
            1 => vec![(system, Poly::one(f.domain()))],
            _ => self.gcd(f, &f.derivative(variable), variable, system)?,
        };
        for (system, repeated) in by_gcd {
            if repeated.degree(variable) == f.degree(variable) {
                // The derivative vanishes, so only terms in the p-th power of the variable survive.
                let p = f
                    .domain()
                    .characteristic()
                    .as_exponent()
                    .expect("the characteristic divides an exponent");
                let terms =
                    f.collect(variable).into_iter().filter(|(e, _)| e % p == 0).map(|(e, c)| (e / p, c));
                let deflated = Poly::assemble(f.domain(), variable, terms);
                done.extend(self.new_roots(&deflated, q * p, known, system)?);
                continue;
            }
            let simple = inflated(&system.cofactor(f, &repeated, variable, self.budget)?, variable, q)?;
            for (system, fresh) in self.remove(simple, known, system)? {
                let fresh: Vec<SimplePoly> = fresh.into_iter().collect();
                // A root whose multiplicity the characteristic divides is left whole in the gcd.
                if f.domain().characteristic().exceeds(repeated.degree(variable).into()) {
                    done.push((system, fresh));
                    continue;
                }
                let more = self.new_roots(&repeated, q, &[known, &fresh].concat(), system)?;
                done.extend(more.into_iter().map(|(system, more)| (system, [&fresh[..], &more].concat())));
            }
        }
        Ok(done)
    }

    /// What is left of a factor without the roots of others.
    fn remove(
        &mut self,
        factor: SimplePoly,
        others: &[SimplePoly],
        system: System,
    ) -> Work<Vec<(System, Option<SimplePoly>)>> {
        let mut cases = vec![(system, Some(factor))];
        for other in others {
            for (system, left) in std::mem::take(&mut cases) {
                match left {
                    None => cases.push((system, None)),
                    Some(left) => {
                        for division in self.divide(&left, &other.poly, system)? {
                            cases.push((division.system, division.other));
                        }
                    }
                }
            }
        }
        Ok(cases)
    }
}

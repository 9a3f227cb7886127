//! Splitting a simple system by where a polynomial vanishes.
//!
//! Every question about a polynomial's main variable, such as the degree of a gcd, is a question about
//! the vanishing of polynomials in smaller variables. So the operations here call each other down the
//! levels, and each returns disjoint simple systems on which its answer is uniform.

use super::{Solver, System};
use crate::algebra::{Domain, Poly, content, gcd, subresultants};
use crate::control::Work;
use crate::triangular::{Content, Factor};

/// The parts of a system where a polynomial vanishes, and where it does not.
#[derive(Default)]
pub(crate) struct Parts {
    pub zero: Vec<System>,
    pub nonzero: Vec<System>,
}

/// Which parts the caller needs. The other may be incomplete.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Want {
    Zero,
    NonZero,
    Both,
}

impl Parts {
    fn all(system: System, zero: bool) -> Parts {
        let mut parts = Parts::default();
        if zero { &mut parts.zero } else { &mut parts.nonzero }.push(system);
        parts
    }

    fn absorb(&mut self, other: Parts) {
        self.zero.extend(other.zero);
        self.nonzero.extend(other.nonzero);
    }
}

/// How the roots of a factor divide between those that a polynomial shares and the others.
struct Division {
    system: System,
    shared: Option<Factor>,
    other: Option<Factor>,
}

impl Solver<'_> {
    pub fn split(&mut self, poly: &Poly, system: System, want: Want) -> Work<Parts> {
        let rest = system.reduce(poly, 0, self.budget)?;
        if rest.is_constant() {
            return Ok(Parts::all(system, rest.is_zero()));
        }
        if self.prime_from.is_some_and(|from| rest.main_var() >= Some(from)) && system.is_separable() {
            return Ok(Parts::all(system, false));
        }
        let primes = if self.prime_from.is_some() { [rest].into() } else { self.primes(&rest)? };
        let mut parts = Parts::all(system, false);
        for (at, prime) in primes.iter().enumerate() {
            let want = if want == Want::Zero && at + 1 < primes.len() { Want::Both } else { want };
            for system in std::mem::take(&mut parts.nonzero) {
                // The earlier factors may have left equations that reduce this one further.
                let reduced = at == 0 || system.reduce(prime, 0, self.budget)? == *prime;
                parts.absorb(if reduced {
                    self.split_reduced(prime, system, want)
                } else {
                    self.split(prime, system, want)
                }?);
            }
        }
        Ok(parts)
    }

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
        let parts = self.split(poly, system, Want::Both)?;
        Ok((parts.zero.is_empty() || parts.nonzero.is_empty()).then_some(parts.nonzero.is_empty()))
    }

    fn split_reduced(&mut self, poly: &Poly, system: System, want: Want) -> Work<Parts> {
        let variable = poly.main_var().unwrap_or(0);
        let level = system.levels()[variable].clone();
        let mut parts = Parts::default();
        if let Some(equation) = level.equation() {
            for Division { system, shared, other } in self.divide(equation, poly, system)? {
                parts
                    .zero
                    .extend(shared.map(|factor| system.clone().with(variable, Content::Equation(factor))));
                parts.nonzero.extend(other.map(|factor| system.with(variable, Content::Equation(factor))));
            }
            return Ok(parts);
        }
        let known = level.inequations();
        if known.iter().any(|factor| *factor.poly == *poly) {
            return Ok(Parts::all(system, false));
        }
        let by_initial = self.split(&poly.initial(variable), system, Want::Both)?;
        for system in by_initial.nonzero {
            if self.prime_from.is_some() {
                parts.nonzero.push(system);
                continue;
            }
            let poly = self.simplified(poly, variable, &system)?;
            if want != Want::NonZero {
                for (system, roots) in self.new_roots(&poly, 1, known, system.clone())? {
                    parts.zero.extend(
                        roots.into_iter().map(|root| system.clone().with(variable, Content::Equation(root))),
                    );
                }
            }
            parts
                .nonzero
                .push(system.with(variable, Content::avoiding([known, &[Factor::new(poly, 1)]].concat())));
        }
        for system in by_initial.zero {
            parts.absorb(self.split(&poly.tail(variable), system, want)?);
        }
        Ok(parts)
    }

    /// Splits tidy systems so that the inequations of the first variable have simple roots, and share none.
    pub fn with_simple_top(&mut self, systems: Vec<System>) -> Work<Vec<System>> {
        let mut done = Vec::new();
        for system in systems {
            let holes = system.levels()[0].inequations().to_vec();
            if holes
                .iter()
                .all(|hole| hole.poly.degree(0) == 1 && (holes.len() == 1 || hole.poly.span() == 1))
            {
                done.push(system);
                continue;
            }
            let mut cases = vec![(system, Vec::new())];
            for hole in holes {
                for (system, known) in std::mem::take(&mut cases) {
                    let poly = self.simplified(&hole.poly, 0, &system)?;
                    let more = self.new_roots(&poly, 1, &known, system)?;
                    cases.extend(
                        more.into_iter().map(|(system, roots)| (system, [&known[..], &roots].concat())),
                    );
                }
            }
            for (system, roots) in cases {
                done.extend(self.tidy(system.with(0, Content::avoiding(roots)))?);
            }
        }
        Ok(done)
    }

    /// A smaller polynomial with the same roots as one whose initial vanishes nowhere.
    pub(super) fn simplified(&mut self, poly: &Poly, variable: usize, system: &System) -> Work<Poly> {
        let rest = system.reduce(poly, variable + 1, self.budget)?;
        Ok(rest.without(&content(&rest, variable, self.budget)?, self.budget)?.normalized())
    }

    /// The gcd in `variable` of `f`, whose initial vanishes nowhere, and `g`.
    ///
    /// Subresultants commute with specialization as long as one of the two initials survives, so at each
    /// point the gcd is the first subresultant whose initial does not vanish, and `f` if there is none.
    fn gcd(&mut self, f: &Poly, g: &Poly, variable: usize, system: System) -> Work<Vec<(System, Poly)>> {
        let g = system.reduce(&g.sparse_prem(f, variable, self.budget)?.0, variable + 1, self.budget)?;
        if f.span() == variable + 1 && g.span() <= variable + 1 {
            return Ok(vec![(system, gcd(f, &g, self.budget)?)]);
        }
        if self.prime_from.is_some_and(|from| from <= variable + 1) && system.is_separable() {
            return Ok(vec![(system.clone(), self.euclid(f.clone(), g, variable, &system)?)]);
        }
        let mut chain =
            if g.degree(variable) > 0 { subresultants(f, &g, variable, self.budget)? } else { Vec::new() };
        chain.push(g);
        let (mut open, mut done) = (vec![system], Vec::new());
        for candidate in chain {
            let initial = candidate.initial(variable);
            for system in std::mem::take(&mut open) {
                let parts = self.split(&initial, system, Want::Both)?;
                open.extend(parts.zero);
                for system in parts.nonzero {
                    let common = match candidate.degree(variable) {
                        0 => Poly::one(f.domain()),
                        _ => self.simplified(&candidate, variable, &system)?,
                    };
                    done.push((system, common));
                }
            }
        }
        done.extend(open.into_iter().map(|system| (system, f.clone())));
        Ok(done)
    }

    /// `f` without its factor `common`.
    fn cofactor(&mut self, f: &Poly, common: &Poly, variable: usize, system: &System) -> Work<Poly> {
        if common.is_constant() {
            return Ok(f.clone());
        }
        self.simplified(&f.pseudo_divide(common, variable, self.budget)?.quotient, variable, system)
    }

    fn divide(&mut self, factor: &Factor, poly: &Poly, system: System) -> Work<Vec<Division>> {
        let (variable, q) = (factor.main_var(), factor.inseparable);
        // The q-th power of `poly` has the same zeros, and is a polynomial in the q-th power of the variable.
        let mut power = poly.clone();
        for lower in poly.vars().into_iter().filter(|&lower| q > 1 && lower != variable) {
            power = power.inflate(lower, q)?;
        }
        let separable = factor.separable();
        let mut divisions = Vec::new();
        for (system, common) in self.gcd(&separable, &power, variable, system)? {
            let (shared, other) = match common.degree(variable) {
                0 => (None, Some(factor.clone())),
                degree if degree == factor.roots() => (Some(factor.clone()), None),
                _ => {
                    let other = self.cofactor(&separable, &common, variable, &system)?;
                    (Some(inflated(&common, variable, q)?), Some(inflated(&other, variable, q)?))
                }
            };
            divisions.push(Division { system, shared, other });
        }
        Ok(divisions)
    }

    /// Factors without common roots for the roots of `f(x^q)` that are not roots of `known`. The initial
    /// of `f` vanishes nowhere.
    fn new_roots(
        &mut self,
        f: &Poly,
        q: u32,
        known: &[Factor],
        system: System,
    ) -> Work<Vec<(System, Vec<Factor>)>> {
        let variable = f.main_var().unwrap_or(0);
        let p = f.domain().characteristic();
        let mut done = Vec::new();
        let by_gcd = match f.degree(variable) {
            1 => vec![(system, Poly::one(f.domain()))],
            _ => self.gcd(f, &f.derivative(variable), variable, system)?,
        };
        for (system, repeated) in by_gcd {
            if repeated.degree(variable) == f.degree(variable) {
                // The derivative vanishes, so only terms in the p-th power of the variable survive.
                let p = p as u32;
                let terms =
                    f.collect(variable).into_iter().filter(|(e, _)| e % p == 0).map(|(e, c)| (e / p, c));
                done.extend(self.new_roots(
                    &Poly::assemble(f.domain(), variable, terms),
                    q * p,
                    known,
                    system,
                )?);
                continue;
            }
            let simple = inflated(&self.cofactor(f, &repeated, variable, &system)?, variable, q)?;
            for (system, fresh) in self.remove(simple, known, system)? {
                let fresh: Vec<Factor> = fresh.into_iter().collect();
                // A root whose multiplicity the characteristic divides is left whole in the gcd.
                if p == 0 || u64::from(repeated.degree(variable)) < p {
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
        factor: Factor,
        others: &[Factor],
        system: System,
    ) -> Work<Vec<(System, Option<Factor>)>> {
        let mut cases = vec![(system, Some(factor))];
        for other in others {
            for (system, left) in std::mem::take(&mut cases) {
                match left {
                    None => cases.push((system, None)),
                    Some(left) => cases.extend(
                        self.divide(&left, &other.poly, system)?.into_iter().map(|d| (d.system, d.other)),
                    ),
                }
            }
        }
        Ok(cases)
    }
}

fn inflated(separable: &Poly, variable: usize, q: u32) -> Work<Factor> {
    Ok(Factor::new(if q == 1 { separable.clone() } else { separable.inflate(variable, q)? }, q))
}

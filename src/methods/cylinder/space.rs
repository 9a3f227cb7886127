//! The irreducible polynomials of a problem, their projections, and what they do at the current sample.
//!
//! By McCallum, Parusiński and Paunescu (*Validity proof of Lazard's method for CAD construction*, 2019), the roots of a
//! polynomial move without meeting over any cell on which its discriminant and its leading and trailing coefficients keep
//! their valuations. The trailing one matters only where the polynomial may vanish identically (Brown and McCallum,
//! *Enhancements to Lazard's method for cylindrical algebraic decomposition*, 2020).

use crate::algebra::Algebraic;
use crate::control::{Budget, Work};
use crate::region::{Fibre, Local, Sample};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::rc::Rc;

/// An irreducible polynomial, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Prime(usize);

pub(super) type Primes = BTreeSet<Prime>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Derived {
    Leading(Prime),
    Trailing(Prime),
    Discriminant(Prime),
    Resultant(Prime, Prime),
}

/// Something that was worked out at some time, and holds until a variable that it depends on changes.
struct Dated<T> {
    time: u64,
    value: T,
}

pub(super) struct Space<'a> {
    primes: IndexSet<Local, FxBuildHasher>,
    derived: FxHashMap<Derived, Vec<Prime>>,
    sample: Sample,
    time: u64,
    /// When each rank last got a value.
    changed: Vec<u64>,
    signs: FxHashMap<Prime, Dated<Ordering>>,
    fibres: FxHashMap<Prime, Dated<Rc<Fibre>>>,
    pub budget: &'a Budget,
}

impl<'a> Space<'a> {
    pub fn new(ranks: usize, budget: &'a Budget) -> Space<'a> {
        Space {
            primes: IndexSet::default(),
            derived: FxHashMap::default(),
            sample: Sample::new(ranks),
            time: 0,
            changed: vec![0; ranks],
            signs: FxHashMap::default(),
            fibres: FxHashMap::default(),
            budget,
        }
    }

    pub fn local(&self, prime: Prime) -> &Local {
        &self.primes[prime.0]
    }

    /// The rank of its main variable.
    pub fn rank(&self, prime: Prime) -> u32 {
        self.local(prime).variables[0]
    }

    /// A guess at what projecting it costs.
    pub fn cost(&self, prime: Prime) -> usize {
        let local = self.local(prime);
        local.poly.len() * local.variables.len() * local.poly.degree(0) as usize
    }

    /// The irreducible factors of a polynomial, with their multiplicities.
    pub fn factors(&mut self, local: &Local) -> Work<Vec<(Prime, u32)>> {
        let factors = local.factors(self.budget)?.into_iter();
        Ok(factors.map(|(factor, times)| (Prime(self.primes.insert_full(factor).0), times)).collect())
    }

    pub fn value(&self, rank: u32) -> &Algebraic {
        self.sample.value(rank)
    }

    /// Gives a rank a value, which may be known as a root of a polynomial.
    pub fn set(&mut self, rank: u32, value: Algebraic, root_of: Option<Prime>) -> Work<()> {
        let source = root_of.map(|prime| self.fibre(prime)).transpose()?;
        self.sample.set(rank, value, source.as_deref());
        self.time += 1;
        self.changed[rank as usize] = self.time;
        Ok(())
    }

    fn still_valid<'b, T>(&self, known: Option<&'b Dated<T>>, ranks: &[u32]) -> Option<&'b T> {
        known
            .filter(|known| ranks.iter().all(|&rank| self.changed[rank as usize] <= known.time))
            .map(|known| &known.value)
    }

    fn known_fibre(&self, prime: Prime) -> Option<&Rc<Fibre>> {
        self.still_valid(self.fibres.get(&prime), &self.local(prime).variables[1..])
    }

    /// Its roots in its main variable.
    pub fn fibre(&mut self, prime: Prime) -> Work<Rc<Fibre>> {
        self.budget.spend(8)?;
        if let Some(known) = self.known_fibre(prime) {
            return Ok(known.clone());
        }
        let fibre = Rc::new(self.sample.fibre(&self.primes[prime.0], self.budget)?);
        self.fibres.insert(prime, Dated { time: self.time, value: fibre.clone() });
        Ok(fibre)
    }

    pub fn sign(&mut self, prime: Prime) -> Work<Ordering> {
        self.budget.spend(8)?;
        if let Some(&known) = self.still_valid(self.signs.get(&prime), &self.local(prime).variables) {
            return Ok(known);
        }
        let is_root =
            |fibre: &Rc<Fibre>| fibre.residue.is_some() || fibre.roots.contains(self.value(self.rank(prime)));
        let sign = match self.known_fibre(prime).is_some_and(is_root) {
            true => Ordering::Equal,
            false => self.sample.sign(self.local(prime), self.budget)?,
        };
        self.signs.insert(prime, Dated { time: self.time, value: sign });
        Ok(sign)
    }

    fn polynomial_of(&self, derived: Derived) -> Work<Option<Local>> {
        let is_alone = |prime| self.local(prime).variables.len() == 1;
        Ok(match derived {
            Derived::Resultant(first, second) if is_alone(first) && is_alone(second) => None,
            Derived::Resultant(first, second) => {
                Some(self.local(first).resultant(self.local(second), self.rank(first), self.budget)?)
            }
            Derived::Leading(prime) => Some(self.local(prime).with(self.local(prime).poly.initial(0))),
            Derived::Trailing(prime) => {
                Some(self.local(prime).with(self.local(prime).poly.coefficient(0, 0)))
            }
            Derived::Discriminant(prime) if is_alone(prime) || self.local(prime).poly.degree(0) == 1 => None,
            Derived::Discriminant(prime) => {
                let Local { poly, .. } = self.local(prime);
                let multiple = crate::algebra::resultant(poly, &poly.derivative(0), 0, self.budget)?;
                Some(self.local(prime).with(multiple.exact_quotient(&poly.initial(0), self.budget)?))
            }
        })
    }

    /// Adds the factors of a derived polynomial to a set, and gives them.
    fn derive(&mut self, derived: Derived, shadow: &mut Primes) -> Work<Vec<Prime>> {
        if !self.derived.contains_key(&derived) {
            let factors = match self.polynomial_of(derived)? {
                Some(local) if !local.variables.is_empty() => self.factors(&local)?,
                _ => Vec::new(),
            };
            self.derived.insert(derived, factors.into_iter().map(|(prime, _)| prime).collect());
        }
        shadow.extend(&self.derived[&derived]);
        Ok(self.derived[&derived].clone())
    }

    fn any_vanishes(&mut self, primes: Vec<Prime>) -> Work<bool> {
        for prime in primes {
            if self.sign(prime)?.is_eq() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds to a set what keeps the roots of two polynomials of one rank from passing each other.
    pub fn keep_apart(&mut self, first: Prime, second: Prime, shadow: &mut Primes) -> Work<()> {
        if first != second {
            self.derive(Derived::Resultant(first.min(second), first.max(second)), shadow)?;
        }
        Ok(())
    }

    /// The same, and tells whether they may have a root in common at the sample.
    pub fn keep_apart_and_test(&mut self, first: Prime, second: Prime, shadow: &mut Primes) -> Work<bool> {
        let factors = self.derive(Derived::Resultant(first.min(second), first.max(second)), shadow)?;
        self.any_vanishes(factors)
    }

    /// Adds to a set what keeps the roots of each of some polynomials of one rank continuous and distinct.
    ///
    /// Two of them are kept apart by the same theorem for their product. If one vanishes identically, that needs the
    /// trailing coefficients of both.
    pub fn keep_continuous(&mut self, primes: &Primes, shadow: &mut Primes) -> Work<()> {
        let mut has_residue = false;
        for &prime in primes {
            has_residue |= self.fibre(prime)?.residue.is_some();
        }
        for &prime in primes {
            self.derive(Derived::Discriminant(prime), shadow)?;
            let leading = self.derive(Derived::Leading(prime), shadow)?;
            if has_residue || self.any_vanishes(leading)? {
                self.derive(Derived::Trailing(prime), shadow)?;
            }
        }
        Ok(())
    }
}

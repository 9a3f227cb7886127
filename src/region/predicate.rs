//! Conditions joined by `and` and `or`. A negation goes into the conditions themselves.

use super::Relation;
use crate::algebra::{Polynomial, Rational};
use crate::control::{Stop, Work};
use std::convert::Infallible;
use std::sync::Arc;

/// The most conditions in a predicate. Parts may be shared, so a short script could otherwise make one that takes years to read.
const MAX_ATOMS: u64 = 1 << 22;
/// The deepest alternation of `and` and `or`. Work on a predicate recurses.
const MAX_DEPTH: u64 = 1000;

/// A condition on the sign of a polynomial that is not a fraction. It allows one or two signs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Atom {
    pub polynomial: Polynomial,
    pub relation: Relation,
}

/// A part of `All` is never `All`, nor one of `Any` an `Any`. Neither has one part alone, nor a part that is constant.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Predicate<A = Atom> {
    Atom(A),
    All(Arc<[Predicate<A>]>),
    Any(Arc<[Predicate<A>]>),
}

impl<A: Clone> Predicate<A> {
    pub fn constant(truth: bool) -> Self {
        if truth { Predicate::All(Arc::new([])) } else { Predicate::Any(Arc::new([])) }
    }

    pub fn as_constant(&self) -> Option<bool> {
        match self {
            Predicate::All(parts) if parts.is_empty() => Some(true),
            Predicate::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut conjuncts = Vec::new();
        for part in parts {
            if part.as_constant() == Some(false) {
                return part;
            }
            conjuncts.extend_from_slice(part.conjuncts());
        }
        if conjuncts.len() == 1 { conjuncts.remove(0) } else { Predicate::All(conjuncts.into()) }
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut alternatives = Vec::new();
        for part in parts {
            if part.as_constant() == Some(true) {
                return part;
            }
            alternatives.extend_from_slice(part.alternatives());
        }
        if alternatives.len() == 1 { alternatives.remove(0) } else { Predicate::Any(alternatives.into()) }
    }

    pub fn conjuncts(&self) -> &[Self] {
        if let Predicate::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn alternatives(&self) -> &[Self] {
        if let Predicate::Any(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn as_atom(&self) -> Option<&A> {
        if let Predicate::Atom(atom) = self { Some(atom) } else { None }
    }

    /// The conjuncts that are atoms.
    pub fn required(&self) -> impl Iterator<Item = &A> {
        self.conjuncts().iter().filter_map(Predicate::as_atom)
    }

    /// Whether it has no `or`.
    pub fn is_conjunction(&self) -> bool {
        self.conjuncts().iter().all(|conjunct| conjunct.as_atom().is_some())
    }

    pub fn atoms(&self) -> Vec<&A> {
        let mut atoms = Vec::new();
        let mut open = vec![self];
        while let Some(predicate) = open.pop() {
            match predicate {
                Predicate::Atom(atom) => atoms.push(atom),
                Predicate::All(parts) | Predicate::Any(parts) => open.extend(parts.iter().rev()),
            }
        }
        atoms
    }

    /// The predicate with another in the place of each atom.
    pub fn try_map<B: Clone, E>(
        &self,
        image: &mut dyn FnMut(&A) -> Result<Predicate<B>, E>,
    ) -> Result<Predicate<B>, E> {
        let mut images =
            |parts: &[Self]| parts.iter().map(|part| part.try_map(image)).collect::<Result<Vec<_>, E>>();
        match self {
            Predicate::All(parts) => images(parts).map(Predicate::all),
            Predicate::Any(parts) => images(parts).map(Predicate::any),
            Predicate::Atom(atom) => image(atom),
        }
    }

    pub fn map<B: Clone>(&self, mut image: impl FnMut(&A) -> Predicate<B>) -> Predicate<B> {
        let Ok(mapped) = self.try_map(&mut |atom| Ok::<_, Infallible>(image(atom)));
        mapped
    }

    /// Whether it holds, as far as that follows from the atoms whose truth is known.
    pub fn truth<E>(
        &self,
        of_atom: &mut dyn FnMut(&A) -> Result<Option<bool>, E>,
    ) -> Result<Option<bool>, E> {
        let (parts, decisive) = match self {
            Predicate::Atom(atom) => return of_atom(atom),
            Predicate::All(parts) => (parts, false),
            Predicate::Any(parts) => (parts, true),
        };
        let mut verdict = Some(!decisive);
        for part in parts.iter() {
            match part.truth(of_atom)? {
                Some(truth) if truth == decisive => return Ok(Some(decisive)),
                Some(_) => {}
                None => verdict = None,
            }
        }
        Ok(verdict)
    }

    /// Atoms whose values suffice to give it the value `wanted`, and their total cost, which is kept low. `cost` is `None`
    /// for an atom that is not known to have that value.
    pub fn implicant<'a, E>(
        &'a self,
        wanted: bool,
        cost: &mut dyn FnMut(&A) -> Result<Option<f64>, E>,
    ) -> Result<Option<Implicant<'a, A>>, E> {
        let (parts, needs_all) = match self {
            Predicate::Atom(atom) => return Ok(cost(atom)?.map(|cost| Implicant { atoms: vec![atom], cost })),
            Predicate::All(parts) => (parts, wanted),
            Predicate::Any(parts) => (parts, !wanted),
        };
        let mut chosen = needs_all.then(|| Implicant { atoms: Vec::new(), cost: 0.0 });
        for part in parts.iter() {
            match (part.implicant(wanted, cost)?, &mut chosen) {
                (None, _) if needs_all => return Ok(None),
                (Some(next), Some(all)) if needs_all => {
                    all.atoms.extend(next.atoms);
                    all.cost += next.cost;
                }
                (Some(next), best) if best.as_ref().is_none_or(|best| next.cost < best.cost) => {
                    *best = Some(next)
                }
                _ => {}
            }
        }
        Ok(chosen)
    }

    /// The same predicate, unless it is too large or too deep to be worked with.
    pub fn limited(self) -> Work<Self> {
        let mut atoms = 0;
        let mut open = vec![(&self, 0)];
        while let Some((predicate, depth)) = open.pop() {
            match predicate {
                _ if depth > MAX_DEPTH => {
                    return Err(Stop::Limit { what: "the nesting of conditions", limit: MAX_DEPTH });
                }
                _ if atoms > MAX_ATOMS => {
                    return Err(Stop::Limit { what: "the number of conditions", limit: MAX_ATOMS });
                }
                Predicate::Atom(_) => atoms += 1,
                Predicate::All(parts) | Predicate::Any(parts) => {
                    open.extend(parts.iter().map(|part| (part, depth + 1)))
                }
            }
        }
        Ok(self)
    }
}

pub(crate) struct Implicant<'a, A> {
    pub atoms: Vec<&'a A>,
    pub cost: f64,
}

impl Atom {
    /// The same condition on the multiple of its polynomial that has coprime whole coefficients and a positive first one.
    pub fn normalized(&self) -> Atom {
        let terms = self.polynomial.terms();
        let content = terms.iter().fold(0.into(), |common: crate::algebra::Integer, term| {
            common.gcd(&term.coefficient.numerator())
        });
        let scale =
            Rational::new(&self.polynomial.denominator(), &content).expect("the polynomial is not zero");
        if terms[0].coefficient.is_negative() {
            Atom { polynomial: self.polynomial.scale(&-&scale), relation: self.relation.mirrored() }
        } else if scale.is_one() {
            self.clone()
        } else {
            Atom { polynomial: self.polynomial.scale(&scale), relation: self.relation }
        }
    }

    /// The polynomial that an inequality keeps above zero, or not below it.
    pub fn excess(&self) -> Option<Polynomial> {
        match self.relation {
            Relation::GREATER | Relation::AT_LEAST => Some(self.polynomial.clone()),
            Relation::LESS | Relation::AT_MOST => Some(self.polynomial.neg()),
            _ => None,
        }
    }
}

impl Predicate {
    /// The condition that a polynomial has one of some signs.
    pub fn sign(polynomial: Polynomial, relation: Relation) -> Predicate {
        let possible =
            polynomial.as_constant().map_or(Relation::ALWAYS, |value| value.cmp(&Rational::ZERO).into());
        relation
            .truth_for(possible)
            .map_or(Predicate::Atom(Atom { polynomial, relation }), Predicate::constant)
    }

    pub fn negated(&self) -> Predicate {
        match self {
            Predicate::Atom(atom) => {
                Predicate::Atom(Atom { relation: atom.relation.complement(), ..atom.clone() })
            }
            Predicate::All(parts) => Predicate::Any(parts.iter().map(Predicate::negated).collect()),
            Predicate::Any(parts) => Predicate::All(parts.iter().map(Predicate::negated).collect()),
        }
    }

    /// The variables that occur, ascending.
    pub fn variables(&self) -> Vec<u32> {
        let mut variables: Vec<u32> =
            self.atoms().iter().flat_map(|atom| atom.polynomial.variables()).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// The same conditions on other polynomials.
    pub fn with_polynomials<E>(
        &self,
        mut image: impl FnMut(&Polynomial) -> Result<Polynomial, E>,
    ) -> Result<Predicate, E> {
        self.try_map(&mut |atom| Ok(Predicate::sign(image(&atom.polynomial)?, atom.relation)))
    }

    /// The number of terms, which is about the length of its text.
    pub fn size(&self) -> usize {
        self.atoms().iter().map(|atom| 1 + atom.polynomial.terms().len()).sum()
    }
}

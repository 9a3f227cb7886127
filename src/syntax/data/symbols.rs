//! What the names in a text stand for.

use super::functions::is_function;
use super::name::{letters, natural_order, other_spelling, variable_name};

use super::{Adjacency, DataError, DataProblem, Notation, NumberType, has};
use crate::algebra::{
    Block, Field, GENERATOR, MAX_VARIABLES, Monomial, Polynomial, Rational, Ring, Term, VarName,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use std::sync::Arc;

/// The most undeclared variables. The generator of an extension takes the place of one.
const ROOM: u64 = MAX_VARIABLES - 1;

#[derive(Clone)]
pub(super) enum Meaning {
    Variable(u32),
    /// The value of a parameter, over QQ.
    Constant(Rational),
    /// A polynomial that the text has named, or a monomial in Singular's short form.
    Abbreviation(Polynomial),
}

/// Where an undeclared variable goes in the ring.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Slot {
    /// It has a differential equation.
    State,
    /// The text lists it at this position.
    Listed(usize),
    Other,
    Unused,
}

/// How a text writes its products, which tells whether `xy` can be trusted to be one name.
#[derive(Clone, Copy, Default)]
pub(super) struct Habits {
    pub star: bool,
    pub caret: bool,
    pub juxtaposition: bool,
}

/// An undeclared variable.
pub(crate) struct Found {
    pub name: VarName,
    /// Where it first occurs.
    pub span: Range<usize>,
}

/// The positive square root of a fraction, as terms in the generator of a field.
#[derive(Clone)]
pub(crate) struct Radical {
    pub square: Rational,
    pub root: Vec<Term>,
}

/// Whether the generator of a field is a square root of -1.
pub(super) fn is_gaussian(field: Field) -> bool {
    field
        .extension()
        .is_some_and(|extension| extension.modulus == [Rational::ONE, Rational::ZERO, Rational::ONE])
}

/// The variables of a ring, or else those met so far, numbered as they came.
pub(crate) struct Symbols<'a> {
    /// The declared ring, or one with room for any number of variables.
    ring: Ring,
    declared: bool,
    found: Vec<Found>,
    meanings: FxHashMap<VarName, Meaning>,
    /// Spares taking a name apart each time that it occurs.
    spellings: FxHashMap<&'a str, Meaning>,
    pub notation: Notation,
    /// The square roots that the field was made for.
    pub radicals: &'a [Radical],
    /// The stems of the undeclared names that the text has said are variables.
    pub vouched: FxHashSet<Arc<str>>,
    /// The types of the constants that the text has named.
    number_types: FxHashMap<VarName, NumberType>,
    pub(super) habits: Habits,
    /// Numbers such as `2e+1`, by the name that they would contain if they were sums or products.
    pub(super) scientific: FxHashMap<&'a str, (&'a str, Range<usize>)>,
}

impl<'a> Symbols<'a> {
    /// Only the variables of `ring` may occur.
    pub fn of_ring(ring: &Ring) -> Symbols<'a> {
        Symbols {
            ring: ring.clone(),
            declared: true,
            found: Vec::new(),
            meanings: FxHashMap::default(),
            spellings: FxHashMap::default(),
            notation: Notation::PLAIN,
            radicals: &[],
            vouched: FxHashSet::default(),
            number_types: FxHashMap::default(),
            habits: Habits::default(),
            scientific: FxHashMap::default(),
        }
    }

    /// Every new name is a variable.
    pub fn open(field: Field) -> Symbols<'a> {
        let room = Block { name: "x".into(), ranges: std::iter::once(0..ROOM as i64).collect() };
        let ring = Ring::from_blocks(field, vec![room]).expect("the ring is within the limit");
        Symbols { declared: false, ..Symbols::of_ring(&ring) }
    }

    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// Gives a value to a name that has not occurred yet, and tells whether it had none.
    pub fn define(&mut self, name: VarName, value: Rational) -> bool {
        self.meanings.insert(name, Meaning::Constant(value)).is_none()
    }

    /// The same for a constant to which the text gives a type.
    pub fn define_typed(&mut self, name: VarName, value: Rational, number_type: NumberType) -> bool {
        if self.knows(&name) {
            return false;
        }
        self.number_types.insert(name.clone(), number_type);
        self.define(name, value)
    }

    /// The type of a name in a constant. An unknown one is a function such as `big` or `factorial`.
    pub(super) fn number_type(&self, name: &VarName) -> NumberType {
        match self.number_types.get(name) {
            Some(&number_type) => number_type,
            None if self.knows(name) => NumberType::Other,
            None => NumberType::BigInteger,
        }
    }

    /// Gives a sum a name, and tells whether that had no meaning yet.
    pub fn abbreviate(&mut self, name: VarName, terms: Vec<Term>) -> bool {
        let sum = Polynomial::from_terms(&self.ring, terms);
        let meaning = match sum.as_constant() {
            Some(value) if self.ring.field() == Field::QQ => Meaning::Constant(value),
            _ => Meaning::Abbreviation(sum),
        };
        !self.knows(&name) && self.meanings.insert(name, meaning).is_none()
    }

    /// The monomial that letters and digits spell in Singular, where `x2y` is `x^2*y`.
    pub fn short_monomial(&self, spelling: &str) -> Option<Polynomial> {
        let is_long_name = || spelling.len() != 1 && self.ring.position(&VarName::plain(spelling)).is_some();
        if self.notation.adjacency != Adjacency::Monomial || is_long_name() {
            return None;
        }
        let mut powers = Vec::new();
        for part in letters(spelling) {
            let (letter, digits) = part.split_at_checked(1)?;
            let name = VarName::plain(letter);
            let variable = if self.is_generator(&name) { GENERATOR } else { self.ring.position(&name)? };
            let exponent = if digits.is_empty() { 1 } else { digits.parse().ok()? };
            powers.push((variable, exponent));
        }
        let monomial = Monomial::product(powers).ok()?;
        Some(Polynomial::from_term(&self.ring, Term { monomial, coefficient: Rational::ONE }))
    }

    /// The undeclared variables that have occurred, by number.
    pub fn found(&self) -> &[Found] {
        &self.found
    }

    /// The names that have occurred.
    pub fn occurred(&self) -> impl Iterator<Item = VarName> {
        self.spellings.keys().map(|spelling| variable_name(spelling))
    }

    pub fn knows(&self, name: &VarName) -> bool {
        self.meanings.contains_key(name)
            || self.is_generator(name)
            || self.declared && self.ring.position(name).is_some()
    }

    pub fn is_declared(&self) -> bool {
        self.declared
    }

    pub(super) fn resolve(&mut self, spelling: &'a str, span: Range<usize>) -> Result<Meaning, DataError> {
        if let Some(meaning) = self.spellings.get(spelling) {
            return Ok(meaning.clone());
        }
        let meaning =
            self.look_up(spelling, variable_name(spelling), &span).map_err(|problem| problem.at(span))?;
        self.spellings.insert(spelling, meaning.clone());
        Ok(meaning)
    }

    /// Whether a name is that of the field's generator, or one for the imaginary unit when the generator is that.
    pub fn is_generator(&self, name: &VarName) -> bool {
        let field = self.ring.field();
        let Some(extension) = field.extension().filter(|_| name.indices.is_empty()) else { return false };
        let is_imaginary_unit =
            has(self.notation.imaginary, &name.name) && !self.vouched.contains(&name.name);
        extension.name == *name.name || is_imaginary_unit && is_gaussian(field)
    }

    /// The number of a variable that the text implies and need not spell, or `None` if the name has another meaning.
    pub fn implied(&mut self, name: VarName, span: Range<usize>) -> Result<Option<u32>, DataError> {
        self.vouched.insert(name.name.clone());
        let meaning = self.look_up(&name.to_string(), name, &span).map_err(|problem| problem.at(span))?;
        Ok(if let Meaning::Variable(variable) = meaning { Some(variable) } else { None })
    }

    fn look_up(
        &mut self,
        spelling: &str,
        name: VarName,
        span: &Range<usize>,
    ) -> Result<Meaning, DataProblem> {
        if let Some(meaning) = self.meanings.get(&name) {
            return Ok(meaning.clone());
        } else if self.is_generator(&name) {
            return Ok(Meaning::Abbreviation(Polynomial::variable(&self.ring, GENERATOR)));
        } else if self.declared {
            return self.look_up_declared(spelling, &name);
        } else if has(self.notation.imaginary, spelling) && !has(self.notation.reserved, spelling) {
            return Err(DataProblem::Complex(spelling.into()));
        } else if !name.indices.is_empty() && is_function(&name.name) && !self.vouched.contains(&name.name) {
            return Err(DataProblem::Call(name.name.to_string()));
        } else if self.found.len() as u64 >= ROOM {
            return Err(DataProblem::TooLarge { what: "the number of variables", limit: ROOM });
        }
        let meaning = Meaning::Variable(self.found.len() as u32);
        self.meanings.insert(name.clone(), meaning.clone());
        self.found.push(Found { name, span: span.clone() });
        Ok(meaning)
    }

    fn look_up_declared(&self, spelling: &str, name: &VarName) -> Result<Meaning, DataProblem> {
        let position = (self.ring.position(name))
            .or_else(|| self.ring.position(&VarName::plain(spelling)))
            .or_else(|| self.ring.position(&other_spelling(name)?));
        if let Some(variable) = position {
            Ok(Meaning::Variable(variable))
        } else if let Some(monomial) = self.short_monomial(spelling) {
            Ok(Meaning::Abbreviation(monomial))
        } else if has(self.notation.imaginary, spelling) {
            Err(DataProblem::Complex(spelling.into()))
        } else {
            Err(DataProblem::UnknownName(spelling.into()))
        }
    }

    /// The ring and the sums as its polynomials. Of the undeclared variables, those that are not `Unused` come in order of
    /// their slots, and then in natural order.
    pub fn finish(self, slot: impl Fn(u32) -> Slot, sums: Vec<Vec<Term>>) -> (Ring, Vec<Polynomial>) {
        if self.declared {
            let polynomials =
                sums.into_iter().map(|terms| Polynomial::from_terms(&self.ring, terms)).collect();
            return (self.ring, polynomials);
        }
        let name = |variable: u32| &self.found[variable as usize].name;
        let mut order: Vec<u32> =
            (0..self.found.len() as u32).filter(|&variable| slot(variable) != Slot::Unused).collect();
        order.sort_by(|&a, &b| slot(a).cmp(&slot(b)).then_with(|| natural_order(name(a), name(b))));
        let mut images = vec![0; self.found.len()];
        for (&variable, image) in order.iter().zip(0..) {
            images[variable as usize] = image;
        }
        let image = |variable: u32| if variable == GENERATOR { variable } else { images[variable as usize] };
        let names = order.iter().map(|&variable| name(variable).clone());
        let ring = Ring::from_names(self.ring.field(), names).expect("the names are distinct and few enough");
        let renumber = |mut terms: Vec<Term>| {
            for term in &mut terms {
                let powers = term.monomial.powers().iter();
                term.monomial =
                    Monomial::distinct(powers.map(|&(variable, exponent)| (image(variable), exponent)));
            }
            Polynomial::from_terms(&ring, terms)
        };
        let polynomials = sums.into_iter().map(renumber).collect();
        (ring, polynomials)
    }
}

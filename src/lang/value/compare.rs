//! Equality, order and membership.

use super::{List, Value};
use crate::algebra::{AlgebraError, Field, Rational};
use crate::api::{Number, shared_ring, widest};
use crate::control::Budget;
use crate::lang::error::{Run, RunError};
use rustc_hash::{FxBuildHasher, FxHasher};
use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};

fn all_equal(a: impl Iterator<Item = Value>, b: impl Iterator<Item = Value>, budget: &Budget) -> Run<bool> {
    for (a, b) in a.zip(b) {
        budget.check()?;
        if !a.equals(&b, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn first_difference(
    a: impl Iterator<Item = Value>,
    b: impl Iterator<Item = Value>,
    budget: &Budget,
) -> Run<Ordering> {
    for (a, b) in a.zip(b) {
        budget.check()?;
        let order = a.compare(&b, budget)?;
        if order.is_ne() {
            return Ok(order);
        }
    }
    Ok(Ordering::Equal)
}

impl Value {
    pub(in crate::lang) fn equals(&self, other: &Value, budget: &Budget) -> Run<bool> {
        Ok(match (self, other) {
            (Value::Rat(a), Value::Rat(b)) => a == b,
            (Value::Bool(_) | Value::Claim(_), _) => self.truth() == other.truth(),
            (Value::Str(a), Value::Str(b)) => a == b,
            (Value::Field(a), Value::Field(b)) => a == b,
            (Value::Ring(a), Value::Ring(b)) => a == b,
            (Value::Node(a), Value::Node(b)) => a == b,
            (Value::Chain(a), Value::Chain(b)) => {
                a.equations() == b.equations() && a.inequations() == b.inequations()
            }
            (Value::ChordalGraph(a), Value::ChordalGraph(b)) => a == b,
            (Value::Graph(a), Value::Graph(b)) => {
                a.vertex_count() == b.vertex_count() && a.edges().eq(b.edges())
            }
            (Value::List(List::Range(a, n)), Value::List(List::Range(b, m))) => n == m && (*n == 0 || a == b),
            (Value::List(a), Value::List(b)) => a.len() == b.len() && all_equal(a.iter(), b.iter(), budget)?,
            (Value::Tuple(a), Value::Tuple(b)) => all_equal(a.iter().cloned(), b.iter().cloned(), budget)?,
            (Value::Ideal(a), Value::Ideal(b)) => a.same_ideal(b, budget)?,
            (Value::Poly(_), _) | (_, Value::Poly(_)) => {
                let mut pair = [self.clone().into_polynomial()?, other.clone().into_polynomial()?];
                match shared_ring(&mut pair) {
                    Err(AlgebraError::RingMismatch(a, b)) if a.field() == b.field() => false,
                    shared => shared.map(|_| pair[0] == pair[1])?,
                }
            }
            _ => self.to_number()?.equals(&other.to_number()?)?,
        })
    }

    pub(in crate::lang) fn compare(&self, other: &Value, budget: &Budget) -> Run<Ordering> {
        Ok(match (self, other) {
            (Value::Rat(a), Value::Rat(b)) => a.cmp(b),
            (Value::Bool(_) | Value::Claim(_), _) => self.truth().cmp(&other.truth()),
            (Value::Str(a), Value::Str(b)) => a.cmp(b),
            (Value::List(a), Value::List(b)) => {
                first_difference(a.iter(), b.iter(), budget)?.then(a.len().cmp(&b.len()))
            }
            (Value::Tuple(a), Value::Tuple(b)) => {
                first_difference(a.iter().cloned(), b.iter().cloned(), budget)?
            }
            _ => self.to_number()?.compare(&other.to_number()?)?,
        })
    }

    pub(super) fn contains(&self, item: &Value, budget: &Budget) -> Run<bool> {
        Ok(match (self, item) {
            (Value::Str(text), Value::Str(part)) => text.contains(&**part),
            (Value::List(List::Range(start, length)), Value::Rat(value)) => {
                matches!(value, Rational::Whole(n) if n >= start && n - start < (*length).into())
            }
            (Value::List(list), _) => list.contains(item, budget)?,
            (Value::Region(region), Value::List(list)) => {
                // A point of another ring names its coordinates.
                let named = if let List::Point(point) = list {
                    region.moved_to(&widest([&point.ring, region.ring()].into_iter())?).ok()
                } else {
                    None
                };
                let coordinates = list.converted(budget, |coordinate| coordinate.to_number().map(Number))?;
                named.as_ref().unwrap_or(region).contains(&coordinates, budget)?
            }
            (Value::Ideal(ideal), _) => ideal.contains(&item.clone().into_polynomial()?, budget)?,
            _ => return Err(RunError::Mistyped),
        })
    }
}

impl List {
    pub(in crate::lang) fn contains(&self, item: &Value, budget: &Budget) -> Run<bool> {
        for candidate in self.iter() {
            budget.check()?;
            if candidate.equals(item, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Hashes what equal values have in common.
struct Fingerprinter {
    /// Whether the values of exact numbers count.
    hashes_numbers: bool,
    /// The fields of the exact numbers met so far, with `None` for any other value that may equal a number.
    fields: Vec<Option<Field>>,
}

impl Fingerprinter {
    /// A range can be far too long to read.
    const ITEMS_READ: usize = 1000;

    fn fingerprint(&mut self, value: &Value) -> u64 {
        let mut hasher = FxHasher::default();
        self.feed(value, &mut hasher);
        hasher.finish()
    }

    fn feed(&mut self, value: &Value, hasher: &mut FxHasher) {
        match value {
            Value::Bool(_) | Value::Claim(_) => value.truth().hash(hasher),
            Value::Str(text) => text.hash(hasher),
            Value::List(list) => {
                for item in list.iter().take(Self::ITEMS_READ) {
                    self.feed(&item, hasher);
                }
            }
            Value::Tuple(items) => {
                for item in items.iter() {
                    self.feed(item, hasher);
                }
            }
            Value::Poly(f) if !f.is_constant() => {
                // Equal polynomials of two rings share the names of their variables, but not their order.
                let names =
                    f.variables().into_iter().map(|variable| FxBuildHasher.hash_one(f.ring().name(variable)));
                (f.terms().len(), f.degree(), names.fold(0, u64::wrapping_add)).hash(hasher);
            }
            Value::Rat(fraction) => self.feed_number(Some(Field::QQ), Some(fraction), hasher),
            Value::Number(number) => {
                self.feed_number(number.exact_field(), number.fraction_or_code(), hasher)
            }
            _ => self.feed_number(None, None, hasher),
        }
    }

    fn feed_number(&mut self, field: Option<Field>, exact: Option<&Rational>, hasher: &mut FxHasher) {
        if !self.fields.contains(&field) {
            self.fields.push(field);
        }
        exact.filter(|_| self.hashes_numbers).hash(hasher);
    }
}

impl Value {
    /// A number for each of some values, which is the same for equal ones.
    pub(in crate::lang) fn fingerprints<'a>(values: impl Iterator<Item = &'a Value> + Clone) -> Vec<u64> {
        let mut fingerprinter = Fingerprinter { hashes_numbers: true, fields: Vec::new() };
        let with_numbers = values.clone().map(|value| fingerprinter.fingerprint(value)).collect();
        if fingerprinter.fields.len() <= 1 {
            return with_numbers;
        }
        // Numbers of several fields, constant polynomials and approximate numbers can be equal without looking alike.
        fingerprinter.hashes_numbers = false;
        values.map(|value| fingerprinter.fingerprint(value)).collect()
    }
}

//! Lattices with a character: binomial equations on variables that do not vanish.

use crate::algebra::{Base, Domain, Field, Integer, MAX_EXPONENT, Poly, Rational, exponent_limit};
use crate::control::{Stop, Work};
use crate::triangular::Factor;
use smallvec::{SmallVec, smallvec};

/// The longest constant in a relation, in bits.
const MAX_CONSTANT_BITS: u64 = 1 << 24;

/// The equation `x^exponents = constant`, where exponents may be negative and the constant is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Relation {
    pub exponents: SmallVec<[i32; 16]>,
    pub constant: Rational,
}

impl Relation {
    /// What a polynomial of two terms says where they do not vanish, in `size` variables.
    pub fn of(binomial: &Poly, size: usize) -> Option<Relation> {
        let [a, b] = binomial.coefficients() else { return None };
        let field = binomial.domain().field();
        let mut exponents: SmallVec<[i32; 16]> = smallvec![0; size];
        for ((term, _), sign) in binomial.terms().zip([1, -1]) {
            exponents.iter_mut().zip(term).for_each(|(total, e)| *total += sign * e as i32);
        }
        let constant = field.mul(&field.integer(&-b), &field.inv(&a.clone().into()).ok()?);
        Some(Relation { exponents, constant })
    }

    /// The first variable that occurs.
    pub fn pivot(&self) -> Option<usize> {
        self.exponents.iter().position(|&e| e != 0)
    }

    /// Multiplies by a power of another relation.
    fn combine(&mut self, other: &Relation, power: i32, field: Field) -> Work<()> {
        if power == 0 {
            return Ok(());
        }
        for (own, &e) in self.exponents.iter_mut().zip(&other.exponents) {
            let sum = i64::from(*own) + i64::from(power) * i64::from(e);
            *own = if sum.unsigned_abs() > MAX_EXPONENT.into() {
                return Err(exponent_limit());
            } else {
                sum as i32
            };
        }
        if !other.constant.is_one() {
            let bits = (other.constant.bits() - 1) * u64::from(power.unsigned_abs()) + self.constant.bits();
            if field == Field::QQ && bits > MAX_CONSTANT_BITS {
                return Err(Stop::Limit {
                    what: "the length in bits of a coefficient",
                    limit: MAX_CONSTANT_BITS,
                });
            }
            let factor = field.pow(&other.constant, power.unsigned_abs());
            let factor = if power < 0 { field.inv(&factor).unwrap_or(factor) } else { factor };
            self.constant = field.mul(&self.constant, &factor);
        }
        Ok(())
    }

    /// The relation with denominators cleared.
    pub fn poly(&self, base: Base) -> Poly {
        let side = |sign: i32| self.exponents.iter().map(|&e| (sign * e).max(0) as u32).collect::<Vec<_>>();
        let minus: Integer = base.neg(&self.constant.numerator());
        Poly::from_terms(&base, [(side(1), self.constant.denominator()), (side(-1), minus)])
    }

    /// The relation as an equation for its pivot.
    pub fn factor(&self, base: Base) -> Factor {
        let degree = self.pivot().map_or(1, |pivot| u64::from(self.exponents[pivot].unsigned_abs()));
        let (p, mut inseparable) = (base.characteristic(), 1);
        while p != 0 && (degree / inseparable).is_multiple_of(p) {
            inseparable *= p;
        }
        Factor::new(self.poly(base), inseparable as u32)
    }
}

/// Relations in Hermite normal form, by increasing pivot, so that equal lattices are equal as data.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Lattice {
    rows: Vec<Relation>,
}

impl Lattice {
    pub fn rows(&self) -> &[Relation] {
        &self.rows
    }

    /// The lattice with more relations, unless they contradict it.
    pub fn with(&self, relations: impl IntoIterator<Item = Relation>, field: Field) -> Work<Option<Lattice>> {
        let mut lattice = self.clone();
        for relation in relations {
            if !lattice.insert(relation, field)? {
                return Ok(None);
            }
        }
        Ok(Some(lattice))
    }

    fn insert(&mut self, mut relation: Relation, field: Field) -> Work<bool> {
        let mut changed = false;
        while let Some(pivot) = relation.pivot() {
            let at = self.rows.partition_point(|row| row.pivot() < Some(pivot));
            let Some(row) = self.rows.get_mut(at).filter(|row| row.exponents[pivot] != 0) else {
                if relation.exponents[pivot] < 0 {
                    relation.combine(&relation.clone(), -2, field)?;
                }
                self.rows.insert(at, relation);
                return self.reduce(field).map(|()| true);
            };
            // One step of Euclid's algorithm on the two pivots.
            relation.combine(row, -relation.exponents[pivot].div_euclid(row.exponents[pivot]), field)?;
            if relation.exponents[pivot] != 0 {
                std::mem::swap(row, &mut relation);
                changed = true;
            }
        }
        if changed {
            self.reduce(field)?;
        }
        Ok(relation.constant.is_one())
    }

    /// Brings each entry above a pivot into `0..pivot`.
    fn reduce(&mut self, field: Field) -> Work<()> {
        for at in 1..self.rows.len() {
            let (above, rest) = self.rows.split_at_mut(at);
            let pivot = rest[0].pivot().unwrap_or(0);
            for row in above {
                row.combine(&rest[0], -row.exponents[pivot].div_euclid(rest[0].exponents[pivot]), field)?;
            }
        }
        Ok(())
    }

    /// The same lattice among `size` variables, of which its own are at ascending `positions`.
    pub fn placed(&self, positions: &[u32], size: usize) -> Lattice {
        let placed = |row: &Relation| {
            let mut exponents: SmallVec<[i32; 16]> = smallvec![0; size];
            positions.iter().zip(&row.exponents).for_each(|(&at, &e)| exponents[at as usize] = e);
            Relation { exponents, constant: row.constant.clone() }
        };
        Lattice { rows: self.rows.iter().map(placed).collect() }
    }

    /// The relation that solves for the first variable, if any, and the lattice on the others.
    pub fn peeled(&self) -> (Option<&Relation>, Lattice) {
        let first = self.rows.first().filter(|row| row.exponents[0] != 0);
        let shifted = |row: &Relation| Relation {
            exponents: row.exponents[1..].into(),
            constant: row.constant.clone(),
        };
        (first, Lattice { rows: self.rows[usize::from(first.is_some())..].iter().map(shifted).collect() })
    }
}

//! Gaussian elimination, a row at a time, for all but Gröbner bases. Those have their own, on many rows at once.

use super::{Coded, Domain, Monomial, Polynomial, Term};
use crate::control::{Budget, Work};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// A vector over a field.
pub(crate) trait Row: Sized {
    type Column: Eq + Hash;

    /// The first column that is not zero.
    fn lead(&self) -> Option<Self::Column>;

    /// The multiple that starts with 1. The row must not be zero.
    fn monic(&self) -> Self;

    /// Clears the lead, by a multiple of a monic row with the same one.
    fn cancel(&mut self, pivot: &Self);

    /// The steps of a budget that either of those takes.
    fn steps(&self) -> usize;
}

/// Monic rows with distinct leads.
pub(crate) struct Echelon<R: Row> {
    pivots: FxHashMap<R::Column, R>,
}

impl<R: Row> Echelon<R> {
    pub fn new() -> Self {
        Echelon { pivots: FxHashMap::default() }
    }

    /// Cancels a row's lead for as long as a pivot has it, and gives what is left. Unless that is zero, it becomes a pivot.
    pub fn insert(&mut self, mut row: R, budget: &Budget) -> Work<R> {
        while let Some(lead) = row.lead() {
            budget.spend(row.steps())?;
            let Some(pivot) = self.pivots.get(&lead) else {
                self.pivots.insert(lead, row.monic());
                break;
            };
            row.cancel(pivot);
        }
        Ok(row)
    }

    /// Whether a row is a combination of those that have been inserted.
    pub fn spans(&self, mut row: R, budget: &Budget) -> Work<bool> {
        while let Some(lead) = row.lead() {
            budget.spend(row.steps())?;
            let Some(pivot) = self.pivots.get(&lead) else { return Ok(false) };
            row.cancel(pivot);
        }
        Ok(true)
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The row that starts in a column.
    pub fn pivot(&self, column: &R::Column) -> Option<&R> {
        self.pivots.get(column)
    }
}

/// A row of codes in a finite field, without the zeros that it starts with.
pub(crate) struct DenseRow {
    field: Coded,
    /// From the last column back to the lead, so that a row shrinks at its end.
    reversed: Vec<u64>,
    width: usize,
}

impl DenseRow {
    pub fn new(field: Coded, mut entries: Vec<u64>) -> DenseRow {
        entries.reverse();
        let mut row = DenseRow { field, width: entries.len(), reversed: entries };
        row.trim();
        row
    }

    fn trim(&mut self) {
        while self.reversed.pop_if(|entry| *entry == 0).is_some() {}
    }

    /// The entries from the last column back to the lead.
    pub fn reversed(&self) -> &[u64] {
        &self.reversed
    }

    fn lead_value(&self) -> &u64 {
        self.reversed.last().expect("the row is not zero")
    }
}

impl Row for DenseRow {
    type Column = usize;

    fn lead(&self) -> Option<usize> {
        (!self.reversed.is_empty()).then(|| self.width - self.reversed.len())
    }

    fn monic(&self) -> DenseRow {
        let inverse = self.field.div(&1, self.lead_value()).expect("the lead is not zero");
        let mut reversed = vec![0; self.reversed.len()];
        self.field.add_multiple(&mut reversed, &inverse, &self.reversed);
        DenseRow { reversed, ..*self }
    }

    fn cancel(&mut self, pivot: &DenseRow) {
        let factor = self.field.neg(self.lead_value());
        self.field.add_multiple(&mut self.reversed, &factor, &pivot.reversed);
        self.trim();
    }

    fn steps(&self) -> usize {
        2 + 2 * self.reversed.len() / self.field.products_per_step()
    }
}

/// A polynomial as the row of its coefficients. The monomials above degree 1 come first, so that what is left of a row is
/// linear if it can be.
pub(crate) struct PolynomialRow {
    pub polynomial: Polynomial,
    /// It undergoes the same operations, and so can record which combination of rows this is.
    pub companion: Polynomial,
}

impl PolynomialRow {
    /// The terms with the leading monomial. Over an extension there is one for each power of the generator.
    fn leading_terms(&self) -> Option<&[Term]> {
        let is_nonlinear = |alike: &&[Term]| alike[0].monomial.degree() > 1;
        self.polynomial.by_monomials().find(is_nonlinear).or_else(|| self.polynomial.by_monomials().next())
    }

    fn lead_value(&self) -> Polynomial {
        self.polynomial.coefficient_of(self.leading_terms().expect("the row is not zero"))
    }
}

impl From<Polynomial> for PolynomialRow {
    fn from(polynomial: Polynomial) -> PolynomialRow {
        PolynomialRow { companion: Polynomial::zero(polynomial.ring()), polynomial }
    }
}

impl Row for PolynomialRow {
    type Column = Monomial;

    fn lead(&self) -> Option<Monomial> {
        Some(Monomial::distinct(self.leading_terms()?[0].monomial.in_variables().iter().copied()))
    }

    fn monic(&self) -> PolynomialRow {
        let inverse = self.lead_value().inverse().expect("the lead is not zero");
        PolynomialRow {
            polynomial: self.polynomial.times_constant(&inverse),
            companion: self.companion.times_constant(&inverse),
        }
    }

    fn cancel(&mut self, pivot: &PolynomialRow) {
        let factor = self.lead_value().neg();
        self.polynomial = self.polynomial.add(&pivot.polynomial.times_constant(&factor));
        if !pivot.companion.is_zero() {
            self.companion = self.companion.add(&pivot.companion.times_constant(&factor));
        }
    }

    fn steps(&self) -> usize {
        let terms = self.polynomial.terms().iter().chain(self.companion.terms());
        terms.map(|term| 16 + term.coefficient.bits() as usize / 4).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Field, Ring};
    use rand::prelude::*;
    use std::collections::BTreeSet;

    #[test]
    fn the_rank_gives_the_size_of_the_span() {
        let mut rng = StdRng::seed_from_u64(1);
        for order in [2, 3, 4].repeat(30) {
            let field = Field::finite(order).unwrap().word_codes().unwrap();
            let mut echelon = Echelon::new();
            let mut span = BTreeSet::from([vec![0; 4]]);
            for _ in 0..4 {
                let row: Vec<u64> =
                    (0..4).map(|_| rng.random_range(0..order) * rng.random_range(0..2)).collect();
                let rest = echelon.insert(DenseRow::new(field, row.clone()), &Budget::new()).unwrap();
                assert_eq!(rest.lead().is_none(), span.contains(&row));
                for (vector, factor) in
                    span.clone().iter().flat_map(|vector| (1..order).map(move |factor| (vector, factor)))
                {
                    span.insert(
                        vector.iter().zip(&row).map(|(a, b)| field.add(a, &field.mul(&factor, b))).collect(),
                    );
                }
                assert_eq!(order.pow(echelon.rank() as u32), span.len() as u64);
            }
        }
    }

    #[test]
    fn a_companion_records_the_relation_among_polynomials() {
        let ring = Ring::new(Field::gaussian("i"), ["x", "y", "a", "b", "c"]).unwrap();
        let parse = |text| ring.parse(text).unwrap();
        let mut echelon = Echelon::new();
        let mut insert = |polynomial, name| {
            echelon
                .insert(
                    PolynomialRow { polynomial: parse(polynomial), companion: parse(name) },
                    &Budget::new(),
                )
                .unwrap()
        };
        insert("x + (1 + i)*y^2", "a");
        assert_eq!(insert("2*y^2 + 1", "b").polynomial, parse("(i - 1)*x + 1"));
        let dependent = insert("i*x + (i + 1)*y^2 + 1", "c");
        assert_eq!((dependent.polynomial, dependent.companion), (parse("0"), parse("c - i*a - b")));
    }
}

//! A list of polynomials under a monomial order, and the matrices that reduce by it.

use super::MonomialOrder;
use super::echelon::{Echelon, Row};
use super::monomials::{Id, Monomials};
use crate::algebra::{Base, Poly};
use crate::control::{Budget, Work};

/// Each polynomial is a [`Row`] whose columns are monomials, largest first.
#[derive(Clone)]
pub(super) struct Basis {
    pub base: Base,
    pub monomials: Monomials,
    pub rows: Vec<Row>,
    /// The rows whose leading monomial no other one divides.
    pub minimal: Vec<usize>,
}

/// Rows to reduce, with a pivot for every monomial that the basis can reduce.
pub(super) struct Matrix {
    /// The monomial of each column. The echelon has one more column, which is spare.
    pub monomials: Vec<Id>,
    pub echelon: Echelon,
    pub rows: Vec<Row>,
}

impl Matrix {
    /// A row with monomials for its columns.
    pub fn polynomial(&self, row: &Row) -> Row {
        Row {
            columns: row.columns.iter().map(|&column| self.monomials[column as usize]).collect(),
            values: row.values.clone(),
        }
    }
}

impl Basis {
    pub fn new(base: Base, monomials: Monomials) -> Basis {
        Basis { base, monomials, rows: Vec::new(), minimal: Vec::new() }
    }

    pub fn row(&mut self, poly: &Poly) -> Row {
        let mut terms: Vec<_> =
            poly.terms().map(|(exponents, c)| (self.monomials.intern(&exponents), c.clone())).collect();
        terms.sort_by(|a, b| self.monomials.compare(b.0, a.0));
        Row::normalized(self.base, terms.into_iter())
    }

    pub fn lead(&self, at: usize) -> Id {
        self.rows[at].columns[0]
    }

    /// The minimal polynomials.
    pub fn polys(&self) -> Vec<Poly> {
        let poly = |&at: &usize| {
            Poly::from_terms(
                &self.base,
                self.rows[at].entries().map(|(id, c)| (self.monomials.exponents(id), c.clone())),
            )
        };
        self.minimal.iter().map(poly).collect()
    }

    /// Whether a Gröbner basis has finitely many solutions: some power of each variable leads a row.
    pub fn is_finite(&self) -> bool {
        let pure = |variable: usize, id: Id| {
            u64::from(self.monomials.exponents(id)[variable]) == self.monomials.degree(id)
        };
        (0..self.monomials.size).all(|variable| self.minimal.iter().any(|&at| pure(variable, self.lead(at))))
    }

    pub fn reducer(&self, monomial: Id) -> Option<usize> {
        self.minimal.iter().copied().find(|&at| self.monomials.divides(self.lead(at), monomial))
    }

    /// The multiple of a row that has the given leading monomial.
    pub fn multiple(&mut self, at: usize, lead: Id, budget: &Budget) -> Work<Row> {
        let shift = self.monomials.quotient(lead, self.lead(at));
        let row = &self.rows[at];
        budget.spend(row.columns.len() * (1 + self.monomials.size / 16))?;
        Ok(Row {
            columns: row.columns.iter().map(|&id| self.monomials.product(id, shift)).collect::<Work<_>>()?,
            values: row.values.clone(),
        })
    }

    /// Symbolic preprocessing. The given pivots have distinct leading monomials.
    pub fn matrix(&mut self, mut pivots: Vec<Row>, mut rows: Vec<Row>, budget: &Budget) -> Work<Matrix> {
        const ABSENT: u32 = u32::MAX;
        let (mut column_of, mut seen): (Vec<u32>, Vec<Id>) = (Vec::new(), Vec::new());
        let mut note = |ids: &[Id], seen: &mut Vec<Id>, count: usize| {
            column_of.resize(count, ABSENT);
            seen.extend(
                ids.iter().filter(|&&id| std::mem::replace(&mut column_of[id as usize], 0) == ABSENT),
            );
        };
        pivots.iter().for_each(|pivot| note(&pivot.columns[..1], &mut seen, self.monomials.len()));
        let mut next = seen.len();
        pivots.iter().chain(&rows).for_each(|row| note(&row.columns, &mut seen, self.monomials.len()));
        while let Some(&monomial) = seen.get(next) {
            budget.spend(1 + self.minimal.len() / 16)?;
            next += 1;
            if let Some(at) = self.reducer(monomial) {
                let pivot = self.multiple(at, monomial, budget)?;
                note(&pivot.columns, &mut seen, self.monomials.len());
                pivots.push(pivot);
            }
        }
        seen.sort_unstable_by(|&a, &b| self.monomials.compare(b, a));
        seen.iter().zip(0..).for_each(|(&id, column)| column_of[id as usize] = column);
        pivots
            .iter_mut()
            .chain(&mut rows)
            .flat_map(|row| &mut row.columns)
            .for_each(|id| *id = column_of[*id as usize]);
        let mut echelon = Echelon::new(self.base, seen.len() + 1);
        pivots.into_iter().for_each(|pivot| echelon.insert(pivot));
        Ok(Matrix { monomials: seen, echelon, rows })
    }

    /// Keeps only the minimal rows, with their tails reduced, by falling leading monomial.
    pub fn interreduce(&mut self, budget: &Budget) -> Work<()> {
        let rows = self.minimal.iter().map(|&at| self.rows[at].clone()).collect();
        let mut matrix = self.matrix(Vec::new(), rows, budget)?;
        matrix.rows.sort_by_key(|row| row.columns[0]);
        self.rows.clear();
        for row in matrix.rows.iter().rev() {
            let reduced = matrix.echelon.reduce(row, row.columns[0] + 1, budget)?;
            self.rows.push(matrix.polynomial(&reduced));
            matrix.echelon.insert(reduced);
        }
        self.rows.reverse();
        self.minimal = (0..self.rows.len()).collect();
        Ok(())
    }

    /// The reduced form of some polynomials, at least one, that are a Gröbner basis already.
    pub fn reduce(polys: &[Poly], size: usize, order: MonomialOrder, budget: &Budget) -> Work<Basis> {
        let mut basis = Basis::new(*polys[0].domain(), Monomials::new(size, order, false));
        let mut rows: Vec<Row> = polys.iter().map(|poly| basis.row(poly)).collect();
        rows.sort_by(|a, b| basis.monomials.compare(a.columns[0], b.columns[0]));
        for row in rows {
            if basis.reducer(row.columns[0]).is_none() {
                basis.minimal.push(basis.rows.len());
                basis.rows.push(row);
            }
        }
        basis.interreduce(budget)?;
        Ok(basis)
    }
}

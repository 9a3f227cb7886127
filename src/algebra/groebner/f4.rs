//! Completing a basis: all critical pairs of the lowest degree are reduced in one matrix.

use super::MonomialOrder;
use super::basis::{Basis, Matrix};
use super::echelon::Row;
use super::monomials::{Id, Monomials};
use crate::algebra::Poly;
use crate::control::{Budget, Work};
use rayon::prelude::*;

/// A matrix goes to the thread pool when its rows times its columns pass this.
const PARALLEL_AREA: usize = 1 << 13;

struct Pair {
    lcm: Id,
    rows: [usize; 2],
}

/// The rows of a matrix that its pivots do not span, in reduced echelon form, by falling leading monomial.
fn new_rows(mut matrix: Matrix, budget: &Budget) -> Work<Vec<Row>> {
    let reduce = |row: &Row| matrix.echelon.reduce(row, 0, budget);
    let mut rows: Vec<Row> = if matrix.rows.len() * matrix.monomials.len() > PARALLEL_AREA {
        matrix.rows.par_iter().map(reduce).collect::<Work<_>>()?
    } else {
        matrix.rows.iter().map(reduce).collect::<Work<_>>()?
    };
    rows.retain(|row| !row.columns.is_empty());
    rows.sort_by_key(|row| (std::cmp::Reverse(row.columns[0]), row.columns.len()));
    let mut leads: Vec<u32> = Vec::new();
    for row in rows {
        let reduced = matrix.echelon.reduce(&row, 0, budget)?;
        leads.extend(reduced.columns.first());
        matrix.echelon.insert(reduced);
    }
    leads.sort_unstable();
    let mut found = Vec::new();
    for &lead in leads.iter().rev() {
        let row = matrix.echelon.pivots[lead as usize].take().unwrap_or_default();
        let reduced = matrix.echelon.reduce(&row, 0, budget)?;
        found.push(matrix.polynomial(&reduced));
        matrix.echelon.insert(reduced);
    }
    found.reverse();
    Ok(found)
}

impl Basis {
    /// The reduced Gröbner basis of some polynomials, at least one, in `size` variables.
    pub fn complete(polys: &[Poly], size: usize, order: MonomialOrder, budget: &Budget) -> Work<Basis> {
        Basis::new(*polys[0].domain(), Monomials::new(size, order, false)).completed(polys, budget)
    }

    /// The same for polynomials made homogeneous by one more variable.
    pub fn complete_homogeneous(
        polys: &[Poly],
        size: usize,
        order: MonomialOrder,
        budget: &Budget,
    ) -> Work<Basis> {
        Basis::new(*polys[0].domain(), Monomials::new(size, order, true)).completed(polys, budget)
    }

    fn completed(mut self, polys: &[Poly], budget: &Budget) -> Work<Basis> {
        let mut input: Vec<Row> = polys.iter().map(|poly| self.row(poly)).collect();
        let mut pairs: Vec<Pair> = Vec::new();
        loop {
            let waiting = pairs.iter().map(|pair| pair.lcm).chain(input.iter().map(|row| row.columns[0]));
            let Some(degree) = waiting.map(|id| self.monomials.degree(id)).min() else { break };
            let mut rows: Vec<Row> =
                input.extract_if(.., |row| self.monomials.degree(row.columns[0]) == degree).collect();
            let due = pairs.extract_if(.., |pair| self.monomials.degree(pair.lcm) == degree);
            let mut halves: Vec<(Id, usize)> =
                due.flat_map(|pair| pair.rows.map(|at| (pair.lcm, at))).collect();
            halves.sort_unstable();
            halves.dedup();
            let mut pivots = Vec::new();
            for alike in halves.chunk_by(|a, b| a.0 == b.0) {
                for (place, &(lcm, at)) in alike.iter().enumerate() {
                    if place == 0 { &mut pivots } else { &mut rows }.push(self.multiple(at, lcm, budget)?);
                }
            }
            for row in new_rows(self.matrix(pivots, rows, budget)?, budget)? {
                budget.spend(self.minimal.len() + pairs.len() / 8)?;
                self.insert(row, &mut pairs);
            }
            if self.minimal.iter().any(|&at| self.monomials.degree(self.lead(at)) == 0) {
                break;
            }
        }
        self.interreduce(budget)?;
        Ok(self)
    }

    /// Adds a row and its pairs, less those that the criteria of Gebauer and Möller make needless.
    fn insert(&mut self, row: Row, pairs: &mut Vec<Pair>) {
        let (new, lead) = (self.rows.len(), row.columns[0]);
        self.rows.push(row);
        let (rows, monomials) = (&self.rows, &mut self.monomials);
        let lead_of = |at: usize| rows[at].columns[0];
        pairs.retain(|pair| {
            !monomials.divides(lead, pair.lcm)
                || pair.rows.iter().any(|&at| monomials.lcm(lead_of(at), lead) == pair.lcm)
        });
        let mut candidate = |&at: &usize| {
            let lcm = monomials.lcm(lead_of(at), lead);
            let degree = monomials.degree(lcm);
            (degree, degree < monomials.degree(lead) + monomials.degree(lead_of(at)), at, lcm)
        };
        let mut candidates: Vec<(u64, bool, usize, Id)> = self.minimal.iter().map(&mut candidate).collect();
        candidates.sort_unstable();
        let mut kept: Vec<Id> = Vec::new();
        for (_, overlapping, at, lcm) in candidates {
            if !overlapping || !kept.iter().any(|&other| monomials.divides(other, lcm)) {
                kept.push(lcm);
                pairs.extend(overlapping.then_some(Pair { lcm, rows: [at, new] }));
            }
        }
        self.minimal.retain(|&at| !monomials.divides(lead, lead_of(at)));
        self.minimal.push(new);
    }
}

//! Proving that a region has infinitely many points, from one of them.
//!
//! Take conditions that hold at the point and imply the region. If the gradients of those that vanish there are
//! independent, these polynomials are local coordinates, by the implicit function theorem. Near the point the region then
//! holds an orthant, whose dimension is the number of variables less that of the equations.

use super::Witness;
use super::signs::Signs;
use crate::algebra::{Polynomial, Rational};
use crate::control::{Budget, Work};
use crate::numeric::enclosure::Equation;
use crate::numeric::interval::Interval;
use crate::numeric::pivots::{IntervalRow, pivots};
use crate::region::{Region, Relation};

fn gradient(polynomial: &Polynomial, point: &[Interval]) -> IntervalRow {
    let mut row = IntervalRow::new();
    for term in &Equation::scaled(polynomial.terms(), &Rational::ONE).terms {
        for (position, factor) in term.factors.iter().enumerate() {
            *row.entry(factor.variable as u32).or_insert(Interval::ZERO) += term.derivative(position, point);
        }
    }
    row
}

/// Whether a point of a region is proved not to be isolated. `false` says nothing.
pub(crate) fn has_room(region: &Region, witness: &Witness, budget: &Budget) -> Work<bool> {
    let mut signs = Signs::new(&witness.coordinates, &witness.zeros, budget)?;
    let case = region.predicate.implicant(true, &mut |atom| {
        let sign = signs.quick(&atom.polynomial)?.filter(|&sign| atom.relation.allows(sign));
        Work::Ok(sign.map(|sign| if sign.is_eq() { 1.0 } else { 0.0 }))
    })?;
    let Some(case) = case else { return Ok(false) };
    let enclosure = |coordinate: &crate::algebra::Number| {
        let (centre, radius) = coordinate.ball(64).to_floats();
        Interval::around(centre.re, radius)
    };
    let point: Vec<Interval> = witness.coordinates.iter().map(enclosure).collect();
    let mut rows = Vec::new();
    for atom in &case.atoms {
        if signs.quick(&atom.polynomial)?.is_some_and(|sign| sign.is_eq()) {
            rows.push(gradient(&atom.polynomial, &point));
        }
    }
    let equations = case.atoms.iter().filter(|atom| atom.relation == Relation::EQUAL).count();
    Ok(equations < region.variable_count() && pivots(rows, |_| 1.0, budget)?.iter().all(Option::is_some))
}

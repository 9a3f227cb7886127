//! The linear program in which each monomial is a variable of its own, within the range that it has on a box. If that has
//! no solution, neither has the region. It is solved exactly, and decides a region of linear conditions.

use super::narrow::{Narrower, signs_of};
use super::settle::settle;
use super::sketch::Sketch;
use super::{Verdict, Witness};
use crate::algebra::{Monomial, Rational, Term};
use crate::control::{Budget, Work};
use crate::numeric::interval::Interval;
use crate::numeric::simplex::{Demand, Simplex, Status};
use crate::region::{Atom, Region, Relation};
use indexmap::IndexSet;
use std::cmp::Ordering;

/// The simplex method keeps a square table of its columns.
pub(crate) const MAX_COLUMNS: usize = 1200;
/// A linear region's point is sought within these distances of the origin first.
const REACHES: [f64; 3] = [8.0, 1024.0, 1e9];

/// The demands of a condition on its monomials, whose columns come from `column`. A strict inequality counts as a weak one.
pub(crate) fn demands(
    terms: &[Term],
    relation: Relation,
    mut column: impl FnMut(&Monomial) -> usize,
) -> Vec<Demand<Rational>> {
    let nonnegative = |sign: Rational| {
        let mut demand = Demand { terms: Vec::new(), least: Rational::ZERO };
        for term in terms {
            match term.monomial.is_one() {
                true => demand.least = -&(&sign * &term.coefficient),
                false => demand.terms.push((column(&term.monomial), &sign * &term.coefficient)),
            }
        }
        demand
    };
    let sides = [(Ordering::Less, Rational::ONE), (Ordering::Greater, -&Rational::ONE)];
    sides
        .into_iter()
        .filter(|(side, _)| !relation.allows(*side))
        .map(|(_, sign)| sign)
        .map(nonnegative)
        .collect()
}

/// The ends of a range as fractions, where they are finite.
pub(crate) fn exact_ends(range: Interval) -> [Option<Rational>; 2] {
    [range.low(), range.high()].map(|end| end.is_finite().then(|| Rational::of_float(end)))
}

/// Whether a region is a polyhedron, which may lack some of its faces.
pub(crate) fn is_polyhedron(region: &Region) -> bool {
    let is_linear = |atom: &Atom| atom.polynomial.degree() == Some(1) && atom.relation != Relation::UNEQUAL;
    region.predicate.is_conjunction() && region.predicate.required().all(is_linear)
}

/// A range with few digits that holds another, since exact arithmetic is slow on the digits of doubles.
fn coarse(range: Interval) -> Interval {
    let down = |end: f64| {
        if end.abs() < 1e12 {
            (end * 1024.0).floor() / 1024.0
        } else if end > 0.0 {
            1e12
        } else {
            f64::NEG_INFINITY
        }
    };
    Interval::new(down(range.low()), -down(-range.high()))
}

/// Column 0 is the least excess of a strict condition, which is maximized.
struct Relaxation {
    monomials: IndexSet<Monomial>,
    ranges: Vec<Interval>,
    demands: Vec<Demand<Rational>>,
}

enum Outcome {
    Impossible,
    Solution(Vec<Rational>),
    Unknown,
}

impl Relaxation {
    fn new(region: &Region, narrower: &Narrower, ranges: &[Interval]) -> Relaxation {
        let variables = (0..region.variable_count() as u32).map(Monomial::variable);
        let mut monomials: IndexSet<Monomial> = [Monomial::default()].into_iter().chain(variables).collect();
        let mut all = Vec::new();
        let excess = (0, -&Rational::ONE);
        for atom in region.predicate.required() {
            for mut demand in demands(atom.polynomial.terms(), atom.relation, |monomial| {
                monomials.insert_full(monomial.clone()).0
            }) {
                demand.terms.extend(atom.relation.is_strict().then(|| excess.clone()));
                all.push(demand);
            }
        }
        let mut columns = vec![Interval::new(0.0, 1.0)];
        for (column, monomial) in monomials.iter().enumerate().skip(1) {
            let powers = monomial.powers().iter();
            let range = powers.clone().fold(Interval::ONE, |product, &(variable, exponent)| {
                product * ranges[variable as usize].pow(exponent)
            });
            let is_nonzero = powers
                .clone()
                .all(|&(variable, _)| narrower.signs_of_variable(variable as usize, ranges).is_strict());
            let sign = match signs_of(range).meet(Relation::UNEQUAL) {
                Relation::GREATER => Some(1),
                Relation::LESS => Some(-1),
                _ => None,
            };
            if let Some(sign) = sign.filter(|_| is_nonzero) {
                all.push(Demand {
                    terms: vec![(column, sign.into()), excess.clone()],
                    least: Rational::ZERO,
                });
            }
            columns.push(coarse(range));
        }
        Relaxation { monomials, ranges: columns, demands: all }
    }

    fn solve(&self, within: Interval, budget: &Budget) -> Work<Outcome> {
        let Some(ranges) = self.ranges.iter().map(|range| range.meet(within)).collect::<Option<Vec<_>>>()
        else {
            return Ok(Outcome::Impossible);
        };
        let mut cost = vec![Rational::ZERO; ranges.len()];
        cost[0] = -&Rational::ONE;
        budget.spend(cost.len().pow(2))?;
        let mut simplex = Simplex::new(&cost, ranges.into_iter().map(exact_ends));
        for demand in &self.demands {
            simplex.require(demand.clone());
        }
        Ok(match simplex.solve(budget)? {
            Status::Optimal if !simplex.point[0].is_zero() => Outcome::Solution(simplex.point),
            _ if simplex.rests_on_a_stand_in() => Outcome::Unknown,
            _ => Outcome::Impossible,
        })
    }
}

/// A proof that a region whose points lie in a box is empty, or a point of a polyhedron.
pub(crate) fn by_relaxation(
    sketch: &Sketch,
    narrower: &Narrower,
    ranges: &[Interval],
    budget: &Budget,
) -> Work<Option<Verdict>> {
    let relaxation = Relaxation::new(&sketch.region, narrower, ranges);
    if relaxation.monomials.len() > MAX_COLUMNS {
        return Ok(None);
    }
    let mut solution = match relaxation.solve(Interval::ENTIRE, budget)? {
        Outcome::Impossible => return Ok(Some(Verdict::Empty)),
        Outcome::Solution(solution) if is_polyhedron(&sketch.region) => solution,
        _ => return Ok(None),
    };
    for reach in REACHES {
        if let Outcome::Solution(nearer) = relaxation.solve(Interval::new(-reach, reach), budget)? {
            solution = nearer;
            break;
        }
    }
    let vertex = Witness::of_fractions(solution.into_iter().skip(1));
    Ok(Some(Verdict::Point(settle(sketch, &vertex.approximately(), &|_| true, budget)?.unwrap_or(vertex))))
}

//! All points of a region over QQ, or a proof that they are infinitely many.

use super::region_point::Solutions;
use crate::algebra::Number;
use crate::control::{Budget, Work};
use crate::methods::cylinder::{self, Order};
use crate::methods::real::Witness;
use crate::methods::real::room::has_room;
use crate::methods::real::simplify::Reduction;
use crate::methods::{Listed, Points};
use crate::plan::ask::{Question, Row, Turn, ask};
use crate::plan::set::Set;
use crate::region::{Predicate, Region, Relation};
use crate::system::Effort;
use std::sync::Arc;

pub(in crate::plan) struct AllPointsOf<'a> {
    pub region: &'a Region,
}

pub(in crate::plan) enum Extent {
    Finite(FinitePoints),
    /// With one of the points, if the proof has found one with room around it.
    Infinite(Option<Witness>),
}

pub(in crate::plan) struct FinitePoints {
    pub points: Arc<dyn Points>,
    /// The set that the points are still to remember, if they do not yet.
    set: Option<Set>,
}

impl FinitePoints {
    fn listed(points: Vec<Vec<Number>>, budget: &Budget) -> Work<Extent> {
        Ok(Extent::Finite(FinitePoints { points: Arc::new(Listed::new(points, budget)?), set: None }))
    }

    pub fn located(&self, point: Vec<Number>) -> Vec<Number> {
        match &self.set {
            Some(set) => set.located(point, true),
            None => point,
        }
    }
}

impl AllPointsOf<'_> {
    /// A part of the region that is empty says nothing, unless it is the whole.
    fn by_room(&self, part: fn(Relation) -> Relation, budget: &Budget) -> Work<Option<Extent>> {
        let reduction = Reduction::new(self.region, Effort::Glance, &[], budget)?;
        let unsolved = reduction.unsolved();
        let whole = reduction.rest.within(&unsolved);
        let narrower = whole
            .with(whole.predicate.map(|atom| Predicate::sign(atom.polynomial.clone(), part(atom.relation))));
        let Some(point) = narrower.witness(budget)? else {
            return (narrower.predicate == whole.predicate)
                .then(|| FinitePoints::listed(Vec::new(), budget))
                .transpose();
        };
        let is_free = whole.predicate.variables().len() < unsolved.len();
        if !is_free && !has_room(&whole, &point, budget)? {
            return Ok(None);
        }
        let mut witness = Witness::origin(&self.region.ring);
        witness.adopt(&self.region.ring, &unsolved, point);
        Ok(Some(Extent::Infinite(Some(reduction.lifted(witness, budget)?))))
    }

    fn by_cells(&self, place: usize, budget: &Budget) -> Work<Option<Extent>> {
        let ring = &self.region.ring;
        let reduction = Reduction::new(self.region, Effort::Thorough, &[], budget)?;
        let unsolved = reduction.unsolved();
        let rest = reduction.rest.within(&unsolved);
        let points = match rest.predicate.as_constant() {
            Some(false) => Vec::new(),
            Some(true) if unsolved.is_empty() => vec![Vec::new()],
            _ => {
                let orders = Order::candidates(&rest, &[], None, budget)?;
                let Some(order) = orders.get(place) else { return Ok(None) };
                let Some(points) = cylinder::all_points(&rest, order, budget)? else {
                    return Ok(Some(Extent::Infinite(None)));
                };
                points
            }
        };
        let mut all = Vec::new();
        for point in points {
            let mut witness = Witness::origin(ring);
            witness.adopt(ring, &unsolved, Witness::of_algebraic(&rest.ring, &point, budget)?);
            all.push(reduction.lifted(witness, budget)?.into_numbers(ring));
        }
        FinitePoints::listed(all, budget).map(Some)
    }
}

fn without_boundary(relation: Relation) -> Relation {
    if relation == Relation::EQUAL { relation } else { relation.meet(Relation::UNEQUAL) }
}

impl Question for AllPointsOf<'_> {
    type Answer = Extent;
    const NAME: &'static str = "all real points";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Row {
                method: "a point inside the inequalities",
                wins_when: "the region has a regular point there, and so is infinite",
                applies: |_| true,
                turn: |_| Turn::Share(8),
                run: |q, budget| q.by_room(without_boundary, budget),
            },
            Row {
                method: "the solutions of the equations",
                wins_when: "those are finitely many",
                applies: |q| q.region.equations().count() >= q.region.variable_count(),
                turn: |_| Turn::Share(16),
                run: |q, budget| {
                    let finite =
                        |Solutions { set, points }| Extent::Finite(FinitePoints { points, set: Some(set) });
                    Ok(q.region.by_equations(budget)?.map(finite))
                },
            },
            Row {
                method: "a cylindrical covering",
                wins_when: "the variables are few",
                applies: |_| true,
                turn: |_| Turn::Share(2),
                run: |q, budget| q.by_cells(0, budget),
            },
            Row {
                method: "any point",
                wins_when: "there is none, or the region has a regular one on a boundary",
                applies: |q| {
                    q.region
                        .predicate
                        .atoms()
                        .iter()
                        .any(|atom| without_boundary(atom.relation) != atom.relation)
                },
                turn: |_| Turn::Share(4),
                run: |q, budget| q.by_room(|relation| relation, budget),
            },
            Row {
                method: "a covering in a second order",
                wins_when: "its resultants are smaller",
                applies: |_| true,
                turn: |_| Turn::Share(1),
                run: |q, budget| q.by_cells(1, budget),
            },
        ]
    }
}

impl Region {
    pub(in crate::plan) fn extent(&self, budget: &Budget) -> Work<Extent> {
        ask(&AllPointsOf { region: self }, budget)
    }
}

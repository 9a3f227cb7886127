//! The image of a region on the line of one variable. Cells with points over them and cells without cover that line.

use super::cover::{Cell, Cover, Edge, touch};
use super::order::Order;
use super::search::{Goal, Outcome, Search};
use crate::algebra::Algebraic;
use crate::control::{Budget, Work};
use crate::region::{End, Region, Stretch};

/// What is known of an image beforehand.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outline {
    Unknown,
    /// With each value it has all greater ones, so only its lower end has to be found.
    Ray,
}

/// The maximal intervals of the image in the first free variable, ascending. A second free variable must have a value `given`.
pub(crate) fn line(
    region: &Region,
    order: &Order,
    given: Option<&Algebraic>,
    outline: Outline,
    budget: &Budget,
) -> Work<Vec<Stretch>> {
    let rank = order.bound() as u32;
    let tops = order.tops();
    let mut search = Search::new(region, order, Goal::PointWithReason, budget)?;
    if let Some(value) = given {
        search.space.set(rank + 1, value.clone(), None)?;
        if search.conflict(rank + 1)?.is_some() {
            return Ok(Vec::new());
        }
    }
    let mut cover = Cover::default();
    while let Some(gap) = cover.gap(budget)? {
        search.space.set(rank, gap.value, gap.root_of)?;
        let (Outcome::Holds(reason) | Outcome::Fails(reason)) = search.try_value(rank, &tops)? else {
            unreachable!("points are not being listed")
        };
        let mut cell = Cell::around(rank, reason, &mut search.space)?;
        if outline == Outline::Ray {
            *if cell.reason.has_points { &mut cell.high } else { &mut cell.low } = None;
        }
        cover.insert(cell, budget)?;
    }
    let mut merged: Vec<Cell> = Vec::new();
    for cell in cover.0.into_iter().filter(|cell| cell.reason.has_points) {
        match merged.last_mut() {
            Some(last) if touch(last, &cell, budget)? => last.high = cell.high,
            _ => merged.push(cell),
        }
    }
    let end = |edge: Edge| End { value: edge.value, is_included: edge.is_included };
    Ok(merged.into_iter().map(|cell| Stretch { low: cell.low.map(end), high: cell.high.map(end) }).collect())
}

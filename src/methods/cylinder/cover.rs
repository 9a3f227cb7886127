//! Intervals of one variable on which an answer stays the same, and the polynomials that keep it so over a lower cell.
//!
//! This follows Ábrahám, Davenport, England and Kremer, *Deciding the consistency of non-linear real arithmetic constraints
//! with a conflict driven search using cylindrical algebraic coverings* (2021).

use super::space::{Prime, Primes, Space};
use crate::algebra::Algebraic;
use crate::control::{Budget, Work};
use std::cmp::Ordering;

/// Why an answer holds at a sample: it holds throughout any cell around that on which these polynomials keep their valuations.
#[derive(Clone, Default)]
pub(super) struct Reason {
    pub primes: Primes,
    /// Whether the answer is that strict conditions alone have no solution. Their solutions form an open set, so the
    /// answer then holds on the boundary of a cell too.
    pub is_strict: bool,
    /// Whether the region has points over the sample.
    pub has_points: bool,
}

#[derive(Clone)]
pub(super) struct Edge {
    pub value: Algebraic,
    /// A polynomial with that root.
    pub prime: Prime,
    pub is_included: bool,
}

/// An interval. An edge that is `None` is infinite.
pub(super) struct Cell {
    pub low: Option<Edge>,
    pub high: Option<Edge>,
    pub reason: Reason,
}

/// A value that no cell has.
pub(super) struct Gap {
    pub value: Algebraic,
    /// A polynomial with that root, if it lies at an edge.
    pub root_of: Option<Prime>,
    /// Whether it lies between two cells that end at the same root, as the solution of an equation does.
    pub is_pinned: bool,
}

impl Cell {
    /// The largest interval around the sample's value at a rank in which a reason's polynomials have no other root.
    pub fn around(rank: u32, reason: Reason, space: &mut Space) -> Work<Cell> {
        let value = space.value(rank).clone();
        let mut own: Vec<Prime> =
            reason.primes.iter().copied().filter(|&prime| space.rank(prime) == rank).collect();
        own.sort_by_key(|&prime| space.cost(prime));
        let mut edges: [Option<Edge>; 2] = [None, None];
        for prime in own {
            for root in &space.fibre(prime)?.roots {
                let side = root.compare(&value, space.budget)?;
                if side.is_eq() {
                    return Ok(Cell::section(value, prime, reason));
                }
                let edge = &mut edges[usize::from(side.is_gt())];
                if edge
                    .as_ref()
                    .map(|edge| edge.value.compare(root, space.budget))
                    .transpose()?
                    .is_none_or(|old| old == side)
                {
                    *edge = Some(Edge { value: root.clone(), prime, is_included: reason.is_strict });
                }
            }
        }
        let [low, high] = edges;
        Ok(Cell { low, high, reason })
    }

    /// The one root of a polynomial.
    pub fn section(value: Algebraic, prime: Prime, mut reason: Reason) -> Cell {
        reason.primes.insert(prime);
        let edge = Edge { value, prime, is_included: true };
        Cell { low: Some(edge.clone()), high: Some(edge), reason }
    }

    pub fn is_section(&self) -> bool {
        self.low.as_ref().zip(self.high.as_ref()).is_some_and(|(low, high)| low.value == high.value)
    }

    /// Whether its reason has nothing to do with a rank.
    pub fn ignores(reason: &Reason, rank: u32, space: &Space) -> bool {
        reason.primes.iter().all(|&prime| space.rank(prime) != rank)
    }

    /// Adds to `shadow` what keeps other roots from entering it, and to `moving` the polynomials whose roots must stay
    /// continuous for that.
    fn project(&self, rank: u32, moving: &mut Primes, shadow: &mut Primes, space: &mut Space) -> Work<()> {
        let (own, later): (Vec<Prime>, Vec<Prime>) =
            self.reason.primes.iter().partition(|&&prime| space.rank(prime) == rank);
        shadow.extend(later);
        if let Some(edge) = self.low.as_ref().filter(|_| self.is_section()) {
            moving.insert(edge.prime);
            for prime in own.into_iter().filter(|&prime| prime != edge.prime) {
                // Where the resultant is not zero, the polynomial is not zero on the section, whatever its own roots do.
                if space.keep_apart_and_test(edge.prime, prime, shadow)? {
                    moving.insert(prime);
                }
            }
            return Ok(());
        }
        for &prime in &own {
            let fibre = space.fibre(prime)?;
            for (edge, outermost, inward) in [
                (&self.low, fibre.roots.first(), Ordering::Greater),
                (&self.high, fibre.roots.last(), Ordering::Less),
            ] {
                if let Some((edge, root)) = edge.as_ref().zip(outermost)
                    && root.compare(&edge.value, space.budget)? != inward
                {
                    space.keep_apart(edge.prime, prime, shadow)?;
                }
            }
        }
        moving.extend(own);
        match self.low.as_ref().zip(self.high.as_ref()) {
            Some((low, high)) => space.keep_apart(low.prime, high.prime, shadow),
            None => Ok(()),
        }
    }
}

/// The reason one rank later: over any cell on which its polynomials keep their valuations, these cells persist, and
/// each reaches the next if it does at the sample.
pub(super) fn project(cells: &[Cell], rank: u32, space: &mut Space) -> Work<Reason> {
    let mut moving = Primes::new();
    let mut primes = Primes::new();
    for cell in cells {
        cell.project(rank, &mut moving, &mut primes, space)?;
    }
    for pair in cells.windows(2) {
        let [high, low] =
            [&pair[0].high, &pair[1].low].map(|edge| edge.as_ref().expect("no cell holds another"));
        space.keep_apart(high.prime, low.prime, &mut primes)?;
    }
    space.keep_continuous(&moving, &mut primes)?;
    Ok(Reason {
        primes,
        is_strict: cells.iter().all(|cell| cell.reason.is_strict),
        has_points: cells.iter().any(|cell| cell.reason.has_points),
    })
}

/// Whether one edge reaches at least as far as another, to the side of `outward`.
fn reaches(edge: &Option<Edge>, other: &Option<Edge>, outward: Ordering, budget: &Budget) -> Work<bool> {
    let (Some(edge), Some(other)) = (edge, other) else { return Ok(edge.is_none()) };
    let order = edge.value.compare(&other.value, budget)?;
    Ok(order == outward || order.is_eq() && (edge.is_included || !other.is_included))
}

/// Whether two cells, in order, leave nothing between them.
pub(super) fn touch(first: &Cell, second: &Cell, budget: &Budget) -> Work<bool> {
    let (Some(high), Some(low)) = (&first.high, &second.low) else { return Ok(true) };
    let order = high.value.compare(&low.value, budget)?;
    Ok(order.is_gt() || order.is_eq() && (high.is_included || low.is_included))
}

/// Cells of which none holds another, ascending.
#[derive(Default)]
pub(super) struct Cover(pub Vec<Cell>);

impl Cover {
    /// Adds a cell that has a value which no other has.
    pub fn insert(&mut self, cell: Cell, budget: &Budget) -> Work<()> {
        let mut start = 0;
        while start < self.0.len() && !reaches(&cell.low, &self.0[start].low, Ordering::Less, budget)? {
            start += 1;
        }
        let mut end = start;
        while end < self.0.len() && reaches(&cell.high, &self.0[end].high, Ordering::Greater, budget)? {
            end += 1;
        }
        self.0.splice(start..end, [cell]);
        Ok(())
    }

    /// The simplest value that is left, if any is. One with room around it comes first, since its cell will be an interval.
    pub fn gap(&self, budget: &Budget) -> Work<Option<Gap>> {
        let mut gaps = Vec::new();
        for place in 0..=self.0.len() {
            let before = place.checked_sub(1).map(|before| &self.0[before]);
            let after = self.0.get(place);
            let is_covered = match (before, after) {
                (Some(before), Some(after)) => touch(before, after, budget)?,
                _ => {
                    before.is_some_and(|cell| cell.high.is_none())
                        || after.is_some_and(|cell| cell.low.is_none())
                }
            };
            if is_covered {
                continue;
            }
            gaps.push(
                match (before.and_then(|cell| cell.high.as_ref()), after.and_then(|cell| cell.low.as_ref())) {
                    (Some(low), Some(high)) if low.value == high.value => Gap {
                        value: low.value.clone(),
                        root_of: Some(low.prime),
                        is_pinned: low.prime == high.prime,
                    },
                    (low, high) => {
                        let value = Algebraic::between(
                            low.map(|edge| &edge.value),
                            high.map(|edge| &edge.value),
                            budget,
                        )?;
                        Gap { value: value.into(), root_of: None, is_pinned: false }
                    }
                },
            );
        }
        let length = |gap: &Gap| gap.value.as_fraction().map(|value| (value.bits(), value.is_negative()));
        Ok(gaps.into_iter().min_by_key(|gap| (gap.root_of.is_some(), gap.value.degree(), length(gap))))
    }

    /// The fewest of its cells that cover the line, as all of them must.
    pub fn thinned(self, budget: &Budget) -> Work<Vec<Cell>> {
        let mut chain: Vec<Cell> = Vec::new();
        for cell in self.0 {
            while let [.., before, _] = &chain[..]
                && touch(before, &cell, budget)?
            {
                chain.pop();
            }
            chain.push(cell);
        }
        Ok(chain)
    }
}

//! Cells of a binomial system: some variables vanish, some do not, and a lattice binds the latter.

use crate::control::{Budget, Work};
use crate::triangular::step::{Ports, gathered};

/// A set of variables.
pub(super) type Mask = u64;

/// The most variables in a clique that the toric method takes.
pub(crate) const MAX_CLIQUE: usize = Mask::BITS as usize;

/// Variables in neither `zero` nor `nonzero` are free.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Cell {
    pub zero: Mask,
    pub nonzero: Mask,
    /// The number of a lattice on some of the `nonzero` variables.
    pub lattice: u32,
    /// When looking for minimal primes, the `zero` variables known to be the sole zero of a term.
    pub needed: Mask,
}

/// The single bits of a mask, lowest first.
fn bits(mut mask: Mask) -> impl Iterator<Item = Mask> {
    std::iter::from_fn(move || {
        let bit = mask & mask.wrapping_neg();
        mask ^= bit;
        (bit != 0).then_some(bit)
    })
}

impl Cell {
    pub fn decided(self) -> Mask {
        self.zero | self.nonzero
    }

    /// The part where none of these variables vanishes.
    pub fn surviving(self, term: Mask) -> Option<Cell> {
        (self.zero & term == 0).then_some(Cell { nonzero: self.nonzero | term, ..self })
    }

    /// Splits the part where one more of the term's free variables vanishes, by the first that does.
    fn with_another_zero(self, term: Mask) -> impl Iterator<Item = Cell> {
        let free = term & !self.decided();
        bits(free).map(move |bit| Cell {
            zero: self.zero | bit,
            nonzero: self.nonzero | free & (bit - 1),
            ..self
        })
    }

    /// Appends disjoint cells that cover the part where a term vanishes. With `track`, each of them
    /// also settles whether the term makes one of its variables `needed`.
    pub fn vanishing(self, term: Mask, track: bool, out: &mut Vec<Cell>) {
        let zeros = self.zero & term;
        if zeros == 0 {
            self.with_another_zero(term).for_each(|cell| cell.vanishing(term, track, out));
        } else if track && zeros.is_power_of_two() && zeros & self.needed == 0 {
            out.push(Cell { nonzero: self.nonzero | term & !zeros, needed: self.needed | zeros, ..self });
            out.extend(self.with_another_zero(term));
        } else {
            out.push(self);
        }
    }

    /// The cell with each mask changed.
    pub fn mapped(self, lattice: u32, change: impl Fn(Mask) -> Mask) -> Cell {
        Cell { zero: change(self.zero), nonzero: change(self.nonzero), needed: change(self.needed), lattice }
    }
}

/// Moves bit `i` to bit `positions[i]`.
pub(super) fn spread(mask: Mask, positions: &[u32]) -> Mask {
    bits(mask).fold(0, |all, bit| all | 1 << positions[bit.trailing_zeros() as usize])
}

/// Splits cells until any two have the same pattern of zeros or disjoint ones, unless that gives more
/// than `most` of them.
pub(super) fn aligned(
    cells: &[(Cell, Ports)],
    most: usize,
    budget: &Budget,
) -> Work<Option<Vec<(Cell, Ports)>>> {
    let mut done = Vec::new();
    let mut groups: Vec<Vec<(Cell, usize)>> = vec![cells.iter().map(|cell| cell.0).zip(0..).collect()];
    while let Some(group) = groups.pop() {
        budget.check()?;
        let Some(&(first, _)) = group.first() else { continue };
        let differ =
            group.iter().fold(0, |all, (c, _)| all | c.zero ^ first.zero | c.nonzero ^ first.nonzero);
        let costless = group.iter().fold(differ, |all, (cell, _)| all & cell.decided());
        let Some(variable) = if costless != 0 { costless } else { differ }.checked_ilog2() else {
            done.extend(gathered(group.into_iter().map(|(cell, at)| (cell, cells[at].1.clone())).collect()));
            if done.len() > most {
                return Ok(None);
            }
            continue;
        };
        let bit = 1 << variable;
        let zeroed = group.iter().filter(|(cell, _)| cell.nonzero & bit == 0);
        groups.push(zeroed.map(|&(cell, at)| (Cell { zero: cell.zero | bit, ..cell }, at)).collect());
        groups.push(group.iter().filter_map(|&(cell, at)| Some((cell.surviving(bit)?, at))).collect());
    }
    Ok(Some(gathered(done)))
}

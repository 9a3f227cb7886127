//! Symmetric matrices of doubles on a chordal pattern, on which Cholesky's method makes no further entry. They only propose.

use crate::control::{Budget, Work};
use crate::graph::ChordalGraph;

#[derive(Clone)]
pub(crate) struct Symmetric<'a> {
    shape: &'a ChordalGraph,
    /// By rank.
    diagonal: Vec<f64>,
    /// For each rank, its entries with the later ranks of its clique.
    rows: Vec<Vec<f64>>,
}

impl<'a> Symmetric<'a> {
    pub fn zero(shape: &'a ChordalGraph) -> Symmetric<'a> {
        let rows = (0..shape.len()).map(|rank| vec![0.0; shape.later_ranks(rank).len()]).collect();
        Symmetric { shape, diagonal: vec![0.0; shape.len()], rows }
    }

    /// Adds to the entry of two variables, and to its mirror image.
    pub fn add(&mut self, first: u32, second: u32, value: f64) {
        let [first, second] = [first, second].map(|variable| self.shape.rank_of(variable));
        let rank = first.min(second) as usize;
        if first == second {
            self.diagonal[rank] += value;
        } else {
            let place = self.shape.later_ranks(rank).binary_search(&first.max(second));
            self.rows[rank][place.expect("the pattern has the entry")] += value;
        }
    }

    /// Adds a multiple of the outer product of a sparse vector with itself.
    pub fn add_square(&mut self, variables: &[u32], entries: &[f64], weight: f64) {
        for first in 0..variables.len() {
            for second in 0..=first {
                self.add(variables[first], variables[second], weight * entries[first] * entries[second]);
            }
        }
    }

    /// The solution, by variables, after `shift` is added to the diagonal. `None` unless that seems positive definite.
    pub fn solve(&self, shift: f64, right: &[f64], budget: &Budget) -> Work<Option<Vec<f64>>> {
        let Symmetric { shape, mut diagonal, mut rows } = self.clone();
        let mut values: Vec<f64> = shape.order().iter().map(|&variable| right[variable as usize]).collect();
        for rank in 0..shape.len() {
            let later = shape.later_ranks(rank);
            budget.spend(12 + later.len().pow(2) / 2)?;
            diagonal[rank] += shift;
            if !(diagonal[rank] > 0.0 && diagonal[rank].is_finite()) {
                return Ok(None);
            }
            let (done, rest) = rows.split_at_mut(rank + 1);
            for (place, &other) in later.iter().enumerate() {
                let factor = done[rank][place] / diagonal[rank];
                diagonal[other as usize] -= factor * done[rank][place];
                values[other as usize] -= factor * values[rank];
                // The rest of this clique lies within that of the other rank.
                let mut entries =
                    shape.later_ranks(other as usize).iter().zip(&mut rest[other as usize - rank - 1]);
                for (column, entry) in later.iter().zip(&done[rank]).skip(place + 1) {
                    let (_, target) = entries.find(|(at, _)| *at == column).expect("the order is perfect");
                    *target -= factor * entry;
                }
            }
        }
        for rank in (0..shape.len()).rev() {
            let known: f64 = shape
                .later_ranks(rank)
                .iter()
                .zip(&rows[rank])
                .map(|(&other, entry)| entry * values[other as usize])
                .sum();
            values[rank] = (values[rank] - known) / diagonal[rank];
        }
        let solution: Vec<f64> =
            (0..shape.len() as u32).map(|variable| values[shape.rank_of(variable) as usize]).collect();
        Ok(solution.iter().all(|value| value.is_finite()).then_some(solution))
    }
}

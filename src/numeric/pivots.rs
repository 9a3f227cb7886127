//! Independent rows and columns of a sparse matrix of intervals, by Gaussian elimination.

use super::interval::Interval;
use crate::control::{Budget, Work};
use std::collections::BTreeMap;

/// An entry below this share of its row's first size is taken for what rounding has left of a zero.
const NEGLIGIBLE: f64 = 1e-7;

/// A row, by its columns.
pub(crate) type IntervalRow = BTreeMap<u32, Interval>;

/// For each row a column, or `None` if it seems to depend on earlier rows. The rows and columns that are paired make a matrix
/// that is proved to be regular. Large entries are preferred, after they are multiplied by the appeal of their column.
pub(crate) fn pivots(
    rows: Vec<IntervalRow>,
    appeal: impl Fn(u32) -> f64,
    budget: &Budget,
) -> Work<Vec<Option<u32>>> {
    let mut reduced: Vec<(u32, IntervalRow)> = Vec::new();
    let mut row_of_column = BTreeMap::<u32, usize>::new();
    let mut chosen = Vec::new();
    for mut row in rows {
        let size = row.values().map(|entry| entry.magnitude()).fold(0.0, f64::max);
        // A reduced row has no pivot of an earlier one, so this ends.
        while let Some(&at) = row.keys().filter_map(|column| row_of_column.get(column)).min() {
            let (column, pivot_row) = &reduced[at];
            budget.spend(8 * (row.len() + pivot_row.len()))?;
            let entry = row.remove(column).expect("the row has the column");
            let factor = Interval::ENTIRE.as_factor(entry, pivot_row[column]).expect("a pivot is not zero");
            for (&other, &value) in pivot_row.iter().filter(|(other, _)| *other != column) {
                *row.entry(other).or_insert(Interval::ZERO) += -(factor * value);
            }
        }
        let merit = |(column, entry): &(&u32, &Interval)| entry.mignitude() * appeal(**column);
        let sure = row.iter().filter(|(_, entry)| entry.mignitude() > NEGLIGIBLE * size);
        let column = sure.max_by(|a, b| merit(a).total_cmp(&merit(b))).map(|(&column, _)| column);
        if let Some(column) = column {
            row_of_column.insert(column, reduced.len());
            reduced.push((column, row));
        }
        chosen.push(column);
    }
    Ok(chosen)
}

//! Lists, and matrices as lists of rows.

use super::convert::{Equatable, Item, ListOf, Numeric, Other};
use crate::algebra::{Rational, shortest_recurrence};
use crate::control::Budget;
use crate::lang::Value;
use crate::lang::error::{Run, RunError};
use crate::lang::value::{List, Sum, check_length};
use crate::syntax::ast::Operator;
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// The number of columns of a matrix.
fn width<T>(rows: &[Vec<T>]) -> Run<usize> {
    let width = rows.first().map_or(0, Vec::len);
    let ragged = |row: &Vec<T>| {
        Err(RunError::Expected("rows of one length", format!("lengths {width} and {}", row.len())))
    };
    rows.iter().find(|row| row.len() != width).map_or(Ok(width), ragged)
}

fn subsets(list: &List, size: usize, budget: &Budget) -> Run<Vec<ListOf<Item>>> {
    let Some(spare) = list.len().checked_sub(size as u64) else { return Ok(Vec::new()) };
    let count = (1..=spare.min(size as u64))
        .try_fold(1u64, |count, step| Some(count.checked_mul(list.len() + 1 - step)? / step));
    check_length(count.map_or(u64::MAX, |count| count.saturating_mul(size as u64 + 1)), budget)?;
    let subset = |chosen: Vec<u64>| {
        budget.check()?;
        Ok(List::from_iter(chosen.into_iter().map(|at| list.get(at))).into())
    };
    (0..list.len()).combinations(size).map(subset).collect()
}

builtins! {
    /// The pairs of the items in the same places of two lists, which must have one length.
    /// > zip(1..=2, ["a", "b"])
    /// [(1, "a"), (2, "b")]
    fn zip(_, first: Vec<Item>, second: Vec<Other>) -> Vec<(Item, Other)> {
        if first.len() != second.len() {
            return Err(RunError::Expected("lists of one length", format!("lengths {} and {}", first.len(), second.len())));
        }
        first.into_iter().zip(second).collect()
    }

    /// The items of some lists, in one list.
    /// > flatten([[1], [], [2, 3]])
    /// [1, 2, 3]
    fn flatten(cx, lists: Vec<ListOf<Item>>) -> Vec<Item> {
        check_length(lists.iter().fold(0, |length, list| list.0.len().saturating_add(length)), cx.budget())?;
        lists.iter().flat_map(|list| list.0.iter().map(Item)).collect()
    }

    /// The items without repeats, each where it first occurs.
    /// > unique([3, 1, 3])
    /// [3, 1]
    fn unique(cx, list: Vec<Equatable>) -> Vec<Equatable> {
        let keys = Value::fingerprints(list.iter().map(|item| &item.0));
        let mut alike = FxHashMap::<u64, Vec<usize>>::default();
        let mut kept = Vec::<Equatable>::new();
        for (item, key) in list.into_iter().zip(keys) {
            let others = alike.entry(key).or_default();
            if !List::from_iter(others.iter().map(|&at| kept[at].0.clone())).contains(&item.0, cx.budget())? {
                others.push(kept.len());
                kept.push(item);
            }
        }
        kept
    }

    /// The ways to choose k items, in lexicographic order of their places.
    /// > subsets(1..=3, 2)
    /// [[1, 2], [1, 3], [2, 3]]
    fn subsets(cx, xs: ListOf<Item>, k: usize) -> Vec<ListOf<Item>> { subsets(&xs.0, k, cx.budget())? }

    /// A matrix, as the list of its rows, filled row by row.
    /// > matrix(1..=6, 2, 3)
    /// [[1, 2, 3], [4, 5, 6]]
    fn matrix(cx, entries: Vec<Item>, rows: usize, columns: usize) -> Vec<Vec<Item>> {
        if rows.checked_mul(columns) != Some(entries.len()) {
            return Err(RunError::Expected("an entry for each place", format!("{} entries for {rows} rows of {columns}", entries.len())));
        }
        check_length(rows as u64, cx.budget())?;
        let mut entries = entries.into_iter();
        (0..rows).map(|_| entries.by_ref().take(columns).collect()).collect()
    }

    /// The columns of a matrix.
    /// > transpose([[1, 2, 3], [4, 5, 6]])
    /// [[1, 4], [2, 5], [3, 6]]
    fn transpose(_, rows: Vec<Vec<Item>>) -> Vec<Vec<Item>> {
        (0..width(&rows)?).map(|column| rows.iter().map(|row| Item(row[column].0.clone())).collect()).collect()
    }

    /// The product of two matrices.
    /// > matrix_product([[1, 1], [1, 0]], [[1, 1], [1, 0]])
    /// [[2, 1], [1, 1]]
    fn matrix_product(cx, left: Vec<Vec<Numeric>>, right: Vec<Vec<Numeric>>) -> Vec<Vec<Numeric>> {
        let inner = width(&left)?;
        let columns = width(&right)?;
        let budget = cx.budget();
        if inner != right.len() && !left.is_empty() {
            let found = format!("{inner} columns and {} rows", right.len());
            return Err(RunError::Expected("as many columns on the left as rows on the right", found));
        }
        let entry = |row: &[Numeric], column: usize| {
            let mut sum = Sum::new(Value::int(0));
            for (a, other) in row.iter().zip(&right) {
                budget.check()?;
                let term = a.0.clone().apply(Operator::Mul, other[column].0.clone(), false, budget)?;
                sum.apply(Operator::Add, term, false, budget)?;
            }
            Ok(Numeric(sum.finish()))
        };
        left.iter().map(|row| (0..columns).map(|column| entry(row, column)).collect()).collect::<Run<_>>()?
    }

    /// The shortest list c for which each value is `c[0]*a[n-1] + c[1]*a[n-2] + ...`. It is an error unless there
    /// are two values more than it takes to determine that. A recurrence that fits is evidence, and not a proof.
    /// > recurrence([count(colorings(cycle(n), 3)) for n in 3..12])
    /// [1, 2]
    fn recurrence(cx, values: Vec<Rational>) -> Vec<Rational> {
        let found = shortest_recurrence(&values, cx.budget())?;
        if values.len() < 2 * found.len() + 2 {
            return Err(RunError::Unconfirmed { given: values.len(), length: found.len() });
        }
        found
    }
}

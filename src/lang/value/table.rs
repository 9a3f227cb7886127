//! Values as the rows of a table.

use super::{List, Value};
use crate::algebra::{Field, Number, Ring};
use crate::control::{Budget, Work};
use crate::format::{Table, TableCell};
use crate::lang::error::{Run, RunError};
use unicode_width::UnicodeWidthStr;

/// The most points that the REPL shows.
const SHOWN_POINTS: usize = 20;

/// Who is to read a table.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Audience {
    Person,
    /// It takes `1/2` for a date, so fractions become decimals.
    Spreadsheet,
}

fn names(ring: &Ring) -> Vec<String> {
    (0..ring.variable_count() as u32).map(|variable| ring.name(variable).to_string()).collect()
}

/// How many of some things there are, and are shown.
fn shown_of(all: u64, noun: &str) -> String {
    match all {
        1 => format!("1 {noun}"),
        _ if all > SHOWN_POINTS as u64 => format!("{SHOWN_POINTS} of {all} {noun}s"),
        _ => format!("{all} {noun}s"),
    }
}

impl Value {
    /// The items of a list or a tuple, or else the value alone.
    pub(in crate::lang) fn cells(self, budget: &Budget) -> Work<Vec<Value>> {
        match self {
            Value::List(list) => list.into_vec(budget),
            Value::Tuple(items) => Ok(items.to_vec()),
            single => Ok(vec![single]),
        }
    }

    fn cell(&self, audience: Audience, budget: &Budget) -> Work<TableCell> {
        let is_plain = |number: &Number| match number.exact_field() {
            Some(field) => field.degree() == 1,
            None => number.is_real() == Ok(true),
        };
        Ok(match (self, audience) {
            (Value::Poly(f), _) if f.ring().field() == Field::QQ && f.is_constant() => {
                Value::Rat(f.as_constant().expect("it is a constant of QQ")).cell(audience, budget)?
            }
            (Value::Rat(value), Audience::Spreadsheet) => TableCell::Number(value.as_decimal()),
            (Value::Number(number), Audience::Spreadsheet) if !is_plain(number) => {
                TableCell::Text(number.to_string())
            }
            (Value::Rat(_) | Value::Number(_), _) => TableCell::Number(self.printed(budget)?),
            _ => TableCell::Text(self.printed(budget)?),
        })
    }

    /// The ring that some values are all points of.
    fn ring_of_points(rows: &[Value]) -> Option<&Ring> {
        let ring =
            |row| if let &Value::List(List::Point(ref point)) = row { Some(&point.ring) } else { None };
        ring(rows.first()?).filter(|first| rows.iter().all(|row| ring(row) == Some(first)))
    }

    pub(in crate::lang) fn coordinate_names(rows: &[Value]) -> Option<Vec<String>> {
        Value::ring_of_points(rows).filter(|ring| ring.variable_count() > 1).map(names)
    }

    /// Points bring their own header.
    pub(in crate::lang) fn table(
        rows: Vec<Value>,
        header: Option<Vec<String>>,
        audience: Audience,
        budget: &Budget,
    ) -> Run<Table> {
        let header = header.or_else(|| Value::ring_of_points(&rows).map(names));
        let cells =
            |row: Value| row.cells(budget)?.iter().map(|value| value.cell(audience, budget)).collect();
        let rows = rows.into_iter().map(cells).collect::<Work<Vec<Vec<TableCell>>>>()?;
        match header.as_ref().zip(rows.iter().map(Vec::len).max()) {
            Some((titles, columns)) if titles.len() != columns => Err(RunError::Expected(
                "a title for each column",
                format!("{} for {columns} columns", titles.len()),
            )),
            _ => Ok(Table { header, rows }),
        }
    }

    /// The first solutions of a list, one on each line.
    fn solution_lines(list: &List) -> Option<String> {
        let line = |value: Value| {
            if let Value::Solution(solution) = value { Some(solution.to_string()) } else { None }
        };
        let lines = list.iter().take(SHOWN_POINTS).map(line).collect::<Option<Vec<String>>>()?;
        (lines.len() > 1).then(|| format!("{}\n{}", lines.join("\n"), shown_of(list.len(), "solution")))
    }

    /// The first points of a list as a table that fits some columns of text: one on each line, or else one in each column.
    pub(crate) fn point_table(&self, columns: usize, budget: &Budget) -> Run<Option<String>> {
        let Value::List(list) = self else { return Ok(None) };
        let first: Vec<Value> = list.iter().take(SHOWN_POINTS).collect();
        let Some(ring) = Value::ring_of_points(&first).cloned() else {
            return Ok(Value::solution_lines(list));
        };
        if !(1..=2 * SHOWN_POINTS).contains(&ring.variable_count()) {
            return Ok(None);
        }
        let table = Value::table(first, None, Audience::Person, budget)?;
        let coordinate = |(at, name): (usize, String)| {
            [TableCell::Text(name)].into_iter().chain(table.rows.iter().map(|row| row[at].clone())).collect()
        };
        let turned =
            Table { header: None, rows: names(&ring).into_iter().enumerate().map(coordinate).collect() };
        let fitting = [&table, &turned]
            .map(Table::aligned)
            .into_iter()
            .find(|lines| lines.iter().all(|line| line.width() <= columns));
        let count = shown_of(list.len(), "point");
        Ok(fitting.map(|lines| format!("{}\n{count}", lines.join("\n"))))
    }
}

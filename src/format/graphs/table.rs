//! The rows and columns of a delimited text, as spreadsheets and scripts write it.

use super::GraphProblem;
use crate::format::error::{Parsed, fault, span_of};
use smallvec::SmallVec;

pub(super) struct Row<'a> {
    pub line: &'a str,
    /// Without their quotation marks, but with those inside still doubled.
    pub cells: SmallVec<[&'a str; 4]>,
}

pub(super) struct Table<'a> {
    text: &'a str,
    /// `None` stands for any white space.
    delimiter: Option<char>,
}

fn content(text: &str) -> impl Iterator<Item = &str> {
    let is_blank = |line: &str| line.chars().all(|c| matches!(c, ',' | ';') || c.is_whitespace());
    let is_comment = |line: &str| ["#", "%", "//", "sep="].iter().any(|start| line.starts_with(start));
    text.lines().map(str::trim).filter(move |line| !is_blank(line) && !is_comment(line))
}

/// The length of the quoted cell at the start of `rest`, up to its closing mark.
fn quoted_length(rest: &str) -> Option<usize> {
    let mut end = 1;
    loop {
        end += rest[end..].find('"')? + 1;
        if !rest[end..].starts_with('"') {
            return Some(end);
        }
        end += 1;
    }
}

impl<'a> Table<'a> {
    /// Takes the first of tab, semicolon and comma that splits each of the first lines.
    pub fn new(text: &'a str) -> Table<'a> {
        let splits = |&delimiter: &char| {
            let table = Table { text, delimiter: Some(delimiter) };
            let mut first = table.rows().take(20).map(|row| row.is_ok_and(|row| row.cells.len() > 1));
            // A single faulty line is reported better under the delimiter of the others.
            first.next() == Some(true)
                && first.filter(|split| !split).count() <= usize::from(delimiter != '\t')
        };
        Table { text, delimiter: ['\t', ';', ','].into_iter().find(splits) }
    }

    pub fn rows(&self) -> impl Iterator<Item = Parsed<Row<'a>>> {
        content(self.text).map(|line| self.split(line))
    }

    fn split(&self, line: &'a str) -> Parsed<Row<'a>> {
        let ends_cell = |c: char| self.delimiter.map_or(c.is_whitespace(), |delimiter| c == delimiter);
        let (mut cells, mut rest) = (SmallVec::new(), line);
        // NetworkX writes an edge's attributes in braces.
        while !(rest.is_empty() || cells.len() >= 2 && rest.starts_with(['#', '{'])) {
            let mut length = rest.find(ends_cell).unwrap_or(rest.len());
            let mut cell = &rest[..length];
            if rest.starts_with('"') {
                let unclosed = || fault(GraphProblem::UnclosedQuote, span_of(self.text, &rest[..1]));
                length = quoted_length(rest).ok_or_else(unclosed)?;
                cell = &rest[1..length - 1];
                let after = rest[length..].trim_start_matches(|c: char| c.is_whitespace() && !ends_cell(c));
                if !(after.starts_with(ends_cell)
                    || after.starts_with('#')
                    || after.trim_matches([';', ',']).is_empty())
                {
                    return Err(fault(GraphProblem::AfterQuote, span_of(self.text, after)));
                }
            } else if let Some(comment) = cell.find(" #").filter(|_| !cells.is_empty()) {
                (cell, length) = (&cell[..comment], rest.len());
            }
            cells.push(cell.trim());
            rest = rest[length..].trim_start_matches(|c: char| c.is_whitespace() && !ends_cell(c));
            rest = rest.strip_prefix(ends_cell).unwrap_or(rest).trim_start();
        }
        while cells.last().is_some_and(|cell: &&str| cell.is_empty()) {
            cells.pop();
        }
        // Some lists end each line as a statement.
        if let Some(last) = cells.last_mut().filter(|_| line.ends_with([';', ','])) {
            *last = last.trim_end_matches([';', ',']);
        }
        Ok(Row { line, cells })
    }
}

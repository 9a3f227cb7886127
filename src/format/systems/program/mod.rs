//! Systems as people paste them: a plain list, or a short program for SymPy, Sage, Julia, Mathematica, Maple, Magma,
//! Singular, Macaulay2 or MATLAB.
//!
//! One reader serves them all, with a description of each [dialect](Dialect). It runs nothing. It follows declarations
//! and assignments, and takes for the system what the program asks about, or else the one thing that it defines and
//! never uses. Every token is accounted for: whatever could change the system and is not understood is refused.

mod answers;
mod assignments;
mod choice;
mod clean;
mod commands;
mod conditions;
mod declared;
mod definitions;
mod dialect;
mod doubts;
mod items;
mod lists;
mod model;
mod names;
mod orders;
mod questions;
mod reader;
mod reals;
mod rings;
mod statements;
mod values;
mod words;

use super::RealProblem;
use super::request::Request;
use crate::format::error::Parsed;
use crate::system::Model;
use dialect::Dialect;
use reader::Reader;
use reals::Reals;

/// Whether a file with this extension is a program.
pub(super) fn is_extension(extension: &str) -> bool {
    Dialect::any_has_extension(extension)
}

#[cfg(feature = "cli")]
pub(super) fn has_optimizer(text: &str) -> bool {
    reals::has_optimizer(text)
}

/// Reads all statements, and hands the reader on with the items of the system.
fn read<T>(
    text: &str,
    extension: &str,
    request: &Request,
    reals: Option<Reals>,
    finish: impl FnOnce(Reader, Vec<usize>) -> Parsed<T>,
) -> Parsed<T> {
    let dialect = Dialect::of(text, extension);
    let cleaned = clean::cleaned(text, &dialect);
    let mut reader = Reader::new(&cleaned, dialect, request, reals)?;
    let rest = reader.statements().map_err(|fault| words::comprehension(&cleaned.text).unwrap_or(fault))?;
    let choice::System { items, origin } = reader.system(rest)?;
    let mut description = format!("{}{origin}", dialect.name);
    if cleaned.printed > 0 {
        description += &format!("; {} lines are taken for its output", cleaned.printed);
    }
    request.describe(description);
    finish(reader, items)
}

pub(super) fn parse(text: &str, extension: &str, request: &Request) -> Parsed<Model> {
    read(text, extension, request, None, |reader, items| reader.model(items))
}

/// The same with inequalities, assumptions, and what is to be minimized.
pub(super) fn parse_problem(text: &str, extension: &str, request: &Request) -> Parsed<RealProblem> {
    read(text, extension, request, Some(Reals::default()), |reader, items| reader.problem(items))
}

//! Readers of polynomial systems.

mod declaration;
mod derivative;
mod equations;
mod error;
mod list;
mod logical;
mod msolve;
mod parameters;
mod phc;

mod program;
mod radicals;
mod regions;
mod request;
mod symbolic_data;
#[cfg(test)]
mod tests;
mod xml;

pub(crate) use equations::parse_equations;
pub(crate) use regions::{RealProblem, Text, read_problem, read_region};
#[cfg(feature = "cli")]
pub(super) use regions::{is_about_reals, problem_in};

use super::error::{Parsed, fault};
use super::{FormatError, extension, smt, text};
use crate::algebra::{Field, Rational};
use crate::control::Budget;
use crate::syntax::data::{UnknownName, variable_name};
use crate::system::Model;
use error::SystemProblem;
use logical::rules::{self, Syntax};
use logical::sbml;
use request::Request;
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};

/// How to read a system.
#[derive(Default)]
pub(crate) struct Reading {
    /// A field to reduce it to.
    pub field: Option<Field>,
    /// A file of values to put in.
    pub parameters: Option<PathBuf>,
    /// Values that override those.
    pub values: Vec<(String, Rational)>,
    /// Parameters that stay variables.
    pub free: Vec<String>,
}

/// A system, and words that say how its text was understood.
pub(crate) struct Described {
    pub model: Model,
    pub description: String,
}

pub(crate) fn read_system(path: &Path, reading: &Reading, budget: &Budget) -> Result<Model, FormatError> {
    Ok(system_in(&text::read_with_warning(path, budget)?, path, reading, budget)?.model)
}

/// What a file with this text would give.
pub(crate) fn parse_system(text: &str, reading: &Reading, budget: &Budget) -> Result<Model, FormatError> {
    Ok(system_in(&pasted(text), Path::new("<text>"), reading, budget)?.model)
}

/// A text as it would come from a file.
fn pasted(text: &str) -> String {
    text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n")
}

/// What a reader makes of a text under the caller's options, and words that say how it was understood.
fn read_as<T>(
    text: &str,
    path: &Path,
    reading: &Reading,
    budget: &Budget,
    read: impl FnOnce(&mut Request) -> Parsed<T>,
) -> Result<(T, String), FormatError> {
    let name = |spelling: &String| variable_name(&spelling.split_whitespace().collect::<String>());
    let mut request = Request::new(reading.field, budget);
    request.values = reading.values.iter().map(|(spelling, value)| (name(spelling), value.clone())).collect();
    request.free = reading.free.iter().map(name).collect();
    let named: Vec<String> = request.parameters().map(ToString::to_string).collect();
    let mut seen = FxHashSet::default();
    if let Some(twice) = named.iter().find(|&name| !seen.insert(name)) {
        return Err(FormatError::refused("read", path, SystemProblem::Repeated(twice.clone())));
    }
    if let Some(path) = &reading.parameters {
        let text = text::read_with_warning(path, budget)?;
        let more = parameters::parse(&text, &request).map_err(|fault| fault.in_file(path, &text))?;
        request.values.extend(more);
    }
    let content = read(&mut request).map_err(|fault| fault.in_file(path, text))?;
    let description = request.description.into_inner();
    budget.explain(|| format!("read {} as {description}", path.display()));
    let in_text = request.names.into_inner();
    match named.iter().find(|&name| !in_text.contains(name)) {
        Some(unknown) => {
            Err(FormatError::refused("read", path, UnknownName::among(unknown, in_text.into_iter())))
        }
        None => Ok((content, description)),
    }
}

pub(super) fn system_in(
    text: &str,
    path: &Path,
    reading: &Reading,
    budget: &Budget,
) -> Result<Described, FormatError> {
    let (model, description) =
        read_as(text, path, reading, budget, |request| parse(text, &extension(path), request))?;
    Ok(Described { model, description })
}

#[derive(Clone, Copy)]
enum Format {
    Msolve,
    SymbolicData,
    Phc,
    Sbml,
    Rules(Syntax),
    /// Or a plain list.
    Program,
    Smt,
    Graph,
}

impl Format {
    fn of(text: &str, extension: &str) -> Format {
        match extension {
            "ms" => Format::Msolve,
            _ if extension == "smt2" || smt::recognizes(text) => Format::Smt,
            _ if extension == "sbml" || sbml::recognizes(text) => Format::Sbml,
            "xml" => Format::SymbolicData,
            "phc" => Format::Phc,
            "bnet" => Format::Rules(Syntax::of(text).unwrap_or(Syntax::BoolNet)),
            "aeon" => Format::Rules(Syntax::Aeon),
            "col" | "gr" | "g6" | "mtx" | "td" => Format::Graph,
            _ if symbolic_data::recognizes(text) => Format::SymbolicData,
            _ => match Syntax::of(text) {
                Some(syntax) => Format::Rules(syntax),
                None if msolve::recognizes(text) => Format::Msolve,
                None if phc::recognizes(text) => Format::Phc,
                None => Format::Program,
            },
        }
    }
}

/// Whether a text is meant as a system, by its extension or by marks that no graph has. A line of two numbers is the
/// header of PHCpack, but also an edge.
pub(super) fn is_marked(text: &str, extension: &str) -> bool {
    match Format::of(text, extension) {
        Format::Msolve | Format::SymbolicData | Format::Sbml | Format::Rules(_) | Format::Smt => true,
        Format::Phc => extension == "phc",
        Format::Program => program::is_extension(extension) || text.trim_start().starts_with('<'),
        Format::Graph => false,
    }
}

fn parse(text: &str, extension: &str, request: &Request) -> Parsed<Model> {
    match Format::of(text, extension) {
        Format::Msolve => msolve::parse(text, request).map(Model::from),
        Format::SymbolicData => symbolic_data::parse(text, request).map(Model::from),
        Format::Phc => phc::parse(text, request).map(Model::from),
        Format::Sbml => sbml::parse(text, request),
        Format::Rules(syntax) => rules::parse(text, syntax, request),
        Format::Program => program::parse(text, extension, request),
        Format::Smt => Err(fault(SystemProblem::Smt, 0..0)),
        Format::Graph => Err(fault(SystemProblem::Graph, 0..0)),
    }
}

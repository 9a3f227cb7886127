//! Reading regions, and things to minimize on them.

use super::radicals::{MAX_RADICALS, field_of};
use super::request::{Request, ring_fault};
use super::{Format, Reading, SystemProblem, parse, pasted, program, read_as};
use crate::algebra::Polynomial;
use crate::control::Budget;
use crate::format::error::{ContentProblem, Fault, Parsed, fault};
use crate::format::{FormatError, extension, smt, text};
use crate::region::Region;
use crate::surd::squarefree_part;
use crate::syntax::data::DataProblem;
use std::path::Path;

pub(crate) struct RealProblem {
    pub region: Region,
    /// What is to be minimized.
    pub objective: Option<Polynomial>,
    /// Whether that is the negative of what the text maximizes.
    pub is_maximized: bool,
}

/// Where a text comes from.
#[derive(Clone, Copy)]
pub(crate) enum Text<'a> {
    File(&'a Path),
    Given(&'a str),
}

impl<'a> Text<'a> {
    fn path(self) -> &'a Path {
        if let Text::File(path) = self { path } else { Path::new("<text>") }
    }

    fn problem(self, reading: &Reading, budget: &Budget) -> Result<RealProblem, FormatError> {
        let text = match self {
            Text::File(path) => text::read_with_warning(path, budget)?,
            Text::Given(text) => pasted(text),
        };
        Ok(problem_in(&text, self.path(), reading, budget)?.0)
    }
}

/// The region of a text. A function to minimize is left aside.
pub(crate) fn read_region(text: Text, reading: &Reading, budget: &Budget) -> Result<Region, FormatError> {
    Ok(text.problem(reading, budget)?.region)
}

/// The function that a text minimizes, and its region.
pub(crate) fn read_problem(
    text: Text,
    reading: &Reading,
    budget: &Budget,
) -> Result<(Polynomial, Region), FormatError> {
    let RealProblem { region, objective, .. } = text.problem(reading, budget)?;
    Ok((
        objective.ok_or_else(|| FormatError::refused("read", text.path(), SystemProblem::NoObjective))?,
        region,
    ))
}

/// Whether a text can only be meant as a problem about real points, though it might pass for a system.
#[cfg(feature = "cli")]
pub(in crate::format) fn is_about_reals(text: &str, extension: &str) -> bool {
    match Format::of(text, extension) {
        Format::Smt => true,
        Format::Program => program::has_optimizer(text),
        _ => false,
    }
}

/// The problem in a text, and words that say how it was understood.
pub(in crate::format) fn problem_in(
    text: &str,
    path: &Path,
    reading: &Reading,
    budget: &Budget,
) -> Result<(RealProblem, String), FormatError> {
    read_as(text, path, reading, budget, |request| with_square_roots(text, &extension(path), request))
}

/// Reads a text again over a larger field each time that it has a new square root, unless the caller has named a field.
fn with_square_roots(text: &str, extension: &str, request: &mut Request) -> Parsed<RealProblem> {
    let may_extend = request.field.is_none();
    let mut squares = Vec::new();
    loop {
        match parse_problem(text, extension, request) {
            Err(Fault { problem: ContentProblem::Data(DataProblem::Irrational(_, square)), span })
                if may_extend && !square.is_negative() =>
            {
                let part = squarefree_part(&square);
                if squares.len() == MAX_RADICALS || squares.contains(&part) {
                    return Err(fault(SystemProblem::Radicals, span));
                }
                squares.push(part);
                let (field, radicals) =
                    field_of(&squares, text, request.budget).map_err(|error| ring_fault(error, span))?;
                request.field = Some(field);
                request.radicals = radicals;
            }
            outcome => return outcome,
        }
    }
}

fn parse_problem(text: &str, extension: &str, request: &Request) -> Parsed<RealProblem> {
    let region = match Format::of(text, extension) {
        Format::Program => return program::parse_problem(text, extension, request),
        Format::Smt => {
            request.describe("an SMT-LIB script");
            smt::parse(text, request.budget)?
        }
        _ => Region::of_system(&parse(text, extension, request)?.expanded(request.budget)?, &[]),
    };
    Ok(RealProblem { region, objective: None, is_maximized: false })
}

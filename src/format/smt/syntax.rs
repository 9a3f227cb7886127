//! S-expressions.

use super::SmtProblem;
use crate::control::Budget;
use crate::format::error::{Parsed, fault};
use crate::syntax::data::DataProblem;
use std::ops::Range;

/// Terms are evaluated by recursion. Programs write polynomials in Horner's form, which nests deeply.
pub(super) const MAX_DEPTH: usize = 4000;

pub(super) struct Form<'a> {
    pub span: Range<usize>,
    pub kind: FormKind<'a>,
}

pub(super) enum FormKind<'a> {
    /// Without its bars, if it has them. A keyword is one too.
    Symbol(&'a str),
    Number(&'a str),
    Text,
    List(Vec<Form<'a>>),
}

impl<'a> Form<'a> {
    pub fn symbol(&self) -> Parsed<&'a str> {
        if let FormKind::Symbol(name) = self.kind { Ok(name) } else { Err(self.expected("a name")) }
    }

    pub fn list(&self) -> Parsed<&[Form<'a>]> {
        if let FormKind::List(items) = &self.kind {
            Ok(items)
        } else {
            Err(self.expected("a list in brackets"))
        }
    }

    pub fn refusal(&self, problem: SmtProblem) -> crate::format::error::Fault {
        fault(problem, self.span.clone())
    }

    pub fn expected(&self, what: &'static str) -> crate::format::error::Fault {
        self.refusal(SmtProblem::Expected(what))
    }
}

/// The length and the kind of the token that a text starts with, which is no bracket.
fn token(rest: &str) -> Result<(usize, FormKind<'_>), SmtProblem> {
    if let Some(quoted) = rest.strip_prefix('|') {
        let length = quoted.find('|').ok_or(SmtProblem::Unclosed("quoted name"))?;
        return Ok((length + 2, FormKind::Symbol(&quoted[..length])));
    }
    // A doubled quotation mark within a string reads as the end of one and the start of another, which does no harm.
    if let Some(quoted) = rest.strip_prefix('"') {
        return Ok((quoted.find('"').ok_or(SmtProblem::Unclosed("string"))? + 2, FormKind::Text));
    }
    let word = &rest[..rest.find(|c: char| c.is_whitespace() || "();\"|".contains(c)).unwrap_or(rest.len())];
    Ok((
        word.len(),
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            FormKind::Number(word)
        } else {
            FormKind::Symbol(word)
        },
    ))
}

pub(super) fn forms<'a>(text: &'a str, budget: &Budget) -> Parsed<Vec<Form<'a>>> {
    let mut open: Vec<(usize, Vec<Form>)> = Vec::new();
    let mut current = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        budget.check()?;
        let start = at;
        at += first.len_utf8();
        match first {
            _ if first.is_whitespace() => {}
            ';' => at = text[at..].find('\n').map_or(text.len(), |length| at + length),
            '(' if open.len() == MAX_DEPTH => {
                return Err(fault(
                    DataProblem::TooLarge { what: "the nesting of brackets", limit: MAX_DEPTH as u64 },
                    start..at,
                ));
            }
            '(' => open.push((start, std::mem::take(&mut current))),
            ')' => {
                let (start, outer) = open
                    .pop()
                    .ok_or_else(|| fault(SmtProblem::Expected("a command, and not `)`"), start..at))?;
                let items = std::mem::replace(&mut current, outer);
                current.push(Form { span: start..at, kind: FormKind::List(items) });
            }
            _ => {
                let (length, kind) = token(&text[start..]).map_err(|problem| fault(problem, start..at))?;
                at = start + length;
                current.push(Form { span: start..at, kind });
            }
        }
    }
    match open.first() {
        Some(&(start, _)) => Err(fault(SmtProblem::Unclosed("bracket"), start..start + 1)),
        None => Ok(current),
    }
}

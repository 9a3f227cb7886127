//! SMT-LIB scripts in the logic QF_NRA (Barrett, Fontaine and Tinelli, *The SMT-LIB standard*, version 2.6, 2017).

mod script;
mod syntax;
mod terms;
#[cfg(test)]
mod tests;
mod write;

pub(super) use script::{parse, recognizes};
pub(super) use write::write;

use super::error::ContentProblem;
use thiserror::Error;

#[derive(Debug, Error)]
enum SmtProblem {
    #[error("this {0} is never closed")]
    Unclosed(&'static str),
    #[error("expected {0}")]
    Expected(&'static str),
    #[error(
        "the logic is {0}, and only QF_NRA and its part QF_LRA can be read: polynomials over the reals, without quantifiers"
    )]
    Logic(String),
    #[error("the sort {0} is not in QF_NRA, which has Real and Bool")]
    Sort(String),
    #[error("a function with arguments is not in QF_NRA, unless `define-fun` gives it a body")]
    Uninterpreted,
    #[error("quantifiers are not in QF_NRA; `project` eliminates variables")]
    Quantifier,
    #[error("`{0}` is neither declared nor an operator of QF_NRA")]
    Unknown(String),
    #[error("`{0}` is declared twice")]
    Repeated(String),
    #[error("`{0}` cannot take {1} arguments")]
    Arity(String, usize),
    #[error(
        "SMT-LIB leaves a quotient by zero open, so a divisor must be a number other than zero; multiply the condition out"
    )]
    Divisor,
    #[error("`{0}` makes this a script of several problems; keep one, with a single `check-sat`")]
    Incremental(String),
}

impl From<SmtProblem> for ContentProblem {
    fn from(problem: SmtProblem) -> ContentProblem {
        ContentProblem::Reader(Box::new(problem))
    }
}

//! Why a script is refused before it runs.

use crate::format::FormatError;
use crate::lang::signature::Signature;
use crate::lang::types::Class;
use crate::lang::{Severity, Type};
use crate::syntax::ast::Operator;
use crate::syntax::data::DataProblem;
use crate::syntax::{Span, SyntaxProblem};
use std::sync::Arc;
use thiserror::Error;

const REAL_QUESTIONS: &str = "this is a question about complex solutions, and inequalities speak of real points; for those, ask `real_count`, `real_solutions`, `real_sample` or `is_empty`";

pub(in crate::lang) struct Refusal {
    pub problem: Problem,
    pub span: Span,
}

pub(super) type Checked<T> = Result<T, Box<Refusal>>;

#[derive(Debug, Error)]
pub(in crate::lang) enum Problem {
    /// With advice that knowing the names has added.
    #[error("{0}")]
    Syntax(SyntaxProblem, Option<String>),
    #[error(transparent)]
    Import(FormatError),
    /// What kind of thing it should be, its name, and advice.
    #[error("there is no {0} named `{1}`")]
    Unknown(&'static str, String, Option<String>),
    #[error("expected {expected}, but found {found}")]
    Mismatch { expected: Type, found: Type },
    #[error("`{name}` holds {expected}, so it cannot take {found}")]
    Reassigned { name: String, expected: Type, found: Type },
    /// What must have one type, and two types that they have.
    #[error("{0} must have one type, but here {1} meets {2}")]
    Disagree(&'static str, Type, Type),
    #[error("`{0}` does not apply to {1} and {2}")]
    Operands(Operator, Type, Type),
    #[error("`{0}` cannot be part of a chain of comparisons; join them with `and`")]
    Chained(Operator),
    /// What is needed, in words, and what is there.
    #[error("expected {0}, but found {1}")]
    Needs(&'static str, Type),
    #[error("this starts a new statement, whose value is lost")]
    Dangling,
    #[error("this gives no value")]
    NoValue,
    #[error("`{0}` cannot change, because it was not declared with `let mut`")]
    Immutable(String),
    #[error("only a name, or an item of a list such as `a[i][j]`, can be assigned to")]
    Target,
    #[error("`{0}` is a function, and can only be called")]
    FunctionAsValue(String),
    #[error("`{0}` has type {1}, and is not a function")]
    NotCallable(String, Type),
    #[error("`{name}` {fault}", name = .overloads[0].name)]
    Call { overloads: Vec<Arc<Signature>>, fault: CallFault },
    #[error("expected {0} {noun}, but found {1}", noun = if *.0 == 1 { "index" } else { "indices" })]
    IndexCount(usize, usize),
    #[error("the index of a tuple must be a number from 0 to {}, written out", .0 - 1)]
    TupleIndex(usize),
    #[error("this pattern does not fit {0}")]
    Pattern(Type),
    #[error("the name `{0}` is declared twice")]
    Duplicate(String),
    #[error("a ring needs a field, and then its variables in brackets")]
    RingForm,
    #[error("`{0}` can be used only {1}")]
    Misplaced(&'static str, &'static str),
    #[error("`{0}` must give {1}, but it can end without a value")]
    MissingResult(String, Type),
    #[error("{0} is over the limit of {1}")]
    Limit(&'static str, usize),
}

#[derive(Debug, Error)]
pub(in crate::lang) enum CallFault {
    #[error("takes at most {0} {noun}, but is given {1}", noun = if *.0 == 1 { "argument" } else { "arguments" })]
    TooMany(usize, usize),
    #[error("needs the argument `{0}`")]
    Missing(String),
    #[error("has no argument named `{0}`")]
    UnknownName(String),
    #[error("is given the argument `{0}` twice")]
    Twice(String),
    #[error("is given an argument without a name after one with a name")]
    Order,
    #[error("expects {expected} for `{name}`, but is given {found}")]
    Type { name: String, expected: Type, found: Type },
    #[error("works on {}, but is given {found}", .0.description(), found = .1)]
    Class(Class, Type),
    #[error("cannot be called with ({})", .0.iter().map(Type::to_string).collect::<Vec<_>>().join(", "))]
    NoForm(Vec<Type>),
}

impl Problem {
    pub fn at(self, span: Span) -> Box<Refusal> {
        Box::new(Refusal { problem: self, span })
    }

    pub fn severity(&self) -> Severity {
        match self {
            Problem::Limit(..)
            | Problem::Syntax(
                SyntaxProblem::TooDeep | SyntaxProblem::Number(DataProblem::TooLarge { .. }),
                _,
            ) => Severity::Limit,
            _ => Severity::Error,
        }
    }

    pub fn help(&self) -> Option<String> {
        Some(match self {
            Problem::Syntax(problem, advice) => advice.clone().or_else(|| problem.help())?,
            Problem::Unknown(_, _, advice) => advice.clone()?,
            Problem::Mismatch { expected: Type::Int, found: Type::Rat } => {
                "`/` gives a Rat; `//` divides integers".into()
            }
            Problem::Mismatch { expected: Type::Bool, found: Type::Region } => {
                "an inequality between polynomials is a set of points; ask `is_empty(S)`, `is_subset(S, T)` or `point in S`".into()
            }
            Problem::Mismatch { expected: Type::Bool, found: Type::Ideal | Type::Network }
            | Problem::Operands(Operator::And | Operator::Or, Type::Ideal | Type::Network, _)
            | Problem::Operands(Operator::And | Operator::Or, _, Type::Ideal | Type::Network) => {
                "`reals(I)` gives the real points; for the complex ones, write `I + J`, `set_union` or `set_difference`".into()
            }
            Problem::Operands(Operator::And | Operator::Or, Type::Int | Type::Rat | Type::Poly, Type::Region) => {
                "each side must be a condition, and an equation is written with `==`".into()
            }
            Problem::Operands(_, Type::Number, Type::Poly)
            | Problem::Operands(_, Type::Poly, Type::Number) => {
                "a Number is no coefficient; `parse_region` and `parse_problem` read square roots as coefficients".into()
            }
            Problem::Operands(Operator::Equal | Operator::Unequal, Type::Region, _) => "`same_set(S, T)` compares two regions".into(),
            Problem::Disagree(_, Type::Bool, Type::Poly) | Problem::Disagree(_, Type::Poly, Type::Bool) => {
                "write each equation in a list with `==`, or none".into()
            }
            Problem::Call { fault: CallFault::Type { expected: Type::Network | Type::Ideal, found: Type::Region, .. }, .. } => REAL_QUESTIONS.into(),
            Problem::Call { overloads, fault: CallFault::NoForm(types) } if types.first() == Some(&Type::Region) && overloads.iter().all(|form| form.parameters.iter().all(|parameter| parameter.ty != Type::Region)) => {
                REAL_QUESTIONS.into()
            }
            Problem::Mismatch { expected: Type::Unit, .. } => {
                "declare the function's result, as in `fn f() -> Int`".into()
            }
            Problem::Reassigned { name, expected, found } if expected.widens_to(found) => {
                format!("declare the wider type: `let mut {name}: {found} = ...`")
            }
            Problem::Operands(Operator::Add, Type::Str, _)
            | Problem::Operands(Operator::Add, _, Type::Str) => {
                "`str(x)` turns any value into a string".into()
            }
            Problem::Operands(Operator::Add, Type::List(_), other) if !matches!(other, Type::List(_)) => {
                "to append an item, write `xs + [x]`".into()
            }
            Problem::Operands(Operator::Remainder, Type::Poly, Type::Ideal | Type::Network) => {
                "`normal_form(f, I)` gives the remainder, and `in_radical(f, N)` tests radical membership"
                    .into()
            }
            Problem::Needs(_, Type::Field) => "a ring is declared as `ring R = QQ[x, y]`".into(),
            Problem::Immutable(name) => {
                format!("declare it with `let mut {name}`, or shadow it with a new `let`")
            }
            Problem::Dangling => {
                "to go on with a long expression, end the line before with the operator".into()
            }

            Problem::NotCallable(name, Type::Variables(_) | Type::List(_)) => {
                format!("an index goes in square brackets: `{name}[...]`")
            }
            Problem::NotCallable(name, ty) if ty.is(Class::Numeric) => {
                format!("a product needs its sign: `{name}*(...)`")
            }
            Problem::Call { overloads, .. } => {
                let namesake = overloads.iter().any(|form| &*form.name == "eliminate").then(|| {
                    "to keep some variables, write `elimination_ideal(I, keep)` or `project(I, keep)`"
                        .to_owned()
                });
                overloads
                    .iter()
                    .map(|signature| signature.to_string())
                    .chain(namesake)
                    .collect::<Vec<_>>()
                    .join("\n")
            }
            Problem::RingForm => "write `ring R = QQ[x, y, a[0..n]]`".into(),
            _ => return None,
        })
    }
}

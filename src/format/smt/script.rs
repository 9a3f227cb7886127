//! The commands of a script. Its region is where all its assertions hold. A Boolean constant becomes a real variable, which
//! counts as true where it is positive.

use super::SmtProblem;
use super::syntax::{Form, FormKind, forms};
use super::terms::{Meaning, Sort, Terms, Value};
use crate::algebra::{Field, Polynomial, Ring, VarName};
use crate::control::Budget;
use crate::format::error::{Parsed, fault};
use crate::region::{Predicate, Region, Relation};
use crate::syntax::data::{has, variable_name};

/// They ask or tell something, and change no assertion.
const IDLE_COMMANDS: &str = "set-info set-option get-model get-value get-info get-option get-proof get-unsat-core get-assignment \
    get-assertions get-unsat-assumptions echo";
const INCREMENTAL_COMMANDS: &str = "push pop reset reset-assertions check-sat-assuming check-sat assert";

/// Whether a text starts as only such a script does.
pub(in crate::format) fn recognizes(text: &str) -> bool {
    let first = text.lines().map(str::trim_start).find(|line| !line.is_empty() && !line.starts_with(';'));
    first.is_some_and(|line| {
        ["(set-logic ", "(set-info ", "(set-option ", "(declare-fun ", "(declare-const "]
            .iter()
            .any(|start| line.starts_with(start))
    })
}

/// The name and the arguments of a command.
fn command<'a>(form: &'a Form<'a>) -> Parsed<(&'a str, &'a [Form<'a>])> {
    let (head, arguments) = form.list()?.split_first().ok_or_else(|| form.expected("a command"))?;
    Ok((head.symbol()?, arguments))
}

/// A quoted name such as `|x[1]|` is an indexed variable.
fn name_of(symbol: &str) -> VarName {
    Some(variable_name(symbol))
        .filter(|name| name.to_string() == symbol)
        .unwrap_or_else(|| VarName::plain(symbol))
}

/// The ring of the declared constants, in their order.
fn ring_of(commands: &[Form]) -> Parsed<Ring> {
    let mut names = indexmap::IndexSet::new();
    for form in commands {
        if let ("declare-fun" | "declare-const", [name, ..]) = command(form)?
            && !names.insert(name.symbol()?)
        {
            return Err(name.refusal(SmtProblem::Repeated(name.symbol()?.into())));
        }
    }
    Ring::from_names(Field::QQ, names.into_iter().map(name_of))
        .map_err(|_| fault(SmtProblem::Expected("fewer constants"), 0..0))
}

fn definition<'a>(
    parameters: &'a [Form<'a>],
    sort: Sort,
    body: &'a Form<'a>,
    text: &str,
    terms: &mut Terms<'a>,
) -> Parsed<Meaning<'a>> {
    if parameters.is_empty() {
        return terms.sorted(body, sort).map(Meaning::Value);
    }
    let parameter = |form: &'a Form<'a>| match form.list()? {
        [name, sort] => Ok((name.symbol()?, Sort::of(sort, text)?)),
        _ => Err(form.expected("a name and a sort")),
    };
    Ok(Meaning::Function { parameters: parameters.iter().map(parameter).collect::<Parsed<_>>()?, sort, body })
}

pub(in crate::format) fn parse(text: &str, budget: &Budget) -> Parsed<Region> {
    let mut commands = forms(text, budget)?;
    commands.truncate(
        commands.iter().position(|form| matches!(command(form), Ok(("exit", _)))).unwrap_or(usize::MAX),
    );
    if commands.is_empty() {
        return Err(fault(SmtProblem::Expected("a command, but the script has none"), 0..0));
    }
    let ring = ring_of(&commands)?;
    let mut terms = Terms {
        ring: ring.clone(),
        globals: Default::default(),
        locals: Default::default(),
        depth: 0,
        budget,
    };
    let mut variables = (0..).map(|variable| Polynomial::variable(&ring, variable));
    let mut assertions = Vec::new();
    let mut is_checked = false;
    for form in &commands {
        let (word, arguments) = command(form)?;
        match (word, arguments) {
            _ if has(IDLE_COMMANDS, word) => {}
            ("set-logic", [logic]) if has("QF_NRA QF_LRA", logic.symbol()?) => {}
            ("set-logic", [logic]) => return Err(logic.refusal(SmtProblem::Logic(logic.symbol()?.into()))),
            ("declare-fun", [_, parameters, _]) if !parameters.list()?.is_empty() => {
                return Err(parameters.refusal(SmtProblem::Uninterpreted));
            }
            ("declare-fun", [name, _, sort]) | ("declare-const", [name, sort]) => {
                let variable = variables.next().expect("the numbers do not end");
                let value = match Sort::of(sort, text)? {
                    Sort::Real => variable.into(),
                    Sort::Bool => Value::Bool(Predicate::sign(variable, Relation::GREATER)),
                };
                terms.declare(name, Meaning::Value(value))?;
            }
            ("define-fun", [name, Form { kind: FormKind::List(parameters), .. }, sort, body]) => {
                let meaning = definition(parameters, Sort::of(sort, text)?, body, text, &mut terms)?;
                terms.declare(name, meaning)?;
            }
            ("define-const", [name, sort, body]) => {
                let meaning = definition(&[], Sort::of(sort, text)?, body, text, &mut terms)?;
                terms.declare(name, meaning)?;
            }
            ("assert", [formula]) if !is_checked => assertions.push(terms.formula(formula)?),
            ("check-sat", []) if !is_checked => is_checked = true,
            ("assert", _) if !is_checked => {
                return Err(form.refusal(SmtProblem::Arity(word.into(), arguments.len())));
            }
            _ if has(INCREMENTAL_COMMANDS, word) => {
                return Err(form.refusal(SmtProblem::Incremental(word.into())));
            }
            _ => return Err(form.expected("a command of QF_NRA, with the arguments that it takes")),
        }
    }
    Ok(Region { predicate: Predicate::all(assertions).limited()?, ring })
}

//! Which of the things that a program defines is its system.

use super::reader::{Item, Reader, Role, Shape, Value};
use crate::algebra::VarName;
use crate::format::error::{Parsed, fault};
use crate::format::systems::SystemProblem;
use crate::syntax::data::variable_name;
use rustc_hash::FxHashSet;
use std::fmt;

/// How the system was told from the rest.
pub(super) enum Origin<'a> {
    /// It is the only list, which may have a name.
    List(Option<&'a str>),
    Asked,
    Unused,
}

impl fmt::Display for Origin<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Origin::List(None) => Ok(()),
            Origin::List(Some(name)) => write!(out, ": the system is `{name}`"),
            Origin::Asked => write!(out, ": the system is what it asks about"),
            Origin::Unused => write!(out, ": the system is what it defines and does not use"),
        }
    }
}

pub(super) struct System<'a> {
    pub items: Vec<usize>,
    pub origin: Origin<'a>,
}

/// A value that nothing uses.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    name: Option<&'a str>,
    value: &'a Value,
}

impl<'a> Candidate<'a> {
    fn system(self) -> System<'a> {
        System { items: self.value.items.clone(), origin: Origin::List(self.name) }
    }
}

#[derive(Default)]
struct Candidates<'a> {
    lists: Vec<Candidate<'a>>,
    equations: Vec<Candidate<'a>>,
    polynomials: Vec<Candidate<'a>>,
    /// Lists of variables or of numbers, which are no systems where there is anything else.
    trivial_lists: Vec<Candidate<'a>>,
}

/// Refuses the first of some values that the system leaves out.
fn refuse_others(others: &[&[Candidate]]) -> Parsed<()> {
    match others.iter().copied().flatten().next() {
        Some(other) => Err(fault(SystemProblem::SeveralSystems, other.value.span.clone())),
        None => Ok(()),
    }
}

impl Reader<'_> {
    fn candidates(&self) -> Candidates<'_> {
        let occurred: Vec<VarName> = self.parser.symbols.occurred().collect();
        let stems: FxHashSet<&str> = occurred.iter().map(|name| &*name.name).collect();
        let is_output = |name: &str| self.body.is_some_and(|body| body.output == name);
        let named = self.definitions.iter().filter_map(|(&name, definition)| {
            let is_used =
                definition.is_used || !is_output(name) && stems.contains(&*variable_name(name).name);
            (!is_used).then_some(Candidate { name: Some(name), value: &definition.value })
        });
        let mut candidates = Candidates::default();
        for candidate in named.chain(self.unnamed.iter().map(|value| Candidate { name: None, value })) {
            let items = &candidate.value.items;
            let is_trivial =
                self.items_at(items).all(|item| item.is_number() || item.as_variable().is_some());
            match candidate.value.shape {
                Shape::Answer => {}
                Shape::Single if is_trivial => {}
                Shape::Single if self.items[items[0]].role == Role::Expression => {
                    candidates.polynomials.push(candidate)
                }
                Shape::Single => candidates.equations.push(candidate),
                Shape::List if is_trivial => candidates.trivial_lists.push(candidate),
                Shape::List | Shape::Ideal => candidates.lists.push(candidate),
            }
        }
        candidates
    }

    /// The system of the whole text. `rest` is a plain list after all statements.
    pub(super) fn system(&self, rest: Option<Value>) -> Parsed<System<'_>> {
        let Candidates { lists, equations, polynomials, trivial_lists } = self.candidates();
        if let Some(rest) = rest {
            if !self.asked.is_empty() {
                return Err(fault(SystemProblem::SeveralSystems, rest.span));
            }
            refuse_others(&[&lists, &equations, &polynomials])?;
            Ok(System { items: rest.items, origin: Origin::List(None) })
        } else if let Some(first) = self.asked.first() {
            if let Some(other) = self.asked.iter().find(|other| !self.is_same(&other.items, &first.items)) {
                return Err(fault(SystemProblem::SeveralSystems, other.span.clone()));
            }
            refuse_others(&[&lists, &equations])?;
            Ok(System { items: first.items.clone(), origin: Origin::Asked })
        } else if let [list, others @ ..] = &lists[..] {
            refuse_others(&[others, &equations])?;
            Ok(list.system())
        } else if !equations.is_empty() {
            let system = self.gathered(&equations)?;
            refuse_others(&[&polynomials])?;
            Ok(system)
        } else if !polynomials.is_empty() {
            self.gathered(&polynomials)
        } else if let [only] = trivial_lists[..] {
            Ok(only.system())
        } else {
            Err(fault(SystemProblem::Empty, self.parser.lexer.previous.span()))
        }
    }

    /// The system of some single items. One with the name of a symbol may be meant as that symbol's value.
    fn gathered(&self, singles: &[Candidate]) -> Parsed<System<'_>> {
        let mut items = Vec::new();
        for single in singles {
            if let Some(name) =
                single.name.filter(|name| self.declared.variables.contains(&variable_name(name)))
            {
                return Err(fault(SystemProblem::LabelInUse(name.into()), single.value.span.clone()));
            }
            items.extend(&single.value.items);
        }
        Ok(System { items, origin: Origin::Unused })
    }

    fn is_same(&self, a: &[usize], b: &[usize]) -> bool {
        a == b || self.items_at(a).map(Item::conditions).eq(self.items_at(b).map(Item::conditions))
    }
}

//! The type checker, which also resolves names and calls and inserts widening.

mod assignment;
mod call;
mod conditions;
mod declaration;
mod error;
mod expression;
mod foreign;
mod scope;
mod statement;

pub(super) use error::Refusal;
pub(super) use scope::{Environment, Scope, Variable, nearest};

use super::program::{Action, Node, Slot};
use super::{Script, Type};
use crate::syntax::ast::{Name, Tree};
use crate::syntax::{Span, SyntaxProblem, parse};
use error::{Checked, Problem};
use rustc_hash::FxHashMap;

/// The deepest nesting of expressions. A long sum or product counts as one level. The checker recurses once for
/// each level, and must stay within its stack.
const MAX_DEPTH: usize = 2500;
/// The most parts in a type. Pairing a value with itself doubles its type, so a short script could otherwise fill
/// the memory.
const MAX_TYPE_SIZE: usize = 2000;

pub(super) struct Typed {
    pub node: Node,
    pub ty: Type,
}

impl Typed {
    fn new(action: Action, ty: Type, span: Span) -> Typed {
        Typed { node: Node { action, span }, ty }
    }

    /// The node as a value of a type that it widens to.
    fn widened(self, wide: &Type) -> Node {
        let span = self.node.span;
        if self.ty.converts_to(wide) {
            let has_equations =
                self.ty.mentions(&|part| *part == Type::Bool) && !wide.mentions(&|part| *part == Type::Bool);
            let node = if has_equations {
                Node { action: Action::Conditions(Box::new(self.node)), span }
            } else {
                self.node
            };
            Node { action: Action::Widen(Box::new(node), wide.clone()), span }
        } else {
            self.node
        }
    }

    fn coerced(self, expected: &Type) -> Checked<Node> {
        if self.ty.stands_for(expected) {
            Ok(self.widened(expected))
        } else {
            Err(Problem::Mismatch { expected: expected.clone(), found: self.ty }.at(self.node.span))
        }
    }
}

/// The function whose body is being checked.
#[derive(Default)]
struct Frame {
    function: u32,
    slots: usize,
    /// `None` at the top level.
    result: Option<Type>,
    in_loop: bool,
}

struct Checker<'a> {
    environment: &'a mut Environment,
    frame: Frame,
    depth: usize,
    /// The types that variables which start as `[]` have turned out to need, by declaration.
    refined: &'a mut FxHashMap<Span, Type>,
    /// Whether one of those was learnt in this pass, so that what came before it must be checked again.
    stale: bool,
    /// The number of places so far that could have an effect or take long, if they were run without need.
    hazards: usize,
}

/// Checks a script, and adds what it defines to the innermost scope. After a refusal the environment is good only for its sources.
pub(super) fn check(environment: &mut Environment, script: &Script) -> Result<Typed, Box<Refusal>> {
    let tree = read(environment, script)?;
    let mut refined = FxHashMap::default();
    loop {
        let start = environment.clone();
        let frame = Frame { slots: environment.globals, ..Frame::default() };
        let mut checker =
            Checker { environment, frame, depth: 0, refined: &mut refined, stale: false, hazards: 0 };
        let program = checker.statements(&tree, &tree.statements, Span::default(), true);
        if !checker.stale {
            checker.environment.globals = checker.frame.slots;
            return program;
        }
        *environment = start;
    }
}

fn read(environment: &mut Environment, script: &Script) -> Checked<Tree> {
    parse(&script.text, environment.sources.add(script.clone())).map_err(|error| {
        let advice = if let SyntaxProblem::MissingOperator(left, _) = &error.problem {
            environment.adjacency_advice(left)
        } else {
            None
        };
        let ring_advice = foreign::ring_advice(&environment.sources.place(error.span).text);
        Problem::Syntax(error.problem, ring_advice.or(advice)).at(error.span)
    })
}

impl Checker<'_> {
    fn scope(&mut self) -> &mut Scope {
        let innermost = self.environment.scopes.len() - 1;
        &mut self.environment.scopes[innermost]
    }

    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.environment.scopes.push(Scope::default());
        let result = check(self);
        self.environment.scopes.pop();
        result
    }

    fn nested<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        if self.depth == MAX_DEPTH {
            return Err(Problem::Limit("the nesting of expressions", MAX_DEPTH).at(span));
        }
        self.depth += 1;
        let result = check(self);
        self.depth -= 1;
        result
    }

    fn define(&mut self, name: &str, declared: Span, ty: Type, mutable: bool) -> Slot {
        let slot = Slot { function: self.frame.function, index: self.frame.slots as u32 };
        self.frame.slots += 1;
        let ty = self.refined.get(&declared).cloned().unwrap_or(ty);
        self.scope().variables.insert(name.to_owned(), Variable { slot, ty, mutable, declared });
        slot
    }

    fn variable(&mut self, name: &str, span: Span) -> Checked<Variable> {
        let Some(mut variable) = self.environment.variable(name).cloned() else {
            let problem = if self.environment.callees(name).is_empty() {
                Problem::Unknown("variable", name.into(), self.environment.advice(name))
            } else {
                Problem::FunctionAsValue(name.into())
            };
            return Err(problem.at(span));
        };
        if variable.slot.function == 0 && self.frame.function != 0 {
            self.environment.captured.insert(variable.slot.index);
        }
        variable.ty = self.refined.get(&variable.declared).cloned().unwrap_or(variable.ty);
        Ok(variable)
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a Name>) -> Checked<()> {
    let mut seen = rustc_hash::FxHashSet::default();
    for name in names {
        if name.item != "_" && !seen.insert(&name.item) {
            return Err(Problem::Duplicate(name.item.clone()).at(name.span));
        }
    }
    Ok(())
}

//! Running a checked program.

mod index;
mod logic;

use super::Value;
use super::error::{Run, RunError};
use super::host::Context;
use super::program::{Action, Function, Node, Pattern, Slot, Step};
use super::value::{List, Sum, push_within_limits};
use crate::control::{Budget, Stop};

use crate::resources::threads::interpreter_stack;
use crate::syntax::Span;
use crate::syntax::ast::Operator;
use smallvec::SmallVec;

use std::sync::Arc;

/// The most calls that may be unfinished at once. It allows recursion along a long path, and ends an endless one at
/// once.
const MAX_CALLS: usize = 50_000;

pub(super) struct Fault {
    pub error: RunError,
    /// In the user's own code.
    pub span: Span,
    /// The outermost call that led there.
    pub caller: Option<Span>,
}

pub(super) enum Unwind {
    Break,
    Continue,
    Return(Value),
    Fault(Box<Fault>),
}

type Flow<T = Value> = Result<T, Unwind>;

#[cold]
fn fault(error: impl Into<RunError>, span: Span) -> Unwind {
    Unwind::Fault(Box::new(Fault { error: error.into(), span, caller: None }))
}

trait At<T> {
    fn at(self, span: Span) -> Flow<T>;
}

impl<T, E: Into<RunError>> At<T> for Result<T, E> {
    #[inline]
    fn at(self, span: Span) -> Flow<T> {
        self.map_err(|error| fault(error, span))
    }
}

pub(super) struct Machine<'a, 'b> {
    context: Context<'a, 'b>,
    functions: &'a [Arc<Function>],
    library_end: usize,
    /// The frames of all unfinished calls, after that of the top level.
    slots: &'a mut Vec<Value>,
    /// For each function, where its latest frame starts.
    frames: Vec<usize>,
    /// The lists that comprehensions are building.
    collecting: Vec<Vec<Value>>,
    calls: usize,
    stack_start: usize,
    /// The bytes of the stack that calls may take. The rest is for the built-in that the deepest one calls.
    stack_for_calls: usize,
    /// Whether the value being worked out is about to become a region or a system, so that all its equations matter.
    wants_conditions: bool,
    /// Whether it is the condition of an `if` or a loop, so that only its truth does.
    is_testing: bool,
}

fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl<'a, 'b> Machine<'a, 'b> {
    pub fn new(
        context: Context<'a, 'b>,
        functions: &'a [Arc<Function>],
        slots: &'a mut Vec<Value>,
        library_end: usize,
    ) -> Self {
        Machine {
            context,
            functions,
            library_end,
            slots,
            frames: vec![0; functions.len()],
            collecting: Vec::new(),
            calls: 0,
            stack_start: stack_position(),
            stack_for_calls: interpreter_stack() / 8 * 7,
            wants_conditions: false,
            is_testing: false,
        }
    }

    fn budget(&self) -> &'b Budget {
        self.context.budget()
    }

    /// Notes the start of something that may take long. Within the library, the user's own call stands for it.
    #[inline]
    fn enter(&self, span: Span) {
        if span.start >= self.library_end {
            self.context.host.watch.enter(span);
        }
    }

    #[inline]
    fn slot(&mut self, slot: Slot) -> &mut Value {
        &mut self.slots[self.frames[slot.function as usize] + slot.index as usize]
    }

    pub fn run(&mut self, node: &Node) -> Flow {
        let span = node.span;
        Ok(match &node.action {
            Action::Nothing => Value::Unit,
            Action::Constant(_) | Action::Load(_) => return self.operand(node),
            Action::List(items) => Value::List(items.iter().map(|item| self.run(item)).collect::<Flow<_>>()?),
            Action::Tuple(items) => Value::Tuple(
                items
                    .iter()
                    .map(|item| self.run(item))
                    .collect::<Flow<SmallVec<[Value; 3]>>>()?
                    .into_iter()
                    .collect(),
            ),
            Action::Collect(loops) => {
                self.collecting.push(Vec::new());
                let result = self.run(loops);
                let items = self.collecting.pop().expect("the loops leave their own list on top");
                result.map(|_| Value::List(List::Items(Arc::new(items))))?
            }
            Action::Yield(item) => {
                let item = self.run(item)?;
                let budget = self.budget();
                let items =
                    self.collecting.last_mut().expect("an item is yielded only within a comprehension");
                push_within_limits(items, item, budget).at(span)?;
                Value::Unit
            }
            Action::Fold(first, steps) => return self.fold(first, steps),
            Action::Neg(operand) => self.run(operand)?.negated().at(span)?,
            Action::Chain(first, steps) => return self.chain(first, steps),
            Action::Not(operand) => self.run(operand)?.denied().ok_or(RunError::Mistyped).at(span)?,
            Action::Index(base, indices) => return self.index(base, indices, span),
            Action::Spread(variables) => index::spread(&self.run(variables)?, self.budget()).at(span)?,
            Action::Widen(value, wide) => self.run(value)?.widened(wide, self.budget()).at(span)?,
            Action::Conditions(value) => self.run_wanting(value, true)?,
            Action::Call(function, arguments) => self.call(*function, arguments, span)?,
            Action::Builtin(builtin, arguments) => {
                let values = self.arguments(arguments)?;
                self.enter(span);
                (builtin.run)(&mut self.context, &mut values.into_iter()).at(span)?
            }
            Action::If(parts) => {
                let branch = if self.test(&parts[0])? { 1 } else { 2 };
                self.run(&parts[branch])?
            }
            Action::Block(statements) => {
                statements.iter().try_fold(Value::Unit, |_, statement| self.run(statement))?
            }
            Action::Bind(pattern, value) => {
                self.run(value).and_then(|value| self.bind(pattern, value)).map(|()| Value::Unit)?
            }
            Action::Update(slot, step) => self.update(*slot, step).map(|()| Value::Unit)?,
            Action::Store(slot, indices, change) => {
                self.store(*slot, indices, change, span).map(|()| Value::Unit)?
            }
            Action::Ring(field, slot, declarations) => {
                self.declare(field, *slot, declarations, span).map(|()| Value::Unit)?
            }
            Action::For(pattern, parts) => self.each(pattern, parts, span).map(|()| Value::Unit)?,
            Action::While(parts) => {
                while self.test(&parts[0])? && self.pass(&parts[1], span)? {}
                Value::Unit
            }
            Action::Return(value) => return Err(Unwind::Return(self.run(value)?)),
            Action::Break => return Err(Unwind::Break),
            Action::Continue => return Err(Unwind::Continue),
        })
    }

    fn test(&mut self, condition: &Node) -> Flow<bool> {
        let outer = std::mem::replace(&mut self.is_testing, true);
        let value = self.run_wanting(condition, false);
        self.is_testing = outer;
        value?.as_bool().at(condition.span)
    }

    /// Runs a loop's body once, and tells whether to go on.
    fn pass(&mut self, body: &Node, span: Span) -> Flow<bool> {
        self.budget().check().at(span)?;
        match self.run(body) {
            Ok(_) | Err(Unwind::Continue) => Ok(true),
            Err(Unwind::Break) => Ok(false),
            Err(other) => Err(other),
        }
    }

    #[inline(never)]
    fn each(&mut self, pattern: &Pattern, [list, body]: &[Node; 2], span: Span) -> Flow<()> {
        for item in self.run(list)?.into_list().at(span)?.iter() {
            self.bind(pattern, item)?;
            if !self.pass(body, span)? {
                break;
            }
        }
        Ok(())
    }

    /// Runs a node, without a call where it is a constant or a variable.
    #[inline(always)]
    fn operand(&mut self, node: &Node) -> Flow {
        match &node.action {
            Action::Constant(value) => Ok(value.clone()),
            Action::Load(slot) => match self.slot(*slot) {
                Value::Unit => Err(fault(RunError::Unset, node.span)),
                value => Ok(value.clone()),
            },
            _ => self.run(node),
        }
    }

    #[inline(never)]
    fn fold(&mut self, first: &Node, steps: &[Step]) -> Flow {
        let mut sum = Sum::new(self.operand(first)?);
        for step in steps {
            if let Operator::And | Operator::Or = step.operator {
                sum = Sum::new(self.logic(sum.finish(), step)?);
            } else {
                let operand = self.operand(&step.operand)?;
                if !sum.quick(step.operator, &operand) {
                    self.enter(step.span);
                    sum.apply(step.operator, operand, step.whole, self.budget()).at(step.span)?;
                }
            }
        }
        Ok(sum.finish())
    }

    /// The variable gives up its value for the operation, so that a list can grow in place.
    #[inline(never)]
    fn update(&mut self, slot: Slot, step: &Step) -> Flow<()> {
        let old = self.operand(&Node { action: Action::Load(slot), span: step.span })?;
        let operand = self.operand(&step.operand)?;
        if let Some(new) = old.quick(step.operator, &operand) {
            *self.slot(slot) = new;
            return Ok(());
        }
        self.enter(step.span);
        *self.slot(slot) = Value::Unit;
        *self.slot(slot) = old.apply(step.operator, operand, step.whole, self.budget()).at(step.span)?;
        Ok(())
    }

    fn bind(&mut self, pattern: &Pattern, value: Value) -> Flow<()> {
        match (pattern, value) {
            (Pattern::Ignore, _) => {}
            (Pattern::Slot(slot), value) => *self.slot(*slot) = value,
            (Pattern::Items(patterns, _), Value::Tuple(items)) => {
                for (pattern, item) in patterns.iter().zip(items.iter()) {
                    self.bind(pattern, item.clone())?;
                }
            }
            (Pattern::Items(patterns, span), value) => {
                let list = value.into_list().at(*span)?;
                if list.len() != patterns.len() as u64 {
                    return Err(fault(RunError::PatternLength(patterns.len(), list.len()), *span));
                }
                for (pattern, item) in patterns.iter().zip(list.iter()) {
                    self.bind(pattern, item)?;
                }
            }
        }
        Ok(())
    }

    /// An argument that is left out is no value.
    fn arguments(&mut self, arguments: &[Option<Node>]) -> Flow<SmallVec<[Value; 4]>> {
        arguments
            .iter()
            .map(|argument| argument.as_ref().map_or(Ok(Value::Unit), |argument| self.run(argument)))
            .collect()
    }

    fn check_depth(&self) -> Run<()> {
        if self.calls == MAX_CALLS || self.stack_start.abs_diff(stack_position()) > self.stack_for_calls {
            return Err(Stop::Limit { what: "the depth of recursion", limit: self.calls as u64 }.into());
        }
        Ok(self.budget().check()?)
    }

    /// Gives each parameter that was left out its default, in the frame that starts at a slot.
    fn fill_defaults(&mut self, function: &Function, arguments: &[Option<Node>], start: usize) -> Flow<()> {
        for (at, (default, given)) in function.defaults.iter().zip(arguments).enumerate() {
            if let (Some(default), None) = (default, given) {
                self.slots[start + at] = self.run(default)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn call(&mut self, number: usize, arguments: &[Option<Node>], span: Span) -> Flow {
        let values = self.arguments(arguments)?;
        self.enter(span);
        self.check_depth().at(span)?;
        let function = &*self.functions[number];
        let start = self.slots.len();
        self.slots.extend(values);
        self.slots.resize(start + function.slots, Value::Unit);
        let outer = std::mem::replace(&mut self.frames[number], start);
        self.calls += 1;
        let was_testing = std::mem::take(&mut self.is_testing);
        let result = self
            .fill_defaults(function, arguments, start)
            .and_then(|()| self.run_wanting(&function.body, false));
        self.is_testing = was_testing;
        self.calls -= 1;
        self.frames[number] = outer;
        self.slots.truncate(start);
        match result {
            Err(Unwind::Return(value)) => Ok(value),
            Err(Unwind::Fault(mut fault)) => {
                if fault.span.start < self.library_end {
                    fault.span = span
                } else {
                    fault.caller = Some(span)
                }
                Err(Unwind::Fault(fault))
            }
            result => result,
        }
    }
}

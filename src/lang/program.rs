//! A checked program.

use super::builtins::Builtin;
use super::{Type, Value};
use crate::syntax::Span;
use crate::syntax::ast::Operator;
use std::sync::Arc;

/// A variable: a place in the latest frame of a function. Function 0 is the top level.
///
/// Functions are not values, so an inner one runs only while the function around it does, and can use its frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub function: u32,
    pub index: u32,
}

#[derive(Default)]
pub(super) struct Function {
    /// For each parameter. The parameters take the first slots.
    pub defaults: Vec<Option<Node>>,
    pub body: Node,
    pub slots: usize,
}

#[derive(Default)]
pub(super) struct Node {
    pub action: Action,
    pub span: Span,
}

#[derive(Default)]
pub(super) enum Action {
    Constant(Value),
    Load(Slot),
    List(Vec<Node>),
    Tuple(Vec<Node>),
    /// Appends to the list under construction, inside the loops of a `Collect`.
    Yield(Box<Node>),
    Collect(Box<Node>),
    /// A value, and the operations applied to it from left to right.
    Fold(Box<Node>, Vec<Step>),
    /// A value, and its comparisons, each with the operand before.
    Chain(Box<Node>, Vec<Step>),
    Neg(Box<Node>),
    Not(Box<Node>),
    Index(Box<Node>, Vec<Index>),
    /// All of a ring's variables with one name, as a list.
    Spread(Box<Node>),
    Widen(Box<Node>, Type),
    /// Truth values that are wanted for the equations that they come from.
    Conditions(Box<Node>),
    Call(usize, Vec<Option<Node>>),
    Builtin(&'static Builtin, Vec<Option<Node>>),
    If(Box<[Node; 3]>),
    Block(Vec<Node>),
    Bind(Pattern, Box<Node>),
    Update(Slot, Box<Step>),
    /// Changes an item of a list, or of a list in it: the indices, the operator if any, and the value.
    Store(Slot, Vec<Node>, Box<Change>),
    Ring(Box<Node>, Slot, Vec<Declaration>),
    For(Pattern, Box<[Node; 2]>),
    While(Box<[Node; 2]>),
    Return(Box<Node>),
    Break,
    Continue,
    #[default]
    Nothing,
}

pub(super) struct Step {
    pub operator: Operator,
    pub operand: Node,
    /// Whether the result must be an integer.
    pub whole: bool,
    pub eagerness: Eagerness,
    pub span: Span,
}

/// Whether the right side of `and` or `or` may be run when its truth is not needed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Eagerness {
    Lazy,
    /// It is plain arithmetic.
    Harmless,
}

pub(super) enum Change {
    Replace(Node),
    Apply(Step),
}

pub(super) enum Index {
    /// An integer, or a list of them.
    At(Node),
    Open(Option<Node>, Option<Node>),
}

/// Variables of a ring with one name: an integer or a range for each index.
pub(super) struct Declaration {
    pub name: Arc<str>,
    pub indices: Vec<Node>,
    pub slot: Slot,
}

pub(super) enum Pattern {
    Ignore,
    Slot(Slot),
    /// A tuple or a list.
    Items(Vec<Pattern>, Span),
}

//! Run-time values. They are immutable, and cheap to copy.
//!
//! Widening leaves a number as it is: a value of type `Poly` or `Number` may be a plain rational.

mod arithmetic;
mod claim;
mod compare;
mod list;
mod print;
mod table;

pub(super) use arithmetic::{MAX_TEXT, Sum, text_limit};
pub(super) use list::{List, NamedPoint, check_length, push_within_limits};

pub(super) use table::Audience;

use super::Type;
use super::error::{Run, RunError};
use crate::algebra::{Field, Integer, Number, Polynomial, Rational, Ring};
use crate::api::{Error, Region, Set, Solution, System, scalars};
use crate::control::Budget;
use crate::graph::{ChordalGraph, Graph};
use crate::network::Condition;
use crate::query::{Chain, StateDiagram};
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(crate) enum Value {
    /// No value, which is also what a variable holds before its definition runs.
    #[default]
    Unit,
    Bool(bool),
    /// A `Bool` too.
    Claim(Arc<claim::Claim>),
    Rat(Rational),
    /// Never a plain rational.
    Number(Arc<Number>),
    Str(Arc<str>),
    List(List),
    Tuple(Arc<[Value]>),
    Field(Field),
    Ring(Ring),
    /// The variables of some blocks of a ring, which have one name.
    Variables(Ring, Arc<[usize]>),
    Poly(Polynomial),
    Ideal(System),
    Graph(Arc<Graph>),
    ChordalGraph(Arc<ChordalGraph>),
    Network(Set),
    Node(Arc<Condition>),
    Chain(Chain),
    StateDiagram(Arc<StateDiagram>),
    Region(Region),
    Solution(Arc<Solution>),
}

impl From<Number> for Value {
    fn from(number: Number) -> Value {
        match number.as_fraction() {
            Some(fraction) => Value::Rat(fraction.clone()),
            None => Value::Number(Arc::new(number)),
        }
    }
}

impl From<Polynomial> for Value {
    fn from(f: Polynomial) -> Value {
        match f.as_constant().filter(|_| f.ring() == scalars()) {
            Some(value) => Value::Rat(value),
            None => Value::Poly(f),
        }
    }
}

impl Value {
    pub(super) fn int(n: impl Into<Integer>) -> Value {
        Value::Rat(Rational::Whole(n.into()))
    }

    pub(super) fn as_bool(&self) -> Run<bool> {
        self.truth().ok_or(RunError::Mistyped)
    }

    pub(super) fn as_integer(&self) -> Run<&Integer> {
        if let Value::Rat(Rational::Whole(n)) = self { Ok(n) } else { Err(RunError::Mistyped) }
    }

    pub(super) fn into_list(self) -> Run<List> {
        if let Value::List(list) = self { Ok(list) } else { Err(RunError::Mistyped) }
    }

    pub(super) fn to_number(&self) -> Run<Number> {
        match self {
            Value::Rat(value) => Ok(value.clone().into()),
            Value::Number(number) => Ok((**number).clone()),
            _ => Err(RunError::Mistyped),
        }
    }

    /// A plain number becomes a constant of [`scalars`].
    pub(super) fn into_polynomial(self) -> Run<Polynomial> {
        match self {
            Value::Poly(f) => Ok(f),
            Value::Rat(value) => Ok(Polynomial::constant(scalars(), &value)?),
            _ => Err(RunError::Mistyped),
        }
    }

    pub(super) fn widened(self, wide: &Type, budget: &Budget) -> Result<Value, Error> {
        Ok(match (self, wide) {
            (value, Type::Region) => Value::Region(value.to_region(budget)?),
            (value @ (Value::Bool(_) | Value::Claim(_) | Value::List(_)), Type::Ideal) => {
                Value::Ideal(value.to_system(budget)?)
            }
            (
                value @ (Value::Bool(_) | Value::Claim(_) | Value::List(_) | Value::Poly(_) | Value::Rat(_)),
                Type::Network | Type::Equations,
            ) => Value::Network(value.to_system(budget)?.set(budget)?),
            (Value::Ideal(ideal), Type::Network | Type::Equations) => Value::Network(ideal.set(budget)?),
            (Value::ChordalGraph(shape), Type::Graph) => Value::Graph(Arc::new(shape.to_graph())),
            (Value::List(list), Type::List(element)) => {
                Value::List(list.iter().map(|item| item.widened(element, budget)).collect::<Result<_, _>>()?)
            }
            (Value::Tuple(items), Type::Tuple(types)) => {
                let widened =
                    items.iter().zip(types.iter()).map(|(item, ty)| item.clone().widened(ty, budget));
                Value::Tuple(widened.collect::<Result<_, _>>()?)
            }
            (value, _) => value,
        })
    }
}

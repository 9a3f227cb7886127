//! The Rust types that built-ins take and give, with the cn type of each.

use crate::algebra::{Field, Ideal, Integer, Polynomial, Rational, Ring};
use crate::api::{Number, Region, Set, Solution, System};
use crate::control::Budget;
use crate::graph::{ChordalGraph, Graph};
use crate::lang::error::{Run, RunError};
use crate::lang::signature::{Parameter, Presence};
use crate::lang::types::Class;
use crate::lang::value::{List, NamedPoint};
use crate::lang::{Type, Value};
use crate::network::{Condition, Network};
use crate::query::{Chain, StateDiagram};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use std::marker::PhantomData;
use std::path::PathBuf;
use std::sync::Arc;

pub(super) trait Typed {
    fn ty() -> Type;
}

pub(super) trait Argument: Typed + Sized {
    const PRESENCE: Presence = Presence::Required;

    fn take(value: Value, budget: &Budget) -> Run<Self>;

    fn parameter(name: &str) -> Parameter {
        Parameter { name: name.to_owned(), ty: Self::ty(), presence: Self::PRESENCE }
    }
}

pub(super) trait Output: Typed {
    fn into_value(self) -> Value;
}

/// For each Rust type: its cn type, how a value becomes one, and how one becomes a value.
macro_rules! conversions {
    ($($rust:ty: $ty:expr $(, take($budget:pat_param, $pattern:pat) $taken:expr)? $(, give($result:pat_param) $given:expr)?;)*) => {$(
        impl Typed for $rust {
            fn ty() -> Type {
                $ty
            }
        }
        $(impl Argument for $rust {
            #[allow(unreachable_patterns)]
            fn take(value: Value, $budget: &Budget) -> Run<Self> {
                match value {
                    $pattern => Ok($taken),
                    _ => Err(RunError::Mistyped),
                }
            }
        })?
        $(impl Output for $rust {
            fn into_value(self) -> Value {
                let $result = self;
                $given
            }
        })?
    )*};
}

/// A `Bool` that keeps the equations that it comes from.
pub(super) struct Truth(pub Value);
/// A polynomial or such a `Bool`.
pub(super) struct Equation(pub Value);
/// The complex solutions of a system or of equations.
pub(super) struct Equations(pub Set);
/// Any value.
pub(super) struct Any(pub Value);
/// Values of a signature's generic type, by its class.
pub(super) struct Item(pub Value);
pub(super) struct Other(pub Value);
pub(super) struct Equatable(pub Value);
pub(super) struct Ordered(pub Value);
pub(super) struct Numeric(pub Value);
pub(super) struct Exact(pub Value);
pub(super) struct Scalar(pub Value);

/// A count or a position. One too large for a machine word counts as the largest word.
fn size(n: &Integer) -> Run<usize> {
    if n.is_negative() {
        return Err(RunError::Expected("a number that is not negative", n.to_string()));
    }
    Ok(n.to_i64().map_or(usize::MAX, |n| n as usize))
}

fn vertex(n: &Integer) -> Run<u32> {
    n.to_i64()
        .and_then(|n| n.try_into().ok())
        .ok_or_else(|| RunError::Expected("the number of a vertex", n.to_string()))
}

conversions! {
    (): Type::Unit, give(()) Value::Unit;
    bool: Type::Bool, take(_, value) value.as_bool()?, give(b) Value::Bool(b);
    Truth: Type::Bool, take(_, value) Truth(value), give(truth) truth.0;
    Equation: Type::Equation, take(_, value) Equation(value);
    Equations: Type::Equations, take(_, Value::Network(set)) Equations(set);
    Region: Type::Region, take(_, Value::Region(region)) region, give(region) Value::Region(region);
    Solution: Type::Solution, take(_, Value::Solution(solution)) Arc::unwrap_or_clone(solution), give(solution) Value::Solution(Arc::new(solution));
    Integer: Type::Int, take(_, Value::Rat(Rational::Whole(n))) n, give(n) Value::int(n);
    usize: Type::Int, take(_, Value::Rat(Rational::Whole(n))) size(&n)?, give(n) Value::int(n);
    u32: Type::Int, take(_, Value::Rat(Rational::Whole(n))) vertex(&n)?, give(n) Value::int(n);
    u64: Type::Int, give(n) Value::int(n);
    i64: Type::Int, give(n) Value::int(n);
    BigInt: Type::Int, take(_, Value::Rat(Rational::Whole(n))) n.big().into_owned(), give(n) Value::int(n);
    BigUint: Type::Int, give(n) Value::int(n);
    Rational: Type::Rat, take(_, Value::Rat(q)) q, give(q) Value::Rat(q);
    BigRational: Type::Rat, take(_, Value::Rat(q)) q.to_big(), give(q) Value::Rat(Rational::of_big(&q).expect("a result has a denominator"));
    Number: Type::Number, take(_, value) Number(value.to_number()?), give(number) number.0.into();
    String: Type::Str, take(_, Value::Str(text)) text.to_string(), give(text) Value::Str(text.into());
    PathBuf: Type::Str, take(_, Value::Str(text)) PathBuf::from(&*text);
    Field: Type::Field, take(_, Value::Field(field)) field, give(field) Value::Field(field);
    Ring: Type::Ring, take(_, Value::Ring(ring)) ring, give(ring) Value::Ring(ring);
    Polynomial: Type::Poly, take(_, value) value.into_polynomial()?, give(f) f.into();
    Ideal: Type::Ideal, give(ideal) Value::Ideal(ideal.into());
    System: Type::Ideal, take(_, Value::Ideal(system)) system, give(system) Value::Ideal(system);
    Graph: Type::Graph, take(_, Value::Graph(graph)) Arc::unwrap_or_clone(graph), give(graph) Value::Graph(Arc::new(graph));
    ChordalGraph: Type::ChordalGraph, take(_, Value::ChordalGraph(graph)) Arc::unwrap_or_clone(graph),
        give(graph) Value::ChordalGraph(Arc::new(graph));
    Network: Type::Network, take(budget, Value::Network(set)) set.network(budget)?, give(network) Value::Network(network.into());
    Set: Type::Network, take(_, Value::Network(set)) set, give(set) Value::Network(set);
    Condition: Type::Node, take(_, Value::Node(node)) Arc::unwrap_or_clone(node), give(node) Value::Node(Arc::new(node));
    Chain: Type::Chain, take(_, Value::Chain(chain)) chain, give(chain) Value::Chain(chain);
    StateDiagram: Type::StateDiagram, take(_, Value::StateDiagram(diagram)) Arc::unwrap_or_clone(diagram),
        give(diagram) Value::StateDiagram(Arc::new(diagram));
    Any: Type::Any, take(_, value) Any(value);
    Item: Type::Generic(Class::All), take(_, value) Item(value), give(item) item.0;
    Equatable: Type::Generic(Class::Equatable), take(_, value) Equatable(value), give(item) item.0;
    Other: Type::Generic(Class::Other), take(_, value) Other(value), give(item) item.0;
    Ordered: Type::Generic(Class::Ordered), take(_, value) Ordered(value), give(item) item.0;
    Numeric: Type::Generic(Class::Numeric), take(_, value) Numeric(value), give(item) item.0;
    Exact: Type::Generic(Class::Exact), take(_, value) Exact(value), give(item) item.0;
    Scalar: Type::Generic(Class::Scalar), take(_, value) Scalar(value), give(item) item.0;
}

impl<T: Typed> Typed for Option<T> {
    fn ty() -> Type {
        T::ty()
    }
}

impl<T: Argument> Argument for Option<T> {
    const PRESENCE: Presence = Presence::Optional(None);

    fn take(value: Value, budget: &Budget) -> Run<Self> {
        if let Value::Unit = value { Ok(None) } else { T::take(value, budget).map(Some) }
    }
}

impl<T: Typed> Typed for Vec<T> {
    fn ty() -> Type {
        Type::list(T::ty())
    }
}

impl<T: Argument> Argument for Vec<T> {
    fn take(value: Value, budget: &Budget) -> Run<Self> {
        value.into_list()?.converted(budget, |item| T::take(item, budget))
    }
}

impl<T: Output> Output for Vec<T> {
    fn into_value(self) -> Value {
        Value::List(self.into_iter().map(T::into_value).collect())
    }
}

/// A list as it is, so that a range stays one.
pub(super) struct ListOf<T>(pub List, PhantomData<T>);

impl<T> From<List> for ListOf<T> {
    fn from(list: List) -> Self {
        ListOf(list, PhantomData)
    }
}

impl<T: Typed> Typed for ListOf<T> {
    fn ty() -> Type {
        Type::list(T::ty())
    }
}

impl<T: Typed> Argument for ListOf<T> {
    fn take(value: Value, _: &Budget) -> Run<Self> {
        Ok(value.into_list()?.into())
    }
}

impl<T: Typed> Output for ListOf<T> {
    fn into_value(self) -> Value {
        Value::List(self.0)
    }
}

/// The coordinates of a point, which remember the ring that names them.
pub(super) struct Point {
    ring: Ring,
    coordinates: Vec<Number>,
}

impl Point {
    pub fn new(ring: &Ring, coordinates: Vec<Number>) -> Point {
        Point { ring: ring.clone(), coordinates }
    }

    pub fn all(ring: &Ring, points: Vec<Vec<Number>>) -> Vec<Point> {
        points.into_iter().map(|point| Point::new(ring, point)).collect()
    }
}

impl Typed for Point {
    fn ty() -> Type {
        Type::list(Type::Number)
    }
}

impl Output for Point {
    fn into_value(self) -> Value {
        let coordinates = self.coordinates.into_iter().map(Number::into_value).collect();
        Value::List(List::Point(Arc::new(NamedPoint { ring: self.ring, coordinates })))
    }
}

/// All remaining arguments.
pub(super) struct Rest<T>(pub Vec<T>);

impl<T: Typed> Typed for Rest<T> {
    fn ty() -> Type {
        T::ty()
    }
}

impl<T: Argument> Argument for Rest<T> {
    const PRESENCE: Presence = Presence::Repeated;

    fn take(value: Value, budget: &Budget) -> Run<Self> {
        Vec::take(value, budget).map(Rest)
    }
}

impl<A: Typed, B: Typed> Typed for (A, B) {
    fn ty() -> Type {
        Type::Tuple([A::ty(), B::ty()].into())
    }
}

impl<A: Argument, B: Argument> Argument for (A, B) {
    fn take(value: Value, budget: &Budget) -> Run<Self> {
        let Value::Tuple(items) = value else { return Err(RunError::Mistyped) };
        let [a, b] = &items[..] else { return Err(RunError::Mistyped) };
        Ok((A::take(a.clone(), budget)?, B::take(b.clone(), budget)?))
    }
}

impl<A: Output, B: Output> Output for (A, B) {
    fn into_value(self) -> Value {
        Value::Tuple(Arc::new([self.0.into_value(), self.1.into_value()]))
    }
}

impl<A: Typed, B: Typed, C: Typed> Typed for (A, B, C) {
    fn ty() -> Type {
        Type::Tuple([A::ty(), B::ty(), C::ty()].into())
    }
}

impl<A: Output, B: Output, C: Output> Output for (A, B, C) {
    fn into_value(self) -> Value {
        Value::Tuple(Arc::new([self.0.into_value(), self.1.into_value(), self.2.into_value()]))
    }
}

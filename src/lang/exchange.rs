//! The values that a Rust program hands to scripts, and gets back.

use super::value::List;
use super::{Type, Value as Inner};
use crate::algebra::{Field, Polynomial, Rational, Ring};
use crate::api::{Cause, Error, Number, Region, Set, Solution, System};
use crate::control::Budget;
use crate::graph::{ChordalGraph, Graph};
use crate::network::Condition;
use crate::query::{Chain, StateDiagram};
use num_rational::BigRational;
use std::sync::Arc;

/// A value of the language.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// No value, as a statement has.
    Unit,
    /// A `Bool`.
    Bool(bool),
    /// An `Int` or a `Rat`. A `Number` or a `Poly` that is a plain fraction may come as one too.
    Rational(BigRational),
    /// A `Number`.
    Number(Number),
    /// A `Str`.
    Text(String),
    /// A list, whose items must have one type.
    List(Vec<Value>),
    /// A tuple.
    Tuple(Vec<Value>),
    /// A `Field`.
    Field(Field),
    /// A `Ring`.
    Ring(Ring),
    /// A `Poly`.
    Polynomial(Polynomial),
    /// An `Ideal`.
    System(System),
    /// A `Network`.
    Set(Set),
    /// A `Graph`.
    Graph(Graph),
    /// A `ChordalGraph`.
    ChordalGraph(ChordalGraph),
    /// A `Node`.
    Node(Condition),
    /// A `Chain`.
    Chain(Chain),
    /// A `StateDiagram`.
    StateDiagram(StateDiagram),
    /// A `Region`.
    Region(Region),
    /// A `Solution`.
    Solution(Solution),
}

impl Value {
    pub(super) fn typed(self, budget: &Budget) -> Result<(Type, Inner), Error> {
        let all = |items: Vec<Value>| {
            items.into_iter().map(|item| item.typed(budget)).collect::<Result<(Vec<Type>, Vec<Inner>), _>>()
        };
        Ok(match self {
            Value::Unit => return Err(Cause::Expected("a value", "none".into()).into()),
            Value::Bool(truth) => (Type::Bool, Inner::Bool(truth)),
            Value::Rational(fraction) => {
                let fraction = Rational::of_big(&fraction)?;
                let ty = if let Rational::Whole(_) = fraction { Type::Int } else { Type::Rat };
                (ty, Inner::Rat(fraction))
            }
            Value::Number(number) => (Type::Number, number.0.into()),
            Value::Text(text) => (Type::Str, Inner::Str(text.into())),
            Value::List(items) => {
                let (types, items) = all(items)?;
                let joined = |ty: Type, next: &Type| {
                    ty.join(next)
                        .ok_or_else(|| Cause::Expected("a list of one type", format!("{ty} and {next}")))
                };
                let ty = Type::list(types.iter().try_fold(Type::Never, joined)?);
                let list = Inner::List(List::from_iter(items)).widened(&ty, budget)?;
                (ty, list)
            }
            Value::Tuple(items) => {
                let (types, items) = all(items)?;
                (Type::Tuple(types.into()), Inner::Tuple(items.into()))
            }
            Value::Field(field) => (Type::Field, Inner::Field(field)),
            Value::Ring(ring) => (Type::Ring, Inner::Ring(ring)),
            Value::Polynomial(polynomial) => (Type::Poly, polynomial.into()),
            Value::System(system) => (Type::Ideal, Inner::Ideal(system)),
            Value::Set(set) => (Type::Network, Inner::Network(set)),
            Value::Graph(graph) => (Type::Graph, Inner::Graph(Arc::new(graph))),
            Value::ChordalGraph(graph) => (Type::ChordalGraph, Inner::ChordalGraph(Arc::new(graph))),
            Value::Node(node) => (Type::Node, Inner::Node(Arc::new(node))),
            Value::Region(region) => (Type::Region, Inner::Region(region)),
            Value::Solution(solution) => (Type::Solution, Inner::Solution(Arc::new(solution))),
            Value::Chain(chain) => (Type::Chain, Inner::Chain(chain)),
            Value::StateDiagram(diagram) => (Type::StateDiagram, Inner::StateDiagram(Arc::new(diagram))),
        })
    }

    pub(super) fn of(inner: Inner, budget: &Budget) -> Result<Value, Error> {
        Ok(match inner {
            Inner::Unit => Value::Unit,
            Inner::Bool(truth) => Value::Bool(truth),
            Inner::Claim(claim) => Value::Bool(claim.truth),
            Inner::Region(region) => Value::Region(region),
            Inner::Solution(solution) => Value::Solution(Arc::unwrap_or_clone(solution)),
            Inner::Rat(fraction) => Value::Rational(fraction.to_big()),
            Inner::Number(number) => Value::Number(Number(Arc::unwrap_or_clone(number))),
            Inner::Str(text) => Value::Text(text.to_string()),
            Inner::List(list) => Value::List(list.converted(budget, |item| Value::of(item, budget))?),
            Inner::Tuple(items) => Value::Tuple(
                items.iter().map(|item| Value::of(item.clone(), budget)).collect::<Result<_, _>>()?,
            ),
            Inner::Field(field) => Value::Field(field),
            Inner::Ring(ring) => Value::Ring(ring),
            Inner::Variables(..) => unreachable!("the checker spreads indexed variables into a list"),
            Inner::Poly(polynomial) => Value::Polynomial(polynomial),
            Inner::Ideal(system) => Value::System(system),
            Inner::Network(set) => Value::Set(set),
            Inner::Graph(graph) => Value::Graph(Arc::unwrap_or_clone(graph)),
            Inner::ChordalGraph(graph) => Value::ChordalGraph(Arc::unwrap_or_clone(graph)),
            Inner::Node(node) => Value::Node(Arc::unwrap_or_clone(node)),
            Inner::Chain(chain) => Value::Chain(chain),
            Inner::StateDiagram(diagram) => Value::StateDiagram(Arc::unwrap_or_clone(diagram)),
        })
    }
}

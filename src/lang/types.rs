//! Static types, and the widening between them.

use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    /// Of a statement, and of a function that returns nothing.
    Unit,
    /// Of the items of `[]`, and of a block that never ends. It fits anywhere.
    Never,
    Bool,
    Int,
    Rat,
    Number,
    Str,
    Field,
    Ring,
    Poly,
    Ideal,
    Graph,
    ChordalGraph,
    Network,
    Node,
    Chain,
    StateDiagram,
    Region,
    Solution,
    List(Arc<Type>),
    Tuple(Arc<[Type]>),
    /// A ring's variables with one name and this many indices.
    Variables(usize),
    /// In a built-in's signature: a polynomial that is to vanish, or polynomials compared with `==` or `!=`.
    Equation,
    /// In a built-in's signature: a `Network`, which equations stand for even if the function also takes a `Region`.
    Equations,
    /// In a built-in's signature: any value.
    Any,
    /// In a built-in's signature: one type of a class, the same throughout.
    Generic(Class),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    All,
    /// Any type, independently of the one of `All`.
    Other,
    Equatable,
    Ordered,
    Numeric,
    /// Numeric, and exact.
    Exact,
    /// Numeric, with an absolute value.
    Scalar,
}

use Type::*;

pub(super) const NAMED: [Type; 17] = [
    Bool,
    Int,
    Rat,
    Number,
    Str,
    Field,
    Ring,
    Poly,
    Ideal,
    Graph,
    ChordalGraph,
    Network,
    Node,
    Chain,
    StateDiagram,
    Region,
    Solution,
];

impl Type {
    pub fn list(element: Type) -> Type {
        List(Arc::new(element))
    }

    pub(super) fn parts(&self) -> &[Type] {
        match self {
            List(element) => std::slice::from_ref(element),
            Tuple(items) => items,
            _ => &[],
        }
    }

    /// The number of types that it is written with.
    pub(super) fn size(&self) -> usize {
        1 + self.parts().iter().map(Type::size).sum::<usize>()
    }

    pub(super) fn mentions(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.mentions(test))
    }

    /// The pairs of parts of two lists, or of two tuples of one length.
    pub(super) fn paired<'a>(
        &'a self,
        other: &'a Type,
    ) -> Option<impl Iterator<Item = (&'a Type, &'a Type)>> {
        let alike = matches!((self, other), (List(_), List(_)) | (Tuple(_), Tuple(_)))
            && self.parts().len() == other.parts().len();
        alike.then(|| self.parts().iter().zip(other.parts()))
    }

    pub(super) fn with_parts(&self, mut parts: Vec<Type>) -> Type {
        match self {
            List(_) => Type::list(parts.remove(0)),
            Tuple(_) => Tuple(parts.into()),
            other => other.clone(),
        }
    }

    pub(super) fn widens_to(&self, wide: &Type) -> bool {
        match (self, wide) {
            (Never, _)
            | (Int, Rat)
            | (Int | Rat, Poly | Number)
            | (ChordalGraph, Graph)
            | (Ideal, Network)
            | (Bool, Region)
            | (Bool | Int | Rat | Poly, Equation)
            | (Bool | Poly | Ideal | Network, Equations) => true,
            (List(item), Equations) => matches!(**item, Bool | Poly),
            (narrow, Any) => *narrow != Unit,
            _ => {
                self == wide
                    || self
                        .paired(wide)
                        .is_some_and(|mut pairs| pairs.all(|(narrow, wide)| narrow.widens_to(wide)))
            }
        }
    }

    /// Whether it can serve as another type where nothing else is meant: equations as a system, and a system as its real points.
    pub(super) fn stands_for(&self, other: &Type) -> bool {
        match (self, other) {
            (Bool, Ideal | Network) | (Ideal | Network, Region) => true,
            (List(item), Ideal | Network) => **item == Bool,
            (List(item), Region) => matches!(**item, Bool | Region),
            (List(item), List(region)) if **region == Region && matches!(**item, Ideal | Network) => true,
            _ => self.widens_to(other),
        }
    }

    /// Whether widening has to change the value. Numbers stay as they are.
    pub(super) fn converts_to(&self, wide: &Type) -> bool {
        matches!(
            (self, wide),
            (ChordalGraph, Graph)
                | (Ideal | Bool | List(_), Network)
                | (Bool | List(_), Ideal)
                | (Bool | Ideal | Network | List(_), Region)
                | (Bool, Equation)
                | (_, Equations)
        ) || self.paired(wide).is_some_and(|mut pairs| pairs.any(|(narrow, wide)| narrow.converts_to(wide)))
    }

    /// The narrowest type that both widen to.
    pub(super) fn join(&self, other: &Type) -> Option<Type> {
        match self.paired(other) {
            Some(pairs) => Some(self.with_parts(pairs.map(|(a, b)| a.join(b)).collect::<Option<_>>()?)),
            None if self.widens_to(other) => Some(other.clone()),
            None => other.widens_to(self).then(|| self.clone()),
        }
    }

    pub(super) fn is(&self, class: Class) -> bool {
        match (class, self) {
            (_, Unit) => false,
            (Class::All | Class::Other, _) | (_, Never | Int | Rat) => true,
            (Class::Equatable | Class::Ordered, List(_) | Tuple(_)) => {
                self.parts().iter().all(|part| part.is(class))
            }
            (Class::Equatable, ty) => !matches!(ty, Network | StateDiagram | Region | Solution),
            (Class::Ordered, ty) => matches!(ty, Bool | Number | Str),
            (Class::Numeric, ty) => matches!(ty, Number | Poly),
            (Class::Exact, ty) => *ty == Poly,
            (Class::Scalar, ty) => *ty == Number,
        }
    }
}

impl Class {
    pub(super) fn description(self) -> &'static str {
        match self {
            Class::All | Class::Other => "any type",
            Class::Equatable => "a type that `==` compares",
            Class::Ordered => "a type that `<` compares",
            Class::Numeric => "Int, Rat, Number or Poly",
            Class::Exact => "Int, Rat or Poly",
            Class::Scalar => "Int, Rat or Number",
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unit => f.write_str("no value"),
            Never => f.write_str("_"),
            Generic(class) => f.write_str(if *class == Class::Other { "U" } else { "T" }),
            List(element) => write!(f, "List[{element}]"),
            Tuple(items) => {
                write!(f, "({})", items.iter().map(Type::to_string).collect::<Vec<_>>().join(", "))
            }
            Equations => Network.fmt(f),
            Variables(_) => f.write_str("indexed variables"),
            named => write!(f, "{named:?}"),
        }
    }
}

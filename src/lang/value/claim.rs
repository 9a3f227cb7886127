//! Truth values that come from comparing polynomials with `==` or `!=`.
//!
//! Such a value is a `Bool` to a script. It also remembers what was compared, so that it can serve where a region or a system
//! is expected.

use super::Value;
use crate::algebra::Polynomial;
use crate::api::{Cause, Comparison, Error, Region, System, scalars, shared_ring};
use crate::control::Budget;
use crate::system::{Constraint, Source};
use std::sync::Arc;

/// A loop that gathers comparisons one by one forgets them beyond this depth.
const MAX_DEPTH: usize = 2000;

#[derive(Debug)]
pub(crate) struct Claim {
    pub truth: bool,
    wording: Wording,
    depth: usize,
}

#[derive(Debug)]
enum Wording {
    /// Two polynomials are equal. The sides are as they were given.
    Equation([Polynomial; 2]),
    Not(Value),
    All(Vec<Value>),
    Any(Vec<Value>),
    /// Some of it was not worked out, since its truth was settled without that.
    Lost,
}

impl Wording {
    fn parts(&self) -> &[Value] {
        match self {
            Wording::Not(part) => std::slice::from_ref(part),
            Wording::All(parts) | Wording::Any(parts) => parts,
            Wording::Equation(_) | Wording::Lost => &[],
        }
    }

    fn value(self, truth: bool) -> Value {
        let depth_of = |part: &Value| if let Value::Claim(claim) = part { claim.depth } else { 0 };
        let depth = 1 + self.parts().iter().map(depth_of).max().unwrap_or(0);
        let claim = if depth > MAX_DEPTH {
            Claim { truth, wording: Wording::Lost, depth: 0 }
        } else {
            Claim { truth, wording: self, depth }
        };
        Value::Claim(Arc::new(claim))
    }
}

impl Value {
    /// The truth of a `Bool`.
    pub(in crate::lang) fn truth(&self) -> Option<bool> {
        match self {
            Value::Bool(truth) => Some(*truth),
            Value::Claim(claim) => Some(claim.truth),
            _ => None,
        }
    }

    /// The false claim that two different polynomials are equal.
    pub(super) fn unequal(sides: [Polynomial; 2]) -> Value {
        Wording::Equation(sides).value(false)
    }

    /// A truth value that no longer says which points it is about.
    pub(in crate::lang) fn forgotten(truth: bool) -> Value {
        Wording::Lost.value(truth)
    }

    /// The negation of a `Bool` or a `Region`.
    pub(in crate::lang) fn denied(self) -> Option<Value> {
        Some(match self {
            Value::Bool(truth) => Value::Bool(!truth),
            Value::Claim(ref claim) => Wording::Not(self.clone()).value(!claim.truth),
            Value::Region(region) => Value::Region(region.complement()),
            _ => return None,
        })
    }

    /// What `all` makes of some `Bool`s if `decisive` is false, and otherwise `any`.
    pub(in crate::lang) fn gathered(mut parts: Vec<Value>, decisive: bool) -> Value {
        if parts.iter().any(|part| matches!(part, Value::Bool(truth) if *truth == decisive)) {
            return Value::Bool(decisive);
        }
        parts.retain(|part| matches!(part, Value::Claim(_)));
        if parts.len() <= 1 {
            return parts.pop().unwrap_or(Value::Bool(!decisive));
        }
        let truth = parts.iter().any(|part| part.truth() == Some(decisive)) == decisive;
        (if decisive { Wording::Any(parts) } else { Wording::All(parts) }).value(truth)
    }

    /// The points that a `Bool`, a set, or a list of those stands for.
    pub(in crate::lang) fn to_region(&self, budget: &Budget) -> Result<Region, Error> {
        let regions =
            |parts: &[Value]| parts.iter().map(|part| part.to_region(budget)).collect::<Result<Vec<_>, _>>();
        match self {
            Value::Region(region) => Ok(region.clone()),
            Value::Bool(truth) => Ok(Region::constant(*truth)),
            Value::Ideal(system) => system.set(budget)?.reals(budget),
            Value::Network(set) => set.reals(budget),
            Value::List(list) => Region::all(&regions(&list.clone().into_vec(budget)?)?),
            Value::Claim(claim) => match &claim.wording {
                Wording::Equation([left, right]) => Region::compare(left, Comparison::Equal, right, budget),
                Wording::Not(part) => Ok(part.to_region(budget)?.complement()),
                Wording::All(parts) => Region::all(&regions(parts)?),
                Wording::Any(parts) => Region::any(&regions(parts)?),
                Wording::Lost => Err(Cause::LostConditions.into()),
            },
            _ => unreachable!("the checker widens nothing else to a region"),
        }
    }

    /// Adds the equations and inequations that it stands for, or that its negation does.
    fn add_constraints(
        &self,
        holds: bool,
        constraints: &mut Vec<Constraint<Polynomial>>,
        budget: &Budget,
    ) -> Result<(), Error> {
        budget.check()?;
        let mut add_each = |parts: &mut dyn Iterator<Item = Value>, holds| {
            Vec::from_iter(parts).iter().try_for_each(|part| part.add_constraints(holds, constraints, budget))
        };
        let constraint = match self {
            Value::List(list) => return add_each(&mut list.iter(), holds),
            Value::Bool(truth) => {
                Constraint::equation(Polynomial::constant(scalars(), &u32::from(*truth != holds).into())?)
            }
            Value::Rat(value) => Constraint::equation(Polynomial::constant(scalars(), value)?),
            Value::Poly(polynomial) => Constraint::equation(polynomial.clone()),
            Value::Claim(claim) => match (&claim.wording, holds) {
                (Wording::Equation([left, right]), _) => {
                    Constraint { poly: left.try_sub(right)?, vanishes: holds }
                }
                (Wording::Not(part), _) => return part.add_constraints(!holds, constraints, budget),
                (Wording::All(parts), true) | (Wording::Any(parts), false) => {
                    return add_each(&mut parts.iter().cloned(), holds);
                }
                (Wording::Lost, _) => return Err(Cause::LostConditions.into()),
                _ => return Err(Cause::Alternatives.into()),
            },
            _ => unreachable!("the checker takes nothing else for an equation"),
        };
        constraints.push(constraint);
        Ok(())
    }

    /// The equations and inequations of a `Bool`, a polynomial, or a list of those.
    pub(in crate::lang) fn to_constraints(
        &self,
        budget: &Budget,
    ) -> Result<Vec<Constraint<Polynomial>>, Error> {
        let mut constraints = Vec::new();
        self.add_constraints(true, &mut constraints, budget)?;
        Ok(constraints)
    }

    /// Their system, in the ring of their polynomials.
    pub(in crate::lang) fn to_system(&self, budget: &Budget) -> Result<System, Error> {
        let constraints = self.to_constraints(budget)?;
        let mut polynomials: Vec<Polynomial> =
            constraints.iter().map(|constraint| constraint.poly.clone()).collect();
        let ring = shared_ring(&mut polynomials)?;
        if ring == *scalars() {
            return Err(Cause::Expected(
                "an equation between polynomials",
                "only truth values, which name no ring".into(),
            )
            .into());
        }
        Ok(Source::new(
            &ring,
            constraints.iter().zip(polynomials).map(|(constraint, moved)| constraint.with(moved)),
        )
        .into())
    }
}

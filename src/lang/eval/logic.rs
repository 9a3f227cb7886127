//! Running `and`, `or` and chains of comparisons.

use super::{At, Flow, Machine, Unwind};
use crate::api::Region;
use crate::lang::Value;
use crate::lang::error::RunError;
use crate::lang::program::{Eagerness, Node, Step};
use crate::syntax::ast::Operator;

impl Machine<'_, '_> {
    /// Runs a node whose value is, or is not, about to be used for its conditions.
    pub(super) fn run_wanting(&mut self, node: &Node, wants_conditions: bool) -> Flow {
        let outer = std::mem::replace(&mut self.wants_conditions, wants_conditions);
        let value = self.run(node);
        self.wants_conditions = outer;
        value
    }

    /// The right side of `and` or `or` is not run if the left settles its truth. But if the left is an equation, the whole
    /// may yet be used as a region, so a harmless right side is run all the same, and a fault in it only loses that use.
    pub(super) fn logic(&mut self, left: Value, step: &Step) -> Flow {
        let decisive = step.operator == Operator::Or;
        if let Value::Region(left) = left {
            let both = [left, self.run(&step.operand)?.to_region(self.budget()).at(step.span)?];
            return (if decisive { Region::any(&both) } else { Region::all(&both) })
                .map(Value::Region)
                .at(step.span);
        }
        let right = match &left {
            Value::Bool(truth) if *truth == decisive => return Ok(left),
            Value::Bool(_) => return self.run(&step.operand),
            _ if self.wants_conditions || left.as_bool().at(step.span)? != decisive => {
                self.run(&step.operand)?
            }
            _ if step.eagerness == Eagerness::Lazy || self.is_testing => {
                return Ok(Value::forgotten(decisive));
            }
            _ => match self.run(&step.operand) {
                Err(Unwind::Fault(_)) if self.budget().check().is_ok() => {
                    return Ok(Value::forgotten(decisive));
                }
                right => right?,
            },
        };
        Ok(Value::gathered(vec![left, right], decisive))
    }

    pub(super) fn chain(&mut self, first: &Node, steps: &[Step]) -> Flow {
        let mut previous = self.run(first)?;
        let mut links = Vec::new();
        for step in steps {
            let next = self.run(&step.operand)?;
            let link = std::mem::replace(&mut previous, next.clone())
                .apply(step.operator, next, false, self.budget())
                .at(step.span)?;
            if matches!(link, Value::Bool(false)) && links.iter().all(|link: &Value| link.truth().is_some()) {
                return Ok(link);
            }
            links.push(link);
        }
        if links.iter().all(|link| link.truth().is_some()) {
            return Ok(Value::gathered(links, false));
        }
        Value::List(links.into_iter().collect())
            .to_region(self.budget())
            .map(Value::Region)
            .map_err(RunError::from)
            .at(first.span)
    }
}

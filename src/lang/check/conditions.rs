//! Checking comparisons and logic, which give a `Bool` or a `Region`.

use super::error::{Checked, Problem};
use super::expression::operation;
use super::{Checker, Typed};
use crate::lang::Type;
use crate::lang::program::{Action, Eagerness, Step};
use crate::syntax::Span;
use crate::syntax::ast::{ExprId, Operator, Tree};

/// The types for an operator that makes or uses a region, as `operation` gives them.
pub(super) fn on_regions(operator: Operator, left: &Type, right: &Type) -> Option<[Type; 3]> {
    use Operator::*;
    let is_polynomial = *left == Type::Poly || *right == Type::Poly;
    let are_sides = [left, right].iter().all(|ty| ty.widens_to(&Type::Poly) || **ty == Type::Number);
    let is_region = |ty: &Type| ty.widens_to(&Type::Region) || matches!(ty, Type::Ideal | Type::Network);
    match operator {
        Less | AtMost | Greater | AtLeast | Equal | Unequal if is_polynomial && are_sides => {
            Some([left.clone(), right.clone(), Type::Region])
        }
        And | Or
            if (*left == Type::Region || *right == Type::Region) && is_region(left) && is_region(right) =>
        {
            Some([Type::Region, Type::Region, Type::Region])
        }
        In | NotIn
            if matches!(right, Type::Region | Type::Bool) && left.widens_to(&Type::list(Type::Number)) =>
        {
            Some([left.clone(), Type::Region, Type::Bool])
        }
        _ => None,
    }
}

impl Typed {
    /// A comparison whose sides turn out to be plain numbers gives a truth value, which must then become a region.
    pub(super) fn of_comparison(action: Action, ty: Type, span: Span) -> Typed {
        let typed = Typed::new(action, ty, span);
        if typed.ty == Type::Region {
            Typed::new(Action::Widen(Box::new(typed.node), Type::Region), Type::Region, span)
        } else {
            typed
        }
    }
}

impl Checker<'_> {
    pub(super) fn negation(&mut self, tree: &Tree, operand: ExprId) -> Checked<(Action, Type)> {
        let operand = self.value(tree, operand)?;
        let ty = if operand.ty == Type::Region { Type::Region } else { Type::Bool };
        Ok((Action::Not(Box::new(operand.coerced(&ty)?)), ty))
    }

    /// Two or more comparisons that share their inner sides, as in `0 <= x < 1`.
    pub(super) fn chain(
        &mut self,
        tree: &Tree,
        first: ExprId,
        links: &[(Operator, ExprId)],
        span: Span,
    ) -> Checked<Typed> {
        let first = self.value(tree, first)?;
        let mut previous = first.ty.clone();
        let mut ty = Type::Bool;
        let mut steps = Vec::new();
        for &(operator, operand) in links {
            let operand = self.value(tree, operand)?;
            if matches!(operator, Operator::Unequal | Operator::In | Operator::NotIn) {
                return Err(Problem::Chained(operator).at(span));
            }
            let [_, _, result] = operation(operator, &previous, &operand.ty)
                .filter(|[left, right, _]| !previous.converts_to(left) && !operand.ty.converts_to(right))
                .ok_or_else(|| Problem::Operands(operator, previous.clone(), operand.ty.clone()).at(span))?;
            ty = if result == Type::Region { result } else { ty };
            previous = operand.ty;
            steps.push(Step {
                operator,
                operand: operand.node,
                whole: false,
                eagerness: Eagerness::Lazy,
                span,
            });
        }
        Ok(Typed::of_comparison(Action::Chain(Box::new(first.node), steps), ty, span))
    }
}

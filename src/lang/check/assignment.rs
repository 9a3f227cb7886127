//! Checking an assignment to a variable, or to an item of a list.

use super::error::{Checked, Problem};
use super::expression::operation;
use super::{Checker, MAX_TYPE_SIZE, Variable};
use crate::lang::Type;
use crate::lang::program::{self, Action, Change, Eagerness, Step};
use crate::syntax::Span;
use crate::syntax::ast::{ExprId, ExprKind, Operator, Tree};

/// Each refinement checks the script again, and `xs = [xs]` would ask for one after another.
const MAX_REFINED_SIZE: usize = MAX_TYPE_SIZE / 50;

/// Whether the second type is the first with the items of empty lists filled in.
fn fills(vague: &Type, exact: &Type) -> bool {
    *vague == Type::Never
        || vague == exact
        || vague.paired(exact).is_some_and(|mut pairs| pairs.all(|(vague, exact)| fills(vague, exact)))
}

/// The variable that an assignment changes, and the indices that lead from it to the item, outermost first.
fn without_indices(tree: &Tree, mut target: ExprId) -> (ExprId, Vec<ExprId>) {
    let mut indices = Vec::new();
    while let ExprKind::Index(base, bracketed) = &tree[target].item
        && let [index] = bracketed[..]
    {
        indices.insert(0, index);
        target = *base;
    }
    (target, indices)
}

/// The `ys` of a value `xs + ys`, where `xs` has this name.
fn appended(tree: &Tree, name: &str, value: ExprId) -> Option<ExprId> {
    let ExprKind::Binary(left, Operator::Add, right) = tree[value].item else { return None };
    matches!(&tree[left].item, ExprKind::Name(first) if first == name).then_some(right)
}

impl Checker<'_> {
    pub(super) fn assignment(
        &mut self,
        tree: &Tree,
        target: ExprId,
        mut operator: Option<Operator>,
        mut value: ExprId,
        span: Span,
    ) -> Checked<Action> {
        let (target, indices) = without_indices(tree, target);
        let ExprKind::Name(name) = &tree[target].item else {
            return Err(Problem::Target.at(tree[target].span));
        };
        if !self.environment.variable(name).is_some_and(|variable| variable.mutable) {
            let looks_like_ring = self.looks_like_ring(tree, value);
            return Err(match self.environment.variable(name) {
                Some(_) if looks_like_ring => Problem::RingForm.at(span),
                Some(_) => Problem::Immutable(name.clone()).at(span),
                None => self.undefined(name, looks_like_ring).at(tree[target].span),
            });
        }
        let variable = self.variable(name, span)?;
        let mut held = &variable.ty;
        for _ in &indices {
            let Type::List(item) = held else {
                return Err(Problem::Needs("a list, to assign to one of its items", held.clone()).at(span));
            };
            held = item;
        }
        // Read as `xs += ys`, the assignment `xs = xs + ys` can append in place.
        if operator.is_none()
            && indices.is_empty()
            && let Some(added) = appended(tree, name, value)
        {
            operator = Some(Operator::Add);
            value = added;
        }
        let value = self.value(tree, value)?;
        let [_, operand_type, new_item] = match operator {
            Some(operator) => operation(operator, held, &value.ty)
                .ok_or_else(|| Problem::Operands(operator, held.clone(), value.ty.clone()).at(span))?,
            None => [Type::Unit, held.clone(), value.ty.clone()],
        };
        let whole = new_item == Type::Int;
        let found = indices.iter().fold(new_item, |ty, _| Type::list(ty));
        if !found.widens_to(&variable.ty) {
            let Some(wider) = self.refinement(&variable, &found) else {
                return Err(Problem::Reassigned { name: name.clone(), expected: variable.ty, found }.at(span));
            };
            self.refined.insert(variable.declared, wider);
            self.stale = true;
        }
        let operand = value.widened(&operand_type);
        let change = match operator {
            Some(operator) => {
                Change::Apply(Step { operator, operand, whole, eagerness: Eagerness::Lazy, span })
            }
            None => Change::Replace(operand),
        };
        let indices = indices
            .into_iter()
            .map(|index| self.expect(tree, index, &Type::Int))
            .collect::<Checked<Vec<_>>>()?;
        Ok(match change {
            _ if !indices.is_empty() => Action::Store(variable.slot, indices, Box::new(change)),
            Change::Apply(step) => Action::Update(variable.slot, Box::new(step)),
            Change::Replace(value) => Action::Bind(program::Pattern::Slot(variable.slot), Box::new(value)),
        })
    }

    /// Whether a value is written as in `R = QQ[x, y]`.
    fn looks_like_ring(&mut self, tree: &Tree, value: ExprId) -> bool {
        let ExprKind::Index(field, _) = tree[value].item else { return false };
        self.raw(tree, field).is_ok_and(|field| field.ty == Type::Field)
    }

    fn undefined(&self, name: &str, looks_like_ring: bool) -> Problem {
        let advice = match super::nearest(name, self.environment.variable_names()) {
            _ if looks_like_ring => format!("declare it with `ring {name} = ...`"),
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("define it with `let {name} = ...`"),
        };
        Problem::Unknown("variable", name.into(), Some(advice))
    }

    /// A variable that started empty takes the type of whatever goes into it. This is that wider type, if there is one.
    fn refinement(&self, variable: &Variable, found: &Type) -> Option<Type> {
        let wider = variable.ty.join(found)?;
        let started_empty = self.refined.contains_key(&variable.declared)
            || variable.ty.mentions(&|part| *part == Type::Never);
        let keeps_values = fills(&variable.ty, &wider) || started_empty && !variable.ty.converts_to(&wider);
        (keeps_values && wider.size() < MAX_REFINED_SIZE).then_some(wider)
    }
}

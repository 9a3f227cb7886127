//! Checking expressions.

use super::conditions::on_regions;
use super::error::{Checked, Problem};
use super::{Checker, MAX_TYPE_SIZE, Typed};
use crate::algebra::Rational;
use crate::lang::program::{Action, Eagerness, Index, Node, Step};
use crate::lang::types::Class;
use crate::lang::{Type, Value};
use crate::syntax::Span;
use crate::syntax::ast::{Block, Clause, ExprId, ExprKind, Operator, Spanned, Tree};

/// The types that an operator's operands are widened to, and that of its result.
pub(super) fn operation(operator: Operator, left: &Type, right: &Type) -> Option<[Type; 3]> {
    on_values(operator, left, right).or_else(|| on_regions(operator, left, right))
}

fn on_values(operator: Operator, left: &Type, right: &Type) -> Option<[Type; 3]> {
    use Operator::*;
    let both = |ty: Type, result: Type| {
        (left.widens_to(&ty) && right.widens_to(&ty)).then(|| [ty.clone(), ty, result])
    };
    let joined = |class: Class| left.join(right).filter(|ty| ty.is(class));
    match (operator, left, right) {
        (And | Or, ..) => both(Type::Bool, Type::Bool),
        (Equal | Unequal, ..) => both(joined(Class::Equatable)?, Type::Bool),
        (Less | AtMost | Greater | AtLeast, ..) => both(joined(Class::Ordered)?, Type::Bool),
        (In | NotIn, _, Type::List(element)) => left
            .join(element)
            .filter(|ty| ty.is(Class::Equatable))
            .map(|ty| [ty.clone(), Type::list(ty), Type::Bool]),
        (In | NotIn, _, Type::Ideal) => {
            left.widens_to(&Type::Poly).then_some([Type::Poly, Type::Ideal, Type::Bool])
        }
        (In | NotIn, _, Type::Never) => Some([left.clone(), Type::Never, Type::Bool]),
        (In | NotIn, ..) => both(Type::Str, Type::Bool),
        (Until | Through, ..) => both(Type::Int, Type::list(Type::Int)),
        (Quotient | Remainder, ..) => both(Type::Int, Type::Int),
        (Power, ..) => ((left.is(Class::Numeric) || *left == Type::Ideal) && right.widens_to(&Type::Int))
            .then(|| [left.clone(), Type::Int, left.clone()]),
        (Add | Mul, Type::Ideal, _) => (*right == Type::Ideal || right.widens_to(&Type::Poly))
            .then(|| [Type::Ideal, right.clone(), Type::Ideal]),
        (Div, ..) => joined(Class::Numeric)?.join(&Type::Rat).and_then(|ty| both(ty.clone(), ty)),
        (Add | Sub | Mul, ..) => {
            let ty = left.join(right).filter(|ty| {
                ty.is(Class::Numeric) || operator == Add && matches!(ty, Type::List(_) | Type::Str)
            })?;
            both(ty.clone(), ty)
        }
    }
}

impl Checker<'_> {
    /// An expression that may give no value, or a ring's indexed variables.
    pub(super) fn raw(&mut self, tree: &Tree, id: ExprId) -> Checked<Typed> {
        let span = tree[id].span;
        let typed = self.nested(span, |checker| checker.dispatch(tree, id))?;
        if typed.ty.size() > MAX_TYPE_SIZE {
            Err(Problem::Limit("the size of a type", MAX_TYPE_SIZE).at(span))
        } else {
            Ok(typed)
        }
    }

    /// An expression that may give no value.
    pub(super) fn statement_value(&mut self, tree: &Tree, id: ExprId) -> Checked<Typed> {
        Ok(match self.raw(tree, id)? {
            Typed { node, ty: Type::Variables(_) } => {
                Typed::new(Action::Spread(Box::new(node)), Type::list(Type::Poly), tree[id].span)
            }
            typed => typed,
        })
    }

    pub(super) fn value(&mut self, tree: &Tree, id: ExprId) -> Checked<Typed> {
        let typed = self.statement_value(tree, id)?;
        if typed.ty == Type::Unit { Err(Problem::NoValue.at(tree[id].span)) } else { Ok(typed) }
    }

    pub(super) fn expect(&mut self, tree: &Tree, id: ExprId, ty: &Type) -> Checked<Node> {
        self.value(tree, id)?.coerced(ty)
    }

    /// A list to loop over, and the type of its items.
    pub(super) fn sequence(&mut self, tree: &Tree, id: ExprId) -> Checked<(Node, Type)> {
        match self.value(tree, id)? {
            Typed { node, ty: Type::List(element) } => Ok((node, (*element).clone())),
            Typed { node, ty: Type::Never } => Ok((node, Type::Never)),
            other => Err(Problem::Needs("a list or a range", other.ty).at(other.node.span)),
        }
    }

    fn dispatch(&mut self, tree: &Tree, id: ExprId) -> Checked<Typed> {
        let span = tree[id].span;
        let (action, ty) = match &tree[id].item {
            ExprKind::Integer(value) => (Action::Constant(Value::Rat(value.clone())), Type::Int),
            ExprKind::Decimal(value) => (Action::Constant(Value::Rat(value.clone())), Type::Rat),
            ExprKind::Text(text) => (Action::Constant(Value::Str(text.as_str().into())), Type::Str),
            ExprKind::Bool(value) => (Action::Constant(Value::Bool(*value)), Type::Bool),
            ExprKind::Name(name) => {
                self.variable(name, span).map(|variable| (Action::Load(variable.slot), variable.ty))?
            }
            ExprKind::Group(inner) => return self.raw(tree, *inner),
            ExprKind::Tuple(items) => {
                let items =
                    items.iter().map(|&item| self.value(tree, item).map(|typed| (typed.node, typed.ty)));
                let (nodes, types): (_, Vec<Type>) = items.collect::<Checked<_>>()?;
                (Action::Tuple(nodes), Type::Tuple(types.into()))
            }
            ExprKind::List(items) => {
                let items = items.iter().map(|&item| self.value(tree, item)).collect::<Checked<Vec<_>>>()?;
                let join = |ty: Type, item: &Typed| {
                    ty.join(&item.ty).ok_or_else(|| {
                        Problem::Disagree("the items of a list", ty, item.ty.clone()).at(item.node.span)
                    })
                };
                let element = items.iter().try_fold(Type::Never, join)?;
                (
                    Action::List(items.into_iter().map(|item| item.widened(&element)).collect()),
                    Type::list(element),
                )
            }
            ExprKind::Comprehension(element, clauses) => {
                let in_loop = std::mem::take(&mut self.frame.in_loop);
                let loops = self.scoped(|checker| checker.clauses(tree, *element, clauses, span))?;
                self.frame.in_loop = in_loop;
                (Action::Collect(Box::new(loops.node)), Type::list(loops.ty))
            }
            ExprKind::Call(name, arguments) => return self.call(tree, name, arguments, span),
            ExprKind::Index(base, indices) => self.index(tree, *base, indices, span)?,
            ExprKind::OpenRange(..) => return Err(Problem::Misplaced("..", "with both ends here").at(span)),
            ExprKind::Neg(operand) => match self.value(tree, *operand)? {
                Typed { node, ty } if ty.is(Class::Numeric) => (Action::Neg(Box::new(node)), ty),
                other => return Err(Problem::Needs("a number or a polynomial after `-`", other.ty).at(span)),
            },
            ExprKind::Not(operand) => self.negation(tree, *operand)?,
            ExprKind::Chain(first, links) => return self.chain(tree, *first, links, span),
            ExprKind::Binary(..) => return self.operations(tree, id),
            ExprKind::If(condition, then, otherwise) => {
                return self.conditional(tree, *condition, then, otherwise.as_ref(), span, true);
            }
        };
        Ok(Typed::new(action, ty, span))
    }

    /// The loops and tests of a comprehension around its element, with the element's type.
    fn clauses(&mut self, tree: &Tree, element: ExprId, clauses: &[Clause], span: Span) -> Checked<Typed> {
        let inner = |checker: &mut Self| {
            checker.nested(span, |checker| checker.clauses(tree, element, &clauses[1..], span))
        };
        let (action, ty) = match clauses.first() {
            None => self.value(tree, element).map(|item| (Action::Yield(Box::new(item.node)), item.ty))?,
            Some(Clause::If(condition)) => {
                let condition = self.expect(tree, *condition, &Type::Bool)?;
                inner(self)
                    .map(|rest| (Action::If(Box::new([condition, rest.node, Node::default()])), rest.ty))?
            }
            Some(Clause::For(pattern, list)) => {
                let (list, item) = self.sequence(tree, *list)?;
                let pattern = self.pattern(pattern, item, false)?;
                inner(self).map(|rest| (Action::For(pattern, Box::new([list, rest.node])), rest.ty))?
            }
        };
        Ok(Typed::new(action, ty, span))
    }

    /// Operations that nest to the left become one list, so that their number is not limited by any stack.
    fn operations(&mut self, tree: &Tree, mut id: ExprId) -> Checked<Typed> {
        let mut pending = Vec::new();
        while let ExprKind::Binary(left, operator, right) = tree[id].item {
            pending.push((operator, right, tree[id].span));
            id = left;
        }
        let mut left = self.value(tree, id)?;
        for (operator, right, span) in pending.into_iter().rev() {
            let hazards = self.hazards;
            let right = self.value(tree, right)?;
            let eagerness = if self.hazards == hazards { Eagerness::Harmless } else { Eagerness::Lazy };
            self.hazards +=
                usize::from([&left.ty, &right.ty].iter().any(|ty| matches!(ty, Type::Ideal | Type::Region)));
            let [left_type, right_type, ty] = operation(operator, &left.ty, &right.ty)
                .ok_or_else(|| Problem::Operands(operator, left.ty.clone(), right.ty.clone()).at(span))?;
            let (first, mut steps) = match left.widened(&left_type) {
                Node { action: Action::Fold(first, steps), .. } => (first, steps),
                first => (Box::new(first), Vec::new()),
            };
            steps.push(Step {
                operator,
                operand: right.widened(&right_type),
                whole: ty == Type::Int,
                eagerness,
                span,
            });
            let make = if matches!(operator, Operator::And | Operator::Or) {
                Typed::new
            } else {
                Typed::of_comparison
            };
            left = make(Action::Fold(first, steps), ty, span);
        }
        Ok(left)
    }

    fn index(
        &mut self,
        tree: &Tree,
        base: ExprId,
        indices: &[ExprId],
        span: Span,
    ) -> Checked<(Action, Type)> {
        let base = self.raw(tree, base)?;
        let (count, element) = match (&base.ty, indices.first().map(|&index| &tree[index].item)) {
            (Type::Variables(count), _) => (*count, Type::Poly),
            (Type::List(element), _) => (1, (**element).clone()),
            (Type::Never, _) => (1, Type::Never),
            (Type::Tuple(items), first) => {
                let item = match first {
                    Some(ExprKind::Integer(Rational::Whole(at))) => {
                        at.to_i64().and_then(|at| items.get(at as usize))
                    }
                    _ => None,
                };
                (1, item.ok_or_else(|| Problem::TupleIndex(items.len()).at(span))?.clone())
            }
            (other, _) => {
                return Err(Problem::Needs("a list or indexed variables before `[`", other.clone())
                    .at(base.node.span));
            }
        };
        if indices.len() != count {
            return Err(Problem::IndexCount(count, indices.len()).at(span));
        }
        let mut checked = Vec::new();
        let mut several = false;
        for &index in indices {
            checked.push(if let ExprKind::OpenRange(start, end) = tree[index].item {
                let mut bound =
                    |written: Option<ExprId>| written.map(|id| self.expect(tree, id, &Type::Int)).transpose();
                several = true;
                Index::Open(bound(start)?, bound(end)?)
            } else {
                let index = self.integers(tree, index)?;
                several |= matches!(index.ty, Type::List(_));
                Index::At(index.node)
            });
        }
        Ok((Action::Index(Box::new(base.node), checked), if several { Type::list(element) } else { element }))
    }

    /// An integer, or a list of them.
    pub(super) fn integers(&mut self, tree: &Tree, id: ExprId) -> Checked<Typed> {
        match self.value(tree, id)? {
            index if index.ty.widens_to(&Type::Int) || index.ty.widens_to(&Type::list(Type::Int)) => {
                Ok(index)
            }
            other => Err(Problem::Mismatch { expected: Type::Int, found: other.ty }.at(other.node.span)),
        }
    }

    /// Unless its value is `used`, the branches of an `if` need not agree.
    pub(super) fn conditional(
        &mut self,
        tree: &Tree,
        condition: ExprId,
        then: &Spanned<Block>,
        otherwise: Option<&Spanned<Block>>,
        span: Span,
        used: bool,
    ) -> Checked<Typed> {
        self.hazards += 1;
        let condition = self.expect(tree, condition, &Type::Bool)?;
        let used = used && otherwise.is_some();
        let then = self.block(tree, &then.item, then.span, used)?;
        let otherwise = otherwise.map_or(Ok(Typed::new(Action::Nothing, Type::Unit, span)), |block| {
            self.block(tree, &block.item, block.span, used)
        })?;
        let ty = match then.ty.join(&otherwise.ty) {
            Some(ty) => ty,
            None if then.ty == Type::Unit || otherwise.ty == Type::Unit => Type::Unit,
            None => {
                return Err(Problem::Disagree("the branches of an `if`", then.ty, otherwise.ty)
                    .at(otherwise.node.span));
            }
        };
        Ok(Typed::new(Action::If(Box::new([condition, then.widened(&ty), otherwise.widened(&ty)])), ty, span))
    }
}

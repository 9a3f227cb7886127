//! Matching the arguments of a call to the parameters of a function.

use super::error::{CallFault, Checked, Problem};
use super::scope::Callee;
use super::{Checker, Typed};
use crate::lang::Type;
use crate::lang::program::{Action, Node};
use crate::lang::signature::{Presence, Signature};
use crate::lang::types::Class;
use crate::syntax::Span;
use crate::syntax::ast::{Argument, Name, Tree};
use crate::syntax::data::has;

/// Why a call does not fit a signature, and the argument at fault if there is one.
struct Misfit {
    fault: CallFault,
    argument: Option<usize>,
}

/// The parameter of each argument.
fn arrange(signature: &Signature, arguments: &[Argument]) -> Result<Vec<usize>, Misfit> {
    let parameters = &signature.parameters;
    let repeated = parameters.iter().position(|parameter| parameter.presence == Presence::Repeated);
    let named = |name: &str| {
        parameters
            .iter()
            .position(|parameter| parameter.name == name && parameter.presence != Presence::Repeated)
    };
    let mut places: Vec<usize> = Vec::new();
    for (at, argument) in arguments.iter().enumerate() {
        let fail = |fault| Err(Misfit { fault, argument: Some(at) });
        places.push(match &argument.name {
            Some(name) => match named(&name.item) {
                None => return fail(CallFault::UnknownName(name.item.clone())),
                Some(place) if places.contains(&place) => return fail(CallFault::Twice(name.item.clone())),
                Some(place) => place,
            },
            None if at > 0 && arguments[at - 1].name.is_some() => return fail(CallFault::Order),
            None if at >= parameters.len() && repeated.is_none() => {
                return fail(CallFault::TooMany(parameters.len(), arguments.len()));
            }
            None => repeated.map_or(at, |repeated| repeated.min(at)),
        });
    }
    for (place, parameter) in parameters.iter().enumerate() {
        if parameter.presence == Presence::Required && !places.contains(&place) {
            return Err(Misfit { fault: CallFault::Missing(parameter.name.clone()), argument: None });
        }
    }
    Ok(places)
}

/// Whether a value of the first type may be passed for the second.
type Fit = fn(&Type, &Type) -> bool;

/// Built-ins that change nothing, and take little longer than making their arguments.
const HARMLESS: &str = "abs all any diff len product sum vars";

/// The type that each class of a signature stands for in one call.
type Generics = Vec<(Class, Type)>;

/// Joins into `generics` whatever stands in `given` where `declared` has a generic type.
fn infer(declared: &Type, given: &Type, generics: &mut Generics) {
    if let Type::Generic(class) = declared {
        match generics.iter_mut().find(|(known, _)| known == class) {
            Some((_, earlier)) => *earlier = earlier.join(given).unwrap_or_else(|| earlier.clone()),
            None => generics.push((*class, given.clone())),
        }
    }
    for (declared, given) in declared.paired(given).into_iter().flatten() {
        infer(declared, given, generics);
    }
}

/// A class that no argument has shown becomes `unknown`, or stays generic.
fn substituted(declared: &Type, generics: &Generics, unknown: Option<&Type>) -> Type {
    match declared {
        Type::Generic(class) => {
            let inferred = generics.iter().find_map(|(known, ty)| (known == class).then_some(ty));
            inferred.or(unknown).unwrap_or(declared).clone()
        }
        _ => declared
            .with_parts(declared.parts().iter().map(|part| substituted(part, generics, unknown)).collect()),
    }
}

fn instantiate(
    signature: &Signature,
    places: &[usize],
    values: &[Typed],
    fits: Fit,
) -> Result<Generics, Misfit> {
    let mut generic = Generics::new();
    for (&place, value) in places.iter().zip(values) {
        infer(&signature.parameters[place].ty, &value.ty, &mut generic);
    }
    for (class, ty) in &mut generic {
        if !ty.is(*class) {
            return Err(Misfit { fault: CallFault::Class(*class, ty.clone()), argument: Some(0) });
        } else if matches!((class, &ty), (Class::Numeric | Class::Exact, Type::Never)) {
            *ty = Type::Int;
        }
    }
    for (at, (&place, value)) in places.iter().zip(values).enumerate() {
        let parameter = &signature.parameters[place];
        let expected = substituted(&parameter.ty, &generic, None);
        if !fits(&value.ty, &expected) {
            let fault = CallFault::Type { name: parameter.name.clone(), expected, found: value.ty.clone() };
            return Err(Misfit { fault, argument: Some(at) });
        }
    }
    Ok(generic)
}

fn apply(callee: &Callee, places: &[usize], generic: &Generics, values: Vec<Typed>, span: Span) -> Typed {
    let signature = callee.signature();
    let empty = |presence: &Presence| {
        (*presence == Presence::Repeated).then(|| Node { action: Action::List(Vec::new()), span })
    };
    let mut nodes: Vec<Option<Node>> =
        signature.parameters.iter().map(|parameter| empty(&parameter.presence)).collect();
    for (&place, value) in places.iter().zip(values) {
        let node = value.widened(&substituted(&signature.parameters[place].ty, generic, Some(&Type::Never)));
        match &mut nodes[place] {
            Some(Node { action: Action::List(items), .. }) => items.push(node),
            vacant => *vacant = Some(node),
        }
    }
    let action = match callee {
        Callee::Function(number, _) => Action::Call(*number, nodes),
        Callee::Builtin(builtin) => Action::Builtin(builtin, nodes),
    };
    Typed::new(action, substituted(&signature.result, generic, Some(&Type::Never)), span)
}

/// The last misfit, if all say the same.
fn common_misfit(mut misfits: Vec<Misfit>) -> Option<Misfit> {
    let last = misfits.pop()?;
    let message = last.fault.to_string();
    misfits.iter().all(|other| other.fault.to_string() == message).then_some(last)
}

impl Checker<'_> {
    /// The first form of the function that fits is taken. Only if none does may a system stand for its real points.
    pub(super) fn call(
        &mut self,
        tree: &Tree,
        name: &Name,
        arguments: &[Argument],
        span: Span,
    ) -> Checked<Typed> {
        let callees = self.environment.callees(&name.item);
        if callees.is_empty() {
            let advice = self.environment.function_advice(&name.item);
            let problem = match self.environment.variable(&name.item) {
                Some(variable) => Problem::NotCallable(name.item.clone(), variable.ty.clone()),
                None => Problem::Unknown("function", name.item.clone(), advice),
            };
            return Err(problem.at(name.span));
        }
        let values =
            arguments.iter().map(|argument| self.value(tree, argument.value)).collect::<Checked<Vec<_>>>()?;
        let mut wrong_shapes = Vec::new();
        let mut wrong_types = Vec::new();
        let is_harmless = has(HARMLESS, &name.item) && matches!(callees[0], Callee::Builtin(_));
        self.hazards += usize::from(!is_harmless);
        for fits in [Type::widens_to as Fit, Type::stands_for] {
            wrong_shapes.clear();
            wrong_types.clear();
            for callee in &callees {
                match arrange(callee.signature(), arguments) {
                    Err(misfit) => wrong_shapes.push(misfit),
                    Ok(places) => match instantiate(callee.signature(), &places, &values, fits) {
                        Ok(generic) => return Ok(apply(callee, &places, &generic, values, span)),
                        Err(misfit) => wrong_types.push(misfit),
                    },
                }
            }
        }
        // A form that takes these arguments, though not with these types, is nearer to what was meant.
        let misfits = if wrong_types.is_empty() { wrong_shapes } else { wrong_types };
        let Misfit { fault, argument } = common_misfit(misfits).unwrap_or_else(|| Misfit {
            fault: CallFault::NoForm(values.iter().map(|value| value.ty.clone()).collect()),
            argument: None,
        });
        let place = |argument: &Argument| Span {
            start: argument.name.as_ref().map_or(tree[argument.value].span, |name| name.span).start,
            ..tree[argument.value].span
        };
        let overloads = callees.iter().map(|callee| callee.signature().clone()).collect();
        Err(Problem::Call { overloads, fault }
            .at(argument.and_then(|at| arguments.get(at)).map_or(span, place)))
    }
}

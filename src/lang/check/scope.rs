//! What names mean.

use crate::lang::Type;
use crate::lang::builtins::{self, Builtin};
use crate::lang::program::{Function, Slot};
use crate::lang::signature::Signature;
use crate::lang::sources::Sources;
use crate::syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone)]
pub(in crate::lang) struct Variable {
    pub slot: Slot,
    pub ty: Type,
    pub mutable: bool,
    /// Its name in its declaration.
    pub declared: Span,
}

#[derive(Clone)]
pub(in crate::lang) enum Callee {
    Function(usize, Arc<Signature>),
    Builtin(&'static Builtin),
}

impl Callee {
    pub fn signature(&self) -> &Arc<Signature> {
        match self {
            Callee::Function(_, signature) => signature,
            Callee::Builtin(builtin) => &builtin.signature,
        }
    }
}

/// A call looks only among functions, and any other use of a name only among variables.
#[derive(Clone, Default)]
pub(in crate::lang) struct Scope {
    pub variables: BTreeMap<String, Variable>,
    pub functions: BTreeMap<String, Callee>,
}

impl Scope {
    pub(super) fn include(&mut self, other: Scope) {
        self.variables.extend(other.variables);
        self.functions.extend(other.functions);
    }
}

/// All that the checker keeps from one input to the next.
#[derive(Clone, Default)]
pub(in crate::lang) struct Environment {
    pub sources: Sources,
    /// The standard library's, then the user's, then those of blocks.
    pub scopes: Vec<Scope>,
    /// The first stands for the top level.
    pub functions: Vec<Arc<Function>>,
    /// The number of slots at the top level.
    pub globals: usize,
    /// The top-level slots that a function or an imported file refers to.
    pub captured: FxHashSet<u32>,
    /// What each imported file defines.
    pub modules: FxHashMap<PathBuf, Scope>,
}

/// The most edits that can turn what was meant into a typed name of so many characters. In a short name another
/// letter makes another word, so only one that is missing, doubled or out of place counts as a slip.
fn tolerance(length: usize, typed: &str, meant: &str) -> usize {
    let letters = |word: &str| word.chars().collect::<BTreeSet<_>>();
    match length {
        0..=2 => 0,
        3 => usize::from(letters(typed) == letters(meant)),
        4 => usize::from(letters(typed) == letters(meant) || typed.len() < meant.len()),
        _ => (length / 4).min(3),
    }
}

/// The nearest of some names to a misspelt one. Case and underscores do not count.
pub(in crate::lang) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |word: &str| word.to_lowercase().replace('_', "");
    let typed = plain(name);
    let length = name.chars().count();
    let with_distance = |candidate: &'a str| {
        let meant = plain(candidate);
        let distance = strsim::osa_distance(&typed, &meant);
        (distance <= tolerance(length, &typed, &meant)).then_some((distance, candidate))
    };
    let of_like_length = known.filter(|candidate| candidate.len().abs_diff(name.len()) < 8);
    of_like_length.filter_map(with_distance).min().map(|(_, best)| best)
}

impl Environment {
    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.scopes.iter().rev().find_map(|scope| scope.variables.get(name))
    }

    /// The forms of a function. Only a built-in has several.
    pub fn callees(&self, name: &str) -> Vec<Callee> {
        match self.scopes.iter().rev().find_map(|scope| scope.functions.get(name)) {
            Some(function) => vec![function.clone()],
            None => builtins::all()
                .filter(|builtin| builtin.signature.name == name)
                .map(Callee::Builtin)
                .collect(),
        }
    }

    pub fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.scopes.iter().flat_map(|scope| scope.variables.keys()).map(String::as_str)
    }

    pub fn function_names(&self) -> impl Iterator<Item = &str> {
        let defined = self.scopes.iter().flat_map(|scope| scope.functions.keys());
        defined.map(String::as_str).chain(builtins::all().map(|builtin| -> &str { &builtin.signature.name }))
    }

    /// What an unknown function may have been meant as.
    pub fn function_advice(&self, name: &str) -> Option<String> {
        let near = || nearest(name, self.function_names()).map(|near| format!("did you mean `{near}`?"));
        super::foreign::advice(name).map(Into::into).or_else(near)
    }

    /// What may have been meant by two operands side by side, if it is not a product.
    pub(super) fn adjacency_advice(&self, left: &str) -> Option<String> {
        match self.variable(left) {
            Some(_) => None,
            None if !self.callees(left).is_empty() => {
                Some(format!("a call needs its brackets: `{left}(...)`"))
            }
            None => super::foreign::advice(left).filter(|_| left.len() > 1).map(Into::into),
        }
    }

    /// What an unknown variable may have been meant as.
    pub(super) fn advice(&self, name: &str) -> Option<String> {
        match name {
            "ZZ" | "RR" | "CC" => {
                return Some(
                    "the fields are `QQ`, `GF(q)` and their extensions; `real_solutions` finds real points"
                        .into(),
                );
            }
            "alpha" => {
                return Some("the generator of GF(q) prints as `alpha`, and is no variable; write `let alpha = field_generator(R)` first".into());
            }
            "_" => return Some("`_` is the last result, in the REPL only".into()),
            _ => {}
        }
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let indexed = self
            .variable(stem.trim_end_matches('_'))
            .is_some_and(|variable| matches!(variable.ty, Type::Variables(_)));
        let letters: Vec<String> = name.chars().map(String::from).collect();
        let meant = if indexed && stem != name {
            format!("{}[{}]", stem.trim_end_matches('_'), &name[stem.len()..])
        } else if letters
            .iter()
            .all(|letter| self.variable(letter).is_some_and(|variable| variable.ty == Type::Poly))
        {
            letters.join("*")
        } else if let Some(near) =
            nearest(name, self.variable_names().chain(self.function_names()).chain(["true", "false"]))
        {
            near.to_owned()
        } else {
            return (letters.len() <= 2).then(|| {
                format!("`let {name} = ...` defines a value, and `ring R = QQ[{name}]` a polynomial variable")
            });
        };
        Some(format!("did you mean `{meant}`?"))
    }
}

//! The built-in functions. Each is declared once, in `builtins!`: its Rust types give its signature, and its
//! comment gives its help and its examples, which the tests run.
//!
//! Several declarations of one name are tried in order, so the narrowest comes first.

mod convert;

use super::error::Run;
use super::host::Context;
use super::signature::{Parameter, Signature};
use super::{Type, Value};
use std::sync::{Arc, LazyLock};

pub(super) struct Builtin {
    pub signature: Arc<Signature>,
    /// Takes a value for each parameter, which is no value if it was left out.
    pub run: fn(&mut Context, &mut dyn Iterator<Item = Value>) -> Run<Value>,
}

/// The name of a parameter, and how its Rust type declares it.
type Declared = (&'static str, fn(&str) -> Parameter);

/// One function builds all signatures from constants, so that a declaration adds next to no code but its body.
#[inline(never)]
fn signature(name: &str, parameters: &[Declared], result: fn() -> Type, help: &str) -> Arc<Signature> {
    let parameters = parameters.iter().map(|(name, declare)| declare(name)).collect();
    Arc::new(Signature { name: name.to_owned(), parameters, result: result(), help: help.to_owned() })
}

macro_rules! builtins {
    ($(
        $(#[doc = $help:literal])*
        fn $name:ident($context:tt $(, $parameter:ident: $ty:ty)*) -> $result:ty $body:block
    )*) => {
        #[allow(non_snake_case)]
        pub(super) fn all() -> Vec<super::Builtin> {
            use super::convert::{Argument, Output, Typed};
            vec![$(super::Builtin {
                signature: super::signature(
                    stringify!($name),
                    &[$((stringify!($parameter), <$ty as Argument>::parameter)),*],
                    <$result as Typed>::ty,
                    concat!($($help, "\n"),*),
                ),
                run: |context, _values| {
                    $(let $parameter = <$ty as Argument>::take(_values.next().expect("the checker gives each parameter a place"), context.budget())?;)*
                    let $context = context;
                    let result: $result = $body;
                    Ok(result.into_value())
                },
            }),*]
        }
    };
}

mod checks;
mod files;
mod formulas;
mod general;
mod graphs;
mod ideals;
mod lists;
mod networks;
mod numbers;
mod output;
mod polynomials;
mod queries;
mod reals;
mod regions;
mod sets;
mod text;

pub(super) fn areas() -> &'static [(&'static str, Vec<Builtin>)] {
    static AREAS: LazyLock<[(&str, Vec<Builtin>); 16]> = LazyLock::new(|| {
        [
            ("General", general::all()),
            ("Lists and matrices", lists::all()),
            ("Numbers", numbers::all()),
            ("Text", text::all()),
            ("Rings and polynomials", polynomials::all()),
            ("Ideals", ideals::all()),
            ("Graphs", graphs::all()),
            ("Networks", networks::all()),
            ("Questions", queries::all()),
            ("Networks as sets", sets::all()),
            ("Real solutions and parameters", reals::all()),
            ("Regions and optima", regions::all()),
            ("Formulas", formulas::all()),
            ("Checks", checks::all()),
            ("Tables and plots", output::all()),
            ("Files and pictures", files::all()),
        ]
    });
    &*AREAS
}

pub(super) fn all() -> impl Iterator<Item = &'static Builtin> {
    areas().iter().flat_map(|(_, builtins)| builtins)
}

//! The cn language: types, the checker, the evaluator and the built-ins.
//!
//! The checker turns a whole script into a [`program::Node`] in which names are slots and calls are resolved,
//! so nothing runs until everything has been checked.

mod builtins;
mod check;
mod diagnostic;
mod error;
mod eval;
mod exchange;
pub mod families;
mod help;
mod host;
mod interpreter;
mod plain;
mod program;
mod session;
mod signature;
mod sources;
#[cfg(test)]
mod tests;
mod types;
mod value;
mod watch;

pub(crate) use diagnostic::Diagnostic;
pub(crate) use error::{RunError, Severity};

pub use exchange::Value as PublicValue;
pub(crate) use help::wrapping;
pub(crate) use host::Host;
pub use interpreter::{Interpreter, ScriptError};
pub(crate) use session::Session;
pub(crate) use sources::Script;
pub(crate) use types::Type;
pub(crate) use value::Value;
pub(crate) use watch::Watch;

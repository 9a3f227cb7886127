//! Chordal networks for large sparse polynomial systems.
//!
//! A [`System`] is some equations as they were written, and its [`Set`] is their solutions. A set answers each
//! question by the method that finishes first. One of those builds a [`Network`], a diagram of disjoint triangular
//! systems. There may be exponentially many of those, but for a sparse system the diagram is small.
//!
//! ```
//! use chordalnet::{Budget, Field, Ring, System};
//!
//! // The proper colourings of a triangle by the cube roots of unity.
//! let ring = Ring::new(Field::QQ, ["x", "y", "z"])?;
//! let equations = ["x^3 - 1", "x^2 + x*y + y^2", "y^2 + y*z + z^2", "x^2 + x*z + z^2"];
//!
//! let budget = Budget::new();
//! let colourings = System::from_equations(&ring, &equations, &budget)?.set(&budget)?;
//! assert_eq!(colourings.dim(&budget)?, Some(0));
//! assert_eq!(colourings.count(&budget)?, 6u32.into());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Start from |
//! |---|---|
//! | compute with polynomials | [`Field`], [`Ring`], [`Polynomial`] |
//! | make, read or export a system, or work with its ideal | [`System`], [`families`] |
//! | count, list or sample points, find real ones or components, test membership, combine sets | [`Set`] |
//! | work with inequalities: decide, project, minimize | [`Region`] |
//! | get exact values and formulas | [`Solution`], [`Number`] |
//! | look at nodes and chains, draw them, save and load them | [`Network`], [`Picture`] |
//! | run the cn language, and exchange values with it | [`Interpreter`] |
//!
//! Long work takes a [`Budget`], through which another thread can cancel it. It recurses deeply, so give its thread, and
//! those of rayon's global pool, a stack of 64 MB if cliques are large. The `cn` command is the default feature `cli`;
//! without it, the library needs none of the crates that drive a terminal.

// Limits, progress reports, help and completion have no caller but the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod algebra;
mod api;
/// The command line, for the `cn` binary alone. It is not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod control;
mod discrete;
mod format;
mod graph;
mod lang;
mod methods;
mod network;
mod numeric;
mod picture;
mod plan;
mod query;
mod region;
mod resources;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod supervisor;
mod surd;
mod syntax;
mod system;
mod triangular;

pub use algebra::{AlgebraError, Field, Ideal, Polynomial, Ring};
pub use api::{
    Comparison, DrawOptions, Error, ErrorKind, Fibre, NetworkOptions, Number, Optimum, Order, Picture,
    ReadOptions, Region, Set, Signs, Solution, System, Term,
};
pub use control::{Budget, Stop};
pub use graph::{ChordalGraph, Graph, GraphError};
pub use lang::{Interpreter, PublicValue as Value, ScriptError, families};
pub use network::{Condition, Network, NetworkError};
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use query::{Chain, StateDiagram};
pub use syntax::data::ParseError;

//! Chordal networks for large sparse polynomial systems.
#![allow(dead_code, unused_imports)]

mod algebra;
mod control;
mod format;
mod graph;
mod network;
mod query;
mod syntax;
mod triangular;

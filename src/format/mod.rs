//! Files: readers for what users have, and writers for what their other tools read.
//!
//! A reader gives the value that the file means or an error that points into it, and never a guess.

mod cnet;
#[cfg(feature = "cli")]
mod content;
mod error;
mod export;
mod extension;
mod graphs;
mod smt;
mod systems;
mod table;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod text;
mod write;

pub(crate) use cnet::{load, save};
#[cfg(feature = "cli")]
pub(crate) use content::{Content, read_content};
pub(crate) use error::{ContentProblem, FormatError, Place, TextProblem};
pub(crate) use export::{Export, export};
pub(crate) use extension::{extension, is_for_graphs, is_for_networks, is_saved_network};
pub(crate) use graphs::{read_decomposition, read_graph, read_graphs};
pub(crate) use systems::{
    Reading, RealProblem, Text, parse_equations, parse_system, read_problem, read_region, read_system,
};
pub(crate) use table::{Table, TableCell};
pub(crate) use write::atomically;

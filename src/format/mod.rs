//! Files and pictures: readers for what users have, and writers for what their other tools read.
//!
//! A reader gives the value that the file means or an error that points into it, and never a guess.

mod cnet;
mod error;
mod export;
mod graphs;
mod picture;
mod systems;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod text;
mod write;

pub(crate) use cnet::{load, save};
pub(crate) use error::{FormatError, Place, Problem};
pub(crate) use export::{Export, export};
pub(crate) use graphs::{read_decomposition, read_graph, read_graphs};
pub(crate) use picture::{Subject, Terminal, draw, show};
pub(crate) use systems::read_system;
pub(crate) use write::atomically;

use std::path::Path;

/// A path's extension in lower case, which is empty if it has none.
fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) fn is_saved_network(path: &Path) -> bool {
    extension(path) == "cnet"
}

/// Whether a path's format holds a network, and so cannot hold an ideal.
pub(crate) fn is_for_networks(path: &Path) -> bool {
    is_saved_network(path) || extension(path) == "json"
}

//! Files and pictures: readers for what users have, and writers for what their other tools read.
//!
//! A reader gives the value that the file means or an error that points into it, and never a guess.

mod error;
mod graphs;
mod systems;
#[cfg(test)]
mod testing;
pub(crate) mod text;

pub(crate) use error::{FormatError, Place};
pub(crate) use graphs::{read_decomposition, read_graph, read_graphs};
pub(crate) use systems::read_system;

use std::path::Path;

/// A path's extension in lower case, which is empty if it has none.
fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

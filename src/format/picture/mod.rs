//! Pictures of networks, graphs and state diagrams, in files and in the terminal.
//!
//! For a file, `layout` turns the subject into a [`Scene`](scene::Scene) and `render` writes that out.

mod label;
mod layout;
mod outline;
mod render;
mod scene;
mod terminal;
#[cfg(test)]
mod tests;

pub(crate) use terminal::{Terminal, show};

use super::{FormatError, extension, write};
use crate::control::{Budget, Stop};
use crate::graph::{ChordalGraph, Graph};
use crate::network::Network;
use crate::query::{Chain, StateDiagram};
use std::path::Path;
use thiserror::Error;

/// The longest side of a picture, in points. TeX cannot measure much more.
const MAX_SIDE: f64 = 14_000.0;

/// A value that has a picture.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Graph(&'a Graph),
    ChordalGraph(&'a ChordalGraph),
    Network(&'a Network),
    Chain(&'a Chain),
    StateDiagram(&'a StateDiagram),
}

/// Why there is no picture.
#[derive(Debug, Error)]
pub(crate) enum DrawProblem {
    #[error("the extension chooses the format, and must be .svg, .dot or .tex")]
    Extension,
    #[error("{what} is {size}, and a readable picture has at most {limit}; {advice}")]
    TooLarge { what: &'static str, size: usize, limit: usize, advice: &'static str },
    #[error(transparent)]
    Stopped(#[from] Stop),
}

fn within(what: &'static str, size: usize, limit: usize, advice: &'static str) -> Result<(), DrawProblem> {
    if size > limit { Err(DrawProblem::TooLarge { what, size, limit, advice }) } else { Ok(()) }
}

/// Writes a picture. Without `inequations`, a network's are dropped and its nodes are merged again.
pub(crate) fn draw(
    subject: Subject,
    path: &Path,
    inequations: bool,
    budget: &Budget,
) -> Result<(), FormatError> {
    let content = picture(subject, &extension(path), inequations, budget).map_err(|reason| match reason {
        DrawProblem::Stopped(stop) => stop.into(),
        reason => FormatError::Draw { path: path.to_owned(), reason },
    })?;
    write::atomically(path, &content)
}

fn picture(
    subject: Subject,
    extension: &str,
    inequations: bool,
    budget: &Budget,
) -> Result<String, DrawProblem> {
    let render = match extension {
        "svg" => render::svg,
        "tex" => render::tikz,
        "dot" | "gv" => return Ok(render::dot(&layout::scene(subject, inequations, false, budget)?)),
        _ => return Err(DrawProblem::Extension),
    };
    let scene = layout::scene(subject, inequations, true, budget)?;
    let size = scene.bounds().size;
    within(
        "the longer side in points",
        size.x.max(size.y) as usize,
        MAX_SIDE as usize,
        "use show, or a .dot file",
    )?;
    Ok(render(&scene))
}

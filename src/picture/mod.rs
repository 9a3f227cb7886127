//! Pictures of networks, graphs and state diagrams, in files and in the terminal.
//!
//! For a file, `layout` turns the subject into a [`Scene`](scene::Scene) and `render` writes that out.

mod axis;
mod canvas;
mod error;
mod label;
mod layout;
mod outline;
mod plot;
mod render;
mod scene;
mod subject;
mod terminal;
#[cfg(test)]
mod tests;

pub(crate) use axis::Scale;
pub(crate) use canvas::Canvas;
pub(crate) use error::DrawProblem;
pub(crate) use plot::{Plot, Series};
pub(crate) use render::latex;
pub(crate) use subject::Subject;
pub(crate) use terminal::{Terminal, show, show_map};

use crate::control::Budget;
use crate::format::{FormatError, atomically, extension};
use error::check_size;
use layout::Placement;
use std::path::Path;

/// The longest side of a picture, in points. TeX cannot measure much more.
const MAX_SIDE: usize = 14_000;

/// Writes a picture. Without `inequations`, a network's are dropped and its nodes are merged again.
pub(crate) fn draw(
    subject: Subject,
    path: &Path,
    inequations: bool,
    budget: &Budget,
) -> Result<(), FormatError> {
    atomically(path, &drawing(subject, path, inequations, budget)?)
}

/// What [`draw`] would write.
pub(crate) fn drawing(
    subject: Subject,
    path: &Path,
    inequations: bool,
    budget: &Budget,
) -> Result<String, FormatError> {
    picture(subject, &extension(path), inequations, budget).map_err(|reason| match reason {
        DrawProblem::Stopped(stop) => stop.into(),
        reason => FormatError::refused("draw", path, reason),
    })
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
        "dot" | "gv" => {
            return Ok(render::dot(&layout::scene(subject, inequations, Placement::Graphviz, budget)?));
        }
        _ => return Err(DrawProblem::Extension),
    };
    let scene = layout::scene(subject, inequations, Placement::Here, budget)?;
    let size = scene.bounds().size;
    let longer_side = size.x.max(size.y) as usize;
    check_size("the longer side in points", longer_side, MAX_SIDE, "use show, or a .dot file")?;
    Ok(render(&scene))
}

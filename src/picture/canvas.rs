//! A file for a chart. Its format is settled before the work of finding the points.

use super::error::DrawProblem;
use super::plot::Plot;
use super::scene::Scene;
use super::{layout, render};
use crate::algebra::Polynomial;
use crate::format::{FormatError, atomically, extension};
use crate::plan::{Branches, Map};
use std::path::Path;

pub(crate) struct Canvas<'a> {
    path: &'a Path,
    render: fn(&Scene) -> String,
}

impl<'a> Canvas<'a> {
    pub fn at(path: &'a Path) -> Result<Canvas<'a>, FormatError> {
        match &extension(path)[..] {
            "svg" => Ok(Canvas { path, render: render::svg }),
            "tex" => Ok(Canvas { path, render: render::tikz }),
            _ => Err(FormatError::refused("draw", path, DrawProblem::ChartExtension)),
        }
    }

    pub fn draw_plot(&self, plot: &Plot) -> Result<(), FormatError> {
        atomically(self.path, &(self.render)(&layout::chart::plot(plot)))
    }

    pub fn drawing_of(&self, map: &Map) -> Result<String, FormatError> {
        if !map.window.into_iter().all(fits_on_an_axis) {
            return Err(FormatError::refused("draw", self.path, DrawProblem::Scale));
        }
        Ok((self.render)(&layout::chart::map(map)))
    }

    pub fn draw_map(&self, map: &Map) -> Result<(), FormatError> {
        atomically(self.path, &self.drawing_of(map)?)
    }

    /// The polynomials label the axes.
    pub fn draw_branches(&self, branches: &Branches, axes: [&Polynomial; 2]) -> Result<(), FormatError> {
        if !fits_on_an_axis(branches.range) || !branches.curves.iter().flatten().all(|[_, y]| y.is_finite()) {
            return Err(FormatError::refused("draw", self.path, DrawProblem::Scale));
        }
        atomically(self.path, &(self.render)(&layout::chart::branches(branches, axes)))
    }
}

/// Whether floating point can tell the ticks of a range apart.
fn fits_on_an_axis([low, high]: [f64; 2]) -> bool {
    (high - low).is_normal() && high - low >= 1e-11 * high.abs()
}

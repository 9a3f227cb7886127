//! Pictures of regions, and the number of points over the plane of two parameters.

use super::error::expected;
use super::rings::number_of;
use super::{Region, Result};
use crate::algebra::Polynomial;
use crate::control::Budget;
use crate::picture::Canvas;
use crate::plan::{Map, Phases};
use num_bigint::BigUint;
use num_rational::BigRational;
use std::path::Path;

impl Region {
    pub(crate) fn map(&self, budget: &Budget) -> Result<Map> {
        Ok(self.inner().map(budget)?)
    }

    /// Writes its picture as `.svg` or `.tex`. It must have one or two variables. The edges that belong to it are solid, and the
    /// others dashed.
    pub fn draw(&self, path: impl AsRef<Path>, budget: &Budget) -> Result<()> {
        Ok(Canvas::at(path.as_ref())?.draw_map(&self.map(budget)?)?)
    }

    /// Its picture as the text of an SVG file.
    pub fn to_svg(&self, budget: &Budget) -> Result<String> {
        Ok(Canvas::at(Path::new("picture.svg"))?.drawing_of(&self.map(budget)?)?)
    }

    fn over_plane<T>(
        &self,
        parameters: [&Polynomial; 2],
        budget: &Budget,
        work: impl FnOnce(Phases) -> Result<T>,
    ) -> Result<T> {
        let (region, moved) = self.beside(&parameters.map(Polynomial::clone))?;
        let [across, up] = [number_of(&moved[0], region.ring())?, number_of(&moved[1], region.ring())?];
        if across == up {
            return Err(expected("two different parameters", format!("{} twice", moved[0])));
        }
        work(Phases::new(region.inner(), [across, up], budget)?)
    }

    /// A point in each open part of the plane of two parameters between the critical curves, with the number of the region's
    /// points over that part. Conditions on the parameters alone bound the plane. A part may be listed more than once.
    pub fn real_count_regions(
        &self,
        parameters: [&Polynomial; 2],
        budget: &Budget,
    ) -> Result<Vec<([BigRational; 2], BigUint)>> {
        let parts = self.over_plane(parameters, budget, |phases| Ok(phases.parts(budget)?))?;
        Ok(parts.into_iter().map(|(point, count)| (point.map(|value| value.to_big()), count)).collect())
    }

    /// Writes that plane as `.svg` or `.tex`, coloured by the number of points, with the curves at which it changes.
    pub fn draw_regions(
        &self,
        parameters: [&Polynomial; 2],
        path: impl AsRef<Path>,
        budget: &Budget,
    ) -> Result<()> {
        let canvas = Canvas::at(path.as_ref())?;
        self.over_plane(parameters, budget, |phases| Ok(canvas.draw_map(&phases.map(budget)?)?))
    }
}

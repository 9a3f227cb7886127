//! Maps of a line or a plane: what a picture shows of a region, or of the number of points over two parameters.
//!
//! Which cells, edges and points belong to a region is decided exactly. Only their positions are doubles.

use super::table::image::Image;
use crate::algebra::{Algebraic, Poly, Polynomial, Rational};
use crate::control::{Budget, Work};
use crate::methods::plane::{ACROSS, Arrangement, Cell, UP, in_gap};
use crate::numeric::interval::Interval;
use crate::region::{Local, Predicate, Region, RegionError, Sample, Stretch, real_generator};

/// A map has about this many steps across, and this many in the narrowest strip.
const STEPS: f64 = 150.0;
const LEAST_STEPS: usize = 6;
/// Positions that differ by this share of the window are taken to be one.
const TOUCHING: f64 = 2e-3;
/// The generator of a number field follows the plane's two variables.
const GENERATOR: u32 = 2;

/// A curve, or one point.
pub(crate) struct Edge {
    pub points: Vec<[f64; 2]>,
    pub is_included: bool,
}

/// Each pair has the horizontal axis first. On a line, all heights are zero.
pub(crate) struct Map {
    pub axes: Vec<Polynomial>,
    pub window: [[f64; 2]; 2],
    /// Polygons, each after the number of its shade.
    pub areas: Vec<(usize, Vec<[f64; 2]>)>,
    /// The points come last.
    pub edges: Vec<Edge>,
    pub legend: Vec<(usize, String)>,
}

/// Tells exactly whether a region has a point, which is given across and then up.
type Membership<'a> = &'a dyn Fn([&Algebraic; 2]) -> Work<bool>;

/// The heights of the curves next to a cut, and the shade of each gap between them.
struct Side {
    heights: Vec<f64>,
    shades: Vec<Option<usize>>,
}

impl Side {
    fn shade_at(&self, height: f64) -> Option<usize> {
        self.shades[self.heights.partition_point(|&other| other < height)]
    }
}

/// Draws the cells of an arrangement that has the window's sides among its curves.
pub(super) struct Tracer<'a> {
    pub arrangement: &'a Arrangement,
    pub cells: &'a [Cell],
    /// `None` for a cell that stays blank.
    pub shades: Vec<Option<usize>>,
    /// Without this, an edge is drawn wherever the shade changes.
    pub membership: Option<Membership<'a>>,
    pub map: Map,
    pub budget: &'a Budget,
}

fn doubles(numbers: &[Algebraic], budget: &Budget) -> Work<Vec<f64>> {
    numbers.iter().map(|number| number.approximately(budget)).collect()
}

/// Short fractions around some positions, with room to spare.
pub(super) fn window_around(positions: &[f64], room: f64) -> [Rational; 2] {
    let finite = || positions.iter().copied().filter(|position| position.abs() < 1e300);
    let [low, high] = [finite().reduce(f64::min), finite().reduce(f64::max)].map(|end| end.unwrap_or(0.0));
    let margin = if high > low { room * (high - low) } else { 2.0 * high.abs().max(1.0) };
    let between =
        |from: f64, to: f64| Rational::simplest_between(&Rational::of_float(from), &Rational::of_float(to));
    [between(low - 1.2 * margin, low - margin), between(high + margin, high + 1.2 * margin)]
}

/// The lines on which a variable has one of two values.
pub(super) fn sides(variable: u32, ends: &[Rational; 2]) -> [Local; 2] {
    ends.each_ref().map(|end| Local::new(&[variable], Poly::clone(&Algebraic::from(end.clone()).minimal())))
}

impl Map {
    pub(super) fn blank(axes: Vec<Polynomial>, window: &[[Rational; 2]; 2]) -> Map {
        let window =
            window.each_ref().map(|ends| ends.each_ref().map(|end| Interval::enclosing(end).midpoint()));
        Map { axes, window, areas: Vec::new(), edges: Vec::new(), legend: Vec::new() }
    }

    fn share(&self, axis: usize, length: f64) -> f64 {
        length / (self.window[axis][1] - self.window[axis][0])
    }

    fn is_inside(&self, axis: usize, position: f64) -> bool {
        (1e-9..1.0 - 1e-9).contains(&self.share(axis, position - self.window[axis][0]))
    }

    fn touches(&self, first: [f64; 2], second: [f64; 2]) -> bool {
        (0..2).all(|axis| self.share(axis, first[axis] - second[axis]).abs() < TOUCHING)
    }

    /// Adds a curve, to the end of another if it goes on from there, so that dashes keep their rhythm.
    fn add_edge(&mut self, points: Vec<[f64; 2]>, is_included: bool) {
        let leads_to_it = |edge: &Edge| {
            edge.is_included == is_included
                && edge.points.last().is_some_and(|&end| self.touches(end, points[0]))
        };
        match self.edges.iter().position(leads_to_it) {
            Some(at) => self.edges[at].points.extend(points),
            None => self.edges.push(Edge { points, is_included }),
        }
    }
}

impl Tracer<'_> {
    /// Whether an edge between two shades is solid, unless it is not drawn at all.
    fn style(&self, shades: [Option<usize>; 2], point: [&Algebraic; 2]) -> Work<Option<bool>> {
        let Some(membership) = self.membership else { return Ok((shades[0] != shades[1]).then_some(true)) };
        let is_included = membership(point)?;
        Ok(shades.iter().any(|shade| shade.is_some() != is_included).then_some(is_included))
    }

    /// Draws a strip, and gives its left and its right side.
    fn strip(&mut self, strip: usize) -> Work<[Side; 2]> {
        let budget = self.budget;
        let [start, end] = self.arrangement.margins(strip, budget)?;
        let length = &end - &start;
        let steps =
            LEAST_STEPS.max((STEPS * self.map.share(0, Interval::enclosing(&length).midpoint())) as usize);
        let mut columns = Vec::new();
        for step in 0..=steps {
            // Near a fold a curve is like a square root, so the steps shrink there like squares.
            let share = |offset: f64| {
                libm::sin(
                    ((step as f64 + offset) / steps as f64).clamp(0.0, 1.0) * std::f64::consts::FRAC_PI_2,
                )
                .powi(2)
            };
            let spread = if step % steps == 0 { 0.0 } else { 0.1 };
            let [low, high] =
                [-spread, spread].map(|offset| &start + &(&length * &Rational::of_float(share(offset))));
            let across = Algebraic::from(Rational::simplest_between(&low, &high));
            columns.push((
                across.approximately(budget)?,
                doubles(&self.arrangement.heights(&across, budget)?, budget)?,
            ));
        }
        let first = self.cells.partition_point(|cell| cell.strip < strip);
        let across = Algebraic::from(self.cells[first].sample[0].clone());
        let heights = self.arrangement.heights(&across, budget)?;
        let shades = self.shades[first..=first + heights.len()].to_vec();
        let curve = |at: usize| columns.iter().map(move |(across, heights)| [*across, heights[at]]);
        let middle = &columns[steps / 2].1;
        for (at, height) in heights.iter().enumerate() {
            if at > 0 && self.map.is_inside(1, middle[at - 1].midpoint(middle[at])) {
                self.map
                    .areas
                    .extend(shades[at].map(|shade| (shade, curve(at - 1).chain(curve(at).rev()).collect())));
            }
            if self.map.is_inside(1, middle[at])
                && let Some(is_included) = self.style([shades[at], shades[at + 1]], [&across, height])?
            {
                self.map.add_edge(curve(at).collect(), is_included);
            }
        }
        Ok([0, steps].map(|step| Side { heights: columns[step].1.clone(), shades: shades.clone() }))
    }

    /// Draws the upright edges on a cut, and gives the points there that need a mark of their own.
    fn cut(&mut self, cut: &Algebraic, sides: [&Side; 2]) -> Work<Vec<Edge>> {
        let budget = self.budget;
        let heights = self.arrangement.heights(cut, budget)?;
        let (across, positions) = (cut.approximately(budget)?, doubles(&heights, budget)?);
        for gap in 1..heights.len() {
            let middle = positions[gap - 1].midpoint(positions[gap]);
            if self.map.is_inside(1, middle)
                && let Some(is_included) = self.style(
                    sides.map(|side| side.shade_at(middle)),
                    [cut, &in_gap(&heights, gap, budget)?.into()],
                )?
            {
                self.map.add_edge(vec![[across, positions[gap - 1]], [across, positions[gap]]], is_included);
            }
        }
        let Some(membership) = self.membership else { return Ok(Vec::new()) };
        let mut dots = Vec::new();
        for (height, &position) in
            heights.iter().zip(&positions).filter(|(_, position)| self.map.is_inside(1, **position))
        {
            let point = [across, position];
            let is_included = membership([cut, height])?;
            let through = |edge: &Edge| {
                let ends = [edge.points[0], edge.points[edge.points.len() - 1]]
                    .into_iter()
                    .filter(|&end| self.map.touches(end, point))
                    .count();
                if ends > 0 {
                    ends
                } else {
                    2 * usize::from(edge.points.iter().any(|&other| self.map.touches(other, point)))
                }
            };
            let [dashed, solid] = [false, true].map(|kind| {
                self.map.edges.iter().filter(|edge| edge.is_included == kind).map(through).sum::<usize>()
            });
            let is_shown_already = match (is_included, dashed + solid) {
                (_, 0) => sides[0].shade_at(position).is_some() == is_included,
                (true, _) => solid > 1,
                (false, _) => solid == 0,
            };
            dots.extend((!is_shown_already).then(|| Edge { points: vec![point], is_included }));
        }
        Ok(dots)
    }

    pub fn finished(mut self) -> Work<Map> {
        let cuts = &self.arrangement.cuts;
        let positions = doubles(cuts, self.budget)?;
        let mut before: Option<Side> = None;
        let mut dots = Vec::new();
        for strip in 1..cuts.len() {
            if self.map.is_inside(0, positions[strip - 1].midpoint(positions[strip])) {
                let [left, right] = self.strip(strip)?;
                if let Some(before) = before.replace(right) {
                    dots.extend(self.cut(&cuts[strip - 1], [&before, &left])?);
                }
            }
        }
        self.map.edges.extend(dots);
        Ok(self.map)
    }
}

impl Region {
    /// Its image in one variable, and the finite ends of that.
    pub(super) fn ends_along(
        &self,
        variable: u32,
        budget: &Budget,
    ) -> Result<(Vec<Stretch>, Vec<f64>), RegionError> {
        let Image::Intervals(stretches) = self.projected(&[variable], budget)? else {
            unreachable!("one variable stays")
        };
        let ends = stretches.iter().flat_map(|stretch| [&stretch.low, &stretch.high]).flatten();
        let ends = ends.map(|end| end.value.approximately(budget)).collect::<Work<_>>()?;
        Ok((stretches, ends))
    }

    /// The range to show of one variable: all of a bounded region or of its complement, and otherwise some landmarks too.
    pub(super) fn window_along(
        &self,
        variable: u32,
        landmarks: Vec<f64>,
        budget: &Budget,
    ) -> Result<[Rational; 2], RegionError> {
        let mut positions = landmarks;
        for region in [self.clone(), self.with(self.predicate.negated())] {
            let (stretches, ends) = region.ends_along(variable, budget)?;
            if !ends.is_empty()
                && stretches.iter().all(|stretch| stretch.low.is_some() && stretch.high.is_some())
            {
                return Ok(window_around(&ends, 0.1));
            }
            positions.extend(ends);
        }
        Ok(window_around(&positions, 0.5))
    }

    fn map_of_line(&self, variable: u32, budget: &Budget) -> Result<Map, RegionError> {
        let (stretches, ends) = self.ends_along(variable, budget)?;
        let window = [window_around(&ends, 0.25), [Rational::ZERO, Rational::ONE]];
        let mut map = Map::blank(vec![Polynomial::variable(&self.ring, variable)], &window);
        let mut dots = Vec::new();
        for Stretch { low, high } in &stretches {
            let mut points = Vec::new();
            for (end, border) in [low, high].into_iter().zip(map.window[0]) {
                let point = [end.as_ref().map_or(Ok(border), |end| end.value.approximately(budget))?, 0.0];
                dots.extend(
                    end.as_ref().map(|end| Edge { points: vec![point], is_included: end.is_included }),
                );
                points.push(point);
            }
            map.edges.push(Edge { points, is_included: true });
        }
        map.edges.extend(dots);
        Ok(map)
    }

    fn map_of_plane(&self, [across, up]: [u32; 2], budget: &Budget) -> Result<Map, RegionError> {
        let generator = real_generator(self.ring.field(), budget)?;
        let local = |polynomial: &Polynomial| {
            let lowered = if generator.is_some() { polynomial.lowered() } else { polynomial.clone() };
            Local::of(&lowered, |variable| {
                if variable == up {
                    UP
                } else if variable == across {
                    ACROSS
                } else {
                    GENERATOR
                }
            })
        };
        let conditions = self.predicate.map(|atom| Predicate::Atom((local(&atom.polynomial), atom.relation)));
        let norm = |(poly, _): &(Local, _)| match &generator {
            Some(value) if poly.variables.contains(&GENERATOR) => {
                poly.resultant(&Local::new(&[GENERATOR], Poly::clone(&value.minimal())), GENERATOR, budget)
            }
            _ => Ok(poly.clone()),
        };
        let mut arrangement = Arrangement::over(Interval::ENTIRE);
        arrangement.add(conditions.atoms().into_iter().map(norm).collect::<Work<Vec<_>>>()?, budget)?;
        let [wide, high] = landmarks(&arrangement, budget)?;
        let window = [self.window_along(across, wide, budget)?, self.window_along(up, high, budget)?];
        arrangement.add([sides(ACROSS, &window[0]), sides(UP, &window[1])].concat(), budget)?;
        let membership = |[across, up]: [&Algebraic; 2]| {
            let mut sample = Sample::new(3);
            for (variable, value) in [(GENERATOR, generator.as_ref()), (ACROSS, Some(across)), (UP, Some(up))]
            {
                sample.set(variable, value.cloned().unwrap_or(Algebraic::ZERO), None);
            }
            Ok(conditions
                .truth(&mut |(poly, relation)| Work::Ok(Some(relation.allows(sample.sign(poly, budget)?))))?
                == Some(true))
        };
        let cells = arrangement.cells(budget)?;
        let shade =
            |cell: &Cell| Ok(membership(cell.sample.clone().map(Algebraic::from).each_ref())?.then_some(1));
        let shades = cells.iter().map(shade).collect::<Work<_>>()?;
        let map = Map::blank(
            [across, up].map(|variable| Polynomial::variable(&self.ring, variable)).to_vec(),
            &window,
        );
        Ok(Tracer {
            arrangement: &arrangement,
            cells: &cells,
            shades,
            membership: Some(&membership),
            map,
            budget,
        }
        .finished()?)
    }

    /// Its map, in the variables of its ring if those are few enough, and otherwise in those that occur.
    pub fn map(&self, budget: &Budget) -> Result<Map, RegionError> {
        let count = self.variable_count() as u32;
        let mut variables = if count <= 2 { (0..count).collect() } else { self.predicate.variables() };
        variables.retain(|&variable| variable < count);
        match variables[..] {
            [only] => self.map_of_line(only, budget),
            [across, up] => self.map_of_plane([across, up], budget),
            _ => Err(RegionError::NoPicture(variables.len())),
        }
    }
}

/// The cuts, and the heights at which the curves cross the middles of the strips.
pub(super) fn landmarks(arrangement: &Arrangement, budget: &Budget) -> Work<[Vec<f64>; 2]> {
    let mut heights = Vec::new();
    for strip in 0..=arrangement.cuts.len() {
        heights.extend(arrangement.heights(&in_gap(&arrangement.cuts, strip, budget)?.into(), budget)?);
    }
    Ok([doubles(&arrangement.cuts, budget)?, doubles(&heights, budget)?])
}

//! Newton's method on all variables at once: to narrow a box, and to prove that it holds one root.

use super::layout::{Layout, ranks};
use super::linear::Linear;
use super::sparse::Entry;
use crate::control::{Budget, Work};
use crate::numeric::enclosure::{Centred, Equation};
use crate::numeric::interval::{Interval, power_of_two, product_up};

/// The least radius of the box around a root, relative to each coordinate.
const ROOT_RADIUS: f64 = power_of_two(-32);
/// The least radius of all.
const LEAST_RADIUS: f64 = 1e-250;
const MAX_ITERATIONS: usize = 16;
/// Towards a multiple root Newton's method converges only linearly.
const MAX_SLOW_ITERATIONS: usize = 80;
const MAX_INFLATIONS: usize = 5;

/// A square system. Its variables are renumbered in the order of elimination, as *columns*.
pub(super) struct Newton {
    equations: Vec<Equation>,
    /// The variable of each column.
    order: Vec<usize>,
    cost: usize,
}

/// How an equation is enclosed by a linear one.
#[derive(Clone, Copy)]
enum Slopes {
    /// Those at the centre, with a remainder. That is the tighter way.
    Central,
    /// The ranges of the derivatives, as Krawczyk's test needs.
    Derivatives,
}

/// A linear enclosure on a box, which has not been solved yet.
pub(super) struct Relaxation<'a> {
    newton: &'a Newton,
    linear: Linear,
}

impl Newton {
    pub fn new(mut equations: Vec<Equation>) -> Newton {
        let layout = Layout::new(&equations, equations.len());
        let order = layout.order_towards(layout.ends(1)[0]);
        let columns = ranks(&order);
        for equation in &mut equations {
            for factor in equation.terms.iter_mut().flat_map(|term| &mut term.factors) {
                factor.variable = columns[factor.variable];
            }
            for variable in &mut equation.variables {
                *variable = columns[*variable];
            }
            equation.variables.sort_unstable();
        }
        let cost = equations.iter().map(|equation| 20 + 5 * equation.cost).sum();
        Newton { equations, order, cost }
    }

    pub fn variable_count(&self) -> usize {
        self.order.len()
    }

    fn by_column<T: Copy>(&self, by_variable: &[T]) -> Vec<T> {
        self.order.iter().map(|&variable| by_variable[variable]).collect()
    }

    fn by_variable<T: Copy>(&self, by_column: &[T]) -> Vec<T> {
        let mut by_variable = by_column.to_vec();
        for (&variable, &value) in self.order.iter().zip(by_column) {
            by_variable[variable] = value;
        }
        by_variable
    }

    fn linearize(&self, sides: Vec<Centred>, kind: Slopes, budget: &Budget) -> Work<Option<Linear>> {
        budget.spend(self.cost)?;
        let ranges: Vec<Interval> = sides.iter().map(|side| side.range).collect();
        let centres: Vec<Interval> = sides.iter().map(|side| Interval::point(side.centre)).collect();
        let mut slopes = vec![Interval::ZERO; sides.len()];
        let mut rows = Vec::with_capacity(sides.len());
        let mut rests = Vec::with_capacity(sides.len());
        for equation in &self.equations {
            let mut rest = match kind {
                Slopes::Central => equation.linearize(&sides, |column, slope| slopes[column] += slope),
                Slopes::Derivatives => {
                    for term in &equation.terms {
                        for (position, factor) in term.factors.iter().enumerate() {
                            slopes[factor.variable] += term.derivative(position, &ranges);
                        }
                    }
                    equation.range(&centres)
                }
            };
            let mut row = Vec::with_capacity(equation.variables.len());
            for &column in &equation.variables {
                let slope = Centred::from(std::mem::replace(&mut slopes[column], Interval::ZERO));
                rest += Interval::around(0.0, product_up(slope.radius, sides[column].radius));
                row.push(Entry { column, value: slope.centre });
            }
            if !rest.is_bounded() {
                return Ok(None);
            }
            rows.push(row);
            rests.push(rest.into());
        }
        Linear::new(sides, rows, rests, budget)
    }

    /// `None` if the Jacobian matrix at the centre seems singular.
    pub fn relax(&self, ranges: &[Interval], budget: &Budget) -> Work<Option<Relaxation<'_>>> {
        let sides = self.order.iter().map(|&variable| ranges[variable].into()).collect();
        Ok(self.linearize(sides, Slopes::Central, budget)?.map(|linear| Relaxation { newton: self, linear }))
    }

    /// Where Newton's method in doubles converges from the centre of a box. A coordinate that is lost in the rounding is
    /// given as zero.
    fn iterate(&self, ranges: &[Interval], iterations: usize, budget: &Budget) -> Work<Option<Vec<f64>>> {
        let mut point: Vec<f64> = ranges.iter().map(|range| range.midpoint()).collect();
        for _ in 0..iterations {
            let sides = point.iter().map(|&coordinate| Interval::point(coordinate).into()).collect();
            let Some(linear) = self.linearize(sides, Slopes::Central, budget)? else { return Ok(None) };
            if linear.is_balanced() {
                let largest = point.iter().map(|coordinate| coordinate.abs()).fold(0.0, f64::max);
                for (coordinate, noise) in point.iter_mut().zip(linear.noise()) {
                    if coordinate.abs() <= noise.min(1e-11 * largest) {
                        *coordinate = 0.0;
                    }
                }
                return Ok(Some(point));
            }
            for (coordinate, step) in point.iter_mut().zip(linear.newton_step()) {
                *coordinate -= step;
                if !coordinate.is_finite() {
                    return Ok(None);
                }
                if coordinate.abs() <= 1e-9 * step.abs() {
                    *coordinate = 0.0;
                }
            }
        }
        Ok(None)
    }

    /// A box with this centre and at least these radii that has exactly one root, which is simple and inside it.
    ///
    /// Krawczyk's test (1969): by the mean value theorem the image encloses x - R·F(x) on the box. If it lies in the
    /// interior, that map has a fixed point there, and R and every matrix of derivatives on the box are invertible
    /// (Rump, 1983). So the fixed point is a root, it is simple, and there is no other.
    fn prove(&self, centre: &[f64], mut radii: Vec<f64>, budget: &Budget) -> Work<Option<Vec<Interval>>> {
        for _ in 0..MAX_INFLATIONS {
            let ranges: Vec<Interval> =
                centre.iter().zip(&radii).map(|(&at, &radius)| Interval::around(at, radius)).collect();
            let side = |(&range, &centre): (&Interval, &f64)| Centred {
                centre,
                radius: range.radius_about(centre),
                range,
            };
            let sides = ranges.iter().zip(centre).map(side).collect();
            let Some(linear) = self.linearize(sides, Slopes::Derivatives, budget)? else { return Ok(None) };
            let image = linear.image(budget)?;
            let is_inside = |at: usize| image[at].is_strictly_within(ranges[at]);
            if (0..ranges.len()).all(is_inside) {
                return Ok(Some(ranges));
            }
            for (at, radius) in radii.iter_mut().enumerate() {
                *radius = radius.max(2.0 * image[at].radius_about(centre[at]));
            }
        }
        Ok(None)
    }

    /// Whether a box is proved to have at most one root. The proof takes a larger box around the given centre.
    fn has_at_most_one(&self, centre: &[f64], ranges: &[Interval], budget: &Budget) -> Work<bool> {
        let radii = ranges.iter().zip(centre).map(|(range, &at)| range.radius_about(at)).collect();
        Ok(self.prove(centre, radii, budget)?.is_some())
    }

    /// Whether the boxes of two roots are proved to hold the same one.
    pub fn are_same(&self, first: &[Interval], second: &[Interval], budget: &Budget) -> Work<bool> {
        let hull: Vec<Interval> = self.order.iter().map(|&at| first[at].hull(second[at])).collect();
        let centre: Vec<f64> = hull.iter().map(|range| range.midpoint()).collect();
        self.has_at_most_one(&centre, &hull, budget)
    }

    /// A narrow box around an approximate root, with exactly one root.
    fn enclose(&self, root: &[f64], budget: &Budget) -> Work<Option<Vec<Interval>>> {
        let radii = |at_zero: f64| -> Vec<f64> {
            let size = |coordinate: f64| if coordinate == 0.0 { at_zero } else { coordinate.abs() };
            root.iter().map(|&coordinate| (ROOT_RADIUS * size(coordinate)).max(LEAST_RADIUS)).collect()
        };
        // A coordinate of zero has no scale of its own, so it borrows that of the others if it can.
        let largest = root.iter().map(|coordinate| coordinate.abs()).fold(0.0, f64::max);
        let mut narrow =
            self.prove(root, radii(if largest == 0.0 { 1.0 } else { largest.min(1.0) }), budget)?;
        if narrow.is_none() && root.contains(&0.0) {
            narrow = self.prove(root, radii(0.0), budget)?;
        }
        Ok(narrow)
    }

    /// A point near which the equations vanish as far as doubles can tell, but where no root can be proved.
    pub fn singular_point(&self, ranges: &[Interval], budget: &Budget) -> Work<Option<Vec<f64>>> {
        let Some(point) = self.iterate(&self.by_column(ranges), MAX_SLOW_ITERATIONS, budget)? else {
            return Ok(None);
        };
        Ok(self.enclose(&point, budget)?.is_none().then(|| self.by_variable(&point)))
    }

    /// A narrow box with exactly one root, which is simple, such that the given box has no other root.
    pub fn isolate(&self, ranges: &[Interval], budget: &Budget) -> Work<Option<Vec<Interval>>> {
        let ranges = self.by_column(ranges);
        let Some(root) = self.iterate(&ranges, MAX_ITERATIONS, budget)? else { return Ok(None) };
        let Some(narrow) = self.enclose(&root, budget)? else { return Ok(None) };
        let hull: Vec<Interval> =
            ranges.iter().zip(&narrow).map(|(range, &narrow)| range.hull(narrow)).collect();
        let is_alone = hull == narrow || self.has_at_most_one(&root, &hull, budget)?;
        Ok(is_alone.then(|| self.by_variable(&narrow)))
    }
}

impl Relaxation<'_> {
    /// A cheap guess at the factor by which [`image`](Self::image) would be narrower than the box, on average.
    pub fn contraction(&self) -> f64 {
        let mut total = 0.0;
        let mut count = 0.0;
        for (noise, side) in self.linear.noise().iter().zip(&self.linear.sides) {
            if side.radius > 1e-13 * side.centre.abs() + LEAST_RADIUS {
                total += (noise / side.radius).min(8.0);
                count += 1.0;
            }
        }
        if count == 0.0 { 0.0 } else { total / count }
    }

    /// Whether a step of Newton's method from the centre seems to stay in the box, or near it.
    pub fn seems_to_hold_a_root(&self) -> bool {
        let is_near = |(step, side): (&f64, &Centred)| {
            step.abs() <= 1.5 * side.radius + 1e-9 * side.centre.abs() + 1e-14
        };
        self.linear.newton_step().iter().zip(&self.linear.sides).all(is_near)
    }

    /// A box that holds every root in the given one.
    pub fn image(&self, budget: &Budget) -> Work<Vec<Interval>> {
        Ok(self.newton.by_variable(&self.linear.image(budget)?))
    }
}

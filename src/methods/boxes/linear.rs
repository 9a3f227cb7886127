//! A linear system that encloses a nonlinear one on a box, and the bounds that it gives.

use super::sparse::{Entry, Factors, subtract_lanes};
use crate::control::{Budget, Work};
use crate::numeric::affine::rounding_factor;
use crate::numeric::enclosure::Centred;
use crate::numeric::interval::Interval;

/// How many rows of an inverse are computed at once.
const LANES: usize = 8;

/// The statement that M·(x - centre) + rest = 0, for some member of each rest.
pub(super) struct Linear {
    pub sides: Vec<Centred>,
    rows: Vec<Vec<Entry>>,
    rests: Vec<Centred>,
    factors: Factors,
}

impl Linear {
    /// `None` if M seems singular.
    pub fn new(
        sides: Vec<Centred>,
        rows: Vec<Vec<Entry>>,
        rests: Vec<Centred>,
        budget: &Budget,
    ) -> Work<Option<Linear>> {
        let sizes: Vec<f64> = sides.iter().map(|side| side.range.magnitude()).collect();
        let least = sizes.iter().copied().filter(|&size| size > 1e-200).fold(1.0, f64::min);
        let sizes: Vec<f64> = sizes.iter().map(|size| size.max(least)).collect();
        let factors = Factors::new(rows.clone(), &sizes, budget)?;
        Ok(factors.map(|factors| Linear { sides, rows, rests, factors }))
    }

    /// Roughly the distance from its solution to the centre.
    pub fn newton_step(&self) -> Vec<f64> {
        self.factors.solve(self.rests.iter().map(|rest| rest.centre).collect())
    }

    /// Whether the rests are hardly further from zero than they are wide.
    pub fn is_balanced(&self) -> bool {
        self.rests.iter().all(|rest| rest.centre.abs() <= 4.0 * rest.radius)
    }

    /// Roughly how far the widths of the rests move its solution, judged by two patterns of signs.
    pub fn noise(&self) -> Vec<f64> {
        let radii = || self.rests.iter().map(|rest| rest.radius);
        let scramble = |(at, radius): (usize, f64)| if at.count_ones() % 2 == 0 { radius } else { -radius };
        let plain = self.factors.solve(radii().collect());
        let scrambled = self.factors.solve(radii().enumerate().map(scramble).collect());
        plain.iter().zip(scrambled).map(|(a, b)| a.abs().max(b.abs())).collect()
    }

    /// Encloses centre - R·rest + (I - R·M)·(x - centre) for all x in the box, where R is an approximate inverse of M.
    /// Whatever R is, that expression equals x at each solution.
    ///
    /// R is dense, so it is made a few rows at a time and never stored. The sums are taken in plain doubles. Their
    /// errors are at most γ·|R|·(|rest| + |M|·radius) + γ·radius, with the γ of [`rounding_factor`].
    pub fn image(&self, budget: &Budget) -> Work<Vec<Interval>> {
        let count = self.sides.len();
        let gamma = rounding_factor(2 * count + 4);
        let doubts: Vec<f64> = (self.rows.iter().zip(&self.rests))
            .map(|(row, rest)| {
                let variation: f64 =
                    row.iter().map(|entry| entry.value.abs() * self.sides[entry.column].radius).sum();
                rest.radius + gamma * (rest.centre.abs() + variation) + UNDERFLOW
            })
            .collect();
        let underflow = UNDERFLOW * (1.0 + self.sides.iter().map(|side| side.radius).sum::<f64>());
        let steps = self.factors.size() + self.rows.iter().map(Vec::len).sum::<usize>() + 2 * count;

        let mut image = Vec::with_capacity(count);
        let mut inverse = vec![[0.0; LANES]; count];
        let mut defect = vec![[0.0; LANES]; count];
        for first in (0..count).step_by(LANES) {
            budget.spend(steps / 2)?;
            self.factors.inverse_rows(first, &mut inverse);
            defect.fill([0.0; LANES]);
            for (lane, column) in defect[first..].iter_mut().take(LANES).enumerate() {
                column[lane] = 1.0;
            }
            let mut shifts = [0.0; LANES];
            let mut radii = [0.0; LANES];
            for (at, &lanes) in inverse.iter().enumerate() {
                subtract_lanes(&mut shifts, self.rests[at].centre, lanes);
                subtract_lanes(&mut radii, -doubts[at], lanes.map(f64::abs));
                for entry in &self.rows[at] {
                    subtract_lanes(&mut defect[entry.column], entry.value, lanes);
                }
            }
            for (column, side) in defect.iter().zip(&self.sides) {
                subtract_lanes(&mut radii, -side.radius, column.map(f64::abs));
            }
            for (lane, side) in self.sides[first..].iter().take(LANES).enumerate() {
                let radius = (radii[lane] + gamma * side.radius + underflow) * (1.0 + 2.0 * gamma);
                image.push(Interval::point(side.centre) + Interval::around(shifts[lane], radius));
            }
        }
        Ok(image)
    }
}

/// More than all products that underflow can lose together, and large enough that its own products seldom do.
const UNDERFLOW: f64 = 1e-280;

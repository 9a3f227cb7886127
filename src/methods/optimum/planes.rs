//! Affine lower bounds on the boxes of one clique, and their least values over some of its variables. A clique has at
//! most `N` of those.

use crate::numeric::enclosure::{Centred, Equation};
use crate::numeric::interval::Interval;
use crate::region::Relation;
use smallvec::SmallVec;
use std::cmp::Ordering;

/// Stands for value + slopes·(x - centre), for some members of the intervals. Only `value.low()` counts in a lower bound.
#[derive(Clone, Copy)]
pub(super) struct Plane<const N: usize> {
    pub value: Interval,
    pub slopes: [Interval; N],
}

/// A lower bound in the variables of a separator.
#[derive(Clone, Copy)]
pub(super) struct Message<const N: usize> {
    pub value: f64,
    pub slopes: [f64; N],
}

/// A condition on a box, which any multiple of the right sign turns into a function that is nowhere positive.
pub(super) struct Wall<const N: usize> {
    pub plane: Plane<N>,
    pub relation: Relation,
    /// Its multiplier at a local minimum, or zero.
    pub multiplier: f64,
}

impl<const N: usize> Plane<N> {
    pub const ZERO: Self = Plane { value: Interval::ZERO, slopes: [Interval::ZERO; N] };

    #[inline]
    pub fn add_sum(&mut self, sum: &Equation, sides: &[Centred]) {
        let rest = sum.linearize(sides, |place, slope| self.slopes[place] += slope);
        self.value += rest;
    }

    /// Adds a message whose variables have some places, if `sign` is 1, or takes it away again.
    #[inline]
    pub fn add_message(&mut self, message: &Message<N>, places: &[usize], sign: f64) {
        self.value += Interval::around(sign * message.value, 0.0);
        for (&place, &slope) in places.iter().zip(&message.slopes) {
            self.slopes[place] += Interval::point(sign * slope);
        }
    }

    pub fn range(&self, sides: &[Centred; N]) -> Interval {
        sides
            .iter()
            .zip(self.slopes)
            .fold(self.value, |range, (side, slope)| range + slope * Interval::around(0.0, side.radius))
    }

    /// Its sum with a multiple of a wall, if that is nowhere positive within the wall.
    #[inline]
    fn leaning_on(&self, wall: &Wall<N>, multiplier: f64) -> Option<Self> {
        let must_not_be = if multiplier > 0.0 { Ordering::Greater } else { Ordering::Less };
        (multiplier.is_normal() && !wall.relation.allows(must_not_be)).then(|| Plane {
            value: self.value + wall.plane.value.scaled(multiplier),
            slopes: std::array::from_fn(|at| self.slopes[at] + wall.plane.slopes[at].scaled(multiplier)),
        })
    }

    /// A lower bound on the points within some walls, from the multipliers that those have.
    pub fn lagrangian(&self, walls: &[Wall<N>]) -> Self {
        walls.iter().fold(*self, |sum, wall| sum.leaning_on(wall, wall.multiplier).unwrap_or(sum))
    }

    /// Lower bounds on the points within a wall: for each variable that goes, the one that is level along it.
    pub fn along_walls(&self, walls: &[Wall<N>], going: &[usize]) -> SmallVec<[Self; 2]> {
        let mut planes = SmallVec::new();
        for wall in walls {
            let levelling = going
                .iter()
                .map(|&place| -self.slopes[place].midpoint() / wall.plane.slopes[place].midpoint());
            planes.extend(levelling.filter_map(|multiplier| self.leaning_on(wall, multiplier)));
        }
        planes
    }

    /// The greatest constant c such that c + tilt·(x - centre) is sure to stay below it on a box.
    #[inline]
    pub fn clearance(&self, tilt: &[f64; N], sides: &[Centred]) -> f64 {
        let mut loss = 0.0;
        for (place, side) in sides.iter().enumerate() {
            let slope = self.slopes[place];
            loss += (slope.high() - tilt[place]).max(tilt[place] - slope.low()) * side.radius;
        }
        // This covers the few roundings, and an underflow.
        let clearance = (self.value.low() - (loss * (1.0 + 1e-14) + f64::MIN_POSITIVE)).next_down();
        if clearance.is_nan() { f64::NEG_INFINITY } else { clearance }
    }

    /// Its slopes at some places, and zero at the others.
    #[inline]
    pub fn tilt(&self, places: &[usize]) -> [f64; N] {
        let mut tilt = [0.0; N];
        for &place in places {
            tilt[place] = self.slopes[place].midpoint();
        }
        tilt
    }
}

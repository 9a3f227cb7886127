//! What is known on the boxes of one clique, and the messages that follow from that.

use super::planes::{Message, Plane, Wall};
use crate::numeric::enclosure::Centred;
use rustc_hash::FxHashMap;

/// The most variables in a clique. The work grows with this power of a variable's number of cells.
pub(super) const MAX_CLIQUE: usize = 5;

/// A cell for each variable of a clique, whose own variable comes first.
pub(super) type Tuple = [u16; MAX_CLIQUE];
/// A bound for each tuple of a separator's cells over which a point may lie, by its [`key`].
pub(super) type Messages<const N: usize> = FxHashMap<u64, Message<N>>;

/// What is known on the box of a tuple.
pub(super) struct Bound<const N: usize> {
    pub tuple: Tuple,
    /// Those beyond the size of the clique are points.
    pub sides: [Centred; N],
    pub plane: Plane<N>,
    pub walls: Vec<Wall<N>>,
    /// Whether the best local minimum is near, so that the walls have its multipliers.
    pub is_anchored: bool,
}

pub(super) fn key(tuple: &Tuple, places: &[usize]) -> u64 {
    places.iter().fold(0, |key, &place| key << 16 | u64::from(tuple[place]))
}

impl<const N: usize> Bound<N> {
    /// The greatest constant that may stand beside a tilt below a plane, at the points within the walls.
    #[inline]
    pub fn clearance(&self, plane: &Plane<N>, going: &[usize], tilt: &[f64; N]) -> f64 {
        let plain = plane.clearance(tilt, &self.sides);
        if self.walls.is_empty() {
            return plain;
        }
        let others = plane
            .along_walls(&self.walls, going)
            .into_iter()
            .chain(self.is_anchored.then(|| plane.lagrangian(&self.walls)));
        others.fold(plain, |best, other| best.max(other.clearance(tilt, &self.sides)))
    }

    /// The slopes that it proposes for the variables at `places`. Near the best local minimum they are the Lagrangian's, which
    /// cancel those of the rest of the tree. Elsewhere the least points follow a wall, if it crosses the box gently.
    #[inline]
    fn tilt(&self, plane: &Plane<N>, going: &[usize], places: &[usize]) -> [f64; N] {
        let plain = plane.tilt(places);
        if self.walls.is_empty() {
            return plain;
        } else if self.is_anchored {
            return plane.lagrangian(&self.walls).tilt(places);
        }
        let fall: f64 =
            going.iter().map(|&place| plane.slopes[place].magnitude() * self.sides[place].radius).sum();
        let is_better = |other: &Plane<N>| {
            let tilt = other.tilt(places);
            let turn: f64 = (0..N).map(|at| (tilt[at] - plain[at]).abs() * self.sides[at].radius).sum();
            turn <= 4.0 * fall || other.clearance(&tilt, &self.sides) > plane.clearance(&plain, &self.sides)
        };
        plane
            .along_walls(&self.walls, going)
            .into_iter()
            .find(is_better)
            .map_or(plain, |other| other.tilt(places))
    }
}

/// Bounds for the least of some planes over all variables but those at `places`. Each takes its slopes from the box that is
/// lowest at the centre, and is lowered until it is below all.
pub(super) fn project<const N: usize>(
    bounds: &[Bound<N>],
    plane_of: impl Fn(&Bound<N>) -> Plane<N>,
    places: &[usize],
) -> Messages<N> {
    let going: Vec<usize> = (0..N).filter(|place| !places.contains(place)).collect();
    let planes: Vec<Plane<N>> = bounds.iter().map(plane_of).collect();
    let mut lowest = FxHashMap::<u64, (f64, [f64; N])>::default();
    for (bound, plane) in bounds.iter().zip(&planes) {
        let tilt = bound.tilt(plane, &going, places);
        let own = (bound.clearance(plane, &going, &tilt), tilt);
        let known = lowest.entry(key(&bound.tuple, places)).or_insert(own);
        if own.0 < known.0 {
            *known = own;
        }
    }
    for (bound, plane) in bounds.iter().zip(&planes) {
        let (value, tilt) = lowest.get_mut(&key(&bound.tuple, places)).expect("each key has been entered");
        *value = value.min(bound.clearance(plane, &going, tilt));
    }
    let slopes = |tilt: [f64; N]| std::array::from_fn(|at| places.get(at).map_or(0.0, |&place| tilt[place]));
    lowest.into_iter().map(|(key, (value, tilt))| (key, Message { value, slopes: slopes(tilt) })).collect()
}

//! Cheap ways to a real point of a region over QQ, or to a proof that it has none. None of them is complete.
//!
//! `simplify` comes first. `jumps`, `descent` and `branch` propose points in doubles, and `settle` proves one nearby.
//! `narrow` and `relaxation` prove that there is none.

pub(crate) mod branch;
pub(crate) mod descent;
pub(crate) mod fourier;
pub(crate) mod jumps;
pub(crate) mod narrow;
pub(crate) mod relaxation;
pub(crate) mod room;
pub(crate) mod settle;
pub(crate) mod signs;
pub(crate) mod simplify;
pub(crate) mod sketch;

use crate::algebra::{Algebraic, Number, Polynomial, Rational, Ring};
use crate::control::{Budget, Work};

/// A point that is proved to lie in a region.
#[derive(Clone)]
pub(crate) struct Witness {
    pub coordinates: Vec<Number>,
    /// Polynomials that vanish there. With the coordinates that are fractions, they isolate it.
    pub zeros: Vec<Polynomial>,
}

pub(crate) enum Verdict {
    Empty,
    Point(Witness),
}

impl From<Option<Witness>> for Verdict {
    fn from(witness: Option<Witness>) -> Verdict {
        witness.map_or(Verdict::Empty, Verdict::Point)
    }
}

impl Witness {
    pub fn of_fractions(coordinates: impl IntoIterator<Item = Rational>) -> Witness {
        Witness { coordinates: coordinates.into_iter().map(Number::from).collect(), zeros: Vec::new() }
    }

    pub fn origin(ring: &Ring) -> Witness {
        Witness::of_fractions(vec![Rational::ZERO; ring.variable_count()])
    }

    pub fn of_algebraic(ring: &Ring, point: &[Algebraic], budget: &Budget) -> Work<Witness> {
        let irrational = point.iter().zip(0..).filter(|(value, _)| value.degree() > 1);
        Ok(Witness {
            coordinates: point.iter().map(|value| value.number(budget)).collect::<Work<_>>()?,
            zeros: irrational
                .map(|(value, variable)| Polynomial::globalize(ring, &value.minimal(), |_| variable))
                .collect(),
        })
    }

    /// Takes the coordinates of some variables of a ring from a point of their subring.
    pub fn adopt(&mut self, ring: &Ring, variables: &[u32], part: Witness) {
        let moved = |zero: &Polynomial| {
            zero.renamed(ring, |place| Some(variables[place as usize])).expect("each variable has a place")
        };
        self.zeros.extend(part.zeros.iter().map(moved));
        for (&variable, coordinate) in variables.iter().zip(part.coordinates) {
            self.coordinates[variable as usize] = coordinate;
        }
    }

    /// Doubles near its coordinates.
    pub fn approximately(&self) -> Vec<f64> {
        self.coordinates.iter().map(|coordinate| coordinate.ball(64).approximately()).collect()
    }
}

//! Optimization problems, and the bounds that have been proved for one so far.

use super::Region;
use crate::algebra::Polynomial;
use crate::control::Budget;
use std::fmt;
use std::sync::{Mutex, PoisonError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    Minimize,
    Maximize,
}

/// An objective, and a region in the same ring.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub objective: Polynomial,
    pub sense: Sense,
    pub region: Region,
}

/// Bounds for the least value of an objective, or of its negative if it is maximized. They may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bracket {
    sense: Sense,
    low: f64,
    high: f64,
}

/// The best bounds from all methods. They are for the user: no method reads them.
pub(crate) struct Proved(Mutex<Bracket>);

impl Sense {
    /// The one of two words that fits.
    pub fn choose<T>(self, if_minimized: T, if_maximized: T) -> T {
        if self == Sense::Minimize { if_minimized } else { if_maximized }
    }
}

impl Proved {
    pub fn new(sense: Sense) -> Proved {
        Proved(Mutex::new(Bracket { sense, low: f64::NEG_INFINITY, high: f64::INFINITY }))
    }

    /// Takes in further bounds, and shows the result on the progress line.
    pub fn narrow(&self, low: f64, high: f64, budget: &Budget) {
        let mut bracket = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        bracket.low = bracket.low.max(low);
        bracket.high = bracket.high.min(high);
        budget.remark(bracket.is_telling().then(|| bracket.to_string()));
    }

    pub fn bracket(&self) -> Option<Bracket> {
        Some(*self.0.lock().unwrap_or_else(PoisonError::into_inner)).filter(Bracket::is_telling)
    }
}

/// A decimal of nine digits or fewer that is not above a number, if `side` is -1, or not below it.
fn outward(value: f64, side: f64) -> String {
    let rounded = |value: f64| format!("{value:.8e}").parse::<f64>().expect("it has just been printed");
    let nearest = rounded(value);
    let is_safe =
        side * (nearest - value) > 0.0 || nearest == value && value.fract() == 0.0 && value.abs() < 1e15;
    let bound =
        if is_safe { nearest } else { rounded(value + side * (1e-8 * value.abs() + f64::MIN_POSITIVE)) }
            + 0.0;
    if bound == 0.0 || (1e-4..1e15).contains(&bound.abs()) { bound.to_string() } else { format!("{bound:e}") }
}

impl Bracket {
    fn is_telling(&self) -> bool {
        self.low.is_finite() || self.high.is_finite()
    }
}

impl fmt::Display for Bracket {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [low, high] = self.sense.choose([self.low, self.high], [-self.high, -self.low]);
        let name = self.sense.choose("minimum", "maximum");
        match (low.is_finite(), high.is_finite()) {
            (true, true) => {
                write!(f, "the {name} lies between {} and {}", outward(low, -1.0), outward(high, 1.0))
            }
            (true, false) => write!(f, "the {name} is at least {}", outward(low, -1.0)),
            _ => write!(f, "the {name} is at most {}", outward(high, 1.0)),
        }
    }
}

//! The questions that a network answers, one to a file.

mod chains;
mod eliminate;
mod extent;
mod fibres;
mod fold;
mod membership;
mod parts;
mod points;
mod primes;
mod reach;
mod real;
mod size;
mod state_diagram;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod verify;
mod walk;

pub use chains::Chain;
pub(crate) use points::{Unfolded, listed_points, random_below};
pub(crate) use primes::{Prime, check_prime_count};
pub(crate) use real::RealPoints;
pub use state_diagram::StateDiagram;
pub(crate) use state_diagram::StateDiagramError;

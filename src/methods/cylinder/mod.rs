//! The complete method for regions: cylindrical cells, on each of which some polynomials keep their signs.
//!
//! Variables are numbered by rank, and get their values from the last rank to the first. `search` finds a point or covers
//! the space with cells that have none. `line` and `stacks` do that over each value of some free variables, and `describe`
//! turns the signs of the resulting cells into a short formula.

mod cover;
mod describe;
mod line;
mod order;
mod search;
mod space;
mod stacks;

pub(crate) use line::{Outline, line};
pub(crate) use order::Order;
pub(crate) use search::{all_points, point};
pub(crate) use stacks::image;

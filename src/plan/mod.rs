//! The planner, which answers each question about a set by whichever method is quickest.
//!
//! A network describes every degenerate locus, and most questions need few of them. So a [`Set`] builds its network
//! only if that is easy or is asked for. `table` lists the methods for each question, `ask` runs them, and the set's
//! cache keeps what they find. The other files make further questions out of those in the table.

mod ask;
mod atlas;
mod branches;
mod compose;
mod first_try;
mod locus;
mod optimum;
mod parameters;
mod phases;
mod ranges;
mod region;
mod set;
mod solve;
mod stability;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use atlas::{Edge, Map};
pub(crate) use branches::Branches;
pub(crate) use phases::Phases;
pub(crate) use ranges::Along;
pub(crate) use set::Set;
pub(crate) use solve::SolveError;
pub(crate) use stability::StabilityError;
pub(crate) use table::image::Image;

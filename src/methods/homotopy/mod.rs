//! All points of a finite set: found numerically, each proved in discs of its own, and as many as the exact count.
//!
//! Path tracking can lose a point or find one twice, and cannot tell that it has. Here that does no harm, since the
//! search ends only when the number of disjoint proofs is the number of points. A multiple point has no such proof, so
//! it must be set apart first. `one_path` finds single points of an infinite set.

mod corners;
mod harvest;
mod monodromy;
mod one_path;
mod seen;
mod squared;
mod stragglers;
mod total_degree;

pub(crate) use harvest::Target;
pub(crate) use monodromy::by_monodromy;
pub(crate) use one_path::OnePath;
pub(crate) use seen::Seen;
pub(crate) use squared::Squared;
pub(crate) use total_degree::by_total_degree;

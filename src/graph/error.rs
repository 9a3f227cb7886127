//! What can go wrong in building a graph or completing it.

use crate::control::Stop;
use thiserror::Error;

/// A description of a graph or of an elimination order that is not valid.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphError {
    /// A vertex is not below the number of vertices, which is given second.
    #[error("there is no vertex {0} in a graph with the vertices 0..{1}")]
    NoSuchVertex(u32, usize),
    /// An edge has the same vertex at both ends.
    #[error("an edge joins vertex {0} to itself")]
    Loop(u32),
    /// An order lists a vertex more than once.
    #[error("the order lists vertex {0} twice")]
    RepeatedVertex(u32),
    /// An order leaves a vertex out.
    #[error("the order leaves out vertex {0}")]
    MissingVertex(u32),
    /// The later neighbours of this rank are not a clique of later ranks.
    #[error("the clique of rank {0} does not fit into an elimination tree")]
    NotChordal(usize),
    /// The work was stopped.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

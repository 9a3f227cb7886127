//! The library's public face. It checks arguments, moves polynomials between rings, and gives one type of error. The
//! built-ins of the language call it too, so the two cannot drift apart.
//!
//! Everything public here is promised to later releases.

mod error;
mod graph;
mod ideal;
mod network;
mod number;
mod optimum;
mod options;
mod picture;
mod plane;
mod polynomial;
mod region;
mod rings;
mod set;
mod solution;
mod system;

pub(crate) use error::Cause;
pub use error::{Error, ErrorKind};
pub use number::Number;
pub use optimum::Optimum;
pub use options::{DrawOptions, NetworkOptions, Order, ReadOptions, Signs};
pub use picture::Picture;
pub use polynomial::Term;
pub(crate) use region::widest;
pub use region::{Comparison, Region};
pub(crate) use rings::{scalars, shared_ring};
pub use set::{Fibre, Set};
pub use solution::Solution;
pub use system::System;

type Result<T> = std::result::Result<T, Error>;

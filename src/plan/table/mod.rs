//! The table of methods: for each question, which methods serve it, when, with what share, and why.
//!
//! Each file has the rows of one or two questions, and the methods of [`Set`](super::Set) that ask them. A file asks
//! only its own questions and those of the files above it here, except that a method may ask any question of a
//! smaller set.
//!
//! | File | Question | Asks for |
//! |---|---|---|
//! | `drafts` | `DraftsOf` | the sweep of a hard system |
//! | `few_values` | `FewValues` | the points of a system whose variables have a few values each, numbered or ready to be weighed |
//! | `network` | `NetworkOf` | the whole network of a set |
//! | `generic` | `GenericNetwork` | the solutions over almost every value of some parameters |
//! | `block_size` | `BlockSize` | the size of one simplified block whose first sweep has failed |
//! | `size` | `SizeOf` | the size of any set: its dimension or its number of points |
//! | `decomposition`, `primes` | `Decomposition`, `PrimesOf` | the irreducible components of a system, and of any set |
//! | `vanishing` | `Vanishing` | whether a polynomial vanishes on a set |
//! | `counted_points` | `CountedPoints` | the points of a hard system whose size is known |
//! | `points` | `PointsOf` | the points of any set |
//! | `real_chains`, `real` | `Evaluable`, `RealPointsOf` | chains on which real points can be worked out, and the real points of any set |
//! | `critical` | `Critical` | the values of a parameter at which the real points may change |
//! | `region_point`, `region_points` | `PointOf`, `AllPointsOf` | a point of a region, and all points of a finite one |
//! | `image` | `ImageOf` | the image of a region in some of its variables |
//! | `optimum`, `near_optimum` | `LeastOf`, `NearlyLeastOf` | the least value of a polynomial on a region, exactly and within a gap |
//!
//! `weights`, `restriction` and `slices` have no rows: they only put other questions together.

pub(super) mod block_size;
pub(super) mod counted_points;
pub(super) mod critical;
pub(super) mod decomposition;
pub(super) mod drafts;
pub(super) mod few_values;
pub(super) mod generic;
pub(super) mod image;
pub(super) mod near_optimum;
pub(super) mod network;
pub(super) mod optimum;
pub(super) mod points;
pub(super) mod primes;
pub(super) mod real;
pub(super) mod real_chains;
pub(super) mod region_point;
pub(super) mod region_points;
mod restriction;
pub(super) mod size;
mod slices;
pub(super) mod vanishing;
mod weights;

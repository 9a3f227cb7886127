//! Questions about regions that have no answer.

use super::problem::{Bracket, Sense};
use crate::algebra::{Field, NumberError};
use crate::control::Stop;
use thiserror::Error;

#[derive(Clone, Debug, Error, PartialEq)]
pub(crate) enum RegionError {
    #[error("a region needs the field QQ, or a number field whose generator is real, and not {0}")]
    NotReal(Field),
    #[error("the region is empty: no real point meets its conditions")]
    Empty,
    #[error("the set is infinite: it has infinitely many real points; `real_sample` gives one of them")]
    Infinite,
    /// The same for the real points of a complex set with this dimension.
    #[error(
        "the solution set is infinite: it has dimension {0}, and infinitely many real points; `real_sample` gives one of them"
    )]
    InfiniteSet(usize),
    #[error("the objective is unbounded {} on the region", .0.choose("below", "above"))]
    Unbounded(Sense),
    #[error("the {} {} is not attained: values come as close to it as one likes, and no point has it", .0.choose("infimum", "supremum"), .1)]
    NotAttained(Sense, String),
    #[error("these variables need bounds, and none follow from the objective or the conditions: {0}")]
    NeedsBounds(String),
    #[error("the gap cannot be closed: the problem is too large and too dense, or needs more digits than a double has{}", .0.map_or(String::new(), |bracket| format!("; {bracket}")))]
    OutOfReach(Option<Bracket>),
    #[error(
        "a picture needs a region in one or two variables, and this one has {0}; `project` takes it to fewer"
    )]
    NoPicture(usize),
    #[error("{0}; {1}")]
    CutShort(Stop, Bracket),
    #[error(transparent)]
    Number(#[from] NumberError),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

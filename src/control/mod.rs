//! The budget handed to all long work: cancellation, limits and progress.
//!
//! Long loops poll a [`Budget`] and return a [`Stop`] when it says so. Nothing here reads a clock or
//! measures memory: whoever owns the budget does that, and calls [`Budget::halt`].

mod budget;
mod stop;

pub use budget::Budget;
pub(crate) use budget::Progress;
pub use stop::Stop;

/// The result of work that fails only by being stopped.
pub(crate) type Work<T> = Result<T, Stop>;

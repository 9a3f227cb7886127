//! Why work ended early.

use thiserror::Error;

/// The reason that a computation gave no answer although its input was valid.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The work was cancelled.
    #[error("interrupted")]
    Interrupted,
    /// The time limit passed.
    #[error("the time limit was reached")]
    Timeout,
    /// The memory limit was reached.
    #[error("the memory limit was reached")]
    Memory,
    /// A quantity passed one of the stated limits.
    #[error("{what} is over the limit of {limit}")]
    #[non_exhaustive]
    Limit {
        /// The quantity, as a noun phrase.
        what: &'static str,
        /// Its largest allowed value.
        limit: u64,
    },
    /// An attempt used up the steps that it was allowed. The engine then tries another way.
    #[doc(hidden)]
    #[error("the step limit was reached")]
    OutOfSteps,
}

//! The one error of the public interface.

use crate::algebra::{AlgebraError, NumberError, Ring};
use crate::control::Stop;
use crate::discrete::WeightError;
use crate::format::{ContentProblem, FormatError, TextProblem};
use crate::graph::GraphError;
use crate::network::NetworkError;
use crate::picture::DrawProblem;
use crate::plan::{SolveError, StabilityError};
use crate::query::StateDiagramError;
use crate::query::verify::VerifyError;
use crate::region::RegionError;
use crate::syntax::data::{DataProblem, UnknownName};
use crate::system::FixError;

/// Why there is no answer. It displays as a sentence for the user.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(crate) Box<Cause>);

/// What a program may want to tell apart among errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The arguments, or the code, make no sense or have no such answer.
    Invalid,
    /// The question needs a finite set.
    Infinite,
    /// A file or a text could not be read or written.
    File,
    /// One of the stated limits was reached.
    Limit,
    /// The [`Budget`](crate::Budget) was cancelled.
    Interrupted,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    /// An argument that has the right type and a wrong value: what it must be, and what it is.
    #[error("expected {0}, but found {1}")]
    Expected(&'static str, String),
    #[error("a polynomial can be divided only by a constant")]
    PolynomialDivisor,
    #[error("{1} is not a factor of {0}")]
    NotDivisible(String, String),
    #[error("the point needs a coordinate for each of the ring's {0} variables, but its length is {1}")]
    PointLength(usize, usize),
    #[error("these ideals lie in different rings: {0} and {1}")]
    IdealRings(Ring, Ring),
    #[error("this truth value has not kept all its equations, so it cannot serve as a set of points")]
    LostConditions,
    #[error("a system is made of equations that all hold, so it cannot have `or`")]
    Alternatives,
    #[error(transparent)]
    Region(RegionError),
    #[error(transparent)]
    Solve(SolveError),
    #[error(transparent)]
    Stability(StabilityError),
    #[error(transparent)]
    UnknownVariable(UnknownName),
    #[error(transparent)]
    Algebra(AlgebraError),
    #[error(transparent)]
    Number(NumberError),
    #[error(transparent)]
    Graph(GraphError),
    #[error(transparent)]
    Network(NetworkError),
    #[error(transparent)]
    StateDiagram(StateDiagramError),
    #[error(transparent)]
    Verify(VerifyError),
    #[error(transparent)]
    Fix(FixError),
    #[error(transparent)]
    Weight(WeightError),
    #[error(transparent)]
    Format(FormatError),
    #[error(transparent)]
    Stopped(Stop),
}

macro_rules! causes {
    ($($source:ty => $cause:expr;)*) => {$(
        impl From<$source> for Error {
            fn from(error: $source) -> Error {
                Error(Box::new($cause(error)))
            }
        }
    )*};
}

causes! {
    Cause => std::convert::identity;
    UnknownName => Cause::UnknownVariable;
    AlgebraError => Cause::Algebra;
    NumberError => Cause::Number;
    GraphError => Cause::Graph;
    NetworkError => Cause::Network;
    StateDiagramError => Cause::StateDiagram;
    VerifyError => Cause::Verify;
    FixError => Cause::Fix;
    FormatError => Cause::Format;
    Stop => Cause::Stopped;
}

impl From<RegionError> for Error {
    fn from(error: RegionError) -> Error {
        match error {
            RegionError::Number(error) => error.into(),
            RegionError::Stopped(stop) => stop.into(),
            error => Cause::Region(error).into(),
        }
    }
}

impl From<StabilityError> for Error {
    fn from(error: StabilityError) -> Error {
        match error {
            StabilityError::Number(error) => error.into(),
            error => Cause::Stability(error).into(),
        }
    }
}

impl From<SolveError> for Error {
    fn from(error: SolveError) -> Error {
        match error {
            SolveError::Network(error) => error.into(),
            SolveError::Region(error) => error.into(),
            SolveError::Number(error) => error.into(),
            SolveError::Stopped(stop) => stop.into(),
            error => Cause::Solve(error).into(),
        }
    }
}

impl From<WeightError> for Error {
    fn from(error: WeightError) -> Error {
        match error {
            WeightError::Network(error) => error.into(),
            WeightError::Number(error) => error.into(),
            error => Cause::Weight(error).into(),
        }
    }
}

/// The start of a value's text, for a message.
pub(super) fn excerpt(value: &impl ToString) -> String {
    let text = value.to_string();
    text.char_indices().nth(80).map_or_else(|| text.clone(), |(at, _)| format!("{} ...", &text[..at]))
}

pub(super) fn expected(wanted: &'static str, found: impl ToString) -> Error {
    Cause::Expected(wanted, excerpt(&found)).into()
}

impl Error {
    pub(crate) fn stop(&self) -> Option<&Stop> {
        match &*self.0 {
            Cause::Stopped(stop)
            | Cause::Algebra(AlgebraError::Stopped(stop))
            | Cause::Number(NumberError::Algebra(AlgebraError::Stopped(stop)))
            | Cause::Graph(GraphError::Stopped(stop))
            | Cause::Network(
                NetworkError::Stopped(stop) | NetworkError::Algebra(AlgebraError::Stopped(stop)),
            )
            | Cause::StateDiagram(StateDiagramError::Stopped(stop))
            | Cause::Region(RegionError::CutShort(stop, _))
            | Cause::Verify(VerifyError::Stopped(stop))
            | Cause::Format(FormatError::Stopped(stop)) => Some(stop),
            _ => None,
        }
    }

    /// Its kind.
    pub fn kind(&self) -> ErrorKind {
        if let Some(stop) = self.stop() {
            return if *stop == Stop::Interrupted { ErrorKind::Interrupted } else { ErrorKind::Limit };
        }
        match &*self.0 {
            Cause::Network(NetworkError::TooMany { .. })
            | Cause::Region(RegionError::OutOfReach(_))
            | Cause::StateDiagram(StateDiagramError::TooLarge) => ErrorKind::Limit,
            Cause::Format(error) if is_over_a_limit(error) => ErrorKind::Limit,
            Cause::Format(_) => ErrorKind::File,
            Cause::Network(NetworkError::Infinite(_) | NetworkError::InfiniteFibres)
            | Cause::Region(RegionError::Infinite | RegionError::InfiniteSet(_)) => ErrorKind::Infinite,
            _ => ErrorKind::Invalid,
        }
    }
}

/// Whether a file or a picture was refused for its size alone.
fn is_over_a_limit(error: &FormatError) -> bool {
    match error {
        FormatError::Invalid { problem, .. } => {
            matches!(problem, ContentProblem::Data(DataProblem::TooLarge { .. }))
        }
        FormatError::Read { reason, .. } => matches!(reason, TextProblem::TooLarge),
        FormatError::Refused { reason, .. } => {
            matches!(reason.downcast_ref(), Some(DrawProblem::TooLarge { .. }))
        }
        _ => false,
    }
}

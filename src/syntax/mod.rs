//! Turning text into values.

pub(crate) mod data;

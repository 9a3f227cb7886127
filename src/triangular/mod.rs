//! One clique's system into disjoint regular systems.

mod content;

pub(crate) use content::{Content, Factor};

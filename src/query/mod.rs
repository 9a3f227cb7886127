//! The questions that a network answers, one to a file.

mod fold;
mod size;

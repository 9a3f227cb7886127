//! The ways to an answer.
//!
//! A method is a function of a system and a budget. It may build on another, but it runs no race and remembers nothing.
//! It gives `None` if it turns out not to apply. The planner's table says which method serves which question.
//! `size`, `points`, `radical`, `roots`, `union` and `zeros` hold what several methods share.

pub(crate) mod basis;
pub(crate) mod bounded;
pub(crate) mod boxes;
pub(crate) mod cells;
pub(crate) mod cone;
pub(crate) mod critical;
pub(crate) mod cylinder;
pub(crate) mod fibres;
pub(crate) mod highest_forms;
pub(crate) mod homotopy;
pub(crate) mod independent;
pub(crate) mod numbered;
pub(crate) mod optimum;
pub(crate) mod plane;
mod points;
pub(crate) mod primes;
pub(crate) mod projection;
pub(crate) mod radical;
pub(crate) mod real;
pub(crate) mod roots;
mod size;
pub(crate) mod sweep;
pub(crate) mod tower;
pub(crate) mod union;
pub(crate) mod zeros;

pub(crate) use points::{FREE_DRAWS, Listed, NoPoints, Points, free_value};
pub(crate) use size::{Measure, Size};

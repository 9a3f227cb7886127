//! The solutions over almost every value of some parameters, by a sweep that never splits on those.

use crate::control::{Budget, Work};
use crate::graph::ChordalGraph;
use crate::methods::sweep::shapes_over;
use crate::network::{GenericSweep, Network};
use crate::plan::ask::{Question, Row, Turn, ask};
use crate::system::Source;

/// The shares of the first few orders, from the narrowest.
const SHARES: [u64; 5] = [4, 2, 2, 1, 1];

pub(in crate::plan) struct GenericNetwork<'a> {
    source: &'a Source,
    parameters: usize,
    shapes: Vec<ChordalGraph>,
}

impl<'a> GenericNetwork<'a> {
    pub fn new(source: &'a Source, parameters: &[u32], budget: &Budget) -> Work<Self> {
        Ok(GenericNetwork {
            source,
            parameters: parameters.len(),
            shapes: shapes_over(source, parameters, budget)?,
        })
    }

    fn in_order<const PLACE: usize>(method: &'static str) -> Row<Self> {
        Row {
            method,
            wins_when: "its resultants are the smallest",
            applies: |q| PLACE < q.shapes.len(),
            turn: |_| Turn::Share(SHARES[PLACE]),
            run: |q, budget| q.source.generic_on(&q.shapes[PLACE], q.parameters, budget).map(Some),
        }
    }
}

impl Question for GenericNetwork<'_> {
    type Answer = GenericSweep;
    const NAME: &'static str = "the generic solutions";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Self::in_order::<0>("a generic sweep in the narrowest order"),
            Self::in_order::<1>("a generic sweep in a second order"),
            Self::in_order::<2>("a generic sweep in a third order"),
            Self::in_order::<3>("a generic sweep in a fourth order"),
            Self::in_order::<4>("a generic sweep in a fifth order"),
        ]
    }
}

impl Source {
    /// All solutions over the values of the parameters, ascending, that the inequations of the last ranks allow.
    pub fn generic(&self, parameters: &[u32], budget: &Budget) -> Work<Network> {
        ask(&GenericNetwork::new(self, parameters, budget)?, budget)?.with_conditions(budget)
    }
}

//! The size of a hard system, block by block.

use super::drafts::sweep_share;
use crate::control::{Budget, Work};
use crate::methods::basis::{self, Measured, Reduced};
use crate::methods::cells::{self, Cell};
use crate::methods::sweep::Ordered;
use crate::methods::tower::Tower;
use crate::methods::{Measure, Size, cone, fibres, highest_forms};
use crate::network::Drafts;
use crate::plan::ask::{Question, Row, Turn, ask};
use crate::system::{Blocks, Simplified};

pub(in crate::plan) struct BlockSize {
    pub block: Ordered,
    pub measure: Measure,
}

impl BlockSize {
    /// Whether a message passes between cliques, as it does once two variables lie outside the largest one.
    fn has_links(&self) -> bool {
        let outside_largest = self.block.variable_count() - self.block.narrowest.clique_number();
        self.block.is_sparse() || outside_largest >= 2
    }

    /// Once the basis is finite its count is sure to come, so the steps of counting are favoured.
    fn by_basis(&self, budget: &Budget) -> Work<Option<Measured>> {
        let counting = budget.favoured();
        basis::measure(&Cell::new(&self.block.source), self.measure, budget, &counting)
    }

    fn by_cone(&self, budget: &Budget) -> Work<Option<Measured>> {
        if !cone::is_cone(&self.block.source, budget)? {
            return Ok(None);
        }
        let size = ask(&BlockSize { block: self.block.clone(), measure: Measure::Dimension }, budget)?.size;
        Ok(Some(size.dim().map_or(Size::Empty, |dim| self.measure.space(dim)).into()))
    }

    fn by_cells(&self, budget: &Budget) -> Work<Option<Measured>> {
        let size_of =
            |cell: &Cell| Ok(basis::measure(cell, self.measure, budget, budget)?.map(|found| found.size));
        Ok(cells::measure(&self.block.source, self.measure, size_of, budget)?.map(Measured::from))
    }

    fn by_rigid_blocks(&self, budget: &Budget) -> Work<Option<Measured>> {
        let tower = Tower::new(&self.block.source, budget)?.filter(Tower::is_rigid);
        Ok(tower.map(|tower| self.measure.points(tower.degree()).into()))
    }

    fn of_drafts(&self, drafts: Option<Drafts>, budget: &Budget) -> Work<Option<Measured>> {
        drafts.map(|drafts| self.measure.of_drafts(&drafts, budget).map(Measured::from)).transpose()
    }
}

impl Question for BlockSize {
    type Answer = Measured;
    const NAME: &'static str = "the size of a block";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Row {
                method: "the dimension of a cone",
                wins_when: "the equations are homogeneous for some weights",
                applies: |q| q.measure == Measure::Count,
                turn: |_| Turn::Alone,
                run: Self::by_cone,
            },
            Row {
                method: "a Gröbner basis",
                wins_when: "the system is dense",
                applies: |q| q.block.source.is_packable(),
                turn: |q| Turn::Share(if q.block.is_sparse() { 8 } else { 16 }),
                run: Self::by_basis,
            },
            Row {
                method: "the highest forms",
                wins_when: "there are no excess solutions at infinity",
                applies: |q| {
                    q.measure == Measure::Dimension
                        && q.block.source.nonzero.is_empty()
                        && q.block.source.is_packable()
                },
                turn: |_| Turn::Share(2),
                run: |q, budget| Ok(highest_forms::measure(&q.block.source, budget)?.map(Measured::from)),
            },
            Row {
                method: "splitting into cells",
                wins_when: "equations factor, or variables occur linearly",
                applies: |q| q.block.source.is_packable(),
                turn: |q| Turn::Share(if q.block.is_sparse() { 2 } else { 4 }),
                run: Self::by_cells,
            },
            Row {
                method: "rigid blocks",
                wins_when: "each small block alone shows that its fibres are full",
                applies: |q| q.has_links() && q.block.source.equations().len() == q.block.variable_count(),
                turn: |_| Turn::Share(8),
                run: Self::by_rigid_blocks,
            },
            Row {
                method: "a sweep of fibre sizes",
                wins_when: "the extensions are alike on all charts, as along a linkage",
                applies: Self::has_links,
                turn: |q| Turn::Share(if q.block.is_sparse() { 8 } else { 1 }),
                run: |q, budget| Ok(Some(fibres::measure(&q.block, q.measure, budget)?.into())),
            },
            Row {
                method: "a sweep in the narrowest order",
                wins_when: "elimination stays small in every clique",
                applies: |_| true,
                turn: |q| Turn::Share(sweep_share(&q.block)),
                run: |q, budget| q.of_drafts(Some(q.block.in_narrowest_order(budget)?), budget),
            },
            Row {
                method: "sweeps in other orders",
                wins_when: "the narrowest order meets high degrees",
                applies: |_| true,
                turn: |_| Turn::Share(1),
                run: |q, budget| q.of_drafts(q.block.in_other_orders(budget)?, budget),
            },
        ]
    }
}

/// The size of a set, and the basis that showed it if one did.
#[derive(Clone)]
pub(in crate::plan) struct SizeFound {
    pub size: Size,
    pub reduced: Option<Reduced>,
}

impl From<Size> for SizeFound {
    fn from(size: Size) -> SizeFound {
        SizeFound { size, reduced: None }
    }
}

/// The product of the sizes of a system's blocks.
pub(super) fn by_blocks(system: &Simplified, measure: Measure, budget: &Budget) -> Work<SizeFound> {
    let Blocks { blocks, free } = Blocks::of(system, budget)?;
    let solved = &system.solved;
    budget.explain(|| {
        format!("solved for {} variables, leaving {free} free and {} blocks", solved.len(), blocks.len())
    });
    let is_one_block = blocks.len() == 1;
    let mut size = measure.space(free);
    // The easy blocks come first, since an empty one settles everything.
    let mut hard_blocks = Vec::new();
    for block in blocks {
        let block = Ordered::new(block, None, budget)?;
        // The caller has tried a single block, unless solving for variables left only constants.
        let was_tried = is_one_block && block.variable_count() > 0;
        let drafts = if was_tried { None } else { block.first_try(budget)? };
        match drafts {
            Some(drafts) => size = size.times(&measure.of_drafts(&drafts, budget)?),
            None => hard_blocks.push(block),
        }
    }
    let mut reduced = None;
    for block in hard_blocks {
        let measure = match size {
            Size::Empty => break,
            // By Krull's theorem, too few equations leave no point or infinitely many.
            Size::Points(_) if block.source.equations().len() >= block.variable_count() => measure,
            Size::Points(_) | Size::Dimension(_) => Measure::Dimension,
        };
        budget.explain(|| {
            let shape = &block.narrowest;
            let equations = block.source.equations();
            format!(
                "block of {} variables, {} equations, clique number {}",
                shape.len(),
                equations.len(),
                shape.clique_number()
            )
        });
        let question = BlockSize { block, measure };
        let measured = ask(&question, budget)?;
        size = size.times(&measured.size);
        if is_one_block && measured.basis.is_some() {
            reduced =
                Some(Reduced { solved: solved.clone(), core: question.block.source, basis: measured.basis });
        }
    }
    Ok(SizeFound { size, reduced })
}

//! The method for any system: a decomposition into simple systems by subresultants, kept small by factoring
//! (Bächler, Gerdt, Lange-Hegermann and Robertz, *Algorithmic Thomas decomposition of algebraic and
//! differential systems*, 2012).

mod assumptions;
mod branch;
mod canonical;
mod closure;
mod generic_solver;
mod irreducible;
mod overlay;
mod prime_field;
mod solve;
mod solver;
mod split;
mod splitter;
mod tower;
mod zero_dimensional;

pub(crate) use assumptions::{Assumed, Assumptions, Resultant};
pub(crate) use solver::Solver;

use super::vocabulary::message::Cells;
use super::vocabulary::values::Values;
use super::{Builder, Clique, Draft, Join, Message, Ports, System, gathered};
use crate::control::{Budget, Work};
use crate::system::Constraint;
use rayon::prelude::*;

/// Cells go to the thread pool only when there are this many, since handing over takes some microseconds.
const PARALLEL_CELLS: usize = 8;

/// Works on each cell with a solver of its own, so that neither results nor step counts depend on threads.
fn each<'a, C: Sync, T: Send>(
    cells: &[C],
    solver: impl Fn() -> Solver<'a> + Sync,
    work: impl Fn(&mut Solver, &C) -> Work<T> + Sync,
) -> Work<Vec<T>> {
    let one = |cell: &C| work(&mut solver(), cell);
    if cells.len() < PARALLEL_CELLS {
        cells.iter().map(one).collect()
    } else {
        cells.par_iter().map(one).collect()
    }
}

impl Solver<'_> {
    /// The parts of a simple system where some constraints hold, in canonical form.
    pub fn impose(&mut self, constraints: &[Constraint], system: &System) -> Work<Vec<System>> {
        let mut systems = vec![system.clone()];
        let mut hard = Vec::new();
        let (confining, others): (Vec<_>, Vec<_>) =
            constraints.iter().partition(|constraint| constraint.confines().is_some());
        for constraint in others {
            if system.finite_closure(constraint.poly.vars()).is_some() {
                systems = self.restrict(&constraint.poly, constraint.vanishes, systems)?;
            } else {
                hard.push(constraint.clone());
            }
        }
        if hard.iter().filter(|constraint| constraint.vanishes).count() <= 1 {
            hard.sort_by_key(|constraint| !constraint.vanishes);
            for constraint in hard {
                systems = self.restrict(&constraint.poly, constraint.vanishes, systems)?;
            }
        } else {
            for system in std::mem::take(&mut systems) {
                let all = system.constraints().chain(hard.clone()).collect();
                systems.extend(self.solve(all, system.levels().len())?);
            }
        }
        let canonical = self.confine(confining, systems)?.into_iter().map(|system| self.canonical(system));
        Ok(canonical.collect::<Work<Vec<_>>>()?.concat())
    }
}

pub(crate) fn triangularize(
    clique: &Clique,
    values: &[Values],
    assumptions: Option<&Assumptions>,
    budget: &Budget,
) -> Work<(Draft, Message)> {
    let solver = || Solver { assumptions, ..Solver::new(budget) };
    let mut join = Join::new(System::free(clique.size()));
    for (earlier, child) in clique.children.iter().enumerate() {
        let mut cells =
            child.item.systems(clique.base, &clique.domains_at(child.positions), values, budget)?;
        // Overlapping cells multiply the ways to reach an intersection with every further child.
        if clique.children.len() > 2 && matches!(child.item, Message::Cover(_)) {
            cells = solver().separate(&cells)?;
        }
        for (system, _) in &mut cells {
            *system = system.placed(child.positions, clique.size());
        }
        let pieces = match earlier {
            0 => vec![cells],
            _ => each(&join.cells().collect::<Vec<_>>(), solver, |solver, system| {
                solver.intersect(system, &cells)
            })?,
        };
        join.add_child(pieces);
    }
    let mut builder = Builder::new();
    let states = join.finish(&mut builder);
    let constraints: Vec<Constraint> = clique.constraints.iter().map(|placed| placed.constraint()).collect();
    let solved = each(&states, solver, |solver, (system, _)| {
        let systems = if constraints.is_empty() {
            vec![system.clone()]
        } else {
            solver.impose(&constraints, system)?
        };
        solver.with_simple_top(systems)
    })?;

    let mut cells: Vec<(System, Ports)> = Vec::new();
    for ((_, boxes), systems) in states.iter().zip(solved) {
        for system in systems {
            budget.check()?;
            let (top, cell) = system.peeled();
            cells.push((cell, boxes.iter().map(|&inputs| builder.node(top.clone(), inputs)).collect()));
        }
    }
    let mut cells = gathered(cells);
    // Disjoint finite cells are no more than the points, however long the path that led here.
    let finite = cells.len() > 1 && cells.iter().all(|(system, _)| system.dim() == 0);
    if finite {
        cells = solver().separate(&cells)?;
    }
    for (_, nodes) in &mut cells {
        *nodes = builder.port(std::mem::take(nodes));
    }
    let message = if finite { Message::Partition } else { Message::of };
    Ok((builder.written(), message(Cells::General(cells))))
}

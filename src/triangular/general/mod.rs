//! The method for any system: a Thomas decomposition by subresultants, kept small by factoring.

mod closure;
mod euclid;
mod finite;
mod overlay;
mod prime_field;
mod solve;
mod solver;
mod split;
mod system;
mod tidy;
mod tower;

pub(crate) use solver::Solver;
pub(crate) use system::System;

use super::clique::Cells;
use super::step::{Builder, Ports, Step, gathered};
use super::{Clique, Constraint, Domains, Join, Message};
use crate::control::{Budget, Stop, Work};
use rayon::prelude::*;

/// Cells go to the thread pool only when there are this many, since handing over takes some microseconds.
const PARALLEL_CELLS: usize = 8;

/// Works on each cell with a solver of its own, so that neither results nor step counts depend on threads.
fn each<C: Sync, T: Send>(
    cells: &[C],
    budget: &Budget,
    work: impl Fn(&mut Solver, &C) -> Work<T> + Sync,
) -> Work<Vec<T>> {
    let one = |cell: &C| work(&mut Solver::new(budget), cell);
    if cells.len() < PARALLEL_CELLS {
        cells.iter().map(one).collect()
    } else {
        cells.par_iter().map(one).collect()
    }
}

impl Solver<'_> {
    /// The parts of a simple system where some constraints hold, tidied.
    pub fn impose(&mut self, constraints: &[Constraint], system: &System) -> Work<Vec<System>> {
        let mut systems = vec![system.clone()];
        let mut hard = Vec::new();
        let (confining, others): (Vec<_>, Vec<_>) =
            constraints.iter().partition(|own| own.confines().is_some());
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
                systems.extend(
                    self.solve(system.constraints().chain(hard.clone()).collect(), system.levels().len())?,
                );
            }
        }
        let tidied = self.confine(confining, systems)?.into_iter().map(|system| self.tidy(system));
        Ok(tidied.collect::<Work<Vec<_>>>()?.concat())
    }
}

pub(super) fn step(clique: &Clique, domains: &Domains, budget: &Budget) -> Work<(Step, Message)> {
    let mut join = Join::new(System::free(clique.size()));
    for (earlier, child) in clique.children.iter().enumerate() {
        let mut cells =
            child.item.systems(clique.base, &clique.domains_at(child.positions), domains, budget)?;
        // Overlapping cells multiply the ways to reach an intersection with every further child.
        if clique.children.len() > 2 && !child.item.separated {
            cells = Solver::new(budget).separate(&cells)?;
        }
        cells.iter_mut().for_each(|cell| cell.0 = cell.0.placed(child.positions, clique.size()));
        let pieces = match earlier {
            0 => vec![cells],
            _ => each(&join.cells().collect::<Vec<_>>(), budget, |solver, system| {
                solver.intersect(system, &cells)
            })?,
        };
        join.add_child(pieces);
    }
    let mut builder = Builder::new();
    let states = join.finish(&mut builder);
    let constraints: Vec<Constraint> =
        clique.constraints.iter().map(|c| Constraint { poly: c.poly(), vanishes: c.item.vanishes }).collect();
    let solved = each(&states, budget, |solver, (system, _)| {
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
    let separated = cells.len() <= 1 || cells.iter().all(|cell| cell.0.dim() == 0);
    if separated && cells.len() > 1 {
        cells = Solver::new(budget).separate(&cells)?;
    }
    cells.iter_mut().for_each(|(_, nodes)| *nodes = builder.port(std::mem::take(nodes)));
    Ok((builder.finish(Ok::<_, Stop>)?, Message { cells: Cells::General(cells), separated }))
}

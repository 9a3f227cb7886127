//! A small dense system with finitely many solutions, solved in one piece.
//!
//! There a clique sees too few equations to be finite, and elimination within it costs far more than one
//! Gröbner basis of them all.

use super::{Network, Source, assemble};
use crate::algebra::Quotient;
use crate::control::{Budget, Stop, Work};
use crate::graph::{ChordalGraph, Graph};
use crate::triangular::{Builder, Constraint, Ports, Solver};
use std::collections::BTreeSet;

/// The most solutions, with multiplicity, for which this is taken to be the best way.
const MAX_DEGREE: usize = 4000;

pub(super) enum Outcome {
    Solved(Network),
    /// The steps were not enough to tell.
    Undecided,
    Unsuited,
}

/// Once the basis has been found within `steps`, the rest takes as long as it needs.
pub(super) fn solve(source: &Source, steps: u64, budget: &Budget) -> Work<Outcome> {
    let size = source.ideal.ring().variable_count();
    let local = |(polynomial, vanishes): (&crate::algebra::Polynomial, bool)| Constraint {
        poly: polynomial.localize(|v| v as usize).normalized(),
        vanishes,
    };
    let (equations, others): (Vec<_>, Vec<_>) =
        source.constraints().map(local).partition(Constraint::suits_groebner);
    let bound: BTreeSet<usize> = equations.iter().flat_map(|equation| equation.poly.vars()).collect();
    if equations.len() < bound.len()
        || !others.iter().flat_map(|other| other.poly.vars()).all(|v| bound.contains(&v))
    {
        return Ok(Outcome::Unsuited);
    }
    let equations: Vec<_> = equations.into_iter().map(|equation| equation.poly).collect();
    let quotient = match budget.attempt(steps, |budget| Quotient::new(&equations, budget))? {
        None => return Ok(Outcome::Undecided),
        Some(Some(quotient)) if quotient.degree() <= MAX_DEGREE => quotient,
        Some(_) => return Ok(Outcome::Unsuited),
    };
    let mut solver = Solver::new(budget);
    let mut systems = Vec::new();
    for system in solver.finite_systems(quotient, size)? {
        systems.extend(if others.is_empty() { vec![system] } else { solver.impose(&others, &system)? });
    }
    let order: Vec<u32> = (0..size as u32).collect();
    let shape = ChordalGraph::of_permutation(
        &Graph::from_cliques(size, std::iter::once(&order), budget)?,
        order,
        budget,
    )?;
    if systems.is_empty() {
        return Ok(Outcome::Solved(Network::without_chains(source.clone(), shape)));
    }
    // Each system is a chain, which takes the port of the rank before as its input.
    let (mut inputs, mut steps): (Vec<Vec<Ports>>, _) = (vec![Vec::new(); systems.len()], Vec::new());
    for _ in 0..size {
        let mut builder = Builder::new();
        for (system, inputs) in systems.iter_mut().zip(&mut inputs) {
            let (top, rest) = system.peeled();
            let own = builder.inputs(inputs);
            let node = builder.node(top, own);
            (*system, *inputs) = (rest, vec![builder.port(Ports::from_slice(&[node]))]);
        }
        steps.push(builder.finish(Ok::<_, Stop>)?);
    }
    let step_of: Vec<u32> = (0..size as u32).collect();
    assemble(source.clone(), shape, &steps, &step_of, vec![false; size], budget).map(Outcome::Solved)
}

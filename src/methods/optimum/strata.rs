//! The points at which an objective can be least on a closed region without `or`.
//!
//! There the gradients of the objective and of the conditions that hold with equality are dependent (John, 1948). That includes
//! the singular points, which have no Lagrange multipliers.

use super::Task;
use super::model::Model;
use crate::algebra::{AlgebraError, Polynomial, determinant};
use crate::control::{Budget, Work};
use crate::methods::real::narrow::Narrower;
use crate::methods::real::narrow::Ranges;
use crate::numeric::interval::Interval;
use crate::region::{Predicate, Relation};
use itertools::Itertools;

/// Whether the conditions of a task are those of a closed region without `or`.
pub(crate) fn is_closed(task: &Task) -> bool {
    task.region.predicate.is_conjunction()
        && task.region.predicate.required().all(|atom| !atom.relation.is_strict())
}

/// Polynomials that vanish exactly where the gradients of some others are dependent.
fn dependence(functions: &[&Polynomial], budget: &Budget) -> Work<Vec<Polynomial>> {
    let ring = functions[0].ring();
    let variables: Vec<u32> =
        functions.iter().flat_map(|function| function.variables()).sorted().dedup().collect();
    let mut minors = Vec::new();
    for chosen in variables.into_iter().combinations(functions.len()) {
        budget.spend(500 * functions.len().pow(2))?;
        let row =
            |function: &&Polynomial| chosen.iter().map(|&variable| function.derivative(variable)).collect();
        minors.push(determinant(ring, &Vec::from_iter(functions.iter().map(row)), budget).map_err(
            |error| match error {
                AlgebraError::Stopped(stop) => stop,
                error => unreachable!("a determinant over QQ has no such fault: {error}"),
            },
        )?);
    }
    Ok(minors)
}

/// Further conditions for each stratum, one of which a least point meets, given a box that holds the least points.
pub(crate) fn strata(
    task: &Task,
    model: &Model,
    ranges: &[Interval],
    budget: &Budget,
) -> Work<Vec<Predicate>> {
    let equations: Vec<&Polynomial> = task.region.equations().collect();
    let inequalities: Vec<&Polynomial> = task
        .region
        .predicate
        .required()
        .filter(|atom| atom.relation != Relation::EQUAL)
        .map(|atom| &atom.polynomial)
        .collect();
    let vanishing = |polynomials: Vec<Polynomial>| {
        Predicate::all(polynomials.into_iter().map(|zero| Predicate::sign(zero, Relation::EQUAL)))
    };
    let is_possible = |more: &Predicate| {
        let added = more.required().map(|atom| (atom.polynomial.terms().to_vec(), atom.relation));
        let conditions = model.conditions.iter().cloned().chain(added).map(Predicate::Atom).collect();
        let narrower = Narrower::of_conjuncts(model.variable_count, conditions, budget)?;
        Work::Ok(
            more.as_constant() != Some(false)
                && narrower.propagate_all(&mut Ranges::from(ranges.to_vec()), budget)?,
        )
    };
    let mut strata = Vec::new();
    let mut open: Vec<Vec<usize>> = vec![Vec::new()];
    while let Some(active) = open.pop() {
        let tight = active.iter().map(|&at| inequalities[at]);
        let face = vanishing(tight.clone().cloned().collect());
        if !is_possible(&face)? {
            continue;
        }
        let functions: Vec<&Polynomial> =
            [&task.objective].into_iter().chain(equations.iter().copied()).chain(tight).collect();
        let stratum = Predicate::all([face, vanishing(dependence(&functions, budget)?)]);
        if is_possible(&stratum)? {
            strata.push(stratum);
        }
        // With more functions than variables, the stratum is the whole face, and holds those of all smaller faces.
        if functions.len() <= task.region.variable_count() {
            open.extend(
                (active.last().map_or(0, |last| last + 1)..inequalities.len())
                    .map(|next| [&active[..], &[next]].concat()),
            );
        }
    }
    Ok(strata)
}

//! Sweeps in an order that the engine chooses.
//!
//! Width is not the whole cost: among orders of equal width, elimination can be trivial in one and hopeless in
//! another. So the narrowest order gets a short first try, and there are others for when that fails.

mod orders;

pub(crate) use orders::{by_degree, following};

use crate::algebra::{Field, Polynomial, Ring, Term, primes};
use crate::control::{Budget, Work};
use crate::graph::{ChordalGraph, Graph, best_completion, completion_for_sweep};
use crate::network::{Drafts, Settings};
use crate::system::{Constraint, Source};

/// The steps that one rank may take in the first try: ten milliseconds.
const FIRST_PATIENCE: u64 = 1 << 22;
/// In a small system the other methods are likelier to win, so all its ranks together get only this many.
const SMALL_STEPS: u64 = 1 << 19;
/// Over QQ an order gets this many times the steps within which it has succeeded modulo a prime.
const SWELL: u64 = 16;

/// A system with the completion of least width that was found for it.
#[derive(Clone)]
pub(crate) struct Ordered {
    pub source: Source,
    pub narrowest: ChordalGraph,
    /// The variables that come after a cut, ascending, if there is one.
    pub last: Option<Vec<u32>>,
}

impl Ordered {
    pub fn new(source: Source, last: Option<&[u32]>, budget: &Budget) -> Work<Ordered> {
        let narrowest = completion_for_sweep(&source.graph(budget)?, last.unwrap_or_default(), budget)?;
        Ok(Ordered { source, narrowest, last: last.map(<[u32]>::to_vec) })
    }

    pub fn variable_count(&self) -> usize {
        self.narrowest.len()
    }

    /// Whether the cliques are small beside the whole, so that a sweep can gain from them.
    pub fn is_sparse(&self) -> bool {
        self.narrowest.len() >= 3 * self.narrowest.clique_number()
    }

    /// Whether every variable has an equation of its own. Tables then do the work, and algebra is no rival to them.
    pub fn is_tabular(&self) -> bool {
        let mut is_bound = vec![false; self.narrowest.len()];
        for equation in self.source.equations() {
            if let [variable] = equation.variables()[..] {
                is_bound[variable as usize] = true;
            }
        }
        !is_bound.contains(&false)
    }

    fn settings(&self, patience: Option<u64>) -> Settings {
        let cut = self.last.as_ref().map_or(0, |last| self.narrowest.len() - last.len());
        Settings { cut, patience, ..Settings::FULL }
    }

    /// The drafts of a system on a shape, if no rank takes more than so many steps.
    fn attempt(
        &self,
        source: &Source,
        shape: &ChordalGraph,
        patience: u64,
        budget: &Budget,
    ) -> Work<Option<Drafts>> {
        budget.attempt(u64::MAX, |budget| source.drafts_on(shape, self.settings(Some(patience)), budget))
    }

    /// The drafts in the narrowest order, if they come easily.
    pub fn first_try(&self, budget: &Budget) -> Work<Option<Drafts>> {
        let shape = &self.narrowest;
        let steps = if shape.len() <= orders::SMALL { SMALL_STEPS } else { u64::MAX };
        let found = budget
            .attempt(steps, |budget| self.attempt(&self.source, shape, FIRST_PATIENCE, budget))?
            .flatten();
        let verdict = if found.is_some() { "answered" } else { "set aside" };
        budget.explain(|| {
            format!("sweep of {} ranks, clique number {}: {verdict}", shape.len(), shape.clique_number())
        });
        Ok(found)
    }

    /// The drafts in the narrowest order, however long they take.
    pub fn in_narrowest_order(&self, budget: &Budget) -> Work<Drafts> {
        self.source.drafts_on(&self.narrowest, self.settings(None), budget)
    }

    /// The drafts in some other order, if there is one. Orders take turns with a growing patience. Over QQ each must
    /// first succeed modulo a prime, where a losing order costs no long integers.
    pub fn in_other_orders(&self, budget: &Budget) -> Work<Option<Drafts>> {
        let last = self.last.as_deref().unwrap_or_default();
        let others = orders::alternatives(&self.source, &self.narrowest, last, budget)?;
        if others.is_empty() {
            return Ok(None);
        }
        let scout = modulo_a_prime(&self.source);
        let swell = if scout.is_some() { SWELL } else { 1 };
        let mut is_promising = vec![scout.is_none(); others.len()];
        let mut patience = SMALL_STEPS;
        loop {
            for (place, shape) in others.iter().enumerate() {
                let steps = patience / (1 + place as u64 / 2);
                if let Some(scout) = scout.as_ref().filter(|_| !is_promising[place]) {
                    is_promising[place] = self.attempt(scout, shape, steps, budget)?.is_some();
                }
                if is_promising[place]
                    && let Some(drafts) =
                        self.attempt(&self.source, shape, steps.saturating_mul(swell), budget)?
                {
                    return Ok(Some(drafts));
                }
            }
            patience = patience.saturating_mul(4);
        }
    }
}

/// The image of a system over QQ, unless the prime divides a denominator. It only proposes an order.
fn modulo_a_prime(source: &Source) -> Option<Source> {
    let ring = Some(source.ring()).filter(|ring| ring.field() == Field::QQ)?;
    let image = Ring::from_blocks(Field::modulo(primes::listed(0)), ring.blocks().to_vec()).ok()?;
    let reduced_term = |term: &Term| {
        let coefficient = image.field().element(&term.coefficient).ok()?;
        Some(Term { coefficient, monomial: term.monomial.clone() })
    };
    let reduced = |constraint: Constraint<&Polynomial>| {
        let terms = constraint.poly.terms().iter().map(reduced_term).collect::<Option<_>>()?;
        Some(constraint.with(Polynomial::from_terms(&image, terms)))
    };
    Some(Source::new(&image, source.constraints().map(reduced).collect::<Option<Vec<_>>>()?))
}

/// Shapes in which some parameters, ascending, end every clique. The narrowest is first.
pub(crate) fn shapes_over(source: &Source, parameters: &[u32], budget: &Budget) -> Work<Vec<ChordalGraph>> {
    let size = source.ring().variable_count();
    let scopes = source
        .polynomials()
        .map(Polynomial::variables)
        .chain((0..size as u32).map(|variable| vec![variable]));
    let with_parameters = |mut scope: Vec<u32>| {
        scope.retain(|variable| parameters.binary_search(variable).is_err());
        [scope, parameters.to_vec()].concat()
    };
    let graph = Graph::from_cliques(size, scopes.map(with_parameters), budget)?;
    let narrowest = best_completion(&graph, parameters, budget)?;
    let others = orders::alternatives(source, &narrowest, parameters, budget)?;
    Ok([vec![narrowest], others].concat())
}

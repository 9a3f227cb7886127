//! New networks from old ones, by the product sweep.

use super::generator_rank::with_last;
use super::product::{Combination, Product, State};
use super::relation::Fibre;
use super::reshape::linked;
use super::{Drafts, Holes, Network, Origin, Settings};
use crate::algebra::{Poly, Polynomial, squarefree};
use crate::control::{Budget, Work};
use crate::graph::{ChordalGraph, Graph, best_completion};
use crate::system::{Constraint, Source};
use crate::triangular::{Overlap, Ports};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The steps that one rank may take when a system is solved again in the order of another: a tenth of a second.
const PATIENCE: u64 = 1 << 24;

/// For each variable that both sets bound, a bound on their union.
fn joint_bounds([a, b]: [Vec<Option<Arc<Poly>>>; 2], budget: &Budget) -> Work<Vec<Option<Arc<Poly>>>> {
    let joint = |(a, b): (Arc<Poly>, Arc<Poly>)| {
        if a == b { Ok(a) } else { squarefree(&a.mul(&b, budget)?, budget).map(Arc::new) }
    };
    a.into_iter().zip(b).map(|(a, b)| a.zip(b).map(joint).transpose()).collect()
}

/// The constraints of two systems in one ring.
fn together(a: &Source, b: &Source) -> Source {
    Source::new(a.ring(), a.constraints().chain(b.constraints()).map(Constraint::cloned))
}

/// Constraints that hold on all of a combination of two sets.
fn surviving_constraints(a: &Origin, b: &Origin, combination: Combination, budget: &Budget) -> Work<Source> {
    let ring = a.ring();
    Ok(match combination {
        Combination::Union => {
            let bounds = joint_bounds([a.bounds(budget)?, b.bounds(budget)?], budget)?;
            let equations = bounds.into_iter().zip(0..).filter_map(|(bound, variable)| {
                Some(Constraint::equation(Polynomial::globalize(ring, &*bound?, |_| variable)))
            });
            Source::new(ring, equations)
        }
        Combination::Intersection => together(a.system(), b.system()),
        Combination::Difference | Combination::Weighed => {
            Source::new(ring, a.system().constraints().map(Constraint::cloned))
        }
    })
}

impl Product<'_> {
    fn network(&self, mut origin: Origin, shape: &ChordalGraph, budget: &Budget) -> Work<Network> {
        origin.holes = Holes::Simple;
        Drafts::new(origin, shape, self.sweep(shape, budget)?, |_| Overlap::Possible).assemble(budget)
    }
}

impl Network {
    fn cliques(&self) -> impl Iterator<Item = Vec<u32>> + Clone {
        let shape = self.shape();
        (0..shape.len()).map(move |rank| shape.clique_vertices(rank).collect())
    }

    /// The union of its chains, on a shape that holds its cliques.
    pub(super) fn swept_on(&self, shape: &ChordalGraph, budget: &Budget) -> Work<Network> {
        if self.is_empty() {
            return Ok(Network::without_chains(self.origin().clone(), shape.clone()));
        }
        let product = Product {
            networks: &[self],
            combination: Combination::Intersection,
            weights: FxHashMap::default(),
            bounds: self.origin().bounds(budget)?,
        };
        product.network(self.origin().clone(), shape, budget)
    }

    /// A network for the union of this one's chains, which are allowed to overlap.
    pub(crate) fn made_disjoint(&self, budget: &Budget) -> Work<Network> {
        if self.is_extended() {
            return self.via_lowered(|lowered| lowered.made_disjoint(budget), budget);
        }
        self.swept_on(self.shape(), budget)
    }

    /// The same set with every chain a simple system.
    pub(crate) fn tightened(&self, budget: &Budget) -> Work<Network> {
        let whole = self.expanded(budget)?;
        if whole.origin().holes == Holes::Loose { whole.made_disjoint(budget) } else { Ok(whole.clone()) }
    }

    /// The same set with the variables `last`, ascending, after all others.
    pub(crate) fn ending_in(&self, last: &[u32], budget: &Budget) -> Work<Network> {
        let shape = self.shape();
        let ending = &shape.order()[shape.len() - last.len()..];
        if ending.iter().all(|variable| last.binary_search(variable).is_ok()) {
            return Ok(self.clone());
        }
        let reordered = best_completion(&shape.to_graph(), last, budget)?;
        if self.is_extended() {
            let reorder = |lowered: &Network| {
                let is_shared = !lowered.shape().children(shape.len()).is_empty();
                lowered.swept_on(&with_last(&reordered, is_shared), budget)
            };
            return self.via_lowered(reorder, budget);
        }
        self.swept_on(&reordered, budget)
    }

    /// The same set on another shape, if its system is known, fits there, and is solved easily.
    fn solved_on(&self, shape: &ChordalGraph, budget: &Budget) -> Work<Option<Network>> {
        if self.shape() == shape {
            return Ok(Some(self.clone()));
        }
        let Some(source) = self.origin().definition().filter(|source| source.check_support(shape).is_ok())
        else {
            return Ok(None);
        };
        budget.attempt(u64::MAX, |budget| {
            source.network_on(shape, Settings { patience: Some(PATIENCE), ..Settings::FULL }, budget)
        })
    }

    /// Both sets on one shape if that is easy, since following one order is far cheaper than following two.
    fn aligned(&self, other: &Network, budget: &Budget) -> Work<[Network; 2]> {
        if let Some(other) = other.solved_on(self.shape(), budget)? {
            return Ok([self.clone(), other]);
        } else if let Some(moved) = self.solved_on(other.shape(), budget)? {
            return Ok([moved, other.clone()]);
        } else if let Some((a, b)) = self.origin().definition().zip(other.origin().definition()) {
            let shape = best_completion(&together(a, b).graph(budget)?, &[], budget)?;
            if let Some(pair) = self.solved_on(&shape, budget)?.zip(other.solved_on(&shape, budget)?) {
                return Ok(pair.into());
            }
        }
        Ok([self.clone(), other.clone()])
    }

    /// The union, intersection or difference of two sets in one ring.
    pub(crate) fn combined(
        &self,
        other: &Network,
        combination: Combination,
        budget: &Budget,
    ) -> Work<Network> {
        let nothing = || Network::without_chains(self.origin().of_subset(), self.shape().clone());
        match (combination, self.is_empty(), other.is_empty()) {
            (Combination::Union, true, _) | (Combination::Intersection, _, true) => return Ok(other.clone()),
            (_, true, _) | (_, _, true) => return Ok(self.clone()),
            _ if self.is_extended() => {
                return self
                    .via_lowered(|first| first.combined(&other.lowered(), combination, budget), budget);
            }
            // A ring without variables has one point.
            _ if self.shape().len() == 0 => {
                return Ok(if combination == Combination::Difference { nothing() } else { self.clone() });
            }
            _ => {}
        }
        let [a, b] = self.aligned(other, budget)?;
        let shape = if a.shape() == b.shape() {
            a.shape().clone()
        } else {
            let cliques = a.cliques().chain(b.cliques());
            best_completion(
                &Graph::from_cliques(self.ring().variable_count(), cliques, budget)?,
                &[],
                budget,
            )?
        };
        let origin = Origin::within(surviving_constraints(a.origin(), b.origin(), combination, budget)?);
        let product = Product {
            networks: &[&a, &b],
            combination,
            weights: FxHashMap::default(),
            bounds: origin.bounds(budget)?,
        };
        product.network(origin, &linked(&shape), budget)
    }

    /// The whole space, divided by the total weight of the chains through each point, where `None` is zero. The chains
    /// may overlap, and a chain weighs the product of its nodes' weights.
    pub(crate) fn by_weight(
        &self,
        weights: FxHashMap<usize, Arc<[Fibre]>>,
        budget: &Budget,
    ) -> Work<Vec<(Option<Fibre>, Network)>> {
        if self.is_extended() {
            let mut parts = Vec::new();
            for (weight, lowered) in self.lowered().by_weight(weights, budget)? {
                let part = lowered.at_generator(self.ring(), budget)?;
                if !part.is_empty() {
                    parts.push((weight, part));
                }
            }
            return Ok(parts);
        }
        let shape = linked(self.shape());
        let origin = Origin::within(Source::space(self.ring()));
        let product = Product {
            networks: &[self],
            combination: Combination::Weighed,
            weights,
            bounds: vec![None; shape.len()],
        };
        let swept = product.sweep(&shape, budget)?.expect("every point is followed");
        let root = swept.output_of[shape.len() - 1] as usize;
        let ports = swept.message(shape.len() - 1).clone();
        let nodes = swept.outputs[root].ports.clone();
        let mut drafts = Drafts::new(origin, &shape, Some(swept), |_| Overlap::Possible);
        // Each cell at the root has one weight. Its part is the network in which only that cell's ports count.
        let part = |(state, ports): (State, Ports)| {
            let kept = ports.iter().map(|&port| nodes.row(port as usize).iter().copied()).collect();
            drafts.ranks.as_mut().expect("the space is not empty").drafts[root].ports = kept;
            Ok((state.relations[0].first_weight().cloned(), drafts.assemble(budget)?))
        };
        ports.into_iter().map(part).collect()
    }
}

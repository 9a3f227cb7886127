//! The solutions over almost every value of some parameters.

use super::deferred::Deferred;
use super::{Diagram, Holes, Layer, Network, Settings};
use crate::algebra::{Poly, factor};
use crate::control::{Budget, Work};
use crate::graph::{ChordalGraph, Rows};
use crate::system::Source;
use crate::triangular::{Assumed, Assumptions, Content, Interner, SimplePoly, intern};
use std::collections::BTreeSet;
use std::sync::OnceLock;

/// Factors only make a condition easier to read, so finding them gets a twentieth of a second.
const FACTORING_STEPS: u64 = 1 << 23;
/// A resultant that takes more than a fiftieth of a second to expand is left until it is asked for.
const EXPANSION_STEPS: u64 = 1 << 22;

/// For each parameter, the factors that lead with it, of some polynomials and of all initials.
fn conditions(assumed: BTreeSet<Poly>, parameters: usize, budget: &Budget) -> Work<Vec<BTreeSet<Poly>>> {
    let mut open = Vec::from_iter(assumed);
    let mut levels = vec![BTreeSet::new(); parameters];
    while let Some(poly) = open.pop() {
        let factors = budget.attempt(FACTORING_STEPS, |budget| factor(&poly, budget))?;
        for (prime, _) in factors.unwrap_or_else(|| vec![(poly, 1)]) {
            let initial = prime.initial(prime.leader()).normalized();
            // A factor in the generator of an extension alone is a constant.
            let Some(level) = levels.get_mut(prime.leader()) else { continue };
            let is_new = level.insert(prime);
            if is_new && !initial.is_constant() {
                open.push(initial);
            }
        }
    }
    Ok(levels)
}

/// The result of a generic sweep, whose conditions on the parameters are still to be written down.
pub(crate) struct GenericSweep {
    network: Network,
    parameters: usize,
    assumed: Assumed,
}

impl Source {
    /// A sweep that never splits on the parameters, which must end every clique.
    pub fn generic_on(&self, shape: &ChordalGraph, parameters: usize, budget: &Budget) -> Work<GenericSweep> {
        let assumptions = Assumptions::new(parameters);
        let network =
            self.drafts_assuming(shape, Settings::FULL, Some(&assumptions), budget)?.assemble(budget)?;
        Ok(GenericSweep { network, parameters, assumed: assumptions.into_assumed() })
    }
}

impl GenericSweep {
    /// All solutions over the values of the parameters that the inequations of their ranks allow.
    pub fn with_conditions(self, budget: &Budget) -> Work<Network> {
        let GenericSweep { network, parameters, assumed: Assumed { mut polys, resultants } } = self;
        let mut large = Vec::new();
        for resultant in resultants.into_iter().filter(|_| !network.is_empty()) {
            match budget.attempt(EXPANSION_STEPS, |budget| resultant.expanded(budget))? {
                Some(value) => polys.extend(value),
                None => large.push(resultant),
            }
        }
        let outline = network.assuming(polys.clone(), parameters, budget)?;
        if large.is_empty() {
            return Ok(outline);
        }
        let whole = OnceLock::new();
        Ok(Network::deferring(Deferred { outline, parameters, assumed: polys, resultants: large, whole }))
    }
}

impl Network {
    /// The same chains, with the last ranks saying only that some polynomials in them do not vanish. Those ranks must
    /// have no equation, and no inequation that is not among the polynomials.
    pub(super) fn assuming(
        &self,
        assumed: BTreeSet<Poly>,
        parameters: usize,
        budget: &Budget,
    ) -> Work<Network> {
        let shape = self.shape();
        let cut = self.shape().len() - parameters;
        let mut diagram = Diagram { origin: self.origin().of_subset(), ..self.diagram().clone() };
        if self.is_empty() {
            return Ok(Network::from_diagram(diagram));
        }
        for (level, holes) in conditions(assumed, parameters, budget)?.iter().enumerate() {
            if holes.len() > 1 || holes.iter().any(|hole| hole.degree(level) > 1) {
                diagram.origin.holes = Holes::Loose;
            }
            let local = |v: usize| {
                if v == parameters {
                    return Network::generator_place(shape);
                }
                shape.place_in_clique(cut + level, (cut + v) as u32).expect("a condition lies in a clique")
            };
            let old = self.layer(cut + level);
            let holes = holes.iter().map(|hole| SimplePoly::new(hole.rename(local), 1));
            assert!(
                old.contents.iter().all(|content| content.dim() == 1),
                "generic parameters have no equation"
            );
            diagram.layer_of[cut + level] = diagram.layers.len() as u32;
            diagram.layers.push(Layer {
                contents: vec![Content::avoiding(holes.collect())],
                nodes: vec![0; old.len()],
                below: old.below.clone(),
            });
        }
        let mut used = Interner::default();
        for layer in &mut diagram.layer_of {
            *layer = intern(&mut used, *layer);
        }
        diagram.layers = used.iter().map(|&layer| diagram.layers[layer as usize].clone()).collect();
        Ok(Network::from_diagram(diagram))
    }

    /// All points over the values of the last `parameters` ranks at which no polynomial of their nodes vanishes.
    pub(crate) fn generic_part(&self, parameters: usize, budget: &Budget) -> Work<Network> {
        let cut = self.shape().len() - parameters;
        let of_rank = |rank: usize| {
            let polys = self.layer(rank).contents.iter().flat_map(Content::polys);
            polys.map(move |factor| {
                factor.poly.rename(|local| self.local_rank(rank, local).map_or(parameters, |rank| rank - cut))
            })
        };
        let assumed = (cut..self.shape().len()).flat_map(of_rank).collect();
        self.without_equations(parameters, budget)?.assuming(assumed, parameters, budget)
    }

    /// The chains that have no equation at the last `parameters` ranks.
    fn without_equations(&self, parameters: usize, budget: &Budget) -> Work<Network> {
        let shape = self.shape();
        let origin = self.origin().of_subset();
        // Upwards: a node is alive if it is allowed, and has a live node under it at each child.
        let mut alive: Vec<Vec<bool>> = Vec::new();
        for rank in 0..shape.len() {
            budget.check()?;
            let goes_on = |child: usize, node| {
                self.layer(child).below.row(node).iter().any(|&lower| alive[child][lower as usize])
            };
            let is_allowed =
                |node| rank + parameters < shape.len() || self.layer(rank).content(node).dim() == 1;
            let is_alive = |node| {
                is_allowed(node) && shape.children(rank).iter().all(|&child| goes_on(child as usize, node))
            };
            let alive_here: Vec<bool> = (0..self.layer(rank).len()).map(is_alive).collect();
            if !alive_here.contains(&true) {
                return Ok(Network::without_chains(origin, shape.clone()));
            }
            alive.push(alive_here);
        }
        // Downwards: the live nodes under a kept parent are kept.
        let mut kept = vec![Vec::new(); shape.len()];
        let mut layers = Interner::default();
        let mut layer_of = vec![0; shape.len()];
        for rank in (0..shape.len()).rev() {
            let old = self.layer(rank);
            let parents = shape.parent(rank).map_or(vec![0], |parent| kept[parent].clone());
            let under = |&parent: &u32| {
                old.below.row(parent as usize).iter().copied().filter(|&node| alive[rank][node as usize])
            };
            let survivors = Vec::from_iter(parents.iter().flat_map(under).collect::<BTreeSet<u32>>());
            let below: Rows = parents
                .iter()
                .map(|parent| {
                    under(parent).map(|node| survivors.partition_point(|&other| other < node) as u32)
                })
                .collect();
            let mut contents = Interner::default();
            let nodes = survivors
                .iter()
                .map(|&node| intern(&mut contents, old.content(node as usize).clone()))
                .collect();
            layer_of[rank] =
                intern(&mut layers, Layer { contents: contents.into_iter().collect(), nodes, below });
            kept[rank] = survivors;
        }
        Ok(Network::from_diagram(Diagram {
            origin,
            layers: layers.into_iter().collect(),
            layer_of,
            ..self.diagram().clone()
        }))
    }
}

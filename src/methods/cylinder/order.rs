//! Orders of the variables. The cost of cylindrical cells depends on the order more than on anything else, and no rule
//! always finds the best, so a few of them race.

use crate::control::{Budget, Work};
use crate::graph::{ChordalGraph, Graph, best_completion};
use crate::region::{Predicate, Region};

/// Up to so many variables, degrees help to choose the order.
const FEW_VARIABLES: usize = 64;

/// An order of elimination with its tree, in which the variables of each conjunct lie on one path to a root.
#[derive(Clone, PartialEq)]
pub(crate) struct Order {
    pub(super) shape: ChordalGraph,
    /// The number of last ranks that are free.
    pub(super) free: usize,
}

/// How hard a variable is to eliminate, by the criteria of Brown's *Companion to the tutorial on cylindrical algebraic
/// decomposition* (2004) and of del Río and England's sum of degrees (2022).
#[derive(Clone, Copy, Default)]
struct Weight {
    degree: u32,
    term_degree: u64,
    terms: usize,
    degree_sum: u64,
}

fn weights(region: &Region) -> Vec<Weight> {
    let mut weights = vec![Weight::default(); region.variable_count()];
    for atom in region.predicate.atoms() {
        for term in atom.polynomial.terms() {
            for &(variable, exponent) in term.monomial.powers() {
                let weight = &mut weights[variable as usize];
                weight.degree = weight.degree.max(exponent);
                weight.term_degree = weight.term_degree.max(term.monomial.degree());
                weight.terms += 1;
            }
        }
        for variable in atom.polynomial.variables() {
            weights[variable as usize].degree_sum +=
                u64::from(atom.polynomial.degree_in(variable).unwrap_or(0));
        }
    }
    weights
}

/// Eliminates the variable with the least key again and again. A key may use the number of its neighbours.
fn greedy<K: Ord>(graph: &Graph, key: impl Fn(usize, u32) -> K) -> Vec<u32> {
    let as_bits = |variable| graph.neighbors(variable).iter().fold(0u64, |all, next| all | 1 << next);
    let mut neighbours: Vec<u64> = (0..graph.vertex_count() as u32).map(as_bits).collect();
    let mut left: Vec<usize> = (0..graph.vertex_count()).collect();
    let mut order = Vec::new();
    while let Some(&next) =
        left.iter().min_by_key(|&&variable| key(variable, neighbours[variable].count_ones()))
    {
        left.retain(|&variable| variable != next);
        for &other in &left {
            if neighbours[next] >> other & 1 == 1 {
                neighbours[other] = (neighbours[other] | neighbours[next]) & !(1 << other | 1 << next);
            }
        }
        order.push(next as u32);
    }
    order
}

impl Order {
    /// Up to three different orders, the most promising first. The variables `free` come last, and those from `given` on
    /// after all others.
    pub fn candidates(
        region: &Region,
        free: &[u32],
        given: Option<u32>,
        budget: &Budget,
    ) -> Work<Vec<Order>> {
        let mut last = free.to_vec();
        last.extend(given);
        let scopes = region.predicate.conjuncts().iter().map(Predicate::variables).chain([last.clone()]);
        let graph = Graph::from_cliques(region.variable_count(), scopes, budget)?;
        let stage = |variable: usize| (given == Some(variable as u32), free.contains(&(variable as u32)));
        let mut permutations = Vec::new();
        if region.variable_count() > FEW_VARIABLES {
            let mut permutation = best_completion(&graph, &last, budget)?.order().to_vec();
            permutation.sort_by_key(|&variable| stage(variable as usize));
            permutations.push(permutation);
        } else {
            let weights = weights(region);
            let brown = |variable: usize| {
                (weights[variable].degree, weights[variable].term_degree, weights[variable].terms)
            };
            permutations
                .push(greedy(&graph, |variable, neighbours| (stage(variable), neighbours, brown(variable))));
            permutations.push(greedy(&graph, |variable, _| {
                (stage(variable), weights[variable].degree_sum, !variable)
            }));
            permutations.push(greedy(&graph, |variable, _| (stage(variable), brown(variable), !variable)));
            permutations.push(greedy(&graph, |variable, neighbours| {
                (stage(variable), neighbours, std::cmp::Reverse(brown(variable)), !variable)
            }));
        }
        let mut orders: Vec<Order> = Vec::new();
        for permutation in permutations {
            if orders.len() < 3 && orders.iter().all(|earlier| earlier.shape.order() != permutation) {
                orders.push(Order {
                    shape: ChordalGraph::of_permutation(&graph, permutation, budget)?,
                    free: last.len(),
                });
            }
        }
        Ok(orders)
    }

    /// The variable of each rank.
    pub fn variables(&self) -> &[u32] {
        self.shape.order()
    }

    /// The number of ranks that are not free.
    pub(super) fn bound(&self) -> usize {
        self.shape.len() - self.free
    }

    /// The ranks that are not free, and whose parents are free or missing.
    pub(super) fn tops(&self) -> Vec<u32> {
        let is_top = |&rank: &usize| self.shape.parent(rank).is_none_or(|parent| parent >= self.bound());
        (0..self.bound()).filter(is_top).map(|rank| rank as u32).collect()
    }
}

//! Single chains, and listing them.

use super::reach::Reach;
use super::walk::Walk;
use crate::algebra::{AlgebraError, Ideal, Poly, Polynomial, Ring};
use crate::control::{Budget, Work};
use crate::network::{Condition, Network, NetworkError};
use crate::triangular::{Content, SimplePoly, System};
use num_bigint::BigUint;
use std::fmt;
use std::sync::Arc;

/// One regular system of a network. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Chain {
    network: Network,
    nodes: Arc<[u32]>,
}

/// The most chains or primes in a list, for a network with this many ranks.
pub(super) fn list_limit(ranks: usize) -> usize {
    (250_000_000 / ranks.max(1)).min(1_000_000)
}

impl Chain {
    pub(super) fn new(network: &Network, nodes: &[u32]) -> Chain {
        Chain { network: network.clone(), nodes: nodes.into() }
    }

    /// Its ring.
    pub fn ring(&self) -> &Ring {
        self.network.ring()
    }

    pub(crate) fn network(&self) -> &Network {
        &self.network
    }

    pub(crate) fn condition(&self, rank: usize) -> Condition {
        self.network.condition(rank, self.nodes[rank] as usize)
    }

    /// The variable of each rank.
    pub(crate) fn order(&self) -> &[u32] {
        self.network.shape().order()
    }

    pub(super) fn contents(&self) -> impl DoubleEndedIterator<Item = (usize, &Content)> {
        self.nodes
            .iter()
            .enumerate()
            .map(|(rank, &node)| (rank, self.network.layer(rank).content(node as usize)))
    }

    /// The same chain in the network's outline, which is enough for all but its inequations.
    fn outline(&self) -> Chain {
        Chain { network: self.network.outline().clone(), nodes: self.nodes.clone() }
    }

    /// The polynomials that `select` takes from each node, by rank.
    fn polynomials(&self, select: fn(&Content) -> &[SimplePoly]) -> Vec<Polynomial> {
        let of_node =
            |(rank, content)| select(content).iter().map(move |f| self.network.globalize(rank, &f.poly));
        self.contents().flat_map(of_node).collect()
    }

    /// The equations, by rank.
    pub fn equations(&self) -> Vec<Polynomial> {
        self.outline().polynomials(|content| content.equation().map_or(&[], std::slice::from_ref))
    }

    /// The polynomials that must not vanish, by rank. For a chain of a generic network that expands the large
    /// resultants among them, which can take long.
    pub fn inequations(&self) -> Vec<Polynomial> {
        self.polynomials(Content::inequations)
    }

    /// The number of its free variables.
    pub fn dim(&self) -> usize {
        self.outline().contents().map(|(_, content)| content.dim()).sum()
    }

    /// The number of points over each allowed value of the free variables.
    pub fn degree(&self) -> BigUint {
        self.outline()
            .contents()
            .filter_map(|(_, content)| content.equation())
            .map(SimplePoly::roots)
            .product()
    }

    /// Whether each equation has a single root, which makes the chain irreducible over every field.
    pub(super) fn is_linear(&self) -> bool {
        self.contents().all(|(_, content)| content.equation().is_none_or(|equation| equation.roots() == 1))
    }

    /// The equations, with each variable numbered by its rank.
    pub(super) fn system(&self, budget: &Budget) -> Work<System> {
        let level = |(rank, content): (usize, &Content)| {
            let renamed = || content.rename(|local| self.network.clique_rank(rank, local));
            budget.check().map(|()| if content.dim() == 0 { renamed() } else { Content::Free })
        };
        Ok(System::new(self.outline().contents().map(level).collect::<Work<_>>()?))
    }

    /// The same chain in the lowered network.
    fn lowered(&self) -> Chain {
        Chain::new(&self.network.lowered(), &[&self.nodes[..], &[0]].concat())
    }

    /// The ideal of the chain's closure.
    pub fn saturate(&self, budget: &Budget) -> Work<Ideal> {
        if self.network.is_extended() {
            return self.lowered().saturate(budget)?.raised(self.ring()).reduced(budget);
        }
        let global = |poly: &Poly| Polynomial::globalize(self.ring(), poly, |rank| self.order()[rank]);
        Ok(Ideal::of(self.ring(), self.system(budget)?.closure(budget)?.iter().map(global).collect()))
    }

    /// The pseudo-remainder by each equation in turn, in its own main variable.
    pub(crate) fn prem(&self, polynomial: &Polynomial, budget: &Budget) -> Result<Polynomial, AlgebraError> {
        let polynomial = polynomial.moved_to(self.ring())?;
        if self.network.is_extended() {
            return Ok(self.lowered().prem(&polynomial.lowered(), budget)?.raised(self.ring()));
        }
        let mut rest = polynomial.localize(|variable| self.network.shape().rank_of(variable) as usize);
        for equation in self.system(budget)?.equations() {
            rest = rest.prem(equation, equation.leader(), budget)?;
        }
        let scale = self
            .ring()
            .coefficients()
            .inv(&polynomial.denominator().into())
            .expect("a denominator is not zero");
        Ok(Polynomial::globalize(self.ring(), &rest, |rank| self.order()[rank]).scale(&scale))
    }
}

impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let outline = self.outline();
        let bound = outline.contents().filter(|(_, content)| **content != Content::Free);
        let mut conditions: Vec<String> =
            bound.map(|(rank, _)| outline.condition(rank).to_string()).collect();
        conditions.extend(self.network.deferred_conditions());
        write!(f, "chain({})", conditions.join(", "))
    }
}

impl Network {
    /// The first `limit` chains by falling dimension, or only those of dimension `dim`.
    pub fn chains(
        &self,
        dim: Option<usize>,
        limit: Option<usize>,
        budget: &Budget,
    ) -> Result<Vec<Chain>, NetworkError> {
        let Some(top) = self.dim(budget)?.filter(|&top| dim.is_none_or(|dim| dim <= top)) else {
            return Ok(Vec::new());
        };
        let most = list_limit(self.shape().len());
        if limit.is_none_or(|limit| limit > most) {
            let count = match dim {
                Some(dim) => self
                    .top_dim_counts(top - dim + 1, budget)?
                    .pop()
                    .filter(|&(lowest, _)| lowest == dim)
                    .map_or(BigUint::ZERO, |(_, count)| count),
                None => self.chain_count(budget)?,
            };
            if count > most.into() {
                return Err(NetworkError::TooMany {
                    what: "chains",
                    count,
                    limit: most,
                    advice: "ask for fewer with `limit=` or `dim=`",
                });
            }
        }
        Ok(self.chains_in(dim.unwrap_or(0)..=dim.unwrap_or(top), limit.unwrap_or(most), budget)?)
    }

    /// The first `limit` chains with these dimensions, highest first.
    pub(super) fn chains_in(
        &self,
        dims: std::ops::RangeInclusive<usize>,
        limit: usize,
        budget: &Budget,
    ) -> Work<Vec<Chain>> {
        let Some(top) = self.dim(budget)? else { return Ok(Vec::new()) };
        let network = self.linked();
        let mut chains = Vec::new();
        let mut depth = 0;
        let mut reach = None;
        for dim in dims.rev() {
            if chains.len() == limit {
                break;
            }
            if reach.is_none() || top - dim > depth {
                // The first 64 dimensions fit one word and cost no more than one; after that the depth doubles.
                depth = (2 * (top - dim)).max(63);
                reach = Reach::new(network.outline(), depth, budget)?;
            }
            let Some(reach) = reach.as_ref().filter(|reach| reach.whole.contains(dim)) else { continue };
            let mut walk = Walk::new(reach, dim);
            while chains.len() < limit
                && let Some(nodes) = walk.next(budget)?
            {
                chains.push(Chain::new(&network, nodes));
            }
        }
        Ok(chains)
    }
}

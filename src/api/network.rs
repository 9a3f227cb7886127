//! Looking inside a network, and keeping it in a file.

use super::Result;
use super::error::expected;
use super::rings::adopt;
use crate::algebra::{Ideal, Polynomial};
use crate::control::Budget;
use crate::format::{self, Export};
use crate::graph::ChordalGraph;
use crate::network::{Condition, Network, NetworkError};
use crate::query::{Chain, StateDiagram};
use crate::system::Source;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::path::Path;

/// ```
/// use chordalnet::{Budget, Field, Network, Picture, Set, families};
///
/// let budget = Budget::new();
/// let folder = tempfile::tempdir()?;
/// let network = families::adjacent_minors(2, 10, Field::QQ, &budget)?.set(&budget)?.network(&budget)?;
/// assert_eq!(network.top(&budget)?.chain_count(&budget)?, 55u32.into());
/// assert!(network.to_svg(&Default::default(), &budget)?.starts_with("<svg"));
///
/// network.save(folder.path().join("minors.cnet"), &budget)?;
/// let loaded = Set::from(Network::load(folder.path().join("minors.cnet"), &budget)?);
/// assert_eq!(loaded.dim(&budget)?, Some(11));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl Network {
    /// Triangularizes an ideal, in an order found automatically. A [`Set`](crate::Set) answers most questions sooner,
    /// without the whole network.
    pub fn new(ideal: &Ideal, budget: &Budget) -> std::result::Result<Network, NetworkError> {
        Ok(Source::from(ideal.clone()).network(None, budget)?)
    }

    /// The variable of each rank, the first eliminated first.
    pub fn variable_order(&self) -> Vec<Polynomial> {
        self.shape().order().iter().map(|&variable| Polynomial::variable(self.ring(), variable)).collect()
    }

    /// The chordal graph that it lies on. Vertex `i` is the ring's variable `i`.
    pub fn chordal_graph(&self) -> &ChordalGraph {
        self.shape()
    }

    /// The nodes of one rank.
    pub fn nodes(&self, rank: usize) -> Result<Vec<Condition>> {
        if rank >= self.shape().len() {
            return Err(expected("a rank below the number of variables", rank));
        }
        Ok((0..self.layer(rank).len()).map(|node| self.condition(rank, node)).collect())
    }

    /// The finite-state diagram of a network whose ranks repeat up to a shift of the variables.
    pub fn to_state_diagram(&self, budget: &Budget) -> Result<StateDiagram> {
        Ok(self.expanded(budget)?.state_diagram(budget)?)
    }

    /// Checks it at random points, without the code that built it, and says what was checked. A failed check is an error.
    pub fn verification(&self, seed: u64, budget: &Budget) -> Result<String> {
        self.verification_by(&mut ChaCha8Rng::seed_from_u64(seed), budget)
    }

    pub(crate) fn verification_by(&self, rng: &mut ChaCha8Rng, budget: &Budget) -> Result<String> {
        Ok(self.tightened(budget)?.verify(rng, budget)?.to_string())
    }

    /// Writes it to a `.cnet` file, which every later release can load.
    pub fn save(&self, path: impl AsRef<Path>, budget: &Budget) -> Result<()> {
        Ok(format::save(self, path.as_ref(), budget)?)
    }

    /// The network in such a file.
    pub fn load(path: impl AsRef<Path>, budget: &Budget) -> Result<Network> {
        Ok(format::load(path.as_ref(), budget)?)
    }

    /// Writes it as `.json`, for other programs.
    pub fn export(&self, path: impl AsRef<Path>, budget: &Budget) -> Result<()> {
        // Whoever loads a `.cnet` file takes its chains to be simple systems.
        let is_saved = format::is_saved_network(path.as_ref());
        let network = if is_saved { self.tightened(budget)? } else { self.expanded(budget)?.clone() };
        Ok(format::export(Export::Network(&network), path.as_ref(), budget)?)
    }
}

impl Chain {
    /// The pseudo-remainder by each of its equations in turn.
    pub fn pseudo_remainder(&self, polynomial: &Polynomial, budget: &Budget) -> Result<Polynomial> {
        Ok(self.prem(&adopt(polynomial.clone(), self.ring())?, budget)?)
    }

    /// Writes some chains of one ring as `.json`.
    pub fn export_all(chains: &[Chain], path: impl AsRef<Path>, budget: &Budget) -> Result<()> {
        for chain in chains {
            chain.network().expanded(budget)?;
        }
        Ok(format::export(Export::Chains(chains), path.as_ref(), budget)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::tests::shared::written;

    /// There are two points over each point of a plane without a line and a parabola, which meet twice.
    #[test]
    fn an_exported_generic_network_loads_as_the_same_set() {
        let budget = Budget::new();
        let source = written(0, "x a b", &["(a^2 - b)*x^2 - (a - b)"], &[]);
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("generic.cnet");
        source.generic(&[1, 2], &budget).unwrap().export(&path, &budget).unwrap();
        assert_eq!(Network::load(&path, &budget).unwrap().euler_characteristic(&budget), Ok(2.into()));
    }
}

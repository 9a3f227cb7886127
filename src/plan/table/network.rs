//! The whole network of a set.
//!
//! It is the same whichever questions came before. So its methods use nothing that those may have found: that would
//! save them steps, and change the winner.

use crate::control::{Budget, Work};
use crate::network::Network;
use crate::plan::ask::{Question, Row, Turn, ask};
use crate::plan::first_try::FirstTry;
use crate::plan::set::{Definition, Set, Swept};
use std::sync::Arc;

pub(in crate::plan) struct NetworkOf<'a> {
    set: &'a Set,
    first: Arc<FirstTry>,
    has_few_values: bool,
}

impl<'a> NetworkOf<'a> {
    pub fn new(set: &'a Set, budget: &Budget) -> Work<Self> {
        let first = set.first_try(budget)?;
        let has_few_values = !matches!(*first, FirstTry::Swept(_)) && set.has_few_values(budget)?;
        Ok(NetworkOf { set, first, has_few_values })
    }

    fn swept(&self, budget: &Budget) -> Work<Network> {
        match (&*self.first, self.set.as_projection()) {
            (FirstTry::Swept(Swept::Network(network)), _) => Ok(network.clone()),
            (FirstTry::Swept(Swept::Wide(drafts)), _) => drafts.assemble(budget),
            (FirstTry::Hard(tried), None) => tried.finish(budget)?.assemble(budget),
            (FirstTry::Hard(tried), Some(projection)) => projection.image(&tried.finish(budget)?, budget),
            (FirstTry::Unexpanded | FirstTry::Lowered, _) => match self.set.model() {
                Some(model) => model.expanded(budget)?.network(None, budget),
                None => self.set.lowered(budget)?.network(budget)?.raised(self.set.ring().field(), budget),
            },
        }
    }

    fn of_points(&self, budget: &Budget) -> Work<Option<Network>> {
        match self.set.searched(budget)?.zip(self.set.model()) {
            Some((points, model)) => points.network(&model.polynomials, budget),
            None => Ok(None),
        }
    }
}

impl Question for NetworkOf<'_> {
    type Answer = Network;
    const NAME: &'static str = "the network";

    fn rows() -> Vec<Row<Self>> {
        vec![
            Row {
                method: "sweeps",
                wins_when: "the cliques are small",
                applies: |_| true,
                turn: |_| Turn::Share(4),
                run: |q, budget| q.swept(budget).map(Some),
            },
            Row {
                method: "a chain for each point",
                wins_when: "the cliques or the rules are wide, and the points few",
                applies: |q| q.has_few_values,
                turn: |_| Turn::Share(1),
                run: Self::of_points,
            },
        ]
    }
}

impl Set {
    /// The network, if it has been built.
    pub(super) fn known_network(&self, budget: &Budget) -> Option<Network> {
        let from_first_try = self.known_first_try(budget).and_then(|first| first.network().cloned());
        from_first_try.or_else(|| self.known().known::<Network>(budget).as_deref().cloned())
    }

    pub fn network(&self, budget: &Budget) -> Work<Network> {
        // The first try would expand the conditions that it has deferred.
        if let Definition::Swept(Swept::Network(network)) = self.definition() {
            return Ok(network.clone());
        }
        if let Some(network) = self.first_try(budget)?.network() {
            return Ok(network.clone());
        }
        let network = self.known().get(budget, || ask(&NetworkOf::new(self, budget)?, budget))?;
        debug_assert_eq!(network.ring(), self.ring());
        Ok(Network::clone(&network))
    }

    /// A network with the variables `last`, ascending, after all others.
    pub(in crate::plan) fn network_ending_in(&self, last: &[u32], budget: &Budget) -> Work<Network> {
        match self.source(budget)? {
            Some(source) => source.network(Some(last), budget),
            None => self.network(budget)?.expanded(budget)?.ending_in(last, budget),
        }
    }
}

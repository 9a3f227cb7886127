//! Networks whose largest conditions on the parameters are resultants that have not been expanded.
//!
//! The discriminant of an eliminant can be millions of times as long as the eliminant. It changes neither the nodes and
//! arcs nor the equations, which make up the network's *outline*. So it is expanded only for whoever reads the diagram.

use super::Network;
use crate::algebra::{Poly, Polynomial};
use crate::control::{Budget, Work};
use crate::triangular::Resultant;
use std::collections::BTreeSet;
use std::sync::OnceLock;

pub(super) struct Deferred {
    /// The network with only the expanded conditions.
    pub outline: Network,
    pub parameters: usize,
    /// The polynomials from which those came.
    pub assumed: BTreeSet<Poly>,
    pub resultants: Vec<Resultant>,
    pub whole: OnceLock<Network>,
}

impl Deferred {
    fn expanded(&self, budget: &Budget) -> Work<&Network> {
        if let Some(whole) = self.whole.get() {
            return Ok(whole);
        }
        let mut assumed = self.assumed.clone();
        for resultant in &self.resultants {
            assumed.extend(resultant.expanded(budget)?);
        }
        let whole = self.outline.assuming(assumed, self.parameters, budget)?;
        Ok(self.whole.get_or_init(|| whole))
    }

    /// The whole network, for a reader that has no budget.
    #[cold]
    pub fn forced(&self) -> &Network {
        self.expanded(&Budget::new()).expect("the degrees of a deferred resultant fit a polynomial")
    }
}

impl Network {
    /// The same nodes, arcs and equations. Some inequations of the parameters may be missing.
    pub(crate) fn outline(&self) -> &Network {
        self.0.deferred.as_ref().map_or(self, |deferred| &deferred.outline)
    }

    /// The same network with every inequation at hand. Reading a layer does that too, but cannot be interrupted.
    pub(crate) fn expanded(&self, budget: &Budget) -> Work<&Network> {
        self.0.deferred.as_ref().map_or(Ok(self), |deferred| deferred.expanded(budget))
    }

    /// The inequations that the outline lacks, as the language would compute them.
    pub(crate) fn deferred_conditions(&self) -> Vec<String> {
        let Some(deferred) = &self.0.deferred else { return Vec::new() };
        // The variable of a resultant is bound, so the last one before the parameters serves for all.
        let variables = &self.shape().order()[self.shape().len() - deferred.parameters - 1..];
        let global = |poly: &Poly| Polynomial::globalize(self.ring(), poly, |local| variables[local]);
        let variable = Polynomial::variable(self.ring(), variables[0]);
        let spelled = |Resultant { first, second }: &Resultant| {
            format!("resultant({}, {}, {variable}) != 0", global(first), global(second))
        };
        deferred.resultants.iter().map(spelled).collect()
    }
}

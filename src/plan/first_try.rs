//! The short sweep that every set gets first. Where it succeeds, no other method is needed.

use super::set::{Definition, Set, Swept};
use crate::control::{Budget, Stop, Work};
use crate::methods::sweep::Ordered;
use crate::network::{Drafts, Network};
use crate::system::{Effort, Simplified, Source};
use std::sync::Arc;

pub(super) enum FirstTry {
    Swept(Swept),
    /// The sweep was set aside.
    Hard(Tried),
    /// Some rule is too wide to be expanded for a try.
    Unexpanded,
    /// The field is an extension, and the sweep of the lowered system was set aside.
    Lowered,
}

/// A system that is ready for a sweep.
pub(super) struct Tried {
    pub given: Source,
    /// With its constants put in.
    pub ordered: Ordered,
}

impl Tried {
    /// The variables `last`, ascending, come after a cut.
    pub fn new(given: Source, last: Option<&[u32]>, budget: &Budget) -> Work<Tried> {
        let simplified = Simplified::new(&given, Effort::Glance, budget)?;
        Ok(Tried { ordered: Ordered::new(simplified.source(), last, budget)?, given })
    }

    /// The drafts, if they come easily.
    pub fn drafts(&self, budget: &Budget) -> Work<Option<Drafts>> {
        Ok(self.ordered.first_try(budget)?.map(|drafts| drafts.given(&self.given)))
    }
}

impl FirstTry {
    pub fn network(&self) -> Option<&Network> {
        if let FirstTry::Swept(Swept::Network(network)) = self { Some(network) } else { None }
    }

    /// Whether the sweep has failed, and tables will not do the work either.
    pub fn needs_algebra(&self) -> bool {
        matches!(self, FirstTry::Hard(tried) if !tried.ordered.is_tabular())
    }
}

impl Set {
    pub(super) fn first_try(&self, budget: &Budget) -> Work<Arc<FirstTry>> {
        self.known().get(budget, || match self.definition() {
            Definition::Swept(Swept::Network(network)) => {
                Ok(FirstTry::Swept(Swept::Network(network.expanded(budget)?.clone())))
            }
            Definition::Swept(swept) => Ok(FirstTry::Swept(swept.clone())),
            Definition::System(model) if !model.is_narrow() => Ok(FirstTry::Unexpanded),
            _ if self.is_extended() => Ok(match self.lowered_first_try(budget)? {
                Some(network) => {
                    FirstTry::Swept(Swept::Network(network.raised(self.ring().field(), budget)?))
                }
                None => FirstTry::Lowered,
            }),
            Definition::System(_) => {
                let tried = Tried::new(self.source(budget)?.expect("a system has equations"), None, budget)?;
                Ok(match tried.drafts(budget)? {
                    Some(drafts) => FirstTry::Swept(Swept::of(drafts, budget)?),
                    None => FirstTry::Hard(tried),
                })
            }
            Definition::Projection(projection) => {
                let tried = Tried::new(projection.source.clone(), Some(&projection.kept), budget)?;
                Ok(match tried.drafts(budget)? {
                    Some(drafts) => FirstTry::Swept(Swept::Network(projection.image(&drafts, budget)?)),
                    None => FirstTry::Hard(tried),
                })
            }
        })
    }

    /// The network of the lowered set, if it comes easily.
    fn lowered_first_try(&self, budget: &Budget) -> Work<Option<Network>> {
        let Some(source) = self.source(budget)? else {
            return Ok(self.lowered(budget)?.first_try(budget)?.network().cloned());
        };
        let tried = Tried::new(source.lowered(), Some(&[source.generator_variable()]), budget)?;
        match tried.drafts(budget)?.map(|drafts| drafts.assemble(budget)).transpose() {
            Err(Stop::Limit { .. }) => Ok(None),
            network => network,
        }
    }

    /// The same set, with its network built now if that is easy.
    pub fn tried(self, budget: &Budget) -> Work<Set> {
        self.first_try(budget)?;
        Ok(self)
    }

    /// The first try, if it has been made or takes no work.
    pub(super) fn known_first_try(&self, budget: &Budget) -> Option<Arc<FirstTry>> {
        match self.definition() {
            Definition::Swept(swept) => Some(Arc::new(FirstTry::Swept(swept.clone()))),
            _ => self.known().known(budget),
        }
    }

    /// The clique number of the order that was tried first, if one was.
    pub fn clique_number(&self) -> Option<usize> {
        match &*self.known_first_try(&Budget::new())? {
            FirstTry::Swept(Swept::Network(network)) => Some(network.shape().clique_number()),
            FirstTry::Swept(Swept::Wide(drafts)) => Some(drafts.shape.clique_number()),
            FirstTry::Hard(tried) => Some(tried.ordered.narrowest.clique_number()),
            FirstTry::Unexpanded | FirstTry::Lowered => None,
        }
    }
}

//! The model of the items that make the system: its ring, its constraints and its differential equations.

use super::dialect::SINGULAR;
use super::reader::{Reader, Role};
use crate::algebra::{Polynomial, Term, VarName};
use crate::format::error::{Parsed, fault};
use crate::format::systems::SystemProblem;
use crate::format::systems::request::Finished;
use crate::syntax::data::{Divisors, Found, Slot};
use crate::system::{Model, Rate};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// A differential equation, before there is a ring.
pub(super) struct NamedRate {
    state: VarName,
    /// Among the equations.
    position: usize,
    /// The numbers of its divisors, less those that other kinds of equations have too.
    divisors: BTreeSet<usize>,
}

impl NamedRate {
    fn in_ring(self, finished: &Finished) -> Option<Rate> {
        let ring = finished.source.ring();
        Some(Rate {
            variable: ring.position(&self.state)?,
            position: self.position,
            denominator: finished
                .denominators
                .get(self.position)
                .cloned()
                .unwrap_or_else(|| Polynomial::one(ring)),
            divisors: self.divisors.iter().map(|&number| finished.divisors[number].clone()).collect(),
        })
    }
}

impl Reader<'_> {
    fn rates(&self, system: &[usize], divisors: &Divisors) -> Parsed<Vec<NamedRate>> {
        let others = self.items_at(system).filter(|item| !matches!(item.role, Role::Rate(_)));
        let shared = divisors.used_by(others.flat_map(|item| &item.terms));
        let mut states = FxHashSet::default();
        let mut rates = Vec::new();
        for (position, item) in self.items_at(system).enumerate() {
            let Role::Rate(state) = &item.role else { continue };
            if !states.insert(state) {
                return Err(fault(SystemProblem::Repeated(state.to_string()), item.span.clone()));
            }
            rates.push(NamedRate {
                state: state.clone(),
                position,
                divisors: &divisors.used_by(item.terms.iter()) - &shared,
            });
        }
        Ok(rates)
    }

    /// Where each undeclared variable goes in the ring.
    fn slots(&self, system: &[usize], rates: &[NamedRate]) -> Vec<Slot> {
        let found = self.parser.symbols.found();
        let states: FxHashSet<&VarName> = rates.iter().map(|rate| &rate.state).collect();
        // A plain list keeps even the variables that cancel.
        let keeps_all = self.definitions.is_empty() && self.unknowns.is_empty();
        let uses = self.uses(system);
        let slot = |(variable, Found { name, .. }): (usize, &Found)| {
            let is_used = keeps_all || uses[variable] > 0;
            match self.unknowns.get_index_of(&(variable as u32)) {
                Some(position) if is_used || self.parser.time != Some(&name.name) => Slot::Listed(position),
                _ if states.contains(name) => Slot::State,
                _ if !is_used => Slot::Unused,
                _ => match self.declared.variables.get_index_of(name) {
                    Some(position) => Slot::Listed(self.unknowns.len() + position),
                    None => Slot::Other,
                },
            }
        };
        found.iter().enumerate().map(slot).collect()
    }

    /// For each undeclared variable, the number of terms that have it.
    pub(super) fn uses(&self, system: &[usize]) -> Vec<usize> {
        let mut uses = vec![0; self.parser.symbols.found().len()];
        for &(variable, _) in self.terms_with_divisors(system).flat_map(|term| term.monomial.powers()) {
            if let Some(count) = uses.get_mut(variable as usize) {
                *count += 1;
            }
        }
        uses
    }

    /// Singular divides polynomials with a remainder, which it drops. Only its parameters may divide.
    fn check_remainders(&self, divisors: &Divisors) -> Parsed<()> {
        let first_parameter =
            self.parser.symbols.ring().variable_count().saturating_sub(self.rings.parameters) as u32;
        for divisor in &divisors.found {
            if divisor.polynomial.main_variable().is_some_and(|variable| variable < first_parameter) {
                return Err(fault(SystemProblem::Remainder, divisor.span.clone()));
            }
        }
        Ok(())
    }

    /// Moves the terms out of some items, since they may be most of the memory. An item that occurs twice is copied.
    fn take_sums(&mut self, system: &[usize]) -> Vec<Vec<Term>> {
        if system.iter().collect::<FxHashSet<_>>().len() < system.len() {
            return self.items_at(system).map(|item| item.terms.clone()).collect();
        }
        system.iter().map(|&item| std::mem::take(&mut self.items[item].terms)).collect()
    }

    /// The ring and the polynomials of the sums that `take` makes of the system's items, and its differential equations.
    pub(super) fn finish(
        mut self,
        system: &[usize],
        take: impl FnOnce(&mut Self) -> Vec<Vec<Term>>,
    ) -> Parsed<(Finished, Vec<NamedRate>)> {
        let mut divisors = self.parser.divisors.take().unwrap_or_default();
        if !self.definitions.is_empty() {
            divisors.keep(&divisors.used_by(self.items_at(system).flat_map(|item| &item.terms)));
        }
        let rates = self.rates(system, &divisors)?;
        if self.dialect.is(&SINGULAR) {
            self.check_remainders(&divisors)?;
        }
        self.parser.divisors = Some(divisors);

        let slots = self.slots(system, &rates);
        self.check_names(system, &slots)?;
        let warning = self.parameter_warning(&slots, !rates.is_empty());
        let symbols = &mut self.parser.symbols;
        for &unknown in &self.unknowns {
            let stem = symbols.found().get(unknown as usize).map(|found| found.name.name.clone());
            symbols.vouched.extend(stem);
        }

        let sums = take(&mut self);
        let finished =
            self.request.finish(self.text, self.parser, |variable| slots[variable as usize], sums)?;
        if let Some(warning) = warning {
            self.request.budget.warn(warning);
        }
        Ok((finished, rates))
    }

    pub(super) fn model(self, mut system: Vec<usize>) -> Parsed<Model> {
        system.sort_by_key(|&item| self.items[item].role == Role::Inequation);
        let equation_count = system.partition_point(|&item| self.items[item].role != Role::Inequation);
        let (finished, rates) = self.finish(&system, |reader| reader.take_sums(&system))?;
        let rates = rates.into_iter().filter_map(|rate| rate.in_ring(&finished)).collect();
        Ok(Model { rates, ..finished.with_inequations(|position| position >= equation_count).into() })
    }
}

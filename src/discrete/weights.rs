//! Weighing the points of a finite set, without listing them.

use super::circuit::{Circuit, Keep, Node};
use super::compiler::{Detail, Strategy, compile};
use super::encoding::Encoding;
use super::semirings::{Costs, Counting, Least, Spectrum, Weighted, has_count};
use crate::algebra::{Field, Integer, Number, NumberError, Rational};
use crate::control::{Budget, Stop, Work, try_sorted};
use crate::network::NetworkError;
use num_bigint::BigUint;
use std::collections::BTreeMap;
use std::sync::Arc;
use thiserror::Error;

/// Why a set cannot be weighed.
#[derive(Clone, Debug, Error, PartialEq)]
pub(crate) enum WeightError {
    #[error(
        "only {within} of the {all} points have all their coordinates in {field}; over a finite field, `field_points` keeps just those"
    )]
    OutsideField { field: Field, within: BigUint, all: BigUint },
    #[error("there must be a weight for each of the ring's {0} variables, but there are {1}")]
    Length(usize, usize),
    #[error("weights can be counted only where coordinates are integers, and one is {0}")]
    NotWhole(Rational),
    #[error("weights can be added up only where coordinates are rational, and one is {0}")]
    NotRational(String),
    #[error(transparent)]
    Number(#[from] NumberError),
    #[error(transparent)]
    Network(#[from] NetworkError),
}

impl From<Stop> for WeightError {
    fn from(stop: Stop) -> Self {
        WeightError::Network(stop.into())
    }
}

/// A set whose circuit names the value of every variable.
pub(crate) struct Weighable {
    /// `None` for the empty set.
    pub(super) circuit: Option<Circuit>,
    /// The variables of the ring, in its order.
    pub(super) variables: Vec<Variable>,
}

pub(super) struct Variable {
    pub level: u32,
    /// The values that the circuit's positions stand for.
    pub values: Arc<[Number]>,
}

impl Weighable {
    pub fn new(encoding: &Encoding, strategy: Strategy, budget: &Budget) -> Work<Weighable> {
        let compiled = compile(encoding, strategy, Detail::Explicit, budget)?;
        let mut variables = Vec::new();
        for (&level, values) in encoding.levels.iter().zip(&encoding.domains.0) {
            let values =
                values.iter().map(|value| Number::coordinate(encoding.field, value.clone())).collect();
            variables.push(Variable { level, values });
        }
        Ok(Weighable { circuit: compiled.map(|compiled| compiled.circuit), variables })
    }

    fn costs(&self, weights: &[Rational]) -> Result<Costs<'_>, WeightError> {
        if weights.len() != self.variables.len() {
            return Err(WeightError::Length(self.variables.len(), weights.len()));
        }
        // The variables of a network share one long list, which is looked through once.
        let mut lists: Vec<_> = self.variables.iter().map(|variable| &variable.values).collect();
        lists.dedup_by(|a, b| Arc::ptr_eq(a, b));
        let mut values = lists.into_iter().flat_map(|list| list.iter());
        if let Some(inexact) = values.find(|value| matches!(value, Number::Approximate(..))) {
            return Err(WeightError::NotRational(inexact.to_string()));
        }
        let mut by_level = BTreeMap::new();
        for (variable, weight) in self.variables.iter().zip(weights) {
            by_level.insert(variable.level, Weighted { weight: weight.clone(), values: &variable.values });
        }
        Ok(Costs(by_level))
    }

    /// For each variable, each value that occurs with its number of points, ascending.
    pub fn marginals(&self, budget: &Budget) -> Work<Vec<Vec<(Number, BigUint)>>> {
        let Some(circuit) = &self.circuit else { return Ok(vec![Vec::new(); self.variables.len()]) };
        let counts = counts_by_value(circuit, budget)?;
        let mut marginals = Vec::new();
        for Variable { level, values } in &self.variables {
            let mut marginal = Vec::new();
            for (&(_, position), count) in counts.range((*level, 0)..=(*level, u32::MAX)) {
                marginal.push((values[position as usize].clone(), count.clone()));
            }
            let mut by_value = |(a, _): &(Number, _), (b, _): &(Number, _)| Ok(a.complex_order(b));
            marginals.push(try_sorted(marginal, &mut by_value)?);
        }
        debug_assert!(each_adds_up_to_the_count(&marginals, circuit));
        Ok(marginals)
    }

    /// Each value of the weighted sum of the coordinates with its number of points, ascending.
    pub fn weight_counts(
        &self,
        weights: &[Integer],
        budget: &Budget,
    ) -> Result<Vec<(Integer, BigUint)>, WeightError> {
        let weights: Vec<Rational> = weights.iter().cloned().map(Rational::Whole).collect();
        let costs = self.costs(&weights)?;
        let Some(circuit) = &self.circuit else { return Ok(Vec::new()) };
        for part in 0..=circuit.root() {
            if let Node::Value { level, value } = circuit.node(part)
                && let Some(fraction @ Rational::Fraction(_)) = costs.coordinate(level, value)
            {
                return Err(WeightError::NotWhole(fraction.clone()));
            }
        }
        let tallies = circuit.fold(&Spectrum(costs), Keep::Root, budget)?.remove(0);
        debug_assert!(tallies.is_sorted_by(|a, b| a.cost < b.cost));
        debug_assert!(has_count(circuit, &tallies.iter().map(|tally| &tally.count).sum()));
        Ok(tallies.into_iter().map(|tally| (tally.cost, tally.count)).collect())
    }

    /// The least weighted sum, the number of points that reach it, and one of them.
    pub fn cheapest(
        &self,
        weights: &[Rational],
        budget: &Budget,
    ) -> Result<(Rational, BigUint, Vec<Number>), WeightError> {
        let costs = self.costs(weights)?;
        let circuit = self.circuit.as_ref().ok_or(NetworkError::Empty)?;
        let mut least = circuit.fold(&Least(costs), Keep::All, budget)?;

        // Walk down through every factor of a product, and the first of the cheapest cases of a union.
        let mut positions = BTreeMap::new();
        let mut pending = vec![circuit.root()];
        while let Some(part) = pending.pop() {
            let links = circuit.links(part);
            match circuit.node(part) {
                Node::Value { level, value } => {
                    let earlier = positions.insert(level, value);
                    debug_assert!(earlier.is_none(), "factors share no level");
                }
                Node::Union => {
                    let cost = &least[part as usize].cost;
                    let case = links.iter().find(|&&case| least[case as usize].cost == *cost);
                    pending.push(*case.expect("some case has the least cost"));
                }
                Node::Product => pending.extend(links),
                Node::Determined { .. } => unreachable!("the circuit names every value"),
            }
        }
        let coordinate = |variable: &Variable| variable.values[positions[&variable.level] as usize].clone();
        let point = self.variables.iter().map(coordinate).collect();
        let best = least.swap_remove(circuit.root() as usize);
        Ok((best.cost, best.count, point))
    }
}

/// For each level and position, the number of points that have that value there.
///
/// A pass up counts the points of each part. A pass down finds the number of ways to complete a point of a part to one
/// of the whole set, which is the derivative of the whole count by the part's (Darwiche, *A differential approach to
/// inference in Bayesian networks*, 2003).
fn counts_by_value(circuit: &Circuit, budget: &Budget) -> Work<BTreeMap<(u32, u32), BigUint>> {
    let mut totals: BTreeMap<(u32, u32), BigUint> = BTreeMap::new();
    let mut counts = circuit.fold(&Counting, Keep::All, budget)?;
    let mut completions = vec![BigUint::ZERO; counts.len()];
    completions[circuit.root() as usize] = 1u32.into();
    for part in (0..=circuit.root()).rev() {
        budget.check()?;
        // Nothing below needs the numbers of this part, which may be long.
        counts.pop();
        let ways = completions.pop().expect("there is one for each part");
        let links = circuit.links(part);
        match circuit.node(part) {
            Node::Value { level, value } => *totals.entry((level, value)).or_default() += ways,
            Node::Union => {
                for &case in links {
                    completions[case as usize] += &ways;
                }
            }
            // A factor is completed by a point of each factor before it and after it, and a completion of the product.
            Node::Product => {
                let mut ways_before = vec![ways];
                for at in 1..links.len() {
                    ways_before.push(&ways_before[at - 1] * &counts[links[at - 1] as usize]);
                }
                let mut ways_after = BigUint::from(1u32);
                for (&factor, before) in links.iter().zip(ways_before).rev() {
                    budget.check()?;
                    completions[factor as usize] += before * &ways_after;
                    ways_after *= &counts[factor as usize];
                }
            }
            Node::Determined { .. } => unreachable!("the circuit names every value"),
        }
    }
    Ok(totals)
}

/// Every point gives a variable one value, so the counts of its values add up to the count of the set.
fn each_adds_up_to_the_count(marginals: &[Vec<(Number, BigUint)>], circuit: &Circuit) -> bool {
    let mut totals =
        marginals.iter().map(|marginal| marginal.iter().map(|(_, count)| count).sum::<BigUint>());
    let Some(first) = totals.next() else { return true };
    has_count(circuit, &first) && totals.all(|total| total == first)
}

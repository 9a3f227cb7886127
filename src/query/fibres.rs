//! The number of points over each value of the variables of the last ranks.

use super::fold::Semiring;
use super::size::{Counting, euler_weight};
use crate::control::{Budget, Work};
use crate::network::{Fibre, Network, NetworkError};
use crate::triangular::Content;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Numbers of points, where a free variable makes them infinite.
struct Fibres;

impl Semiring for Fibres {
    type Value = Fibre;

    fn one(&self) -> Fibre {
        Fibre::one()
    }

    fn add(&self, sum: &mut Fibre, term: &Fibre) {
        *sum = sum.plus(term);
    }

    fn mul(&self, left: Fibre, right: &Fibre, _: &Budget) -> Work<Fibre> {
        Ok(left.times(right))
    }

    fn weigh(&self, value: Fibre, content: &Content) -> Fibre {
        match content.equation() {
            Some(equation) => value.times(&Fibre::Finite(equation.roots().into())),
            None => Fibre::Infinite,
        }
    }
}

impl Network {
    /// The number of points over almost every value of the last ranks, which must have no equation.
    pub(crate) fn generic_count(&self, parameters: usize, budget: &Budget) -> Result<BigUint, NetworkError> {
        if self.dim(budget)? > Some(parameters) {
            return Err(NetworkError::InfiniteFibres);
        }
        // Only the parameters are free, and each stands for one value.
        let counting = Counting(|content| if content.dim() == 0 { euler_weight(content) } else { 1 });
        let Some(count) = self.outline().fold(&counting, budget)? else { return Ok(BigUint::ZERO) };
        Ok(count.try_into().expect("no weight is negative"))
    }

    /// The values of the last ranks, of which there must be some, by the number of points over them. `None` is zero.
    pub(crate) fn by_fibres(
        &self,
        parameters: usize,
        budget: &Budget,
    ) -> Work<Vec<(Option<Fibre>, Network)>> {
        let shape = self.shape();
        let first_parameter = shape.len() - parameters;
        // For each node of a parameter, the number of points of the other variables' subtrees that hang from it.
        let mut weights = FxHashMap::<usize, Vec<Fibre>>::default();
        self.fold_with(&Fibres, budget, |rank, values| {
            // A tree without parameters counts at every node of the last one.
            let is_root = shape.parent(rank).is_none();
            let parent = shape.parent(rank).unwrap_or(shape.len() - 1);
            if rank >= first_parameter || parent < first_parameter {
                return;
            }
            let of_parent = weights
                .entry(parent - first_parameter)
                .or_insert_with(|| vec![Fibre::one(); self.layer(parent).len()]);
            for (node, weight) in of_parent.iter_mut().enumerate() {
                let hanging = self.layer(rank).below.row(if is_root { 0 } else { node });
                *weight = weight.times(&Fibres.sum_at(values, hanging));
            }
        })?;
        let weights = weights.into_iter().map(|(rank, of_nodes)| (rank, Arc::from(of_nodes))).collect();
        let mut parts = self.tail(first_parameter).by_weight(weights, budget)?;
        // Infinite fibres come first, and then the others by rising size.
        parts.sort_by_key(|(fibre, _)| (*fibre != Some(Fibre::Infinite), fibre.clone()));
        Ok(parts)
    }
}

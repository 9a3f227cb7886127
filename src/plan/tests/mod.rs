//! Each row of the table alone, against an independent answer, and whole questions against closed forms.

mod optima;
mod paths;
mod points;
mod real;
mod regions;
mod rows;
mod whole;

use super::Set;
use super::ask::Question;
use super::first_try::{FirstTry, Tried};
use crate::algebra::{Ideal, MonomialOrder, Polynomial};
use crate::control::Budget;
use crate::query::Prime;
use crate::query::tests::shared::{banded, dense};
use crate::query::tests::systems::for_systems;
use crate::system::Source;
use rand::prelude::*;
use std::collections::BTreeMap;

/// How often each row of a question has answered.
#[derive(Default)]
struct Tally(BTreeMap<&'static str, usize>);

impl Tally {
    /// The answer of one row, if it gives one.
    fn force<Q: Question>(&mut self, row: usize, question: &Q, budget: &Budget) -> Option<Q::Answer> {
        let row = &Q::rows()[row];
        let answer = if (row.applies)(question) { (row.run)(question, budget).unwrap() } else { None };
        *self.0.entry(row.method).or_default() += usize::from(answer.is_some());
        answer
    }

    /// No row may get by with declining.
    #[track_caller]
    fn assert_each_answered(&self, least: usize) {
        assert!(!self.0.is_empty() && self.0.values().all(|&count| count >= least), "{:#?}", self.0);
    }
}

fn rows<Q: Question>() -> std::ops::Range<usize> {
    0..Q::rows().len()
}

/// The set of a system over a prime field, as it would be if its first try had failed.
fn hard(source: &Source) -> Set {
    let set = Set::from(source.clone());
    let budget = Budget::new();
    set.known().remember(FirstTry::Hard(Tried::new(source.clone(), None, &budget).unwrap()), &budget);
    set
}

/// Sparse systems of each kind, and dense and banded ones with shared factors and inverse variables.
fn for_all(seed: u64, mut test: impl FnMut(&Source)) {
    let fields = [0, 2, 3, 32003];
    for_systems(seed, &fields, 6, 3, |_, source| test(source));
    let mut rng = StdRng::seed_from_u64(seed);
    for p in fields.repeat(15) {
        let size = rng.random_range(2..=4);
        test(&dense(&mut rng, p, size));
        test(&banded(&mut rng, p, size + 1, 2));
    }
}

fn basis(ideal: &Ideal) -> Vec<String> {
    ideal
        .groebner(MonomialOrder::Grevlex, &Budget::new())
        .unwrap()
        .iter()
        .map(Polynomial::to_string)
        .collect()
}

/// Some primes in a form that does not depend on how they were found.
fn bases(primes: &[Prime]) -> Vec<(usize, Vec<String>)> {
    let mut bases: Vec<_> =
        primes.iter().map(|prime| (prime.dim(), basis(&prime.ideal(&Budget::new()).unwrap()))).collect();
    bases.sort();
    bases
}

/// A budget that certifies, and one that does not.
fn budgets() -> [Budget; 2] {
    [true, false].map(|certify| {
        let budget = Budget::new();
        budget.set_certify(certify);
        budget
    })
}

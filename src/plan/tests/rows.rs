//! The rows for complex questions. The answers to compare with come from one sweep in the ring's order, which the
//! tests of `query` check against brute force.

use super::{Tally, bases, budgets, for_all, hard, rows};
use crate::algebra::Polynomial;
use crate::control::Budget;
use crate::methods::Measure;
use crate::methods::numbered::Numbered;
use crate::methods::sweep::Ordered;
use crate::network::{Combination, Network};
use crate::plan::Set;
use crate::plan::table::block_size::BlockSize;
use crate::plan::table::decomposition::{Counts, Decomposition};
use crate::plan::table::drafts::{DraftsOf, thoroughly_ordered};
use crate::plan::table::few_values::{FewValues, Found, Rival};
use crate::plan::table::generic::GenericNetwork;
use crate::plan::table::network::NetworkOf;
use crate::plan::table::primes::PrimesOf;
use crate::plan::table::size::SizeOf;
use crate::plan::table::vanishing::Vanishing;
use crate::query::Prime;
use crate::query::tests::shared::{built, numbered, ring_order, written};
use crate::query::tests::systems::{describe, polynomial};
use crate::system::{Constraint, Effort, Simplified, Source};
use crate::{Field, Ring};
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;
use std::marker::PhantomData;

const MEASURES: [Measure; 2] = [Measure::Dimension, Measure::Count];

fn reference(source: &Source) -> Network {
    Set::in_order(source, ring_order(source), &Budget::new()).unwrap().network(&Budget::new()).unwrap()
}

fn have_same_set(a: &Network, b: &Network) -> bool {
    let lies_in = |a: &Network, b| a.combined(b, Combination::Difference, &Budget::new()).unwrap().is_empty();
    lies_in(a, b) && lies_in(b, a)
}

/// Systems over GF(4): on all of the field's points, on some, and in its closure.
fn extended_systems() -> Vec<Source> {
    let field = Field::finite(4).unwrap();
    let ring = Ring::new(field, ["x", "y", "z"]).unwrap();
    let systems = [
        &["x^4 - x", "y^4 - y", "z^4 - z", "x*y - alpha*z"][..],
        &["x^2 - alpha*x", "y^2 + y + 1", "z^4 - z", "x*z + y^2*z^2"],
        &["x*y - alpha", "x*z"],
        &["x^2 + alpha*y", "y^2 + z", "z^3 - alpha"],
    ];
    let parsed = |text: &&str| Constraint::equation(ring.parse(text).unwrap());
    systems.iter().map(|equations| Source::new(&ring, equations.iter().map(parsed))).collect()
}

/// A system in its ways of defining a set, each with the network of that set. Each call gives sets that know nothing yet.
fn definitions(source: &Source) -> Vec<(Box<dyn Fn() -> Set + '_>, Network)> {
    let budget = Budget::new();
    let whole = reference(source);
    let mut all: Vec<(Box<dyn Fn() -> Set>, Network)> =
        vec![(Box::new(|| source.clone().into()), whole.clone())];
    if !source.is_extended() {
        let size = source.ring().variable_count() as u32;
        let kept: Vec<u32> = (size / 2..size).collect();
        let image = whole.after_cut(size as usize / 2, &budget).unwrap();
        let bare = whole.generic_part(0, &budget).unwrap();
        all.push((Box::new(|| hard(source)), whole.clone()));
        all.push((Box::new(move || Set::projection(source.clone(), &kept)), image));
        all.push((Box::new(move || bare.clone().into()), whole));
    }
    all
}

fn for_all_fields(seed: u64, mut test: impl FnMut(&Source)) {
    for_all(seed, &mut test);
    extended_systems().iter().for_each(test);
}

/// Boolean variables with so many random pairs that a good order is slow to find. No pair is (1, 1).
fn tangled() -> (Source, usize) {
    const SIZE: usize = 40;
    let mut rng = StdRng::seed_from_u64(0);
    let pairs: Vec<[usize; 2]> =
        (0..SIZE).flat_map(|i| (0..i).map(move |j| [i, j])).filter(|_| rng.random_bool(0.8)).collect();
    let bounds = (0..SIZE).map(|i| format!("x{i}^2 - x{i}"));
    let equations: Vec<String> = bounds.chain(pairs.iter().map(|[i, j]| format!("x{i}*x{j}"))).collect();
    let mut independent_sets: Vec<Vec<usize>> = vec![Vec::new()];
    for i in 0..SIZE {
        let allowing = independent_sets.iter().filter(|set| set.iter().all(|&j| !pairs.contains(&[i, j])));
        let longer: Vec<Vec<usize>> = allowing.map(|set| [&set[..], &[i]].concat()).collect();
        independent_sets.extend(longer);
    }
    (written(0, &numbered(SIZE), &equations, &[]), independent_sets.len())
}

#[test]
fn size() {
    let mut tally = Tally::default();
    let budget = Budget::new();
    for_all_fields(1, |source| {
        for ((set, network), measure) in
            definitions(source).iter().flat_map(|way| MEASURES.map(|measure| (way, measure)))
        {
            let expected = measure.of_network(network, &budget).unwrap();
            for row in rows::<SizeOf>() {
                let set = set();
                let found = tally.force(row, &SizeOf::new(&set, measure, &budget).unwrap(), &budget);
                assert!(
                    found.is_none_or(|found| found.size == expected),
                    "row {row} on {}",
                    describe(source)
                );
            }
        }
    });
    let (source, count) = tangled();
    for row in rows::<SizeOf>().take(3) {
        let set = Set::from(source.clone());
        let found = tally.force(row, &SizeOf::new(&set, Measure::Count, &budget).unwrap(), &budget);
        assert!(found.is_none_or(|found| found.size.count() == Ok(count.into())));
    }
    tally.assert_each_answered(1);
}

#[test]
fn block_size() {
    let mut tally = Tally::default();
    let linkage = super::points::strip(&[[2, 2], [3, 2]]);
    let mut check = |source: &Source| {
        let network = reference(source);
        for (measure, budget) in
            MEASURES.into_iter().flat_map(|measure| budgets().map(|budget| (measure, budget)))
        {
            let expected = measure.of_network(&network, &budget).unwrap();
            let question = BlockSize { block: Ordered::new(source.clone(), None, &budget).unwrap(), measure };
            for row in rows::<BlockSize>() {
                let found = tally.force(row, &question, &budget);
                assert!(
                    found.is_none_or(|found| found.size == expected),
                    "row {row} on {}",
                    describe(source)
                );
            }
        }
    };
    for_all(2, &mut check);
    check(&linkage);
    tally.assert_each_answered(4);
}

#[test]
fn drafts_and_networks() {
    let [mut of_drafts, mut of_networks] = [Tally::default(), Tally::default()];
    let budget = Budget::new();
    for_all(3, |source| {
        let expected = reference(source);
        // Comparing infinite sets in different orders can swell.
        let agrees = |network: Network| match expected.dim(&budget).unwrap() {
            Some(1..) => {
                network.dim(&budget) == expected.dim(&budget)
                    && network.euler_characteristic(&budget) == expected.euler_characteristic(&budget)
            }
            _ => have_same_set(&network, &expected),
        };
        let question = DraftsOf { system: thoroughly_ordered(source, None, &budget).unwrap() };
        for row in rows::<DraftsOf>() {
            let drafts = of_drafts.force(row, &question, &budget);
            assert!(
                drafts.is_none_or(|drafts| agrees(drafts.assemble(&budget).unwrap())),
                "row {row} on {}",
                describe(source)
            );
        }
        for row in rows::<NetworkOf>() {
            let set = hard(source);
            let network = of_networks.force(row, &NetworkOf::new(&set, &budget).unwrap(), &budget);
            assert!(network.is_none_or(agrees), "row {row} on {}", describe(source));
        }
    });
    of_drafts.assert_each_answered(10);
    of_networks.assert_each_answered(10);
}

#[test]
fn points_in_the_field() {
    let mut tally = Tally::default();
    let budget = Budget::new();
    let mut check = |source: &Source, expected: usize| {
        let set = Set::from(source.clone());
        let ordered = Ordered::new(source.clone(), None, &budget).unwrap();
        let rival = if source.is_extended() { Rival::Lowered } else { Rival::Narrowest(&ordered) };
        let question = FewValues::<Numbered>::new(&set, rival, &budget).unwrap().unwrap();
        for row in rows::<FewValues<Numbered>>() {
            let count = match tally.force(row, &question, &budget) {
                Some(Found::Compiled(points)) => points.total(),
                Some(Found::Network(network)) => network.count(&budget).unwrap(),
                None => continue,
            };
            assert_eq!(count, expected.into(), "row {row} on {}", describe(source));
        }
    };
    for_all_fields(4, |source| {
        if let Ok(count) = reference(source).count(&budget) {
            check(source, count.try_into().unwrap());
        }
    });
    check(&written(3, "x y z", &["x^3 - x", "y^3 - y", "z^3 - z", "x + y + z - 1"], &[]), 9);
    // Cubing is a bijection of GF(128), so each x has one y.
    let ring = Ring::new(Field::finite(128).unwrap(), ["x", "y"]).unwrap();
    let curve = ["x^128 - x", "y^128 - y", "y^3 - x^2 - alpha"]
        .map(|text| Constraint::equation(ring.parse(text).unwrap()));
    check(&Source::new(&ring, curve), 128);
    tally.assert_each_answered(1);
}

#[test]
fn decomposition() {
    let mut tally = Tally::default();
    let mut round = 0;
    let mut compare = |source: &Source| {
        round += 1;
        let budget = &budgets()[usize::from(round % 4 > 0)];
        let network = reference(source);
        let expected = network.minimal_primes(None, budget).unwrap();
        let peeled = Simplified::peeled(source, Effort::Thorough, budget).unwrap();
        let ordered = || thoroughly_ordered(source, None, budget).unwrap();
        let known = (round % 2 == 0).then_some(&network);
        let all = Decomposition::<Vec<Prime>> {
            peeled: &peeled,
            ordered: ordered(),
            network: known,
            top: None,
            listing: PhantomData,
        };
        let highest = Decomposition::<Counts> {
            peeled: &peeled,
            ordered: ordered(),
            network: known,
            top: Some(1),
            listing: PhantomData,
        };
        let top = expected
            .chunk_by(|a, b| a.dim() == b.dim())
            .next()
            .map(|alike| (alike[0].dim(), alike.len().into()));
        for row in rows::<Decomposition<Counts>>() {
            let Some(primes) = tally.force(row, &all, budget) else { continue };
            assert_eq!(bases(&primes.unwrap()), bases(&expected), "row {row} on {}", describe(source));
            assert_eq!(
                tally.force(row, &highest, budget),
                Some(Ok(Vec::from_iter(top.clone()))),
                "{}",
                describe(source)
            );
        }
    };
    for_all(6, &mut compare);
    // A chain of conics is irreducible unless its first conic is a pair of lines.
    for (links, radius) in [(2, 1), (2, 3), (3, 1), (3, 2), (2, 0)] {
        let later = (1..links).map(|at| format!("x{}^2 - x{at} - {at}", at + 1));
        let conics: Vec<String> = [format!("x0^2 - x1^2 - {radius}")].into_iter().chain(later).collect();
        compare(&written(0, &numbered(links + 1), &conics, &[]));
    }
    tally.assert_each_answered(5);
}

#[test]
fn primes() {
    let mut tally = Tally::default();
    let budget = Budget::new();
    for_all_fields(7, |source| {
        for (set, network) in definitions(source) {
            let network = if network.is_extended() { network.lowered() } else { network };
            let expected = network.prime_counts(Some(1), &budget).unwrap();
            for row in rows::<PrimesOf<Counts>>() {
                let found = tally.force(row, &PrimesOf::<Counts>::new(&set(), Some(1)), &budget);
                assert!(
                    found.is_none_or(|counts| counts.unwrap() == expected),
                    "row {row} on {}",
                    describe(source)
                );
            }
        }
    });
    tally.assert_each_answered(1);
}

#[test]
fn vanishing() {
    let mut tally = Tally::default();
    let mut rng = StdRng::seed_from_u64(8);
    let mut verdicts = [0, 0];
    for_all(8, |source| {
        for (set, network) in definitions(source) {
            let ring = network.ring();
            let variables: Vec<u32> = (0..ring.variable_count() as u32).collect();
            let member =
                source.equations().iter().find_map(|f| f.moved_to(ring).ok()).filter(|_| rng.random());
            let polynomial: Polynomial =
                member.unwrap_or_else(|| polynomial(&mut rng, ring, &variables, 2, 1));
            let budget = &budgets()[rng.random_range(0..2)];
            let outside = built(&Source::new(ring, [Constraint::inequation(polynomial.clone())]), None);
            let expected = network.combined(&outside, Combination::Intersection, budget).unwrap().is_empty();
            verdicts[usize::from(expected)] += 1;
            for row in rows::<Vanishing>() {
                let question = Vanishing {
                    set: &set(),
                    polynomial: polynomial.clone(),
                    rng: ChaCha8Rng::seed_from_u64(0),
                    must_prove: budget.certifies(),
                };
                let found = tally.force(row, &question, budget);
                assert!(
                    found.is_none_or(|found| found == Ok(expected)),
                    "row {row}: {polynomial} on {}",
                    describe(source)
                );
            }
        }
    });
    tally.assert_each_answered(10);
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

#[test]
fn large_conditions_of_generic_chains_wait_until_they_are_read() {
    let budget = Budget::new();
    let terms: Vec<String> = (0..=10).map(|power| format!("x{}*x0^{power}", power + 1)).collect();
    let source = written(0, &numbered(12), &[terms.join(" + ")], &[]);
    let generic = budget.attempt(1 << 26, |budget| source.generic(&Vec::from_iter(1..12), budget));
    let set = Set::from(generic.unwrap().expect("the discriminant is not expanded"));
    let chains = set.network(&budget).unwrap().chains(None, None, &budget).unwrap();
    assert_eq!(set.dim(&budget), Ok(Some(11)));
    assert_eq!(chains[0].degree(), 10u32.into());
    assert_eq!(chains[0].equations(), source.equations());
    assert!(chains[0].to_string().contains("x11 != 0, resultant("));
    assert!(budget.attempt(1 << 10, |budget| chains[0].network().tightened(budget)).unwrap().is_none());
}

#[test]
fn deferred_conditions_are_those_of_the_resultant() {
    let budget = Budget::new();
    let terms: Vec<String> = (0..=7).map(|power| format!("x{}*x0^{power}", power + 1)).collect();
    let source = written(0, &numbered(9), &[terms.join(" + ")], &[]);
    let generic = source.generic(&Vec::from_iter(1..9), &budget).unwrap();
    assert_eq!(generic.deferred_conditions().len(), 1);
    let holes = generic.chains(None, None, &budget).unwrap()[0].inequations();
    // The coefficients of x^7 - 7*x + c, which has a double root for c = 6 and none for c = 5.
    let is_allowed = |c: i64| {
        let values = [0, c, -7, 0, 0, 0, 0, 0, 1];
        let coordinate = |v: u32| crate::algebra::Rational::from(values[v as usize]).into();
        holes.iter().all(|hole| !hole.evaluate(coordinate, &budget).unwrap().as_fraction().unwrap().is_zero())
    };
    assert!(is_allowed(5) && !is_allowed(6));
}

#[test]
fn generic() {
    let mut tally = Tally::default();
    let budget = Budget::new();
    // A chain of square roots of linear forms has two values at each link.
    let links: Vec<String> = (0..5).map(|at| format!("x{at}^2 - x{} - {at}*x5", at + 1)).collect();
    let source = written(0, &numbered(6), &links, &[]);
    let question = GenericNetwork::new(&source, &[5], &budget).unwrap();
    for row in rows::<GenericNetwork>() {
        let network =
            tally.force(row, &question, &budget).map(|sweep| sweep.with_conditions(&budget).unwrap());
        assert!(
            network.is_none_or(|network| network.generic_count(1, &budget) == Ok(32u32.into())),
            "row {row}"
        );
    }
    tally.assert_each_answered(1);
}

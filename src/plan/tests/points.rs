//! The rows for points over QQ, against the exact chains of one sweep in the ring's order.

use super::{Tally, hard, rows};
use crate::algebra::{Check, Field, Number, Polynomial};
use crate::control::Budget;
use crate::methods::{Points, bounded, boxes};
use crate::network::NetworkError;
use crate::plan::Set;
use crate::plan::table::counted_points::{CountedPoints, Wanted};
use crate::plan::table::points::PointsOf;
use crate::plan::table::real::RealPointsOf;
use crate::query::RealPoints;
use crate::query::tests::shared::{built, numbered, ring_order, written};
use crate::query::tests::systems::describe;
use crate::system::{SignCondition, Source};
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;
use std::cmp::Ordering;

/// A joint at some squared distances from two others. The variables of joint i are x(2i) and x(2i + 1).
fn joint(at: usize, bars: [(usize, u32); 2]) -> [String; 2] {
    bars.map(|(other, square)| {
        format!("(x{} - x{})^2 + (x{} - x{})^2 - {square}", 2 * at, 2 * other, 2 * at + 1, 2 * other + 1)
    })
}

/// A strip of triangles on a bar of length one, with squared lengths of its other bars.
pub(super) fn strip(bars: &[[u32; 2]]) -> Source {
    let joints =
        bars.iter().zip(2..).flat_map(|(&[near, far], at)| joint(at, [(at - 1, near), (at - 2, far)]));
    let equations: Vec<String> =
        ["x0", "x1", "x2 - 1", "x3"].map(String::from).into_iter().chain(joints).collect();
    written(0, &numbered(2 * bars.len() + 4), &equations, &[])
}

/// Finite systems with fractions among irrational coordinates, ties, near misses, multiple points and inequations.
fn awkward_system(rng: &mut StdRng) -> Source {
    let mut small = || format!("({})", rng.random_range(-2..=3));
    let [a, b, c, d] = [(); 4].map(|()| small());
    let equations = match rng.random_range(0..8) {
        0 => return strip(&[[1, *[1, 2, 4, 5].choose(rng).unwrap()], [rng.random_range(1..3), 1]]),
        1 => [
            format!("x^2 + y^2 + z^2 - 5 - {a}"),
            format!("x*y + {b}*z - 1"),
            format!("z^2 + {c}*x - y - {d}"),
        ],
        2 => [format!("x^2 - 2 - {a}"), format!("y^3 + {b}*x*y - x"), format!("y*z^2 - {c}*z - x - {d}")],
        3 => [format!("x^2 + y^2 - 2*z^2 - {a}"), format!("x*y - z - {b}"), "z^3 - 2*z".into()],
        4 => [format!("x^2 + y^2 - 4 - {a}"), format!("x*y - {b}"), format!("(z - 1)^2 + {c}/10^60")],
        5 => [format!("x*(x + y + {a})"), format!("y*(2*y - z + {b})"), format!("z*(z + 3*x - 1) + {c}*y^2")],
        6 => ["x^3 - 4*x + y".into(), format!("y^3 - 3*y + x + {a}*z"), "z^2 + y*z - 2".into()],
        _ => [format!("x*y + {a}*z - 2"), format!("y*z + x - {b}"), format!("x*z + x*y*z + y - {c}")],
    };
    written(0, "x y z", &equations, if rng.random_bool(0.25) { &["x - y"] } else { &[] })
}

fn conditions(source: &Source, rng: &mut StdRng) -> Vec<SignCondition> {
    let size = source.ring().variable_count() as u32;
    let count = rng.random_range(0..3);
    let mut condition = || {
        let [u, v] = [(); 2].map(|()| Polynomial::variable(source.ring(), rng.random_range(size - 3..size)));
        let polynomial = if rng.random() { u } else { u.sub(&v) };
        SignCondition { polynomial, least: if rng.random() { Ordering::Equal } else { Ordering::Greater } }
    };
    let mut all: Vec<SignCondition> = (0..count).map(|_| condition()).collect();
    // Some roots lie on the edge of these bounds.
    let bounds = (0..size).map(|v| source.ring().parse(&format!("4 - {}^2", source.ring().name(v))).unwrap());
    all.extend(
        bounds.filter(|_| count == 1).map(|polynomial| SignCondition { polynomial, least: Ordering::Equal }),
    );
    all
}

/// Whether two points agree to 45 digits, and in which coordinates are fractions.
pub(super) fn is_same(a: &[Number], b: &[Number]) -> bool {
    let agree = |(a, b): (&Number, &Number)| {
        let difference = a.ball(256).sub(&b.ball(256));
        difference.holds_zero() && difference.is_below(-150) && a.as_fraction() == b.as_fraction()
    };
    a.len() == b.len() && a.iter().zip(b).all(agree)
}

#[track_caller]
pub(super) fn assert_has(points: &dyn Points, expected: &[Vec<Number>], is_sorted: bool, context: &str) {
    let budget = Budget::new();
    let listed = points.list(None, &budget).unwrap();
    assert_eq!(points.count(&budget), Ok(expected.len().into()), "{context}");
    assert_eq!(listed.len(), expected.len(), "{context}");
    for (at, wanted) in expected.iter().enumerate() {
        let candidates = if is_sorted { &listed[at..=at] } else { &listed[..] };
        let shown = || Vec::from_iter(wanted.iter().map(Number::to_string));
        assert!(candidates.iter().any(|point| is_same(point, wanted)), "{:?} is missing: {context}", shown());
    }
    assert_eq!(points.list(Some(1), &budget).unwrap().len(), expected.len().min(1), "{context}");
    let drawn = points.sample(&mut ChaCha8Rng::seed_from_u64(0), &budget);
    assert_eq!(
        drawn.is_ok_and(|point| expected.iter().any(|wanted| is_same(&point, wanted))),
        !expected.is_empty(),
        "{context}"
    );
}

#[test]
fn complex_points() {
    let [mut of_sets, mut of_counted] = [Tally::default(), Tally::default()];
    let mut rng = StdRng::seed_from_u64(1);
    let budget = Budget::new();
    let tabular = written(0, "x y", &["x^2 - x", "y^2 - 1", "x*y - x"], &[]);
    let empty = written(0, "x y", &["x*y - 1", "x^2*y^2 - 2"], &[]);
    let modular = written(7, "x y", &["x*y - 1", "x^2 + y^2 - 2"], &[]);
    let cone = written(0, "x y", &["x^3 - y^2", "x^3*y + 2*y^3"], &[]);
    let multiple = written(0, "x y", &["x^3 - y^2", "x*y + y^3 - 2*x^2"], &[]);
    for source in (0..30).map(|_| awkward_system(&mut rng)).chain([tabular, empty, modular, cone, multiple]) {
        let Ok(expected) = built(&source, ring_order(&source)).solutions(None, &budget) else { continue };
        // From the last row up, so that the paths have left their roots for the row that reuses them.
        let sets = [hard(&source), source.clone().into()];
        for (row, set) in rows::<PointsOf>().rev().flat_map(|row| sets.iter().map(move |set| (row, set))) {
            if let Some(points) = of_sets.force(row, &PointsOf { set }, &budget) {
                assert_has(&*points, &expected, false, &format!("row {row} on {}", describe(&source)));
            }
        }
        let set = hard(&source);
        for row in rows::<CountedPoints>() {
            if source.ring().field() == Field::QQ
                && let Some(points) = of_counted.force(
                    row,
                    &CountedPoints::new(&set, Wanted::Complex, &budget).unwrap(),
                    &budget,
                )
            {
                assert_has(
                    &*points,
                    &expected,
                    false,
                    &format!("counted row {row} on {}", describe(&source)),
                );
            }
        }
    }
    for equations in
        [&["x^2 + y^2 - 1", "(z - x)^2 + (w - y)^2 - 2"][..], &["x*y*z - 1", "w^3 - x - z", "x*y*z*w - w"]]
    {
        let set = hard(&written(0, "x y z w", equations, &["x - z"]));
        for row in rows::<CountedPoints>() {
            let Some(points) =
                of_counted.force(row, &CountedPoints::new(&set, Wanted::Complex, &budget).unwrap(), &budget)
            else {
                continue;
            };
            let point = points.sample(&mut ChaCha8Rng::seed_from_u64(0), &budget).unwrap();
            let is_zero = |text: &&str| {
                let value =
                    set.ring().parse(text).unwrap().evaluate(|v| point[v as usize].clone(), &budget).unwrap();
                value.ball(256).is_below(-100)
            };
            assert!(equations.iter().all(is_zero) && !is_zero(&"x - z"), "row {row}");
            assert_eq!(points.list(None, &budget).err(), Some(NetworkError::Infinite(2)));
        }
    }
    of_sets.assert_each_answered(1);
    of_counted.assert_each_answered(1);
}

#[test]
fn real_points() {
    let mut tally = Tally::default();
    let mut rng = StdRng::seed_from_u64(2);
    let budget = Budget::new();
    for round in 0..50 {
        let source = awkward_system(&mut rng);
        let conditions = conditions(&source, &mut rng);
        let network = built(&source, ring_order(&source));
        if network.dim(&budget).unwrap() > Some(0) {
            continue;
        }
        let size = source.ring().variable_count();
        let expected = RealPoints::new(&network, size, &conditions, &budget).unwrap().list(None).unwrap();
        let context = |row: String| format!("{row} on {} with {conditions:?}", describe(&source));
        let set = if round % 8 == 0 { source.clone().into() } else { hard(&source) };
        for row in rows::<RealPointsOf>().rev() {
            if let Some(points) = tally.force(
                row,
                &RealPointsOf::new(&set, &conditions, Check::Exact, &budget).unwrap(),
                &budget,
            ) {
                assert_has(&*points.unwrap(), &expected, true, &context(format!("row {row}")));
            }
        }
        let question =
            CountedPoints::new(&set, Wanted::Real { conditions: &conditions, check: Check::Exact }, &budget)
                .unwrap();
        for row in rows::<CountedPoints>() {
            if let Some(points) = Tally::default().force(row, &question, &budget) {
                assert_has(&*points, &expected, true, &context(format!("counted row {row}")));
            }
        }
    }
    tally.assert_each_answered(2);
}

#[test]
fn a_long_linkage_has_its_real_points_counted_and_drawn() {
    let budget = Budget::new();
    let source = strip(&Vec::from_iter((0..30).map(|at| [1 + at % 2, 2])));
    let set = Set::from(source.clone());
    assert_eq!(set.real_count(&[], &budget), Ok((1u32 << 30).into()));
    let point = set.real_sample(&[], &mut ChaCha8Rng::seed_from_u64(0), &budget).unwrap();
    assert!(
        point
            .iter()
            .all(|z| z.is_real().unwrap() && z.ball(256).accuracy() >= 160 || z.as_fraction().is_some())
    );
    for equation in source.equations() {
        assert!(equation.evaluate(|v| point[v as usize].clone(), &budget).unwrap().ball(256).is_below(-140));
    }
}

#[test]
fn a_tiny_coordinate_of_a_tower_has_its_digits() {
    let linkage = strip(&Vec::from_iter((0..6).map(|at| [1 + at % 2, 2])));
    let tiny = "x16^2 + 2*x16*(x15^2 + 1) - 1/10^120".to_string();
    let equations: Vec<String> =
        linkage.equations().iter().map(Polynomial::to_string).chain([tiny]).collect();
    let source = written(0, &numbered(17), &equations, &[]);
    let positive =
        SignCondition { polynomial: Polynomial::variable(source.ring(), 16), least: Ordering::Greater };
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let point = Set::from(source).real_sample(&[positive], &mut rng, &Budget::new()).unwrap();
    assert!(point[16].ball(256).accuracy() >= 160 && point[16].ball(256).is_below(-390));
}

#[test]
fn draws_down_a_tower_are_uniform() {
    let budget = Budget::new();
    let set = hard(&strip(&[[2, 2], [3, 2], [2, 4]]));
    let all = set.solutions(None, &budget).unwrap();
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut hits = [0; 8];
    for _ in 0..240 {
        let point = set.sample(&mut rng, &budget).unwrap();
        hits[all.iter().position(|listed| is_same(listed, &point)).unwrap()] += 1;
    }
    // Each count has a mean of 30 and a standard deviation of 5.
    assert!(hits.iter().all(|count| (12..50).contains(count)), "{hits:?}");
}

/// By the bifurcations of u'' + 100 (u - u^3) = 0 there is the zero solution, and a pair for each k with (k π)^2 < 100.
#[test]
fn a_boundary_value_problem_has_seven_real_solutions() {
    const NODES: usize = 100;
    let inner = (1..=NODES)
        .map(|i| format!("{}*(x{} - 2*x{i} + x{}) + 100*(x{i} - x{i}^3)", (NODES + 1).pow(2), i - 1, i + 1));
    let equations: Vec<String> = inner.chain(["x0".into(), format!("x{}", NODES + 1)]).collect();
    let set = Set::from(written(0, &numbered(NODES + 2), &equations, &[]));
    let budget = Budget::new();
    let bound =
        |text: String| SignCondition { polynomial: set.ring().parse(&text).unwrap(), least: Ordering::Equal };
    let conditions: Vec<SignCondition> =
        (0..NODES + 2).flat_map(|i| [format!("2 - x{i}"), format!("2 + x{i}")]).map(bound).collect();
    let system = set.simplified(&budget).unwrap().unwrap();
    let bounds = boxes::bounds(&system, &conditions, &budget).unwrap().unwrap();
    let points = bounded::real_points(&system, &conditions, &bounds, &budget)
        .unwrap()
        .unwrap()
        .list(None, &budget)
        .unwrap();
    assert_eq!(points.len(), 7);
    assert!(points[3].iter().all(|z| z.as_fraction().is_some_and(|value| value.is_zero())));
}

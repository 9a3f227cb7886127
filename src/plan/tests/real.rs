//! The rows for real questions, on systems whose real points are known by construction.

use super::{Tally, rows};
use crate::algebra::{Check, Number, Rational};
use crate::control::Budget;
use crate::network::NetworkError;
use crate::plan::table::critical::Critical;
use crate::plan::table::real_chains::Evaluable;
use crate::plan::{Along, Set};
use crate::query::RealPoints;
use crate::query::tests::shared::{built, written};
use crate::query::tests::systems::{describe, polynomial};
use crate::system::{Constraint, SignCondition, Source};
use rand::prelude::*;
use std::cmp::Ordering;

/// A dense system that says u_i^2 = c_i for some unimodular change of coordinates u, and its real points.
fn disguised_squares(rng: &mut StdRng) -> (Source, Vec<[f64; 3]>) {
    let [a, b, c] = [(); 3].map(|()| f64::from(rng.random_range(-2..=2)));
    let forms = [format!("x + ({a})*y + ({b})*z"), format!("y + ({c})*z"), "z - 1".into()];
    let squares = [(); 3].map(|()| *[-1.0, 0.0, 2.0, 2.0, 3.0, 4.0, 5.0f64].choose(rng).unwrap());
    let [f, g, h] = [0, 1, 2].map(|at| format!("(({})^2 - ({}))", forms[at], squares[at]));
    let equations =
        [format!("{f} + 2*{g} + {h}"), format!("{f} + 3*{g} - {h}"), format!("{f} + {g} + 4*{h}")];
    let [us, vs, ws] = squares.map(|square| match square {
        ..0.0 => Vec::new(),
        0.0 => vec![0.0],
        _ => vec![-square.sqrt(), square.sqrt()],
    });
    let mut points = Vec::new();
    for (u, v, w) in
        us.iter().flat_map(|u| vs.iter().flat_map(|v| ws.iter().map(move |w| (u, v, w))).collect::<Vec<_>>())
    {
        let z = w + 1.0;
        let y = v - c * z;
        points.push([u - a * y - b * z, y, z]);
    }
    (written(0, "x y z", &equations, &[]), points)
}

fn is_near(point: &[Number], expected: &[f64]) -> bool {
    point.len() == expected.len()
        && point.iter().zip(expected).all(|(z, x)| (z.ball(64).approximately() - x).abs() < 1e-9)
}

#[test]
fn chains_to_evaluate() {
    let mut tally = Tally::default();
    let mut rng = StdRng::seed_from_u64(1);
    let budget = Budget::new();
    for round in 0..24 {
        let (source, expected) = disguised_squares(&mut rng);
        let set = super::hard(&source);
        let mut question =
            set.evaluable_question([Check::Exact, Check::Skipped][round % 2], &budget).unwrap().unwrap();
        question.reduced.basis.take_if(|_| round % 3 == 0);
        for row in rows::<Evaluable>() {
            let Some(drafts) = tally.force(row, &question, &budget) else { continue };
            let network = drafts.assemble(&budget).unwrap();
            let points = RealPoints::new(&network, 3, &[], &budget).unwrap().list(None).unwrap();
            assert_eq!(points.len(), expected.len(), "row {row} on {}", describe(&source));
            assert!(
                expected.iter().all(|wanted| points.iter().any(|point| is_near(point, wanted))),
                "{}",
                describe(&source)
            );
        }
    }
    tally.assert_each_answered(20);
}

#[test]
fn critical_values() {
    let mut tally = Tally::default();
    let budget = Budget::new();
    // The points meet at k = 2, escape at k = 3 and cross y = 0 at k = -1.
    let set = Set::from(written(0, "x y k", &["x^2 - k + 2", "(k - 3)*y - k - 1"], &[]));
    let conditions = [SignCondition { polynomial: set.ring().parse("y").unwrap(), least: Ordering::Equal }];
    for row in rows::<Critical>() {
        let polys = tally
            .force(row, &Critical { set: &set, parameters: &[2], conditions: &conditions }, &budget)
            .unwrap()
            .unwrap();
        for value in [2, 3, -1] {
            assert!(
                polys.iter().any(|poly| poly.evaluate(0, &value.into()).is_zero()),
                "row {row} misses {value}"
            );
        }
    }
    tally.assert_each_answered(1);
}

#[test]
fn ranges_agree_with_counts_at_random_values() {
    let mut rng = StdRng::seed_from_u64(5);
    let budget = Budget::new();
    let ring = written(0, "x y k", &["x"], &[]).ring().clone();
    let mut cuts = 0;
    for round in 0..60 {
        let mut draw = |terms, degree| polynomial(&mut rng, &ring, &[0, 1, 2], terms, degree);
        let constraints = [
            Constraint::equation(draw(4, 2)),
            Constraint::equation(draw(4, 2)),
            Constraint::inequation(draw(2, 1)),
        ];
        let source = Source::new(&ring, constraints.into_iter().take(2 + round % 2));
        let least = [Ordering::Equal, Ordering::Greater][round / 2 % 2];
        let conditions = [SignCondition { polynomial: draw(2, 1), least }];
        let set = Set::from(source.clone());
        let along = Along { parameter: 2, range: [(-5).into(), 5.into()], conditions: &conditions };
        let ranges = match set.real_count_ranges(&along, &budget) {
            Err(NetworkError::InfiniteFibres) => continue,
            ranges => ranges.unwrap(),
        };
        // Without its equations, the set takes the other way to its critical values.
        let bare = Set::from(built(&source, None).generic_part(0, &budget).unwrap());
        let texts = |all: &[(Number, Number, _)]| {
            Vec::from_iter(all.iter().map(|(low, high, n)| format!("{low} {high} {n}")))
        };
        assert_eq!(
            texts(&ranges),
            texts(&bare.real_count_ranges(&along, &budget).unwrap()),
            "{}",
            describe(&source)
        );
        for _ in 0..8 {
            let value = Rational::new(&rng.random_range(-50_000..50_000).into(), &10_007.into()).unwrap();
            let (.., expected) = ranges
                .iter()
                .find(|(_, high, _)| high.compare(&value.clone().into()).unwrap().is_gt())
                .unwrap();
            let count = set.at(&[(2, value)], &budget).unwrap().real_count(&conditions, &budget).unwrap();
            assert_eq!(count, *expected, "{}", describe(&source));
        }
        cuts += ranges.len() - 1;
    }
    assert!(cuts > 30);
}

#[test]
fn what_the_conditions_exclude_may_be_infinite() {
    let budget = Budget::new();
    let positive =
        |set: &Set| [SignCondition { polynomial: set.ring().parse("x").unwrap(), least: Ordering::Greater }];
    // The point (1, 0) over each k, with a line over k = 0 or with a plane.
    for equations in [&["x*(x - 1)", "x*y", "k*(x - 1)", "k*y"][..], &["x*(x - 1)", "x*y"]] {
        let set = Set::from(written(0, "x y k", equations, &[]));
        let along = Along { parameter: 2, range: [(-1).into(), 1.into()], conditions: &positive(&set) };
        let counts: Vec<_> =
            set.real_count_ranges(&along, &budget).unwrap().into_iter().map(|(.., count)| count).collect();
        assert_eq!(counts, [1u32.into()]);
    }
}

#[test]
fn the_branches_of_an_s_curve_lie_on_it_and_fold_twice() {
    let set = Set::from(written(0, "x k", &["x^3 - 3*x - k"], &[]));
    let along = Along { parameter: 1, range: [(-3).into(), 3.into()], conditions: &[] };
    let branches = set.branches(&along, &set.ring().parse("x/2").unwrap(), &Budget::new()).unwrap();
    assert_eq!(branches.curves.len(), 1 + 3 + 1);
    let mut heights = Vec::new();
    for &[k, half] in branches.curves.iter().flatten() {
        let x = 2.0 * half;
        assert!((x.powi(3) - 3.0 * x - k).abs() < 1e-9);
        heights.push(x);
    }
    // The curve is a graph over x, which the branches must cover from -2.1 to 2.1.
    heights.sort_by(f64::total_cmp);
    assert!(
        heights[0] < -2.1
            && heights[heights.len() - 1] > 2.1
            && heights.windows(2).all(|pair| pair[1] - pair[0] < 0.15)
    );
    let rounded: Vec<[f64; 2]> =
        branches.folds.iter().map(|fold| fold.map(|value| (value * 1000.0).round())).collect();
    assert_eq!(rounded, [[-2000.0, 500.0], [2000.0, -500.0]]);
}

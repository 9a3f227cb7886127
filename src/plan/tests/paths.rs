//! The rows that follow paths, each on the kinds of system that it must not decline.

use super::points::{assert_has, is_same};
use super::{Tally, hard};
use crate::algebra::{Check, Polynomial};
use crate::control::Budget;
use crate::methods::cone::is_cone;
use crate::plan::ask::Question;
use crate::plan::table::counted_points::{CountedPoints, Wanted};
use crate::plan::table::points::PointsOf;
use crate::query::RealPoints;
use crate::query::tests::shared::{built, ring_order, written};
use crate::query::tests::systems::describe;
use crate::system::{SignCondition, Source};
use rand::prelude::*;
use rand_chacha::ChaCha8Rng;
use std::cmp::Ordering;

const ROOTS_OF_UNITY: &str = "paths from roots of unity";
const LOOPS: &str = "paths round loops";
const MULTIPLE_APART: &str = "paths, with the multiple points apart";

fn force<Q: Question>(method: &str, question: &Q) -> Option<Q::Answer> {
    let row = Q::rows().iter().position(|row| row.method == method).expect("the row exists");
    Tally::default().force(row, question, &Budget::new())
}

/// Compares the complex points of a row, and its real ones on which the first variable is not negative, with a sweep.
#[track_caller]
fn assert_solves(method: &str, source: &Source) {
    let budget = Budget::new();
    let context = format!("{method} on {}", describe(source));
    let network = built(source, ring_order(source));
    let points =
        |wanted| force(method, &CountedPoints::new(&hard(source), wanted, &budget).unwrap()).expect(&context);
    assert_has(&*points(Wanted::Complex), &network.solutions(None, &budget).unwrap(), false, &context);
    let conditions =
        [SignCondition { polynomial: Polynomial::variable(source.ring(), 0), least: Ordering::Equal }];
    let mut real = RealPoints::new(&network, source.ring().variable_count(), &conditions, &budget).unwrap();
    let wanted = Wanted::Real { conditions: &conditions, check: Check::Exact };
    assert_has(&*points(wanted), &real.list(None).unwrap(), true, &context);
}

#[test]
fn surplus_equations_are_proved_to_hold() {
    let twisted_cubic = ["y - x*z", "x^2 - z", "x*y - z^2", "x^3 + y^3 + z^3 - 2*x - 5"];
    let shared_points = ["(x^2 - 2)*(x + y)", "(x^2 - 2)*(x - y - 1)", "y^3 - x*y - 1", "z^2 - x - y"];
    let near_miss = ["(x^2 - 2)*(x - 1)", "(x^2 - 2)*(y^2 - 3 - 1/10^25)", "y^2 - 3*x", "z^2 - x*y - 7"];
    for equations in [twisted_cubic, shared_points, near_miss] {
        assert_solves(ROOTS_OF_UNITY, &written(0, "x y z", &equations, &[]));
    }
    assert_solves(LOOPS, &written(0, "x y z", &twisted_cubic, &["x - 1"]));
}

#[test]
fn multiple_points_are_set_apart() {
    let at_origin = ["x^3 - y^2", "x*y + y^3 - 2*x^2"];
    let irrational = ["(x^2 - 2)^2*(x - 3) + y^3 - x*y - 1", "y^3 - x*y - 1"];
    for equations in [at_origin, irrational] {
        assert_solves(MULTIPLE_APART, &written(0, "x y", &equations, &[]));
        assert_solves(MULTIPLE_APART, &written(0, "x y", &equations, &["x - y - 5"]));
    }
}

#[test]
fn draws_weigh_a_multiple_point_like_any_other() {
    let budget = Budget::new();
    let set = hard(&written(0, "x y", &["x^3 - y^2", "x*y^2 - 2*y^2"], &[]));
    let points = force(MULTIPLE_APART, &CountedPoints::new(&set, Wanted::Complex, &budget).unwrap()).unwrap();
    let all = points.list(None, &budget).unwrap();
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut hits = vec![0; all.len()];
    for _ in 0..300 {
        let point = points.sample(&mut rng, &budget).unwrap();
        hits[all.iter().position(|listed| is_same(listed, &point)).unwrap()] += 1;
    }
    // Each count has a mean of 100 and a standard deviation of 8.
    assert!(hits.len() == 3 && hits.iter().all(|count| (70..130).contains(count)), "{hits:?}");
}

#[test]
fn points_that_doubles_cannot_reach_are_found() {
    // Two points lie within 10^-11 of the multiple one, and the equations differ by far less than their terms.
    let equations = ["(x + y)^2 - x^4", "(x + y)^2 - x^4 + x^4*(10^11*x - 1)*(x^2 + y - 3)/10^11"];
    assert_solves(MULTIPLE_APART, &written(0, "x y", &equations, &[]));
}

#[test]
fn corners_take_their_share_of_the_bound() {
    let budget = Budget::new();
    let by_bound = |source: &Source| force("paths to Bézout's bound", &PointsOf { set: &hard(source) });
    let simple = ["x*y + 2*x - y - 3", "3*x*y - x + 5*y - 1"];
    let double = ["x*y^2 - 2*x + 1", "x^2*y - 3*y + 1"];
    let tangent = ["x*y - 1", "x*y^2 + x*y + y^3 - 7"];
    for equations in [simple, double, tangent] {
        let source = written(0, "x y", &equations, &[]);
        let expected = built(&source, ring_order(&source)).solutions(None, &budget).unwrap();
        assert_has(&*by_bound(&source).expect(equations[0]), &expected, false, equations[0]);
    }
    // A line through a corner, beside isolated points.
    assert!(by_bound(&written(0, "x y", &["y*(x*y - 1)", "y*(x + y - 3)"], &[])).is_none());
}

#[test]
fn cones_are_told_from_other_systems() {
    let verdict = |equations: &[&str]| is_cone(&written(0, "x y z", equations, &[]), &Budget::new()).unwrap();
    assert!(verdict(&["x^2 - y*z", "x^3 + z^3"]));
    assert!(verdict(&["x^3 - y^2 + x*z", "z^3 + y^4 - x^2*z^2"]));
    assert!(!verdict(&["x^3 - y^2", "x^2 - y^3"]));
    assert!(!verdict(&["x*y - 1"]));
    assert!(!verdict(&["x*y - x", "z - x^2"]));
    assert_solves("the origin", &written(0, "x y z", &["x^3 - y^2", "x^3*y + 2*y^3", "z - x - 2"], &["z"]));
}

#[test]
fn one_path_gives_a_point_off_the_holes() {
    let budget = Budget::new();
    let source = written(0, "x y z", &["x^2*(x^3 + y^2*z - 2)", "y*(y^2 + x*z + z^3 - 1)"], &["y"]);
    let set = hard(&source);
    let points =
        force("one path to a slice", &CountedPoints::new(&set, Wanted::Complex, &budget).unwrap()).unwrap();
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for _ in 0..5 {
        let point = points.sample(&mut rng, &budget).unwrap();
        let value = |f: &Polynomial| f.evaluate(|v| point[v as usize].clone(), &budget).unwrap().ball(256);
        assert!(source.equations().iter().all(|f| value(f).holds_zero() && value(f).is_below(-60)));
        assert!(!value(&source.nonzero[0]).holds_zero());
    }
    let mixed = hard(&written(0, "x y z", &["x*y", "x*z"], &[]));
    assert!(
        force("one path to a slice", &CountedPoints::new(&mixed, Wanted::Complex, &budget).unwrap())
            .is_none()
    );
}

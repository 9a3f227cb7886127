//! The rows for optima, against each other, against grids, and by the emptiness of what lies below them.

use super::regions::{briefly, curved, grid, linear, region};
use super::{Tally, rows};
use crate::algebra::{Algebraic, Number, Rational};
use crate::control::Budget;
use crate::methods::optimum::Task;
use crate::methods::optimum::model::Model;
use crate::methods::optimum::record::{Record, Setting};
use crate::plan::table::near_optimum::NearlyLeastOf;
use crate::plan::table::optimum::{Least, LeastOf};
use crate::region::{Predicate, Relation};
use itertools::Itertools;
use rand::prelude::*;

const STEPS: u64 = 1 << 24;

fn task(names: &[&str], objective: &str, conditions: &str) -> Task {
    let region = region(names, conditions);
    Task { objective: region.ring.parse(objective).unwrap(), region }
}

fn double(value: &Number) -> f64 {
    value.ball(64).approximately()
}

/// The value of an answer, whose point is checked. `None` if the region is empty.
fn checked(task: &Task, least: Least) -> Option<f64> {
    let budget = Budget::new();
    match least {
        Least::Empty => None,
        Least::Unbounded => Some(f64::NEG_INFINITY),
        Least::Approached(infimum) => Some(double(&infimum)),
        Least::Attained { value, point } => {
            assert!(task.region.contains(&point, &budget).unwrap());
            assert!(task.objective.value_over_rationals(&point, &budget).unwrap().equals(&value).unwrap());
            Some(double(&value))
        }
    }
}

/// What each row within a gap of 10^-6 gives, when it starts without any point.
fn near_values(tally: &mut Tally, task: &Task) -> Vec<Option<f64>> {
    let budget = Budget::new();
    let model = Model::new(task, &budget).unwrap();
    let Some(ranges) = model.bounds(f64::INFINITY, &budget).unwrap() else { return vec![None] };
    let gap = Rational::reciprocal_of(1_000_000);
    let setting = Setting::new(task, &ranges, &gap, None, &budget).unwrap();
    let question = NearlyLeastOf {
        model: &model,
        gap: &gap,
        record: Record::new(&setting),
        unbounded: model.unbounded(&ranges),
        ranges,
    };
    rows::<NearlyLeastOf>()
        .filter_map(|row| briefly(tally, row, &question, STEPS))
        .map(|least| checked(task, least))
        .collect()
}

fn is_within_the_gap(value: f64, least: f64) -> bool {
    (-1e-12..=1e-6).contains(&((value - least) / value.abs().max(1.0)))
}

#[test]
fn exact_and_near_optima_agree_and_nothing_lies_below() {
    let (mut exact, mut near) = (Tally::default(), Tally::default());
    let mut rng = StdRng::seed_from_u64(3);
    let budget = Budget::new();
    let names = ["x", "y"];
    for round in 0..48 {
        let mut polynomial =
            || if round % 6 == 0 { linear(&mut rng, &names) } else { curved(&mut rng, &names) };
        let (objective, first, second) = (polynomial(), polynomial(), polynomial());
        let conditions = match round % 4 {
            0 => format!("{first} <= 0 and {second} <= 0"),
            1 => format!("{first} == 0 and {second} >= 0"),
            2 => format!("{first} <= 0"),
            _ => format!("({first} <= 0 or {second} == 0)"),
        };
        let task = task(&names, &objective, &format!("{conditions} and -2 <= x <= 2 and -2 <= y <= 2"));
        if task.region.predicate.as_constant().is_some() {
            continue;
        }
        let context = format!("{objective} on {conditions}");
        let values =
            rows::<LeastOf>().filter_map(|row| briefly(&mut exact, row, &LeastOf { task: &task }, STEPS));
        let values = values.map(|least| checked(&task, least)).collect_vec();
        let Some(least) = values[0] else {
            assert!(
                values.into_iter().chain(near_values(&mut near, &task)).all(|value| value.is_none()),
                "{context}"
            );
            continue;
        };
        assert!(values.iter().all(|value| (value.unwrap() - least).abs() < 1e-12), "{context}: {values:?}");
        assert!(
            near_values(&mut near, &task).iter().all(|value| is_within_the_gap(value.unwrap(), least)),
            "{context}"
        );
        for point in grid(2).filter(|point| task.region.contains(point, &budget).unwrap()) {
            assert!(
                double(&task.objective.value_over_rationals(&point, &budget).unwrap()) >= least - 1e-12,
                "{context}"
            );
        }
        let low = Algebraic::Fraction(Rational::of_float(least - 1e-9));
        let below =
            task.region.and(Predicate::compared(&task.objective, Relation::LESS, &low, &budget).unwrap());
        assert!(below.is_empty(&budget).unwrap(), "{context}");
    }
    let hidden = task(&names, "x", "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 2 < 0 and -2 <= x <= 2 and -2 <= y <= 2");
    assert!(near_values(&mut near, &hidden).iter().all(Option::is_none));
    exact.assert_each_answered(3);
    near.assert_each_answered(1);
}

/// A sum that is concave in each variable is least at a corner of its box.
#[test]
fn on_trees_and_bands_the_best_corner_is_found() {
    let mut tally = Tally::default();
    let mut rng = StdRng::seed_from_u64(4);
    let names = (0..8).map(|at| format!("x{at}")).collect_vec();
    let names = names.iter().map(String::as_str).collect_vec();
    for round in 0..6 {
        let mut terms: Vec<(i32, Vec<usize>)> = Vec::new();
        for at in 0..names.len() {
            let neighbours = match round % 3 {
                0 => (at > 0).then(|| rng.random_range(0..at)).into_iter().collect(),
                width => (at.saturating_sub(width)..at).collect_vec(),
            };
            terms.extend([(rng.random_range(-9..=9), vec![at]), (-rng.random_range(0..=2), vec![at, at])]);
            terms.extend(neighbours.into_iter().map(|other| (rng.random_range(-9..=9), vec![at, other])));
        }
        let objective = terms
            .iter()
            .map(|(weight, factors)| format!("({weight})*{}", factors.iter().map(|&at| names[at]).join("*")))
            .join(" + ");
        let task =
            task(&names, &objective, &names.iter().map(|name| format!("-1 <= {name} <= 2")).join(" and "));
        let at_corner = |corner: Vec<i32>| {
            terms
                .iter()
                .map(|(weight, factors)| weight * factors.iter().map(|&at| corner[at]).product::<i32>())
                .sum::<i32>()
        };
        let least =
            std::iter::repeat_n([-1, 2], names.len()).multi_cartesian_product().map(at_corner).min().unwrap();
        let values = near_values(&mut tally, &task);
        assert!(
            values.len() >= 2 && values.iter().all(|value| is_within_the_gap(value.unwrap(), least.into())),
            "{objective}: {values:?}"
        );
    }
}

#[test]
fn the_highest_powers_bound_every_point_below_a_value() {
    let mut rng = StdRng::seed_from_u64(5);
    let budget = Budget::new();
    for _ in 0..40 {
        let mixed = ["x*y", "x^2*y", "x*y^2", "x^3", "y", "x^3*y", "y^2"]
            .map(|monomial| format!("({})*{monomial}", rng.random_range(-4..=4)));
        let task = task(&["x", "y"], &format!("x^6/4 + y^4/2 + {}", mixed.join(" + ")), "x^2 + y^2 >= 0");
        let ranges = Model::new(&task, &budget).unwrap().bounds(10.0, &budget).unwrap().unwrap();
        assert!(ranges[0].is_bounded() && ranges[1].is_bounded(), "{}", task.objective);
        for (x, y) in (-30..=30).cartesian_product(-30..=30) {
            let value = task
                .objective
                .value_over_rationals(&[x, y].map(|value| Rational::from(value).into()), &budget)
                .unwrap();
            assert!(
                double(&value) > 10.0 || ranges[0].contains(x.into()) && ranges[1].contains(y.into()),
                "{}",
                task.objective
            );
        }
    }
}

//! The rows for regions, against a grid of fractions, against each other, and on degenerate cases with known answers.

use super::{Tally, rows};
use crate::algebra::{Field, Number, Rational, Ring};
use crate::control::Budget;
use crate::methods::cylinder::Outline;
use crate::methods::real::Verdict;
use crate::methods::real::simplify::Reduction;
use crate::plan::ask::Question;
use crate::plan::table::image::{ImageOf, Onto};
use crate::plan::table::region_point::PointOf;
use crate::plan::table::region_points::{AllPointsOf, Extent};
use crate::region::{Predicate, Region, Relation};
use crate::system::Effort;
use itertools::Itertools;
use rand::prelude::*;

const NAMES: [&str; 3] = ["x", "y", "z"];
/// A row that is not complete may search for ever.
const STEPS: u64 = 1 << 21;

pub(super) fn region(names: &[&str], text: &str) -> Region {
    let ring = Ring::new(Field::QQ, names).unwrap();
    let parsed = crate::Region::parse(text, &Default::default(), &Budget::new()).expect(text);
    parsed.moved_to(&ring).expect(text).inner().clone()
}

pub(super) fn linear(rng: &mut StdRng, names: &[&str]) -> String {
    let terms = names.iter().map(|name| format!("{}*{name} + ", rng.random_range(-2..=2))).join("");
    format!("({terms}{})", rng.random_range(-2..=2)).replace("+ -", "- ")
}

/// Products and sums of squares make tangencies, isolated points and leading coefficients that vanish.
pub(super) fn curved(rng: &mut StdRng, names: &[&str]) -> String {
    let some: Vec<&str> = names.sample(rng, 2).copied().collect();
    let [a, b, c] = [(); 3].map(|()| linear(rng, &some));
    match rng.random_range(0..5) {
        0 => a,
        1 => format!("{a}*{b}"),
        2 => format!("{a}^2 + {b}^2 - {}", rng.random_range(0..3)),
        3 => format!("{a}*{} + {c}", names.choose(rng).unwrap()),
        _ => format!("{}^3 - {b}", some[0]),
    }
}

fn formula(rng: &mut StdRng, names: &[&str]) -> String {
    let atom = |rng: &mut StdRng| {
        format!("{} {} 0", curved(rng, names), ["<", "<=", "==", "==", ">=", ">", "!="].choose(rng).unwrap())
    };
    let conjunct = |rng: &mut StdRng| {
        if rng.random_ratio(1, 5) { format!("({} or {})", atom(rng), atom(rng)) } else { atom(rng) }
    };
    let signs = if rng.random_ratio(1, 4) {
        names.iter().map(|name| format!("{name} > 0")).collect()
    } else {
        Vec::new()
    };
    (0..rng.random_range(2..=4)).map(|_| conjunct(rng)).chain(signs).join(" and ")
}

/// The points whose coordinates are halves from -2 to 2.
pub(super) fn grid(variables: usize) -> impl Iterator<Item = Vec<Number>> {
    let halves = (-4..=4).map(|twice| Number::from(&Rational::from(twice) * &Rational::reciprocal_of(2)));
    std::iter::repeat_n(halves, variables).multi_cartesian_product()
}

/// The answer of one row, if it gives one soon.
pub(super) fn briefly<Q: Question>(
    tally: &mut Tally,
    row: usize,
    question: &Q,
    steps: u64,
) -> Option<Q::Answer> {
    let row = &Q::rows()[row];
    let run = |budget: &Budget| if (row.applies)(question) { (row.run)(question, budget) } else { Ok(None) };
    let answer = Budget::new().attempt(steps, run).unwrap().flatten();
    *tally.0.entry(row.method).or_default() += usize::from(answer.is_some());
    answer
}

/// Whether each row that answers finds a point. A point is checked by exact substitution.
fn verdicts(tally: &mut Tally, whole: &Region) -> Vec<bool> {
    let budget = Budget::new();
    let rest = Reduction::new(whole, Effort::Glance, &[], &budget).unwrap().rest;
    if let Some(truth) = rest.predicate.as_constant() {
        return vec![truth];
    }
    let rest = rest.within(&rest.predicate.variables());
    let Some(question) = PointOf::new(&rest, &budget).unwrap() else { return vec![false] };
    let has_point = |verdict| match verdict {
        Verdict::Empty => false,
        Verdict::Point(witness) => {
            let exact = witness
                .into_numbers(&rest.ring)
                .iter()
                .map(|x| x.to_algebraic(&budget).unwrap().number(&budget).unwrap())
                .collect_vec();
            assert!(rest.contains(&exact, &budget).unwrap(), "{whole:?}");
            true
        }
    };
    rows::<PointOf>().filter_map(|row| briefly(tally, row, &question, STEPS)).map(has_point).collect()
}

#[test]
fn a_point_or_none() {
    let mut tally = Tally::default();
    let mut rng = StdRng::seed_from_u64(1);
    let budget = Budget::new();
    let mut empty = 0;
    for round in 0..150 {
        let names = &NAMES[..2 + round % 2];
        let text = formula(&mut rng, names);
        let region = region(names, &text);
        let verdicts = verdicts(&mut tally, &region);
        assert!(verdicts.iter().all_equal(), "{text}: {verdicts:?}");
        if verdicts.first() == Some(&false) {
            assert!(grid(names.len()).all(|point| !region.contains(&point, &budget).unwrap()), "{text}");
            empty += 1;
        }
    }
    assert!(empty > 10);
    for (text, has_point) in [
        ("x^2 + y^2 <= 1 and (x + y)^2 >= 2", true),
        ("x^2 + y^2 < 1 and (x + y)^2 >= 2", false),
        ("x^2 + y^2 <= 1 and (x + y)^2 >= 2 + 1/10^40", false),
        ("(x^2 - 2)^2 + (y^2 - 3)^2 + (z - x*y)^2 <= 0 and z > 2", true),
        ("x*z - y == 0 and x^2 + y^2 <= 0 and z^3 > 2", true),
        ("x*y == 1 and x^2*z^2 + x^2 <= 0", false),
        ("x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 < 0", false),
        ("x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 <= 0", true),
        ("x + y < 1 and x + 2*z > 3 and y - 2*z > -2", false),
        ("x*y + y*z > 1 and x*y - y*z > 1 and x*y < 1", false),
    ] {
        let verdicts = verdicts(&mut tally, &region(&NAMES, text));
        assert!(
            !verdicts.is_empty() && verdicts.iter().all(|&verdict| verdict == has_point),
            "{text}: {verdicts:?}"
        );
    }
    tally.assert_each_answered(2);
}

#[test]
fn all_points_or_infinitely_many() {
    let mut tally = Tally::default();
    let budget = Budget::new();
    for (text, expected) in [
        ("x^2 + y^2 <= 0", Some(1)),
        ("x^2 + y^2 <= 1 and (x + y)^2 >= 2", Some(2)),
        ("(x^2 - 2)^2 + (y^3 - y)^2 == 0 and x*y >= 0", Some(4)),
        ("x^2 + y^2 == 4 and x*y == 1 and (x > 1 or y < -1)", Some(2)),
        ("y^2 == x^3 - x^2 and x < 1", Some(1)),
        ("x^2 + y^2 < 0", Some(0)),
        ("y^2 == x^3 - x^2 and x <= 2", None),
        ("x^2 + y^2 <= 1", None),
        ("x^2 == 2", None),
        ("x >= 0 and y >= 0 and x*y <= 0", None),
    ] {
        let region = region(&NAMES[..2], text);
        for answer in rows::<AllPointsOf>()
            .filter_map(|row| briefly(&mut tally, row, &AllPointsOf { region: &region }, 8 * STEPS))
        {
            let count = match answer {
                Extent::Finite(finite) => Some(finite.points.count(&budget).unwrap()),
                Extent::Infinite(_) => None,
            };
            assert_eq!(count, expected.map(|count: u32| count.into()), "{text}");
        }
    }
    tally.assert_each_answered(1);
}

#[test]
fn an_image_has_the_points_whose_fibres_have_one() {
    let mut tally = Tally::default();
    let mut rng = StdRng::seed_from_u64(2);
    let budget = Budget::new();
    let random = (0..24).map(|round| (&NAMES[..], formula(&mut rng, &NAMES), &[1, 2][round % 2..]));
    let with_three_orders =
        (&["w", "x", "y", "z"][..], "w + x^2 + z < 1 and w + y^3 > z and w*z > 1 and w < y".into(), &[3][..]);
    for (names, text, kept) in random.chain([with_three_orders]) {
        let whole = region(names, &text);
        let region = Reduction::new(&whole, Effort::Thorough, kept, &budget).unwrap().rest;
        if region.predicate.as_constant().is_some() {
            continue;
        }
        let question =
            ImageOf { region: &region, onto: Onto { kept, generator: None, outline: Outline::Unknown } };
        let images = rows::<ImageOf>().filter_map(|row| briefly(&mut tally, row, &question, 4 * STEPS));
        let images = images
            .map(|image| region.with(image.into_predicate(&region, kept, &budget).unwrap()).within(kept))
            .collect_vec();
        for point in grid(kept.len()).step_by(kept.len().pow(2)) {
            let fixed = |(&variable, value): (&u32, &Number)| {
                Predicate::sign(
                    whole.ring.parse(&format!("{} - ({value})", names[variable as usize])).unwrap(),
                    Relation::EQUAL,
                )
            };
            let has_point =
                !whole.and(Predicate::all(kept.iter().zip(&point).map(fixed))).is_empty(&budget).unwrap();
            assert!(
                images.iter().all(|image| image.contains(&point, &budget).unwrap() == has_point),
                "{text} at {point:?}"
            );
        }
    }
    tally.assert_each_answered(1);
}

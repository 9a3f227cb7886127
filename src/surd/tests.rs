//! Formulas against the textbook, and against the equations that they solve.

use crate::{BigRational, Budget, Field, Number, Polynomial, Region, Ring, Solution, System};
use rand::prelude::*;

fn ring() -> Ring {
    Ring::new(Field::QQ, ["x", "y", "a", "b"]).unwrap()
}

fn variables(names: &str) -> Vec<Polynomial> {
    names.split(' ').map(|name| ring().variable(name).unwrap()).collect()
}

fn system(equations: &[impl AsRef<str>]) -> System {
    System::from_equations(&ring(), equations, &Budget::new()).unwrap()
}

fn solved(system: &System, unknowns: &str) -> Vec<Solution> {
    let budget = Budget::new();
    system.set(&budget).unwrap().solve(Some(&variables(unknowns)), &budget).unwrap()
}

fn region(conditions: &str) -> Region {
    Region::parse(conditions, &Default::default(), &Budget::new()).unwrap().moved_to(&ring()).unwrap()
}

fn texts(solutions: &[Solution]) -> Vec<String> {
    solutions.iter().map(Solution::to_string).collect()
}

fn fraction(top: i64, bottom: i64) -> Number {
    Number::from_rational(&BigRational::new(top.into(), bottom.into())).unwrap()
}

/// The point of a solution, where each variable without a formula has its value among some.
fn point_of(solution: &Solution, values: &[Number]) -> Vec<Number> {
    let solved = Vec::from_iter(solution.formulas().into_iter().map(|(unknown, _)| unknown));
    let mut given = Vec::from_iter(ring().variables().zip(values.iter().cloned()));
    given.retain(|(variable, _)| !solved.contains(variable));
    solution.point(&given, &Budget::new()).unwrap()
}

fn are_equal(first: &[Number], second: &[Number]) -> bool {
    first.iter().zip(second).all(|(first, second)| first.0.equals(&second.0).unwrap())
}

fn random_polynomial(rng: &mut StdRng, monomials: &[&str]) -> String {
    let chosen = Vec::from_iter((0..3).map(|_| monomials[rng.random_range(0..monomials.len())]));
    Vec::from_iter(chosen.iter().map(|monomial| format!("({})*{monomial}", rng.random_range(-3..=3))))
        .join(" + ")
}

#[test]
fn textbook_equations_get_the_textbook_answers() {
    let cases: [(&[&str], &str, usize, &str); 12] = [
        (&["a*x^2 + b*x + 1"], "x", 2, "x = (-b + sqrt(b^2 - 4*a))/(2*a) where a != 0"),
        (&["x^4 - 10*x^2 + 1"], "x", 4, "x = sqrt(2) + sqrt(3)"),
        (&["x^4 - 6*x^2 + 1"], "x", 4, "x = 1 + sqrt(2)"),
        (&["a*x^2 - b"], "x", 2, "x = sqrt(b/a) where a != 0"),
        (&["x^3 - 1"], "x", 3, "x = (-1 + sqrt(-3))/2"),
        (&["x^3 - x - 1"], "x", 3, "x = root(x^3 - x - 1, 3)"),
        (&["x^2 + y^2 - 1", "x - y"], "x y", 2, "x = sqrt(2)/2, y = sqrt(2)/2"),
        (&["y - x^2"], "x y", 1, "y = x^2, x free"),
        (&["x*y - 1"], "x y", 1, "x = 1/y, y free where y != 0"),
        (&["x/(x - a) - 2"], "x", 1, "x = 2*a where a != 0"),
        (&["y - x^2", "x^3 - x - a"], "x y", 3, "x = root(x^3 - x - a, 1), y = x^2"),
        (
            &["x^2 + y^2 - a", "x*y - b"],
            "x y",
            4,
            "x = (sqrt(a - 2*b) + sqrt(a + 2*b))/2, y = (sqrt(a + 2*b) - sqrt(a - 2*b))/2",
        ),
    ];
    for (equations, unknowns, count, expected) in cases {
        let found = texts(&solved(&system(equations), unknowns));
        assert!(found.len() == count && found.iter().any(|text| text == expected), "{found:?}");
    }
}

#[test]
fn real_formulas_say_where_they_hold() {
    let cases: [(&str, &str, &[&str]); 4] = [
        ("x^2 < 2", "x", &["-sqrt(2) < x < sqrt(2)"]),
        ("x^2 = a, x > 1", "x", &["x = sqrt(a) where a > 1"]),
        ("x^2 + y^2 <= 0", "x y", &["x = 0, y = 0"]),
        ("x^3 = 2, y = a*x, y > 0", "x y", &["x = root(x^3 - 2, 1), y = x*a where a > 0"]),
    ];
    for (conditions, unknowns, expected) in cases {
        assert_eq!(
            texts(&region(conditions).solve(Some(&variables(unknowns)), &Budget::new()).unwrap()),
            expected
        );
    }
}

#[test]
fn random_formulas_give_each_solution_once() {
    let budget = Budget::new();
    let mut rng = StdRng::seed_from_u64(1);
    let values = [fraction(0, 1), fraction(0, 1), fraction(101, 37), fraction(-59, 43)];
    let mut checked = 0;
    for _ in 0..100 {
        let monomials = ["1", "a", "b", "x", "y", "a*x", "x*y", "x^2", "y^2"];
        let equations = [0, 1].map(|_| random_polynomial(&mut rng, &monomials));
        let given = system(&equations);
        let Ok(count) = given.set(&budget).unwrap().generic_count(&variables("a b"), &budget) else {
            continue;
        };
        let points = Vec::from_iter(solved(&given, "x y").iter().map(|solution| point_of(solution, &values)));
        assert_eq!(count, points.len().into(), "{equations:?}");
        for (at, point) in points.iter().enumerate() {
            assert!(!points[..at].iter().any(|earlier| are_equal(earlier, point)), "{equations:?}");
            for equation in given.generators(&budget).unwrap() {
                assert!(
                    are_equal(&[equation.value_at(point, &budget).unwrap()], &values[..1]),
                    "{equations:?}"
                );
            }
            checked += 1;
        }
    }
    assert!(checked > 80);
}

#[test]
fn a_numbered_root_may_depend_on_a_square_root() {
    let given = system(&["y^2 - a", "x^3 + x*y + x*b - 1"]);
    let solutions = solved(&given, "x y");
    assert_eq!(solutions.len(), 6);
    for solution in solutions {
        let point = point_of(&solution, &[0, 0, 2, 5].map(|whole| fraction(whole, 1)));
        for equation in given.generators(&Budget::new()).unwrap() {
            assert!(are_equal(&[equation.value_at(&point, &Budget::new()).unwrap()], &[fraction(0, 1)]));
        }
    }
}

#[test]
fn a_real_formula_holds_exactly_where_it_gives_a_point() {
    let budget = Budget::new();
    let mut rng = StdRng::seed_from_u64(2);
    let mut verdicts = [0, 0];
    for _ in 0..12 {
        let equation = random_polynomial(&mut rng, &["1", "a", "x", "a*x"]);
        let bound = random_polynomial(&mut rng, &["1", "a", "x"]);
        let conditions = format!("x^2 = {equation}, {bound} > 0");
        let given = region(&conditions);
        for solution in given.solve(Some(&variables("x")), &budget).unwrap() {
            for top in [-31, -9, -2, 3, 11, 40] {
                let values = vec![fraction(top, 7); 4];
                let point = point_of(&solution, &values);
                let is_inside = point[0].is_real().unwrap() && given.contains(&point, &budget).unwrap();
                assert_eq!(
                    solution.conditions().contains(&values, &budget).unwrap(),
                    is_inside,
                    "{conditions}"
                );
                verdicts[usize::from(is_inside)] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 10));
}

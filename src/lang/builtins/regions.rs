//! Regions, and optima on them.

use super::convert::Point;
use super::files::{Assignments, options};
use crate::algebra::{Field, Polynomial};
use crate::api::{Number, Optimum, Region, Set};
use crate::control::Budget;
use crate::lang::error::Run;
use num_rational::BigRational;
use std::path::PathBuf;

type Optimizer =
    fn(&Region, &Polynomial, Option<&BigRational>, &Budget) -> Result<Optimum, crate::api::Error>;

fn optimum(
    optimizer: Optimizer,
    f: &Polynomial,
    region: Option<Region>,
    gap: Option<BigRational>,
    budget: &Budget,
) -> Run<(Number, Point)> {
    let Optimum { value, point, ring } =
        optimizer(&region.unwrap_or_else(|| Region::constant(true)), f, gap.as_ref(), budget)?;
    Ok((value, Point::new(&ring, point)))
}

builtins! {
    /// The real points of an ideal or a network. Comparing polynomials with `<`, `<=`, `>` or `>=` gives a Region too, and
    /// `and`, `or`, `not`, `all` and `any` combine them.
    /// > ring R = QQ[x]
    /// > (is_empty(ideal(x^2 + 1)), is_empty(reals(ideal(x^2 + 1))))
    /// (false, true)
    fn reals(cx, N: Set) -> Region { N.reals(cx.budget())? }

    /// The region in a file: a plain list, ODEs or a pasted program with its inequalities and assumptions, or an SMT-LIB
    /// script in the logic QF_NRA. A square root of a number is a coefficient. The options are those of `read_system`.
    /// > ring R = QQ[x, y]
    /// > export(x^2 + y^2 < 1 and x*y > 1, "none.smt2")
    /// > is_empty(read_region("none.smt2"))
    /// true
    fn read_region(cx, path: PathBuf, field: Option<Field>, parameters: Option<PathBuf>, values: Assignments, free: Option<Vec<String>>) -> Region {
        Region::read(path, &options(field, parameters, [values, None], free), cx.budget())?
    }

    /// What `read_region` would make of a file with this text.
    /// > real_solutions(parse_region("x^2 + y^2 = 4, y = sqrt(3)*x, x > 0"))
    /// [[1, 1.73205080756888]]
    fn parse_region(cx, text: String, field: Option<Field>, parameters: Option<PathBuf>, values: Assignments, free: Option<Vec<String>>) -> Region {
        Region::parse(&text, &options(field, parameters, [values, None], free), cx.budget())?
    }

    /// The polynomial that a file minimizes, and its region: a plain list with one line `minimize f`, or a call of
    /// Mathematica's or Maple's optimizers. For `maximize f` it gives -f.
    /// > write_text("box.txt", "maximize x*y\n0 <= x <= 2\nx + y <= 3")
    /// > read_problem("box.txt")
    /// (-x*y, 0 <= x <= 2 and x + y <= 3)
    fn read_problem(cx, path: PathBuf, field: Option<Field>, parameters: Option<PathBuf>, values: Assignments, free: Option<Vec<String>>) -> (Polynomial, Region) {
        Region::read_problem(path, &options(field, parameters, [values, None], free), cx.budget())?
    }

    /// What `read_problem` would make of a file with this text.
    /// > let (f, S) = parse_problem("Minimize[{x + y, x^2 + y^2 <= 2}, {x, y}]")
    /// > minimize(f, S)
    /// (-2, [-1, -1])
    fn parse_problem(cx, text: String, field: Option<Field>, parameters: Option<PathBuf>, values: Assignments, free: Option<Vec<String>>) -> (Polynomial, Region) {
        Region::parse_problem(&text, &options(field, parameters, [values, None], free), cx.budget())?
    }

    /// The global minimum of f on S, or on all real points, and a point that attains it. Both are exact. It is an error if
    /// S is empty, if f is unbounded, or if its infimum is not attained. With `gap=g`, which reaches far larger problems, it
    /// gives a point that is proved to lie in S and its value v, and proves that no point has a value below
    /// v - g*max(1, abs(v)).
    /// > ring R = QQ[x, y]
    /// > minimize(x + y, x^2 + y^2 <= 1)
    /// (-1.4142135623731, [-0.707106781186548, -0.707106781186548])
    fn minimize(cx, f: Polynomial, S: Option<Region>, gap: Option<BigRational>) -> (Number, Point) { optimum(Region::minimize, &f, S, gap, cx.budget())? }

    /// The global maximum, as `minimize` gives the minimum.
    /// > ring R = QQ[x, y]
    /// > maximize(x*y, x >= 0 and y >= 0 and 2*x + y <= 4)
    /// (2, [1, 2])
    fn maximize(cx, f: Polynomial, S: Option<Region>, gap: Option<BigRational>) -> (Number, Point) { optimum(Region::maximize, &f, S, gap, cx.budget())? }
}

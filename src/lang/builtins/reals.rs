//! Real solutions, and parameters.

use super::convert::Point;
use crate::algebra::Polynomial;
use crate::api::System;
use crate::api::{Fibre, Number, Region, Set, Signs};
use crate::lang::error::{Run, RunError};
use crate::network::Network;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use std::path::PathBuf;

type Polynomials = Option<Vec<Polynomial>>;

fn signs(positive: Polynomials, nonnegative: Polynomials) -> Signs {
    Signs { positive: positive.unwrap_or_default(), nonnegative: nonnegative.unwrap_or_default() }
}

fn pair(parameters: &[Polynomial]) -> Run<[&Polynomial; 2]> {
    match parameters {
        [across, up] => Ok([across, up]),
        _ => Err(RunError::Expected("two parameters", parameters.len().to_string())),
    }
}

builtins! {
    /// The number of points of a Region, or of the real points of a set at which each polynomial in `positive` is above
    /// zero and each in `nonnegative` at least zero. Every sign is decided exactly. Infinitely many are an error.
    /// > ring R = QQ[x[0..100]]
    /// > real_count(ideal([v^3 - 2*v for v in x]), nonnegative=x)
    /// 1267650600228229401496703205376
    fn real_count(cx, N: Set, positive: Polynomials, nonnegative: Polynomials) -> BigUint {
        N.real_count(&signs(positive, nonnegative), cx.budget())?
    }
    fn real_count(cx, S: Region) -> BigUint { S.real_count(cx.budget())? }

    /// The points that `real_count` counts, or `limit` of them, in ascending lexicographic order.
    /// > ring R = QQ[x, y]
    /// > real_solutions(ideal(x^4 - 4, y - x^2))
    /// [[-1.4142135623731, 2], [1.4142135623731, 2]]
    fn real_solutions(cx, N: Set, positive: Polynomials, nonnegative: Polynomials, limit: Option<usize>) -> Vec<Point> {
        Point::all(N.ring(), N.real_solutions(&signs(positive, nonnegative), limit, cx.budget())?)
    }
    fn real_solutions(cx, S: Region, limit: Option<usize>) -> Vec<Point> { Point::all(S.ring(), S.real_solutions(limit, cx.budget())?) }

    /// One of the points that `real_count` counts, exactly uniformly. Of infinitely many, one with simple fractions for
    /// coordinates where there is room for them.
    /// > ring R = QQ[x]
    /// > real_sample(ideal(x^4 - 2), positive=[x])
    /// [1.18920711500272]
    fn real_sample(cx, N: Set, positive: Polynomials, nonnegative: Polynomials) -> Point {
        Point::new(N.ring(), N.real_sample_by(&signs(positive, nonnegative), cx.rng, cx.host.budget)?)
    }
    fn real_sample(cx, S: Region) -> Point { Point::new(S.ring(), S.real_sample_by(cx.rng, cx.host.budget)?) }

    /// The number of points over almost every value of the parameters. It is an error if that is infinite.
    /// > ring R = QQ[x, a, b]
    /// > generic_count(ideal(a*x^2 - b), [a, b])
    /// 2
    fn generic_count(cx, N: Set, parameters: Vec<Polynomial>) -> BigUint {
        N.generic_count(&parameters, cx.budget())?
    }

    /// The points over almost every value of the parameters, as formulas. The parameters come last, and their
    /// inequations say where the formulas hold.
    /// > ring R = QQ[x, a, b]
    /// > chains(generic(ideal(a*x^2 - b), [a, b]))
    /// [chain(x^2*a - b = 0, a != 0, b != 0)]
    fn generic(cx, N: Set, parameters: Vec<Polynomial>) -> Network { N.generic(&parameters, cx.budget())? }

    /// Each number of points that occurs, ascending, with the exact set of the parameters' values that give it.
    /// -1 stands for infinitely many.
    /// > ring R = QQ[x, a]
    /// > [(n, chains(S)) for (n, S) in classify(ideal(x^2 - a), [a])]
    /// [(1, [chain(a = 0)]), (2, [chain(a != 0)])]
    fn classify(cx, N: Set, parameters: Vec<Polynomial>) -> Vec<(BigInt, Network)> {
        let number = |fibre| if let Fibre::Finite(count) = fibre { count.into() } else { BigInt::from(-1) };
        N.classify(&parameters, cx.budget())?.into_iter().map(|(fibre, values)| (number(fibre), values)).collect()
    }

    /// The range from `low` to `high` of the variable k, cut exactly where the number of real points differs
    /// between the two sides, with that number for each piece. Single exceptional values are passed over.
    /// > ring R = QQ[x, k]
    /// > real_count_ranges(ideal(x^2 + k^2 - 2), k, 0, 2)
    /// [(0, 1.4142135623731, 2), (1.4142135623731, 2, 0)]
    fn real_count_ranges(
        cx,
        N: Set,
        k: Polynomial,
        low: BigRational,
        high: BigRational,
        positive: Polynomials,
        nonnegative: Polynomials
    ) -> Vec<(Number, Number, BigUint)> {
        N.real_count_ranges(&k, &(low..=high), &signs(positive, nonnegative), cx.budget())?
    }

    /// Writes the bifurcation diagram of the polynomial x against the variable k as .svg or .tex, with its folds marked.
    /// For differential equations, the branches that are not stable are dashed.
    /// > ring R = QQ[x, k]
    /// > draw_branches(ideal(x^3 - 3*x - k), k, x, -4, 4, "folds.svg")
    fn draw_branches(
        cx,
        N: Set,
        k: Polynomial,
        x: Polynomial,
        low: BigRational,
        high: BigRational,
        path: PathBuf,
        positive: Polynomials,
        nonnegative: Polynomials
    ) -> () {
        N.draw_branches(&k, &x, &(low..=high), &signs(positive, nonnegative), path, cx.budget())?
    }

    /// For differential equations and one of their steady states: whether every eigenvalue has a negative real part, among
    /// the states with the same conserved totals. The answer is exact.
    /// > let I = parse_system("u' = -u*(u - 1)*(u - 3)")
    /// > [is_stable(I, p) for p in real_solutions(I)]
    /// [true, false, true]
    fn is_stable(cx, I: System, point: Vec<Number>) -> bool { I.is_stable(&point, cx.budget())? }

    /// A point in each open part of the plane of two parameters between the critical curves, with the number of points of S
    /// over that part. Conditions on the parameters alone bound the plane.
    /// > ring R = QQ[x, a, b]
    /// > real_count_regions(x^2 + a*x + b == 0, [a, b])
    /// [([0, -1], 2), ([0, 1], 0)]
    fn real_count_regions(cx, S: Region, parameters: Vec<Polynomial>) -> Vec<(Vec<BigRational>, BigUint)> {
        let parts = S.real_count_regions(pair(&parameters)?, cx.budget())?;
        parts.into_iter().map(|(point, count)| (point.into(), count)).collect()
    }

    /// Writes that plane as .svg or .tex, coloured by the number of points, with the curves at which it changes.
    /// > ring R = QQ[x, a, b]
    /// > draw_regions(x^3 + a*x + b == 0, [a, b], "cusp.svg")
    fn draw_regions(cx, S: Region, parameters: Vec<Polynomial>, path: PathBuf) -> () { S.draw_regions(pair(&parameters)?, path, cx.budget())? }
}

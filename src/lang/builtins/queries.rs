//! Questions about a network's set.

use super::convert::Point;
use crate::algebra::{Polynomial, Ring};
use crate::api::{Number, Region, Set, System};
use crate::query::Chain;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

/// The language gives the empty set the dimension -1.
fn signed(dim: Option<usize>) -> i64 {
    dim.map_or(-1, |dim| dim as i64)
}

fn codim(ring: &Ring, dim: Option<usize>) -> i64 {
    ring.variable_count() as i64 - signed(dim)
}

builtins! {
    /// Whether there is no solution over the algebraic closure. For a Region, whether it has no real point.
    /// > is_empty(colorings(cycle(7), 2))
    /// true
    fn is_empty(cx, N: Set) -> bool { N.is_empty(cx.budget())? }
    fn is_empty(cx, S: Region) -> bool { S.is_empty(cx.budget())? }

    /// The dimension; -1 for the empty set.
    /// > dim(adjacent_minors(2, 100))
    /// 101
    fn dim(cx, I: System) -> i64 { signed(I.dim(cx.budget())?) }
    fn dim(cx, N: Set) -> i64 { signed(N.dim(cx.budget())?) }
    fn dim(_, chain: Chain) -> usize { chain.dim() }

    /// The number of variables less the dimension.
    /// > codim(adjacent_minors(2, 100))
    /// 99
    fn codim(cx, I: System) -> i64 { codim(I.ring(), I.dim(cx.budget())?) }
    fn codim(cx, N: Set) -> i64 { codim(N.ring(), N.dim(cx.budget())?) }
    fn codim(_, chain: Chain) -> i64 { codim(chain.ring(), Some(chain.dim())) }

    /// The number of distinct solutions over the algebraic closure. An infinite set is an error.
    /// > count(colorings(cycle(9), 3))
    /// 510
    fn count(cx, N: Set) -> BigUint { N.count(cx.budget())? }

    /// The topological Euler characteristic of the complex solutions of a system in characteristic 0.
    /// > ring R = QQ[x, y, z]
    /// > euler_characteristic(ideal(x^2 + y^2 + z^2 - 1))
    /// 2
    fn euler_characteristic(cx, N: Set) -> BigInt { N.euler_characteristic(cx.budget())? }

    /// A random solution, in ring order. It is exactly uniform on a finite set, and otherwise lies on a chain
    /// of the highest dimension. Over GF(q) its coordinates are in GF(q), and it comes from a lower chain if
    /// no such point turns up on the highest.
    /// > let I = colorings(cycle(30), 2)
    /// > sample(I)[0..2] in [[1, -1], [-1, 1]]
    /// true
    fn sample(cx, N: Set) -> Point { Point::new(N.ring(), N.sample_by(cx.rng, cx.host.budget)?) }

    /// The solutions of a finite set, or the first `limit`, in the same order on every run. Over GF(q) it
    /// lists those with coordinates in GF(q), and warns if there are others.
    /// > ring R = QQ[x, y]
    /// > solutions(ideal(x^2 - y, y - 2))
    /// [[-1.4142135623731, 2], [1.4142135623731, 2]]
    fn solutions(cx, N: Set, limit: Option<usize>) -> Vec<Point> {
        Point::all(N.ring(), N.solutions(limit, cx.budget())?)
    }

    /// For each variable in ring order, each value that it takes on a finite set, ascending, with the number of
    /// solutions that give it that value. All coordinates must lie in the ground field.
    /// > ring R = QQ[x, y]
    /// > marginals(ideal(x^2 - x, y^2 - y, x*y))
    /// [[(0, 2), (1, 1)], [(0, 2), (1, 1)]]
    fn marginals(cx, N: Set) -> Vec<Vec<(Number, BigUint)>> { N.marginals(cx.budget())? }

    /// Each value of `sum(weights[i] * point[i])` on a finite set, ascending, with its number of solutions.
    /// Coordinates must be integers, and one in GF(p) counts as the integer in `0..p`. One in an extension of GF(p)
    /// counts as the number that has its coefficients for digits.
    /// > ring R = GF(2)[x[0..4]]
    /// > weight_counts(field_points(ideal(sum(x))), [1, 1, 1, 1])
    /// [(0, 1), (2, 6), (4, 1)]
    fn weight_counts(cx, N: Set, weights: Vec<BigInt>) -> Vec<(BigInt, BigUint)> {
        N.weight_counts(&weights, cx.budget())?
    }

    /// The least value of `sum(weights[i] * point[i])` on a finite set, the number of solutions that reach it,
    /// and one of them. All coordinates must lie in the ground field.
    /// > ring R = QQ[x, y]
    /// > cheapest(ideal(x^2 - x, y^2 - y, x*y), [-1/2, -2])
    /// (-2, 1, [0, 1])
    fn cheapest(cx, N: Set, weights: Vec<BigRational>) -> (BigRational, BigUint, Vec<Number>) {
        N.cheapest(&weights, cx.budget())?
    }

    /// Whether h vanishes on the whole set. The test is randomized: `true` is wrong with probability below 2^-40.
    /// > ring R = QQ[x, y]
    /// > in_radical(x + y, ideal(x^3, y^2))
    /// true
    fn in_radical(cx, h: Polynomial, N: Set) -> bool {
        N.in_radical_by(&h, cx.rng, cx.host.budget)?
    }

    /// The minimal primes over the ground field, by falling dimension. With `top=k`, only those of dimension
    /// above dim(N) - k. A prime knows its dimension, and works out its generators when first asked.
    /// > ring R = QQ[x, y, z]
    /// > minimal_primes(ideal(x*y, x*z))
    /// [ideal(x), ideal(y, z)]
    fn minimal_primes(cx, N: Set, top: Option<usize>) -> Vec<System> { N.minimal_primes(top, cx.budget())? }

    /// Each dimension that has a minimal prime, with their number, highest first. `top` is as in
    /// `minimal_primes`. Monomial ideals, and often `top=1`, are counted without any listing.
    /// > prime_counts(birth_death(2, 1))
    /// [(8, 2), (7, 6), (6, 3)]
    fn prime_counts(cx, N: Set, top: Option<usize>) -> Vec<(usize, BigUint)> {
        N.prime_counts(top, cx.budget())?
    }
}

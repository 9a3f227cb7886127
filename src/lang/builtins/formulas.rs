//! Exact values and formulas.

use super::convert::{Equations, Point};
use crate::algebra::Polynomial;
use crate::api::{Number, Region, Solution};

builtins! {
    /// The solutions as a person would write them: with fractions and square roots where those suffice, and otherwise as
    /// numbered roots. With `unknowns`, the other variables are parameters, and the formulas give all solutions for almost
    /// every value of those. Equations alone have their complex solutions, and a Region its real ones.
    /// > ring R = QQ[x, a, b]
    /// > print(solve(a*x^2 + b*x + 1 == 0, [x]))
    /// [x = (-b - sqrt(b^2 - 4*a))/(2*a) where a != 0, x = (-b + sqrt(b^2 - 4*a))/(2*a) where a != 0]
    /// > solve(x^2 == a and x > 1, [x])
    /// [x = sqrt(a) where a > 1]
    fn solve(cx, N: Equations, unknowns: Option<Vec<Polynomial>>) -> Vec<Solution> { N.0.solve(unknowns.as_deref(), cx.budget())? }
    fn solve(cx, S: Region, unknowns: Option<Vec<Polynomial>>) -> Vec<Solution> { S.solve(unknowns.as_deref(), cx.budget())? }

    /// Each unknown of a solution that has a formula, with the text of that.
    /// > ring R = QQ[x]
    /// > formulas(solve(x^2 == x + 1)[1])
    /// [(x, "(1 + sqrt(5))/2")]
    fn formulas(_, solution: Solution) -> Vec<(Polynomial, String)> { solution.formulas() }

    /// The unknowns of a family of solutions that have no formula.
    /// > ring R = QQ[x, y]
    /// > free_unknowns(solve(x == y^2)[0])
    /// [y]
    fn free_unknowns(_, solution: Solution) -> Vec<Polynomial> { solution.free_unknowns() }

    /// The conditions under which the formulas of a solution hold.
    /// > ring R = QQ[x, a]
    /// > conditions(solve(a*x == 1, [x])[0])
    /// a != 0
    fn conditions(_, solution: Solution) -> Region { solution.conditions() }

    /// The point that a solution gives, when its parameters and free unknowns have these values.
    /// > ring R = QQ[x, a]
    /// > point(solve(x^2 == a, [x])[1], [(a, 2)])
    /// [1.4142135623731, 2]
    fn point(cx, solution: Solution, values: Option<Vec<(Polynomial, Number)>>) -> Point {
        Point::new(solution.ring(), solution.point(&values.unwrap_or_default(), cx.budget())?)
    }

    /// The monic minimal polynomial of a number, in the variable t. A number knows that if it is a coordinate, an optimum, an
    /// end of a range or a root, or comes from those by a little arithmetic.
    /// > ring R = QQ[t]
    /// > minimal_polynomial(sqrt(2) + sqrt(3), t)
    /// t^4 - 10*t^2 + 1
    fn minimal_polynomial(cx, z: Number, t: Polynomial) -> Polynomial { z.minimal_polynomial(&t, cx.budget())? }

    /// The exact value of such a number as text: with square roots if those suffice, and otherwise as a numbered root.
    /// > formula(sqrt(3 + 2*sqrt(2)))
    /// 1 + sqrt(2)
    fn formula(cx, z: Number) -> String { z.formula(cx.budget())? }

    /// Root number k of a polynomial in one variable. From 1, the real roots come first, ascending, and then the others, by
    /// their real and then their imaginary parts. A polynomial can be compared with a real root, as in `x < root(f, 1)`.
    /// > ring R = QQ[x]
    /// > root(x^3 - 2, 1)
    /// 1.25992104989487
    fn root(cx, f: Polynomial, k: usize) -> Number { f.root(k, cx.budget())? }
}

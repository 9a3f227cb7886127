//! Networks as sets.

use crate::algebra::Polynomial;
use crate::api::{Region, Set, System};
use num_bigint::BigUint;

builtins! {
    /// The points of either of two sets in one ring. They may have different orders and graphs.
    /// > count(set_union(colorings(path(4), 2), colorings(cycle(4), 3)))
    /// 20
    fn set_union(cx, A: Set, B: Set) -> Set { A.union(&B, cx.budget())? }

    /// The points of both sets.
    /// > count(set_intersection(colorings(path(4), 3), colorings(star(4), 3)))
    /// 6
    fn set_intersection(cx, A: Set, B: Set) -> Set { A.intersection(&B, cx.budget())? }

    /// The points of A that are not in B.
    /// > count(set_difference(colorings(path(4), 3), colorings(cycle(4), 3)))
    /// 6
    fn set_difference(cx, A: Set, B: Set) -> Set { A.difference(&B, cx.budget())? }

    /// Whether every point of A is in B. For regions, this proves the claim B from the assumptions A.
    /// > is_subset(colorings(cycle(50), 3), colorings(path(50), 3))
    /// true
    fn is_subset(cx, A: Set, B: Set) -> bool { A.is_subset(&B, cx.budget())? }
    fn is_subset(cx, A: Region, B: Region) -> bool { A.is_subset(&B, cx.budget())? }

    /// Whether two sets have the same points.
    /// > ring R = QQ[x, y]
    /// > same_set(ideal(x^2, x*y), ideal(x))
    /// true
    fn same_set(cx, A: Set, B: Set) -> bool { A.same_set(&B, cx.budget())? }
    fn same_set(cx, A: Region, B: Region) -> bool { A.same_set(&B, cx.budget())? }

    /// The points at which each polynomial in `zero` vanishes, and none in `nonzero` does.
    /// > let I = colorings(path(4), 3)
    /// > count(restrict(I, nonzero=[vars(I)[0] - vars(I)[3]]))
    /// 18
    fn restrict(cx, N: Set, zero: Option<Vec<Polynomial>>, nonzero: Option<Vec<Polynomial>>) -> Set {
        N.restrict(&zero.unwrap_or_default(), &nonzero.unwrap_or_default(), cx.budget())?
    }

    /// The exact image of a set in some variables, in the ring of those. That of a Region is a short formula, and in one
    /// variable it prints as intervals.
    /// > ring R = QQ[t, x, y]
    /// > print(in_radical(x^3 - y^2, project(ideal(x - t^2, y - t^3), [x, y])))
    /// true
    /// > project(t^2 + x*t + y <= 0, [x, y])
    /// x^2 >= 4*y
    fn project(cx, I: Set, variables: Vec<Polynomial>) -> Set {
        I.project(&variables, cx.budget())?
    }
    fn project(cx, S: Region, variables: Vec<Polynomial>) -> Region { S.project(&variables, cx.budget())? }

    /// The radical ideal of the Zariski closure.
    /// > ring R = QQ[x, y]
    /// > closure(restrict(ideal(x^2*y), nonzero=[y]))
    /// ideal(x)
    fn closure(cx, N: Set) -> System { N.closure(cx.budget())? }

    /// The sum of the degrees of the components of the highest dimension, without multiplicities.
    /// > set_degree(adjacent_minors(2, 4))
    /// 8
    fn set_degree(cx, N: Set) -> BigUint { N.degree(cx.budget())? }
}

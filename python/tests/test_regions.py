"""Regions and optima, against SymPy's own evaluation of the conditions."""

import itertools
import random
from fractions import Fraction

import chordalnet as cn
import pytest
import sympy as sp
from sympy import sqrt

x, y, a, b = sp.symbols("x y a b")


def random_formula(rng, depth):
    if depth == 0:
        side = rng.choice([x, y, x * y, x**2 - y]) * rng.choice([1, -2, sqrt(3), sqrt(2)]) + rng.choice([0, 1, x**3])
        return sp.Rel(side, 0, rng.choice(["<", "<=", "==", "!=", ">=", ">"]))
    join = rng.choice([sp.And, sp.Or, sp.Implies, sp.Xor, sp.Nand])
    return join(random_formula(rng, depth - 1), random_formula(rng, depth - 1))


@pytest.mark.parametrize("seed", range(10))
def test_a_formula_goes_in_and_comes_out(seed):
    formula = random_formula(random.Random(seed), 2)
    S = cn.region(formula, [x, y])
    back = S.to_sympy()
    for point in itertools.product([-1, 0, 2], repeat=2):
        at = dict(zip([x, y], map(sp.Integer, point), strict=True))
        assert (point in S) == bool(formula.xreplace(at)) == bool(back.xreplace(at)) != (point in ~S)


def test_regions_combine_with_whatever_makes_one():
    disc = cn.region(x**2 + y**2 < 1)
    assert (disc & (x > y)).real_sample() in disc
    assert ((x >= 1) & disc).is_empty() and not (disc | "x >= 1").is_subset(disc)
    assert (cn.region(x > sqrt(2)) & (x < sqrt(3))).project([x]).to_sympy().as_set() == sp.Interval.open(
        sqrt(2), sqrt(3)
    )
    assert (cn.ideal([x**2 - 4]).reals() & (x > 0)).real_solutions() == [[2]]
    assert cn.region(1 / x > 1).same_set([x > 0, x < 1])
    u, v = cn.ring("u v").vars()
    assert ((u > 0) & (v >= u)).is_subset(u * v > 0)
    with pytest.raises(cn.Error, match="neither true nor false"):
        bool(u > 0)


def test_a_projection_is_a_formula():
    assert cn.region(x**2 + a * x + b).project([a, b]).to_sympy() == (a**2 >= 4 * b)
    assert cn.region(x**3 - x > 1).project([x]).to_sympy() == (x > sp.CRootOf(x**3 - x - 1, 0))


def test_optima():
    value, point = cn.minimize(x + y, x**2 + y**2 <= 1)
    assert [number.to_sympy(exact=True) for number in [value, *point]] == [-sqrt(2), -sqrt(2) / 2, -sqrt(2) / 2]
    assert cn.minimize(x**2 - sqrt(2) * x)[0] == Fraction(-1, 2)
    triangle = cn.region([x >= 0, y >= 0, 2 * x + y <= 4], [y, x])
    assert cn.maximize(x * y, triangle) == (2, [2, 1])
    value, point = cn.maximize("x*y", triangle, gap=1e-6)
    assert point in triangle and 2 - 3e-6 <= value <= 2
    with pytest.raises(cn.Error, match="not attained"):
        cn.minimize(x, x > 1)


def test_files(tmp_path):
    (tmp_path / "box.txt").write_text("maximize k*x\n0 <= x <= 2")
    assert cn.minimize(*cn.read_problem(tmp_path / "box.txt", values={"k": 3})) == (-6, [2])
    S = cn.parse_region("x^2 + y^2 < 1, x > y")
    cn.export(S, tmp_path / "half.smt2")
    assert cn.read_region(tmp_path / "half.smt2").same_set(S)


def test_pictures_and_parameters(tmp_path):
    disc = cn.region(x**2 + y**2 < 1)
    assert disc._repr_svg_().startswith("<svg") and disc._repr_latex_() == "$x^{2} + y^{2} < 1$"
    assert disc._repr_html_().startswith("<svg") and (disc & (a > 0))._repr_html_() is None
    S = cn.region(x**2 + a * x + b)
    parts = S.real_count_regions([a, b])
    assert {(p**2 > 4 * q, count) for (p, q), count in parts} == {(True, 2), (False, 0)}
    S.draw_regions([a, b], tmp_path / "plane.svg")
    assert (tmp_path / "plane.svg").read_text().startswith("<svg")
    I = cn.parse_system("u' = -u*(u - 1)*(u - 3)")
    assert [I.is_stable(point) for point in I.real_solutions()] == [True, False, True]

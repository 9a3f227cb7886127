"""Formulas, checked by substituting them back."""

import itertools
import random

import chordalnet as cn
import pytest
import sympy as sp
from sympy import I, sqrt

x, y, z, a, b, c = sp.symbols("x y z a b c")
GENERIC = {a: sp.Rational(101, 37), b: sp.Rational(-59, 43), c: sp.Rational(7, 11)}


def approximately(value):
    roots = {root: root.eval_approx(30) for root in value.atoms(sp.CRootOf)}
    return value.xreplace(roots).xreplace(GENERIC).evalf(30)


def check(equations, solutions, count):
    points = [{unknown: approximately(value) for unknown, value in solution.items()} for solution in solutions]
    assert len(points) == count
    for first, second in itertools.combinations(points, 2):
        assert any(abs(first[unknown] - second[unknown]) > 1e-10 for unknown in first)
    for point, equation in itertools.product(points, equations):
        assert abs(approximately(equation.xreplace(point))) < 1e-12


@pytest.mark.parametrize(
    "equations, unknowns",
    [
        ([a * x**2 + b * x + c], [x]),
        ([a * x**2 - b], [x]),
        ([x**3 - 1], [x]),
        ([x**3 - a], [x]),
        ([x**2 + y**2 - 4, y - x - 1], [x, y]),
        ([x**2 + y**2 - 4, y - sqrt(3) * x], [x, y]),
        ([a * x + y - 1, x - y - b], [x, y]),
        ([x + y + z - 1, x - y - 2], [x, y, z]),
        ([x - 1, x - 2], [x]),
        ([x**2 + 2 * I * x + 3], [x]),
        ([sp.pi * x - a], [x]),
    ],
)
def test_the_answer_is_sympys(equations, unknowns):
    def spelled(solutions):
        return {frozenset((unknown, sp.expand(value)) for unknown, value in each.items()) for each in solutions}

    assert spelled(cn.solve(equations, unknowns)) == spelled(sp.solve(equations, unknowns, dict=True))


@pytest.mark.parametrize(
    "equations, count",
    [
        ([x**4 + a * x**2 + b, y], 4),
        ([x**2 + y**2 - a, x * y - b], 4),
        ([x**5 - 1, y - x**2], 5),
        ([x**2 - sqrt(2) * y + I, y**2 - sqrt(6)], 4),
        ([x**6 + x + 1, y - x**2], 6),
        ([x**4 + x + 1, y - x**3], 4),
        ([x**3 - 2, y**3 - 3], 9),
    ],
)
def test_solutions_solve_their_equations(equations, count):
    check(equations, cn.solve(equations, [x, y]), count)


@pytest.mark.parametrize("seed", range(20))
def test_random_formulas_solve_their_equations(seed):
    rng = random.Random(seed)
    line = x + rng.choice([1, 2, a]) * y - rng.choice([0, 1, b])
    conic = sum(rng.randint(1, 5) * term for term in [x * y, *rng.sample([1, a, x, y, x**2, b * y**2], 3)])
    check([line, conic], cn.solve([line, conic], [x, y]), cn.ideal([line, conic], [x, y, a, b]).generic_count([a, b]))


def test_real_solutions_and_inequalities():
    assert cn.solve(x**3 - 2, x, real=True) == [{x: sp.CRootOf(x**3 - 2, 0)}]
    assert cn.solve([x**2 + y**2 - 4, y - sqrt(3) * x, x > 0]) == [{x: 1, y: sqrt(3)}]
    assert cn.solve([x**2 - a, x > 1], x) == [{x: sp.Piecewise((sqrt(a), a > 1))}]
    assert cn.solve(x**2 < 2).as_set() == sp.Interval.open(-sqrt(2), sqrt(2))
    positive = sp.Symbol("p", positive=True)
    assert cn.solve(positive**4 - 4) == [{positive: sqrt(2)}]


def test_what_cannot_be_solved_is_explained():
    with pytest.raises(cn.Error, match="numbered roots"):
        cn.solve(x**5 - x - a, x)
    with pytest.raises(cn.Error, match="one list"):
        cn.solve(x + y, x, y)
    with pytest.warns(UserWarning, match="no unknown"):
        assert cn.solve([x - 1, a - 2], x) == []


def test_a_solution_has_formulas_conditions_and_points():
    [solution] = cn.ideal([a * x * y - 1], [x, y, a]).solve([x, y])
    assert str(solution.formulas()) == "[(x, '1/(y*a)')]" and str(solution.free_unknowns()) == "[y]"
    assert solution.conditions().same_set(sp.Ne(a * y, 0))
    assert solution.point({y: 2, a: 0.25}) == [2, 2, 0.25]
    assert solution.to_sympy() == {x: 1 / (a * y)}
    assert r"\frac{1}" in solution._repr_latex_()


def test_numbers_are_exact():
    [_, [golden]] = cn.ideal([x**2 - x - 1]).real_solutions()
    assert golden.to_sympy(exact=True) == (1 + sqrt(5)) / 2 and golden.formula() == "(1 + sqrt(5))/2"
    assert golden.minimal_polynomial(y).to_sympy() == y**2 - y - 1
    f = cn.ring([x]).poly(x**6 + 4 * x**4 + 3 * x**2 + x + 1)
    for root in map(f.root, range(1, 7)):
        assert abs(approximately(root.to_sympy(exact=True)) - root.to_sympy()) < 1e-20


def test_roots_with_one_real_part_keep_their_numbers():
    # SymPy has each root beside its conjugate, and so numbers these otherwise.
    f = cn.ring([x]).poly((x - 1) ** 6 + 5 * (x - 1) ** 4 + 6 * (x - 1) ** 2 + 1)
    for root in map(f.root, range(1, 7)):
        exact = root.to_sympy(exact=True).eval_rational(sp.Rational(1, 10), sp.Rational(1, 10))
        assert abs(complex(exact) - complex(root)) < 0.2


@pytest.mark.parametrize("f", [x**5 - 2, x**6 + x + 1, x**6 + x**4 + 3, x**4 + 5 * x**2 + 3, 3 * x**5 + x**2 - 7])
def test_following_sympys_bisection_gives_its_order(f):
    polynomial = sp.Poly(f)
    roots = cn._numbering._complex_values(polynomial)
    assert cn._numbering._by_bisection(polynomial, roots) == cn._numbering._by_boxes(polynomial, roots)

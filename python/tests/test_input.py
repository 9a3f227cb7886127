"""What goes in comes back, or is refused by name."""

from decimal import Decimal
from fractions import Fraction

import chordalnet as cn
import networkx as nx
import pytest
import sympy as sp

x, y = sp.symbols("x y")


def test_symbols_come_back_as_they_were():
    t, A = sp.Symbol("t"), sp.IndexedBase("A")
    odd = [sp.Symbol(name, positive=True) for name in [r"\alpha_{1}", "I", "lambda", "a b", "_v0", "k'"]]
    odd += [sp.Dummy("d"), A[1, 2], sp.Function("f")(t)]
    f = sp.Add(*[k * s**k for k, s in enumerate(odd, 1)])
    assert cn.ideal([f], variables=odd).triangularize().closure().generators()[0].to_sympy() == f


def test_variables_come_in_natural_order():
    assert (
        str(cn.ring(set(sp.symbols("x8:12"))).vars()) == "[x8, x9, x10, x11]" and len(cn.ring("t x[0..3]").vars()) == 4
    )
    assert str(cn.ideal([sp.sympify("x10*x2 - b"), "a + x2"]).vars()) == "[a, b, x2, x10]"
    assert str(cn.ideal(["y - x[1]"], variables="y, x[1], m[1,2]").vars()) == "[y, x[1], m[1,2]]"


@pytest.mark.parametrize("tenth", [0.1, Decimal("0.1"), sp.Float("0.1"), Fraction(1, 10)])
def test_a_float_is_its_decimal(tenth):
    assert cn.ideal([x - tenth, 1e-30 * y - 3]).solutions() == [[Fraction(1, 10), 3 * 10**30]]
    assert cn.ring([x]).poly(tenth) * 10 == 1


def test_long_integers_pass():
    assert cn.ideal([x - 10**5000 - 1]).solutions() == [[10**5000 + 1]]


def test_denominators_and_inequations_leave_points_out():
    assert cn.ideal([(x**2 - 1) / (x - 1) - 2]).is_empty()
    assert cn.ideal([x**3 - x, sp.Ne(x, 1), 1 / x - y]).solutions() == [[-1, -1]]
    assert cn.ideal(sp.Matrix([sp.Poly(x**2 - 1, x).as_expr(), y])).count() == 2
    with pytest.warns(UserWarning, match="already decided"):
        assert cn.ideal([sp.Eq(x, x)], [x]).dim() == 1 and cn.ideal([sp.Eq(x + 1, x)], [x]).is_empty()


@pytest.mark.parametrize(
    "make, says",
    [
        (lambda: cn.ideal([x + sp.sin(y)]), "sin(y)"),
        (lambda: cn.ideal([x - sp.sqrt(2)]), "sqrt(2)"),
        (lambda: cn.ideal([x**y]), "x**y"),
        (lambda: cn.ideal([sp.pi * x]), "pi"),
        (lambda: cn.ideal([x - sp.I]), "extension"),
        (lambda: cn.ideal([x - sp.oo]), "oo"),
        (lambda: cn.ideal([float("nan")]), "nan"),
        (lambda: cn.ideal([x > 0]), "positive="),
        (lambda: cn.ideal([x == 1]), "Eq"),
        (lambda: cn.ideal([x * y], variables=[x]), "y is not among"),
        (lambda: cn.ideal([x + sp.Symbol("x", real=True)]), "both called x"),
        (lambda: cn.ideal([sp.Symbol("A", commutative=False)]), "commute"),
        (lambda: cn.ideal([sp.Poly(x + 1, x, modulus=5)]), "GF(5)"),
        (lambda: cn.ideal(["x +* y"]), "*"),
        (lambda: cn.ideal([x], field=6), "6"),
        (lambda: cn.ideal([None]), "None"),
        (lambda: cn.ideal([x]).in_radical(1 / x), "1/x"),
        (lambda: cn.ideal([x]).count(timeout=-1), "timeout"),
        (lambda: cn.colorings(nx.Graph([("a", "a")]), 3), "loop at 'a'"),
        (lambda: cn.colorings(cn.path(3), "three"), "Str"),
        (lambda: cn.read_system("no such file.ms"), "no such file.ms"),
        (lambda: cn.Ideal(), "function"),
        (lambda: cn.ideal([x**2 - x]).cheapest({0: -1}), "dict"),
        (lambda: cn.ring("x y").poly("x").evaluate({5, 7}), "set"),
        (lambda: cn.ideal([x]).restrict([True]), "bool"),
        (lambda: cn.ring("x0:3"), "x[0..3]"),
        (lambda: cn.ideal([y, x / 7], field=7), "equation 2"),
        (lambda: cn.run("f", f=x + y), "poly"),
    ],
)
def test_bad_input_is_named(make, says):
    with pytest.raises(cn.Error) as caught:
        make()
    assert says in str(caught.value)


def test_matrices_are_sympys():
    matrix = sp.Matrix([[x, y, 1], [y, x**2, 2]])
    assert [f.to_sympy() for f in cn.minors(matrix, 2)] == [matrix[:, at].det() for at in [[0, 1], [0, 2], [1, 2]]]
    rows = [[f.to_sympy() for f in row] for row in cn.jacobian([x * y, "x^2"], [x, y])]
    assert rows == sp.Matrix([x * y, x**2]).jacobian([x, y]).tolist()


def test_tables_and_plots_take_python_values(capsys, tmp_path):
    cn.table([["half", 0.5], ["two", 2]], header=["name", x])
    assert capsys.readouterr().out.split() == ["name", "x", "----", "---", "half", "1/2", "two", "2"]
    cn.plot([(n, n**2 / 2) for n in range(1, 5)], tmp_path / "plot.svg", log=True, ylabel="area")
    assert "area" in (tmp_path / "plot.svg").read_text()

"""Values come back from a pickle as they were."""

import multiprocessing
import pickle

import chordalnet as cn
import pytest
import sympy as sp

x, y, a = sp.symbols("x y a")


def copy(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize(
    "make",
    [
        lambda: [cn.QQ, cn.GF(9), cn.GF(2**127 - 1), cn.extension(cn.QQ, "i^2 + 1")],
        lambda: cn.ring("t x[0..3]", 7),
        lambda: cn.ring("u", 9).poly("alpha*u^2 + 1"),
        lambda: cn.ideal([x**2 - sp.Rational(2, 3), 1 / y - x]),
        lambda: cn.ideal(["x^2 + 1"], field=9).solutions(),
        lambda: cn.ideal([x**3 - 2, y**2 - x]).solutions(),
        lambda: cn.colorings(cn.cycle(5), 3).triangularize(),
        lambda: [cn.grid(2, 3), cn.cycle(6).chordal_completion()],
        lambda: [cn.region((x > sp.sqrt(2)) | (x * y <= 1)), cn.region(x**2 < 2).project([x])],
        lambda: cn.ideal([x**3 - x - a, a * y**2 - 2]).solve([x, y]),
        lambda: cn.region([x**2 - a, x > 1]).solve([x]),
    ],
)
def test_a_copy_prints_the_same(make):
    value = make()
    assert str(copy(value)) == str(value)


def test_a_copy_keeps_its_meaning():
    positive = sp.Symbol("p", positive=True)
    assert copy(cn.ring([positive]).poly(positive**2)).to_sympy() == positive**2
    assert copy(cn.GF(9)) == cn.GF(9)
    assert str(copy(cn.parse_system("u' = v - u, v' = u - v")).conservation_laws()) == "[u + v]"
    model = cn.parse_system("targets, factors\na, b & !c\nb, a | c\nc, c")
    assert copy(model).solutions() == model.solutions()
    completion = cn.cycle(6).chordal_completion()
    assert copy(completion).cliques() == completion.cliques()


def test_numbers_stay_exact():
    S = cn.region([x**3 - 2, y**2 - x, y > 0])
    point = copy(copy(S.real_sample()))
    assert point in S and point[1].formula() == "root(x^6 - 2, 2)"
    assert point[1].decimal(45) == S.real_sample()[1].decimal(45)


def test_values_pass_between_processes():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        [[_, [root]]] = pool.map(cn.Ideal.real_solutions, [cn.ideal([x**2 - 2])])
    assert root.to_sympy(exact=True) == sp.sqrt(2)


def test_a_part_of_a_network_is_refused():
    with pytest.raises(cn.Error, match="pickle the network"):
        pickle.dumps(cn.ideal([x * y]).chains())

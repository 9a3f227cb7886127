"""`solve` for SymPy's users."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _exact
from ._algebra import QQ, Expression, Field, Polynomial, Ring, extension, items, ring
from ._calls import Seconds, wrap
from ._errors import Error, excerpt
from ._ideals import system
from ._regions import Region, RegionLike, problem
from ._sets import Solutions
from ._solutions import Solution
from ._symbolic import is_square_root, is_sympy, sympy_module


def _has_inequality(condition: Any) -> bool:
    if isinstance(condition, str):
        return any(sign in condition for sign in "<>≤≥")
    if is_sympy(condition):
        return any(part.rel_op not in ("==", "!=") for part in condition.atoms(sympy_module().Rel))
    return isinstance(condition, Region)


def _with_generator(equations: list[Any]) -> tuple[Field | None, list[Any]]:
    """The field of the square roots of integers in some equations, and the equations in its generator."""
    sympy = sympy_module()
    atoms = {atom for item in equations if is_sympy(item) for atom in item.atoms(sympy.Pow, type(sympy.I))}
    roots = sorted((atom for atom in atoms if atom is sympy.I or is_square_root(atom)), key=str)
    if not roots:
        return None, equations
    # The generator is a sum of the roots with no negative weight, so it is the conjugate that `extension` means.
    generator = sympy.Symbol("_generator")
    modulus, _, coefficients = sympy.primitive_element(roots, generator, ex=True)
    values = {root: sympy.Poly(row, generator).as_expr() for root, row in zip(roots, coefficients, strict=True)}
    return extension(QQ, modulus), [_replaced(equation, values) for equation in equations]


def _replaced(equation: Any, values: dict[Any, Any]) -> Any:
    if not is_sympy(equation):
        return equation
    return (equation.as_expr() if equation.is_Poly else equation).xreplace(values)


def _complex_system(equations: list[Any], unknowns: list[Any], timeout: Seconds) -> Solutions:
    if len(equations) == 1 and isinstance(equations[0], Solutions):
        return equations[0]
    sympy = sympy_module()
    # Since pi is transcendental, formulas that hold for almost every value of a parameter hold for it.
    pi = sympy.Dummy("pi")
    has_pi = any(is_sympy(equation) and equation.has(sympy.pi) for equation in equations)
    field, equations = _with_generator([_replaced(item, {sympy.pi: pi}) for item in equations] if has_pi else equations)
    rings = [item.ring for item in [*equations, *unknowns] if isinstance(item, Polynomial)]
    field = field or (rings[0].field if rings else QQ)
    found = system(equations, ring(unknowns, field), field, timeout, is_complete=False)
    return wrap(found._handle, {name: sympy.pi if symbol == pi else symbol for name, symbol in found._symbols.items()})


def _is_allowed(value: Any, unknown: Any) -> bool:
    """Whether the assumptions on a symbol leave it a value."""
    assumptions = unknown.assumptions0 if unknown.is_Symbol else {}
    if assumptions.keys() <= {"commutative"}:
        return True
    check = sympy_module().check_assumptions
    verdict = check(value, **assumptions)
    if verdict is None and value.is_number:
        verdict = check(value.evalf(30, chop=True), **assumptions)
    return verdict is not False


def _are_allowed(values: dict[Any, Any]) -> bool:
    return all(_is_allowed(value, unknown) for unknown, value in values.items())


def _irrational_count(formulas: list[Any]) -> int:
    def has_root(plain: Any) -> bool:
        return plain in ("root", "sqrt") or isinstance(plain, list) and any(map(has_root, plain))

    return sum(has_root(formula) for _, formula in formulas)


def _only_avoids_zeros(predicate: list[Any]) -> bool:
    if predicate[0] == "compare":
        return predicate[2] == "!="
    return predicate[0] == "and" and all(map(_only_avoids_zeros, predicate[1:]))


def _dictionaries(solutions: list[Solution], home: Ring) -> Any:
    sympy = sympy_module()
    reader = _exact.Reader(home._handle, home._symbols)
    plain = [solution._handle.plain()[1][1] for solution in solutions]
    # Numbering matters where it pairs the conjugates of one value with those of another. Otherwise all of them occur.
    keeps_numbering = home.field != QQ or any(_irrational_count(formulas) > 1 for formulas, _, _ in plain)
    found = []
    for formulas, _, conditions in plain:
        values = reader.formulas(formulas, keeps_numbering=keeps_numbering)
        if _are_allowed(values):
            found.append((values, conditions))
    if any(not values and not _only_avoids_zeros(conditions[0]) for values, conditions in found):
        return sympy.Or(
            *[sympy.And(*map(sympy.Eq, values, values.values()), reader.region(plain)) for values, plain in found]
        )
    for values, conditions in found:
        if not _only_avoids_zeros(conditions[0]):
            condition = reader.region(conditions)
            values.update({unknown: sympy.Piecewise((value, condition)) for unknown, value in values.items()})
    return [values for values, _ in found]


def solve(
    equations: RegionLike,
    unknowns: Expression | Iterable[Expression] | None = None,
    real: bool = False,
    *,
    timeout: Seconds = None,
) -> Any:
    """The solutions as a person would write them: with fractions and square roots where those suffice, and otherwise
    as numbered roots. With `unknowns`, the other variables are parameters, and the formulas give all solutions for
    almost every value of those. Equations alone have their complex solutions, and a Region its real ones.

    This function gives what `sympy.solve(..., dict=True)` would: a list of dictionaries of exact expressions. With an
    inequality or `real=True`, all variables are real, and a value that holds only somewhere is a `Piecewise`. If no
    unknown has a formula, as for `x**2 < 2`, the answer is a relation. The methods called `solve` give `Solution`s.

    >>> solve("x^2 = x + 1")
    [{x: 1/2 - sqrt(5)/2}, {x: 1/2 + sqrt(5)/2}]
    """
    sympy = sympy_module()
    if not isinstance(real, bool):
        raise Error(f"expected True or False for `real`, but found {excerpt(real)}; put the unknowns in one list")
    given = [part for item in items(equations) for part in (item.args if isinstance(item, sympy.And) else [item])]
    named = [] if unknowns is None else ring(unknowns).vars() if isinstance(unknowns, str) else items(unknowns)
    if isinstance(unknowns, set | frozenset):
        named.sort(key=str)
    points: Region | Solutions
    if real or any(map(_has_inequality, given)):
        _, points = problem(0, given, ring(named), timeout)
    else:
        points = _complex_system(given, named, timeout)
    if unknowns is None:
        named = [variable for variable in points.vars() if points._symbols.get(str(variable)) is not sympy.pi]
    return _dictionaries(points.solve(named, timeout=timeout), points.ring)

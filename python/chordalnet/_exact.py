"""From the plain forms of formulas and regions to exact SymPy expressions."""

from __future__ import annotations

import functools
from typing import Any

from ._calls import Symbols, compute, wrap
from ._errors import Error, excerpt, warn
from ._native import Handle
from ._symbolic import sympy_module

# The digits to which roots are compared.
_DIGITS = 45
# The box around a root is halved at most so often, until it holds one value.
_REFINEMENTS = 100
# Up to this degree, SymPy locates complex roots within a few seconds.
_QUICK_DEGREE = 16


@functools.lru_cache(maxsize=64)
def _indexed_roots(polynomial: Any) -> list[Any]:
    """Each `CRootOf` of an irreducible polynomial, in SymPy's order."""
    sympy = sympy_module()
    scale, first = sympy.CRootOf(polynomial, 0).as_coeff_Mul()
    # The public constructor would factor the polynomial again for each root.
    return [scale * sympy.CRootOf._new(first.poly, index) for index in range(polynomial.degree())]


@functools.lru_cache(maxsize=64)
def _complex_roots(polynomial: Any, real_count: int) -> list[Any]:
    """The roots that are not real, by their real and then their imaginary parts. SymPy has another order."""
    roots = _indexed_roots(polynomial)[real_count:]
    if len(roots) <= 2:
        return roots
    code = "ring R = QQ[x]\nlet f = sum([_0[i]*x^i for i in 0..len(_0)])\n[root(f, k) for k in _1..len(_0)]"
    numbered = compute(code, polynomial.all_coeffs()[::-1], real_count + 1)
    values = [value.to_sympy(_DIGITS).as_real_imag() for value in numbered]
    if polynomial.degree() > _QUICK_DEGREE:
        warn(
            f"SymPy must locate the complex roots of a polynomial of degree {polynomial.degree()}, which is slow; "
            "`real=True` and the method `solve` of an ideal avoid that"
        )
    return sorted(roots, key=lambda root: _position(root, values))


def _position(root: Any, values: list[tuple[Any, Any]]) -> int:
    """Which of some values, each a real and an imaginary part, is that of a `CRootOf`."""
    scale, unscaled = root.as_coeff_Mul()
    box = unscaled._get_interval()

    def is_within(part: Any, low: Any, high: Any) -> bool:
        ends = [scale * sympy_module().Rational(int(end.numerator), int(end.denominator)) for end in (low, high)]
        margin = max(map(abs, ends)) / 10 ** (_DIGITS - 5)
        return bool(min(ends) - margin <= part <= max(ends) + margin)

    for _ in range(_REFINEMENTS):
        inside = [
            position
            for position, (real, imaginary) in enumerate(values)
            if is_within(real, box.ax, box.bx) and is_within(imaginary, box.ay, box.by)
        ]
        if len(inside) == 1:
            return inside[0]
        box = box.refine()
    raise Error(f"{excerpt(root)} is too close to another root to be told from it")


@functools.lru_cache(maxsize=64)
def _radicals(polynomial: Any) -> list[Any]:
    roots = sympy_module().roots(polynomial, multiple=True)
    if len(roots) < polynomial.degree():
        raise Error(
            f"SymPy has no way to write the roots of {excerpt(polynomial.as_expr())}, whose coefficients are not "
            "fractions; the method `solve` of an ideal gives them as numbered roots"
        )
    return roots


def _root(polynomial: Any, number: int, *, keeps_numbering: bool = True) -> Any:
    """A root of a SymPy polynomial, by its number from 1. If the numbering may change, no root has to be located."""
    if not (polynomial.domain.is_ZZ or polynomial.domain.is_QQ):
        return _radicals(polynomial)[number - 1]
    root = _indexed_roots(polynomial)[number - 1]
    if not keeps_numbering or root.is_real:
        return root
    real_count = int(polynomial.count_roots())
    return _complex_roots(polynomial, real_count)[number - 1 - real_count]


def _square_root(square: Any) -> Any:
    sympy = sympy_module()
    return sympy.I * sympy.sqrt(-square) if square.is_number and square.is_negative else sympy.sqrt(square)


def number(formula: str) -> Any:
    """The value of a text that `formula` gave."""
    sympy = sympy_module()
    functions = {"sqrt": _square_root, "root": lambda f, k: _root(sympy.Poly(f), int(k))}
    return sympy.sympify(formula, functions)


class Reader:
    """Reads the plain forms of one ring."""

    def __init__(self, ring: Handle, symbols: Symbols) -> None:
        self._sympy = sympy_module()
        self._ring = ring
        self.variables = [symbols[name] if name in symbols else self._sympy.Symbol(name) for name in ring.names()]

    @functools.cached_property
    def _generator(self) -> Any:
        return number(compute("formula(evaluate(field_generator(_0), [0 for v in vars(_0)]))", wrap(self._ring, {})))

    def _polynomial(self, terms: list[Any], values: list[Any]) -> Any:
        parts = []
        for coefficient, generator_power, powers in terms:
            term = self._sympy.Mul(coefficient, *[values[variable] ** exponent for variable, exponent in powers])
            constant = self._sympy.expand(self._generator**generator_power) if generator_power else 1
            parts += [term * part for part in self._sympy.Add.make_args(constant)]
        return self._sympy.Add(*parts)

    def _expression(self, plain: list[Any], values: list[Any], keeps_numbering: bool = True) -> Any:
        sympy = self._sympy
        match plain:
            case ["whole", whole]:
                return sympy.Integer(whole)
            case ["variable", variable]:
                return values[variable]
            case ["^", base, exponent]:
                return self._expression(base, values) ** exponent
            case ["root", terms, variable, place]:
                bound = self.variables[variable]
                bound = sympy.Symbol(bound.name) if bound.is_Symbol else sympy.Dummy("x")
                polynomial = self._polynomial(terms, [*values[:variable], bound, *values[variable + 1 :]])
                return _root(sympy.Poly(polynomial, bound), place, keeps_numbering=keeps_numbering)
        operands = [self._expression(operand, values) for operand in plain[1:]]
        match plain[0]:
            case "+":
                return sympy.Add(*operands)
            case "*":
                return sympy.Mul(*operands)
            case "-":
                return -operands[0]
            case "/":
                return operands[0] / operands[1]
            case _:
                return _square_root(operands[0])

    def formulas(self, formulas: list[Any], *, keeps_numbering: bool = True) -> dict[Any, Any]:
        """Each unknown of a solution that has a formula, with the text of that."""
        values = list(self.variables)
        for unknown, formula in formulas:
            values[unknown] = self._expression(formula, values, keeps_numbering)
        return {self.variables[unknown]: values[unknown] for unknown in sorted(pair[0] for pair in formulas)}

    def _predicate(self, plain: list[Any]) -> Any:
        if plain[0] == "compare":
            _, left, relation, right = plain
            sides = [self._polynomial(side, self.variables) for side in (left, right)]
            return self._sympy.Rel(*sides, relation)
        join = self._sympy.And if plain[0] == "and" else self._sympy.Or
        return join(*map(self._predicate, plain[1:]))

    def region(self, plain: list[Any]) -> Any:
        """Its formula, as intervals if it prints so."""
        predicate, shown = plain
        if not shown:
            return self._predicate(predicate)
        [[variable, intervals]] = shown

        def bound(relation: str, end: list[Any]) -> Any:
            return self._sympy.Rel(self.variables[variable], self._expression(end, self.variables), relation)

        return self._sympy.Or(*[self._sympy.And(*[bound(*end) for end in ends]) for ends in intervals])

"""From the plain forms of formulas and regions to exact SymPy expressions."""

from __future__ import annotations

import functools
from typing import Any

from . import _numbering
from ._calls import Symbols, compute, wrap
from ._errors import Error, excerpt
from ._native import Handle
from ._symbolic import sympy_module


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
    root = _numbering.indexed(polynomial)[number - 1]
    return root if not keeps_numbering or root.is_real else _numbering.numbered(polynomial)[number - 1]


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

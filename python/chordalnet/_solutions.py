"""Solutions as formulas."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import _exact
from ._algebra import Polynomial
from ._calls import Object, Real, Seconds, call
from ._native import Kind
from ._numbers import Coordinate
from ._regions import Region, typeset


class Solution(Object, kind=Kind.Solution):
    """One solution, or a family of them, as formulas with the conditions under which they hold."""

    def formulas(self) -> list[tuple[Polynomial, str]]:
        """Each unknown of a solution that has a formula, with the text of that."""
        return call("formulas", self)

    def free_unknowns(self) -> list[Polynomial]:
        """The unknowns of a family of solutions that have no formula."""
        return call("free_unknowns", self)

    def conditions(self) -> Region:
        """The conditions under which the formulas of a solution hold."""
        return call("conditions", self)

    def point(
        self, values: Mapping[Any, Coordinate | Real] | None = None, *, timeout: Seconds = None
    ) -> list[Coordinate]:
        """The point that a solution gives, when its parameters and free unknowns have these values.

        Here `values` is a dictionary.
        """
        given = dict(values or {})
        variables = self.conditions().ring._polys(given.keys())
        return call("point", self, list(zip(variables, given.values(), strict=True)), timeout=timeout)

    def to_sympy(self) -> dict[Any, Any]:
        """The exact value of each unknown that has a formula, without the conditions.

        A numbered root is a `CRootOf`. With parameters it is a radical, in SymPy's order, or else an error.
        """
        home, (_, (formulas, _, _)) = self._handle.plain()
        return _exact.Reader(home, self._symbols).formulas(formulas)

    def _repr_latex_(self) -> str | None:
        return typeset(self)

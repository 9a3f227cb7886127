"""Regions, making them from conditions and files, and optima on them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _exact, _symbolic
from ._algebra import QQ, Expression, FieldLike, InRing, Polynomial, Ring, items, natural, ring
from ._calls import Exact, Object, Path, Real, Seconds, call, compute, ordered, seconds, wrap
from ._errors import Error, FileError
from ._graphs import picture
from ._ideals import reading, refuse_truth_values
from ._native import Kind
from ._numbers import Coordinate
from ._sets import Solutions

if TYPE_CHECKING:
    from ._solutions import Solution

Condition: TypeAlias = "Region | Solutions | Expression"
# Whatever `region` takes.
RegionLike: TypeAlias = "Condition | Iterable[Condition]"


class Region(InRing, kind=Kind.Region):
    """A set of real points, given by conditions on polynomials. It has `&`, `|`, `~` and `in`.

    Points are lists in the order of `vars()`. Wherever a region is taken, so is whatever `region` takes.
    """

    def vars(self) -> list[Polynomial]:
        return call("vars", self)

    def is_empty(self, *, timeout: Seconds = None) -> bool:
        return call("is_empty", self, timeout=timeout)

    def is_subset(self, other: RegionLike, *, timeout: Seconds = None) -> bool:
        """Help.

        A is this region, and B is `other`.
        """
        return (self & ~region(other, timeout=timeout)).is_empty(timeout=timeout)

    def same_set(self, other: RegionLike, *, timeout: Seconds = None) -> bool:
        second = region(other, timeout=timeout)
        return (self & ~second | second & ~self).is_empty(timeout=timeout)

    def real_count(self, *, timeout: Seconds = None) -> int:
        return call("real_count", self, timeout=timeout)

    def real_solutions(self, limit: int | None = None, *, timeout: Seconds = None) -> list[list[Coordinate]]:
        return call("real_solutions", self, limit=limit, timeout=timeout)

    def real_sample(self, *, timeout: Seconds = None) -> list[Coordinate]:
        return call("real_sample", self, timeout=timeout)

    def project(self, variables: Iterable[Expression], *, timeout: Seconds = None) -> Region:
        return call("project", self, self._polys(variables), timeout=timeout)

    def solve(self, unknowns: Iterable[Expression] | None = None, *, timeout: Seconds = None) -> list[Solution]:
        return call("solve", self, unknowns=self._polys(unknowns), timeout=timeout)

    def real_count_regions(
        self, parameters: Iterable[Expression], *, timeout: Seconds = None
    ) -> list[tuple[list[Exact], int]]:
        return call("real_count_regions", self, self._polys(ordered(parameters)), timeout=timeout)

    def draw_regions(self, parameters: Iterable[Expression], path: Path, *, timeout: Seconds = None) -> None:
        call("draw_regions", self, self._polys(ordered(parameters)), path, timeout=timeout)

    def show(self, *, timeout: Seconds = None) -> None:
        call("show", self, timeout=timeout)

    def draw(self, path: Path, *, timeout: Seconds = None) -> None:
        call("draw", self, path, timeout=timeout)

    def to_sympy(self) -> Any:
        """Its formula, of SymPy's relations, `And` and `Or`."""
        home, (_, plain) = self._handle.plain()
        return _exact.Reader(home, self._symbols).region(plain)

    def __and__(self, other: RegionLike) -> Region:
        return region([self, *items(other)])

    def __or__(self, other: RegionLike) -> Region:
        return ~(~self & ~region(other))

    __rand__ = __and__
    __ror__ = __or__

    def __invert__(self) -> Region:
        return compute("not _0", self)

    def __contains__(self, point: Iterable[Coordinate | Real]) -> bool:
        return compute("_1 in _0", self, ordered(point))

    def __bool__(self) -> bool:
        raise Error("a region is neither true nor false; write `(0 < x) & (x < 1)`, and ask `is_empty`")

    def _repr_latex_(self) -> str | None:
        return typeset(self)

    @cached_property
    def _picture(self) -> str | None:
        return picture(self) if len(self.vars()) == 2 else None

    def _repr_svg_(self) -> str | None:
        return self._picture

    def _repr_html_(self) -> str | None:
        """A notebook prefers a formula to a picture, and this to both."""
        formula = (self._repr_latex_() or "").replace("<", r"\lt ").replace(">", r"\gt ")
        return self._picture and f"{self._picture}<p>{formula}</p>"


# A notebook shows the text of a value instead, if its formula has more characters.
_LATEX_LENGTH = 5000


def typeset(value: Object) -> str | None:
    latex = value._handle.latex()
    return f"${latex}$" if len(latex) <= _LATEX_LENGTH else None


def _as_region(value: Object, timeout: Seconds) -> Region:
    if isinstance(value, Polynomial):
        value = call("ideal", value.ring, [value])
    return value if isinstance(value, Region) else call("reals", value, timeout=timeout)


def problem(
    objective: Expression, conditions: RegionLike, declared: Ring | None, timeout: Seconds, *, is_complete: bool = False
) -> tuple[Polynomial, Region]:
    """A polynomial, and a region that has its variables. Those of `declared` come first, and may be all."""
    given = items(conditions)
    refuse_truth_values(given)
    regions = [_as_region(condition, timeout) for condition in given if isinstance(condition, Object)]
    owners = [*([objective] if isinstance(objective, Polynomial) else []), *regions]
    rings = [*([declared] if declared else []), *(owner.ring for owner in owners)]
    leading = {name: None for home in rings for name in home._handle.names()}

    spelled = set()
    if texts := [condition for condition in given if isinstance(condition, str)]:
        regions.append(parse_region(",\n".join(texts), timeout=timeout))
        spelled.update(regions[-1].ring._handle.names())
    if isinstance(objective, str):
        objective, _ = parse_problem(f"minimize {objective}", timeout=timeout)
        spelled.update(objective.ring._handle.names())

    known = {name: symbol for home in rings for name, symbol in home._symbols.items()}
    writer = _symbolic.Writer(QQ._handle, 0, known, fractions=True, is_real=True)
    written = [["minimize ", *writer.expression(0 if isinstance(objective, Polynomial) else objective)]]
    written += [writer.condition(condition) for condition in given if not isinstance(condition, Object | str)]

    if declared and is_complete:
        names = declared._handle.names()
    else:
        names = [*leading, *sorted({*spelled, *writer.names} - {*leading}, key=natural)]
    whole = wrap(ring(names)._handle, writer.symbols)
    try:
        read = whole._handle.problem("\n".join(writer.texts(written, names)), seconds(timeout))
    except FileError as error:
        raise Error(_symbolic.with_names(str(error), names)) from None
    polynomial, own = wrap(read, writer.symbols)
    parts = [*(wrap(part._handle.moved(whole._handle), writer.symbols) for part in regions), own]
    if len({part.ring.field for part in parts} - {QQ}) > 1:
        # Only the reader finds a field for the square roots of all parts.
        return problem(objective, [part.to_sympy() for part in parts if str(part) != "true"], whole, timeout)
    return objective if isinstance(objective, Polynomial) else polynomial, call("all", parts, timeout=timeout)


def region(
    conditions: RegionLike, variables: Ring | str | Iterable[Expression] | None = None, *, timeout: Seconds = None
) -> Region:
    """The real points that meet some conditions: SymPy's relations, with `And`, `Or` and `Not`; texts; or regions.

    An expression must vanish, and an ideal or a network stands for its real points. Square roots of fractions may be
    coefficients. The zeros of a denominator are left out. `variables` is as in `ideal`.

    >>> region(["x^2 + y^2 < 1", "y > x"]).project(["y"])
    -sqrt(2)/2 < y < 1
    """
    if isinstance(conditions, Region) and variables is None:
        return conditions
    declared = variables if variables is None or isinstance(variables, Ring) else ring(variables)
    return problem(0, conditions, declared, timeout, is_complete=True)[1]


def _optimum(
    function: str, f: Expression, S: RegionLike | None, gap: Real | None, timeout: Seconds
) -> tuple[Coordinate, list[Coordinate]]:
    objective, feasible = problem(f, [] if S is None else S, S.ring if isinstance(S, Region) else None, timeout)
    return call(function, objective, feasible, gap=gap, timeout=timeout)


def minimize(
    f: Expression, S: RegionLike | None = None, gap: Real | None = None, *, timeout: Seconds = None
) -> tuple[Coordinate, list[Coordinate]]:
    """Help.

    The point is in the order of the variables of S if that is a `Region`, and otherwise as `region` orders them.
    """
    return _optimum("minimize", f, S, gap, timeout)


def maximize(
    f: Expression, S: RegionLike | None = None, gap: Real | None = None, *, timeout: Seconds = None
) -> tuple[Coordinate, list[Coordinate]]:
    return _optimum("maximize", f, S, gap, timeout)


def read_region(
    path: Path,
    field: FieldLike | None = None,
    *,
    parameters: Path | None = None,
    values: Mapping[Any, Real] | None = None,
    free: Iterable[Any] | None = None,
    timeout: Seconds = None,
) -> Region:
    return call("read_region", path, timeout=timeout, **reading(field, parameters, values, free, None))


def parse_region(
    text: str,
    field: FieldLike | None = None,
    *,
    parameters: Path | None = None,
    values: Mapping[Any, Real] | None = None,
    free: Iterable[Any] | None = None,
    timeout: Seconds = None,
) -> Region:
    return call("parse_region", text, timeout=timeout, **reading(field, parameters, values, free, None))


def read_problem(
    path: Path,
    field: FieldLike | None = None,
    *,
    parameters: Path | None = None,
    values: Mapping[Any, Real] | None = None,
    free: Iterable[Any] | None = None,
    timeout: Seconds = None,
) -> tuple[Polynomial,Region]:
    return call("read_problem", path, timeout=timeout, **reading(field, parameters, values, free, None))


def parse_problem(
    text: str,
    field: FieldLike | None = None,
    *,
    parameters: Path | None = None,
    values: Mapping[Any, Real] | None = None,
    free: Iterable[Any] | None = None,
    timeout: Seconds = None,
) -> tuple[Polynomial,Region]:
    return call("parse_problem", text, timeout=timeout, **reading(field, parameters, values, free, None))

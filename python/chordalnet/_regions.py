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
        """The variables of a ring, or of the ring of an ideal, a network or a region, largest first."""
        return call("vars", self)

    def is_empty(self, *, timeout: Seconds = None) -> bool:
        """Whether there is no solution over the algebraic closure. For a Region, whether it has no real point."""
        return call("is_empty", self, timeout=timeout)

    def is_subset(self, other: RegionLike, *, timeout: Seconds = None) -> bool:
        """Whether every point of A is in B. For regions, this proves the claim B from the assumptions A.

        A is this region, and B is `other`.
        """
        return (self & ~region(other, timeout=timeout)).is_empty(timeout=timeout)

    def same_set(self, other: RegionLike, *, timeout: Seconds = None) -> bool:
        """Whether two sets have the same points."""
        second = region(other, timeout=timeout)
        return (self & ~second | second & ~self).is_empty(timeout=timeout)

    def real_count(self, *, timeout: Seconds = None) -> int:
        """The number of points of a Region, or of the real points of a set at which each polynomial in `positive` is
        above zero and each in `nonnegative` at least zero. Every sign is decided exactly. Infinitely many are an
        error.
        """
        return call("real_count", self, timeout=timeout)

    def real_solutions(self, limit: int | None = None, *, timeout: Seconds = None) -> list[list[Coordinate]]:
        """The points that `real_count` counts, or `limit` of them, in ascending lexicographic order."""
        return call("real_solutions", self, limit=limit, timeout=timeout)

    def real_sample(self, *, timeout: Seconds = None) -> list[Coordinate]:
        """One of the points that `real_count` counts, exactly uniformly. Of infinitely many, one with simple
        fractions for coordinates where there is room for them.
        """
        return call("real_sample", self, timeout=timeout)

    def project(self, variables: Iterable[Expression], *, timeout: Seconds = None) -> Region:
        """The exact image of a set in some variables, in the ring of those. That of a Region is a short formula, and
        in one variable it prints as intervals.
        """
        return call("project", self, self._polys(variables), timeout=timeout)

    def solve(self, unknowns: Iterable[Expression] | None = None, *, timeout: Seconds = None) -> list[Solution]:
        """The solutions as a person would write them: with fractions and square roots where those suffice, and
        otherwise as numbered roots. With `unknowns`, the other variables are parameters, and the formulas give all
        solutions for almost every value of those. Equations alone have their complex solutions, and a Region its
        real ones.
        """
        return call("solve", self, unknowns=self._polys(unknowns), timeout=timeout)

    def real_count_regions(
        self, parameters: Iterable[Expression], *, timeout: Seconds = None
    ) -> list[tuple[list[Exact], int]]:
        """A point in each open part of the plane of two parameters between the critical curves, with the number of
        points of S over that part. Conditions on the parameters alone bound the plane.
        """
        return call("real_count_regions", self, self._polys(ordered(parameters)), timeout=timeout)

    def draw_regions(self, parameters: Iterable[Expression], path: Path, *, timeout: Seconds = None) -> None:
        """Writes that plane as .svg or .tex, coloured by the number of points, with the curves at which it changes."""
        call("draw_regions", self, self._polys(ordered(parameters)), path, timeout=timeout)

    def show(self, *, timeout: Seconds = None) -> None:
        """Draws a value in the terminal, to fit its width. A region needs one or two variables."""
        call("show", self, timeout=timeout)

    def draw(self, path: Path, *, timeout: Seconds = None) -> None:
        """Writes a picture as .svg, .dot or .tex (TikZ). With `inequations=false`, a network's inequations are
        dropped and its nodes are merged again. Of a region, the edges that belong to it are solid, and the others
        dashed.
        """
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
    """The global minimum of f on S, or on all real points, and a point that attains it. Both are exact. It is an
    error if S is empty, if f is unbounded, or if its infimum is not attained. With `gap=g`, which reaches far larger
    problems, it gives a point that is proved to lie in S and its value v, and proves that no point has a value below
    v - g*max(1, abs(v)).

    The point is in the order of the variables of S if that is a `Region`, and otherwise as `region` orders them.
    """
    return _optimum("minimize", f, S, gap, timeout)


def maximize(
    f: Expression, S: RegionLike | None = None, gap: Real | None = None, *, timeout: Seconds = None
) -> tuple[Coordinate, list[Coordinate]]:
    """The global maximum, as `minimize` gives the minimum."""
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
    """The region in a file: a plain list, ODEs or a pasted program with its inequalities and assumptions, or an
    SMT-LIB script in the logic QF_NRA. A square root of a number is a coefficient. The options are those of
    `read_system`.
    """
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
    """What `read_region` would make of a file with this text."""
    return call("parse_region", text, timeout=timeout, **reading(field, parameters, values, free, None))


def read_problem(
    path: Path,
    field: FieldLike | None = None,
    *,
    parameters: Path | None = None,
    values: Mapping[Any, Real] | None = None,
    free: Iterable[Any] | None = None,
    timeout: Seconds = None,
) -> tuple[Polynomial, Region]:
    """The polynomial that a file minimizes, and its region: a plain list with one line `minimize f`, or a call of
    Mathematica's or Maple's optimizers. For `maximize f` it gives -f.
    """
    return call("read_problem", path, timeout=timeout, **reading(field, parameters, values, free, None))


def parse_problem(
    text: str,
    field: FieldLike | None = None,
    *,
    parameters: Path | None = None,
    values: Mapping[Any, Real] | None = None,
    free: Iterable[Any] | None = None,
    timeout: Seconds = None,
) -> tuple[Polynomial, Region]:
    """What `read_problem` would make of a file with this text."""
    return call("parse_problem", text, timeout=timeout, **reading(field, parameters, values, free, None))

"""Matrices of polynomials, as lists of rows."""

from __future__ import annotations

from collections.abc import Iterable

from ._algebra import Expression, Polynomial, items
from ._calls import Seconds, call
from ._ideals import ideal


def _in_one_ring(rows: Iterable[Iterable[Expression]]) -> list[list[Polynomial]]:
    given = [items(row) for row in (rows.tolist() if hasattr(rows, "tolist") else items(rows))]
    entries = [entry for row in given for entry in row]
    polynomials = iter(ideal(entries).ring._polys(entries))
    return [[next(polynomials) for _ in row] for row in given]


def minors(rows: Iterable[Iterable[Expression]], k: int, *, timeout: Seconds = None) -> list[Polynomial]:
    """The determinants of all k x k submatrices, by their rows and then their columns in lexicographic order."""
    return call("minors", _in_one_ring(rows), k, timeout=timeout)


def jacobian(fs: Iterable[Expression], xs: Iterable[Expression], *, timeout: Seconds = None) -> list[list[Polynomial]]:
    """The matrix of partial derivatives, with a row for each polynomial and a column for each variable."""
    return call("jacobian", *_in_one_ring([fs, xs]), timeout=timeout)

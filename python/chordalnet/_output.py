"""Tables and plots."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._calls import Path, call, ordered


def table(rows: Iterable[Iterable[Any]], header: Iterable[object] | None = None) -> None:
    """Help.

    A point is a plain list here, so pass `header=I.vars()` for that.
    """
    call("table", [tuple(ordered(row)) for row in ordered(rows)], header=_names(header))


def plot(
    points: Iterable[Iterable[Any]],
    path: Path | None = None,
    *,
    log: bool = False,
    log_x: bool = False,
    header: Iterable[object] | None = None,
    ylabel: str | None = None,
) -> None:
    call("plot", ordered(points), path=path, log=log, log_x=log_x, header=_names(header), ylabel=ylabel)


def _names(header: Iterable[object] | None) -> list[str] | None:
    return None if header is None else [str(name) for name in ordered(header)]

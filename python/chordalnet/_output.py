"""Tables and plots."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._calls import Path, call, ordered


def table(rows: Iterable[Iterable[Any]], header: Iterable[object] | None = None) -> None:
    """Prints rows, which are lists or tuples, in aligned columns. Points have their variables for a header.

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
    """Plots points to an .svg or .tex file, or in the terminal. A row `(x, y, ...)` has a value for each series; a
    list of lists of rows gives several series too. `header` names the x axis and then each series, and `ylabel` the
    y axis. `log` and `log_x` make the axes logarithmic. Points are joined if their x only rises or only falls.
    """
    call("plot", ordered(points), path=path, log=log, log_x=log_x, header=_names(header), ylabel=ylabel)


def _names(header: Iterable[object] | None) -> list[str] | None:
    return None if header is None else [str(name) for name in ordered(header)]

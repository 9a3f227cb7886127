"""Files of graphs and networks, and exports."""

from __future__ import annotations

from collections.abc import Iterable

from ._calls import Path, Seconds, call
from ._graphs import ChordalGraph, Graph, GraphLike
from ._ideals import Ideal
from ._regions import Region
from ._sets import Chain, Network


def read_graph(path: Path, *, timeout: Seconds = None) -> Graph:
    """The graph in a DIMACS .col, PACE .gr, Matrix Market, graph6 or edge-list file."""
    return call("read_graph", path, timeout=timeout)


def read_graphs(path: Path, *, timeout: Seconds = None) -> list[Graph]:
    """All graphs in a file. A graph6 file can hold many."""
    return call("read_graphs", path, timeout=timeout)


def load(path: Path, *, timeout: Seconds = None) -> Network:
    """The network in a file that `save` wrote."""
    return call("load", path, timeout=timeout)


def export(
    value: Ideal | Network | Region | Chain | GraphLike | ChordalGraph | Iterable[Ideal] | Iterable[Chain],
    path: Path,
    *,
    timeout: Seconds = None,
) -> None:
    """Writes a value for another tool, in the format of the extension: ideals as .m2, .sing or .ms; a graph as .gr
    or .col; a chordal graph as .td; a network or chains as .json; a region as .smt2.
    """
    call("export", value, path, timeout=timeout)

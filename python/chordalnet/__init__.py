"""Chordal networks for large sparse polynomial systems.

>>> import chordalnet as cn
>>> cn.colorings(cn.cycle(100), 3).count() == 2**100 + 2
True
>>> cn.ideal(["x*y", "x*z"]).minimal_primes()
[ideal(x), ideal(y, z)]

The questions are the methods of `Ideal`, `Network` and `Region`, under their names in the cn language. `run` runs that
language, and `solve` stands in for SymPy's.
"""

from . import _magic, _native, _pickling
from ._algebra import GF, QQ, Field, Polynomial, Ring, extension, ring
from ._calls import help as help
from ._calls import run, seed, set_certify
from ._errors import Error, FileError, InfiniteError, LimitError, Timeout
from ._families import (
    adjacent_minors,
    adjacent_permanents,
    binary_tree,
    binomial_edge_ideal,
    birth_death,
    card_moves,
    card_state,
    colorings,
    complete,
    cycle,
    cyclic_minors,
    cyclic_permanents,
    edge_ideal,
    grid,
    lattice_walk,
    linkage,
    path,
    phosphorylation_cycle,
    planar_arm,
    star,
    wheel,
)
from ._files import export, load, read_graph, read_graphs
from ._graphs import ChordalGraph, Graph, graph
from ._ideals import Ideal, ideal, parse_system, read_system, triangularize
from ._magic import load_ipython_extension as load_ipython_extension
from ._matrices import jacobian, minors
from ._numbers import Number
from ._output import plot, table
from ._regions import Region, maximize, minimize, parse_problem, parse_region, read_problem, read_region, region
from ._sets import Chain, Network, Node, StateDiagram
from ._solutions import Solution
from ._solve import solve

__version__ = _native.version
# `help` is left out, so that a star import does not hide the built-in.
__all__ = [
    "Chain",
    "ChordalGraph",
    "Error",
    "Field",
    "FileError",
    "GF",
    "Graph",
    "Ideal",
    "InfiniteError",
    "LimitError",
    "Network",
    "Node",
    "Number",
    "Polynomial",
    "QQ",
    "Region",
    "Ring",
    "Solution",
    "StateDiagram",
    "Timeout",
    "adjacent_minors",
    "adjacent_permanents",
    "binary_tree",
    "binomial_edge_ideal",
    "birth_death",
    "card_moves",
    "card_state",
    "colorings",
    "complete",
    "cycle",
    "cyclic_minors",
    "cyclic_permanents",
    "edge_ideal",
    "export",
    "extension",
    "graph",
    "grid",
    "ideal",
    "jacobian",
    "lattice_walk",
    "linkage",
    "load",
    "maximize",
    "minimize",
    "minors",
    "parse_problem",
    "parse_region",
    "parse_system",
    "path",
    "phosphorylation_cycle",
    "planar_arm",
    "plot",
    "read_graph",
    "read_graphs",
    "read_problem",
    "read_region",
    "read_system",
    "region",
    "ring",
    "run",
    "seed",
    "set_certify",
    "solve",
    "star",
    "table",
    "triangularize",
    "wheel",
]

_pickling.register()
_magic.register_if_running()

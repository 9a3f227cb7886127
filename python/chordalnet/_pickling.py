"""How values are pickled. What has been worked out about one is not kept."""

from __future__ import annotations

import copyreg
import functools
import pathlib
import tempfile
from typing import Any

from ._algebra import GF, QQ, Field, Polynomial, Ring, extension
from ._calls import Object, Symbols, wrap
from ._errors import Error
from ._files import load
from ._graphs import ChordalGraph, Graph
from ._ideals import Ideal
from ._native import Handle
from ._numbers import Number
from ._regions import Region
from ._sets import Chain, Network, Node, StateDiagram
from ._solutions import Solution

# A function, and the arguments for which it gives the value again.
Recipe = tuple[Any, tuple[Any, ...]]


def _field(characteristic: int, modulus: str | None) -> Field:
    prime_field = GF(characteristic) if characteristic else QQ
    return prime_field if modulus is None else extension(prime_field, modulus)


def _field_recipe(field: Field) -> Recipe:
    generator = field._handle.extension()
    return _field, (field.characteristic(), generator[1] if generator else None)


def _ring(field: Field, names: list[str], symbols: Symbols) -> Ring:
    return wrap(Handle.ring(field._handle, names), symbols)


def _ring_recipe(ring: Ring) -> Recipe:
    return _ring, (ring.field, ring._handle.names(), ring._symbols)


@functools.lru_cache(maxsize=16)
def _shared(ring: Ring) -> Ring:
    """One object for equal rings, which a pickle then holds once."""
    return ring


def _assembled(ring: Ring, plain: list[Any], symbols: Symbols) -> Object:
    return wrap(ring._handle.assembled(plain), symbols)


def _plain_recipe(value: Object) -> Recipe:
    ring, plain = value._handle.plain()
    return _assembled, (_shared(wrap(ring, {})), plain, value._symbols)


def _network(content: bytes, symbols: Symbols) -> Network:
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "pickled.cnet")
        path.write_bytes(content)
        return wrap(load(path)._handle, symbols)


def _network_recipe(network: Network) -> Recipe:
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "pickled.cnet")
        network.save(path)
        return _network, (path.read_bytes(), network._symbols)


def _graph(labels: list[str], edges: list[tuple[int, int]], order: list[int] | None) -> Graph:
    graph: Graph = wrap(Handle.graph(labels, edges), {})
    return graph if order is None else graph.chordal_completion(order)


def _graph_recipe(graph: Graph) -> Recipe:
    if not isinstance(graph, ChordalGraph):
        return _graph, (graph.labels(), graph.edges(), None)
    return _graph, (graph.labels(), sorted({*graph.edges()} - {*graph.fill_edges()}), graph.elimination_order())


def _refuse(part: Object) -> Recipe:
    raise Error(f"a {type(part).__name__} is a view of a network; pickle the network instead")


def register() -> None:
    recipes: dict[type, Any] = {Field: _field_recipe, Ring: _ring_recipe, Network: _network_recipe}
    recipes |= dict.fromkeys([Number, Polynomial, Ideal, Region, Solution], _plain_recipe)
    recipes |= dict.fromkeys([Graph, ChordalGraph], _graph_recipe)
    recipes |= dict.fromkeys([Node, Chain, StateDiagram], _refuse)
    for kind, recipe in recipes.items():
        copyreg.pickle(kind, recipe)

"""Graphs, and what can be drawn."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

from ._calls import Object, Path, Seconds, call, compute, ordered
from ._errors import Error, LimitError
from ._native import Kind

if TYPE_CHECKING:
    import networkx

GraphLike: TypeAlias = "Graph | networkx.Graph"

# A notebook shows the text of a value instead, if its picture takes longer than this or has more characters.
DISPLAY_SECONDS = 5.0
_DISPLAY_LENGTH = 2_000_000


def picture(value: Object) -> str | None:
    """The SVG text that a notebook shows."""
    try:
        svg = value._handle.svg(DISPLAY_SECONDS)
    except LimitError:
        return None
    return svg if len(svg) <= _DISPLAY_LENGTH else None


class Drawable(Object):
    """A value that can be drawn."""

    def show(self, *, timeout: Seconds = None) -> None:
        """Draws a value in the terminal, to fit its width. A region needs one or two variables."""
        call("show", self, timeout=timeout)

    def draw(self, path: Path, *, inequations: bool = True, timeout: Seconds = None) -> None:
        """Writes a picture as .svg, .dot or .tex (TikZ). With `inequations=false`, a network's inequations are
        dropped and its nodes are merged again. Of a region, the edges that belong to it are solid, and the others
        dashed.
        """
        call("draw", self, path, inequations=inequations, timeout=timeout)


class Picture(Drawable):
    """A value that a notebook shows as its picture."""

    def _repr_svg_(self) -> str | None:
        return picture(self)


class Graph(Picture, kind=Kind.Graph):
    """A simple graph on the vertices 0, 1, 2 and so on, each with a label."""

    def vertices(self) -> list[int]:
        """The vertices, which are always 0..n."""
        return call("vertices", self)

    def edges(self) -> list[tuple[int, int]]:
        """The edges in ascending order, each with its smaller end first."""
        return call("edges", self)

    def labels(self) -> list[str]:
        """The name of each vertex: as in the graph's file, or that of its variable, or else its number."""
        return call("labels", self)

    def is_chordal(self, *, timeout: Seconds = None) -> bool:
        """Whether every cycle of four or more vertices has a chord."""
        return call("is_chordal", self, timeout=timeout)

    def treewidth_bound(self, *, timeout: Seconds = None) -> int:
        """An upper bound on the treewidth: one less than the clique number of the best completion found."""
        return call("treewidth_bound", self, timeout=timeout)

    def chordal_completion(self, order: Iterable[int] | None = None, *, timeout: Seconds = None) -> ChordalGraph:
        """The chordal graph made by eliminating the vertices in an order, or in a good one found automatically."""
        return call("chordal_completion", self, order=None if order is None else ordered(order), timeout=timeout)

    def read_decomposition(self, path: Path, *, timeout: Seconds = None) -> ChordalGraph:
        """The completion of G that a PACE .td file describes, after checking that it is a tree decomposition of G."""
        return call("read_decomposition", self, path, timeout=timeout)

    def to_networkx(self) -> Any:
        """The NetworkX graph on the same vertices, with their labels as the attribute "label"."""
        try:
            import networkx
        except ImportError:
            raise Error("this needs NetworkX: pip install networkx") from None
        result = networkx.Graph()
        result.add_nodes_from((vertex, {"label": label}) for vertex, label in enumerate(self.labels()))
        result.add_edges_from(self.edges())
        return result


class ChordalGraph(Graph, kind=Kind.ChordalGraph):
    """A chordal graph, with a perfect elimination order."""

    def clique_number(self) -> int:
        """The size of the largest clique."""
        return call("clique_number", self)

    def cliques(self) -> list[list[int]]:
        """The clique of each rank, in elimination order, each starting with its own vertex."""
        return call("cliques", self)

    def fill_edges(self) -> list[tuple[int, int]]:
        """The edges that the completion added."""
        return call("fill_edges", self)

    def elimination_order(self) -> list[int]:
        """The vertex of each rank."""
        return call("elimination_order", self)

    def elimination_tree(self) -> list[tuple[int, int]]:
        """Each vertex with its parent, in elimination order. A root, of which each component has one, is left out."""
        return call("elimination_tree", self)


def graph(n: int | GraphLike, edges: Iterable[tuple[int, int]] | None = None) -> Graph:
    """The graph on n vertices with some edges, or that of a NetworkX graph.

    Vertex i is then its node i in its own order. Directions and repeated edges do not count. Every function that takes
    a graph also takes one of NetworkX.
    """
    if isinstance(n, int) or edges is not None:
        return call("graph", n, [] if edges is None else [tuple(edge) for edge in edges])
    return compute("let G: Graph = _0\nG", n)

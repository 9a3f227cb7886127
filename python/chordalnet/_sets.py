"""The questions that an ideal and a network both answer about their solutions, and the parts of a network."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeAlias

from ._algebra import Expression, InRing, Polynomial, items
from ._calls import Exact, Object, Path, Real, Seconds, call, ordered
from ._graphs import ChordalGraph, Drawable, Picture
from ._native import Kind
from ._numbers import Coordinate

if TYPE_CHECKING:
    from ._ideals import Ideal
    from ._regions import Region
    from ._solutions import Solution

# Polynomials whose sign is prescribed. True stands for all variables.
Signed: TypeAlias = "Expression | Iterable[Expression] | bool | None"


class Solutions(InRing, Drawable):
    """The solutions of a system. Points are lists in the order of `vars()`.

    A call with a `timeout` raises `Timeout` after so many seconds. Ctrl-C stops any call.
    """

    def _signed(self, given: Signed) -> list[Polynomial] | None:
        if isinstance(given, bool):
            return self.vars() if given else None
        return None if given is None else self._polys(items(given))

    def vars(self) -> list[Polynomial]:
        """The variables of a ring, or of the ring of an ideal, a network or a region, largest first."""
        return call("vars", self)

    def variable(self, name: str) -> Polynomial:
        """The variable with this name, in a ring or in the ring of an ideal or a network."""
        return call("variable", self, name)

    def is_empty(self, *, timeout: Seconds = None) -> bool:
        """Whether there is no solution over the algebraic closure. For a Region, whether it has no real point."""
        return call("is_empty", self, timeout=timeout)

    def dim(self, *, timeout: Seconds = None) -> int:
        """The dimension; -1 for the empty set."""
        return call("dim", self, timeout=timeout)

    def codim(self, *, timeout: Seconds = None) -> int:
        """The number of variables less the dimension."""
        return call("codim", self, timeout=timeout)

    def count(self, *, timeout: Seconds = None) -> int:
        """The number of distinct solutions over the algebraic closure. An infinite set is an error.

        That error is an `InfiniteError`.
        """
        return call("count", self, timeout=timeout)

    def set_degree(self, *, timeout: Seconds = None) -> int:
        """The sum of the degrees of the components of the highest dimension, without multiplicities."""
        return call("set_degree", self, timeout=timeout)

    def euler_characteristic(self, *, timeout: Seconds = None) -> int:
        """The topological Euler characteristic of the complex solutions of a system in characteristic 0."""
        return call("euler_characteristic", self, timeout=timeout)

    def sample(self, *, timeout: Seconds = None) -> list[Coordinate]:
        """A random solution, in ring order. It is exactly uniform on a finite set, and otherwise lies on a chain of
        the highest dimension. Over GF(q) its coordinates are in GF(q), and it comes from a lower chain if no such
        point turns up on the highest.
        """
        return call("sample", self, timeout=timeout)

    def solutions(self, limit: int | None = None, *, timeout: Seconds = None) -> list[list[Coordinate]]:
        """The solutions of a finite set, or the first `limit`, in the same order on every run. Over GF(q) it lists
        those with coordinates in GF(q), and warns if there are others.
        """
        return call("solutions", self, limit=limit, timeout=timeout)

    def solve(self, unknowns: Iterable[Expression] | None = None, *, timeout: Seconds = None) -> list[Solution]:
        """The solutions as a person would write them: with fractions and square roots where those suffice, and
        otherwise as numbered roots. With `unknowns`, the other variables are parameters, and the formulas give all
        solutions for almost every value of those. Equations alone have their complex solutions, and a Region its
        real ones.
        """
        return call("solve", self, unknowns=self._polys(unknowns), timeout=timeout)

    def marginals(self, *, timeout: Seconds = None) -> list[list[tuple[Coordinate, int]]]:
        """For each variable in ring order, each value that it takes on a finite set, ascending, with the number of
        solutions that give it that value. All coordinates must lie in the ground field.
        """
        return call("marginals", self, timeout=timeout)

    def weight_counts(self, weights: Iterable[int], *, timeout: Seconds = None) -> list[tuple[int, int]]:
        """Each value of `sum(weights[i] * point[i])` on a finite set, ascending, with its number of solutions.
        Coordinates must be integers, and one in GF(p) counts as the integer in `0..p`. One in an extension of GF(p)
        counts as the number that has its coefficients for digits.
        """
        return call("weight_counts", self, ordered(weights), timeout=timeout)

    def cheapest(self, weights: Iterable[Real], *, timeout: Seconds = None) -> tuple[Exact, int, list[Coordinate]]:
        """The least value of `sum(weights[i] * point[i])` on a finite set, the number of solutions that reach it,
        and one of them. All coordinates must lie in the ground field.
        """
        return call("cheapest", self, ordered(weights), timeout=timeout)

    def in_radical(self, h: Expression, *, timeout: Seconds = None) -> bool:
        """Whether h vanishes on the whole set. The test is randomized: `true` is wrong with probability below 2^-40."""
        return call("in_radical", self._poly(h), self, timeout=timeout)

    def minimal_primes(self, top: int | None = None, *, timeout: Seconds = None) -> list[Ideal]:
        """The minimal primes over the ground field, by falling dimension. With `top=k`, only those of dimension
        above dim(N) - k. A prime knows its dimension, and works out its generators when first asked.
        """
        return call("minimal_primes", self, top=top, timeout=timeout)

    def prime_counts(self, top: int | None = None, *, timeout: Seconds = None) -> list[tuple[int, int]]:
        """Each dimension that has a minimal prime, with their number, highest first. `top` is as in
        `minimal_primes`. Monomial ideals, and often `top=1`, are counted without any listing.
        """
        return call("prime_counts", self, top=top, timeout=timeout)

    def closure(self, *, timeout: Seconds = None) -> Ideal:
        """The radical ideal of the Zariski closure."""
        return call("closure", self, timeout=timeout)

    def reals(self, *, timeout: Seconds = None) -> Region:
        """The real points of an ideal or a network. Comparing polynomials with `<`, `<=`, `>` or `>=` gives a Region
        too, and `and`, `or`, `not`, `all` and `any` combine them.
        """
        return call("reals", self, timeout=timeout)

    def real_count(
        self,
        *,
        positive: Signed = False,
        nonnegative: Signed = False,
        timeout: Seconds = None,
    ) -> int:
        """The number of points of a Region, or of the real points of a set at which each polynomial in `positive` is
        above zero and each in `nonnegative` at least zero. Every sign is decided exactly. Infinitely many are an
        error.

        `positive=True` asks that of all variables.
        """
        return call(
            "real_count", self, positive=self._signed(positive), nonnegative=self._signed(nonnegative), timeout=timeout
        )

    def real_solutions(
        self,
        *,
        positive: Signed = False,
        nonnegative: Signed = False,
        limit: int | None = None,
        timeout: Seconds = None,
    ) -> list[list[Coordinate]]:
        """The points that `real_count` counts, or `limit` of them, in ascending lexicographic order."""
        return call(
            "real_solutions",
            self,
            positive=self._signed(positive),
            nonnegative=self._signed(nonnegative),
            limit=limit,
            timeout=timeout,
        )

    def real_sample(
        self,
        *,
        positive: Signed = False,
        nonnegative: Signed = False,
        timeout: Seconds = None,
    ) -> list[Coordinate]:
        """One of the points that `real_count` counts, exactly uniformly. Of infinitely many, one with simple
        fractions for coordinates where there is room for them.
        """
        return call(
            "real_sample", self, positive=self._signed(positive), nonnegative=self._signed(nonnegative), timeout=timeout
        )

    def generic_count(self, parameters: Iterable[Expression], *, timeout: Seconds = None) -> int:
        """The number of points over almost every value of the parameters. It is an error if that is infinite."""
        return call("generic_count", self, self._polys(parameters), timeout=timeout)

    def generic(self, parameters: Iterable[Expression], *, timeout: Seconds = None) -> Network:
        """The points over almost every value of the parameters, as formulas. The parameters come last, and their
        inequations say where the formulas hold.
        """
        return call("generic", self, self._polys(parameters), timeout=timeout)

    def classify(self, parameters: Iterable[Expression], *, timeout: Seconds = None) -> list[tuple[int, Network]]:
        """Each number of points that occurs, ascending, with the exact set of the parameters' values that give it.
        -1 stands for infinitely many.
        """
        return call("classify", self, self._polys(parameters), timeout=timeout)

    def real_count_ranges(
        self,
        k: Expression,
        low: Real,
        high: Real,
        *,
        positive: Signed = False,
        nonnegative: Signed = False,
        timeout: Seconds = None,
    ) -> list[tuple[Coordinate, Coordinate, int]]:
        """The range from `low` to `high` of the variable k, cut exactly where the number of real points differs
        between the two sides, with that number for each piece. Single exceptional values are passed over.
        """
        return call(
            "real_count_ranges",
            self,
            self._poly(k),
            low,
            high,
            positive=self._signed(positive),
            nonnegative=self._signed(nonnegative),
            timeout=timeout,
        )

    def draw_branches(
        self,
        k: Expression,
        x: Expression,
        low: Real,
        high: Real,
        path: Path,
        *,
        positive: Signed = False,
        nonnegative: Signed = False,
        timeout: Seconds = None,
    ) -> None:
        """Writes the bifurcation diagram of the polynomial x against the variable k as .svg or .tex, with its folds
        marked. For differential equations, the branches that are not stable are dashed.
        """
        call(
            "draw_branches",
            self,
            self._poly(k),
            self._poly(x),
            low,
            high,
            path,
            positive=self._signed(positive),
            nonnegative=self._signed(nonnegative),
            timeout=timeout,
        )

    def set_union(self, other: Solutions, *, timeout: Seconds = None) -> Network:
        """The points of either of two sets in one ring. They may have different orders and graphs."""
        return call("set_union", self, other, timeout=timeout)

    def set_intersection(self, other: Solutions, *, timeout: Seconds = None) -> Network:
        """The points of both sets."""
        return call("set_intersection", self, other, timeout=timeout)

    def set_difference(self, other: Solutions, *, timeout: Seconds = None) -> Network:
        """The points of A that are not in B.

        A is this set, and B is `other`.
        """
        return call("set_difference", self, other, timeout=timeout)

    def is_subset(self, other: Solutions, *, timeout: Seconds = None) -> bool:
        """Whether every point of A is in B. For regions, this proves the claim B from the assumptions A.

        A is this set, and B is `other`.
        """
        return call("is_subset", self, other, timeout=timeout)

    def same_set(self, other: Solutions, *, timeout: Seconds = None) -> bool:
        """Whether two sets have the same points."""
        return call("same_set", self, other, timeout=timeout)

    def restrict(
        self,
        zero: Iterable[Expression] | None = None,
        nonzero: Iterable[Expression] | None = None,
        *,
        timeout: Seconds = None,
    ) -> Network:
        """The points at which each polynomial in `zero` vanishes, and none in `nonzero` does."""
        return call("restrict", self, zero=self._polys(zero), nonzero=self._polys(nonzero), timeout=timeout)

    def project(self, variables: Iterable[Expression], *, timeout: Seconds = None) -> Network:
        """The exact image of a set in some variables, in the ring of those. That of a Region is a short formula, and
        in one variable it prints as intervals.
        """
        return call("project", self, self._polys(variables), timeout=timeout)

    def eliminate(self, k: int, *, timeout: Seconds = None) -> Network:
        """The exact image of the set without the variables of the first k ranks, in the ring of the others."""
        return call("eliminate", self, k, timeout=timeout)

    def var_order(self, *, timeout: Seconds = None) -> list[Polynomial]:
        """The variable of each rank, the first eliminated first."""
        return call("var_order", self, timeout=timeout)

    def chordal_graph(self, *, timeout: Seconds = None) -> ChordalGraph:
        """The chordal graph that the network lies on. Vertex i is the ring's variable i."""
        return call("chordal_graph", self, timeout=timeout)

    def width(self, *, timeout: Seconds = None) -> int:
        """The most nodes at one rank."""
        return call("width", self, timeout=timeout)

    def node_count(self, *, timeout: Seconds = None) -> int:
        """The number of nodes."""
        return call("node_count", self, timeout=timeout)

    def arc_count(self, *, timeout: Seconds = None) -> int:
        """The number of arcs."""
        return call("arc_count", self, timeout=timeout)

    def nodes(self, rank: int, *, timeout: Seconds = None) -> list[Node]:
        """The nodes of one rank. Each holds an equation, some inequations, or nothing."""
        return call("nodes", self, rank, timeout=timeout)

    def chain_count(self, *, timeout: Seconds = None) -> int:
        """The number of chains, which depends on the order."""
        return call("chain_count", self, timeout=timeout)

    def dim_counts(self, *, timeout: Seconds = None) -> list[tuple[int, int]]:
        """Each dimension that has a chain, with their number, highest first."""
        return call("dim_counts", self, timeout=timeout)

    def chains(self, dim: int | None = None, limit: int | None = None, *, timeout: Seconds = None) -> list[Chain]:
        """The chains by falling dimension: all of them, or those of dimension `dim`, or the first `limit`."""
        return call("chains", self, dim=dim, limit=limit, timeout=timeout)

    def top(self, *, timeout: Seconds = None) -> Network:
        """The network of the chains of the highest dimension."""
        return call("top", self, timeout=timeout)

    def dim_part(self, d: int, *, timeout: Seconds = None) -> Network:
        """The network of the chains of one dimension."""
        return call("dim_part", self, d, timeout=timeout)

    def state_diagram(self, *, timeout: Seconds = None) -> StateDiagram:
        """The finite-state diagram of a network whose ranks repeat up to a shift of the variables. Its walks are the
        network's chains without their inequations.
        """
        return call("state_diagram", self, timeout=timeout)

    def verify(self, *, timeout: Seconds = None) -> str:
        """Checks a network without the code that built it, and says what was checked and what could not be. At
        random points, the chains must be disjoint simple systems on which the input holds, and a finite set must
        have as many points as another method finds. A failed check is an error.
        """
        return call("verify", self, timeout=timeout)

    def save(self, path: Path, *, timeout: Seconds = None) -> None:
        """Writes a network to a .cnet file, which every later version can load."""
        call("save", self, path, timeout=timeout)


class Network(Solutions, Picture, kind=Kind.Network):
    """A set of points, as a diagram of disjoint triangular systems."""


class Node(Object, kind=Kind.Node):
    """An equation, some inequations or nothing, on one variable."""

    def equations(self) -> list[Polynomial]:
        """The polynomials that vanish on a chain, by rank, or on a node."""
        return call("equations", self)

    def inequations(self, *, timeout: Seconds = None) -> list[Polynomial]:
        """The polynomials that vanish nowhere on a chain, by rank, or on a node. For an ideal, the denominators of
        its text.
        """
        return call("inequations", self, timeout=timeout)


class Chain(Node, Picture, kind=Kind.Chain):
    """One triangular system of a network."""

    def dim(self) -> int:
        """The dimension; -1 for the empty set."""
        return call("dim", self)

    def codim(self) -> int:
        """The number of variables less the dimension."""
        return call("codim", self)

    def degree(self) -> int:
        """The total degree, or the degree in one variable; -1 for zero. For a chain, the number of its points over
        each value of its free variables. For an ideal, the degree of its top-dimensional part, with multiplicity.
        """
        return call("degree", self)

    def saturate(self, *, timeout: Seconds = None) -> Ideal:
        """The polynomials that some power of f, or of J, multiplies into I. For a chain, the radical ideal of its
        closure.
        """
        return call("saturate", self, timeout=timeout)

    def prem(self, f: Polynomial, *, timeout: Seconds = None) -> Polynomial:
        """The pseudo-remainder by g in its main variable, or by each equation of a chain in turn. It is 0 for a
        chain exactly when f vanishes on it; in characteristic p, that needs separable equations.
        """
        return call("prem", f, self, timeout=timeout)


class StateDiagram(Picture, kind=Kind.StateDiagram):
    """The finite-state diagram of a network whose ranks repeat."""

    def state_count(self) -> int:
        """The number of states."""
        return call("state_count", self)

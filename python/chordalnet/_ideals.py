"""Ideals, and making them from equations and files."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal

from . import _symbolic
from ._algebra import QQ, Expression, FieldLike, Polynomial, Ring, as_field, items, natural, ring
from ._calls import Path, Real, Seconds, call, compute, ordered, seconds, wrap
from ._errors import Error, FileError, LimitError
from ._graphs import DISPLAY_SECONDS, ChordalGraph, Graph
from ._native import Kind
from ._numbers import Coordinate
from ._sets import Network, Solutions

_DISPLAY_GENERATORS = 30


class Ideal(Solutions, kind=Kind.Ideal):
    """An ideal as it was written. It has `+`, `*`, `**`, `==` and `in`."""

    def triangularize(
        self,
        *,
        order: Iterable[Expression] | None = None,
        graph: ChordalGraph | None = None,
        nonzero: Iterable[Expression] | None = None,
        timeout: Seconds = None,
    ) -> Network:
        """The chordal network of an ideal's zero set, less the zeros of the polynomials in `nonzero`. The variables
        are eliminated in `order`, or as the chordal `graph` says, or else in a good order found automatically. An
        ideal becomes a network by itself wherever one is needed. In the automatic order, a hard network is finished
        only when its nodes are needed, which `dim`, `count` and the primes avoid.
        """
        return call(
            "triangularize", self, order=self._polys(order), graph=graph, nonzero=self._polys(nonzero), timeout=timeout
        )

    def generators(self, *, timeout: Seconds = None) -> list[Polynomial]:
        """The generators, as they were given. Of equations with denominators, the numerators."""
        return call("generators", self, timeout=timeout)

    def inequations(self, *, timeout: Seconds = None) -> list[Polynomial]:
        """The polynomials that vanish nowhere on a chain, by rank, or on a node. For an ideal, the denominators of
        its text.
        """
        return call("inequations", self, timeout=timeout)

    def groebner(self, order: Literal["grevlex", "lex"] = "grevlex", *, timeout: Seconds = None) -> list[Polynomial]:
        """The reduced Gröbner basis, monic and largest first. The order is "grevlex" unless it is "lex"."""
        return call("groebner", self, order=order, timeout=timeout)

    def normal_form(self, f: Expression, *, timeout: Seconds = None) -> Polynomial:
        """The remainder of f by the grevlex basis of I."""
        return call("normal_form", self._poly(f), self, timeout=timeout)

    def degree(self, *, timeout: Seconds = None) -> int:
        """The total degree, or the degree in one variable; -1 for zero. For a chain, the number of its points over
        each value of its free variables. For an ideal, the degree of its top-dimensional part, with multiplicity.
        """
        return call("degree", self, timeout=timeout)

    def radical(self, *, timeout: Seconds = None) -> Ideal:
        """The polynomials of which some power is in I."""
        return call("radical", self, timeout=timeout)

    def intersect(self, other: Ideal, *, timeout: Seconds = None) -> Ideal:
        """The polynomials that are in both ideals."""
        return call("intersect", self, other, timeout=timeout)

    def quotient(self, other: Ideal, *, timeout: Seconds = None) -> Ideal:
        """The polynomials that multiply all of J into I.

        I is this ideal, and J is `other`.
        """
        return call("quotient", self, other, timeout=timeout)

    def elimination_ideal(self, keep: Iterable[Expression], *, timeout: Seconds = None) -> Ideal:
        """The members of I in the variables `keep` alone, as an ideal of the same ring."""
        return call("elimination_ideal", self, self._polys(keep), timeout=timeout)

    def field_points(self, *, timeout: Seconds = None) -> Ideal:
        """The ideal of the solutions with every coordinate in GF(q): I, and x^q - x for each variable."""
        return call("field_points", self, timeout=timeout)

    def conservation_laws(self, *, timeout: Seconds = None) -> list[Polynomial]:
        """The linear forms that stay constant under the ODEs that an ideal was read from, in reduced echelon form."""
        return call("conservation_laws", self, timeout=timeout)

    def is_stable(self, point: Iterable[Coordinate | Real], *, timeout: Seconds = None) -> bool:
        """For differential equations and one of their steady states: whether every eigenvalue has a negative real
        part, among the states with the same conserved totals. The answer is exact.
        """
        return call("is_stable", self, ordered(point), timeout=timeout)

    def constraint_graph(self, *, timeout: Seconds = None) -> Graph:
        """The graph on the ring's variables that joins those that occur in one generator."""
        return call("constraint_graph", self, timeout=timeout)

    def subs(self, values: Mapping[Any, Expression], *, timeout: Seconds = None) -> Ideal:
        """f with g in place of the variable x. With a list of such pairs, all are put in at once, into a polynomial
        or into each generator of an ideal. The ring stays the same; to fix a parameter, use `restrict(I, zero=[k -
        1])`.

        Here `values` is a dictionary of those pairs.
        """
        return call("subs", self, self._substitution(values), timeout=timeout)

    def saturate(self, by: Expression | Ideal, *, timeout: Seconds = None) -> Ideal:
        """The polynomials that some power of f, or of J, multiplies into I. For a chain, the radical ideal of its
        closure.

        I is this ideal, and `by` is f or J.
        """
        return call("saturate", self, by if isinstance(by, Ideal) else self._poly(by), timeout=timeout)

    def to_sympy(self) -> list[Any]:
        """Its generators as SymPy expressions, and then an `Ne` for each denominator."""
        unequal = _symbolic.sympy_module().Ne
        return [f.to_sympy() for f in self.generators()] + [unequal(f.to_sympy(), 0) for f in self.inequations()]

    def __add__(self, other: Ideal) -> Ideal:
        return compute("_0 + _1", self, other)

    def __mul__(self, other: Ideal) -> Ideal:
        return compute("_0 * _1", self, other)

    def __pow__(self, exponent: int) -> Ideal:
        return compute("_0 ^ _1", self, exponent)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ideal) and compute("_0 == _1", self, other)

    def __contains__(self, f: Expression) -> bool:
        return compute("_1 in _0", self, self._poly(f))

    def _repr_latex_(self) -> str | None:
        try:
            zero, nonzero = compute("(generators(_0), inequations(_0))", self, timeout=DISPLAY_SECONDS)
        except LimitError:
            return None
        if len(zero) + len(nonzero) > _DISPLAY_GENERATORS:
            return None
        generators = r",\ ".join(f._latex() for f in zero) or "0"
        conditions = "".join(rf",\quad {f._latex()} \neq 0" for f in nonzero)
        return rf"$\langle {generators} \rangle{conditions}$"


def ideal(
    equations: Expression | Iterable[Expression],
    variables: Ring | str | Iterable[Expression] | None = None,
    field: FieldLike | None = None,
    *,
    timeout: Seconds = None,
) -> Ideal:
    """The ideal of some equations: SymPy expressions, `Eq` or `Ne`; texts such as "x^2 = y"; or polynomials.

    The zeros of a denominator are left out. A float counts as the decimal that it prints as. Unless `variables` are
    given, they are those of the polynomials' ring and then the others by name. The field is QQ unless it is given.

    >>> ideal(["x^2 + y^2 = 1", "x = y"]).count()
    2
    """
    if isinstance(equations, str) and variables is None:
        return parse_system(equations, field, timeout=timeout)
    return system(items(equations), variables, field, timeout, is_complete=True)


def refuse_truth_values(equations: list[Any]) -> None:
    if any(isinstance(equation, bool) for equation in equations):
        raise Error("an equation is True or False, as `==` makes it; write Eq(a, b) or a - b")


def system(
    given: list[Any],
    variables: Ring | str | Iterable[Expression] | None,
    field: FieldLike | None,
    timeout: Seconds,
    *,
    is_complete: bool,
) -> Ideal:
    """As `ideal`. Unless the list of variables is complete, others may follow them."""
    refuse_truth_values(given)
    polynomials = [equation for equation in given if isinstance(equation, Polynomial)]
    texts = [equation for equation in given if isinstance(equation, str)]
    others = [equation for equation in given if not isinstance(equation, Polynomial | str)]

    inherited: Ring | None = call("ideal", polynomials).ring if polynomials else None
    home = variables if isinstance(variables, Ring) else inherited
    ground = as_field(field) if field is not None else home.field if home else QQ
    if home and home.field != ground:
        raise Error(f"the field is {ground}, but the ring is over {home.field}")
    declared = variables if variables is None or isinstance(variables, Ring) else ring(variables, ground)
    known = {**(inherited._symbols if inherited else {}), **(declared._symbols if declared else {})}
    writer = _symbolic.Writer(ground._handle, ground.characteristic(), known, fractions=True)
    written = [writer.equation(equation) for equation in others]

    if declared and is_complete:
        names = declared._handle.names()
    else:
        first = list({name: None for earlier in (declared, inherited) if earlier for name in earlier._handle.names()})
        spelled = parse_system(",\n".join(texts), ground, timeout=timeout).ring._handle.names() if texts else []
        names = first + sorted({*spelled, *writer.names} - {*first}, key=natural)
    whole = ring(names, ground)
    try:
        parts = [whole._handle.system(writer.texts(written, names), True, seconds(timeout))]
        if texts:
            parts.append(whole._handle.system(texts, False, seconds(timeout)))
    except FileError as error:
        raise Error(str(error).replace("<equations>, line", "equation")) from None
    if polynomials:
        parts.append(call("ideal", whole, polynomials)._handle)
    return compute(" + ".join(f"_{at}" for at in range(len(parts))), *wrap(parts, writer.symbols), timeout=timeout)


def triangularize(
    I: Ideal,
    *,
    order: Iterable[Expression] | None = None,
    graph: ChordalGraph | None = None,
    nonzero: Iterable[Expression] | None = None,
    timeout: Seconds = None,
) -> Network:
    """The chordal network of an ideal's zero set, less the zeros of the polynomials in `nonzero`. The variables are
    eliminated in `order`, or as the chordal `graph` says, or else in a good order found automatically. An ideal
    becomes a network by itself wherever one is needed. In the automatic order, a hard network is finished only when
    its nodes are needed, which `dim`, `count` and the primes avoid.
    """
    if not isinstance(I, Ideal):
        raise Error(f"expected an Ideal, such as `ideal` makes, but found a {type(I).__name__}")
    return I.triangularize(order=order, graph=graph, nonzero=nonzero, timeout=timeout)


def _by_name(values: Mapping[Any, Real] | None) -> list[tuple[str, Real]] | None:
    return None if values is None else [(str(name), value) for name, value in dict(values).items()]


def reading(
    field: FieldLike | None,
    parameters: Path | None,
    values: Mapping[Any, Real] | None,
    free: Iterable[Any] | None,
    fix: Mapping[Any, Real] | None,
) -> dict[str, object]:
    return {
        "field": None if field is None else as_field(field),
        "parameters": parameters,
        "values": _by_name(values),
        "free": None if free is None else [str(name) for name in items(free)],
        "fix": _by_name(fix),
    }


def read_system(
    path: Path,
    field: FieldLike | None = None,
    *,
    parameters: Path | None = None,
    values: Mapping[Any, Real] | None = None,
    free: Iterable[Any] | None = None,
    fix: Mapping[Any, Real] | None = None,
    timeout: Seconds = None,
) -> Ideal:
    """The system in a file: msolve, SymbolicData, PHCpack, a plain list, a short program for another algebra system,
    a Boolean or logical model (its fixed points) or a list of ODEs (their steady states). `parameters` names a file
    of values to put in, `values` overrides some, and those in `free` stay variables. `fix` is a list of knock-outs,
    such as `[("p53", 0)]`: each replaces a variable's rule or ODE by a constant.

    Here `values` and `fix` are dictionaries.
    """
    return call("read_system", path, timeout=timeout, **reading(field, parameters, values, free, fix))


def parse_system(
    text: str,
    field: FieldLike | None = None,
    *,
    parameters: Path | None = None,
    values: Mapping[Any, Real] | None = None,
    free: Iterable[Any] | None = None,
    fix: Mapping[Any, Real] | None = None,
    timeout: Seconds = None,
) -> Ideal:
    """What `read_system` would make of a file with this text."""
    return call("parse_system", text, timeout=timeout, **reading(field, parameters, values, free, fix))

"""Fields, rings and polynomials."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _symbolic
from ._calls import Object, Real, Seconds, call, compute, ordered, wrap
from ._errors import Error, excerpt
from ._native import Handle, Kind
from ._numbers import Coordinate, Number

if TYPE_CHECKING:
    from sympy import Basic

    from ._regions import Region

# A polynomial, in any of the forms that are accepted.
Expression: TypeAlias = "Polynomial | str | Real | Basic"
# A field, its number of elements with 0 for QQ, or a text such as "GF(7)".
FieldLike: TypeAlias = "Field | int | str"

_SYMPY_TERMS = 50


class Field(Object, kind=Kind.Field):
    """`QQ`, a finite field or a number field."""

    def characteristic(self) -> int:
        """0 for QQ and number fields, and p for a field with a power of p elements."""
        return call("characteristic", self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))


QQ: Field = wrap(Handle.rationals(), {})


def GF(q: int) -> Field:
    """The field with p elements, for a prime below 2^1024 or a power of one below 2^63. Unless p is a prime, the
    field has a generator `alpha`, which for p up to 2^24 is a root of the Conway polynomial. The rational numbers
    are `QQ`.

    Here p is called `q`.
    """
    return call("GF", q)


def extension(field: FieldLike, modulus: str | Basic) -> Field:
    """QQ or GF(p) with a root of an irreducible polynomial, named as its variable is. In points over a number field,
    that is the complex root with the greatest real part, and then the greatest imaginary part.
    """
    return call("extension", as_field(field), str(modulus))


def as_field(field: FieldLike) -> Field:
    if isinstance(field, Field):
        return field
    if isinstance(field, numbers.Integral):
        return GF(field) if field else QQ
    if match := re.fullmatch(r"QQ|GF\((\d+)\)", str(field)):
        return GF(int(match[1])) if match[1] else QQ
    raise Error(f"expected a field such as QQ or GF(7), but found {excerpt(repr(field))}")


def items(values: object) -> list[Any]:
    """The items of a collection, or else the one value."""
    if isinstance(values, Mapping):
        raise Error(f"expected a list, but found {excerpt(values)}")
    is_many = isinstance(values, Iterable) or getattr(values, "is_Matrix", False)
    return list(values) if is_many and not isinstance(values, str) else [values]  # type: ignore[call-overload]


class Ring(Object, kind=Kind.Ring):
    """A field and some variables, largest first."""

    @cached_property
    def field(self) -> Field:
        """The ground field."""
        return call("field_of", self)

    def vars(self) -> list[Polynomial]:
        """The variables of a ring, or of the ring of an ideal, a network or a region, largest first."""
        return call("vars", self)

    def variable(self, name: str) -> Polynomial:
        """The variable with this name, in a ring or in the ring of an ideal or a network."""
        return call("variable", self, name)

    def field_generator(self) -> Polynomial:
        """The root that a ring's field was extended by, as a constant of the ring."""
        return call("field_generator", self)

    def poly(self, expression: Expression) -> Polynomial:
        """The polynomial that a text, a number or a SymPy expression stands for."""
        return self._polys([expression])[0]

    def _polys(self, expressions: Iterable[Expression]) -> list[Polynomial]:
        results: list[Any] = items(expressions)
        places = [at for at, given in enumerate(results) if not isinstance(given, Polynomial | str)]
        if places:
            declared = {name: symbol for name, symbol in self._symbols.items() if not symbol.is_Symbol}
            writer = _symbolic.Writer(self.field._handle, self.field.characteristic(), declared, fractions=False)
            written = [writer.expression(results[at]) for at in places]
            handles = self._handle.polynomials(writer.texts(written, self._handle.names()))
            symbols = {**writer.symbols, **self._symbols}
            for at, handle in zip(places, handles, strict=True):
                results[at] = wrap(handle, symbols)
        if texts := [given for given in results if isinstance(given, str)]:
            parsed = iter(compute("[poly(_0, text) for text in _1]", self, texts))
            results = [next(parsed) if isinstance(given, str) else given for given in results]
        return results

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ring) and (self.field, self._handle.names()) == (other.field, other._handle.names())

    def __hash__(self) -> int:
        return hash(tuple(self._handle.names()))


def natural(name: str) -> list[str | int]:
    """The key that puts x2 before x10."""
    return [int(part) if at % 2 else part for at, part in enumerate(re.split(r"([0-9]+)", name))]


def ring(variables: str | Iterable[Expression], field: FieldLike = QQ) -> Ring:
    """The ring in some variables, largest first: symbols, names, or one text such as "t, x[0..3]"."""
    given = re.findall(r"(?:\[[^]]*\]|[^\s,])+", variables) if isinstance(variables, str) else items(variables)
    if isinstance(variables, set | frozenset):
        given.sort(key=lambda variable: natural(str(variable)))
    if isinstance(variables, str) and ".." in variables:
        return compute(f"ring R = _0[{', '.join(given)}]\nR", as_field(field))
    if isinstance(variables, str) and ":" in variables:
        raise Error(f'write a range of variables as "x[0..3]", or pass sympy.symbols("{variables}")')
    names, symbols = [], {}
    for variable in given:
        if _symbolic.is_sympy(variable) and not (
            variable.is_number or variable.is_Add or variable.is_Mul or variable.is_Pow
        ):
            names.append(_symbolic.name_of(variable))
            symbols[names[-1]] = variable
        elif isinstance(variable, Polynomial):
            names.append(str(variable.ring.variable(str(variable))))
            symbols.update({name: variable._symbols[name] for name in names[-1:] if name in variable._symbols})
        elif isinstance(variable, str):
            names.append(variable)
        else:
            raise Error(f"expected a variable, but found {excerpt(repr(variable))}")
    return wrap(Handle.ring(as_field(field)._handle, names), symbols)


class InRing(Object):
    """A value that belongs to a ring."""

    @cached_property
    def ring(self) -> Ring:
        """Its ring."""
        return call("ring_of", self)

    def _poly(self, expression: Expression) -> Polynomial:
        return expression if isinstance(expression, Polynomial) else self.ring.poly(expression)

    def _polys(self, expressions: Iterable[Expression] | None) -> list[Polynomial] | None:
        return None if expressions is None else self.ring._polys(expressions)

    def _substitution(self, values: Mapping[Any, Expression]) -> list[tuple[Polynomial, Polynomial]]:
        pairs = dict(values)
        return list(zip(self.ring._polys(pairs.keys()), self.ring._polys(pairs.values()), strict=True))


class Polynomial(InRing, kind=Kind.Polynomial):
    """A polynomial. It has `+`, `-`, `*`, `**`, and `/` by a constant. `<`, `<=`, `>` and `>=` give a `Region`."""

    def to_sympy(self) -> Any:
        """The SymPy expression, in the symbols that its variables came from."""
        return _symbolic.to_sympy(self._handle, self._symbols)

    def degree(self, x: Expression | None = None) -> int:
        """The total degree, or the degree in one variable; -1 for zero. For a chain, the number of its points over
        each value of its free variables. For an ideal, the degree of its top-dimensional part, with multiplicity.
        """
        return call("degree", self) if x is None else call("degree", self, self._poly(x))

    def subs(self, values: Mapping[Any, Expression], *, timeout: Seconds = None) -> Polynomial:
        """f with g in place of the variable x. With a list of such pairs, all are put in at once, into a polynomial
        or into each generator of an ideal. The ring stays the same; to fix a parameter, use `restrict(I, zero=[k -
        1])`.

        Here `values` is a dictionary of those pairs.
        """
        return call("subs", self, self._substitution(values), timeout=timeout)

    def evaluate(self, point: Iterable[Coordinate | Real], *, timeout: Seconds = None) -> Coordinate:
        """The value at a point, which has a coordinate for each variable of the ring."""
        return call("evaluate", self, ordered(point), timeout=timeout)

    def main_var(self) -> Polynomial:
        """The largest variable that occurs."""
        return call("main_var", self)

    def initial(self) -> Polynomial:
        """The coefficient of the highest power of the main variable."""
        return call("initial", self)

    def terms(self) -> list[Polynomial]:
        """The terms, largest first."""
        return call("terms", self)

    def coefficients(self, x: Expression) -> list[Polynomial]:
        """The coefficient of each power of the variable x, constant term first. The zero polynomial has none."""
        return call("coefficients", self, self._poly(x))

    def diff(self, x: Expression) -> Polynomial:
        """The partial derivative."""
        return call("diff", self, self._poly(x))

    def divide(self, g: Expression, *, timeout: Seconds = None) -> Polynomial:
        """The exact quotient. It is an error if g is not a factor of f."""
        return call("divide", self, self._poly(g), timeout=timeout)

    def prem(self, g: Expression, *, timeout: Seconds = None) -> Polynomial:
        """The pseudo-remainder by g in its main variable, or by each equation of a chain in turn. It is 0 for a
        chain exactly when f vanishes on it; in characteristic p, that needs separable equations.
        """
        return call("prem", self, self._poly(g), timeout=timeout)

    def resultant(self, g: Expression, x: Expression, *, timeout: Seconds = None) -> Polynomial:
        """The resultant in one variable: the determinant of the Sylvester matrix."""
        return call("resultant", self, self._poly(g), self._poly(x), timeout=timeout)

    def gcd(self, g: Expression, *, timeout: Seconds = None) -> Polynomial:
        """The greatest common divisor. One of polynomials over QQ has coprime whole coefficients, and the first is
        positive. Over other fields it is monic.
        """
        return call("gcd", self, self._poly(g), timeout=timeout)

    def factor(self, *, timeout: Seconds = None) -> list[tuple[Polynomial, int]]:
        """The irreducible factors over the ground field with their multiplicities, by rising degree and scaled as by
        `gcd`. A constant other than 1 comes first.
        """
        return call("factor", self, timeout=timeout)

    def root(self, k: int, *, timeout: Seconds = None) -> Coordinate:
        """Root number k of a polynomial in one variable. From 1, the real roots come first, ascending, and then the
        others, by their real and then their imaginary parts. A polynomial can be compared with a real root, as in `x
        < root(f, 1)`.
        """
        return call("root", self, k, timeout=timeout)

    def _with(self, code: str, other: Expression) -> Any:
        if isinstance(other, Polynomial | numbers.Real | Decimal):
            return compute(code, self, other)
        return compute(code, self, self._poly(other)) if _symbolic.is_sympy(other) else NotImplemented

    def __add__(self, other: Expression) -> Polynomial:
        return self._with("_0 + _1", other)

    def __radd__(self, other: Expression) -> Polynomial:
        return self._with("_1 + _0", other)

    def __sub__(self, other: Expression) -> Polynomial:
        return self._with("_0 - _1", other)

    def __rsub__(self, other: Expression) -> Polynomial:
        return self._with("_1 - _0", other)

    def __mul__(self, other: Expression) -> Polynomial:
        return self._with("_0 * _1", other)

    def __rmul__(self, other: Expression) -> Polynomial:
        return self._with("_1 * _0", other)

    def __truediv__(self, other: Expression) -> Polynomial:
        return self._with("_0 / _1", other)

    def __pow__(self, exponent: int) -> Polynomial:
        return compute("_0 ^ _1", self, exponent)

    def __neg__(self) -> Polynomial:
        return compute("-_0", self)

    def _compared(self, code: str, other: Expression | Number) -> Region:
        return compute(code, self, other) if isinstance(other, Number) else self._with(code, other)

    def __lt__(self, other: Expression | Number) -> Region:
        return self._compared("_0 < _1", other)

    def __le__(self, other: Expression | Number) -> Region:
        return self._compared("_0 <= _1", other)

    def __gt__(self, other: Expression | Number) -> Region:
        return self._compared("_0 > _1", other)

    def __ge__(self, other: Expression | Number) -> Region:
        return self._compared("_0 >= _1", other)

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        try:
            return self._with("_0 == _1", other)
        except Error:
            # They have no ring in common.
            return False

    def __hash__(self) -> int:
        terms = self._handle.terms()
        if all(not power and not powers for _, power, powers in terms):
            return hash(sum(coefficient for coefficient, _, _ in terms))
        return hash(frozenset((coefficient, power, frozenset(powers)) for coefficient, power, powers in terms))

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def _latex(self) -> str:
        """SymPy knows best how its own symbols look, but is slow and leaves nothing out."""
        text = self._handle.latex()
        return (
            _symbolic.sympy_module().latex(self.to_sympy())
            if self._symbols and len(self._handle.terms()) <= _SYMPY_TERMS
            else text
        )

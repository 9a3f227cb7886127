"""The coordinates of points that are not fractions."""

from __future__ import annotations

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _exact
from ._calls import Object, Seconds, call, compute
from ._native import Kind
from ._symbolic import sympy_module

if TYPE_CHECKING:
    from ._algebra import Expression, Polynomial


class Number(Object, kind=Kind.Number):
    """A complex number that is known to lie in a tiny ball, or an element of a finite extension field.

    Fractions and the elements of GF(p) come as `int` or `Fraction` instead. Arithmetic keeps track of the error, and
    `float` and `complex` give the nearest machine number.
    """

    def decimal(self, places: int = 3) -> str:
        """A real number as text, rounded to some decimal places: 3 unless given. A digit that is not known is an
        error.
        """
        return call("decimal", self, places)

    def is_real(self) -> bool:
        """Whether the imaginary part is zero within the number's error. `real_solutions` decides that exactly."""
        return call("is_real", self)

    @property
    def real(self) -> Coordinate:
        """The real part."""
        return call("re", self)

    @property
    def imag(self) -> Coordinate:
        """The imaginary part."""
        return call("im", self)

    def minimal_polynomial(self, t: Expression, *, timeout: Seconds = None) -> Polynomial:
        # The polynomials' module needs this one.
        """The monic minimal polynomial of a number, in the variable t. A number knows that if it is a coordinate, an
        optimum, an end of a range or a root, or comes from those by a little arithmetic.
        """
        from ._algebra import Polynomial, ring

        variable = t if isinstance(t, Polynomial) else ring([t]).vars()[0]
        return call("minimal_polynomial", self, variable, timeout=timeout)

    def formula(self, *, timeout: Seconds = None) -> str:
        """The exact value of such a number as text: with square roots if those suffice, and otherwise as a numbered
        root.
        """
        return call("formula", self, timeout=timeout)

    def to_sympy(self, digits: int = 30, *, exact: bool = False, timeout: Seconds = None) -> Any:
        """A SymPy number with so many significant digits in each part, or a polynomial in the field's generator.

        With `exact`, it is the value in square roots if those suffice, and otherwise a `CRootOf`.
        """
        sympy = sympy_module()
        if element := self._handle.element():
            return sympy.sympify(element, {name: sympy.Symbol(name) for name in re.findall(r"[^\W\d]\w*", element)})
        if exact:
            return _exact.number(self.formula(timeout=timeout))

        def part(value: Coordinate) -> Any:
            if not isinstance(value, Number) or not float(value) and value == 0:
                return sympy.S(0 if isinstance(value, Number) else value)
            places = digits - 1 - Decimal(str(value)).adjusted()
            return sympy.Float(f"{round(value * Fraction(10) ** places)}e{-places}", digits)

        return part(self.real) + sympy.I * part(self.imag)

    def __hash__(self) -> int:
        return hash(self._handle.element() or complex(self))

    def __complex__(self) -> complex:
        return complex(*self._handle.approximately())

    def __float__(self) -> float:
        real, imaginary = self._handle.approximately()
        if imaginary and not self.is_real():
            # Python's own protocols, and NumPy, tell a complex number by this error.
            raise TypeError(f"{self} is not real; use complex()")
        return real

    def __format__(self, spec: str) -> str:
        return format(float(self) if self.is_real() else complex(self), spec) if spec else str(self)

    def __round__(self, places: int | None = None) -> int | float:
        return call("round", self) if places is None else round(float(self), places)

    def _with(self, code: str, other: object) -> Any:
        return compute(code, self, other) if isinstance(other, Number | numbers.Real | Decimal) else NotImplemented

    def __add__(self, other: Operand) -> Coordinate:
        return self._with("_0 + _1", other)

    def __radd__(self, other: Operand) -> Coordinate:
        return self._with("_1 + _0", other)

    def __sub__(self, other: Operand) -> Coordinate:
        return self._with("_0 - _1", other)

    def __rsub__(self, other: Operand) -> Coordinate:
        return self._with("_1 - _0", other)

    def __mul__(self, other: Operand) -> Coordinate:
        return self._with("_0 * _1", other)

    def __rmul__(self, other: Operand) -> Coordinate:
        return self._with("_1 * _0", other)

    def __truediv__(self, other: Operand) -> Coordinate:
        return self._with("_0 / _1", other)

    def __rtruediv__(self, other: Operand) -> Coordinate:
        return self._with("_1 / _0", other)

    def __pow__(self, exponent: int) -> Coordinate:
        return self._with("_0 ^ _1", exponent)

    def __neg__(self) -> Coordinate:
        return compute("-_0", self)

    def __abs__(self) -> Coordinate:
        return call("abs", self)

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        return self._with("_0 == _1", other)

    def __lt__(self, other: Operand) -> bool:
        return self._with("_0 < _1", other)

    def __le__(self, other: Operand) -> bool:
        return self._with("_0 <= _1", other)

    def __gt__(self, other: Operand) -> bool:
        return self._with("_0 > _1", other)

    def __ge__(self, other: Operand) -> bool:
        return self._with("_0 >= _1", other)


numbers.Complex.register(Number)

Coordinate: TypeAlias = int | Fraction | Number
Operand: TypeAlias = int | Fraction | float | Number

"""From SymPy expressions to texts that the engine reads, and back from its terms. SymPy is optional."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from ._calls import Symbols, exact
from ._errors import Error, excerpt, warn
from ._native import Handle

# A text in pieces. A number stands for the variable of that place in `Writer.names`.
Pieces: TypeAlias = list[str | int]


def is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def name_of(symbol: Any) -> str:
    """The name of the variable that a symbol, or some other expression, becomes."""
    return symbol.name if symbol.is_Symbol and not symbol.is_Dummy else str(symbol).replace(" ", "")


def is_square_root(item: Any) -> bool:
    """Whether it is that of a positive integer, as SymPy writes the root of every fraction."""
    return bool(item.is_Pow and item.base.is_Integer and item.base > 0 and 2 * item.exp == 1)


def with_names(message: str, variables: list[str]) -> str:
    """An error of the reader about the texts of a `Writer`, in the user's terms."""
    return re.sub(r"\b_v(\d+)", lambda match: variables[int(match[1])], re.sub(r"^.*?<text>[^:]*: ", "", message))


def _number_text(number: object) -> str:
    # `str` refuses an integer of over 4,300 digits.
    value = exact(number)
    return f"({Decimal(value.numerator):f}/{Decimal(value.denominator):f})"


def _imaginary_unit(field: Handle) -> str | None:
    """The name of a field's generator, if that is a square root of -1."""
    extension = field.extension()
    return extension[0] if extension and extension[1] == f"{extension[0]}^2 + 1" else None


class Writer:
    """Writes SymPy expressions as text, and collects their variables."""

    def __init__(
        self, field: Handle, characteristic: int, declared: Symbols, *, fractions: bool, is_real: bool = False
    ) -> None:
        """The expressions in `declared` are variables, whatever they are. `fractions` allows division by variables.
        The texts of a real problem may have square roots of numbers.
        """
        self._is_real = is_real
        extension = field.extension()
        self._generator = extension[0] if extension else None
        self._unit = _imaginary_unit(field)
        self._characteristic = characteristic
        self._fractions = fractions
        self._declared = {symbol for symbol in declared.values() if not symbol.is_Symbol}
        self._places: dict[Any, int] = {}
        self.names: list[str] = []
        self.symbols: dict[str, Any] = dict(declared)

    def equation(self, item: Any) -> Pieces:
        """An expression that must vanish, an `Eq` or an `Ne`."""
        if not is_sympy(item):
            return self.expression(item)
        if item.is_Relational:
            if item.rel_op not in ("==", "!="):
                raise Error(
                    f"{excerpt(item)} is an inequality; pass it to `region`, or ask for points with `positive=`"
                )
            return [*self.expression(item.lhs), " = " if item.rel_op == "==" else " != ", *self.expression(item.rhs)]
        if item.is_Boolean and item.is_Atom:
            warn(f"SymPy has already decided that an equation is {item}, perhaps from the assumptions of its symbols")
            return ["0" if item else "1"]
        if item.is_Boolean:
            raise Error(f"expected a list of equations, but found {excerpt(item)}; a `region` takes And, Or and Not")
        return self.expression(item)

    def condition(self, item: Any) -> Pieces:
        """An equation, an inequality, or a Boolean formula in those."""
        if not is_sympy(item) or not (item.is_Relational or item.is_Boolean):
            return [*self.expression(item), " = 0"]
        if item.is_Relational:
            operator = "=" if item.rel_op == "==" else item.rel_op
            return [*self.expression(item.lhs), f" {operator} ", *self.expression(item.rhs)]
        if item.is_Atom:
            warn(f"SymPy has already decided that a condition is {item}, perhaps from the assumptions of its symbols")
            return ["0 = 0" if item else "0 = 1"]
        sympy = sympy_module()
        if isinstance(item, sympy.Not):
            return ["not (", *self.condition(item.args[0]), ")"]
        if isinstance(item, sympy.Implies | sympy.Equivalent | sympy.Xor | sympy.ITE):
            return self.condition(item.to_nnf(simplify=False))
        if not isinstance(item, sympy.And | sympy.Or):
            raise Error(f"expected relations, joined by And, Or and Not, but found {excerpt(item)}")
        joint = ") and (" if isinstance(item, sympy.And) else ") or ("
        return ["(", *[piece for part in item.args for piece in [joint, *self.condition(part)]][1:], ")"]

    def expression(self, item: Any) -> Pieces:
        if not is_sympy(item):
            return [_number_text(item)]
        if item.is_Relational:
            raise Error(f"expected a polynomial, but found {excerpt(item)}; pass the difference of its sides")
        if item.is_Poly:
            if item.domain.is_FiniteField and item.domain.characteristic() != self._characteristic:
                raise Error(f"{excerpt(item)} is over another field; pass field=GF({item.domain.characteristic()})")
            item = item.as_expr()
        pieces: Pieces = []
        try:
            self._write(item, pieces)
        except RecursionError:
            raise Error("an expression is nested too deeply; expand it first") from None
        return pieces

    def _variable(self, item: Any) -> str | int:
        name = name_of(item)
        if self.symbols.setdefault(name, item) != item:
            raise Error(f"two different symbols are both called {name}; they may differ in their assumptions")
        if name == self._generator:
            return name
        self._places[item] = len(self.names)
        self.names.append(name)
        return self._places[item]

    def _write(self, item: Any, pieces: Pieces) -> None:
        if item.is_Symbol or item.is_symbol or (self._declared and item in self._declared):
            if not item.is_commutative:
                raise Error(f"{item} does not commute, and variables must")
            place = self._places.get(item)
            pieces.append(self._variable(item) if place is None else place)
        elif item.is_Rational or item.is_Float:
            pieces.append(_number_text(item))
        elif (item.is_Add or item.is_Mul) and not item.is_Matrix:
            operator = "("
            for argument in item.args:
                pieces.append(operator)
                self._write(argument, pieces)
                operator = "+" if item.is_Add else "*"
            pieces.append(")")
        elif item.is_Pow and (item.exp.is_Integer or (item.exp.is_Float and exact(item.exp).denominator == 1)):
            exponent = int(item.exp)
            if exponent < 0 and not self._fractions and not item.base.is_number:
                raise Error(f"{excerpt(item)} is not a polynomial")
            pieces.append("(1/(" if exponent < 0 else "((")
            self._write(item.base, pieces)
            pieces.append(f")^{abs(exponent)})")
        elif self._is_real and is_square_root(item):
            pieces.append(f"sqrt({Decimal(int(item.base)):f})")
        elif item is sys.modules["sympy"].I:
            if self._is_real:
                raise Error("I is not real, so it cannot be in a region")
            if self._unit is None:
                raise Error('I is not in the field; pass field=extension(QQ, "i^2 + 1")')
            pieces.append(self._unit)
        else:
            raise Error(f"{excerpt(item)} is not a polynomial; give it a variable, and an equation if it has one")

    def texts(self, written: Iterable[Pieces], variables: list[str]) -> list[str]:
        """Finishes some texts, for a ring with these variables."""
        places = {name: f"_v{place}" for place, name in enumerate(variables)}
        for name in self.names:
            if name not in places:
                raise Error(f"{name} is not among the variables: {excerpt(', '.join(variables))}")
        numbered = [places[name] for name in self.names]
        return ["".join([piece if isinstance(piece, str) else numbered[piece] for piece in text]) for text in written]


def sympy_module() -> Any:
    try:
        import sympy
    except ImportError:
        raise Error("this needs SymPy: pip install sympy") from None
    return sympy


def to_sympy(polynomial: Handle, symbols: Symbols) -> Any:
    sympy, extension = sympy_module(), polynomial.extension()

    def symbol(name: str) -> Any:
        return symbols[name] if name in symbols else sympy.Symbol(name)

    def term(coefficient: Fraction, power: int, powers: list[tuple[str, int]]) -> Any:
        factors = [symbol(name) ** exponent for name, exponent in powers]
        if extension and power:
            is_unit = _imaginary_unit(polynomial) and extension[0] not in symbols
            factors.append((sympy.I if is_unit else symbol(extension[0])) ** power)
        return sympy.Mul(sympy.Rational(coefficient.numerator, coefficient.denominator), *factors)

    return sympy.Add(*[term(*parts) for parts in polynomial.terms()])

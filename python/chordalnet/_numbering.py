"""Which `CRootOf` is which numbered root.

Both have the real roots first, ascending. Here the others follow by their real and then their imaginary parts. SymPy's
order is that of the boxes which its bisection ends with, and finding those takes it minutes at degree 30. Since the
roots' values are known here, the same bisection can be followed at once.
"""

from __future__ import annotations

import functools
import math
from fractions import Fraction
from typing import Any, NamedTuple

from ._calls import compute
from ._errors import Error, excerpt
from ._symbolic import sympy_module

# The last release whose bisection is known. A later one is asked for its boxes.
_KNOWN_RELEASE = (1, 14)
_DIGITS = 40
# A root that is this close to an edge, relative to its size, lies on it.
_MARGIN = Fraction(1, 10 ** (_DIGITS - 5))
# A box is halved at most so often, until it holds one root.
_REFINEMENTS = 400


class _Root(NamedTuple):
    real: Fraction
    imaginary: Fraction

    @property
    def margin(self) -> Fraction:
        return _MARGIN * (abs(self.real) + abs(self.imaginary))


@functools.lru_cache(maxsize=64)
def indexed(polynomial: Any) -> list[Any]:
    """Each `CRootOf` of an irreducible polynomial, in SymPy's order."""
    sympy = sympy_module()
    scale, first = sympy.CRootOf(polynomial, 0).as_coeff_Mul()
    # The public constructor would factor the polynomial again for each root.
    return [scale * sympy.CRootOf._new(first.poly, index) for index in range(polynomial.degree())]


def _too_close(polynomial: Any) -> Error:
    return Error(f"the roots of {excerpt(polynomial.as_expr())} are too close together to be told apart")


def _by_bisection(polynomial: Any, roots: list[_Root]) -> list[int]:
    """The position among the complex roots of each of SymPy's. Its boxes have their left and their upper edges."""
    coefficients = [abs(int(coefficient)) for coefficient in polynomial.all_coeffs()]
    bound = Fraction(2 * max(coefficients), coefficients[0])
    boxes = [(-bound, Fraction(0), 2 * bound, bound, [root for root in roots if root.imaginary > 0])]
    corners = {}
    while boxes:
        left, bottom, width, height, inside = boxes.pop()
        if not inside:
            continue
        if len(inside) == 1:
            corners[inside[0]] = (left, bottom)
        elif width < inside[0].margin:
            raise _too_close(polynomial)
        elif width > height:
            middle = left + width / 2
            first = [root for root in inside if root.real < middle - root.margin]
            boxes.append((left, bottom, width / 2, height, first))
            boxes.append((middle, bottom, width / 2, height, [root for root in inside if root not in first]))
        else:
            middle = bottom + height / 2
            first = [root for root in inside if root.imaginary <= middle + root.margin]
            boxes.append((left, bottom, width, height / 2, first))
            boxes.append((left, middle, width, height / 2, [root for root in inside if root not in first]))

    def nearest(real: Fraction, imaginary: Fraction) -> int:
        return min(range(len(roots)), key=lambda at: abs(roots[at].real - real) + abs(roots[at].imaginary - imaginary))

    upper = sorted(corners, key=corners.__getitem__)
    return [nearest(root.real, sign * root.imaginary) for root in upper for sign in (-1, 1)]


def _by_boxes(polynomial: Any, roots: list[_Root]) -> list[int]:
    """The same, from the boxes that SymPy itself finds."""

    def is_within(part: Fraction, ends: list[Any], margin: Fraction) -> bool:
        low, high = (Fraction(int(end.numerator), int(end.denominator)) for end in ends)
        return low - margin <= part <= high + margin

    def position(box: Any) -> int:
        for _ in range(_REFINEMENTS):
            inside = [
                at
                for at, root in enumerate(roots)
                if is_within(root.real, [box.ax, box.bx], root.margin)
                and is_within(root.imaginary, [box.ay, box.by], root.margin)
            ]
            if len(inside) == 1:
                return inside[0]
            box = box.refine()
        raise _too_close(polynomial)

    return [position(root._get_interval()) for root in indexed(polynomial)[-len(roots) :]]


def _complex_values(polynomial: Any) -> list[_Root]:
    """The roots that are not real, in the order of `root`."""

    def rounded(value: Any) -> _Root:
        scale = Fraction(10) ** (_DIGITS - math.ceil(math.log10(abs(complex(value)))))
        real, imaginary = compute("(round(re(_0)*_1), round(im(_0)*_1))", value, scale)
        return _Root(real / scale, imaginary / scale)

    def compare(first: _Root, second: _Root) -> int:
        is_level = abs(first.real - second.real) <= first.margin + second.margin
        return -1 if (first.imaginary < second.imaginary if is_level else first.real < second.real) else 1

    code = "ring R = QQ[x]\nsolutions(ideal(sum([_0[i]*x^i for i in 0..len(_0)])))"
    roots = [rounded(value) for [value] in compute(code, polynomial.all_coeffs()[::-1])]
    return sorted((root for root in roots if root.imaginary), key=functools.cmp_to_key(compare))


@functools.lru_cache(maxsize=64)
def numbered(polynomial: Any) -> list[Any]:
    """Each `CRootOf` of an irreducible polynomial, in the order of `root`."""
    roots = indexed(polynomial)
    # SymPy may have taken a positive factor out of the roots.
    unscaled = roots[0].as_coeff_Mul()[1].poly
    real_count = int(unscaled.count_roots())
    if len(roots) - real_count <= 2:
        return roots
    is_known = tuple(map(int, sympy_module().__version__.split(".")[:2])) <= _KNOWN_RELEASE
    positions = (_by_bisection if is_known else _by_boxes)(unscaled, _complex_values(unscaled))
    if sorted(positions) != list(range(len(roots) - real_count)):
        raise _too_close(polynomial)
    located = dict(zip(positions, roots[real_count:], strict=True))
    return roots[:real_count] + [located[position] for position in range(len(positions))]

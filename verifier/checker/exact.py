"""Exact values: fractions, and ratios of integer polynomials."""

from __future__ import annotations

import heapq
import re
import time
from collections import Counter
from fractions import Fraction
from typing import Any

# A polynomial maps monomials to coefficients. A monomial packs 32 bits of exponent to a symbol.
Polynomial = dict[int, int]
Factors = Counter[tuple[tuple[int, int], ...]]
BORROWS = sum(1 << 32 * place + 31 for place in range(500))


class Rejected(Exception):
    """The certificate does not prove what it says."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


class Deadline:
    at = float("inf")

    @classmethod
    def check(cls) -> None:
        if time.monotonic() > cls.at:
            raise TimeoutError


def times(left: Polynomial, right: Polynomial) -> Polynomial:
    Deadline.check()
    product: Polynomial = {}
    for a, x in right.items():
        for b, y in left.items():
            product[a + b] = product.get(a + b, 0) + x * y
    return {monomial: c for monomial, c in product.items() if c}


def divided(dividend: Polynomial, divisor: Polynomial) -> Polynomial | None:
    """The quotient, if there is no remainder."""
    top, rest, quotient = max(divisor), dict(dividend), {}
    heap = sorted(-monomial for monomial in rest)
    while heap:
        if leading := rest[monomial := -heapq.heappop(heap)]:
            shift, (scale, remainder) = monomial - top, divmod(leading, divisor[top])
            if remainder or shift < 0 or shift & BORROWS:
                return None
            quotient[shift] = scale
            for term, c in divisor.items():
                if term + shift not in rest:
                    heapq.heappush(heap, -term - shift)
                rest[term + shift] = rest.get(term + shift, 0) - scale * c
    return quotient


class Ratio:
    """A polynomial over a product of polynomials. Cancelling only keeps it small."""

    def __init__(self, top: Polynomial, below: Factors, cancel: bool = True) -> None:
        for factor in list(below) if cancel else ():
            while below[factor] and (smaller := divided(top, dict(factor))) is not None:
                top, below = smaller, below - Counter([factor])
        self.top, self.below = top, below

    @staticmethod
    def of(value: Any) -> Ratio:
        if isinstance(value, Ratio):
            return value
        below: Factors = Counter([((0, value.denominator),)] * (value.denominator > 1))
        return Ratio({0: value.numerator} if value else {}, below, cancel=False)

    def over(self, below: Factors) -> Polynomial:
        top = self.top
        for factor in (below - self.below).elements():
            top = times(top, dict(factor))
        return top

    def __add__(self, other: Any) -> Ratio:
        that = Ratio.of(other)
        if not that.top:
            return self
        below = self.below | that.below
        total = Counter(self.over(below))
        total.update(that.over(below))
        return Ratio({monomial: c for monomial, c in total.items() if c}, below)

    def __mul__(self, other: Any) -> Ratio:
        that = Ratio.of(other)
        left, right = Ratio(self.top, that.below), Ratio(that.top, self.below)
        return Ratio(times(left.top, right.top), left.below + right.below, cancel=False)

    def __truediv__(self, other: Any) -> Ratio:
        that = Ratio.of(other)
        require(that.top, "a division by zero")
        divisor = Counter([tuple(sorted(that.top.items()))])
        return self * Ratio(Ratio.of(1).over(that.below), divisor, cancel=False)

    def __sub__(self, other: Any) -> Ratio:
        return self + Ratio.of(other) * -1

    def __eq__(self, other: object) -> bool:
        that = Ratio.of(other)
        return self.over(self.below | that.below) == that.over(self.below | that.below)

    def __bool__(self) -> bool:
        return bool(self.top)

    __radd__, __rmul__ = __add__, __mul__


def parse(text: str, symbols: dict[str, Any], one: Any) -> Any:
    """Read `2/11`, a polynomial P, or `(P)/(3*(F)*(G)**2)`, given each symbol's value."""

    def polynomial(terms: str) -> Any:
        total = one * 0
        for term in terms.replace(" - ", " + -").replace("**", "^").split(" + "):
            value = one * (-1 if term[0] == "-" else 1)
            for name, _, power in (part.partition("^") for part in term.lstrip("-").split("*")):
                require(len(power) < 4, "an exponent is too large")
                for _k in range(int(power or 1)):
                    value = value * (int(name) if name.isdigit() else symbols[name])
            total = total + value
        return total

    Deadline.check()
    if re.fullmatch(r"-?[0-9]+(/[0-9]+)?", text):
        return one * Fraction(text)
    top, _, below = re.sub(r"Symbol\('(\w+)'\)", r"\1", text).partition("/")
    factor = r"\(([^()]+)\)(?:\*\*([0-9]{1,3}))?|([0-9]+)"
    require(not below or re.fullmatch(rf"\(({factor})(\*({factor}))*\)", below), "a bad value")
    value = polynomial(top[1:-1] if below else top)
    for terms, power, constant in re.findall(factor, below[1:-1]):
        for _k in range(int(power or 1)):
            value = value / polynomial(terms or constant)
    return value

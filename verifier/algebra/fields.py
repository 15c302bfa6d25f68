"""The two fields that every algorithm is written over: Q, and Q(symbols)."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat

from verifier.algebra import elimination
from verifier.algebra.elimination import Exact as Exact
from verifier.algebra.elimination import Matrix as Matrix
from verifier.algebra.notation import symbol_text, to_sympy
from verifier.algebra.rational_functions import Polynomial, PolynomialRing, RationalFunction
from verifier.algebra.weights import Symbol, Weight


class Field(ABC):
    symbols: tuple[str, ...] = ()

    def __init__(self) -> None:
        self.zero, self.one = self.of(0), self.of(1)

    @abstractmethod
    def of(self, weight: Weight | int) -> Exact: ...

    @abstractmethod
    def text(self, value: Exact) -> str:
        """The one spelling of a value, as `notation` describes it."""

    @abstractmethod
    def determinant(self, matrix: Matrix) -> Exact: ...

    @abstractmethod
    def solve(self, matrix: Matrix, right: Matrix) -> Matrix:
        """X with matrix · X = right."""

    def sympy(self, value: Exact) -> Any:
        return to_sympy(self.text(value))

    def inverse(self, matrix: Matrix) -> Matrix:
        return self.solve(matrix, [{index: self.one} for index in range(len(matrix))])

    def sum(self, values: Iterable[Exact]) -> Exact:
        return sum(values, self.zero)

    def product(self, values: Iterable[Exact]) -> Exact:
        return math.prod(values, start=self.one)


class Rationals(Field):
    def of(self, weight: Weight | int) -> Exact:
        if isinstance(weight, Symbol):
            raise TypeError(f"{weight.name} is not rational")
        return fmpq(weight.numerator, weight.denominator)

    def text(self, value: Exact) -> str:
        return str(value)  # flint prints any length; Python's int stops at 4300 digits

    def determinant(self, matrix: Matrix) -> Exact:
        if order := _sparse_order(matrix, dense_seconds(len(matrix))):
            return elimination.determinant(elimination.reordered(matrix, order), self.one)
        return _dense(matrix, len(matrix)).det()

    def solve(self, matrix: Matrix, right: Matrix) -> Matrix:
        width = 1 + max((column for row in right for column in row), default=0)
        if order := _sparse_order(matrix, dense_seconds(len(matrix)) / (4 + width)):
            found = elimination.solve(
                elimination.reordered(matrix, order), [right[k] for k in order]
            )
            return [row for _, row in sorted(zip(order, found), key=lambda pair: pair[0])]
        solution = _dense(matrix, len(matrix)).solve(_dense(right, width))
        return [{j: entry for j, entry in enumerate(row) if entry} for row in solution.tolist()]


class RationalFunctions(Field):
    def __init__(self, symbols: tuple[str, ...]) -> None:
        self.symbols = symbols
        self._ring = PolynomialRing(symbols)
        super().__init__()

    def of(self, weight: Weight | int) -> Exact:
        context = self._ring.context
        if isinstance(weight, Symbol):
            return RationalFunction(self._ring, context.gen(self.symbols.index(weight.name)), {})
        return RationalFunction(self._ring, context.constant(RATIONALS.of(weight)), {})

    def text(self, value: Exact) -> str:
        if not value.powers and value.numerator.is_constant():
            return str(value.numerator)
        scale = math.lcm(*(int(coefficient.q) for coefficient in value.numerator.coeffs()))
        numerator = self._polynomial_text(value.numerator * scale)
        factors = sorted(
            f"({self._polynomial_text(self._ring.factors[place])})" + (f"**{k}" if k > 1 else "")
            for place, k in value.powers.items()
        )
        factors = [str(fmpq(scale))] * (scale > 1) + factors
        return f"({numerator})/({'*'.join(factors)})" if factors else numerator

    def _polynomial_text(self, polynomial: Polynomial) -> str:
        terms = []
        for exponents, coefficient in polynomial.terms():
            parts = [
                symbol_text(name) + (f"**{k}" if k > 1 else "")
                for name, k in zip(self.symbols, exponents)
                if k
            ]
            if abs(coefficient) != 1 or not parts:
                parts.insert(0, str(abs(coefficient)))
            terms.append(("- " if coefficient < 0 else "+ ") + "*".join(parts))
        text = " ".join(terms)
        return text[2:] if text[0] == "+" else "-" + text[2:]

    def determinant(self, matrix: Matrix) -> Exact:
        return elimination.determinant(matrix, self.one)

    def solve(self, matrix: Matrix, right: Matrix) -> Matrix:
        return elimination.solve(matrix, right)


RATIONALS = Rationals()


def field_of(weights: Iterable[Weight]) -> Field:
    """The smallest of our fields that holds these weights."""
    symbols = sorted({weight.name for weight in weights if isinstance(weight, Symbol)})
    return RationalFunctions(tuple(symbols)) if symbols else RATIONALS


def integer_text(number: int) -> str:
    return RATIONALS.text(RATIONALS.of(number))


def as_fraction(value: Exact) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def dense_seconds(size: int) -> float:
    """Predicted time for flint's determinant with small entries."""
    return 2e-11 * size**4 + 2e-7 * size**2


def sparse_step_seconds(size: int) -> float:
    return 2e-6 + 1.2e-8 * min(size, 3000)


def _sparse_order(matrix: Matrix, seconds: float) -> list[int] | None:
    """The order for sparse elimination, if that would be the quicker."""
    if len(matrix) < 100:
        return None
    found = elimination.sparse_order(matrix, seconds / sparse_step_seconds(len(matrix)))
    return found[0] if found else None


def _dense(matrix: Matrix, width: int) -> Any:
    dense = fmpq_mat(len(matrix), width)
    for index, row in enumerate(matrix):
        for column, entry in row.items():
            dense[index, column] = entry
    return dense

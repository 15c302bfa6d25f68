"""Exact values as text. sympy can read the text, but we never hand it any: this parses it.

A value is `2/11`, a polynomial P with integer coefficients, or `(P)/(c*(F)*(G)**2)`.
A total variation with symbols is `(Abs(value) + Abs(value))/2`.
"""

import builtins
import keyword
import re
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from flint import fmpz

from verifier.errors import InputError, quoted


class Term(NamedTuple):
    coefficient: str  # with its sign
    powers: list[tuple[str, int]]


Terms: TypeAlias = list[Term]


class Quotient(NamedTuple):
    numerator: Terms
    factors: list[tuple[Terms, int]]


@cache
def symbol_text(name: str) -> str:
    """sympy reads E, Q or beta as its own objects unless they are spelt Symbol('E')."""
    if name.startswith("w_"):
        return name
    import sympy

    taken = hasattr(sympy, name) or hasattr(builtins, name) or keyword.iskeyword(name)
    return f"Symbol('{name}')" if taken else name


def half_sum_of_absolutes(values: Iterable[str]) -> str:
    return "(" + " + ".join(f"Abs({value})" for value in values) + ")/2"


def absolutes(text: str) -> list[str]:
    """The values inside a half sum of absolute values. Any other text has none."""
    return text[5:-4].split(") + Abs(") if text.startswith("(Abs(") else []


def parse_quotient(text: str) -> Quotient:
    above, _, below = re.sub(r"Symbol\('(\w+)'\)", r"\1", text).partition("/")
    factors = re.findall(r"\(([^()]+)\)(?:\*\*([0-9]{1,9}))?|([0-9]+)", below)
    return Quotient(
        _terms(above.strip("()")),
        [(_terms(inner or constant), int(power or 1)) for inner, power, constant in factors],
    )


def _terms(text: str) -> Terms:
    terms = []
    for term in text.replace(" - ", " + -").split(" + "):
        sign, coefficient, powers = "-" * term.startswith("-"), "1", []
        for part in term.removeprefix("-").replace("**", "^").split("*"):
            match = re.fullmatch(r"([0-9]+)|([A-Za-z][A-Za-z0-9_]*)(?:\^([0-9]{1,9}))?", part)
            if not match:
                raise InputError(f"cannot read the exact value {quoted(text)}")
            coefficient = match[1] or coefficient
            powers += [(match[2], int(match[3] or 1))] if match[2] else []
        terms.append(Term(sign + coefficient, powers))
    return terms


def to_sympy(text: str) -> Any:
    import sympy

    def polynomial(terms: Terms) -> Any:
        return sympy.Add(*(
            sympy.Mul(int(fmpz(number)), *(sympy.Symbol(name) ** k for name, k in powers))
            for number, powers in terms
        ))  # fmt: skip

    if match := re.fullmatch(r"(-?[0-9]+)(?:/([0-9]+))?", text):
        return sympy.Rational(int(fmpz(match[1])), int(fmpz(match[2] or 1)))
    if parts := absolutes(text):
        return sympy.Add(*(sympy.Abs(to_sympy(part), evaluate=False) for part in parts)) / 2
    numerator, factors = parse_quotient(text)
    return sympy.Mul(polynomial(numerator), *(polynomial(terms) ** -k for terms, k in factors))

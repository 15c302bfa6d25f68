"""Weights as users write them: an exact rational, or the name of a symbol."""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import NamedTuple, TypeAlias

from verifier.errors import InputError, LimitError, quoted

MAX_DIGITS = 1000
MAX_EXPONENT = 1000

NUMBER = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?)", re.ASCII)
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
# What other programs write for a missing or infinite value must not become a symbol.
_NOT_NAMES = {"nan", "na", "inf", "infinity", "oo", "null", "none", "true", "false"}


class Symbol(NamedTuple):
    """A positive indeterminate."""

    name: str


Weight: TypeAlias = Fraction | Symbol
ONE = Fraction(1)


def parse_weight(text: str) -> Weight:
    """Read `3`, `2/7`, `0.1` (exactly 1/10), `1e-3` or a symbol's name. Nothing is evaluated."""
    text = text.strip()
    if len(text) > MAX_DIGITS:
        raise LimitError(f"a weight has {len(text):,} characters; the limit is {MAX_DIGITS}")
    if _NAME.fullmatch(text) and text.lower() not in _NOT_NAMES:
        return Symbol(text)
    number = NUMBER.fullmatch(text)
    if not number:
        raise InputError(
            f"cannot read the weight {quoted(text)}; write one like 3, 2/7, 0.1 or a symbol's name"
        )
    if abs(int(number[1] or 0)) > MAX_EXPONENT:
        raise LimitError(f"the weight {quoted(text)} has an exponent past the limit {MAX_EXPONENT}")
    try:
        return _not_negative(Fraction(text), text)
    except ZeroDivisionError:
        raise InputError(f"the weight {quoted(text)} divides by zero") from None


def as_weight(value: object) -> Weight:
    """A Python, numpy or sympy value as a weight. A float is read by its shortest decimal."""
    if isinstance(value, Symbol):
        return parse_weight(value.name)
    if isinstance(value, Integral):
        return _not_negative(Fraction(int(value)), value)
    if isinstance(value, Rational):
        return _not_negative(Fraction(int(value.numerator), int(value.denominator)), value)
    if isinstance(value, str | Real | Decimal) or getattr(value, "is_Atom", False):
        return parse_weight(str(value))
    raise InputError(f"the weight {quoted(value)} is neither a number nor a single symbol")


def weight_text(weight: Weight) -> str:
    return weight.name if isinstance(weight, Symbol) else str(weight)


def _not_negative(weight: Fraction, written: object) -> Fraction:
    if weight < 0:
        raise InputError(f"the weight {quoted(written)} is negative")
    return weight

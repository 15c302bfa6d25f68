"""Predicted costs, and the limits that they are held against.

Floats here only decide whether work starts. They never reach a verdict.
"""

import math
from typing import NamedTuple

from verifier.errors import LimitError

MAX_SECONDS = 180.0
MAX_HOURS = 1.0
MAX_LENGTH = 1000
MAX_STATES = 200_000


class Cost(NamedTuple):
    """Predicted seconds on one core, and the size that causes them."""

    seconds: float
    size: str

    def times(self, factor: float) -> "Cost":
        return Cost(self.seconds * factor, self.size)

    def excuse(self, max_seconds: float) -> str | None:
        """Why this is too much for one computation, if it is."""
        if self.seconds <= max_seconds:
            return None
        return (
            f"{self.size}: predicted to take {duration(self.seconds)} or more, past the limit of "
            f"{duration(max_seconds)}; --max-seconds lifts it"
        )

    def require(self, what: str, max_seconds: float) -> None:
        if excuse := self.excuse(max_seconds):
            raise LimitError(f"{what} is too large. It has {excuse}")


def magnitude(count: int) -> float:
    """A count as a float that does not overflow."""
    return float(min(count, 10**200))


def amount(count: int) -> str:
    if count < 10**15:
        return f"{count:,}"
    exponent = int(math.log10(count))
    return f"about {count * 10 // 10**exponent / 10}e{exponent}"


def duration(seconds: float) -> str:
    if seconds > 1000 * 31_557_600:
        return "a thousand years"
    for unit, size in (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("min", 60)):
        if seconds >= 2 * size:
            count = seconds / size
            return f"{count:.2g} {unit}" if count < 10 else f"{amount(round(count))} {unit}"
    return f"{seconds:.3g} s"

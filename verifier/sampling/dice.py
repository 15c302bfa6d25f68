"""Exact random steps.

A step compares a uniform real number with the cumulative probabilities of a vertex's arcs. Its
first word of bits settles that, unless it equals a threshold's first word; then more are drawn.
So weights of any size are exact, and nearly every step is one comparison of machine integers.
"""

from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy

from verifier.graphs.network import Network

WORD_BITS = 62
_BUFFER = 1 << 16


class Dice:
    def __init__(self, network: Network, seed: int | None, bits: int = WORD_BITS) -> None:
        self._network, self._bits = network, bits
        # The raw PCG64 stream is the one part of numpy.random that is fixed across versions.
        self._source = numpy.random.PCG64(seed)
        self.offsets = numpy.cumsum([0, *map(len, network.arcs_from)], dtype=numpy.int64)
        self.heads = numpy.array([arc.head for arc in network.arcs], numpy.int64)
        rows: dict[tuple[int, ...], list[int]] = {}  # Most vertices repeat another's weights.
        thresholds: list[int] = []
        for vertex, arcs in enumerate(network.arcs_from):
            key = tuple([id(network.edges[arc.edge].weight) for arc in arcs])
            if key not in rows:
                rows[key] = [int(bound * (1 << bits)) for bound in self._bounds(vertex)]
            thresholds += rows[key]
        self.thresholds = numpy.array(thresholds, numpy.int64)

    def _bounds(self, vertex: int) -> list[Fraction]:
        weights: list[Any] = [
            self._network.edges[a.edge].weight for a in self._network.arcs_from[vertex]
        ]
        sums = list(accumulate(weights))
        return [partial / sums[-1] for partial in sums]

    def words(self, count: int = _BUFFER) -> Any:
        return (self._source.random_raw(count) >> (64 - self._bits)).astype(numpy.int64)

    def settle(self, vertex: int, word: int) -> int:
        """The place in Network.arcs of the step whose uniform number begins with this word."""
        bounds, scale = self._bounds(vertex), 1 << self._bits
        while any(word < bound * scale < word + 1 for bound in bounds):
            word, scale = word << self._bits | int(self.words(1)[0]), scale << self._bits
        return int(self.offsets[vertex]) + sum(bound * scale <= word for bound in bounds)

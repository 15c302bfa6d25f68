"""Lemma 2.1: Φ from Section 2.2, the shards that must cover all walks, and their replay."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from .exact import require
from .graph import Arc, Arcs, Graph, first_entrances, last_exits, turned

Coloring = dict[int, list[Arc]]  # for each vertex, In(v) or Out(v), darkest first
LARGEST_SHARD = 2**20


def coloring(darkest_first: Iterable[Arc], end: int) -> Coloring:
    """F̂ orders the steps by head (end 1); L̂ orders them, latest first, by tail (end 0)."""
    orders: Coloring = {}
    for arc in darkest_first:
        orders.setdefault(arc[end], []).append(arc)
    return orders


def reverse(entrances: Coloring, x: int, y: int) -> Coloring:
    """R: turn every arc round, except those of the black path from x to y."""
    exits = {v: [(v, u, edge) for u, _, edge in arcs] for v, arcs in entrances.items()}
    path = []
    while y != x:
        path.append(entrances[y][0])
        del exits[y][0]
        y = path[-1][0]
    for arc in path:
        exits.setdefault(arc[0], []).insert(0, arc)
    return exits


def phi(x: int, steps: Arcs) -> Arcs:
    """L̂⁻¹∘R∘F̂, where L̂⁻¹ always leaves by the lightest unused arc."""
    exits, image = reverse(coloring(steps, 1), x, steps[-1][1] if steps else x), []
    while unused := exits.get(x):
        image.append(arc := unused.pop())
        x = arc[1]
    return tuple(image)


def checked_image(x: int, steps: Arcs) -> Arcs:
    """Φ(γ), if the pair is as Lemma 2.1 says. An edge's number names it both ways round."""
    image = phi(x, steps)
    if steps:
        y, backward = steps[-1][1], tuple(turned(steps[::-1]))
        require(
            sorted([arc[2] for arc in image]) == sorted([arc[2] for arc in steps])
            and sorted([arc[1] for arc in image]) == sorted([arc[1] for arc in steps])
            and image[-1][1] == y
            and {a[2] for a in first_entrances(x, steps)} == {a[2] for a in last_exits(image)}
            and phi(y, tuple(turned(image[::-1]))) == backward  # a left inverse: Φ is one to one
            and (x != y or image == backward),
            "Lemma 2.1 fails on a walk",
        )
    return image


class Space:
    """The walks of a graph or, with no graph, the walk shapes."""

    def __init__(self, graph: Graph | None, max_length: int, loops: bool) -> None:
        require(0 <= max_length <= 1000, "the bound on length is out of range")
        self.graph, self.max_length, self.loops = graph, max_length, loops
        self.starts = graph.vertices if graph else range(1)
        self._onward = [[1] * (len(graph.names) if graph else max_length + 2)]

    def choices(self, x: int, steps: Arcs) -> list[Arc]:
        here = steps[-1][1] if steps else x
        if self.graph:
            return self.graph.out[here]
        heads = range(max([x, *(arc[1] for arc in steps)]) + 2)
        return [
            (here, v, max(v, here) ** 2 + min(v, here)) for v in heads if self.loops or v != here
        ]

    def count(self, x: int, steps: Arcs, length: int) -> int:
        """How many walks of a length begin so: from Aⁿ, or from the recurrence for Bell numbers."""
        while len(self._onward) <= length - len(steps):
            last = self._onward[-1]
            if self.graph:
                self._onward.append([sum(last[arc[1]] for arc in arcs) for arcs in self.graph.out])
            else:
                self._onward.append(
                    [
                        (top + self.loops) * same + more
                        for top, (same, more) in enumerate(pairwise(last))
                    ]
                )
        visited = [x, *(arc[1] for arc in steps)]
        return self._onward[length - len(steps)][visited[-1] if self.graph else max(visited)]

    def follow(self, prefix: list[int]) -> tuple[int, Arcs]:
        require(min(prefix) >= 0, "a shard has a bad prefix")
        x, steps = self.starts[prefix[0]], Arcs()
        for place in prefix[1:]:
            steps += (self.choices(x, steps)[place],)
        return x, steps

    def walks(self, x: int, steps: Arcs, length: int) -> Iterator[Arcs]:
        pending = [steps]
        while pending:
            if len(steps := pending.pop()) == length:
                yield steps
            else:
                pending += [(*steps, arc) for arc in reversed(self.choices(x, steps))]

    def pair(self, x: int, steps: Arcs) -> list[list[int]]:
        """γ and Φγ as their vertices and, where there are parallel edges, their edges too."""
        both = steps, checked_image(x, steps)
        rows = [[x, *[arc[1] for arc in walk]] for walk in both]
        return (
            rows + [[arc[2] for arc in w] for w in both]
            if self.graph and self.graph.parallel
            else rows
        )

    def replay(self, length: int, prefix: list[int], count: int, digest: str) -> None:
        (x, head), seen, total = self.follow(prefix), 0, 0
        for steps in self.walks(x, head, length):
            walk, image, *edges = self.pair(x, steps)
            state = 0x811C9DC5
            for ours, theirs in [*zip(walk, image), *zip(*edges)]:
                state = (state ^ (ours + (theirs << 16))) * 0x9E3779B1 & 0xFFFFFFFF
                state ^= state >> 15
            seen, total = seen + 1, total + state
        require(
            (seen, f"{total:x}") == (count, digest),
            f"the shard {length}:{prefix} replays otherwise",
        )

    def confirm(self, evidence: dict[str, Any]) -> None:
        """Everything but the replay. Disjoint shards with the right total cover each walk once."""
        shards, listed = evidence["shards"], [0] * (self.max_length + 1)
        for (n, first, *_), (m, second, *_) in pairwise(sorted(shards)):
            require(
                n != m or second[: len(first)] != first, f"the shard {m}:{second} is covered twice"
            )
        require(
            {shard[0] for shard in shards} <= set(range(len(listed))), "a shard is out of scope"
        )
        for length, prefix, count, _ in sorted(shards):
            size = len(prefix) <= length + 1 and self.count(*self.follow(prefix), length)
            require(
                0 < count == size <= LARGEST_SHARD, f"the shard {length}:{prefix} has a wrong count"
            )
            listed[length] += count
        for length, count in enumerate(listed):
            whole = sum(self.count(x, (), length) for x in self.starts)
            require(count == whole, f"the shards do not cover the walks of length {length}")
        require(evidence["walks"] == sum(listed), "the number of walks is wrong")
        require(
            evidence["digest"] == f"{sum(int(s[3], 16) for s in shards):x}", "the digest is wrong"
        )
        if (table := evidence["table"]) is not None:
            every = (
                (x, w)
                for n in range(len(listed))
                for x in self.starts
                for w in self.walks(x, (), n)
            )
            require(
                len(table) == sum(listed) and table == [self.pair(*w) for w in every],
                "the table of Φ is wrong",
            )
        x, steps = evidence["example"][0][0], Arcs()
        require(x in self.starts, "the example is no walk")
        for vertex in evidence["example"][0][1:]:
            steps += ({arc[1]: arc for arc in self.choices(x, steps)}[vertex],)
        require(self.pair(x, steps)[:2] == evidence["example"], "the example of Φ is wrong")

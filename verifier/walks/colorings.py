"""Colored multi-digraphs, and the operators F̂, L̂ and R of Section 2.2.

The paper takes x ≠ y. With x = y, "balanced" means that every indegree equals its outdegree,
the x–y path is empty, and the same construction reverses the walk.
"""

from collections import Counter
from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

from verifier.graphs.connectivity import search_order
from verifier.graphs.network import Arc, Network
from verifier.walks.walk import Tree, Walk, path_to_root

Kind: TypeAlias = Literal["entrance", "exit"]


class Coloring(NamedTuple):
    """A multi-digraph from `start` to `end`, with an order on each In(v) or on each Out(v).

    `orders` pairs each vertex that has such arcs with those arcs, lightest first.
    """

    kind: Kind
    start: int
    end: int
    orders: tuple[tuple[int, tuple[Arc, ...]], ...]

    @property
    def root(self) -> int:
        """The vertex that has no black arc."""
        return self.start if self.kind == "entrance" else self.end

    @property
    def arcs(self) -> list[Arc]:
        return [arc for _, order in self.orders for arc in order]

    @property
    def vertices(self) -> set[int]:
        return {self.start, self.end, *(vertex for arc in self.arcs for vertex in arc[:2])}

    @property
    def black_arcs(self) -> Tree:
        return frozenset(order[-1] for vertex, order in self.orders if vertex != self.root)

    @property
    def black_path(self) -> Walk:
        """The path from start to end in the black tree."""
        if self.kind == "exit":
            return path_to_root(self.black_arcs, self.start)
        return path_to_root((arc.reversed() for arc in self.black_arcs), self.end).reversed()


def owner(kind: Kind, arc: Arc) -> int:
    """The vertex in whose order an arc stands."""
    return arc.head if kind == "entrance" else arc.tail


def colored(kind: Kind, start: int, end: int, lightest_first: Iterable[Arc]) -> Coloring:
    orders: dict[int, list[Arc]] = {}
    for arc in lightest_first:
        orders.setdefault(owner(kind, arc), []).append(arc)
    return Coloring(kind, start, end, tuple((v, tuple(orders[v])) for v in sorted(orders)))


def first_entrance_coloring(walk: Walk) -> Coloring:
    """F̂: the later an arc enters its head, the lighter it is."""
    return colored("entrance", walk.start, walk.end, walk.arcs[::-1])


def last_exit_coloring(walk: Walk) -> Coloring:
    """L̂: the earlier an arc leaves its tail, the lighter it is."""
    return colored("exit", walk.start, walk.end, walk.arcs)


def last_exit_walk(coloring: Coloring) -> Walk:
    """L̂⁻¹: from the start, always leave by the lightest unused arc."""
    unused = {vertex: list(order[::-1]) for vertex, order in coloring.orders}
    arcs, vertex = [], coloring.start
    while unused.get(vertex):
        arcs.append(unused[vertex].pop())
        vertex = arcs[-1].head
    return Walk(coloring.start, tuple(arcs))


def first_entrance_walk(coloring: Coloring) -> Walk:
    """F̂⁻¹: from the end, always go back along the lightest unused arc."""
    backward = (arc.reversed() for arc in coloring.arcs)
    return last_exit_walk(colored("exit", coloring.end, coloring.start, backward)).reversed()


def reverse(coloring: Coloring) -> Coloring:
    """R, and R⁻¹ on an exit coloring: turn every arc but the black path's, and keep the order.

    The path's arcs go last, so each is the darkest at the vertex that now owns it.
    """
    path = coloring.black_path.arcs
    on_path = {owner(coloring.kind, arc) for arc in path}
    turned = [
        arc.reversed()
        for vertex, order in coloring.orders
        for arc in (order[:-1] if vertex in on_path else order)
    ]
    kind: Kind = "exit" if coloring.kind == "entrance" else "entrance"
    return colored(kind, coloring.start, coloring.end, [*turned, *path])


def surplus(arcs: Iterable[Arc]) -> dict[int, int]:
    """Outdegree less indegree, where they differ."""
    balance: Counter[int] = Counter()
    for tail, head, _ in arcs:
        balance[tail] += 1
        balance[head] -= 1
    return {vertex: excess for vertex, excess in balance.items() if excess}


def is_balanced(arcs: Iterable[Arc], start: int, end: int) -> bool:
    return surplus(arcs) == ({} if start == end else {start: 1, end: -1})


def broken_properties(coloring: Coloring, network: Network, length: int) -> list[str]:
    """Which of the properties (i)–(v) fail. None does for a member of 𝓕_n^{x,y} or 𝓛_n^{x,y}."""
    arcs, vertices, kind = coloring.arcs, coloring.vertices, coloring.kind
    inside = all(0 <= vertex < len(network) for vertex in vertices)
    toward_root = [arc if kind == "exit" else arc.reversed() for arc in coloring.black_arcs]
    properties = {
        "i": inside,
        "ii": len(arcs) == length and inside and all(a in network.arcs_from[a.tail] for a in arcs),
        "iii": is_balanced(arcs, coloring.start, coloring.end),
        "iv": coloring == colored(kind, coloring.start, coloring.end, arcs),
        "v": set(search_order(toward_root, [coloring.root])) == vertices,
    }
    return [name for name, holds in properties.items() if not holds]

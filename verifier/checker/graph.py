"""A graph, and the things on it that can simply be listed."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations
from typing import Any

from .exact import Deadline, require

Arc = tuple[int, int, int]  # tail, head, edge
Arcs = tuple[Arc, ...]


def turned(arcs: Iterable[Arc]) -> list[Arc]:
    return [(head, tail, edge) for tail, head, edge in arcs]


def reach(arcs: Iterable[Arc], sources: Iterable[int]) -> set[int]:
    heads: dict[int, list[int]] = {}
    for tail, head, _ in arcs:
        heads.setdefault(tail, []).append(head)
    found = set(pending := list(sources))
    while pending:
        pending += (new := set(heads.get(pending.pop(), ())) - found)
        found |= new
    return found


def trees_toward(roots: Iterable[int], vertices: Iterable[int], arcs: Sequence[Arc]) -> list[Arcs]:
    """One arc out of each other vertex, with no cycle. Far vertices choose first."""
    order, trees = list(roots), list[Arcs]([()])
    for vertex in order:
        order += {tail for tail, head, _ in arcs if head == vertex} - set(order)
    for vertex in [v for v in order if v not in roots][::-1]:
        grown = [(*tree, arc) for arc in arcs if arc[0] == vertex for tree in trees]
        trees = [tree for tree in grown if path_from(tree[-1][1], tree[:-1])[1] != vertex]
    return trees if set(order) == set(vertices) else []


def path_from(vertex: int, tree: Iterable[Arc]) -> tuple[Arcs, int]:
    """Follow the arcs out of a vertex: the path, and where it ends."""
    Deadline.check()
    exits, path = {arc[0]: arc for arc in tree}, []
    while vertex in exits:
        path.append(exits.pop(vertex))
        vertex = path[-1][1]
    return tuple(path), vertex


def first_entrances(start: int, steps: Sequence[Arc]) -> frozenset[Arc]:
    return frozenset({arc[1]: arc for arc in reversed(steps) if arc[1] != start}.values())


def last_exits(steps: Sequence[Arc]) -> frozenset[Arc]:
    return frozenset({arc[0]: arc for arc in steps if arc[0] != steps[-1][1]}.values())


def determinant(rows: list[list[Any]], one: Any) -> Any:
    """For a minor of a Laplacian, in which a zero pivot means a zero determinant."""
    result = one
    while rows and result:
        Deadline.check()
        (pivot, *first), *rest = rows
        result = result * pivot
        scaled = [entry / pivot for entry in first] if pivot else first
        rows = [[x - row[0] * y if row[0] else x for x, y in zip(row[1:], scaled)] for row in rest]
    return result


def laplacian_minor(inside: Sequence[int], weights: dict[Arc, Any], one: Any) -> Any:
    rows = {u: dict.fromkeys(inside, one * 0) for u in inside}
    for (u, v, _), weight in weights.items():
        if u in rows:
            rows[u][u] = rows[u][u] + weight
            if v in rows:
                rows[u][v] = rows[u][v] - weight
    return determinant([list(row.values()) for row in rows.values()], one)


class Graph:
    def __init__(self, data: dict[str, Any]) -> None:
        self.name, self.names, self.edges = data["name"], data["vertices"], data["edges"]
        self.directed, self.vertices = data["directed"], range(len(self.names))
        require(0 < len(set(self.names)) == len(self.names), "the vertices are not distinct")
        require(self.holds(end for edge in self.edges for end in edge[:2]), "an edge has no end")
        arcs = [(u, v, edge) for edge, (u, v, _) in enumerate(self.edges)]
        self.arcs = sorted({*arcs, *([] if self.directed else turned(arcs))})
        self.out: list[list[Arc]] = [[] for _ in self.vertices]
        for arc in self.arcs:
            self.out[arc[0]].append(arc)
        self.symbols = {weight for _, _, weight in self.edges if weight.isidentifier()}
        self.parallel = len({arc[:2] for arc in self.arcs}) < len(self.arcs)

    def holds(self, vertices: Iterable[Any]) -> bool:
        return all(type(vertex) is int and vertex in self.vertices for vertex in vertices)

    def irreducible(self) -> bool:
        return reach(self.arcs, [0]) == reach(turned(self.arcs), [0]) == set(self.vertices)

    def walks(self, max_length: int) -> Iterator[tuple[int, Arcs, int]]:
        """Start, steps and end of every walk up to a length."""
        pending: list[tuple[int, Arcs, int]] = [(v, (), v) for v in self.vertices]
        while pending:
            Deadline.check()
            start, steps, end = pending.pop()
            yield start, steps, end
            if len(steps) < max_length:
                pending += [(start, (*steps, arc), arc[1]) for arc in self.out[end]]

    def renamings(self) -> set[frozenset[tuple[int, int]]]:
        names = permutations(self.vertices)
        return {frozenset((name[u], name[v]) for u, v, _ in self.arcs) for name in names}

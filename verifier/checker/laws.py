"""Exact laws, from Green's matrices that are trusted only once they have been multiplied out.

A matrix g is the inverse of D − W on a set of states, so g(u, v)·w(v, t) sums the probabilities
of all walks from u to v inside the set that then step to t.
"""

import math
import random
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from typing import Any

from .exact import Deadline, Ratio, parse, require
from .graph import Arc, Graph, path_from, reach, trees_toward, turned

Law = dict[Any, Any]  # from sets of arcs to probabilities
Set = frozenset[int]
EMPTY: frozenset[Any] = frozenset()
COVER = {"kind": "cover", "count": 0, "vertices": [], "q": "1"}


def gather(masses: Iterable[tuple[Any, Any]]) -> Law:
    Deadline.check()
    law: Law = {}
    for key, mass in masses:
        if mass:
            law[key] = law[key] + mass if key in law else mass
    return law


def joined(arcs: Iterable[Arc], mass: Any, later: Law) -> Iterator[tuple[Any, Any]]:
    return ((tree.union(arcs), mass * p) for tree, p in later.items())


def normalised(masses: Iterable[tuple[Any, Any]]) -> Law:
    total = sum((law := gather(masses)).values())
    return {key: mass / total for key, mass in law.items()}


class Chain:
    """The walk on a graph. With `at_random_point`, symbols get random values: a test, no proof."""

    def __init__(self, graph: Graph, case: dict[str, Any], at_random_point: bool = False) -> None:
        stops = [stop for result in case["results"] for stop in result["scope"].get("stops", [])]
        texts = [edge[2] for edge in graph.edges] + [stop["q"] for stop in stops]
        names = sorted({text for text in texts if text.isidentifier()})
        self.one: Any = Ratio.of(1) if names and not at_random_point else Fraction(1)
        self.symbols: dict[str, Any] = {
            name: Fraction(random.SystemRandom().randrange(1, 2**64), 2**64)
            if at_random_point
            else Ratio({1 << 32 * place: 1}, Ratio.of(1).below)
            for place, name in enumerate(names)
        }
        require(
            all(t in self.symbols or ("e" not in t.lower() and Fraction(t) > 0) for t in texts),
            "a weight is not positive",
        )
        self.graph, self.all = graph, frozenset(graph.vertices)
        self.w = {arc: self.read(graph.edges[arc[2]][2]) for arc in graph.arcs}
        self.total = [sum((self.w[arc] for arc in arcs), self.one * 0) for arcs in graph.out]
        self.p = {arc: w / self.total[arc[0]] for arc, w in self.w.items()}
        links: dict[Any, Arc] = {}  # Without orientation, an edge is the first arc along it.
        self.link = {
            a: links.setdefault(frozenset(a[:2]) if graph.directed else a[2], a) for a in graph.arcs
        }
        self.greens: dict[Any, Any] = {}
        for family in case["greens"]:
            for inside, rows in family["matrices"]:
                self._multiply_out(family["stop"] or COVER, inside, rows)

    def read(self, text: str) -> Any:
        return parse(text, self.symbols, self.one)

    def product(self, values: Iterable[Any]) -> Any:
        return math.prod(values, start=self.one)

    def unoriented(self, law: Law) -> Law:
        return gather((frozenset(map(self.link.__getitem__, tree)), p) for tree, p in law.items())

    def arrive(self, stop: dict[str, Any], visits: int, vertex: int) -> tuple[int, Any]:
        """The visits counted after arriving at a vertex, and the probability of stopping there."""
        if vertex not in stop["vertices"]:
            return visits, self.one * 0
        if stop["kind"] == "visits":
            return visits + 1, self.one * int(visits + 1 == stop["count"])
        return visits, self.read(stop["q"])

    def _multiply_out(self, stop: dict[str, Any], inside: list[int], rows: list[list[str]]) -> None:
        levels = stop["count"] if stop["kind"] == "visits" else 1
        require(
            self.graph.holds(inside) and len(set(inside)) * levels == len(rows),
            "a Green's matrix has a wrong size",
        )
        states = [(vertex, visits) for vertex in inside for visits in range(levels)]
        green = {
            s: gather(zip(states, map(self.read, row), strict=True))
            for s, row in zip(states, rows, strict=True)
        }
        for (vertex, visits), row in green.items():
            inflow = [((vertex, visits), self.one)]
            for arc in self.graph.out[vertex]:
                count, stopping = self.arrive(stop, visits, arc[1])
                weight = self.w[arc] * (self.one - stopping)
                inflow += [
                    (state, weight * g) for state, g in green.get((arc[1], count), {}).items()
                ]
            outflow = gather((state, self.total[vertex] * g) for state, g in row.items())
            require(
                outflow == {s: x for s, x in gather(inflow).items() if x},
                f"the Green's matrix on {inside} does not multiply out",
            )
        self.greens[repr(sorted(stop.items())), frozenset(inside)] = green

    def part(self, inside: Set, vertex: int) -> Set:
        arcs = [arc for arc in self.graph.arcs if arc[0] in inside and arc[1] in inside]
        return frozenset(reach(arcs + turned(arcs), [vertex]))

    def green(self, inside: Set, vertex: int, visits: int = 0, stop: dict[str, Any] = COVER) -> Law:
        if stop["kind"] == "hit":
            inside, stop = inside - set(stop["vertices"]), COVER
        key = repr(sorted(stop.items())), self.part(inside, vertex)
        require(key in self.greens, f"the Green's matrix on {sorted(key[1])} is missing")
        return dict(self.greens[key][vertex, visits])

    def returns(self, avoided: Iterable[int], a: int) -> Any:
        """𝒢_Z(a, a)."""
        return self.green(self.all - set(avoided), a)[a, 0] * self.total[a]

    def steps(self, inside: Set, u: int, visits: int, stop: dict[str, Any]) -> Iterator[Any]:
        """Wander in a set, then step: the arc, the count, and the masses that stop and go on."""
        for (vertex, before), g in self.green(inside, u, visits, stop).items():
            for arc in self.graph.out[vertex]:
                count, stopping = self.arrive(stop, before, arc[1])
                mass = g * self.w[arc]
                yield (
                    (arc, count, mass * stopping, mass * (self.one - stopping))
                    if stopping
                    else (arc, count, 0, mass)
                )

    def stationary(self) -> Law:
        """π is proportional to the expected visits between returns to vertex 0."""
        visits = [(0, self.one)]
        for arc in self.graph.out[0]:
            for (v, _), g in self.green(self.all - {0}, arc[1]).items() if arc[1] else ():
                visits.append((v, self.p[arc] * g * self.total[v]))
        return normalised(visits)

    def uniform(self, roots: list[int]) -> Law:
        trees = trees_toward(roots, self.all, self.graph.arcs)
        return normalised(
            (frozenset(tree), self.product(self.w[a] for a in tree)) for tree in trees
        )

    def reversible(self) -> bool:
        flow, density = gather((arc[:2], w) for arc, w in self.w.items()), {0: self.one}
        for _ in self.all:
            density |= {
                v: density[u] * w / flow.get((v, u), w)
                for (u, v), w in flow.items()
                if u in density and v not in density
            }
        return all(density[u] * w == density[v] * flow.get((v, u), 0) for (u, v), w in flow.items())

    def first_entrance(self, stop: dict[str, Any]) -> Callable[[int], Law]:
        """Split the walk wherever it enters a new vertex."""

        @cache
        def rest(seen: Set, u: int, visits: int) -> Law:
            if seen == self.all:
                return {EMPTY: self.one}
            masses = []
            for arc, count, stops, goes in self.steps(seen, u, visits, stop):
                masses.append((EMPTY if arc[1] in seen else frozenset([arc]), stops))
                if goes and arc[1] not in seen:
                    masses += joined([arc], goes, rest(seen | {arc[1]}, arc[1], count))
            return gather(masses)

        return lambda x: self._begin(stop, x, lambda visits: [rest(frozenset([x]), x, visits)])

    def last_exit(self, stop: dict[str, Any], sets: Iterable[Set]) -> Callable[[int], Law]:
        """Split the walk wherever it leaves a vertex for good, if it visits one of these sets."""
        targets, sets = set(stop["vertices"] if stop["kind"] == "hit" else ()), list(sets)

        @cache
        def rest(todo: Set, u: int, visits: int) -> Law:
            masses: list[Any] = []
            if self.part(todo - targets, u) == todo - targets and len(todo & targets) == bool(
                targets
            ):
                for arc, count, stops, goes in self.steps(todo, u, visits, stop):
                    left = todo - {arc[0]}
                    if (left or todo) == {arc[1]}:
                        masses.append((frozenset([arc] if left else []), stops))
                    if goes and arc[1] in left and self.part(left, arc[1]) == left:
                        masses += joined([arc], goes, rest(left, arc[1], count))
            return gather(masses)

        return lambda x: self._begin(
            stop, x, lambda visits: [rest(s, x, visits) for s in sets if x in s]
        )

    def _begin(self, stop: dict[str, Any], x: int, parts: Callable[[int], list[Law]]) -> Law:
        visits, stopping = self.arrive(stop, 0, x)
        later = parts(visits) if (going := self.one - stopping) else []
        return gather([(EMPTY, stopping), *(m for law in later for m in joined([], going, law))])

    def connected_sets(self) -> set[Set]:
        found = layer = {frozenset([vertex]) for vertex in self.all}
        while layer:
            Deadline.check()
            layer = {
                s | {*a[:2]} for s in layer for a in self.graph.arcs if (a[0] in s) != (a[1] in s)
            }
            found = found | layer
        return found

    def advance(self, law: Law, first: bool, until_cover: bool = False) -> Law:
        """One step of the chain on pairs (oriented tree, walker)."""
        masses = []
        for (tree, here), mass in law.items():
            Deadline.check()
            arcs = [] if until_cover and len(tree) + 1 == len(self.all) else self.graph.out[here]
            masses += [] if arcs else [((tree, here), mass)]
            seen = {here}.union(*(arc[:2] for arc in tree))
            for arc in arcs:
                if arc[1] not in seen:
                    grown = tree | {arc}
                else:
                    grown = tree if first else frozenset(a for a in (*tree, arc) if a[0] != arc[1])
                masses.append(((grown, arc[1]), mass * self.p[arc]))
        return gather(masses)

    def stopped(self, stop: dict[str, Any], first: bool) -> Callable[[int], Law]:
        """For each start, the law of the oriented first-entrance or last-exit tree."""
        kind, count = stop["kind"], stop["count"]
        if kind in ("hit", "geometric", "visits"):
            return (
                self.first_entrance(stop) if first else self.last_exit(stop, self.connected_sets())
            )
        if kind == "cover" and first:
            return self.first_entrance(COVER)
        endings = [
            self.last_exit(COVER | {"kind": "hit", "vertices": [y]}, [self.all])
            for y in self.graph.vertices
        ]

        def law(x: int) -> Law:
            states = {(EMPTY, x): self.one}
            if kind == "cover" and len(self.all) > 1:
                states = {(t, y): p for y in self.all - {x} for t, p in endings[y](x).items()}
            for _ in range(count):
                states = self.advance(states, first, kind == "cover-or-steps")
            return gather((tree, p) for (tree, _), p in states.items())

        return law

    def loop_erased(self, x: int, targets: Set) -> Law:
        """Definition 2.3: from each vertex, the path takes the walk's last exit."""

        def rest(u: int, avoided: Set) -> Law:
            if u in targets:
                return {EMPTY: self.one}
            g = self.green(self.all - avoided - targets, u)[u, 0]
            arcs = [arc for arc in self.graph.out[u] if arc[1] not in avoided | {u}]
            return gather(
                m for a in arcs for m in joined([a], g * self.w[a], rest(a[1], avoided | {u}))
            )

        return rest(x, EMPTY)


def paths_from(vertex: int, law: Law) -> Law:
    return gather((frozenset(path_from(vertex, tree)[0]), p) for tree, p in law.items())

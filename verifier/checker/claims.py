"""The claims. Each function's docstring is the statement, and it returns the evidence."""

from collections import Counter
from collections.abc import Callable
from copy import copy
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations, product
from math import factorial, prod
from typing import Any

from .bijection import coloring, reverse
from .exact import Deadline, require
from .graph import (
    Arc,
    Arcs,
    first_entrances,
    laplacian_minor,
    last_exits,
    path_from,
    reach,
    trees_toward,
    turned,
)
from .laws import COVER, EMPTY, Chain, Law, Set, gather, joined, normalised, paths_from

Json = dict[str, Any]
CHECKS: dict[str, tuple[str, Callable[[Chain, Json], Json]]] = {}


class Fails(Exception):
    """The claim is false for this graph."""


def holds(condition: object) -> None:
    Deadline.check()
    if not condition:
        raise Fails


def claim(needs: str) -> Callable[[Callable[[Chain, Json], Json]], None]:
    return lambda check: CHECKS.update({check.__name__.replace("_", "-"): (needs, check)})


def ends(arcs: Arcs) -> list[tuple[int, int]]:
    """The starts and ends for which a multi-digraph is balanced."""
    tails, heads, lacking = [arc[0] for arc in arcs], {arc[1] for arc in arcs}, []
    for _, head, _ in arcs:
        if head in tails:
            tails.remove(head)
        else:
            lacking.append(head)
    return [(v, v) for v in heads] if not tails else list(zip(tails, lacking)) * (len(tails) == 1)


@claim("undirected")
def bijection(chain: Chain, scope: Json) -> Json:
    """Φ permutes the walks of each length between each two vertices, keeps their probability,
    visit counts and crossing counts, reverses closed walks, and has F = L∘Φ as unoriented trees."""
    raise AssertionError("its shards are checked by bijection.Space")


@claim("undirected")
def colorings(chain: Chain, scope: Json) -> Json:
    """F̂ and L̂ map the walks one to one onto the entrance and the exit colorings, and R maps the
    former one to one onto the latter."""

    def frozen(x: int, y: int, orders: dict[int, Any]) -> Any:
        return x, y, tuple(sorted((v, tuple(arcs)) for v, arcs in orders.items() if arcs))

    listed = {end: [frozen(v, v, {}) for v in chain.all] for end in (0, 1)}
    for length in range(1, scope["max_length"] + 1):
        for arcs in combinations_with_replacement(chain.graph.arcs, length):
            Deadline.check()
            for (x, y), end in product(ends(arcs), (0, 1)):
                root, groups = x if end else y, coloring(arcs, end)
                for orders in product(*(set(permutations(group)) for group in groups.values())):
                    black = [order[0] for v, order in zip(groups, orders) if v != root]
                    if reach(black if end else turned(black), [root]) == {root, *groups, x, y}:
                        listed[end].append(frozen(x, y, dict(zip(groups, orders))))
    walks = list(chain.graph.walks(scope["max_length"]))
    holds(sorted(frozen(x, y, coloring(w, 1)) for x, w, y in walks) == sorted(listed[1]))
    holds(sorted(frozen(x, y, coloring(w[::-1], 0)) for x, w, y in walks) == sorted(listed[0]))
    holds(
        sorted(frozen(x, y, reverse(dict(c), x, y)) for x, y, c in listed[1]) == sorted(listed[0])
    )
    return {"colorings": len(listed[1])}


@cache
def eulerian_paths(steps: tuple[tuple[int, int], ...], x: int, y: int) -> int:
    arcs, paths = [(u, v, k) for k, (u, v) in enumerate(steps)], [Arcs()]
    for _ in arcs:
        Deadline.check()
        paths = [
            (*p, a) for p in paths for a in arcs if a[0] == (p[-1][1] if p else x) and a not in p
        ]
    vertices = {x}.union(*steps)
    firsts = Counter(frozenset(turned(first_entrances(x, path))) for path in paths)
    for seen, inward, root in (firsts, turned(arcs), x), (Counter(map(last_exits, paths)), arcs, y):
        each = prod(factorial(d - (v != root)) for v, d in Counter(a[0] for a in inward).items())
        holds(seen == {frozenset(tree): each for tree in trees_toward([root], vertices, inward)})
        weights = dict.fromkeys(inward, Fraction(1))
        holds(len(paths) == each * laplacian_minor(list(vertices - {root}), weights, Fraction(1)))
    return len(paths)


@claim("graph")
def best(chain: Chain, scope: Json) -> Json:
    """In a balanced multi-digraph, every arborescence is the first-entrance tree of equally many
    Eulerian paths, as many as the BEST formula says; and likewise for last exits."""
    graph, digraphs = chain.graph, set()
    for x, steps, y in graph.walks(scope["max_length"]):
        digraphs.add((x, tuple(sorted(arc[:2] for arc in steps))))
        name = {v: k for k, v in enumerate(dict.fromkeys([x, *(arc[1] for arc in steps)]))}
        eulerian_paths(tuple(sorted((name[u], name[v]) for u, v, _ in steps)), 0, name[y])
    own = ends(tuple(graph.arcs)) if graph.directed else []
    require(scope["whole_digraph"] is bool(own), "the scope is wrong")
    paths = sum(eulerian_paths(tuple(arc[:2] for arc in graph.arcs), x, y) for x, y in own)
    return {"multidigraphs": len(digraphs), "eulerian_paths": paths if own else None}


@claim("graph")
def matrix_tree(chain: Chain, scope: Json) -> Json:
    """The number and the total weight of the arborescences at each root are minors of the
    Laplacian."""
    found = []
    for w in [chain.w, dict(zip(turned(chain.w), chain.w.values()))][: 1 + chain.graph.directed]:
        for root in chain.graph.vertices:
            trees, rest = trees_toward([root], chain.all, list(w)), list(chain.all - {root})
            weight = sum((chain.product(w[arc] for arc in tree) for tree in trees), chain.one * 0)
            holds(len(trees) == laplacian_minor(rest, dict.fromkeys(w, Fraction(1)), Fraction(1)))
            holds(weight == laplacian_minor(rest, w, chain.one))
            found.append({"trees": len(trees), "weight": weight})
    return found[0]


def uniform_at_cover(chain: Chain, first: bool) -> Json:
    uniform, law = chain.unoriented(chain.uniform([0])), chain.stopped(COVER, first)
    holds(all(chain.unoriented(law(x)) == uniform for x in chain.all))
    return {"trees": len(uniform), "law": uniform}


@claim("reversible chain")
def aldous_broder(chain: Chain, scope: Json) -> Json:
    """From every start, the first-entrance tree at the cover time is the weighted uniform
    spanning tree."""
    return uniform_at_cover(chain, first=True)


@claim("reversible chain")
def reverse_aldous_broder(chain: Chain, scope: Json) -> Json:
    """From every start, the last-exit tree at the cover time is the weighted uniform spanning
    tree."""
    return uniform_at_cover(chain, first=False)


@claim("reversible chain")
def fixed_time(chain: Chain, scope: Json) -> Json:
    """From every start, the first-entrance and last-exit trees have one law at time n, and at the
    earlier of n and the cover time."""
    for x, until_cover in product(reversed(chain.graph.vertices), (True, False)):
        both, law = [{(EMPTY, x): chain.one}] * 2, {EMPTY: chain.one}
        for _ in range(scope["max_length"]):
            both = [chain.advance(states, bool(k), until_cover) for k, states in enumerate(both)]
            law, other = (chain.unoriented(gather((t, p) for (t, _), p in s.items())) for s in both)
            holds(law == other)
    return {"law": law}


def both_laws(chain: Chain, stop: Json, starts: list[Law]) -> list[list[Law]]:
    kind, vertices = stop["kind"], stop["vertices"]
    watching = kind in ("hit", "geometric", "visits")
    require(watching or kind in ("cover", "steps", "cover-or-steps"), "an unknown stopping time")
    require(chain.graph.holds(vertices) and bool(vertices) == watching, "a stop has wrong vertices")
    require(
        stop["count"] >= (kind == "visits")
        and (
            stop["q"] == "1"
            or (kind == "geometric" and (stop["q"] in chain.symbols or Fraction(stop["q"]) < 1))
        ),
        "a stop has a wrong parameter",
    )
    rules = [cache(chain.stopped(stop, first)) for first in (True, False)]
    return [
        [
            chain.unoriented(gather(m for x, p in start.items() for m in joined([], p, law(x))))
            for law in rules
        ]
        for start in starts
    ]


@claim("reversible chain")
def stopping_times(chain: Chain, scope: Json) -> Json:
    """From every start, the first-entrance and last-exit trees have one law at hitting times, at
    times fixed by crossing counts, and at the T-th visit to a set with T geometric."""
    hit = {tuple(stop["vertices"]) for stop in scope["stops"] if stop["kind"] == "hit"}
    kinds = {stop["kind"] for stop in scope["stops"]}
    require(hit >= {(x,) for x in chain.all}, "a hitting time is left out")
    require(kinds >= {"visits", "geometric"} or not chain.graph.arcs, "a kind of stop is left out")
    starts = [{x: chain.one} for x in chain.graph.vertices]
    pairs = [pair for stop in scope["stops"] for pair in both_laws(chain, stop, starts)]
    holds(all(first == last for first, last in pairs))
    return {"law": pairs[0][0]}


@claim("chain")
def compare(chain: Chain, scope: Json) -> Json:
    """From the given starts, the unoriented first-entrance and last-exit trees have one law at
    the given stopping time."""
    (stop,), names = scope["stops"], chain.graph.names
    starts = [
        chain.stationary() if s == "stationary" else {v: chain.read(p) for v, p in s}
        for s in scope["starts"]
    ]
    require(
        all(chain.graph.holds(s) and sum(s.values()) == 1 for s in starts),
        "a start is no distribution",
    )
    require(
        all(p[0] != "-" for s in scope["starts"] if s != "stationary" for _, p in s),
        "a negative mass",
    )
    for start, (first, last) in zip(starts, pairs := both_laws(chain, stop, starts)):
        zero, trees = chain.one * 0, sorted({*first, *last}, key=lambda t: (len(t), sorted(t)))
        gaps = {t: gap for t in trees if (gap := first.get(t, zero) - last.get(t, zero))}
        if gaps:
            tree, sizes = next(iter(gaps)), tuple(gaps.values())
            raise Fails({
                "start": names[next(iter(start))] if len(start) == 1 else None,
                "tree": [[names[u], names[v]] for u, v, _ in sorted(tree)],
                "first_entrance": first.get(tree, zero),
                "last_exit": last.get(tree, zero),
                "total_variation": sizes if chain.symbols else sum(map(abs, sizes)) / Fraction(2),
                "laws": [first, last],
            })  # fmt: skip
    return {"law": pairs[0][0]}


@claim("graph")
def transition_counts(chain: Chain, scope: Json) -> Json:
    """Given the transition counts N up to time n, the law of the first-entrance tree is
    proportional to the product of N over its arcs."""
    classes: dict[tuple[int, Arcs], list[Any]] = {}
    for x, steps, _ in chain.graph.walks(scope["max_length"]):
        mass = (
            frozenset(turned(first_entrances(x, steps))),
            chain.product(chain.p[a] for a in steps),
        )
        classes.setdefault((x, tuple(sorted(steps))), []).append(mass)
    for (x, steps), masses in classes.items():
        counts = Counter(turned(steps))
        trees = trees_toward([x], {x, *(arc[1] for arc in steps)}, list(counts))
        holds(
            normalised(masses)
            == normalised((frozenset(t), chain.product(counts[a] for a in t)) for t in trees)
        )
    return {"classes": len(classes)}


@claim("reversible chain")
def loop_erasure(chain: Chain, scope: Json) -> Json:
    """Between any two vertices, the path in the uniform spanning tree and the loop-erased walks in
    both directions have one law, up to reversal; and LE(γ) is the path in L(γ)."""
    for x, steps, _ in chain.graph.walks(scope["max_length"]):
        path = Arcs()
        for arc in steps:
            vertices = [x, *(step[1] for step in path)]
            path = path[: vertices.index(arc[1])] if arc[1] in vertices else (*path, arc)
        holds(path == path_from(x, last_exits(steps))[0])
    laws = {
        (x, y): chain.unoriented(chain.loop_erased(x, frozenset([y])))
        for x, y in product(chain.all, repeat=2)
    }
    for y in chain.all:
        uniform = chain.uniform([y])
        holds(
            all(
                laws[x, y] == laws[y, x] == chain.unoriented(paths_from(x, uniform))
                for x in chain.all
            )
        )
    return {"law": laws[0, max(chain.all)]}


@claim("chain")
def wilson(chain: Chain, scope: Json) -> Json:
    """For every root and every order of the vertices, Wilson's algorithm gives the weighted
    uniform tree toward the root."""

    @cache
    def rest(tree: Set) -> Law:
        laws = [
            gather(
                m
                for path, p in chain.loop_erased(v, tree).items()
                for m in joined(path, p, rest(tree | {a[0] for a in path}))
            )
            for v in chain.all - tree
        ]
        holds(all(law == laws[0] for law in laws))
        return laws[0] if laws else {EMPTY: chain.one}

    holds(all(rest(frozenset([root])) == chain.uniform([root]) for root in chain.all))
    return {"law": rest(frozenset([0]))}


@claim("chain")
def directed_aldous_broder(chain: Chain, scope: Json) -> Json:
    """From every start of an irreducible chain, the law of the first-entrance arborescence at the
    cover time is proportional to the product of the reversed chain's probabilities."""
    pi, law = chain.stationary(), chain.first_entrance(COVER)
    back = {(v, u, e): pi[u] * p / pi[v] for (u, v, e), p in chain.p.items()}
    for x in chain.all:
        trees = trees_toward([x], chain.all, list(back))
        holds(
            law(x)
            == normalised((frozenset(turned(t)), chain.product(back[a] for a in t)) for t in trees)
        )
    return {"law": law(0)}


@claim("chain")
def markov_chain_tree(chain: Chain, scope: Json) -> Json:
    """π(x) is proportional to the weight of the arborescences toward x, and the chain of last-exit
    trees has the one stationary law ∏p(e). The chain may be periodic."""
    trees = [
        (frozenset(t), x) for x in chain.all for t in trees_toward([x], chain.all, chain.graph.arcs)
    ]
    weights = {state: chain.product(chain.p[a] for a in state[0]) for state in trees}
    pi = normalised((x, weight) for (_, x), weight in weights.items())
    holds(pi == gather((v, pi[u] * p) for (u, v, _), p in chain.p.items()) or not chain.p)
    holds(chain.advance(weights, first=False) == weights)
    place = {state: k for k, state in enumerate(trees)}
    moves = [
        (place[to], k, 0) for state, k in place.items() for to in chain.advance({state: 1}, False)
    ]
    holds(len(reach(moves, [0])) == len(trees))
    return {"rooted_trees": len(trees), "stationary": [pi[v] for v in chain.graph.vertices]}


def reversed_chain(chain: Chain, pi: Law) -> Chain:
    """Reversal transposes and rescales the weights, and so the Green's matrices too."""
    back, density = copy(chain), {v: pi[v] / chain.total[v] for v in chain.all if chain.graph.arcs}
    back.graph = copy(chain.graph)
    back.w = {(v, u, e): density[u] * w for (u, v, e), w in chain.w.items()}
    back.graph.out = [[arc for arc in back.w if arc[0] == v] for v in chain.graph.vertices]
    back.greens = {
        key: {a: {b: g[b][a] / density[a[0]] for b in g if a in g[b]} for a in g}
        for key, g in chain.greens.items()
    }
    return back


@claim("chain")
def directed_loop_erasure(chain: Chain, scope: Json) -> Json:
    """In an irreducible chain, the path from y in the random tree toward x has the law of the
    loop-erased walk from y to x, and each displayed identity of the proof holds."""
    pi, sets, shown = chain.stationary(), chain.connected_sets(), {}
    back, minor = (
        reversed_chain(chain, pi),
        cache(lambda z: laplacian_minor(sorted(chain.all - z), chain.p, chain.one)),
    )
    backward = [
        back.first_entrance(COVER | {"kind": "hit", "vertices": [y]}) for y in chain.graph.vertices
    ]
    for x in chain.all:
        uniform, forward = (
            chain.uniform([x]),
            chain.last_exit(COVER | {"kind": "hit", "vertices": [x]}, sets),
        )
        holds(pi[x] * minor(frozenset([0])) == pi[0] * minor(frozenset([x])))
        for y in chain.all:
            law = shown[y, x] = paths_from(y, uniform)
            entered = {frozenset(turned(tree)): p for tree, p in backward[y](x).items()}
            holds(
                law
                == paths_from(y, forward(y))
                == paths_from(y, entered)
                == chain.loop_erased(y, frozenset([x]))
            )
            for path, mass in law.items():
                w = [y, *(arc[1] for arc in path_from(y, path)[0])]
                loops = chain.product(chain.returns(w[:j], w[j]) for j in range(1, len(w)))
                holds(mass * pi[x] == pi[y] * chain.product(chain.p[a] for a in path) * loops)
    for z in (
        frozenset(z) for size in range(1, len(chain.all)) for z in combinations(chain.all, size)
    ):
        holds(all(chain.returns(z, a) * minor(z) == minor(z | {a}) for a in chain.all - z))
    return {"law": shown[0, max(chain.all)]}


@claim("chain")
def green_symmetry(chain: Chain, scope: Json) -> Json:
    """For every non-empty set Z and all a, b outside it, the expected visits to a before hitting
    Z, times those to b before hitting Z or a, are symmetric in a and b."""
    g, count = cache(chain.returns), 0
    for z in (
        frozenset(z) for size in range(1, len(chain.all)) for z in combinations(chain.all, size)
    ):
        for a, b in combinations(chain.all - z, 2):
            holds(g(z, b) * g(z | {b}, a) == g(z, a) * g(z | {a}, b))
            count += 1
    return {"identities": count}


def excursion_forests(chain: Chain, boundary: list[int]) -> Law:
    require(boundary and chain.graph.holds(boundary), "a boundary has wrong vertices")
    onward = cache(
        chain.last_exit(COVER | {"kind": "hit", "vertices": boundary}, chain.connected_sets())
    )
    excursion = gather(
        m
        for v in set(boundary)
        for a in chain.graph.out[v]
        for m in joined([], chain.w[a], onward(a[1]))
    )

    @cache
    def earlier(settled: Set) -> Law:
        news = [
            (frozenset[Arc](a for a in t if a[0] not in settled), p) for t, p in excursion.items()
        ]
        law = normalised((tree, p) for tree, p in news if tree)
        masses = (
            m for t, p in law.items() for m in joined(t, p, earlier(settled | {a[0] for a in t}))
        )
        return gather(masses) if law else {EMPTY: chain.one}

    return earlier(frozenset(boundary))


@claim("reversible chain")
def interlacement(chain: Chain, scope: Json) -> Json:
    """On the graph wired at a boundary, the last exits of the excursions from the boundary before
    a time form the uniform spanning tree oriented toward the boundary."""
    holds(all(excursion_forests(chain, b) == chain.uniform(b) for b in scope["boundaries"]))
    return {"law": chain.uniform(scope["boundaries"][0])}

"""Theorem 3.1 and Remark 3.2."""

from collections import Counter
from collections.abc import Sequence

from verifier.claims.base import (
    Claim,
    Json,
    Refuted,
    Settings,
    edge_text,
    named,
    short_scope,
    short_walks_cost,
)
from verifier.counting.eulerian import (
    eulerian_count,
    eulerian_paths,
    paths_per_arborescence,
    vertices_of,
)
from verifier.counting.trees import arborescences, arborescences_away, determinant_cost
from verifier.graphs.network import Arc, Network
from verifier.laws.chain import Chain
from verifier.limits import Cost, amount, magnitude
from verifier.walks.listing import balanced_ends, walks_up_to
from verifier.walks.walk import first_entrance_tree, last_exit_tree


def _own_ends(network: Network) -> list[tuple[int, int]]:
    return balanced_ends(network.arcs) if network.directed else []


def scope(network: Network, settings: Settings) -> Json:
    return short_scope(network, min(settings.max_length, 7), 5000) | {
        "whole_digraph": bool(_own_ends(network))
    }


def cost(network: Network, scope: Json) -> Cost:
    walks = short_walks_cost(network, scope, 5e-5)
    if not scope["whole_digraph"]:
        return walks
    if determinant_cost(network).seconds > 1:
        return Cost(1e3 * determinant_cost(network).seconds, f"{len(network.arcs):,} arcs")
    ends = _own_ends(network)
    paths = eulerian_count(network.arcs, ends[0][0]) * len(ends)
    # The search also enters dead ends; it has at most one branch for each order of the exits.
    branches = paths_per_arborescence(network.arcs, ends[0][0]) * len(ends)
    for arcs in network.arcs_from:
        branches *= max(len(arcs), 1)
    seconds = walks.seconds + magnitude(branches) * len(network.arcs) ** 2 * 2e-7
    return Cost(seconds, f"{amount(paths)} Eulerian paths")


def _check_digraph(network: Network, arcs: Sequence[Arc], start: int, end: int) -> int:
    firsts, lasts = Counter[frozenset[Arc]](), Counter[frozenset[Arc]]()
    for path in eulerian_paths(arcs, start):
        firsts[first_entrance_tree(path)] += 1
        lasts[last_exit_tree(path)] += 1
    vertices, turned = vertices_of(arcs, start), [arc.reversed() for arc in arcs]
    comparisons = [
        (
            f"with the {form} tree {edge_text(named(network, tree), '→')}",
            seen[frozenset(tree)],
            each,
        )
        for form, seen, trees, each in (
            (
                "first-entrance",
                firsts,
                arborescences_away(vertices, arcs, start),
                paths_per_arborescence(arcs, start),
            ),
            (
                "last-exit",
                lasts,
                arborescences(vertices, arcs, [end]),
                paths_per_arborescence(turned, end),
            ),
        )
        for tree in trees
    ]
    for which, listed, formula in [
        *comparisons,
        ("in all", firsts.total(), eulerian_count(arcs, start)),
    ]:
        if listed != formula:
            digraph = named(network, arcs)
            raise Refuted(
                "count",
                f"{edge_text(digraph, '→')} has {listed} Eulerian paths from "
                f"{network.names[start]} {which}; the formula gives {formula}",
                arcs=digraph,
                values={"listed": str(listed), "formula": str(formula)},
            )
    return firsts.total()


def check(chain: Chain, scope: Json) -> Json:
    network, digraphs, shapes = chain.network, set(), set()
    for walk in walks_up_to(network, scope["max_length"]):
        steps = tuple(sorted(arc[:2] for arc in walk.arcs))
        if (walk.start, steps) in digraphs:
            continue
        digraphs.add((walk.start, steps))
        # Renaming the vertices changes no count, so one digraph of each shape is enough.
        name = {vertex: k for k, vertex in enumerate(dict.fromkeys(walk.vertices))}
        shape = tuple(sorted((name[tail], name[head]) for tail, head in steps))
        if shape not in shapes:
            shapes.add(shape)
            arcs = [Arc(tail, head, k) for k, (tail, head) in enumerate(steps)]
            _check_digraph(network, arcs, walk.start, walk.end)
    own = [_check_digraph(network, network.arcs, *ends) for ends in _own_ends(network)]
    return {"multidigraphs": len(digraphs), "eulerian_paths": sum(own) if own else None}


CLAIM = Claim(
    id="best",
    place="Theorem 3.1, Remark 3.2",
    statement=(
        "In a balanced multi-digraph, every arborescence is the first-entrance tree of equally "
        "many Eulerian paths, as many as the BEST formula says; and likewise for last exits."
    ),
    formula=r"t_x(D)\,\mathrm{indeg}(x)!\prod_{v \ne x}(\mathrm{indeg}(v)-1)!",
    method=(
        "The Eulerian paths are found by search and grouped by tree; the total is compared with "
        "the determinant. This is done for the multi-digraph of every short walk, and for the "
        "graph itself if it is a balanced digraph."
    ),
    unchecked="The multi-digraphs of longer walks.",
    needs="graph",
    uses_weights=False,
    scope=scope,
    cost=cost,
    check=check,
)

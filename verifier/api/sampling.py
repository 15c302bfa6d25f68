"""Drawing trees, and testing those that someone else drew."""

from collections.abc import Hashable, Iterable
from typing import Any

from verifier.api.graphs import GraphLike, network_of
from verifier.limits import MAX_SECONDS
from verifier.sampling.audit import Audit, audit_trees
from verifier.sampling.samplers import root_of, sample_trees


def sample(
    graph: GraphLike,
    rule: str = "wilson",
    count: int = 1,
    *,
    seed: int | None = None,
    start: Hashable | None = None,
    oriented: bool | None = None,
    max_seconds: float = MAX_SECONDS,
) -> list[Any]:
    """Random spanning trees, as networkx graphs.

    `rule` is "first-entrance", "last-exit", "wilson" or "interlacement". `start` is where the
    walk starts, Wilson's root, or the boundary of the excursions. With `oriented`, the default
    on a digraph, the trees are DiGraphs of the arcs as they were walked. Where the graph has
    parallel edges, each edge's `index` is its place in the Network.

    >>> [tree.number_of_edges() for tree in sample("grid:4x4", "last-exit", 2, seed=1)]
    [15, 15]
    """
    import networkx

    network = network_of(graph)
    vertices, trees = network.vertices, []
    directed = network.directed if oriented is None else oriented
    for arcs in sample_trees(network, rule, root_of(network, start), count, seed, max_seconds):
        trees.append(tree := networkx.DiGraph() if directed else networkx.Graph())
        tree.add_nodes_from(vertices)
        tree.add_edges_from([(vertices[u], vertices[v]) for u, v, _ in arcs])
        for u, v, edge in arcs if network.has_parallel_edges else ():
            tree.edges[vertices[u], vertices[v]]["index"] = edge
    return trees


def audit(
    graph: GraphLike,
    samples: Iterable[Any],
    *,
    toward: Hashable | None = None,
    max_seconds: float = MAX_SECONDS,
) -> Audit:
    """Test trees, as networkx graphs or lists of edges, against the weighted uniform law.

    On a digraph they are arborescences `toward` a root. The verdict is statistical.
    """
    network = network_of(graph)
    numbered = ((f"sample {place}", tree) for place, tree in enumerate(samples, 1))
    return audit_trees(
        network, numbered, None if toward is None else network.index(toward), max_seconds
    )

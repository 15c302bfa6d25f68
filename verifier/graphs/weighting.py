"""Replacing a graph's weights: `--weights unit`, `symbolic` or `random`."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

from verifier.algebra.weights import ONE, Symbol, Weight
from verifier.errors import InputError, quoted
from verifier.graphs.network import Edge, Network

WEIGHTINGS = ("given", "unit", "symbolic", "random")


def reweighted(network: Network, weighting: str, seed: int = 0) -> Network:
    weights: list[Weight]
    if weighting == "given":
        return network
    if weighting == "unit":
        weights = [ONE] * len(network.edges)
    elif weighting == "symbolic":
        weights = list(_edge_symbols(network))
    elif weighting == "random":
        # Seeded by the edges too, so that a graph's weights do not depend on its place in a run.
        source = random.Random(f"{seed}:{[edge[:2] for edge in network.edges]}")
        weights = [Fraction(source.randint(1, 12), source.randint(1, 4)) for _ in network.edges]
    else:
        raise InputError(f"unknown weights {quoted(weighting)}; use {', '.join(WEIGHTINGS)}")
    edges = tuple(Edge(u, v, weight) for (u, v, _), weight in zip(network.edges, weights))
    return replace(network, edges=edges)


def _edge_symbols(network: Network) -> list[Symbol]:
    """w_u_v for each edge: by name if the names allow it, by place if not."""
    plain = all(name.isascii() and name.isalnum() and len(name) <= 12 for name in network.names)
    labels = network.names if plain else [str(place) for place in range(len(network))]
    seen: Counter[str] = Counter()
    symbols = []
    for tail, head, _ in network.edges:
        name = f"w_{labels[tail]}_{labels[head]}"
        seen[name] += 1
        symbols.append(Symbol(name if seen[name] == 1 else f"{name}_{seen[name]}"))
    return symbols

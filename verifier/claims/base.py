"""What a claim is, and the helpers with which it states its scope and is refuted."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, Literal, TypeAlias

from more_itertools import take

from verifier.algebra.fields import Exact
from verifier.graphs.network import Arc, Network
from verifier.laws.chain import Chain, Law
from verifier.laws.initial import Distribution
from verifier.laws.tree_law import differing_trees, smallest_first
from verifier.limits import Cost, amount, magnitude
from verifier.walks.spaces import GraphWalks
from verifier.walks.walk import Walk

Json: TypeAlias = dict[str, Any]
_MOST_TABLE_ROWS = 256
_MOST_TABLE_TEXT = 30_000


@dataclass(frozen=True)
class Settings:
    """What the user asked for. With a graph, it fixes each claim's scope."""

    max_length: int = 8
    boundary: str | None = None
    example: str | None = None
    stop: str = "cover"
    start: str | None = None
    initial: Distribution | None = None


@dataclass(frozen=True, kw_only=True)
class Statement:
    """`needs` is the hypothesis: any graph, an undirected one, or an irreducible chain."""

    id: str
    place: str
    statement: str
    formula: str  # LaTeX
    method: str
    unchecked: str = ""
    needs: Literal["graph", "undirected", "chain", "reversible chain"]
    uses_weights: bool = True


@dataclass(frozen=True, kw_only=True)
class Claim(Statement):
    """`check` returns the evidence for a scope, or raises Refuted."""

    scope: Callable[[Network, Settings], Json] = lambda network, settings: {}
    cost: Callable[[Network, Json], Cost]
    check: Callable[[Chain, Json], Json]
    uses_greens: bool = False  # whether its witness includes the Green's matrices


class Refuted(Exception):
    def __init__(self, reason: str, message: str, **details: Any) -> None:
        super().__init__(message)
        self.counterexample = {"reason": reason, "message": message, **details}


def named(network: Network, arcs: Iterable[Arc]) -> list[list[str]]:
    return [[network.names[arc.tail], network.names[arc.head]] for arc in arcs]


def spelt(network: Network, walk: Walk) -> list[str]:
    return [network.names[vertex] for vertex in walk.vertices]


def edge_text(edges: Iterable[Iterable[str]], joint: str = "–") -> str:
    return "{" + ", ".join(joint.join(edge) for edge in edges) + "}"


def expect_same_law(chain: Chain, where: str, laws: Mapping[str, Law]) -> None:
    """Refute at the smallest tree to which the two named laws give different mass."""
    left, right = laws.values()
    if left == right:
        return
    tree = differing_trees(chain, left, right)[0]
    edges = named(chain.network, chain.decode(tree))
    values = {name: law.get(tree, chain.field.zero) for name, law in laws.items()}
    expect_equal(chain, f"{where}, at {edge_text(edges)}", values, "law", tree=edges)


def expect_equal(
    chain: Chain, where: str, values: Mapping[str, Exact], reason: str = "identity", **details: Any
) -> None:
    first, *others = values.values()
    if any(value != first for value in others):
        texts = {name: chain.field.text(chain.field.one * value) for name, value in values.items()}
        sides = "; ".join(f"{name}: {text}" for name, text in texts.items())
        raise Refuted(reason, f"{where}: {sides}", values=texts, **details)


def law_table(chain: Chain, law: Law) -> list[Any] | None:
    """Rows of arcs and a probability, where the table is small enough to read."""
    if len(law) > _MOST_TABLE_ROWS:
        return None
    rows, room = [], _MOST_TABLE_TEXT
    for tree in smallest_first(chain, law):
        text = chain.field.text(law[tree])
        room -= len(text)
        if room < 0:
            return None
        rows.append([list(map(list, chain.decode(tree))), text])
    return rows


def walk_counts(network: Network, max_length: int) -> list[int]:
    """How many walks have length at most 0, 1, …, max_length."""
    return take(max_length + 1, accumulate(GraphWalks(network).totals()))


def short_scope(network: Network, max_length: int, most_walks: int) -> Json:
    """The longest bound that keeps to so many walks. Below 2, nothing would be tested."""
    fitting = sum(count <= most_walks for count in walk_counts(network, max_length)) - 1
    return {"max_length": max(fitting, min(max_length, 2))}


def short_walks_cost(network: Network, scope: Json, seconds_each: float) -> Cost:
    count = GraphWalks(network).total(scope["max_length"])
    size = f"{amount(count)} walks of length up to {scope['max_length']}"
    return Cost(magnitude(count) * seconds_each * (1 + len(network.arcs) / 10_000), size)


def from_start(chain: Chain, start: int) -> str:
    return f"from {chain.network.names[start]}"

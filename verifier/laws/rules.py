"""Users' own stopping rules and tree-building algorithms, solved as literal Markov chains."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from enum import Enum
from fractions import Fraction
from typing import Any, Protocol

from verifier.algebra.fields import Exact
from verifier.algebra.weights import as_weight
from verifier.errors import InputError, quoted
from verifier.graphs.network import Arc
from verifier.laws.absorption import Ended, absorption_law
from verifier.laws.chain import Chain, Law, add_mass, pushed
from verifier.laws.tree_chains import Position, Rule, TreeChain


class _Signal(Enum):
    STOP = "STOP"


STOP = _Signal.STOP


class Chance:
    """A random choice: outcomes with rational weights, which are scaled to sum to 1."""

    def __init__(self, weights: Mapping[Any, object] | Iterable[tuple[Any, object]]) -> None:
        pairs = weights.items() if isinstance(weights, Mapping) else weights
        numbers = []
        for outcome, given in pairs:
            weight = as_weight(given)
            if not isinstance(weight, Fraction):
                raise InputError(f"a Chance takes rational weights, not {quoted(given)}")
            numbers.append((outcome, weight))
        total = sum(weight for _, weight in numbers)
        if not total:
            raise InputError("a Chance needs an outcome of positive weight")
        self.outcomes = [(outcome, weight / total) for outcome, weight in numbers if weight]


class Done:
    """The end of a TreeAlgorithm: its edges, as (u, v) or, among parallel ones, (u, v, index)."""

    def __init__(self, edges: Iterable[tuple[Any, ...]]) -> None:
        self.edges = frozenset(map(tuple, edges))


class StoppingRule(Protocol):
    """Watches the walk. Each method returns a hashable state, STOP, or a Chance of those."""

    def start(self, vertex: Any) -> object: ...

    def step(self, state: Any, tail: Any, head: Any) -> object: ...


class TreeAlgorithm(Protocol):
    """Builds a tree. Each method returns a hashable state, Done, or a Chance of those."""

    def start(self) -> object: ...

    def step(self, state: Any) -> object: ...


def _outcomes(chain: Chain, answer: object) -> Iterator[tuple[Hashable, Exact]]:
    if isinstance(answer, Chance):
        for outcome, chance in answer.outcomes:
            yield from ((end, p * chain.field.of(chance)) for end, p in _outcomes(chain, outcome))
        return
    try:
        hash(answer)
    except TypeError:
        raise InputError(
            f"a rule's state must be hashable, such as a tuple or frozenset, not {quoted(answer)}"
        ) from None
    yield answer, chain.field.one


def stopping_rule_law(
    chain: Chain, rule: Rule, watcher: StoppingRule, masses: Mapping[int, Exact], max_states: int
) -> Law:
    """The law of the oriented tree when the watcher stops the walk."""
    trees, vertices = TreeChain(chain, rule), chain.network.vertices

    def arrive(position: Position, answer: object, mass: Exact) -> Iterator[tuple[Hashable, Exact]]:
        for state, p in _outcomes(chain, answer):
            yield Ended(position.tree) if state is STOP else (state, position), mass * p

    def step(current: tuple[Any, Position]) -> Iterator[tuple[Hashable, Exact]]:
        state, position = current
        for arc in chain.network.arcs_from[position.here]:
            answer = watcher.step(state, vertices[arc.tail], vertices[arc.head])
            yield from arrive(trees.step(position, arc), answer, chain.p[arc])

    initial: dict[Hashable, Exact] = {}
    for start, mass in masses.items():
        for state, p in arrive(trees.start(start), watcher.start(vertices[start]), mass):
            add_mass(initial, state, p)
    return absorption_law(chain.field, initial, step, max_states)


def algorithm_law(chain: Chain, algorithm: TreeAlgorithm, oriented: bool, max_states: int) -> Law:
    def successors(answer: object) -> Iterator[tuple[Hashable, Exact]]:
        for state, p in _outcomes(chain, answer):
            yield Ended(state.edges) if isinstance(state, Done) else state, p

    initial: dict[Hashable, Exact] = {}
    for state, p in successors(algorithm.start()):
        add_mass(initial, state, p)
    law = absorption_law(
        chain.field, initial, lambda state: successors(algorithm.step(state)), max_states
    )
    return pushed(law, lambda edges: chain.encode({_arc(chain, e) for e in edges}, oriented))


def _arc(chain: Chain, edge: tuple[Any, ...]) -> Arc:
    network = chain.network
    if len(edge) not in (2, 3):
        raise InputError(f"the algorithm ended with {quoted(edge)}, which is not an edge")
    tail, head = map(network.index, edge[:2])
    arcs = [a for a in network.arcs_from[tail] if a.head == head and edge[2:] in ((), (a.edge,))]
    if len(arcs) != 1:
        problem = "has parallel edges: give (u, v, index)" if arcs else "is not in the graph"
        raise InputError(f"the algorithm ended with {quoted(edge)}, which {problem}")
    return arcs[0]

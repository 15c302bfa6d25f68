"""Where any finite Markov chain ends: list its states, and solve. Slow, obvious and general."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from verifier.algebra import elimination
from verifier.algebra.fields import Exact, Field, Matrix
from verifier.errors import InputError, LimitError, quoted
from verifier.graphs.connectivity import search_order
from verifier.graphs.network import Arc
from verifier.laws.chain import add_mass
from verifier.limits import MAX_STATES


@dataclass(frozen=True)
class Ended:
    """An absorbing state."""

    outcome: Hashable


Step: TypeAlias = Callable[[Any], Iterable[tuple[Hashable, Exact]]]


def absorption_law(
    field: Field,
    initial: Mapping[Any, Exact],
    step: Step,
    max_states: int = MAX_STATES,
    nested: bool = False,
) -> dict[Any, Exact]:
    """The law of the outcome. `step` gives a state's successors with their probabilities.

    `nested` says that each state leads only to its children and ancestors, where sparse
    elimination makes no fill and beats a dense solve.
    """
    states, rows = _explore(initial, step, max_states)
    _require_end(states, rows)
    inflow = dict(enumerate(initial.values()))
    running = [index for index, state in enumerate(states) if not isinstance(state, Ended)]
    for block in [running] if nested else _blocks(field, rows, running, max_states):
        place = {index: k for k, index in enumerate(block)}
        matrix: Matrix = [{k: field.one} for k in range(len(block))]  # the transpose of I − P
        for index in block:
            for target, p in rows[index].items():
                if target in place:
                    add_mass(matrix[place[target]], place[index], -p)
        solve = elimination.solve if nested or len(block) == 1 else field.solve
        visits = solve(matrix, [{0: inflow[index]} if index in inflow else {} for index in block])
        for index, expected in zip(block, visits):
            for target, p in rows[index].items():
                if target not in place:
                    add_mass(inflow, target, expected[0] * p)
    return {state.outcome: inflow[i] for i, state in enumerate(states) if isinstance(state, Ended)}


def _explore(initial: Iterable[Hashable], step: Step, max_states: int) -> tuple[list[Any], Matrix]:
    states = list(initial)
    place = {state: index for index, state in enumerate(states)}
    rows: Matrix = []
    for state in states:
        rows.append({})
        for target, p in () if isinstance(state, Ended) else step(state):
            if not p:
                continue
            if target not in place:
                place[target] = len(states)
                states.append(target)
            add_mass(rows[-1], place[target], p)
        if len(states) > max_states:
            raise LimitError(
                f"the rule has more than {max_states:,} states, the last being "
                f"{quoted(states[-1], 120)}. If it has finitely many, max_states lifts the limit"
            )
    return states, rows


def _require_end(states: list[Any], rows: Matrix) -> None:
    arcs = (Arc(index, target) for index, row in enumerate(rows) for target in row)
    ends = [index for index, state in enumerate(states) if isinstance(state, Ended)]
    if trapped := set(range(len(states))) - set(search_order(arcs, ends)):
        state = quoted(states[min(trapped)], 120)
        raise InputError(f"the rule may never stop: it can reach {state}, and no end from there")


def _blocks(field: Field, rows: Matrix, running: list[int], max_states: int) -> list[list[int]]:
    """The communicating classes, each before those that it leads to."""
    import networkx

    digraph = networkx.DiGraph((i, j) for i in running for j in rows[i] if rows[j])
    digraph.add_nodes_from(running)
    classes = networkx.condensation(digraph)
    blocks = [sorted(classes.nodes[k]["members"]) for k in networkx.topological_sort(classes)]
    largest, most = max(map(len, blocks), default=0), max_states // (4000 if field.symbols else 40)
    if largest > max(most, 50):
        raise LimitError(
            f"the rule has {largest:,} states that all lead to each other; the limit for one "
            f"linear system is {max(most, 50):,}, and grows with max_states"
        )
    return blocks

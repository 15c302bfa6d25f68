"""Green's matrices of the walk that is killed on leaving a set, or by a stopping rule.

We keep g_S = (D − W)_S⁻¹. The paper's G_S = (I − P_S)⁻¹ is g_S(u, v)·w(v), so that
G_S(u, v)·p(v, t) = g_S(u, v)·w(v, t), and no w(v) has to be cancelled.
"""

from typing import TypeAlias

from verifier.algebra.fields import Exact, Matrix
from verifier.graphs.connectivity import VertexSet, component, mask_of, members
from verifier.laws.chain import Chain, add_mass
from verifier.laws.stops import COVER, Stop

State: TypeAlias = tuple[int, int]  # a vertex, and the visits counted so far


class Clock:
    """A stopping time that needs only a counter: hit, geometric or visits.

    The cover time gets the clock that never rings; its solvers watch the visited set themselves.
    """

    def __init__(self, chain: Chain, stop: Stop = COVER) -> None:
        self.chain, self.stop = chain, stop
        self.levels = stop.count if stop.kind == "visits" else 1
        self.absorbing: VertexSet = mask_of(stop.vertices) if stop.kind == "hit" else 0
        self._matrices: dict[VertexSet, Matrix] = {}

    def arrive(self, level: int, vertex: int) -> tuple[State, Exact]:
        """The state after arriving at a vertex, and the probability that the walk goes on."""
        field = self.chain.field
        if vertex not in self.stop.vertices:
            return (vertex, level), field.one
        if self.stop.kind == "visits":
            return (vertex, level + 1), field.of(int(level + 1 < self.levels))
        return (vertex, level), field.one - field.of(self.stop.chance)

    def states(self, inside: VertexSet) -> list[State]:
        return [(vertex, level) for vertex in members(inside) for level in range(self.levels)]

    def matrix(self, inside: VertexSet) -> Matrix:
        """g on the `states` of a set."""
        if inside not in self._matrices:
            chain = self.chain
            place = {state: index for index, state in enumerate(self.states(inside))}
            rows = [{index: chain.total[vertex]} for (vertex, _), index in place.items()]
            for (vertex, level), index in place.items():
                for arc in chain.network.arcs_from[vertex]:
                    onward, survival = self.arrive(level, arc.head)
                    if onward in place:
                        add_mass(rows[index], place[onward], -chain.weight[arc] * survival)
            self._matrices[inside] = chain.field.inverse(rows)
        return self._matrices[inside]

    def row(self, inside: VertexSet, state: State) -> list[tuple[State, Exact]]:
        """g(state, ·) for the walk that stays inside a set and has not stopped."""
        reach = component(self.chain.neighbours, inside & ~self.absorbing, state[0])
        states = self.states(reach)
        return [(states[j], g) for j, g in self.matrix(reach)[states.index(state)].items()]

    def visits(self, avoided: VertexSet, vertex: int) -> Exact:
        """𝒢_Z(a, a): the expected visits to a, from a, before the walk hits Z."""
        row = dict(self.row(self.chain.everything & ~avoided, (vertex, 0)))
        return row[vertex, 0] * self.chain.total[vertex]

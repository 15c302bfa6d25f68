"""The law of the first-entrance tree, by splitting the walk where it enters a new vertex."""

from verifier.algebra.fields import Exact
from verifier.graphs.connectivity import VertexSet
from verifier.laws.chain import Chain, Law, add_mass, add_scaled
from verifier.laws.green import Clock, State
from verifier.laws.stops import COVER, Stop


class FirstEntrance:
    """Works back from the end, so that all starts share the work and symbols cancel early."""

    def __init__(self, chain: Chain, stop: Stop = COVER, oriented: bool = False) -> None:
        self.chain, self.clock, self.bits = chain, Clock(chain, stop), chain.bits(oriented)
        self._known: dict[tuple[VertexSet, State], Law] = {}

    def law(self, start: int) -> Law:
        law: Law = {}
        self._arrive(law, self.chain.field.one, 0, 1 << start, *self.clock.arrive(0, start))
        return law

    def _arrive(
        self, law: Law, mass: Exact, arcs: int, visited: VertexSet, state: State, survival: Exact
    ) -> None:
        if survival != 1:
            add_mass(law, arcs, mass * (1 - survival))
        if survival:
            add_scaled(law, self._still_to_come(visited, state), mass * survival, arcs)

    def _still_to_come(self, visited: VertexSet, state: State) -> Law:
        """The law of the first-entrance arcs into the vertices not yet visited."""
        chain = self.chain
        if visited == chain.everything:
            return {0: chain.field.one}
        if (visited, state) not in self._known:
            law: Law = {}
            for (vertex, level), green in self.clock.row(visited, state):
                for arc in chain.network.arcs_from[vertex]:
                    onward, survival = self.clock.arrive(level, arc.head)
                    grown = visited | 1 << arc.head
                    if grown != visited:
                        mass = green * chain.weight[arc]
                        self._arrive(law, mass, self.bits[arc], grown, onward, survival)
                    elif survival != 1:
                        add_mass(law, 0, green * chain.weight[arc] * (1 - survival))
            self._known[visited, state] = law
        return self._known[visited, state]


def expected_cover_times(chain: Chain, starts: list[int]) -> list[Exact]:
    clock = Clock(chain)
    known: dict[tuple[VertexSet, int], Exact] = {}

    def remaining(visited: VertexSet, here: int) -> Exact:
        if visited != chain.everything and (visited, here) not in known:
            total = chain.field.zero
            for (vertex, _), green in clock.row(visited, (here, 0)):
                later = chain.field.sum(
                    chain.weight[arc] * remaining(visited | 1 << arc.head, arc.head)
                    for arc in chain.network.arcs_from[vertex]
                    if not visited >> arc.head & 1
                )
                total += green * (chain.total[vertex] + later)
            known[visited, here] = total
        return known.get((visited, here), chain.field.zero)

    return [remaining(1 << start, start) for start in starts]

"""The walk's exact transition probabilities, and p(γ) of equation (2.1)."""

from verifier.algebra.fields import Exact, Field, field_of
from verifier.graphs.network import Arc, Network
from verifier.walks.walk import Walk


class Transitions:
    """w(e), w(v) and p(e) = w(e)/w(tail), in one field."""

    def __init__(self, network: Network, field: Field | None = None) -> None:
        self.network = network
        self.field = field or field_of(network.symbols)
        self.weight: dict[Arc, Exact] = {
            arc: self.field.of(network.edges[arc.edge].weight) for arc in network.arcs
        }
        self.total = [self.field.sum(map(self.weight.get, arcs)) for arcs in network.arcs_from]
        self.p = {arc: weight / self.total[arc.tail] for arc, weight in self.weight.items()}

    def probability(self, walk: Walk) -> Exact:
        """p(γ), given the start."""
        return self.field.product(self.p[arc] for arc in walk.arcs)

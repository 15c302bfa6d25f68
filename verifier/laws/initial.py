"""Where the walk starts: at a vertex, or by an initial distribution."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Literal, TypeAlias

from verifier.algebra.fields import Exact
from verifier.algebra.weights import as_weight
from verifier.errors import InputError, quoted
from verifier.graphs.network import Network
from verifier.laws.chain import Chain, Law, add_scaled

# As certificates hold it: pairs of a vertex's place and its probability.
Initial: TypeAlias = Literal["stationary"] | list[tuple[int, str]]
Distribution: TypeAlias = str | Mapping[Hashable, object]


def at_vertex(vertex: int) -> Initial:
    return [(vertex, "1")]


def parse_initial(distribution: Distribution, network: Network) -> Initial:
    """`uniform`, `stationary`, `a=1/3,b=2/3`, or a mapping from vertices to probabilities."""
    if distribution == "stationary":
        return "stationary"
    if distribution == "uniform":
        return [(vertex, str(Fraction(1, len(network)))) for vertex in range(len(network))]
    pairs: Sequence[tuple[Hashable, object]]
    if isinstance(distribution, str):
        parts = [part.rpartition("=") for part in distribution.split(",")]
        if not all(sign for _, sign, _ in parts):
            raise InputError(
                f"cannot read the initial distribution {quoted(distribution)}; "
                "use uniform, stationary, or the form a=1/3,b=2/3"
            )
        pairs = [(vertex.strip(), mass) for vertex, _, mass in parts]
    else:
        pairs = list(distribution.items())
    masses: dict[int, Fraction] = {}
    for vertex, given in pairs:
        mass, place = as_weight(given), network.index(vertex)
        if not isinstance(mass, Fraction) or place in masses:
            raise InputError(f"the initial distribution needs one number for {quoted(vertex)}")
        masses[place] = mass
    if sum(masses.values()) != 1:
        raise InputError(f"the initial distribution sums to {sum(masses.values())}, not to 1")
    return [(place, str(mass)) for place, mass in sorted(masses.items()) if mass]


def initial_masses(chain: Chain, initial: Initial) -> dict[int, Exact]:
    if initial == "stationary":
        return dict(enumerate(chain.stationary))
    return {vertex: chain.field.of(Fraction(mass)) for vertex, mass in initial}


def mixture(masses: Mapping[int, Exact], laws: Sequence[Law]) -> Law:
    """The laws from the starts, mixed by the starts' probabilities."""
    mixed: Law = {}
    for mass, law in zip(masses.values(), laws, strict=True):
        add_scaled(mixed, law, mass)
    return mixed

"""Lemma 2.1 on one shard, in plain Python: the reference engine."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from verifier.algebra.fields import Exact
from verifier.walks.digest import pair_hash
from verifier.walks.phi import phi, phi_inverse
from verifier.walks.probability import Transitions
from verifier.walks.spaces import GraphWalks, Shard, WalkSpace
from verifier.walks.walk import (
    Walk,
    crossing_counts,
    first_entrance_tree,
    last_exit_tree,
    unoriented,
    visit_counts,
)

WalkMap: TypeAlias = Callable[[Walk], Walk]

FAULTS = {
    "length": "the image has another length",
    "ends": "the image has other ends",
    "walk": "the image is not a walk of the graph",
    "crossings": "an edge is crossed a different number of times",
    "visits": "a vertex is visited a different number of times",
    "probability": "p(γ) differs from p(Φγ)",
    "trees": "F(γ) differs from L(Φγ)",
    "one-to-one": "the map is not one to one",
    "reversal": "a closed walk is not reversed",
}


class Fault(NamedTuple):
    """The first walk of a shard at which a map fails, and every way in which it does."""

    reasons: list[str]
    walk: Walk
    image: Walk


@dataclass
class Tally:
    """What an engine saw in a shard. `masses` sums p(γ) by end, in the reference engine only."""

    ends: Counter[int] = field(default_factory=Counter)
    digest: int = 0
    fault: Fault | None = None
    masses: dict[int, Exact] = field(default_factory=dict)


def pair_faults(walk: Walk, image: Walk) -> list[str]:
    """What Lemma 2.1 asks of one pair (γ, Φγ), whatever the graph, and does not get."""
    holds = {
        "length": len(image.arcs) == len(walk.arcs),
        "ends": (image.start, image.end) == (walk.start, walk.end),
        "crossings": crossing_counts(image).items() == crossing_counts(walk).items(),
        "visits": visit_counts(image).items() == visit_counts(walk).items(),
        "trees": unoriented(first_entrance_tree(walk)) == unoriented(last_exit_tree(image)),
    }
    return [reason for reason, held in holds.items() if not held]


def check_shard(
    space: WalkSpace, shard: Shard, transitions: Transitions | None, other: WalkMap | None = None
) -> Tally:
    """Put every walk of a shard through Φ, or through another map.

    Φ is one to one because Φ⁻¹ undoes it. Another map has no known inverse, so its images are
    remembered, and its shard must hold all the walks of its start and length.
    """
    tally, images = Tally(), set()
    with_edges = isinstance(space, GraphWalks) and space.network.has_parallel_edges
    for walk in space.walks(shard):
        image = (other or phi)(walk)
        reasons = pair_faults(walk, image)
        if transitions:
            mass = transitions.probability(walk)
            tally.masses[walk.end] = mass + tally.masses.get(walk.end, 0)
            if not all(arc in transitions.p for arc in image.arcs):
                reasons.append("walk")
            elif transitions.probability(image) != mass:
                reasons.append("probability")
        if other:
            reasons += ["one-to-one"] * (image in images)
            images.add(image)
        else:
            reasons += ["one-to-one"] * (phi_inverse(image) != walk)
            reasons += ["reversal"] * (walk.start == walk.end and image != walk.reversed())
        if reasons and not tally.fault:
            tally.fault = Fault([reason for reason in FAULTS if reason in reasons], walk, image)
        tally.ends[walk.end] += 1
        tally.digest += pair_hash(walk, image, with_edges)
    return tally

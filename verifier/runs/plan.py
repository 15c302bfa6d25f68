"""What a run will do on each graph, and what that will cost, before any of it starts."""

import json
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from verifier.claims import bijection
from verifier.claims.base import Claim, Json, Refuted, Settings
from verifier.claims.greens import clocks_needed, green_witness
from verifier.claims.registry import CLAIMS, failed_hypothesis
from verifier.errors import InputError, UnknownVertexError
from verifier.graphs.connectivity import require_irreducible
from verifier.graphs.network import Network
from verifier.laws.chain import Chain
from verifier.laws.cost import green_matrices_cost
from verifier.limits import MAX_HOURS, MAX_SECONDS, amount, duration, magnitude
from verifier.walks.spaces import SHARD_SIZE, GraphWalks, Shard, WalkSpace

VERIFIED, REFUTED = "verified", "refuted"
NOT_APPLICABLE, NOT_CHECKED = "not-applicable", "not-checked"
_MOST_REMEMBERED_WALKS = 5_000_000


@dataclass(frozen=True)
class Request:
    """What to check, and within which limits."""

    claims: tuple[str, ...]
    settings: Settings = field(default_factory=Settings)
    symbolic_up_to: int = 0  # Graphs of this many vertices are checked again, with symbols.
    engine: bijection.Engine = "compiled"
    vertex_map: bijection.VertexMap | None = None
    witnesses: bool = False
    many_graphs: bool = False
    max_seconds: float = MAX_SECONDS
    max_hours: float = MAX_HOURS


class Unit(NamedTuple):
    """A piece of work whose result is JSON. Its key names it in the journal."""

    key: str
    seconds: float
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    shipping: float = 0.0  # seconds to send its graph to a worker, paid once in a batch


class Entry(NamedTuple):
    """One claim on one graph. It has a status already if there is nothing to run."""

    claim: str
    scope: Json
    seconds: float = 0.0
    status: str | None = None
    reason: str | None = None


class Case(NamedTuple):
    """A graph, its symbolic twin, or the walk shapes, with the claims to check on it."""

    label: str
    space: WalkSpace
    entries: list[Entry]
    twin: bool = False

    @property
    def network(self) -> Network | None:
        return self.space.network if isinstance(self.space, GraphWalks) else None

    @property
    def seconds(self) -> float:
        return sum(entry.seconds for entry in self.entries)


def plan_graph(label: str, network: Network, request: Request, twin: bool = False) -> Case:
    claims = [CLAIMS[name] for name in request.claims if not twin or CLAIMS[name].uses_weights]
    if any("chain" in claim.needs for claim in claims):
        others = ",".join(claim.id for claim in CLAIMS.values() if "chain" not in claim.needs)
        advice = "" if request.claims == ("compare",) else f"; --claims {others} need no such thing"
        require_irreducible(network, advice)
    space, entries = GraphWalks(network), []
    for claim in claims:
        if reason := failed_hypothesis(claim, network):
            entries.append(Entry(claim.id, {}, status=NOT_APPLICABLE, reason=reason))
        elif isinstance(claim, Claim):
            entries.append(_plan_claim(claim, network, request))
        else:
            entries.append(plan_bijection(space, request))
    return Case(label, space, entries, twin)


def _plan_claim(claim: Claim, network: Network, request: Request) -> Entry:
    try:
        scope = json.loads(json.dumps(claim.scope(network, request.settings)))
    except UnknownVertexError as error:
        # Only some graphs of a family may have it. If none does, the run is refused.
        if not request.many_graphs:
            raise
        return Entry(claim.id, {}, status=NOT_CHECKED, reason=str(error))
    cost = claim.cost(network, scope)
    excuse = cost.excuse(request.max_seconds)
    if not excuse and request.witnesses and claim.uses_greens and clocks_needed([scope]):
        excuse = green_matrices_cost(network).excuse(request.max_seconds)
    if excuse:
        return Entry(claim.id, {}, status=NOT_CHECKED, reason=excuse)
    return Entry(claim.id, scope, cost.seconds)


def plan_bijection(space: WalkSpace, request: Request) -> Entry:
    max_length, allowed = request.settings.max_length, request.max_hours * 3600
    scope = {"max_length": max_length}
    network = space.network if isinstance(space, GraphWalks) else None
    if request.vertex_map and network and network.has_parallel_edges:
        raise InputError(
            f"{network.name} has parallel edges, which a map on vertices cannot tell apart"
        )
    if network and request.settings.example:
        bijection.parse_example(request.settings.example, network)
    walks, seconds, fitting = 0, 0.0, -1
    for length, count in zip(range(max_length + 1), space.totals()):
        walks += count
        seconds += magnitude(count) * bijection.seconds_per_walk(space, length, request.engine)
        seconds += len(network) * 1e-4 if network else 0
        if seconds <= allowed and not (
            request.vertex_map and count > _MOST_REMEMBERED_WALKS * request.max_hours
        ):
            fitting += fitting == length - 1
        elif walks > 10**100 or (network and length * len(network.arcs) > 2_000_000):
            break  # The exact size would be slow to find, and tell no more.
    if fitting == max_length:
        return Entry("bijection", scope, seconds)
    reason = (
        f"{'more than ' * (length < max_length)}{amount(walks)} walks of length up to "
        f"{max_length}: predicted to take {duration(seconds)} or more on one core, past the "
        f"limit of {duration(allowed)}. "
        + f"--max-length {fitting} would fit; " * (fitting >= 0)
        + "--max-hours lifts the limit"
    )
    return Entry("bijection", scope, status=NOT_CHECKED, reason=reason)


def check_claim(claim_id: str, network: Network, scope: Json) -> Json:
    claim = CLAIMS[claim_id]
    assert isinstance(claim, Claim)
    try:
        return {"status": VERIFIED, "evidence": claim.check(Chain(network), scope)}
    except Refuted as refutation:
        return {"status": REFUTED, "counterexample": refutation.counterexample}


def check_shard(
    space: WalkSpace, shard: Shard, engine: bijection.Engine, other: bijection.VertexMap | None
) -> list[Any]:
    return [shard.length, list(shard.prefix), *bijection.check_shard(space, shard, engine, other)]


def units(case: Case, request: Request) -> Iterator[tuple[str, Unit]]:
    """The case's work in a fixed order, each piece with the claim or the witness that it is for."""

    def unit(
        name: str, detail: object, seconds: float, function: Callable[..., Any], *arguments: Any
    ) -> Unit:
        stamp = zlib.crc32(json.dumps(detail, sort_keys=True).encode())
        return Unit(f"{case.label}/{name}/{stamp:08x}", seconds, function, arguments)

    space, network = case.space, case.network
    shipping = len(network.edges) * 2e-5 if network else 0.0
    running = [entry for entry in case.entries if not entry.status]
    for claim, scope, seconds, _, _ in running:
        if claim != "bijection":
            yield claim, unit(claim, scope, seconds, check_claim, claim, network, scope)
            continue
        engine, other = request.engine, request.vertex_map
        for shard in space.shards(scope["max_length"], None if other else SHARD_SIZE):
            key = f"{case.label}/shard/{shard.length}/{'.'.join(map(str, shard.prefix))}"
            seconds = 1e-4 + shard.size * bijection.seconds_per_walk(space, shard.length, engine)
            yield claim, Unit(key, seconds, check_shard, (space, shard, engine, other), shipping)
        if request.witnesses:
            text = request.settings.example
            example = bijection.parse_example(text, network) if text and network else None
            yield (
                "pairs",
                unit("pairs", scope, 0.01, bijection.pairs, space, scope["max_length"], example),
            )
    if request.witnesses:
        laws = [entry for entry in running if getattr(CLAIMS[entry.claim], "uses_greens", False)]
        for stop in clocks_needed(entry.scope for entry in laws):
            yield "greens", unit("greens", stop, 0.02, green_witness, network, stop)

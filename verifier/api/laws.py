"""Exact laws."""

from collections.abc import Hashable
from typing import Any

from verifier.algebra.fields import Exact
from verifier.algebra.notation import to_sympy
from verifier.api.graphs import GraphLike, network_of
from verifier.errors import InputError, quoted
from verifier.graphs.connectivity import all_reach, mask_of, require_irreducible
from verifier.graphs.network import Network
from verifier.laws import rules
from verifier.laws.chain import Chain, Law, pushed
from verifier.laws.cost import cover_time_cost, law_cost, listing_cost, path_cost
from verifier.laws.first_entrance import expected_cover_times
from verifier.laws.initial import Distribution, at_vertex, initial_masses, mixture, parse_initial
from verifier.laws.stopped import chain_for, stopped_laws
from verifier.laws.stops import COVER, Stop, parse_stop
from verifier.laws.tree_chains import RULES as TREE_RULES
from verifier.laws.tree_law import TreeLaw
from verifier.laws.uniform import rooted_tree_law
from verifier.laws.wilson import Wilson, loop_erased_law
from verifier.limits import MAX_SECONDS, MAX_STATES

RULES = (*TREE_RULES, "wilson", "loop-erased", "uniform")


def _masses(chain: Chain, start: Hashable | None, initial: Distribution | None) -> dict[int, Exact]:
    network = chain.network
    if initial is None:
        return initial_masses(chain, at_vertex(0 if start is None else network.index(start)))
    if start is not None:
        raise InputError("give a start or an initial distribution, not both")
    if initial == "stationary":
        require_irreducible(network)
    return initial_masses(chain, parse_initial(initial, network))


def law(
    graph: GraphLike,
    rule: str,
    start: Hashable | None = None,
    *,
    stop: str | rules.StoppingRule = "cover",
    initial: Distribution | None = None,
    oriented: bool | None = None,
    max_seconds: float = MAX_SECONDS,
    max_states: int = MAX_STATES,
) -> TreeLaw:
    """The exact law of a rule's tree, from a start (by default the first vertex).

    `rule` is "first-entrance" or "last-exit", at any `stop`; "loop-erased", for the path when
    `stop` is "hit:V"; "wilson", rooted at the start; or "uniform", which is ∏w(e)/Z on the trees
    toward the start. `oriented` keeps arcs as they were walked, and is the default on a digraph.

    >>> law("complete:3", "last-exit", 0, stop="cover+1")[[(0, 1), (0, 2)]]
    1/6
    """
    network = network_of(graph)
    if rule not in RULES:
        raise InputError(f"unknown rule {quoted(rule)}; use {', '.join(RULES)}")
    oriented = network.directed if oriented is None else oriented
    parsed = parse_stop(stop, network) if isinstance(stop, str) else None
    chain = chain_for(network, parsed or COVER)
    masses = _masses(chain, start, initial)
    what = f"the {rule} law of {network.name}"
    tree_rule = next((known for known in TREE_RULES if known == rule), None)
    if not tree_rule:
        laws = [_rooted_law(chain, rule, parsed, x, oriented, what, max_seconds) for x in masses]
        return TreeLaw(chain, mixture(masses, laws), oriented)
    require_irreducible(network)
    if not isinstance(stop, str):
        found = rules.stopping_rule_law(chain, tree_rule, stop, masses, max_states)
        return TreeLaw(chain, found if oriented else chain.unoriented(found), oriented)
    parsed = parsed or COVER
    cost = law_cost(network, parsed, swells=rule == "last-exit" or parsed.kind != "cover")
    cost.times(len(masses) / len(network) if "steps" in parsed.kind else 1).require(
        what, max_seconds
    )
    laws = stopped_laws(chain, tree_rule, parsed, list(masses), oriented)
    return TreeLaw(chain, mixture(masses, laws), oriented)


def _rooted_law(
    chain: Chain,
    rule: str,
    stop: Stop | None,
    start: int,
    oriented: bool,
    what: str,
    max_seconds: float,
) -> Law:
    network = chain.network
    if rule == "loop-erased":
        if not stop or stop.kind != "hit":
            raise InputError("the loop-erased rule needs its end: give the stop hit:V")
        _require_reach(network, stop.vertices)
        path_cost(network).require(what, max_seconds)
        paths = loop_erased_law(chain, start, mask_of(stop.vertices))
        return pushed(paths, lambda path: chain.encode(path.arcs, oriented))
    if stop != COVER:
        raise InputError(f"the {rule} rule ends by itself, and takes no stop")
    _require_reach(network, (start,))
    if rule == "uniform":
        listing_cost(network).times(2).require(what, max_seconds)
        return rooted_tree_law(chain, [start], oriented)
    law_cost(network, swells=False).require(what, max_seconds)
    return Wilson(chain, range(chain.size), oriented).law(1 << start)


def _require_reach(network: Network, roots: tuple[int, ...]) -> None:
    """A walk that ends at the roots needs only that every vertex can reach them."""
    if not all_reach(network, roots):
        require_irreducible(network)


def algorithm_law(
    graph: GraphLike,
    algorithm: rules.TreeAlgorithm,
    *,
    oriented: bool | None = None,
    max_states: int = MAX_STATES,
) -> TreeLaw:
    """The exact law of the edges with which a finite-state algorithm ends."""
    chain = Chain(network_of(graph))
    oriented = chain.network.directed if oriented is None else oriented
    return TreeLaw(chain, rules.algorithm_law(chain, algorithm, oriented, max_states), oriented)


def cover_time_text(
    network: Network, start: Hashable | None, initial: Distribution | None, max_seconds: float
) -> str:
    require_irreducible(network)
    chain = Chain(network)
    masses = _masses(chain, start, initial)
    cover_time_cost(network).require(f"the cover time of {network.name}", max_seconds)
    times = expected_cover_times(chain, list(masses))
    return chain.field.text(chain.field.sum(p * time for p, time in zip(masses.values(), times)))


def expected_cover_time(
    graph: GraphLike,
    start: Hashable | None = None,
    *,
    initial: Distribution | None = None,
    max_seconds: float = MAX_SECONDS,
) -> Any:
    """The expected number of steps until every vertex has been visited.

    >>> expected_cover_time("cycle:5")
    10
    """
    return to_sympy(cover_time_text(network_of(graph), start, initial, max_seconds))

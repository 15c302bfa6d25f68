"""Not a statement of the paper, but the user's question: do F and L have one law at this time?"""

from verifier.claims.base import (
    Claim,
    Json,
    Refuted,
    Settings,
    edge_text,
    law_table,
    named,
)
from verifier.graphs.network import Network
from verifier.laws.chain import Chain, Law
from verifier.laws.cost import law_cost
from verifier.laws.initial import at_vertex, initial_masses, mixture, parse_initial
from verifier.laws.stopped import chain_for, stopped_laws
from verifier.laws.stops import Stop, parse_stop
from verifier.laws.tree_chains import RULES
from verifier.laws.tree_law import differing_trees, total_variation


def scope(network: Network, settings: Settings) -> Json:
    if settings.initial is not None:
        starts = [parse_initial(settings.initial, network)]
    elif settings.start is not None:
        starts = [at_vertex(network.index(settings.start))]
    else:
        starts = [at_vertex(vertex) for vertex in range(len(network))]
    return {"stops": [parse_stop(settings.stop, network).to_json()], "starts": starts}


def _refutation(chain: Chain, masses: dict[int, object], first: Law, last: Law) -> Refuted:
    network, tree = chain.network, differing_trees(chain, first, last)[0]
    start = network.names[next(iter(masses))] if len(masses) == 1 else None
    edges = named(network, chain.decode(tree))
    entered, left = (chain.field.text(law.get(tree, chain.field.zero)) for law in (first, last))
    return Refuted(
        "law",
        f"from {'the initial distribution' if start is None else start}, {edge_text(edges)} has "
        f"probability {entered} by first entrance and {left} by last exit",
        start=start,
        tree=edges,
        first_entrance=entered,
        last_exit=left,
        total_variation=total_variation(chain, first, last),
        laws=[law_table(chain, first), law_table(chain, last)],
    )


def check(chain: Chain, scope: Json) -> Json:
    stop = Stop.from_json(scope["stops"][0])
    chain = chain_for(chain.network, stop)
    initials = [initial_masses(chain, initial) for initial in scope["starts"]]
    starts = sorted({start for masses in initials for start in masses})
    laws = [dict(zip(starts, stopped_laws(chain, rule, stop, starts))) for rule in RULES]
    shown = None
    for masses in initials:
        first, last = (mixture(masses, [law[start] for start in masses]) for law in laws)
        if first != last:
            raise _refutation(chain, masses, first, last)
        shown = shown or last
    return {"law": law_table(chain, shown or {})}


CLAIM = Claim(
    id="compare",
    place="equation (2.5), as a question",
    statement=(
        "From the given starts, the unoriented first-entrance and last-exit trees have one law at "
        "the given stopping time."
    ),
    formula=r"F(X_0,\ldots,X_\tau) \overset{\mathcal{D}}{=} L(X_0,\ldots,X_\tau)",
    method="The two laws are computed apart, exactly, and compared tree by tree.",
    needs="chain",
    scope=scope,
    cost=lambda network, scope: law_cost(network, Stop.from_json(scope["stops"][0])).times(2),
    check=check,
    uses_greens=True,
)

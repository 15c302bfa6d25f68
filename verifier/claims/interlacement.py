"""The finite stage of Theorem 3.8."""

from verifier.claims.base import Claim, Json, Settings, expect_same_law, law_table
from verifier.graphs.network import Network
from verifier.laws.chain import Chain
from verifier.laws.cost import law_cost
from verifier.laws.excursions import excursion_forest_law
from verifier.laws.stops import parse_vertices
from verifier.laws.uniform import rooted_tree_law
from verifier.limits import Cost


def scope(network: Network, settings: Settings) -> Json:
    """The chosen boundary, a wired family's own, or else each vertex in turn."""
    chosen = parse_vertices(settings.boundary, network) if settings.boundary else network.boundary
    return {"boundaries": [list(chosen)] if chosen else [[v] for v in range(len(network))]}


def cost(network: Network, scope: Json) -> Cost:
    return law_cost(network).times(2 * len(scope["boundaries"]))


def check(chain: Chain, scope: Json) -> Json:
    shown = None
    for boundary in map(tuple, scope["boundaries"]):
        forests = rooted_tree_law(chain, boundary)
        laws = {"excursions": excursion_forest_law(chain, boundary), "UST": forests}
        expect_same_law(chain, f"with the boundary {chain.network.listed(boundary)}", laws)
        shown = shown or forests
    return {"law": law_table(chain, shown or {})}


CLAIM = Claim(
    id="interlacement",
    place="Theorem 3.8",
    statement=(
        "On the graph wired at a boundary, the last exits of the excursions from the boundary "
        "before a time form the uniform spanning tree oriented toward the boundary."
    ),
    formula=r"\{e_t(v) : v \ne \partial\} \sim \mathrm{UST}(G^{*})",
    method=(
        "The law of one excursion's last exits comes from Green's matrices. Excursions are then "
        "laid under one another, latest first, until every vertex has an arc. The other side is "
        "the list of trees."
    ),
    unchecked="The passage from the wired graphs to the infinite network is not machine-checked.",
    needs="reversible chain",
    scope=scope,
    cost=cost,
    check=check,
    uses_greens=True,
)

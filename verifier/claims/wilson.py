"""Wilson's algorithm: Section 2.1, and after Corollary 3.6 for digraphs."""

from verifier.claims.base import Claim, Json, expect_same_law, law_table
from verifier.graphs.connectivity import connected_sets, members
from verifier.graphs.network import Network
from verifier.laws.chain import Chain
from verifier.laws.cost import law_cost, path_cost
from verifier.laws.uniform import rooted_tree_law
from verifier.laws.wilson import Wilson
from verifier.limits import Cost


def cost(network: Network, scope: Json) -> Cost:
    law = law_cost(network, swells=False)
    return Cost(
        law.seconds * len(network) + path_cost(network).seconds * len(network) ** 2, law.size
    )


def check(chain: Chain, scope: Json) -> Json:
    network, wilson = chain.network, Wilson(chain, range(chain.size))
    # If at every stage each choice of the next vertex gives one law, then so does every order.
    for tree in sorted(connected_sets(chain.neighbours), key=lambda tree: -tree.bit_count()):
        for vertex in list(members(chain.everything & ~tree))[1:]:
            laws = {"in order": wilson.law(tree), "out of order": wilson.law_via(tree, vertex)}
            where = (
                f"with {network.listed(members(tree))} in the tree and {network.names[vertex]} next"
            )
            expect_same_law(chain, where, laws)
    for root in range(chain.size):
        laws = {"Wilson": wilson.law(1 << root), "UST": rooted_tree_law(chain, [root])}
        expect_same_law(chain, f"toward {network.names[root]}", laws)
    return {"law": law_table(chain, wilson.law(1))}


CLAIM = Claim(
    id="wilson",
    place="Section 2.1, Corollary 3.6",
    statement=(
        "For every root and every order of the vertices, Wilson's algorithm gives the weighted "
        "uniform tree toward the root."
    ),
    formula=r"\mathbb{P}[W = t] \propto \prod_{e \in t} p(e)",
    method=(
        "The algorithm's law is built from loop-erased walks as it runs. At every stage, every "
        "choice of the next vertex must give the same law. The other side is the list of trees."
    ),
    needs="chain",
    cost=cost,
    check=check,
    uses_greens=True,
)

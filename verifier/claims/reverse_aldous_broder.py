"""Theorem 1.1 and Remark 1.2."""

from verifier.claims.base import Claim, Json, expect_same_law, from_start, law_table
from verifier.laws.chain import Chain
from verifier.laws.cost import law_cost
from verifier.laws.last_exit import last_exit_at_cover
from verifier.laws.uniform import uniform_tree_law


def check(chain: Chain, scope: Json) -> Json:
    uniform = uniform_tree_law(chain)
    for start, law in enumerate(last_exit_at_cover(chain, range(chain.size))):
        expect_same_law(chain, from_start(chain, start), {"last-exit": law, "UST": uniform})
    return {"trees": len(uniform), "law": law_table(chain, uniform)}


CLAIM = Claim(
    id="reverse-aldous-broder",
    place="Theorem 1.1, Remark 1.2",
    statement=(
        "From every start, the last-exit tree at the cover time is the weighted uniform spanning "
        "tree."
    ),
    formula=(
        r"\mathbb{P}_x[L(X_0,\ldots,X_{\tau_{\mathrm{cov}}}) = t] = "
        r"\frac{1}{Z}\prod_{e \in t} w(e)"
    ),
    method=(
        "The walk is split at its last exits, and each piece is summed by a Green's matrix, with "
        "no use of Φ or of reversibility. The other side is the list of spanning trees."
    ),
    needs="reversible chain",
    cost=lambda network, scope: law_cost(network),
    check=check,
    uses_greens=True,
)

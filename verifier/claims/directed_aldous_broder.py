"""Theorem 3.4."""

from verifier.claims.base import Claim, Json, expect_same_law, from_start, law_table
from verifier.counting.trees import arborescences
from verifier.laws.chain import Chain, Law, ReversedChain
from verifier.laws.cost import law_cost
from verifier.laws.first_entrance import FirstEntrance


def reversed_product_law(chain: Chain, backward: ReversedChain, root: int) -> Law:
    """Proportional to ∏p̄(−e), on the arborescences away from the root."""
    weights = {
        chain.encode(backward.forward[arc] for arc in tree): chain.field.product(
            backward.p[arc] for arc in tree
        )
        for tree in arborescences(range(chain.size), backward.network.arcs, [root])
    }
    return chain.normalised(weights)


def check(chain: Chain, scope: Json) -> Json:
    solver, backward = FirstEntrance(chain, oriented=True), ReversedChain(chain)
    for start in range(chain.size):
        laws = {
            "first-entrance": solver.law(start),
            "∏p̄": reversed_product_law(chain, backward, start),
        }
        expect_same_law(chain, from_start(chain, start), laws)
    return {"law": law_table(chain, solver.law(0))}


CLAIM = Claim(
    id="directed-aldous-broder",
    place="Theorem 3.4",
    statement=(
        "From every start of an irreducible chain, the law of the first-entrance arborescence at "
        "the cover time is proportional to the product of the reversed chain's probabilities."
    ),
    formula=r"\mathbb{P}_x[T = t] = c \prod_{e \in t} \overleftarrow{p}({-}e)",
    method=(
        "The first-entrance law comes from Green's matrices. The other side lists the "
        "arborescences, with π found by solving πP = π."
    ),
    needs="chain",
    cost=lambda network, scope: law_cost(network, swells=network.directed).times(3),
    check=check,
    uses_greens=True,
)

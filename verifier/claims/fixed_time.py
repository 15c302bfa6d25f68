"""Corollary 2.2."""

from verifier.claims.base import Claim, Json, Settings, expect_same_law, from_start, law_table
from verifier.graphs.network import Network
from verifier.laws.chain import Chain
from verifier.laws.cost import steps_cost
from verifier.laws.tree_chains import RULES, TreeChain

_LONGEST_SYMBOLIC = 5  # The polynomials grow by a degree or more with every step.


def scope(network: Network, settings: Settings) -> Json:
    longest = _LONGEST_SYMBOLIC if network.symbols else settings.max_length
    return {"max_length": min(settings.max_length, longest)}


def check(chain: Chain, scope: Json) -> Json:
    chains, shown = [TreeChain(chain, rule) for rule in RULES], {}
    for start in range(chain.size):
        for until_cover in (False, True):
            runs = [trees.from_start(start, until_cover) for trees in chains]
            for time, *positions in zip(range(scope["max_length"] + 1), *runs):
                laws = {str(trees.rule): trees.trees(law) for trees, law in zip(chains, positions)}
                when = f"min({time}, cover time)" if until_cover else f"time {time}"
                expect_same_law(chain, f"{from_start(chain, start)} at {when}", laws)
                if start == 0 and not until_cover:
                    shown = laws["last-exit"]
    return {"law": law_table(chain, shown)}


CLAIM = Claim(
    id="fixed-time",
    place="Corollary 2.2",
    statement=(
        "From every start, the first-entrance and last-exit trees have one law at time n, and at "
        "the earlier of n and the cover time."
    ),
    formula=r"F(X_0,\ldots,X_n) \overset{\mathcal{D}}{=} L(X_0,\ldots,X_n)",
    method="Each of the two Markov chains on rooted trees is run exactly, step by step.",
    unchecked="Times past the stated bound.",
    needs="reversible chain",
    scope=scope,
    cost=lambda network, scope: steps_cost(network, scope["max_length"]).times(4),
    check=check,
)

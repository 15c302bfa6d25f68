"""Remark 3.7."""

from functools import cache
from itertools import combinations

from verifier.claims.base import Claim, Json, expect_equal
from verifier.graphs.connectivity import members
from verifier.graphs.network import Network
from verifier.laws.chain import Chain
from verifier.laws.cost import law_cost
from verifier.laws.green import Clock
from verifier.limits import Cost, amount, magnitude


def cost(network: Network, scope: Json) -> Cost:
    size = len(network)
    seconds = magnitude(2**size) * size**2 * 2e-6
    if network.symbols:
        seconds += law_cost(network, swells=False).seconds * 3
    return Cost(seconds, f"{amount(2**size - 2)} sets Z")


def check(chain: Chain, scope: Json) -> Json:
    network, visits, count = chain.network, cache(Clock(chain).visits), 0
    for avoided in sorted(range(1, chain.everything), key=int.bit_count):
        for a, b in combinations(members(chain.everything & ~avoided), 2):
            sides = {
                "b first": visits(avoided, b) * visits(avoided | 1 << b, a),
                "a first": visits(avoided, a) * visits(avoided | 1 << a, b),
            }
            where = (
                f"a, b = {network.listed([a, b])} and Z = {{{network.listed(members(avoided))}}}"
            )
            expect_equal(chain, where, sides)
            count += 1
    return {"identities": count}


CLAIM = Claim(
    id="green-symmetry",
    place="Remark 3.7",
    statement=(
        "For every non-empty set Z and all a, b outside it, the expected visits to a before "
        "hitting Z, times those to b before hitting Z or a, are symmetric in a and b."
    ),
    formula=(
        r"\mathcal{G}_Z(b,b)\,\mathcal{G}_{Z\cup\{b\}}(a,a) = "
        r"\mathcal{G}_Z(a,a)\,\mathcal{G}_{Z\cup\{a\}}(b,b)"
    ),
    method="Each factor is read from its own matrix inverse; no determinant identity is used.",
    needs="chain",
    cost=cost,
    check=check,
    uses_greens=True,
)

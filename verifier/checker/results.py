"""Each result must come out again, with the same evidence."""

import time
from collections.abc import Iterator
from typing import Any

from .claims import CHECKS, Fails, Json
from .exact import Deadline, Rejected, require
from .graph import Graph
from .laws import Chain

SYMBOLIC_SECONDS = 20  # for one result, before it is tested at a random point instead


def same(chain: Chain, recorded: Any, computed: Any) -> bool:
    if isinstance(computed, dict) and all(isinstance(key, str) for key in computed):
        return set(recorded) == set(computed) and all(
            same(chain, recorded[k], computed[k]) for k in computed
        )
    if isinstance(computed, dict):  # a law; a large table is left out
        table = {frozenset(map(tuple, tree)): chain.read(p) for tree, p in recorded or ()}
        return recorded is None or (len(recorded) == len(table) and table == computed)
    if isinstance(computed, tuple):  # a total variation with symbols
        frame, parts = recorded[:5] + recorded[-4:], recorded[5:-4].split(") + Abs(")
        return frame == "(Abs())/2" and same(chain, parts, list(computed))
    if isinstance(computed, list):
        return len(recorded) == len(computed) and all(
            map(same, [chain] * len(computed), recorded, computed)
        )
    plain = computed is None or isinstance(computed, int | str)
    return bool((recorded if plain else chain.read(recorded)) == computed)


def recompute(chain: Chain, result: Json) -> None:
    needs, check = CHECKS[result["id"]]
    require("chain" not in needs or chain.graph.irreducible(), "the chain is reducible")
    applies = not chain.graph.directed or needs in ("graph", "chain")
    applies = applies or (needs == "reversible chain" and chain.reversible())
    require(applies == (result["status"] != "not-applicable"), "its hypothesis is misjudged")
    if applies and result["id"] != "bijection":
        require(0 <= result["scope"].get("max_length", 0) <= 1000, "its bound is out of range")
        try:
            computed = check(chain, result["scope"])
            status, recorded = "verified", result.get("evidence")
        except Fails as failure:
            computed, stated = dict(*failure.args), result.get("counterexample", {})
            status, recorded = "refuted", {key: stated.get(key) for key in computed}
        require(status == result["status"], f"it is in fact {status}")
        require(same(chain, recorded, computed), "its evidence is not what comes out")


def recompute_case(case: Json, graph: Graph, deadline: float) -> Iterator[tuple[Json, str, str]]:
    """Each result, with how far it was checked and a remark."""
    chains: dict[bool, Chain] = {}

    def attempt(result: Json, at_random_point: bool, until: float) -> bool:
        Deadline.at = until
        try:
            if at_random_point not in chains:
                chains[at_random_point] = Chain(graph, case, at_random_point)
            recompute(chains[at_random_point], result)
        except TimeoutError:
            return False
        except Rejected as error:
            raise Rejected(f"{result['id']} on {graph.name}: {error}") from None
        finally:
            Deadline.at = float("inf")
        return True

    for result in case["results"]:
        hurry = graph.symbols and deadline < float("inf")
        patience = min(deadline, time.monotonic() + SYMBOLIC_SECONDS) if hurry else deadline
        if result["status"] == "not-checked":
            yield result, "unchecked", "left out by the certificate"
        elif attempt(result, False, patience):
            yield result, "full", result["status"] + " with symbols" * bool(graph.symbols)
        elif hurry and attempt(result, True, deadline):
            yield result, "sampled", "tested at one random value of the symbols"
        else:
            yield result, "unchecked", "out of time (--full goes on)"

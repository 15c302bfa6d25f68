"""The results must cover the stated scope, and the verdict and totals must follow from them."""

import re
from itertools import combinations, permutations

from .bijection import Space
from .claims import CHECKS, Json
from .exact import require
from .graph import Graph, reach, turned

STATUSES = {"verified", "refuted", "not-applicable", "not-checked"}
WEIGHTLESS = ("bijection", "colorings", "best")


def confirm_scope(data: Json) -> tuple[list[tuple[Json, Graph]], list[tuple[Space, Json]]]:
    """Each case with its graph, and each set of walks with its evidence."""
    scope, cases, command = data["scope"], data["cases"], data["command"]
    claims, bound = scope["claims"], scope["max_length"]
    only = {"verify": claims, "universal": ["bijection"], "compare": ["compare"]}[command]
    require(cases and claims and claims == only, "the scope is empty or wrong")
    statements = {name: " ".join(str(CHECKS[name][1].__doc__).split()) for name in claims}
    require(data["statements"] == statements, "a statement is not the one that is checked")
    graphs = [] if command == "universal" else [Graph(case["graph"]) for case in cases]
    require(graphs or [case["graph"] for case in cases] == [None], "shapes have no graph")
    spaces = []
    for place, case in enumerate(cases):
        graph = graphs[place] if graphs else None
        wanted = [name for name in claims if not (case["twin"] and name in WEIGHTLESS)]
        require([result["id"] for result in case["results"]] == wanted, "a result is missing")
        if graph and not case["twin"] and len(graph.names) <= scope["symbolic_up_to"]:
            twin, marked = graphs[place + 1], cases[place + 1]["twin"]
            general = len(twin.symbols) == len(graph.edges) and twin.arcs == graph.arcs
            require(marked and general, f"{graph.name} has no twin with a symbol on every edge")
        for result in case["results"]:
            require(result["status"] in STATUSES, "an unknown status")
            if result["id"] == "bijection" and (not graph or result["status"][:3] != "not"):
                require(result["status"] == "verified", "no walk is shown to refute Lemma 2.1")
                require(result["scope"] == {"max_length": bound}, "a length is not covered")
                space = Space(graph, bound, not graph and scope["loops"] is True)
                space.confirm(result["evidence"])
                spaces.append((space, result["evidence"]))
            elif result["id"] == "fixed-time" and result["status"] == "verified" and graph:
                least = min(bound, 5) if graph.symbols else bound
                require(result["scope"]["max_length"] >= least, "a time is not covered")
    seen = {result["status"] for case in cases for result in case["results"]}
    verdict = "verified" if "verified" in seen and "not-checked" not in seen else "incomplete"
    require(data["verdict"] == ("refuted" if "refuted" in seen else verdict), "a wrong verdict")
    require(data["graphs"] == sum(not c["twin"] for c in cases[: len(graphs)]), "a wrong total")
    require(data["walks"] == sum(evidence["walks"] for _, evidence in spaces), "a wrong total")
    return list(zip(cases, graphs)), spaces


def family_is_complete(name: str, graphs: list[Graph]) -> bool:
    """Compare a small family with all the labelled graphs. False means: taken on trust."""
    match = re.fullmatch(r"(connected|digraphs):([0-9]{1,2})(?:-([0-9]{1,2}))?", name)
    if not match:
        return False
    directed, sizes = match[1] == "digraphs", range(int(match[2]), int(match[3] or match[2]) + 1)
    largest, pairs_of = (4, permutations) if directed else (6, combinations)
    for size in sizes:
        members = [g for g in graphs if (len(g.names), g.directed) == (size, directed)]
        require(members, f"no graph of {name} on {size} vertices is here")
        if size <= largest:
            have = set().union(*(graph.renamings() for graph in members if not graph.parallel))
            pairs = [(u, v, 0) for u, v in pairs_of(range(size), 2)]
            for chosen in (list(c) for k in range(len(pairs) + 1) for c in combinations(pairs, k)):
                arcs = chosen if directed else chosen + turned(chosen)
                if len(reach(arcs, [0]) & reach(turned(arcs), [0])) == size:
                    require(frozenset(a[:2] for a in arcs) in have, f"a graph of {name} is missing")
    return max(sizes) <= largest

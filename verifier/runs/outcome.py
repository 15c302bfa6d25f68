"""The results of a run. They wait in a temporary file, so that a long family needs no memory."""

import json
import tempfile
import threading
import weakref
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from more_itertools import take

from verifier.algebra.weights import weight_text
from verifier.claims.base import Json
from verifier.claims.bijection import MiscountError
from verifier.graphs.network import Network
from verifier.runs.plan import NOT_CHECKED, REFUTED, VERIFIED, Case

SHAPES: Json = {"name": "all shapes", "vertices": [], "edges": []}  # in place of a graph


class CaseRecord:
    """Gathers one case's results into the form in which a certificate holds them."""

    def __init__(self, case: Case, keep_shards: bool) -> None:
        self.case, self._keep_shards = case, keep_shards
        self._results: dict[str, Json] = {}
        for claim, scope, _, status, reason in case.entries:
            self._results[claim] = {"id": claim, "status": status, "scope": scope}
            self._results[claim] |= {"reason": reason} if reason else {}
        self._greens: list[Json] = []
        self._listed: Counter[int] = Counter()
        self._digest = 0
        self._witness: Json = {"shards": []}

    def add(self, purpose: str, result: Any) -> None:
        if purpose == "greens":
            self._greens.append(result)
        elif purpose == "pairs":
            self._witness |= result
        elif purpose != "bijection":
            self._results[purpose] |= result
        else:
            length, _, count, digest, counterexample = result
            self._listed[length] += count
            self._digest += int(digest, 16)
            self._witness["shards"] += [result[:4]] * self._keep_shards
            if counterexample:
                self._results[purpose].setdefault("counterexample", counterexample)

    def finish(self) -> Json:
        bijection = self._results.get("bijection")
        if bijection and not bijection["status"]:
            totals = take(bijection["scope"]["max_length"] + 1, self.case.space.totals())
            if [self._listed[length] for length in range(len(totals))] != totals:
                raise MiscountError(f"the shards hold {dict(self._listed)} walks, not {totals}")
            bijection["status"] = REFUTED if "counterexample" in bijection else VERIFIED
            bijection["evidence"] = {
                "walks": sum(totals),
                "digest": f"{self._digest:x}",
                **self._witness,
            }
        return {
            "graph": graph_json(self.case.network) if self.case.network else None,
            "twin": self.case.twin,
            "results": list(self._results.values()),
            "greens": self._greens,
        }


def graph_json(network: Network) -> Json:
    return {
        "name": network.name,
        "directed": network.directed,
        "vertices": list(network.names),
        "edges": [[tail, head, weight_text(weight)] for tail, head, weight in network.edges],
    }


def named_edges(graph: Json) -> list[list[str]]:
    return [[graph["vertices"][u], graph["vertices"][v], weight] for u, v, weight in graph["edges"]]


def is_symbolic(record: Json) -> bool:
    edges = (record["graph"] or SHAPES)["edges"]
    return record["twin"] or any(weight.isidentifier() for _, _, weight in edges)


def _size(graph: Json) -> tuple[int, int]:
    return len(graph["vertices"]), len(graph["edges"])


class Example(NamedTuple):
    graph: str
    result: Json


class Outcome:
    def __init__(self, command: str, scope: Json) -> None:
        self.command, self.scope = command, scope
        self.graphs = self.walks = self.digest = 0
        self.notices: list[str] = []
        self.counts: Counter[tuple[str, str]] = Counter()  # by claim and status
        self.twins: Counter[str] = Counter()  # verified again with symbols, by claim
        self.lengths: dict[str, set[int]] = {}  # the bounds that were checked, by claim
        self.examples: dict[tuple[str, str], Example] = {}  # the first, by claim and status
        self.refutation: Example | None = None  # on the smallest graph
        self._refuted_graph: Json = {}
        self._spool = tempfile.TemporaryFile()  # noqa: SIM115  # closed with this object
        self._lock = threading.Lock()
        weakref.finalize(self, self._spool.close)

    def add(self, record: Json) -> None:
        graph = record["graph"] or SHAPES
        self.graphs += graph is not SHAPES and not record["twin"]
        for result in record["results"]:
            key = result["id"], result["status"]
            example = Example(graph["name"], result)
            if record["twin"] and result["status"] == VERIFIED:
                self.twins[result["id"]] += 1
            elif not record["twin"] or result["status"] in (REFUTED, NOT_CHECKED):
                self.counts[key] += 1
            self.examples.setdefault(key, example)
            if result["status"] == VERIFIED and "max_length" in result["scope"]:
                self.lengths.setdefault(result["id"], set()).add(result["scope"]["max_length"])
            if result["id"] == "bijection" and "evidence" in result:
                self.walks += result["evidence"]["walks"]
                self.digest += int(result["evidence"]["digest"], 16)
            if result["status"] == REFUTED and (
                not self.refutation or _size(graph) < _size(self._refuted_graph)
            ):
                self.refutation, self._refuted_graph = example, graph
        self._spool.write(
            json.dumps(record, separators=(",", ":"), sort_keys=True).encode() + b"\n"
        )

    def lines(self) -> Iterator[bytes]:
        """Each case's record as one line of JSON."""
        position = 0
        while True:
            with self._lock:
                self._spool.seek(position)
                line = self._spool.readline()
            if not line:
                return
            position += len(line)
            yield line[:-1]

    def results(self) -> Iterator[Json]:
        """Each claim on each graph, as `--json` gives it."""
        for record in map(json.loads, self.lines()):
            graph = record["graph"] or SHAPES
            symbolic = is_symbolic(record)
            for result in record["results"]:
                result.pop("evidence", None)
                result.get("counterexample", {}).pop("laws", None)
                yield {"id": result["id"], "graph": graph["name"], "symbolic": symbolic} | result

    @property
    def counterexample(self) -> Json | None:
        if not self.refutation:
            return None
        graph, result = self.refutation
        details = {key: value for key, value in result["counterexample"].items() if key != "laws"}
        edges = named_edges(self._refuted_graph)
        return {"claim": result["id"], "graph": graph, "graph_edges": edges} | details

    @property
    def total_variation(self) -> str | None:
        """For `compare`. It is unknown if a graph was left out and no other differs."""
        if counterexample := self.counterexample:
            return str(counterexample["total_variation"])
        return "0" if self.verdict == VERIFIED else None

    @property
    def verdict(self) -> str:
        statuses = {status for _, status in self.counts}
        if REFUTED in statuses:
            return REFUTED
        return VERIFIED if VERIFIED in statuses and NOT_CHECKED not in statuses else "incomplete"

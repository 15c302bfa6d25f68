"""A whole certificate: read it, confirm its scope, recompute its results, replay its shards."""

import json
import multiprocessing
import random
import re
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate
from pathlib import Path
from typing import Any

from .bijection import Space
from .claims import Json
from .exact import Rejected, require
from .results import recompute_case
from .scope import confirm_scope, family_is_complete

MAX_BYTES, MAX_DEPTH, MAX_DIGITS = 256 << 20, 20, 200_000
REPLAY_ALL_UP_TO, SAMPLE_WALKS, SECONDS = 1_500_000, 200_000, 600
MALFORMED = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)
Shard = tuple[Space, list[Any]]


class Unreadable(Rejected):
    """The file is no certificate at all, or has no such shard as was asked for."""


def load(path: Path) -> Json:
    def refuse(text: str) -> None:
        raise ValueError(f"{text} is not exact")

    def no_repeats(pairs: list[tuple[str, Any]]) -> Json:
        require(len(dict(pairs)) == len(pairs), "a key is repeated")
        return dict(pairs)

    try:
        require(path.stat().st_size <= MAX_BYTES, f"it is past the limit of {MAX_BYTES >> 20} MiB")
        with path.open(encoding="utf-8-sig") as file:
            text = file.read(MAX_BYTES)
        brackets = re.sub(r'"(?:[^"\\]++|\\.)*+"?|[^][{}"]+', "", text)
        depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
        require(all(0 <= depth <= MAX_DEPTH for depth in depths), "it is nested too deeply")
        data: Json = json.loads(
            text, parse_float=refuse, parse_constant=refuse, object_pairs_hook=no_repeats
        )
        require(
            type(data) is dict and data.get("format") == "reverse-aldous-broder certificate",
            "it does not say that it is one",
        )
        require(data.get("version") == 1, "its format version needs another checker")
    except (OSError, ValueError, Rejected) as error:
        raise Unreadable(f"cannot read {path} as a certificate: {error}") from None
    return data


def choose(sizes: list[int], asked: list[int], full: bool) -> list[int]:
    """All the shards if that is quick; if not, some that the certificate cannot foresee."""
    if not set(asked) <= set(range(len(sizes))):
        raise Unreadable(f"--shard takes a number from 0 up to, but not including, {len(sizes)}")
    wanted = sum(sizes) if full or sum(sizes) <= REPLAY_ALL_UP_TO else SAMPLE_WALKS
    order = random.SystemRandom().sample(range(len(sizes)), len(sizes))
    before = accumulate((sizes[k] for k in order), initial=0)
    return sorted({*asked, *(k for k, walks in zip(order, before) if walks < wanted)})


def replay(shard: Shard) -> None:
    shard[0].replay(*shard[1])


@contextmanager
def replaying(shards: list[Shard]) -> Iterator[None]:
    """Replay while the caller does the rest, on all cores if there is enough to do."""
    if sum(shard[2] for _, shard in shards) < 100_000:
        yield
        list(map(replay, shards))
        return
    with multiprocessing.get_context("spawn").Pool() as pool:
        replays = pool.imap_unordered(replay, shards)
        yield
        list(replays)


def examine(data: Json, full: bool, asked: list[int]) -> dict[str, list[str]]:
    """What was checked in full, by sample, on trust or not at all. Raises Rejected."""
    notes: dict[str, list[str]] = {"full": [], "sampled": [], "trusted": [], "unchecked": []}
    cases, spaces = confirm_scope(data)
    ended_early = data["command"] == "compare" and data["verdict"] == "refuted"
    for name in data["scope"]["families"] if cases and not ended_early else ():
        if family_is_complete(name, [graph for case, graph in cases if not case["twin"]]):
            notes["full"].append(f"{name}: no graph of the family is missing")
        else:
            notes["trusted"].append(f"that the graphs listed are those of {name}")
    shards = [(space, shard) for space, evidence in spaces for shard in evidence["shards"]]
    chosen = choose([shard[2] for _, shard in shards], asked, full)
    deadline, scopes = time.monotonic() + (float("inf") if full else SECONDS), defaultdict(list)
    with replaying([shards[k] for k in chosen]):
        for case, graph in cases:
            for result, how, remark in recompute_case(case, graph, deadline):
                if (result["id"], result["status"]) != ("bijection", "verified"):
                    scopes[how, result["id"], remark].append(result["scope"])
    for (how, claim, remark), found in sorted(scopes.items()):
        bounds = sorted({scope["max_length"] for scope in found if "max_length" in scope})
        lengths = f", to length {' or '.join(map(str, bounds))}" * bool(bounds)
        notes[how].append(f"{claim}: {remark} on {len(found)} of the graphs{lengths}")
    if shards:
        done, total = sum(shards[k][1][2] for k in chosen), data["walks"]
        notes["full"].append(f"bijection: {len(shards):,} shards cover each walk exactly once")
        which = "" if done == total else f", in the shards numbered {str(chosen)[1:-1]:.300}"
        replayed = f"bijection: {done:,} of {total:,} walks replayed{which}"
        notes["full" if done == total else "sampled"].append(replayed)
    return notes


def check(path: Path, full: bool = False, shards: list[int] | None = None) -> Json:
    """The verdict, the claim that was read, and how far it was checked."""
    digits = sys.get_int_max_str_digits()
    try:
        data = load(path)
        sys.set_int_max_str_digits(MAX_DIGITS)
        notes = examine(data, full, shards or [])
    except (Rejected, *MALFORMED) as error:
        known = isinstance(error, Rejected)
        reason = str(error) if known else f"a field is missing or malformed ({error!r:.200})"
        return {"verdict": "rejected", "reason": reason, "bad_input": type(error) is Unreadable}
    finally:
        sys.set_int_max_str_digits(digits)
    claim = {key: value for key, value in data.items() if key != "cases"}
    if data["command"] == "compare":
        last = data["cases"][-1]
        claim["scope"] |= {"last graph": last["graph"], **last["results"][0]["scope"]}
    timed_out = any("out of time" in note for note in notes["unchecked"])
    return {"verdict": "incomplete" if timed_out else "accepted", "claim": claim, **notes}

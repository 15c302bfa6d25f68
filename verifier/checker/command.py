"""The checker's command line."""

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path

from .certificate import check
from .claims import Json

EXIT = {"accepted": 0, "rejected": 1, "incomplete": 3}
HEADINGS = {
    "full": "Checked in full:",
    "sampled": "Checked by sample only, which is no proof:",
    "trusted": "Taken on trust:",
    "unchecked": "Not checked:",
}


def lines(found: Json) -> Iterator[str]:
    if claim := found.get("claim"):
        yield "The certificate says {verdict}: {graphs:,} graphs, {walks:,} walks.".format(**claim)
        scope = {key: json.dumps(value) for key, value in claim["scope"].items() if key != "claims"}
        yield from (f"  {key}: {text}" for key, text in (scope | claim["statements"]).items())
        for key, heading in HEADINGS.items():
            yield from [heading, *(f"  {note}" for note in found[key])] if found[key] else ()
    yield found["verdict"].upper() + ", in part by sample" * bool(found.get("sampled"))
    yield from [found["reason"]] if "reason" in found else ()


def run(path: Path, full: bool, shards: list[int], as_json: bool) -> int:
    """Print the finding, and return the exit status."""
    found, encoding = check(path, full, shards), sys.stdout.encoding or "ascii"
    for line in [json.dumps(found)] if as_json else lines(found):
        inert = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in line)
        print(inert.encode(encoding, "backslashreplace").decode(encoding))
    return 2 if found.get("bad_input") else EXIT[found["verdict"]]


def main() -> None:
    parser = argparse.ArgumentParser(epilog="Example: python3 -I -S checker.pyz certificate.json")
    parser.add_argument("certificate", type=Path)
    parser.add_argument("--full", action="store_true", help="sample nothing")
    parser.add_argument("--shard", type=int, action="append", default=[], help="replay this too")
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    given = parser.parse_args()
    try:
        sys.exit(run(given.certificate, given.full, given.shard, given.json))
    except Exception as error:  # Python would exit 1, which means "rejected".
        print(f"the checker itself failed: {error!r}", file=sys.stderr)
        sys.exit(70)

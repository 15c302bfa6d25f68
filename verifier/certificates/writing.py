"""Writing certificate.json and checker.pyz. The same results always give the same bytes."""

import io
import json
import os
import zipfile
from collections.abc import Iterable, Iterator
from importlib.resources import files
from pathlib import Path

from verifier.claims.registry import CLAIMS
from verifier.runs.outcome import Outcome

FORMAT, VERSION = "reverse-aldous-broder certificate", 1
_GUARDED_MAIN = 'if __name__ == "__main__":\n    main()\n'  # its workers import this file too


def write_atomically(path: Path, chunks: Iterable[bytes]) -> None:
    """The file is whole or as it was, whenever the process dies."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        with partial.open("wb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def certificate_chunks(outcome: Outcome) -> Iterator[bytes]:
    """One case to a line, so that the file streams and compares well."""
    head = {
        "format": FORMAT,
        "version": VERSION,
        "command": outcome.command,
        "verdict": outcome.verdict,
        "graphs": outcome.graphs,
        "walks": outcome.walks,
        "scope": outcome.scope,
        "statements": {claim: CLAIMS[claim].statement for claim in outcome.scope["claims"]},
    }
    yield json.dumps(head, indent=1).removesuffix("\n}").encode() + b',\n "cases": [\n'
    for place, line in enumerate(outcome.lines()):
        yield b",\n" * (place > 0) + line
    yield b"\n]}\n"


def checker_archive() -> bytes:
    """The checker's source, uncompressed so that it needs no zlib and can be read as it is."""
    sources = {
        f"checker/{file.name}": file.read_text("utf-8")
        for file in (files("verifier") / "checker").iterdir()
        if file.name.endswith(".py")
    }
    sources["__main__.py"] = "from checker.command import main\n\n" + _GUARDED_MAIN
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as bundle:
        for name in sorted(sources):
            bundle.writestr(zipfile.ZipInfo(name), sources[name])
    return archive.getvalue()

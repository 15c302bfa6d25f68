"""Opening a certificate for a report. Its form is checked here; its truth is the checker's job."""

import json
from importlib.resources import files
from pathlib import Path

from verifier.certificates.writing import FORMAT, VERSION
from verifier.claims.base import Json
from verifier.errors import InputError, LimitError, quoted

MAX_BYTES = 256 << 20


def schema() -> Json:
    content: Json = json.loads((files(__package__) / "schema-1.json").read_text("utf-8"))
    return content


def read_certificate(path: Path) -> Json:
    import jsonschema

    try:
        if path.stat().st_size > MAX_BYTES:
            raise LimitError(f"{path} is past the size limit of {MAX_BYTES >> 20} MiB")
        data: Json = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except RecursionError:
        raise InputError(f"{path} is nested too deeply to be a certificate") from None
    except ValueError as error:
        raise InputError(f"cannot read {path} as a certificate: {error}") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f"{path} is not a certificate")
    if data.get("version") != VERSION:
        raise InputError(
            f"{path} has format {quoted(data.get('version'))}; it needs a newer verifier"
        )
    if flaw := next(jsonschema.Draft202012Validator(schema()).iter_errors(data), None):
        raise InputError(f"{path} is malformed at {flaw.json_path}: {quoted(flaw.message, 120)}")
    shapes, claims = data["command"] == "universal", set(data["scope"]["claims"])
    for place, case in enumerate(data["cases"]):
        if shapes != (case["graph"] is None) or not {r["id"] for r in case["results"]} <= claims:
            raise InputError(f"{path} is malformed: case {place} is outside its scope")
    return data

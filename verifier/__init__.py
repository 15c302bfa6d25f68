"""An exact verifier for Hu, Lyons and Tang's "A reverse Aldous–Broder algorithm".

The names here and in `verifier.examples` are the public API; docs/python.md describes them.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from verifier.version import VERSION as __version__  # noqa: F401

if TYPE_CHECKING:
    from verifier.api.public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        # Loaded on first use, so that the command line starts at once.
        if name == "__all__" or not (name.startswith("_") or find_spec(f"verifier.{name}")):
            return getattr(import_module("verifier.api.public"), name)
        raise AttributeError(f"module 'verifier' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(import_module("verifier.api.public").__all__)

"""Lets objects of the lower layers show in a notebook without knowing how they are drawn."""

from functools import singledispatch


@singledispatch
def notebook_html(value: object) -> str | None:
    """HTML for a value. `verifier.present.notebook` registers the drawings."""
    return None


class Displayable:
    def _repr_html_(self) -> str | None:
        return notebook_html(self)

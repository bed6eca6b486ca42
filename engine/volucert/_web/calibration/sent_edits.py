"""The edits in a request, as the page's script sends them."""

from collections.abc import Mapping
from typing import Any

from pydantic import TypeAdapter, ValidationError

from ..._api.worksheets.worksheet_editing import OUT_OF_DATE, Edit
from ..._ground.errors import InputError

_EDITS = TypeAdapter(list[Edit])
_LONGEST_VALUE = 10_000


def sent_edits(sent: Mapping[str, Any]) -> list[Edit]:
    """`fields` is short for edits of inputs that were empty."""
    try:
        plain = [{"name": name, "value": value} for name, value in sent.get("fields", {}).items()]
        edits = _EDITS.validate_python([_well_formed(edit) for edit in [*plain, *sent.get("edits", [])]])
    except (ValidationError, AttributeError, TypeError):
        raise InputError(OUT_OF_DATE) from None
    # Only the balance's own connection vouches for a balance's line.
    if any(edit.source not in ("typed", "pasted") for edit in edits):
        raise InputError(OUT_OF_DATE)
    return edits


def _well_formed(edit: Mapping[str, Any]) -> dict[str, str]:
    """JSON can hold half a surrogate pair, and a file cannot."""
    return {key: text[:_LONGEST_VALUE].encode(errors="replace").decode() for key, text in edit.items()}

"""The edits in a request, as the page's script sends them."""

from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import TypeAdapter, ValidationError

from ...._ground.errors import InputError, Problem
from ...._lab.calibrations.edit import OUT_OF_DATE, Edit
from ...._lab.calibrations.worksheet.readings import SAY_WHY

_EDITS = TypeAdapter(list[Edit])
_LONGEST_VALUE = 10_000


def sent_edits(sent: Mapping[str, Any]) -> list[Edit]:
    """`fields` is short for edits of inputs that were empty, or that share one `reason`."""
    try:
        plain = [
            {"name": name, "value": value, "reason": sent.get("reason", "")}
            for name, value in sent.get("fields", {}).items()
        ]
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


def unexplained(refused: Iterable[Problem]) -> list[str]:
    """The inputs whose edits the page is to send again, with a reason."""
    return [problem.field for problem in refused if problem.message is SAY_WHY]

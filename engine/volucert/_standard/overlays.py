"""What an overlay did to the standard that it extends, so that a certificate credits each entry rightly."""

from collections.abc import Mapping
from typing import Any

from .._ground.validation import Model
from .standard_file import StandardFile, table_in

# These keys change the words of an entry, and not what it does.
_WORDS = ("title", "unmet", "labels", "text", "attestation", "verdicts", "verdict_line", "source")
_RECORDED = (
    "classes",
    "kinds",
    "formulas",
    "tables",
    "budget",
    "limits",
    "inspections",
    "rules",
    "results",
    "documents",
    "statements",
)


class Overlay(Model):
    """Each item is a place, such as rules.repetitions.

    `written` are new or changed. `required_checks` are the inherited required ones that are changed or removed.
    """

    written: list[str] = []
    removed: list[str] = []
    required_checks: list[str] = []


def in_layers(files: list[StandardFile]) -> list[list[StandardFile]]:
    """A layer ends with a whole standard, and where the files that ship give way to a user's."""
    layers: list[list[StandardFile]] = [[]]
    for file, following in zip(files, [*files[1:], None], strict=True):
        layers[-1].append(file)
        if following and ("id" in file.data or (file.is_shipped and not following.is_shipped)):
            layers.append([])
    return layers


def changes_made(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, list[str]]:
    """An Overlay's keys, from the merged files before it and after it."""
    changes: dict[str, list[str]] = {"written": [], "removed": [], "required_checks": []}
    for section in _RECORDED:
        old, new = table_in(before, section), table_in(after, section)
        for name in old | new:
            if name in old and name in new and does_the_same(old[name], new[name]):
                continue
            changes["written" if name in new else "removed"].append(f"{section}.{name}")
            if name in old and _is_required_check(section, table_in(old, name)):
                changes["required_checks"].append(f"{section}.{name}")
    return changes


def does_the_same(first: object, second: object) -> bool:
    return _substance(first) == _substance(second)


def _substance(entry: object) -> object:
    if not isinstance(entry, dict):
        return entry
    keys = {key: value for key, value in entry.items() if key not in _WORDS}
    return keys, table_in(entry, "source").get("grade") == "unconfirmed"


def _is_required_check(section: str, entry: Mapping[str, Any]) -> bool:
    return section in ("rules", "inspections") and entry.get("severity", "required") == "required"

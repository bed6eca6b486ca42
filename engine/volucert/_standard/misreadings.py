"""Refuse what would load, and then quietly mean something else than its author expects."""

import difflib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .._ground.errors import Problem, not_known
from .._ground.formula import Formula, squeezed
from .standard import Standard

NEARLY_THE_SAME = 0.8
_KEYS_OF_EVERY_LIMITS_TABLE = ("systematic", "random", "percent_of", "adopt", "source", "points", "from")


def choices_by_name(standard: Standard) -> dict[str, list[str]]:
    """The texts that each name of a fixed set of values can stand for."""
    choices = {
        "kind": list(standard.kinds),
        "stage": ["as_found", "as_left"],
        "direction": list(standard.fit.directions) if standard.fit else [],
        "verdict": ["pass", "conditional_pass", "inconclusive", "conditional_fail", "fail", "not_assessed"],
        "document": ["calibration", *standard.documents],
        "assigned_class": list(standard.classes),
    }
    choices = {name: known for name, known in choices.items() if name not in standard.declared}
    for name, attribute in standard.attributes.items():
        if attribute.choices:
            choices[name] = list(attribute.choices)
    return choices


def misreadings(standard: Standard, own: Sequence[Mapping[str, Any]]) -> Iterator[Problem]:
    """`own` are the user's files. What they inherit may name choices that they have dropped."""
    for name in standard.own_limits:
        if name in _KEYS_OF_EVERY_LIMITS_TABLE:
            yield Problem(
                "every record's [limits] has this key already; choose another name", f"own_limits.{name}"
            )
    for role, declared in standard.equipment.items():
        inputs = ["reading", *standard.conditions, *standard.observations, *standard.attributes]
        is_own = any("measures" in data.get("equipment", {}).get(role, ()) for data in own)
        if is_own and declared.measures not in inputs:
            yield Problem(not_known(declared.measures, inputs), f"equipment.{role}.measures")
    choices = choices_by_name(standard)
    for place, name, text in _texts_compared(standard, own):
        if name in standard.attributes and squeezed(str(text)) in map(squeezed, choices.get(name, ())):
            continue  # an attribute matches whatever the case
        if name in choices and _is_misspelt(text, choices[name]):
            yield Problem(not_known(text, choices[name]), place)


def _is_misspelt(text: object, choices: list[str]) -> bool:
    if not isinstance(text, str) or text in choices:
        return False
    lowered = [choice.lower() for choice in choices]
    return bool(difflib.get_close_matches(text.lower(), lowered, 1, NEARLY_THE_SAME))


def _texts_compared(
    standard: Standard, own: Sequence[Mapping[str, Any]]
) -> Iterator[tuple[str, str, object]]:
    """Each place where a name is held against a text, with the name and the text."""
    for section in (
        "formulas",
        "typed_inputs",
        "budget",
        "limits",
        "rules",
        "results",
        "intended",
        "classes",
        "causes",
        "documents",
        "statements",
    ):
        for entry_name, entry in getattr(standard, section).items():
            keys = {key for data in own for key in data.get(section, {}).get(entry_name, ())}
            for key, formula in vars(entry).items():
                if key in keys and isinstance(formula, Formula):
                    yield from ((f"{section}.{entry_name}.{key}", *literal) for literal in formula.literals)
    for table_name, table in standard.tables.items():
        if any("rows" in data.get("tables", {}).get(table_name, ()) for data in own):
            yield from (
                (f"tables.{table_name}.rows[{row}]", key, cell) for row, key, cell in table.key_cells()
            )

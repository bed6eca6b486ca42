"""Values worth trying for each input, taken from the standard's own file."""

import itertools
from collections.abc import Iterator, Mapping
from typing import Any

from ..._ground.formula import Formula
from ..._ground.quantities import size_of
from ..._ground.rounding import brief
from ..._standard import Standard
from ..._standard.search import found_in
from ..._standard.sections import Attribute, Input
from ..._standard.tables import Table

_MOST_ROWS = 40
_MOST_NUMBERS = 12
_ANY_NUMBERS = (1.0, 0.1, 10.0, 100.0, 1000.0)


def instruments(standard: Standard) -> Iterator[dict[str, Any]]:
    """Those of the worked examples first, then one for each row of a table, so that its keys fit together."""
    for example in standard.examples:
        if isinstance(example.record.get("instrument"), dict):
            yield dict(example.record["instrument"])
    for kind in standard.kinds:
        plain = _plain_instrument(standard, kind)
        for table in standard.tables.values():
            for row in table.rows[:_MOST_ROWS]:
                keys = _keys_of_row(standard, kind, table, row)
                if "nominal" in keys:
                    yield plain | keys
        yield plain


def _plain_instrument(standard: Standard, kind: str) -> dict[str, Any]:
    instrument: dict[str, Any] = {"kind": kind}
    for name, attribute in standard.attributes_of[kind].items():
        if attribute.required or (attribute.choices and attribute.default is None):
            instrument[name] = attribute_values(standard, name, attribute)[0]
    return instrument


def _keys_of_row(standard: Standard, kind: str, table: Table, row: list[Any]) -> dict[str, Any]:
    attributes, keys = standard.attributes_of[kind], {}
    for key in table.keys:
        cell, unit = _one_of(row[table.columns.index(key)]), table.units.get(key, "")
        # A table by setting, or by a size worked out from it, still tells which nominal volumes have limits.
        is_a_size = key == "setting" or (
            key in standard.formulas and standard.unit_of(key) == attributes["nominal"].unit
        )
        name = "nominal" if is_a_size else key
        if name in attributes or name in ("maker", "model"):
            unit = unit or (attributes[name].unit if name in attributes else "")
            keys[name] = f"{cell} {unit}" if unit and not isinstance(cell, str) else cell
    return keys


def _one_of(cell: Any) -> Any:
    if isinstance(cell, list):
        return cell[-1]
    if not isinstance(cell, dict):
        return cell
    if "to" in cell or "from" in cell:
        return cell.get("to", cell.get("from"))
    if "above" in cell and "below" in cell:
        return (cell["above"] + cell["below"]) / 2
    return cell["above"] * 2 if "above" in cell else cell["below"] / 2


def attribute_values(standard: Standard, name: str, attribute: Attribute) -> list[Any]:
    if attribute.type == "yes_no":
        return [True, False]
    if attribute.choices:
        return [[choice] if attribute.type == "list" else choice for choice in attribute.choices]
    if attribute.type == "text" or (attribute.type == "list" and not attribute.unit):
        texts = [
            text
            for formula in _formulas_reading(standard, name)
            for key, text in formula.literals
            if key == name
        ]
        return [*texts, "Example"]
    return [f"{brief(number)} {attribute.unit}".strip() for number in numbers(standard, name, attribute)]


def numbers(standard: Standard, name: str, declared: Input) -> list[float]:
    """The typical value, then those that formulas and tables mention beside the name, and those between them."""
    mentioned = {number for formula in _formulas_reading(standard, name) for number in formula.numbers}
    for table in standard.tables.values():
        size = float(size_of(table.units.get(name, "")))
        cells = [_one_of(cell) for _, key, cell in table.key_cells() if key == name]
        mentioned.update(size * cell for cell in cells[:3] if isinstance(cell, int | float))
    between = [(low + high) / 2 for low, high in itertools.pairwise(sorted(mentioned))]
    beside = [number * factor for number in sorted(mentioned) for factor in (1.1, 0.9)]
    middle = [sum(declared.plausible) / 2] if declared.plausible else []
    typical = [] if declared.typical is None else [declared.typical]
    low, high = declared.plausible or (-1e12, 1e12)
    found = [number for number in (*typical, *between, *beside, *sorted(mentioned)) if low <= number <= high]
    fallback = [number for number in (*_ANY_NUMBERS, *middle) if low <= number <= high]
    return list(dict.fromkeys(float(brief(number)) for number in (*found[:_MOST_NUMBERS], *fallback)))


def _formulas_reading(standard: Standard, name: str) -> list[Formula]:
    judging = {"rules": standard.rules, "limits": standard.limits, "classes": standard.classes}
    formulas = [formula for _, formula in found_in(judging, Formula)]
    return [formula for formula in formulas if any(read.partition(".")[0] == name for read in formula.names)]


def example_values(standard: Standard) -> Mapping[str, Any]:
    """The conditions and observations of the first worked example."""
    if not standard.examples:
        return {}
    record = standard.examples[0].record
    series = record.get("series") or [{}]
    given = {**record.get("conditions", {}), **series[0].get("observations", {})}
    firsts = {name: value[0] if isinstance(value, list) and value else value for name, value in given.items()}
    return {name: value for name, value in firsts.items() if isinstance(value, int | float)}

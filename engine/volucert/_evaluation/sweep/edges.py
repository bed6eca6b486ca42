"""The values at which a table goes on to another row, or a comparison to its other outcome."""

import ast
import contextlib
import functools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ..._ground.errors import InputError
from ..._ground.formula.expression import Formula
from ..._ground.formula.values import FormulaError, Missing, Value, compare
from ..._standard.scope import Scope
from ..._standard.standard import Standard
from ..._standard.tables import Band, Table

# How far beside an edge its two sides are tried.
_BESIDE = 1e-3


def formulas_behind(standard: Standard, formulas: Sequence[Formula]) -> list[Formula]:
    """These, and the named formulas that they rest on."""
    read = standard.rests_on(name for formula in formulas for name in formula.names)
    return [*formulas, *(entry.formula for name, entry in standard.formulas.items() if name in read)]


def tables_behind(standard: Standard, formulas: Iterable[Formula]) -> dict[str, Table]:
    read = standard.rests_on(name for formula in formulas for name in formula.names)
    owners = {name.partition(".")[0] for name in read}
    return {name: table for name, table in standard.tables.items() if name in owners}


@functools.lru_cache(maxsize=2048)
def comparisons_in(formula: Formula) -> list[Formula]:
    """At any depth, each as a formula of its own."""
    nodes = [node for node in ast.walk(formula.tree) if isinstance(node, ast.Compare)]
    return [Formula(ast.unparse(node)) for node in nodes]


def listed_values(standard: Standard, name: str, formulas: Sequence[Formula]) -> list[Value]:
    """The texts and numbers that these formulas and their tables hold the name against."""
    found: list[Value] = []
    for formula in formulas:
        found += [value for key, value in formula.literals if key == name and isinstance(value, str)]
        found += [number for one in comparisons_in(formula) if name in one.names for number in one.numbers]
    for table in tables_behind(standard, formulas).values():
        found += [end for row in table.keyed_rows for cell in row.get(name, ()) for end in _ends(cell)]
    return list(dict.fromkeys(found))


def edges_of(
    standard: Standard, varied: Sequence[str], known: Mapping[str, Value], formulas: Sequence[Formula]
) -> list[float]:
    """The values to try for the `varied` names, which move together: each edge, and both its sides."""
    start = known[varied[0]]
    scopes = [Scope(standard, {**known, **dict.fromkeys(varied, start * times)}) for times in (1, 2, 3)]
    edges = list(_edges_of_comparisons(scopes, varied, formulas))
    for name, table in tables_behind(standard, formulas).items():
        edges += _edges_of_table(scopes, varied, name, table)
    values: set[float] = set()
    for times, has_sides in edges:
        sides = (1 - _BESIDE, 1, 1 + _BESIDE) if has_sides else (1,)
        values.update(float(f"{start * times * side:.12g}") for side in sides)
    return sorted(values)


def _edges_of_comparisons(
    scopes: Sequence[Scope], varied: Sequence[str], formulas: Sequence[Formula]
) -> Iterator[tuple[float, bool]]:
    standard = scopes[0].standard
    for comparison in (one for formula in formulas for one in comparisons_in(formula)):
        if standard.rests_on(comparison.names).isdisjoint(varied):
            continue
        for tried in zip(*map(comparison.comparisons, scopes), strict=False):
            required = tried[0].required
            for index in range(len(required) if isinstance(required, tuple) else 1):
                pairs = [
                    (one.found, one.required[index] if isinstance(required, tuple) else one.required)
                    for one in tried
                ]
                if all(isinstance(value, float) for pair in pairs for value in pair):
                    roots = _root([found - wanted for found, wanted in pairs])
                    yield from ((root, tried[0].sign not in ("==", "in")) for root in roots)


def _edges_of_table(
    scopes: Sequence[Scope], varied: Sequence[str], name: str, table: Table
) -> Iterator[tuple[float, bool]]:
    standard = scopes[0].standard
    moving = [key for key in table.keys if not standard.rests_on([key]).isdisjoint(varied)]
    rows = [row for row in table.keyed_rows if _may_fit(scopes[0], table, row, moving)] if moving else []
    for key in moving:
        ends = {end for row in rows for cell in row[key] for end in _ends(cell) if isinstance(end, float)}
        for end in ends:
            yield from (
                (root, table.keys[key] != "exact") for root in _roots_of_key(scopes, varied, name, key, end)
            )


def _roots_of_key(
    scopes: Sequence[Scope], varied: Sequence[str], table: str, key: str, end: float
) -> list[float]:
    """A key that is worked out, and is a size itself, may equal the varied one somewhere."""
    standard = scopes[0].standard
    is_a_size = key in standard.formulas and standard.unit_of(key) == standard.attributes["nominal"].unit
    roots = [end / scopes[0].values[varied[0]]] if is_a_size else []
    with contextlib.suppress(Missing, InputError, TypeError):
        roots += _root([scope.key_of(table, key) - end for scope in scopes])
    return roots


def _may_fit(scope: Scope, table: Table, row: Mapping[str, list[Any]], moving: Sequence[str]) -> bool:
    """By the exact keys whose values are settled."""
    for key, look_up in table.keys.items():
        if look_up == "exact" and key not in moving and key in scope.values:
            with contextlib.suppress(FormulaError):
                if not compare(scope.values[key], "in", tuple(row[key])):
                    return False
    return True


def _ends(cell: Value) -> list[Value]:
    return [end for end in (cell.low, cell.high) if math.isfinite(end)] if isinstance(cell, Band) else [cell]


def _root(differences: Sequence[float]) -> list[float]:
    """Where a straight line through the values at 1, 2 and 3 is zero. Nothing if they lie on none."""
    first, second, third = differences
    if first == second or not math.isclose(third - second, second - first, rel_tol=1e-6):
        return []
    return [1 - first / (second - first)]

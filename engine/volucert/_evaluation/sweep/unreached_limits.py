"""Sets of limits, and rows of their tables, that no instrument reaches."""

from collections.abc import Iterator, Sequence

from ..._ground.formula.expression import Formula
from ..._ground.messages import say
from ..._standard.search import found_in
from ..._standard.standard import Standard
from .edges import tables_behind
from .made_up_values import inputs_of
from .sweep_finding import OwnEntries, SweepFinding
from .sweep_points import MOST_POINTS, limit_formulas, swept_names
from .tried_limits import TriedLimits, WatchedScope, tried_limits


def unreached_limits(
    standard: Standard, tried: Sequence[TriedLimits], own: OwnEntries
) -> Iterator[SweepFinding]:
    if len(tried) >= MOST_POINTS:
        yield SweepFinding(
            say("only the first {count} points were tried; use fewer choices or rows", count=MOST_POINTS),
            "limits",
        )
        return
    # A limit that depends on the room or on the readings may be reached with other values than those made up.
    inputs = set(inputs_of(standard, limit_formulas(standard))) - swept_names(standard)
    if inputs or any(one.stopped for one in tried):
        return
    reached = {
        place for one in _in_every_lab(standard, tried) for kind in one.limits for place in one.origin(kind)
    }
    unreached_sets = [name for name in standard.limits if f"limits.{name}" not in reached]
    for name in unreached_sets:
        if f"limits.{name}" in own:
            message = say(
                "no instrument gets these limits; check `when`, the keys of their tables, and the sets before them"
            )
            # The sweep finds the edges of a key that is worked out only where that follows a straight line.
            tables = tables_behind(standard, limit_formulas(standard, [standard.limits[name]])).values()
            is_certain = all(set(table.keys) <= swept_names(standard) for table in tables)
            yield SweepFinding(message, f"limits.{name}", stops=is_certain, sort="unreached")
    reached_sets = [entry for name, entry in standard.limits.items() if name not in unreached_sets]
    for name, table in tables_behind(standard, limit_formulas(standard, reached_sets)).items():
        if (
            f"tables.{name}.rows" in own
            and set(table.keys) <= swept_names(standard)
            and _is_only_for_limits(standard, name)
        ):
            rows = {f"tables.{name}.rows[{number}]" for number in range(1, len(table.rows) + 1)}
            yield from _unreached_rows(standard, tried, f"tables.{name}", rows - reached)


def _in_every_lab(standard: Standard, tried: Sequence[TriedLimits]) -> Iterator[TriedLimits]:
    yield from tried
    points = [one.point for one in tried]
    if any(entry.fallback for entry in standard.limits.values()):
        yield from tried_limits(standard, points, uses_fallback=True)
    if any(entry.only_if_confirmed for entry in standard.limits.values()):
        yield from tried_limits(standard, points, is_confirmed=False)


def _is_only_for_limits(standard: Standard, table: str) -> bool:
    others = [
        formula
        for place, formula in found_in(standard, Formula)
        if not place.startswith(("formulas.", "limits.")) or place.endswith(".when")
    ]
    return table not in tables_behind(standard, [*others, *standard.plan.settings])


def _unreached_rows(
    standard: Standard, tried: Sequence[TriedLimits], table: str, rows: set[str]
) -> Iterator[SweepFinding]:
    for one in tried if rows else ():
        for row in WatchedScope(standard, one.point.names).rows_of(table) & rows:
            rows.remove(row)
            message = say(
                "this row is never used: its instruments get another limit, or none; check each `when`"
            )
            yield SweepFinding(message, row, True, "unreached", one.point)
    for row in sorted(rows):
        yield SweepFinding(
            say("no instrument of this standard fits this row; correct it, or remove it"),
            row,
            sort="unreached",
        )

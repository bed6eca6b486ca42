"""Points that have no limit."""

import itertools
from collections.abc import Iterator, Sequence

from ..._ground.messages import say
from ..._standard.standard import Standard
from .sweep_finding import OwnEntries, SweepFinding
from .sweep_points import SweepPoint
from .tried_limits import TriedLimits, along_the_settings, along_the_sizes, grouped

LIMIT_NAMES = {
    "systematic": say("the limit of the systematic error"),
    "random": say("the limit of the random error"),
}


def missing_limits(
    standard: Standard, tried: Sequence[TriedLimits], own: OwnEntries
) -> Iterator[SweepFinding]:
    """A standard with no limits at all decides nothing, and means to."""
    if not standard.limits:
        return
    worked_out = [one for one in tried if not one.stopped]
    for of_variant in grouped(worked_out, lambda one: (one.point.variant, one.point.is_made_up)):
        kinds = [kind for kind in LIMIT_NAMES if any(kind in one.limits for one in of_variant)]
        if not kinds:
            message = say("no set of limits applies to this instrument, at any size; add one")
            yield SweepFinding(message, "limits", sort="no_limit", example=of_variant[-1].point)
        for kind in kinds:
            yield from _within_variant(standard, of_variant, kind, own)


def _within_variant(
    standard: Standard, tried: Sequence[TriedLimits], kind: str, own: OwnEntries
) -> Iterator[SweepFinding]:
    name = LIMIT_NAMES[kind]
    settled: set[SweepPoint] = set()
    for line in along_the_sizes(tried):
        if not any(kind in one.limits for one in line):
            message = say(
                "{limit} is missing at a setting that the plan tests; check each `when`", limit=name
            )
            place = _place_near(tried, kind)
            settled.update(one.point for one in line)
            yield from (SweepFinding(message, place, True, "no_limit", one.point) for one in reversed(line))
    for line in (*along_the_settings(tried), *along_the_sizes(tried)):
        for hole in _holes(line, kind, own):
            if hole.point not in settled and not _lists_its_sizes(standard, hole):
                message = say("{limit} is missing between two that are given; check the edges", limit=name)
                settled.add(hole.point)
                yield SweepFinding(message, _place_near(line, kind), True, "no_limit", hole.point)
    judged = {one.point.instrument for one in tried if kind in one.limits}
    for one in tried:
        if kind not in one.limits and one.point not in settled and not _lists_its_sizes(standard, one):
            place = min(one.missed, default=_place_near(tried, kind))
            message = say(
                "the limits do not reach this size or setting; extend them, or give `nominal` a `plausible` range"
            )
            is_note = one.point.planned is None or one.point.instrument not in judged
            yield SweepFinding(message, place, False, "no_limit", one.point, one.missed, is_note)


def _holes(line: Sequence[TriedLimits], kind: str, own: OwnEntries) -> list[TriedLimits]:
    """Not those between the end of a file's own limits and the start of the inherited ones."""
    given = [index for index, one in enumerate(line) if kind in one.limits]
    inner = [
        one
        for before, after in itertools.pairwise(given)
        if line[before].is_own(kind, own) == line[after].is_own(kind, own)
        for one in line[before:after]
    ]
    sizes = {(one.point.nominal, one.point.setting) for one in line if kind in one.limits}
    return [one for one in inner if (one.point.nominal, one.point.setting) not in sizes]


def _lists_its_sizes(standard: Standard, tried: TriedLimits) -> bool:
    """A table of exact sizes, or one with `gaps`, says by itself that other sizes have no limit."""
    for place in tried.missed:
        table = standard.tables[place.removeprefix("tables.")]
        exact = [
            cell for key, how in table.keys.items() if how == "exact" for cell in table.keyed_rows[0][key]
        ]
        if table.gaps or any(table.band_gaps()) or any(isinstance(cell, float) for cell in exact):
            return True
    return False


def _place_near(line: Sequence[TriedLimits], kind: str) -> str:
    """The set that gives the other points their limit."""
    limit = next(one.limits[kind] for one in line if kind in one.limits)
    return min(place for place in limit.rests_on if place.startswith("limits."))

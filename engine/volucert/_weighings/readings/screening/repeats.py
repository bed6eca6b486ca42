"""Count each settled weight of a stream, or of a repeated print, once. Honestly equal neighbours stay."""

import bisect
import itertools
import math
import re
import statistics

from ...._ground.messages import say
from ... import thresholds
from ...cells.grid import text_of
from ...ledger import Ledger
from ...questions import Question, flag
from ...sizes import is_near, last_digit
from ..entries import SeriesRows, Weighing

# How seldom chance may give as many equal neighbours, before they are doubted, and before they are repeats.
_DOUBTFUL, _CERTAIN = 2e-3, 1e-5
_QUICKEST_DELIVERY = 8  # seconds
_BETWEEN_WEIGHINGS = ("unstable_reading", "tare", "message", "gross")
Plateau = list[Weighing]


def set_aside(series_rows: SeriesRows, ledger: Ledger, entries: list[Weighing], reason: str) -> None:
    for entry in entries:
        ledger.mark_weighing(entry.row, entry.source, series_rows.table, reason)
    dropped = {entry.row.number for entry in entries}
    series_rows.entries = [entry for entry in series_rows.entries if entry.row.number not in dropped]


def count_plateaus_once(series_rows: SeriesRows, ledger: Ledger, *, insisted: bool) -> None:
    entries = series_rows.entries
    if all(one.weighed != other.weighed for one, other in itertools.pairwise(entries)):
        return
    pauses = sorted(number for number, reason in ledger.rows.items() if reason in _BETWEEN_WEIGHINGS)
    plateaus = _plateaus(entries, pauses)
    if len(plateaus) == len(entries):
        return
    is_logged = was_logged(series_rows, ledger)
    is_honest = _by_the_clock(plateaus, series_rows, ledger) is False
    flagged = (
        _flagged_plateaus(series_rows, ledger, _chance(plateaus, entries))
        if is_logged and not is_honest
        else None
    )
    if flagged:
        plateaus = flagged
    elif not insisted and not _are_repeats(plateaus, series_rows, ledger, is_logged=is_logged):
        return
    else:
        plateaus = _without_slopes(plateaus, series_rows, ledger)
    set_aside(series_rows, ledger, [entry for plateau in plateaus for entry in plateau[:-1]], "repeat")


def was_logged(series_rows: SeriesRows, ledger: Ledger) -> bool:
    """By a program, which may write whatever the balance shows; a person writes down deliveries."""
    is_bare_output = not series_rows.table.heading_rows and bool(series_rows.entries[0].weighed[0][1])
    return (
        ledger.sheet.is_log or is_bare_output or bool(series_rows.table.having("time", "stable", "unstable"))
    )


def _is_paused(earlier: Weighing, later: Weighing, pauses: list[int]) -> bool:
    return bisect.bisect(pauses, earlier.row.number) != bisect.bisect(pauses, later.row.number)


def _plateaus(entries: list[Weighing], pauses: list[int]) -> list[Plateau]:
    plateaus = [[entries[0]]]
    for earlier, later in itertools.pairwise(entries):
        if earlier.weighed != later.weighed or _is_paused(earlier, later, pauses):
            plateaus.append([])
        plateaus[-1].append(later)
    return plateaus


def _flagged_plateaus(series_rows: SeriesRows, ledger: Ledger, chance: float) -> list[Plateau] | None:
    """In a stream each delivery unsettles the balance, and between two such lines at most the last digit wanders."""
    entries = series_rows.entries
    unsettled = sorted(number for number, reason in ledger.rows.items() if reason == "unstable_reading")
    neighbours = list(itertools.pairwise(entries))
    is_paused = [_is_paused(earlier, later, unsettled) for earlier, later in neighbours]
    changes = [abs(later.net - earlier.net) for earlier, later in neighbours]
    across_pauses = list(itertools.compress(changes, is_paused))
    if len(across_pauses) < 2:
        return None
    step = _step(entries)
    wander = thresholds.WANDER * step if statistics.median(across_pauses) > thresholds.JUMP * step else 0.0
    plateaus = [[entries[0]]]
    for (_, later), paused, change in zip(neighbours, is_paused, changes, strict=True):
        if paused or change > wander:
            plateaus.append([])
        plateaus[-1].append(later)
    jumps = len(plateaus) - 1 - len(across_pauses)
    is_repeated = 2 * sum(len(plateau) > 1 for plateau in plateaus) > len(plateaus)
    if chance < _DOUBTFUL and jumps <= len(across_pauses) and (is_repeated or not jumps):
        return plateaus
    is_timed = ledger.sheet.is_log or bool(series_rows.table.having("time"))
    return (
        plateaus
        if is_timed and not jumps and (is_repeated or len(across_pauses) >= thresholds.LEAST_RUNNING)
        else None
    )


def _step(entries: list[Weighing]) -> float:
    return last_digit(entry.net for entry in entries[: thresholds.SAMPLE])


def _are_repeats(
    plateaus: list[Plateau], series_rows: SeriesRows, ledger: Ledger, *, is_logged: bool
) -> bool:
    by_the_clock = _by_the_clock(plateaus, series_rows, ledger)
    if by_the_clock is not None:
        return by_the_clock
    repeated = [plateau for plateau in plateaus if len(plateau) > 1]
    chance = _chance(plateaus, series_rows.entries)
    is_stream = len(repeated) >= thresholds.LEAST_BLOCK and statistics.median(map(len, repeated)) > 2
    is_habit = len(repeated) >= thresholds.LEAST_BLOCK and len(repeated) >= thresholds.NEARLY_ALL * len(
        plateaus
    )
    if chance < _CERTAIN and (ledger.sheet.is_log or (is_logged and (is_stream or is_habit))):
        return True
    if (chance < _DOUBTFUL and ledger.sheet.is_log) or (chance < _CERTAIN and (is_stream or is_habit)):
        second = repeated[0][1]
        finding = say(
            "the same weight comes again more often than chance explains, as when it is printed twice"
        )
        raise Question(
            finding,
            "--repeats once",
            "--repeats keep",
            row=second.row,
            column=second.source[0],
            option="repeats",
        )
    return False


def _chance(plateaus: list[Plateau], entries: list[Weighing]) -> float:
    """How likely this many equal neighbours are among true deliveries with the scatter that the others show."""
    levels = [plateau[0].net for plateau in plateaus]
    steps = [abs(later - earlier) for earlier, later in itertools.pairwise(levels)]
    if len(steps) < 2:
        return 1.0
    # The median distance between neighbours is about one standard deviation.
    each = min(0.99, _step(entries) / (2.5 * (statistics.median(steps) or 1e-12)))
    pairs, equal = len(entries) - 1, len(entries) - len(plateaus)
    if equal <= each * pairs:
        return 1.0
    ways = math.lgamma(pairs + 1) - math.lgamma(equal + 1) - math.lgamma(pairs - equal + 1)
    is_slight = pairs > 100 and equal < thresholds.CLEARLY_MORE * each * pairs
    return 1.0 if is_slight else math.exp(ways + equal * math.log(each) + (pairs - equal) * math.log1p(-each))


def _by_the_clock(plateaus: list[Plateau], series_rows: SeriesRows, ledger: Ledger) -> bool | None:
    """Repeats come far sooner than deliveries do. None if there is no clock, or it ticks evenly and fast."""
    inner = [pair for plateau in plateaus[: thresholds.SAMPLE] for pair in itertools.pairwise(plateau[:5])]
    outer = [(earlier[-1], later[0]) for earlier, later in itertools.pairwise(plateaus[: thresholds.SAMPLE])]
    within, between = _intervals(inner, series_rows, ledger), _intervals(outer, series_rows, ledger)
    if not within or not between:
        return None
    if thresholds.CLEARLY_MORE * max(within) < statistics.median(between):
        return True
    return False if min(within) >= _QUICKEST_DELIVERY and 2 * min(within) > min(between) else None


def _intervals(pairs: list[tuple[Weighing, Weighing]], series_rows: SeriesRows, ledger: Ledger) -> list[int]:
    times = [
        (_seconds(earlier, series_rows, ledger), _seconds(later, series_rows, ledger))
        for earlier, later in pairs
    ]
    return [end - start for start, end in times if start is not None and end is not None]


def _seconds(entry: Weighing, series_rows: SeriesRows, ledger: Ledger) -> int | None:
    clocks = series_rows.table.having("time")
    text = text_of(entry.row.at(clocks[0])) if clocks else ledger.sheet.times.get(entry.row.number, "")
    found = re.search(r"(\d\d?):(\d\d):(\d\d)", text, re.ASCII)
    return 3600 * int(found[1]) + 60 * int(found[2]) + int(found[3]) if found else None


def _without_slopes(plateaus: list[Plateau], series_rows: SeriesRows, ledger: Ledger) -> list[Plateau]:
    """A stream that marks nothing also sends the values on its way to each plateau."""
    settled = [plateau for plateau in plateaus if len(plateau) > 1]
    single = [plateau[0] for plateau in plateaus if len(plateau) == 1]
    levels = sorted({plateau[0].net for plateau in settled})
    astray = [entry for entry in single if entry.net and not _is_near_any(entry.net, levels)]
    if 2 * len(astray) >= len(settled) > 1:
        set_aside(series_rows, ledger, single, "unstable_reading")
        return settled
    if len(single) >= len(settled) > 2 and statistics.median(map(len, settled)) > 2:
        finding = say("this weight came only once in a stream, so it may not have settled")
        skipped = flag("skip-rows", ",".join(str(entry.row.number) for entry in single))
        raise Question(finding, skipped, "--repeats keep", row=single[0].row, option="repeats")
    return plateaus


def _is_near_any(value: float, levels: list[float]) -> bool:
    at = bisect.bisect(levels, value)
    return any(is_near(value, level, thresholds.SCALE_READING) for level in levels[max(0, at - 1) : at + 1])

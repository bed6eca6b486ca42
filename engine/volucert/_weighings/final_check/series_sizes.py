"""Each series is one cluster, and belongs to its setting. A leak gives too little, and unevenly: that must still fail."""

import itertools
import statistics
from collections.abc import Sequence

from ..._ground.messages import say
from ..._ground.rounding import brief
from .. import thresholds
from ..hints import Hints
from ..layout.heading.headings import Heading
from ..layout.heading.sizes_in_text import sizes_in
from ..questions import Question, flag, quoted, row_flag
from ..readings.outcome import ReadSeries
from ..sizes import is_near, likely_setting, round_setting
from ..vocabulary import is_answer, mentions


def check_not_running(series: ReadSeries) -> None:
    """A leaking instrument's running readings rise by uneven steps."""
    masses = series.readings
    if series.is_running or not series.is_weighed or len(masses) < thresholds.LEAST_RUNNING:
        return
    rises = all(earlier < later for earlier, later in itertools.pairwise(masses))
    are_settings = len(masses) < thresholds.ENOUGH and all(map(round_setting, masses))
    if (
        rises
        and not are_settings
        and masses[-1] > thresholds.OTHER_SIZE * max(series.volume or 0.0, masses[1])
    ):
        last = series.entries[-1]
        finding = say("these readings rise all the time, as running readings do")
        raise Question(finding, "--mode cumulative", row=last.row, column=last.source[0], option="mode")


def check_one_cluster(series: ReadSeries) -> None:
    excluded = {one["delivery"] - 1 for one in series.keys.get("exclude", ())}
    floor = thresholds.ZERO_SHARE * abs(series.typical)
    masses = {
        index: mass for index, mass in enumerate(series.readings) if mass > floor and index not in excluded
    }
    levels = _levels(sorted(masses.values())) if series.is_weighed else []
    if len(levels) < 2:
        return
    order = [
        next(number for number, level in enumerate(levels) if mass <= level[-1]) for mass in masses.values()
    ]
    sizes = [statistics.median(level) for level in levels]
    if not _are_settings(sizes, order):
        return
    starts = {level: index for index, level in reversed(list(zip(masses, order, strict=True)))}
    entries = {
        series.deliveries[index].row.number: (series.deliveries[index], sizes[level])
        for level, index in starts.items()
    }
    flags = [
        row_flag(entry.row, setting)
        for entry, size in entries.values()
        if (setting := likely_setting(size, "mg", None))
    ]
    finding = say(
        "the readings lie at several levels, about {sizes} mg, as if the setting had changed",
        sizes=[brief(size, 3) for size in reversed(sizes)][: thresholds.MOST_NAMED],
    )
    remedy = say("give each level its setting. If they are really one series, type them into a record")
    second = series.deliveries[sorted(starts.values())[1]]
    answers = [" ".join(sorted(flags))] if flags and not second.row.turned else []
    columns = {series.deliveries[index].source[0]: sizes[level] for level, index in starts.items()}
    if len(columns) == len(sizes):
        table = series.series_rows.table
        settings = {column: likely_setting(size, "mg", None) for column, size in sorted(columns.items())}
        answers.insert(0, " ".join(table.flag(column, one) for column, one in settings.items() if one))
    raise Question(finding, *filter(None, answers), row=second.row, column=second.source[0], remedy=remedy)


def _levels(ordered: Sequence[float]) -> list[list[float]]:
    """Groups that are narrow beside the gaps between them. Empty if the masses only scatter."""
    levels: list[list[float]] = []
    for mass in ordered:
        if not levels or mass > (1 + thresholds.LEVEL_GAP) * levels[-1][-1]:
            levels.append([])
        levels[-1].append(mass)
    for lower, upper in itertools.pairwise(levels):
        widest = max(lower[-1] / lower[0], upper[-1] / upper[0]) - 1
        if widest > min(thresholds.STEADY, thresholds.LEVEL_WIDTH * (upper[0] / lower[-1] - 1)):
            return []
    # One poor delivery is no level.
    is_each_alone = len(levels) == len(ordered) > 2
    return levels if is_each_alone or sum(len(level) > 1 for level in levels) > 1 else []


def _are_settings(sizes: Sequence[float], order: Sequence[int]) -> bool:
    """`order` has the level of each delivery. Settings are tested in blocks, or in turn."""
    count = len(sizes)
    is_in_blocks = len(list(itertools.groupby(order))) == count
    is_in_turn = order[count:] == order[:-count]
    is_far_apart = sizes[0] < thresholds.FAR_BELOW * sizes[-1]
    are_round = all(map(round_setting, sizes))
    if len(order) == count:
        return are_round and is_far_apart
    return (is_in_blocks or is_in_turn) + is_far_apart + are_round >= 2


def check_setting(series: ReadSeries, of_instrument: Sequence[ReadSeries], hints: Hints) -> None:
    """Masses that are steady at a round size, far from their setting, were taken at another."""
    volume, typical, first = series.volume or 0.0, series.typical, series.deliveries[:1]
    if not series.is_weighed or not series.key.setting or is_near(typical, volume) or not first:
        return
    is_steady = all(is_near(mass, typical, thresholds.SOUND) for mass in series.readings)
    likely = round_setting(typical)
    if not is_steady or not likely or not series.is_of_a_possible_size:
        return
    table, source = series.series_rows.table, first[0].source
    heading = table.columns[source[0]]
    is_anothers = any(
        other.volume == likely and not is_near(other.typical, likely) for other in of_instrument
    )
    if typical < volume and _is_setting_said(series, hints) and not is_anothers:
        return
    finding = say(
        "these readings weigh about {mass} mg, which is not their setting of {setting}",
        mass=brief(typical, 3),
        setting=str(series.key.setting),
    )
    settings = [likely_setting(typical, "mg", None), str(series.key.setting)]
    flags = [
        table.flag(source[0], one) if heading.setting else row_flag(first[0].row, one) for one in settings
    ]
    flags += [table.flag(column, "ignore") for column in table.having("setting")]
    raise Question(finding, *flags, row=first[0].row, column=source[0])


def _is_setting_said(series: ReadSeries, hints: Hints) -> bool:
    """By the user, or by a cell that is called the setting: not by a size that only stands nearby."""
    table, first = series.series_rows.table, series.deliveries[0]
    column = first.source[0]
    if hints.options.setting or hints.options.readings or column in table.stated:
        return True
    if table.having("setting", "setting_to") or any(size.pointed_at for size in table.columns[column].sizes):
        return True
    return any(
        number <= first.row.number and sizes_in(meaning) for number, meaning in series.ledger.stated.items()
    )


def check_one_instrument(of_instrument: Sequence[ReadSeries], hints: Hints) -> None:
    """Two sizes of instrument are not two settings."""
    headings = {
        series.volume: series.series_rows.table.columns[series.entries[0].source[0]]
        for series in of_instrument
    }
    if len(headings) < 2 or hints.options.setting or not all(series.is_weighed for series in of_instrument):
        return
    stated = [series.entries[0].source[0] in series.series_rows.table.stated for series in of_instrument]
    names_sizes = not all(stated) and all(map(_names_an_instruments_size, headings.values()))
    if not is_answer(hints.kind, "one_volume") and (not names_sizes or len(set(headings.values())) < 2):
        return
    names = {
        series.volume: quoted(
            headings[series.volume].text if headings[series.volume].setting else str(series.key.setting)
        )
        for series in of_instrument
    }
    finding = say(
        "these are instruments of different sizes, not settings of one: {names}", names=list(names.values())
    )
    settings = [str(series.key.setting) for series in of_instrument if series.volume == hints.capacity]
    as_settings = " ".join(
        series.series_rows.table.flag(series.entries[0].source[0], str(series.key.setting))
        for series in of_instrument
    )
    raise Question(
        finding, *(flag("setting", setting) for setting in settings[:1]), as_settings, option="setting"
    )


def _names_an_instruments_size(one: Heading) -> bool:
    """As "Pipette 200 µL" and "20-200 µL" do."""
    if any(size.pointed_at for size in one.sizes):
        return False
    is_a_range = any(size.starts_range for size in one.sizes) and len(one.sizes) == 2
    return is_a_range or (mentions(one.text, "pipette", "instruments") and len(one.sure_sizes) == 1)

"""Hold a series against the other cells in its rows."""

import collections
import itertools
import re
import statistics

from ..._ground.messages import Message, say
from ..._ground.quantities import Quantity
from .. import thresholds
from ..cells.grid import counts_up, is_numeric, text_of
from ..cells.numbers import lenient_numbers
from ..hints import Hints
from ..layout.column_roles.sample import filled_down
from ..layout.heading.headings import heading
from ..layout.heading.sizes_in_text import without_sizes
from ..layout.sheet_table import SheetTable
from ..questions import Question, quoted, row_flag
from ..readings.outcome import ReadSeries
from ..sizes import is_mass, is_most, is_near, is_round, last_digit, thousands_between
from ..vocabulary import is_answer, mentions, names_in

_DECIMAL = re.compile(r"-?\d*[.,]\d+")
_MOMENT = re.compile(r".*\d(?::\d|[-/.]\d+[-/.]\d).*")


def check_columns(series: ReadSeries, hints: Hints) -> None:
    table = series.series_rows.table
    for column in table.having("net", "derived", "ignore", "label"):
        _check_net(series, column)
    for column in table.having("derived", "ignore", "label"):
        if table.stated.get(column) != "ignore":
            _check_no_better_fit(series, column)
    settings = table.having("setting")
    if len(settings) == 1:
        _check_not_overruled(series, settings[0])
    for column in table.having("derived"):
        _check_no_setting_dropped(series, column)
    for column in table.having("label", "index"):
        names = _groups(series, column) or _instruments(series, column, hints)
        if len(names) > 1:
            finding = say(
                "{column} divides the readings into groups: {names}",
                column=table.name(column),
                names=[quoted(name) for name in names[: thresholds.MOST_NAMED]],
            )
            is_glassware = is_answer(hints.kind, "one_volume") or is_answer(hints.kind, "weighed_itself")
            roles = ("serial", "stage") if is_glassware else ("serial", "stage", "channel")
            raise table.question(finding, column, *roles, "ignore")


def _numbers(series: ReadSeries, column: int, most: int | None = None) -> list[float | None]:
    glance = lenient_numbers(series.series_rows.numbers.stated).glance
    found = [glance(entry.row.at(column)) for entry in series.series_rows.entries[:most]]
    return [float(one.number) if one else None for one in found]


def _check_net(series: ReadSeries, column: int) -> None:
    """If a pair and its difference disagree, one of the three is mistyped."""
    table, entries = series.series_rows.table, series.series_rows.entries
    pair = entries[0].source
    is_called_net = table.role_of(column) == "net" and table.companion("net", pair) == column
    if len(pair) != 2 or (not is_called_net and (table.having("net") or len(table.sources()) > 1)):
        return
    nets = _numbers(series, column, None if is_called_net else thresholds.SAMPLE)
    rows = [
        (entry, abs(entry.net), abs(net))
        for entry, net in zip(entries, nets, strict=False)
        if net is not None
    ]
    scales = [thousands_between(difference, net) for _, difference, net in rows[: thresholds.SAMPLE]]
    if not any(scales):
        return
    scale = statistics.mode(filter(None, scales))
    weighed = [mass for entry, _, _ in rows[: thresholds.SAMPLE] for mass, _ in entry.weighed]
    digit = max(scale * last_digit(net for _, _, net in rows[: thresholds.SAMPLE]), last_digit(weighed))
    wrong = [
        entry
        for entry, difference, net in rows
        if abs(difference - scale * net) > thresholds.LAST_DIGIT * digit
    ]
    is_a_mass = is_mass(table.columns[column].unit or "mg")
    if wrong and (is_called_net or (is_a_mass and is_most(len(rows) - len(wrong), len(rows)))):
        finding = say("this is not the difference of the readings before and after")
        answers = row_flag(wrong[0].row, "ignore"), table.flag(column, "ignore")
        raise Question(finding, *answers, row=wrong[0].row, column=column)


def _check_no_better_fit(series: ReadSeries, column: int) -> None:
    table, volume = series.series_rows.table, series.volume or 0.0
    if not series.is_weighed or is_near(series.typical, volume, thresholds.STEADY):
        return
    numbers = [number for number in _numbers(series, column, thresholds.SAMPLE) if number]
    unit = table.columns[column].unit
    if len(set(numbers)) < 2 or (unit and not is_mass(unit)):
        return
    if thousands_between(statistics.median(numbers), volume, thresholds.SOUND) and not counts_up(numbers):
        read = series.entries[0].source
        finding = say(
            "{column} fits the setting better than {read}, which was read",
            column=table.name(column),
            read=table.name(read[-1]),
        )
        instead = " ".join([table.flag(column, "reading"), *(table.flag(one, "ignore") for one in read)])
        raise Question(
            finding, instead, table.flag(column, "ignore"), row=series.entries[0].row, column=column
        )


def _check_not_overruled(series: ReadSeries, column: int) -> None:
    table, setting = series.series_rows.table, series.series_rows.key.setting
    own = table.columns[series.entries[0].source[0]].setting
    cells = {number for number in _numbers(series, column, thresholds.SAMPLE) if number}
    if own and setting and cells and cells != {float(setting.number)}:
        finding = _another_setting(table, column, own)
        raise table.question(finding, column, "ignore")


def _check_no_setting_dropped(series: ReadSeries, column: int) -> None:
    """A volume that was worked out is seldom round in every row."""
    table, setting = series.series_rows.table, series.series_rows.key.setting
    cells = {number for number in _numbers(series, column, thresholds.SAMPLE) if number}
    if heading(table.columns[column].text).role != "volume" or not setting or not all(map(is_round, cells)):
        return
    is_of_their_size = all(thousands_between(number, series.typical) for number in cells)
    is_another = not all(thousands_between(number, float(setting.number), 1e-9) for number in cells)
    if is_of_their_size and is_another and len(series.entries) >= thresholds.LEAST_BLOCK:
        finding = _another_setting(table, column, setting)
        raise table.question(finding, column, "setting", "ignore")


def _another_setting(table: SheetTable, column: int, setting: Quantity) -> Message:
    return say(
        "{column} gives another setting than the heading of the readings, {setting}",
        column=table.name(column),
        setting=str(setting),
    )


def _labels(series: ReadSeries, column: int, most: int | None = None) -> list[str]:
    entries = series.series_rows.entries[:most]
    return [text_of(entry.row.at(column)) for entry in entries if entry.source == entries[0].source]


def _groups(series: ReadSeries, column: int) -> list[str]:
    """The labels, if each has several rows. A label may stand on only the first of its rows."""
    labels = _labels(series, column) if column != series.series_rows.counter_column else [""]
    if not labels[0] or any(_DECIMAL.fullmatch(label) for label in set(labels)):
        return []
    filled = [label or "" for label in filled_down([label or None for label in labels])]
    counts, is_sparse = collections.Counter(filled), "" in labels
    # Stray words to the right of a table, under no heading, are remarks.
    leads = column < series.entries[0].source[0] or bool(series.series_rows.table.columns[column].text)
    if is_sparse and not leads and len(set(counts.values())) > 1:
        return []
    is_in_blocks = len(list(itertools.groupby(filled))) == len(counts)
    is_worded = not any(map(is_numeric, counts))
    is_numbered = any(other != column for other in series.series_rows.table.having("index"))
    least = 2 if is_in_blocks and (is_worded or is_sparse or is_numbered) else thresholds.LEAST_BLOCK
    return list(counts) if min(counts.values()) >= least else []


def _instruments(series: ReadSeries, column: int, hints: Hints) -> list[str]:
    """The labels, if each row has its own, and they may number instruments and not deliveries."""
    series_rows, source = series.series_rows, series.entries[0].source
    text = series_rows.table.columns[column].text
    labels = _labels(series, column, thresholds.LONG_SAMPLE)
    if column > source[0] or len(set(labels)) < len(labels) or any(map(_MOMENT.fullmatch, labels[:2])):
        return []
    kind = hints.kind.rpartition("_")[2] or "pipette"
    if kind in names_in("instruments") and all(mentions(one, kind, "instruments") for one in labels[:2]):
        return labels if all(heading(label).instrument for label in labels) else []
    if kind in names_in("instruments") and mentions(text, kind, "instruments"):
        return labels
    names_a_thing = mentions(text, "vessel", "roles") or mentions(text, "serial", "roles")
    if is_answer(hints.kind, "weighed_itself"):
        empty = [entry.weighed[0][0] for entry in series_rows.entries if len(entry.weighed) == 2]
        if names_a_thing or (
            empty and not is_near(min(empty), max(empty), thresholds.SAME_VESSEL) and min(empty) > 0
        ):
            return labels
    numbers = [re.sub(r"\D", "", without_sizes(label)) for label in labels]
    is_each_the_first = any(
        set(_labels(series, other, thresholds.LONG_SAMPLE)) == {"1"}
        and heading(series_rows.table.columns[other].text).role == "repeat"
        for other in series_rows.table.columns
    )
    counts_deliveries = (
        not all(numbers)
        or counts_up(numbers)
        or (heading(text).role in ("index", "repeat") and numbers == sorted(numbers, key=int))
    )
    return labels if is_each_the_first or not counts_deliveries else []

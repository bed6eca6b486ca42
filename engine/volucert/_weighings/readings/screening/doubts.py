"""Signs that a lane's weighings are not all deliveries, or not all of one series."""

import bisect
import collections
import itertools
import re
import statistics

from ...._ground.messages import say
from ...cells.grid import Row, is_numeric, text_of
from ...cells.numbers import lenient_numbers
from ...layout.column_roles.sample import filled_down
from ...questions import Question, correct_or_skip, keep_or_skip, quoted, settle_with
from ...sizes import decimals, is_near, is_round, thousands_between
from ..entries import Lane, Weighing

_DECIMAL = re.compile(r"-?\d*[.,]\d+")


def refuse_unlabelled_mean(lane: Lane, stated: dict[int, str]) -> None:
    """An AVERAGE cell with no label has more digits than a balance shows, and equals the mean above it."""
    entries = lane.entries
    values = [entry.weighed[-1][0] for entry in entries]
    for count in range(max(3, len(entries) - 3), len(entries)):
        above, suspect = values[:count], entries[count]
        step = 10.0 ** -decimals(values[count])
        is_mean = abs(values[count] - statistics.fmean(above)) <= 0.51 * step
        if not is_mean or stated.get(suspect.row.number) == "delivery" or len(set(above)) < 3:
            continue
        has_more_digits = decimals(values[count]) > max(map(decimals, set(above)))
        is_exact = is_near(values[count], statistics.fmean(above), 1e-9) or count > 5
        if (has_more_digits and is_exact) or _is_deviation(values[count + 1 : count + 2], above):
            finding = say("this equals the mean of the readings before it")
            remedy = (
                say("label its row or its column “mean”, or delete it")
                if lane.table.row_by_row
                else keep_or_skip(suspect.row)
            )
            raise Question(finding, remedy, row=suspect.row, column=suspect.source[0])


def _is_deviation(following: list[float], readings: list[float]) -> bool:
    return any(is_near(value, statistics.stdev(readings), 0.1) for value in following)


def refuse_groups(lane: Lane, counter: int | None) -> None:
    """Two instruments or stages taken for one would give a mean that belongs to neither."""
    table = lane.table
    rows = [entry.row for entry in lane.entries if entry.source == lane.entries[0].source]
    for column in table.having("label", "index"):
        names = _groups(rows, column, leads=_leads(lane, column)) if column != counter else []
        if len(names) > 1:
            finding = say(
                "{column} divides the readings into groups: {names}",
                column=table.name(column),
                names=[quoted(name) for name in names[:8]],
            )
            raise table.question(finding, column, "serial", "stage", "channel", "ignore")


def _leads(lane: Lane, column: int) -> bool:
    """Stray words to the right of a table, under no heading, are remarks."""
    return column < lane.entries[0].source[0] or bool(lane.table.columns[column].text)


def _groups(rows: list[Row], column: int, *, leads: bool) -> list[str]:
    """The labels, if each has several rows. A label may stand on only the first of its rows."""
    labels = [text_of(row.at(column)) for row in rows]
    is_sparse = "" in labels
    if not labels[0] or any(_DECIMAL.fullmatch(label) for label in set(labels)):
        return []
    filled = [label or "" for label in filled_down([label or None for label in labels])]
    counts = collections.Counter(filled)
    if is_sparse and not leads and len(set(counts.values())) > 1:
        return []
    runs = 1 + sum(one != other for one, other in itertools.pairwise(filled))
    is_worded = not any(map(is_numeric, counts))
    least = 2 if runs == len(counts) and (is_worded or is_sparse) else 3
    return list(counts) if min(counts.values()) >= least else []


def refuse_new_series(lane: Lane, breaks: list[int], titles: list[int]) -> None:
    """Numbering that runs on carries a series over a remark; but not over a title, if the table opens with one."""
    opens_with_a_title = lane.table.body[0].number in titles
    for earlier, later in itertools.pairwise(lane.entries):
        if earlier.source != later.source or earlier.row is later.row:
            continue
        first, second = lane.counter.get(earlier.row.number), lane.counter.get(later.row.number)
        if first is not None and second is not None and second > first:
            is_new = opens_with_a_title and _lies_between(titles, earlier, later)
        else:
            is_new = first is not None or _lies_between(breaks, earlier, later)
        if is_new:
            raise new_series(later)


def _lies_between(rows: list[int], earlier: Weighing, later: Weighing) -> bool:
    return bisect.bisect(rows, earlier.row.number) != bisect.bisect(rows, later.row.number)


def new_series(entry: Weighing) -> Question:
    finding = say("a new series seems to start here, but nothing says what differs")
    flags = [f'--row "{entry.row.number}={meaning}"' for meaning in ("50 uL", "as left")]
    remedy = settle_with(*([] if entry.row.turned else flags), "--across tips")
    return Question(finding, remedy, row=entry.row, option="across")


def refuse_steps(lane: Lane) -> None:
    """Where nothing gives the setting, readings at two steady levels are two series."""
    nets = [abs(entry.net) for entry in lane.entries]
    for index in range(3, len(nets) - 2):
        if is_near(nets[index], nets[index - 1]):
            continue
        earlier, later = nets[index - 3 : index], nets[index : index + 3]
        if all(is_near(min(level), max(level), 0.05) for level in (earlier, later)):
            raise new_series(lane.entries[index])


def refuse_lost_readings(rows: list[Row], typical: list[float]) -> None:
    """Several numbers of a delivery's size, outside any table."""
    glance = lenient_numbers(None).glance
    alike = []
    for row in rows[:2000]:
        for column in row.filled_columns():
            found = glance(row.at(column)) if is_numeric(row.at(column)) else None
            value = float(found.number) if found else 0.0
            if value != int(value) and not is_round(value):
                alike.append((value, row, column))
    for value, row, column in alike[:200]:
        near = [other for other, _, _ in alike if is_near(other, value, 0.03)]
        is_of_their_order = any(
            size / 12 < value < size * 12 or thousands_between(value, size) for size in typical
        )
        if len(set(near)) >= 4 and is_of_their_order:
            finding = say("these numbers stand outside the table")
            raise Question(finding, correct_or_skip(row), row=row, column=column)


def check_net_column(lane: Lane) -> None:
    """If a pair and its difference disagree, one of the three is mistyped."""
    table = lane.table
    glance = lenient_numbers(None).glance
    for entry in lane.entries if table.having("net") else ():
        column = table.companion("net", entry.source)
        stated = glance(entry.row.at(column)) if column is not None and len(entry.source) == 2 else None
        if column is None or not stated or not stated.number:
            continue
        rounding = 10.0 ** int(stated.number.as_tuple().exponent) / abs(float(stated.number))
        if not thousands_between(entry.net, float(stated.number), max(0.005, 0.51 * rounding)):
            finding = say("this is not the difference of the readings before and after")
            remedy = say("correct it, or leave it out with {flag}", flag=table.flag(column, "ignore"))
            raise Question(finding, remedy, row=entry.row, column=column)

"""Walk a table's rows, and sort their readings into series."""

import re
import statistics
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._errors import InputError, excerpt
from ..._messages import say
from ..._quantities import Quantity, known_unit
from ..._validation import fold
from .columns import Layout
from .grid import Row, Sheet, is_numeric, place, text_of
from .headers import CONDITIONS, WEIGHED, Heading, heading, is_summary, stage_in
from .numbers import Numbers
from .preamble import with_default

_KEYS = ("serial", "nominal", "setting", "channel", "stage", "direction")


class Key(NamedTuple):
    serial: str | None = None
    nominal: Quantity | None = None
    setting: Quantity | None = None
    channel: int | None = None
    stage: str | None = None
    direction: str | None = None


class Entry(NamedTuple):
    """One weighing: a reading, or a pair of them."""

    row: Row
    column: int
    weighed: tuple[Quantity, ...]
    beside: dict[str, Quantity]
    excluded: str


@dataclass
class Walk:
    sheet: Sheet
    layout: Layout
    numbers: Numbers
    title: Heading
    series: dict[Key, list[Entry]] = field(default_factory=dict)
    _gaps: dict[tuple[Key, int], str] = field(default_factory=dict)

    def run(self) -> dict[Key, list[Entry]]:
        layout = self.layout
        sources = [
            tuple(pair) for pair in zip(layout.having("before"), layout.having("after"), strict=True)
        ] or [(column,) for column in layout.having("reading")]
        weighed = layout.having(*WEIGHED)
        single = {
            one.role: column
            for column, one in layout.columns.items()
            if any(row.at(column) != "" for row in layout.body)
        }
        labels = [
            column
            for column, one in layout.columns.items()
            if one.role not in ("exclude", "serial", "unit", "ignore") or column == min(layout.columns)
        ]
        index = single.get("index")
        counted = index is not None and is_numeric(layout.body[0].at(index))
        sections = any(self._section(row) for row in layout.body)
        key = (
            Key(setting=self.title.setting, channel=self.title.channel, stage=self.title.stage)
            if sections
            else Key()
        )
        for row in layout.body:
            if section := self._section(row):
                key = key._replace(
                    **{
                        name: value
                        for name in ("setting", "channel", "stage")
                        if (value := getattr(section, name))
                    }
                )
            elif not self._put_aside(row, labels, weighed, single.get("serial")):
                if (
                    counted
                    and index is not None
                    and not is_numeric(row.at(index))
                    and any(row.at(column) != "" for column in weighed)
                ):
                    raise InputError(
                        say(
                            "this row has no running number, so it may not be a reading; number it, or leave it out with --skip-rows {row}",
                            row=row.number,
                        ),
                        place(row, index),
                    )
                key = self._key(row, key, single)
                for source in sources:
                    self._take(row, source, key, single)
        for entries in self.series.values():
            if not layout.row_by_row:
                entries.sort(key=lambda entry: entry.column)
            _refuse_unlabelled_mean(entries)
        return self.series

    def _section(self, row: Row) -> Heading | None:
        """A line of its own, such as "50 µL" or "As left", that heads the rows below it."""
        cells = row.filled()
        if (
            len(cells) > 1
            or is_numeric(cells[0])
            or str(cells[0]).startswith("#")
            or len(str(cells[0])) > 30
            or self.layout.columns[row.cells.index(cells[0])].role in _KEYS
        ):
            return None
        found = heading(text_of(cells[0]))
        return (
            found if (found.setting or found.stage or found.channel) and not is_summary(found.text) else None
        )

    def _put_aside(self, row: Row, labels: list[int], weighed: list[int], serial: int | None) -> bool:
        texts = [
            text
            for column in labels
            if column != serial and isinstance(text := row.at(column), str) and text and not is_numeric(text)
        ]
        if self.layout.header and row.filled() == self.layout.header.filled():
            reason = say("repeated heading")
        elif str(row.filled()[0]).startswith("# "):
            reason = say("comment")
        elif any(map(is_summary, texts)) or (
            serial is not None and text_of(row.at(serial)).isalpha() and is_summary(text_of(row.at(serial)))
        ):
            reason = say("worked out from the readings")
        elif all(row.at(column) == "" for column in weighed) and not any(map(is_numeric, row.cells)):
            reason = say("no reading")
        else:
            return False
        self.sheet.put_aside(row.number, reason)
        return True

    def _key(self, row: Row, key: Key, single: dict[str, int]) -> Key:
        """An empty cell repeats the one above it, as merged cells do."""
        for role in _KEYS:
            if role not in single or not (text := text_of(row.at(column := single[role]))):
                continue
            value: object
            if role in ("nominal", "setting"):
                value = with_default(self.numbers.quantity(row, column), self.layout.columns[column].unit)
            elif role == "channel":
                value = (
                    int(digits[1])
                    if (digits := re.fullmatch(r"\D*(\d{1,4})(?:[.,]0+)?\D*", text, re.ASCII))
                    else None
                )
            else:
                value = stage_in(text) if role == "stage" else fold(text) if role == "direction" else text
            if value is None:
                raise InputError(
                    say(
                        '"{value}" is not one of: {choices}',
                        value=excerpt(text),
                        choices="1, 2, 3, …" if role == "channel" else "as_found, as_left",
                    ),
                    place(row, column),
                )
            key = key._replace(**{role: value})  # type: ignore[arg-type]
        return key

    def _take(self, row: Row, source: tuple[int, ...], key: Key, single: dict[str, int]) -> None:
        first = self.layout.columns[source[0]]
        key = key._replace(
            setting=first.setting or key.setting,
            channel=first.channel or key.channel,
            stage=first.stage or key.stage,
        )
        lane = (key, -row.number if self.layout.row_by_row else source[0])
        if all(row.at(column) == "" for column in source):
            self._gaps.setdefault(lane, place(row, source[0]))
            self.sheet.put_aside(row.number, say("empty cell"))
            return
        if lane in self._gaps:
            raise InputError(
                say("empty, with readings after it; enter the reading, or close the gap"), self._gaps[lane]
            )
        unit = text_of(row.at(single["unit"])) if "unit" in single else ""
        weighed = tuple(
            with_default(self.numbers.quantity(row, column), known_unit(unit) or unit) for column in source
        )
        beside = {
            role: with_default(self.numbers.quantity(row, column), self.layout.columns[column].unit)
            for role in (*CONDITIONS, "evaporation")
            if (column := single.get(role)) is not None and row.at(column) != ""
        }
        excluded = text_of(row.at(single["exclude"])) if "exclude" in single else ""
        if fold(excluded) in ("0", "no", "n", "false", "_", "否", "いいえ"):
            excluded = ""
        elif fold(excluded) in ("1", "x", "yes", "y", "true", "是", "はい") or (
            excluded and len(self.layout.having("reading", "before")) > 1 + bool(source[1:])
        ):
            raise InputError(
                say(
                    "to exclude a reading, write the reason here; this needs a table with one reading per row"
                ),
                place(row, single["exclude"]),
            )
        self.series.setdefault(key, []).append(Entry(row, source[0], weighed, beside, excluded))


def _refuse_unlabelled_mean(entries: list[Entry]) -> None:
    """An AVERAGE cell with no label has more digits than a balance shows, and equals the mean above it."""
    for count in range(max(3, len(entries) - 3), len(entries)):
        above, suspect = (
            [entry.weighed[-1].number for entry in entries[:count]],
            entries[count].weighed[-1].number,
        )
        digits = max(-int(number.as_tuple().exponent) for number in above)
        if (
            -int(suspect.as_tuple().exponent) > digits
            and abs(float(suspect) - statistics.fmean(map(float, above))) < 1e-9 * abs(float(suspect))
            and len(set(above)) > 2
        ):
            row = entries[count].row
            raise InputError(
                say(
                    "this equals the mean of the readings above it; label it “mean”, or leave the row out with --skip-rows {row}",
                    row=row.number,
                ),
                place(row, entries[count].column),
            )

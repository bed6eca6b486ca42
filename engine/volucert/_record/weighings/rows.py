"""Walk a table's rows, and sort their readings into series."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..._errors import InputError, excerpt
from ..._messages import say
from ..._quantities import Quantity, known_unit
from ..._validation import fold
from .entries import Entry, refuse_mixed, refuse_unlabelled_mean
from .grid import Row, Sheet, is_numeric, place, text_of
from .headers import CONDITIONS, KEYS, Heading, stage_in
from .numbers import Numbers
from .preamble import with_default
from .screening import NO_READING, SUMMARY, Screen
from .table import Layout

_NOT_EXCLUDED = (
    "0",
    "no",
    "n",
    "false",
    "ok",
    "none",
    "keep",
    "n/a",
    "_",
    "/",
    "否",
    "无",
    "正常",
    "いいえ",
    "なし",
    "無",
)


class Key(NamedTuple):
    serial: str | None = None
    nominal: Quantity | None = None
    setting: Quantity | None = None
    channel: int | None = None
    stage: str | None = None
    direction: str | None = None


@dataclass
class Walk:
    sheet: Sheet
    layout: Layout
    numbers: Numbers
    title: Heading
    series: dict[Key, list[Entry]] = field(default_factory=dict)
    _gaps: dict[tuple[Key, int], str] = field(default_factory=dict)

    def run(self) -> dict[Key, list[Entry]]:
        layout, screen = self.layout, Screen(self.layout)
        sources = [
            tuple(pair) for pair in zip(layout.having("before"), layout.having("after"), strict=True)
        ] or [(column,) for column in layout.having("reading")]
        single = {
            one.role: column
            for column, one in layout.columns.items()
            if any(row.at(column) != "" for row in layout.body)
        }
        sections = {row.number: section for row in layout.body if (section := screen.section(row))}
        key = (
            Key(setting=self.title.setting, channel=self.title.channel, stage=self.title.stage)
            if sections
            else Key()
        )
        breaks: list[int] = []
        for index, row in enumerate(layout.body):
            if section := sections.get(row.number):
                key = key._replace(
                    **{
                        name: value
                        for name in ("setting", "channel", "stage")
                        if (value := getattr(section, name))
                    }
                )
            elif reason := screen.reason_to_set_aside(index):
                self.sheet.put_aside(row.number, reason)
                breaks += [row.number] if reason in (SUMMARY, NO_READING) else []
                if reason == SUMMARY:
                    self._refuse_summary_of_nothing(row, key, single)
            else:
                key = self._key(row, key, single)
                for source in sources:
                    self._take(row, source, key, single)
        for entries in self.series.values():
            if not layout.row_by_row:
                entries.sort(key=lambda entry: entry.column)
            refuse_unlabelled_mean(entries)
            if not layout.one_series:
                refuse_mixed(entries, screen, breaks)
        return self.series

    def _refuse_summary_of_nothing(self, row: Row, key: Key, single: dict[str, int]) -> None:
        if "setting" in single and is_numeric(row.at(single["setting"])):
            setting = self._key(row, key, {"setting": single["setting"]}).setting
            if all(other.setting != setting for other in self.series):
                raise InputError(
                    say(
                        "this row is labelled like a summary, but no readings of its setting come before it. If it holds readings, set the labels aside, as in --column A=ignore; if not, use --skip-rows {row}",
                        row=row.number,
                    ),
                    f"line {row.number}",
                )

    def _key(self, row: Row, key: Key, single: dict[str, int]) -> Key:
        """An empty cell repeats the one above it, as merged cells do."""
        for role in KEYS:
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
        # A lone column's heading is only the first of its sections.
        lone = len(self.layout.columns) == 1
        key = key._replace(
            **{
                name: value
                for name in ("setting", "channel", "stage")
                if (value := getattr(first, name)) and not (lone and getattr(key, name))
            }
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
        if fold(excluded) in _NOT_EXCLUDED:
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

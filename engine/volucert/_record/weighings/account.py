"""Tell the user how a sheet was read."""

import itertools
from collections.abc import Iterator

from ..._errors import excerpt
from ..._messages import Message, english, say
from .grid import Sheet, letter
from .headers import WEIGHED
from .preamble import Preamble
from .table import Layout

_ROLES = {
    "reading": say("readings"),
    "before": say("readings before"),
    "after": say("readings after"),
    "setting": say("setting"),
    "nominal": say("nominal volume"),
    "channel": say("channel"),
    "stage": say("stage"),
    "direction": say("direction"),
    "serial": say("serial number"),
    "unit": say("unit"),
    "evaporation": say("evaporation"),
    "exclude": say("reason for exclusion"),
    "water_temperature": say("water temperature"),
    "air_temperature": say("air temperature"),
    "pressure": say("air pressure"),
    "humidity": say("humidity"),
}


def account(
    sheet: Sheet, layout: Layout, units: dict[int, str], preamble: Preamble, *, comma: bool
) -> Iterator[Message]:
    if sheet.name:
        yield say("Sheet “{name}”:", name=excerpt(sheet.name))
    for index, column in layout.columns.items():
        used = column.role in _ROLES and (column.role not in WEIGHED or index in units)
        details = [
            units.get(index, column.unit),
            column.setting and column.setting.shown(),
            column.channel and say("channel {number}", number=column.channel),
            column.stage,
        ]
        meaning = [_ROLES[column.role], *filter(None, details)] if used else say("not used")
        yield say(
            "Column {column}: {meaning}",
            column=f"{letter(index)} “{excerpt(column.text)}”" if column.text else letter(index),
            meaning=meaning,
        )
    if comma:
        yield say("Commas are read as decimal signs.")
    stated = {
        name: value for name in ("setting", "unit", "evaporation") if (value := getattr(preamble, name))
    } | preamble.fields
    if stated:
        yield say(
            "Read from above the table: {values}",
            values=[f"{key} = {excerpt(english(value))}" for key, value in stated.items()],
        )
    for reason, rows in sheet.set_aside.values():
        yield say("Rows set aside ({reason}): {rows}", reason=reason, rows=_ranges(sorted(set(rows))))


def _ranges(numbers: list[int]) -> list[str]:
    runs = (
        [number for _, number in run]
        for _, run in itertools.groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    )
    return [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]

"""Settle how several columns of readings belong together."""

from dataclasses import replace

from ..._errors import InputError, located
from ..._messages import say
from ..._quantities import parse_quantity
from .grid import Row, letter
from .options import TableOptions
from .table import Layout


def settle_readings(layout: Layout, body: list[Row], options: TableOptions, readings: list[int]) -> Layout:
    columns = layout.columns
    before, after = layout.having("before"), layout.having("after")
    if len(before) != len(after):
        half = letter((before or after)[0])
        raise InputError(
            say(
                "column {column} is one half of a before-and-after pair; name the other half, as in --column C=after, or use --column {column}=reading or =ignore",
                column=half,
            )
        )
    if not before and not readings and not layout.having("tip_reading"):
        raise InputError(say("no column of readings found; name it, as in --column B=reading"))
    alike = len(
        {(columns[c].setting, columns[c].channel, columns[c].stage) for c in before or readings}
    ) < len(before or readings)
    keys = [
        tuple(
            row.at(column)
            for column in layout.having("setting", "nominal", "channel", "stage", "serial", "direction")
        )
        for row in body
    ]
    row_by_row = (
        alike
        and any(keys[:1][0] if keys else ())
        and len(set(keys)) == len(keys)
        and not options.across
        and not before
    )
    if alike and not row_by_row:
        if not options.across or (before and options.across == "settings"):
            raise InputError(
                say(
                    "columns {columns} may be channels, tips or settings; settle it with --across channels, --across tips or --across settings, or name each, as in --column B=before or --column 'B=50 uL'",
                    columns=list(map(letter, before or readings)),
                )
            )
        counts: dict[object, int] = {}
        for column in before or readings:
            one = columns[column]
            counts[one.setting, one.stage] = number = counts.get((one.setting, one.stage), 0) + 1
            if options.across == "channels":
                columns[column] = replace(one, channel=number)
            elif options.across == "settings":
                with located(letter(column)):
                    columns[column] = replace(one, setting=one.setting or parse_quantity(one.text))
    columns |= {column: replace(columns[column], role="reading") for column in layout.having("tip_reading")}
    return replace(layout, row_by_row=bool(row_by_row))

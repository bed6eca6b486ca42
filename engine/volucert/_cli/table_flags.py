"""The flags that describe a weighing file, as keys of a record and options of the reader."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._files import read_bytes
from .._messages import Message
from .._record.from_table import Draft, drafts
from .._record.weighings import SIZE_LIMIT, TableOptions
from .._record.weighings.options import pairs, row_numbers
from .._validation import fold, validated

_INSTRUMENT = ("kind", "nominal", "minimum", "channels", "serial")
_CONDITIONS = ("water_temperature", "air_temperature", "pressure", "humidity")
_READER = ("unit", "setting", "mode", "sheet", "across", "decimal", "encoding")
TABLE_ONLY = (*_INSTRUMENT, *_CONDITIONS, *_READER, "lab", "set", "column", "skip_rows")
_TOP_LEVEL = ("date", "decision_rule", "guard_band")


def record_fields(flags: Mapping[str, Any]) -> dict[str, Any]:
    fields = {f"instrument.{name}": flags.get(name) for name in _INSTRUMENT} | {
        "standard": flags.get("standard"),
        "lab": flags.get("lab") and str(flags["lab"]),
    }
    fields |= {
        f"conditions.{name}": value.split("..") if ".." in value else value
        for name in _CONDITIONS
        if (value := flags.get(name))
    }
    for key, value in pairs(flags.get("set"), "--set").items():
        fields[fold(key) if "." in key or fold(key) in _TOP_LEVEL else f"instrument.{fold(key)}"] = value
    return {key: value for key, value in fields.items() if value is not None}


def read_table(path: Path, flags: Mapping[str, Any], *, several: bool) -> tuple[list[Draft], list[Message]]:
    given = {name: flags[name] for name in _READER if flags.get(name)}
    options = validated(
        TableOptions,
        given
        | {
            "columns": pairs(flags.get("column"), "--column"),
            "skip_rows": row_numbers(flags.get("skip_rows")),
        },
    )
    return drafts(read_bytes(path, SIZE_LIMIT), str(path), options, record_fields(flags), several=several)

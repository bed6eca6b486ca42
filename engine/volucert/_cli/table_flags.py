"""The flags that describe a weighing file, as keys of a record and options of the reader."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._errors import InputError, excerpt
from .._files import read_bytes
from .._messages import Message, say
from .._record.from_table import Draft, drafts
from .._record.weighings import SIZE_LIMIT, TableOptions
from .._record.weighings.grid import MAX_ROWS
from .._validation import fold, validated

_INSTRUMENT = ("kind", "nominal", "minimum", "channels", "serial")
_CONDITIONS = ("water_temperature", "air_temperature", "pressure", "humidity")
_READER = ("unit", "setting", "mode", "sheet", "across", "decimal", "encoding")
TABLE_ONLY = (*_INSTRUMENT, *_CONDITIONS, *_READER, "lab", "set", "column", "skip_rows")
_TOP_LEVEL = ("date", "decision_rule", "guard_band")


def pairs(items: list[str] | None, flag: str) -> dict[str, str]:
    for item in items or ():
        if "=" not in item:
            raise InputError(say('write "{value}" as NAME=VALUE', value=excerpt(item)), flag)
    return {key.strip(): value.strip() for key, _, value in (item.partition("=") for item in items or ())}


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


def _rows(text: str | None) -> list[int]:
    rows: list[int] = []
    for part in text.split(",") if text else ():
        if not (found := re.fullmatch(r"\s*(\d{1,7})(?:-(\d{1,7}))?\s*", part)):
            raise InputError(say("expected row numbers, as in 3,14-16"), "--skip-rows")
        rows += range(int(found[1]), min(int(found[2] or found[1]), MAX_ROWS) + 1)
    return rows


def read_table(path: Path, flags: Mapping[str, Any], *, several: bool) -> tuple[list[Draft], list[Message]]:
    given = {name: flags[name] for name in _READER if flags.get(name)}
    options = validated(
        TableOptions,
        given
        | {"columns": pairs(flags.get("column"), "--column"), "skip_rows": _rows(flags.get("skip_rows"))},
    )
    return drafts(read_bytes(path, SIZE_LIMIT), str(path), options, record_fields(flags), several=several)

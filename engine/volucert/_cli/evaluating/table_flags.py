"""The flags that describe a weighing file, as keys of a record and options of the reader."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..._api.evaluating.weighing_files import ReadTable, pairs, read_table, row_numbers
from ..._ground.errors import InputError
from ..._ground.messages import say
from ..._ground.validation import fold

_INSTRUMENT = ("kind", "nominal", "minimum", "channels", "serial")
_CONDITIONS = ("water_temperature", "air_temperature", "pressure", "humidity")
_READER = ("unit", "mode", "sheet", "across", "decimal", "encoding", "repeats", "hidden", "liquid", "profile")
_REPEATABLE = ("set", "column", "row", "readings", "setting")
TABLE_ONLY = (*_INSTRUMENT, *_CONDITIONS, *_READER, *_REPEATABLE, "lab", "skip_rows")
_TOP_LEVEL = ("date", "decision_rule", "guard_band")


def record_fields(flags: Mapping[str, Any]) -> dict[str, Any]:
    fields = {f"instrument.{name}": flags.get(name) for name in _INSTRUMENT}
    fields["standard"] = flags.get("standard")
    fields["lab"] = flags.get("lab") and str(flags["lab"])
    for name in _CONDITIONS:
        if value := flags.get(name):
            fields[f"conditions.{name}"] = value.split("..") if ".." in value else value
    for key, value in pairs(flags.get("set"), "--set").items():
        is_whole = "." in key or fold(key) in _TOP_LEVEL
        fields[fold(key) if is_whole else f"instrument.{fold(key)}"] = value
    return {key: value for key, value in fields.items() if value is not None}


def read_as_flagged(path: Path, flags: Mapping[str, Any], *, several: bool) -> ReadTable:
    options: dict[str, Any] = {name: str(flags[name]) for name in _READER if flags.get(name)}
    options["columns"] = pairs(flags.get("column"), "--column")
    options["rows"] = pairs(flags.get("row"), "--row")
    options["skip_rows"] = row_numbers(flags.get("skip_rows"))
    options |= _cells_and_setting(flags.get("readings") or [], flags.get("setting") or [])
    return read_table(path, options, record_fields(flags), several=several)


def _cells_and_setting(ranges: Sequence[str], settings: Sequence[str]) -> dict[str, Any]:
    """Several settings go with the ranges, in their order."""
    if not ranges or len(settings) < 2:
        given = {"readings": list(ranges), "setting": settings[-1] if settings else None}
        return {name: value for name, value in given.items() if value}
    if len(settings) != len(ranges) or any("=" in cells for cells in ranges):
        raise InputError(say("give one --setting for all --readings, or one for each"), "--setting")
    return {"readings": [f"{cells}={setting}" for cells, setting in zip(ranges, settings, strict=True)]}

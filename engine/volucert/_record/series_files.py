"""Put the readings of the files that a record's series name in their place."""

from pathlib import Path
from typing import Any

from .._errors import InputError, excerpt, located
from .._files import read_bytes
from .._messages import Message, say
from .._quantities import Quantity, parse_quantity
from .._validation import fold, fold_keys, parse_text, validated
from .lab import NO_PATHS
from .model import MAX_SERIES
from .weighings import SIZE_LIMIT, TableOptions, Weighings, read_weighings


def read_series_files(keys: dict[str, Any], folder: Path | None, remarks: list[Message]) -> None:
    listed = keys.get("series")
    if not isinstance(listed, list) or len(listed) > MAX_SERIES:
        return
    keys["series"] = []
    for number, given in enumerate(listed, 1):
        with located(f"series[{number}]"):
            entry = fold_keys(given)
            keys["series"] += (
                _from_file(entry, keys, folder, remarks)
                if isinstance(entry, dict) and "file" in entry
                else [given]
            )


def _from_file(
    entry: dict[str, Any], keys: dict[str, Any], folder: Path | None, remarks: list[Message]
) -> list[dict[str, Any]]:
    with located("file"):
        if folder is None:
            raise InputError(NO_PATHS)
        if entry.get("readings") == []:  # as a blank record has it
            del entry["readings"]
        if {"readings", "before", "after", "summary"} & set(entry):
            raise InputError(say("give one of: readings; before and after; summary; file"))
        path = folder / parse_text(entry.pop("file")).replace("\\", "/")
    options = validated(
        TableOptions, {key: entry.pop(key) for key in list(entry) if key in TableOptions.model_fields}
    )
    instrument = fold_keys(keys.get("instrument"))
    instrument = instrument if isinstance(instrument, dict) else {}
    nominal = stated_nominal(instrument.get("nominal"))
    found, account = read_weighings(read_bytes(path, SIZE_LIMIT), str(path), options, nominal)
    remarks += [say("How {file} was read:", file=path.name), *account]
    with located(file=path):
        weighings = one_instrument(found, instrument.get("serial") or instrument.get("asset"))
        chosen = selected(weighings.series, options, nominal, remarks)
    conditions = fold_keys(keys.get("conditions", {}))
    if isinstance(conditions, dict):
        keys["conditions"] = {
            key.removeprefix("conditions."): value
            for key, value in weighings.fields.items()
            if key.startswith("conditions.")
        } | conditions
    return [series | entry for series in chosen]


def stated_nominal(value: object) -> Quantity | None:
    """A fault in it is reported later, in its own place."""
    try:
        return parse_quantity(value)
    except InputError:
        return None


def one_instrument(found: dict[str | None, Weighings], serial: object) -> Weighings:
    if list(found) == [None] or (len(found) == 1 and not serial):
        return next(iter(found.values()))
    for name, weighings in found.items():
        if serial and fold(name) == fold(serial):
            return weighings
    raise InputError(
        say(
            "the file holds these instruments: {serials}. Choose one by its serial number (--serial), or write a record for each with volucert import",
            serials=[excerpt(name or "?") for name in found][:30],
        )
    )


def selected(
    series: list[dict[str, Any]], options: TableOptions, nominal: Quantity | None, remarks: list[Message]
) -> list[dict[str, Any]]:
    """Where the file has its own settings, channels or stages, one that the user names picks among them."""
    bare = nominal.unit if nominal else ""

    def wanted(one: dict[str, Any]) -> bool:
        if any(
            getattr(options, key) not in (None, one.get(key)) for key in ("channel", "stage", "direction")
        ):
            return False
        unit = options.setting and (options.setting.unit or bare)
        return not options.setting or parse_quantity(one["setting"]).to(unit or "", bare=bare) == float(
            options.setting.number
        )

    chosen = [one for one in series if wanted(one)]
    if not chosen:
        raise InputError(
            say(
                "no series in the file has this setting, channel and stage; correct them, or leave them out to take all"
            )
        )
    if len(chosen) < len(series):
        remarks.append(
            say("{count} of the file's {total} series are taken.", count=len(chosen), total=len(series))
        )
    return chosen

"""Records made of a weighing file and the few facts that it lacks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._errors import InputError, located
from .._messages import Message, say
from .series_files import one_instrument, selected, stated_nominal
from .weighings import TableOptions, read_weighings

_ORDER = (
    "format",
    "standard",
    "date",
    "lab",
    "decision_rule",
    "guard_band",
    "certificate",
    "customer",
    "instrument",
    "conditions",
)


@dataclass(frozen=True)
class Draft:
    """A record's keys, not yet validated."""

    data: dict[str, Any]
    setting_stated: bool


def drafts(
    content: bytes, name: str, options: TableOptions, fields: Mapping[str, Any], *, several: bool
) -> tuple[list[Draft], list[Message]]:
    """`fields` are dotted keys of the record, and come before what the file says."""
    found, remarks = read_weighings(content, name, options, stated_nominal(fields.get("instrument.nominal")))
    made = []
    with located(file=name):
        serial = fields.get("instrument.serial")
        for weighings in found.values() if several and not serial else [one_instrument(found, serial)]:
            merged = weighings.fields | dict(fields)
            if overruled := [
                key
                for key in fields
                if key in weighings.fields
                and not key.startswith("instrument.serial")
                and str(fields[key]) != str(weighings.fields[key])
            ]:
                remarks.append(
                    say(
                        "Taken as you gave them, not from the file: {keys}.",
                        keys=[f"{key} = {fields[key]}" for key in overruled],
                    )
                )
            series = selected(
                weighings.series, options, stated_nominal(merged.get("instrument.nominal")), remarks
            )
            if (
                channels := max(one.get("channel", 1) for one in series)
            ) > 1 and "instrument.channels" not in merged:
                merged["instrument.channels"] = channels
                remarks.append(
                    say(
                        "The instrument is taken to have {count} channels; --channels changes that.",
                        count=channels,
                    )
                )
            if "conditions.water_temperature" in fields and any(
                "water_temperatures" in one for one in series
            ):
                remarks.append(
                    say("The file's own water temperatures are used for the deliveries that have them.")
                )
            data = nested({"format": 1} | merged) | {"series": series}
            made.append(
                Draft({key: data[key] for key in _ORDER if key in data} | data, weighings.setting_stated)
            )
    return made, remarks


def nested(fields: Mapping[str, Any]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in fields.items():
        *owners, last = key.split(".")
        table = data
        for owner in owners:
            if not isinstance(table := table.setdefault(owner, {}), dict):
                raise InputError(say("given twice, in two spellings; remove one"), key)
        table[last] = value
    return data

"""Records made of a weighing file and the few facts that it lacks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._ground.errors import InputError, excerpt, located
from .._ground.messages import Message, say
from .._ground.quantities import Quantity, parse_quantity
from .._ground.validation import fold
from .._weighings import TableOptions
from .._weighings.hints import Hints
from .._weighings.profile import load_profile
from .._weighings.questions import Question
from .._weighings.read import WeighingFile
from .._weighings.readings.assembly import Weighings
from .lab import NO_PATHS

_ORDER = (
    "format", "standard", "date", "lab", "decision_rule", "guard_band", "certificate", "customer", "instrument", "conditions",
)  # fmt: skip


@dataclass(frozen=True)
class Draft:
    """A record's keys, not yet validated."""

    data: dict[str, Any]
    setting_stated: bool


def weighing_file(
    content: bytes,
    name: str,
    options: TableOptions,
    fields: Mapping[str, Any],
    profiles: Sequence[Path],
    folder: Path | None,
) -> WeighingFile:
    """`fields` are dotted keys of the record. A profile that the options name is found from `folder`."""
    profile = None
    if options.profile:
        if folder is None:
            raise InputError(NO_PATHS, "profile")
        profile = load_profile(folder / options.profile.replace("\\", "/"))
    hints = Hints(
        options,
        nominal=stated_nominal(fields.get("instrument.nominal")),
        kind=fold(fields.get("instrument.kind", "")),
        own_z_factor="conditions.z_factor" in fields,
        profile=profile,
    )
    return WeighingFile(content, name, hints, [] if profile else list(map(load_profile, profiles)))


def drafts(
    file: WeighingFile, fields: Mapping[str, Any], *, several: bool
) -> tuple[list[Draft], list[Message]]:
    """With remarks beyond the file's account. The `fields` come before what the file says."""
    found = file.read()
    accounts = [account.model_dump(exclude_defaults=True) for account in file.accounts()]
    serial = fields.get("instrument.serial")
    remarks: list[Message] = []
    made = []
    with located(file=file.name):
        for weighings in found.values() if several and not serial else [one_instrument(found, serial)]:
            data = _record_keys(weighings, fields, file.hints.options, remarks) | {"accounts": accounts}
            ordered = {key: data[key] for key in _ORDER if key in data} | data
            made.append(Draft(ordered, weighings.setting_stated))
    return made, remarks


def _record_keys(
    weighings: Weighings, fields: Mapping[str, Any], options: TableOptions, remarks: list[Message]
) -> dict[str, Any]:
    merged = {"format": 1, **weighings.fields, **fields}
    overruled = [
        f"{key} = {value}"
        for key, value in fields.items()
        if key != "instrument.serial" and str(weighings.fields.get(key, value)) != str(value)
    ]
    if overruled:
        remarks.append(say("Taken as you gave them, not from the file: {keys}.", keys=overruled))
    series = selected(weighings.series, options, stated_nominal(merged.get("instrument.nominal")), remarks)
    channels = max((one.get("channel", 1) for one in series), default=1)
    if channels > 1 and "instrument.channels" not in merged:
        merged["instrument.channels"] = channels
        remarks.append(say("The instrument is taken to have {count} channels.", count=channels))
    if "conditions.water_temperature" in fields and any("water_temperatures" in one for one in series):
        remarks.append(say("The file's own water temperatures are used for the deliveries that have them."))
    return nested(merged) | {"series": series}


def stated_nominal(value: object) -> Quantity | None:
    """A fault in it is reported later, in its own place."""
    try:
        return parse_quantity(value)
    except InputError:
        return None


def one_instrument(found: dict[str | None, Weighings], serial: object) -> Weighings:
    first = next(iter(found.values()))
    if list(found) == [None] or (len(found) == 1 and not serial):
        return first
    for name, weighings in found.items():
        if serial and fold(name) == fold(serial):
            return weighings
    names: object = [excerpt(name or "?") for name in found][:30]
    if first.named_by:
        names = say("{label}: {value}", label=excerpt(first.named_by), value=names)
    raise Question(
        say("the file holds these instruments ({serials})", serials=names),
        remedy=say("choose one with --serial, or write a record for each with volucert import"),
        option="serial",
    )


def selected(
    series: list[dict[str, Any]], options: TableOptions, nominal: Quantity | None, remarks: list[Message]
) -> list[dict[str, Any]]:
    """Where the file has its own settings, channels or stages, one that the user names picks among them."""
    chosen = [one for one in series if _is_wanted(one, options, nominal.unit if nominal else "")]
    if series and not chosen:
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


def _is_wanted(series: dict[str, Any], options: TableOptions, bare: str) -> bool:
    if any(getattr(options, key) not in (None, series.get(key)) for key in ("channel", "stage", "direction")):
        return False
    if not options.setting:
        return True
    setting = parse_quantity(series["setting"]).to(options.setting.unit or bare, bare=bare)
    return setting == float(options.setting.number)


def nested(fields: Mapping[str, Any]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in fields.items():
        *owners, last = key.split(".")
        table = data
        for owner in owners:
            table = table.setdefault(owner, {})
            if not isinstance(table, dict):
                raise InputError(say("given twice, in two spellings; remove one"), key)
        table[last] = value
    return data

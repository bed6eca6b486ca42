"""From a record's keys, or a weighing file, to a job. What has no field is kept as it came."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from .._api import InputError
from .._errors import located
from .._evaluation import words
from .._messages import Message, say
from .._record import Lab, Series
from .._record.from_table import drafts
from .._record.lab import NO_PATHS
from .._record.weighings import TableOptions
from .._rounding import as_read
from .._standard import Catalogue
from .._validation import FORMAT, choose, fold, fold_keys, validated
from .job import MAX_LANES, MAX_ROWS, Job, Lane
from .job_form import sections, standard_of


def _flat(data: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, value in data.items():
        if isinstance(value, dict) and fold(key) != "lab":
            yield from ((f"{fold(key)}.{fold(name)}", item) for name, item in value.items())
        else:
            yield fold(key), value


def job_from_record(data: Mapping[str, Any], catalogue: Catalogue, lab: Lab) -> tuple[Job, list[Message]]:
    keys = dict(_flat(json.loads(json.dumps(data, default=str))))
    remarks = []
    if isinstance(keys.get("lab"), str):
        del keys["lab"]
        remarks.append(say("The lab file that the record names is not read; this workbench's own is used."))
    if keys.get("format") == FORMAT:
        del keys["format"]
    if "standard" not in keys:
        raise InputError(say("missing; is this file a record?"), "standard")
    if [keys.pop(key) for key in ("certificate.number", "certificate.issued") if key in keys]:
        remarks.append(say("The record's own number and date of issue are left out: issuing gives new ones."))
    job = Job(fields={"standard": catalogue.get(str(keys.pop("standard", ""))).id})
    with located("instrument.kind"):
        job.fields["instrument.kind"] = choose(
            keys.pop("instrument.kind", ""), catalogue.get(job.fields["standard"]).kinds
        )
    if replaces := keys.pop("certificate.replaces", None):
        job.fields["certificate.replaces"] = str(replaces)
    standard_of(job, catalogue)
    _take_series(job, keys.pop("series", []))
    _take_fields(job, keys, catalogue, lab)
    return job, remarks


def _take_fields(job: Job, keys: dict[str, Any], catalogue: Catalogue, lab: Lab) -> None:
    for field in (
        one
        for fields in sections(job, standard_of(job, catalogue), catalogue, lab).values()
        for one in fields
    ):
        value = keys.get(field.key)
        if field.form == "pair" and isinstance(value, list) and len(value) == 2:
            job.fields |= {field.key: str(value[0]), f"{field.key}:end": str(value[1])}
        elif isinstance(value, str | int | float) and field.form != "uncertainty" and "\n" not in str(value):
            try:
                job.fields[field.key] = choose(value, field.choices) if field.choices else str(value)
            except InputError:
                continue
            job.fields.pop(f"{field.key}:end", None)
        else:
            continue
        del keys[field.key]
    job.kept |= keys
    for lane in job.lanes:
        lane.setting = lane.setting or job.fields.get("instrument.nominal", "")


def _take_series(job: Job, listed: object) -> None:
    if not isinstance(listed, list) or len(listed) > MAX_LANES:
        raise InputError(say("too many entries; the limit is {count}", count=MAX_LANES), "series")
    for number, given in enumerate(listed, 1):
        with located(f"series[{number}]"):
            if isinstance(keys := fold_keys(given), dict) and "file" in keys:
                raise InputError(NO_PATHS, "file")
            series = validated(Series, given)
        if not any(lane.used and not lane.fixed for lane in job.lanes) and series.readings:
            job.fields |= {"unit": series.unit, "mode": series.mode}
        fixed = (
            not series.readings
            or (series.unit, series.mode) != (job.fields["unit"], job.fields.get("mode", "net"))
            or len(series.readings) > MAX_ROWS
        )
        shown = (
            ([series.summary.mean] if series.summary else series.deliveries()[:MAX_ROWS])
            if fixed
            else series.readings or []
        )
        data = series.model_dump(mode="json", exclude_defaults=True)
        fielded = {
            "setting",
            "channel",
            "stage",
            "direction",
            "evaporation",
            "exclude",
            *(() if fixed else ("readings", "unit", "mode")),
        }
        job.lanes.append(
            Lane(
                setting=str(series.setting or ""),
                channel=series.channel,
                stage=series.stage,
                direction=series.direction,
                readings=[f"{text} {series.unit * fixed}".strip() for text in as_read(shown)],
                excluded={exclusion.delivery: exclusion.reason for exclusion in series.exclude},
                evaporation=str(series.evaporation or ""),
                fixed=fixed,
                kept={key: value for key, value in data.items() if key not in fielded}
                | ({"mode": series.mode} if fixed else {}),
            )
        )
        job.rows = max(job.rows, len(shown))


def add_table(
    job: Job, content: bytes, name: str, options: Mapping[str, Any], catalogue: Catalogue, lab: Lab
) -> list[Message]:
    """The file's series take the place of empty columns.

    What has been typed comes before what the file says.
    """
    stated = {
        key: job.fields[key] for key in ("instrument.nominal", "instrument.serial") if job.fields.get(key)
    }
    (draft,), account = drafts(content, name, validated(TableOptions, options), stated, several=False)
    keys = dict(_flat(draft.data))
    for key in (
        ("format", "standard", "instrument.kind") if job.fields.get("instrument.nominal") else ("format",)
    ):
        if key in keys and key != "format" and fold(keys[key]) != fold(job.fields.get(key)):
            account.append(
                say(
                    "The file's {key} is {value}; the one chosen here is used.", key=key, value=str(keys[key])
                )
            )
        keys.pop(key, None)
    for key in {"standard", "instrument.kind"} & set(keys):
        job.fields[key] = str(keys.pop(key))
    # Once the technician has gone on to as left, that is what a file with no stage of its own holds.
    stage = max((lane.stage for lane in job.lanes), default="as_found")
    series = [{"stage": stage} | one for one in keys.pop("series")]
    stages = dict.fromkeys(one["stage"] for one in series)
    account.append(say("{label}: {value}", label=say("Stage"), value=[words.STAGES[name] for name in stages]))
    job.lanes = [lane for lane in job.lanes if lane.used or lane.stage not in stages]
    _take_series(job, series)
    _take_fields(
        job,
        {key: value for key, value in keys.items() if not job.fields.get(key) or key == "date"},
        catalogue,
        lab,
    )
    return account

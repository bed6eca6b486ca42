"""Judge a weighing file with no record."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from .._errors import InputError, located
from .._evaluation import Result
from .._messages import say
from .._quantities import with_unit
from .._record import parse_record
from .._record.from_table import Draft
from .._rounding import brief
from .._standard import Catalogue
from .single import FilePath, evaluate

_FURTHEST_FROM_A_GUESS = 0.25
_FLAGS = (
    "kind",
    "nominal",
    "minimum",
    "channels",
    "serial",
    "water_temperature",
    "air_temperature",
    "pressure",
    "humidity",
    "unit",
    "setting",
    "mode",
    "standard",
)


@contextmanager
def in_flags() -> Iterator[None]:
    """With no record, the user corrects a flag, not a field."""

    def flag(field: str) -> str:
        name = re.sub(r"^(instrument|conditions|series\[\d+\])\.", "", field)
        return (
            f"--{name.replace('_', '-')} ({field})"
            if name in _FLAGS
            else f"--set {field}"
            if field.startswith(("instrument.", "conditions."))
            else field
        )

    try:
        yield
    except InputError as error:
        error.problems = [replace(problem, field=flag(problem.field)) for problem in error.problems]
        raise


def evaluate_draft(
    draft: Draft, name: str, folder: Path | None, standards_dirs: Sequence[FilePath], **options: int
) -> Result:
    """Completes the draft with its kind where it names none: the standard's only one, or else a pipette."""
    with located(file=name):
        instrument = draft.data.setdefault("instrument", {})
        assumed = isinstance(instrument, dict) and "kind" not in instrument
        if assumed:
            instrument["kind"] = "pipette"
        record = parse_record(draft.data, folder=folder)
        if assumed:
            kinds = list(
                Catalogue([*standards_dirs, *filter(None, [record.lab.standards_dir])])
                .get(record.standard)
                .kinds
            )
            if len(kinds) == 1:
                instrument["kind"] = kinds[0]
                record = parse_record(draft.data, folder=folder)
        record._file = name
        result = evaluate(
            record,
            standards_dirs=standards_dirs,
            monte_carlo=bool(options),
            trials=options.get("trials", 0),
            seed=options.get("seed", 0),
        )
        for series in () if draft.setting_stated else result.series:
            if (
                series.unit == series.setting_unit
                and abs(series.mean / series.setting - 1) > _FURTHEST_FROM_A_GUESS
            ):
                mean, setting = (
                    with_unit(brief(value, 4), series.unit) for value in (series.mean, series.setting)
                )
                raise InputError(
                    say(
                        "the readings give {mean}, far from the assumed setting of {setting}; state the setting",
                        mean=mean,
                        setting=setting,
                    ),
                    "setting",
                )
        return result

"""Judge a weighing file with no record, or turn it into records."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..._evaluation import Evaluation
from ..._ground.errors import InputError, located
from ..._ground.files import FilePath, already_exists, holds, read_bytes, safe_name, write_file
from ..._ground.messages import Message, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief
from ..._ground.validation import validated
from ..._record import Record, load_lab, parse_record, record_toml
from ..._standard import Catalogue
from ..._weighings import SIZE_LIMIT, TableOptions, account_lines
from ..._weighings.table_options import pairs, row_numbers
from .one_record import DEFAULT_TRIALS, evaluate

if TYPE_CHECKING:
    from ..._record.from_table import Draft
    from ..._weighings.read import WeighingFile

__all__ = ["ReadTable", "evaluate_table", "import_table", "in_flags", "pairs", "read_table", "row_numbers"]

_FURTHEST_FROM_A_GUESS = 0.25
_FLAGS = (
    "kind", "nominal", "minimum", "channels", "serial", "water_temperature", "air_temperature", "pressure", "humidity",
    "unit", "setting", "mode", "standard",
)  # fmt: skip


@dataclass(frozen=True)
class ReadTable:
    """A weighing file, as the keys of one record for each instrument."""

    path: Path
    drafts: "list[Draft]"
    account: list[Message]
    file: "WeighingFile"


@contextmanager
def in_flags() -> Iterator[None]:
    """With no record, the user corrects a flag, not a field."""
    try:
        yield
    except InputError as error:
        error.problems = [replace(problem, field=_flag(problem.field)) for problem in error.problems]
        raise


def _flag(field: str) -> str:
    name = re.sub(r"^(instrument|conditions|series\[\d+\])\.", "", field)
    if name in _FLAGS:
        return f"--{name.replace('_', '-')} ({field})"
    if field.startswith(("instrument.", "conditions.")):
        return f"--set {field}"
    return field


def read_table(
    path: Path, options: Mapping[str, Any], fields: Mapping[str, Any], *, several: bool = False
) -> ReadTable:
    """`options` are the keys of a series that names a file; `fields` are dotted keys of the record."""
    from ..._record.from_table import drafts, weighing_file

    settled = validated(TableOptions, options)
    lab = fields.get("lab")
    profiles = load_lab(Path(lab)).profiles if isinstance(lab, str) and Path(lab).is_file() else []
    file = weighing_file(read_bytes(path, SIZE_LIMIT), str(path), settled, fields, profiles, Path())
    made, remarks = drafts(file, fields, several=several)
    account = [line for one in file.accounts() for line in account_lines(one)]
    return ReadTable(path, made, account + remarks, file)


def evaluate_table(
    table: ReadTable,
    *,
    standards_dirs: Sequence[FilePath] = (),
    monte_carlo: bool = False,
    trials: int = DEFAULT_TRIALS,
    seed: int = 1,
) -> list[Evaluation]:
    results = []
    with located(file=table.path):
        for draft in table.drafts:
            record = _record_of(draft, standards_dirs).read_from(str(table.path))
            result = evaluate(
                record, standards_dirs=standards_dirs, monte_carlo=monte_carlo, trials=trials, seed=seed
            )
            if not draft.setting_stated:
                _refuse_a_wrong_guess(result)
            results.append(result)
    return results


def _record_of(draft: "Draft", standards_dirs: Sequence[FilePath]) -> Record:
    """Completes the draft with its kind where it names none: the standard's only one, or else a pipette."""
    instrument = draft.data.setdefault("instrument", {})
    if not isinstance(instrument, dict) or "kind" in instrument:
        return parse_record(draft.data, folder=Path())
    instrument["kind"] = "pipette"
    record = parse_record(draft.data, folder=Path())
    catalogue = Catalogue([*standards_dirs, *filter(None, [record.lab.standards_dir])])
    kinds = list(catalogue.get(record.standard).kinds)
    if len(kinds) > 1 or kinds == ["pipette"]:
        return record
    instrument["kind"] = kinds[0]
    return parse_record(draft.data, folder=Path())


def _refuse_a_wrong_guess(result: Evaluation) -> None:
    for series in result.series:
        if (
            series.unit != series.setting_unit
            or abs(series.mean / series.setting - 1) <= _FURTHEST_FROM_A_GUESS
        ):
            continue
        raise InputError(
            say(
                "the readings give {mean}, far from the assumed setting of {setting}; state the setting",
                mean=with_unit(brief(series.mean, 4), series.unit),
                setting=with_unit(brief(series.setting, 4), series.unit),
            ),
            "setting",
        )


def import_table(
    table: ReadTable,
    results: Sequence[Evaluation],
    *,
    output: Path | None = None,
    out_dir: Path | None = None,
    save_profile: Path | None = None,
    overwrite: bool = False,
) -> tuple[list[Path], list[Message]]:
    """The records that were written, and remarks. Nothing is written unless everything can be."""
    if output and (len(results) > 1 or out_dir):
        raise InputError(
            say(
                "this names one file, but the table holds {count} instrument(s); use --out-dir alone, or --serial",
                count=len(results),
            ),
            "-o",
        )
    files: dict[Path, bytes] = {}
    for draft, result in zip(table.drafts, results, strict=True):
        stem = (
            table.path.stem if len(results) == 1 else f"{table.path.stem}-{result.record.instrument.serial}"
        )
        target = output or (out_dir or Path()) / f"{safe_name(stem)}.toml"
        _refuse_a_second_use(target, files)
        files[target] = _record_file(draft, target)
    records = list(files)
    remarks: list[Message] = []
    if save_profile:
        if any(save_profile.absolute() == target.absolute() for target in (*files, table.path)):
            raise InputError(say("the profile needs a file name of its own"), "--save-profile")
        profile, remarks = table.file.profile()
        files[save_profile] = profile.toml().encode()
    for target, content in files.items():
        if target.exists() and not overwrite and not holds(target, content):
            raise already_exists(target)
    for target, content in files.items():
        write_file(target, content, overwrite=overwrite)
    return records, remarks


def _refuse_a_second_use(target: Path, taken: Mapping[Path, bytes]) -> None:
    if any(str(other).casefold() == str(target).casefold() for other in taken):
        raise InputError(
            say(
                "two serial numbers give this one file name; import them one at a time, with --serial and -o"
            ),
            file=target,
        )


def _record_file(draft: "Draft", target: Path) -> bytes:
    """A record names its lab file from where it stands."""
    data = dict(draft.data)
    if isinstance(data.get("lab"), str):
        lab = Path(data["lab"]).absolute()
        is_reachable = lab.drive == target.absolute().drive
        data["lab"] = Path(os.path.relpath(lab, target.absolute().parent) if is_reachable else lab).as_posix()
    return record_toml(data).encode()

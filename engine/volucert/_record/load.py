"""Read a record, with the lab file and the weighing files that it names."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import tomli_w

from .._ground.errors import InputError, Problem, located, not_known
from .._ground.files import read_text
from .._ground.messages import Message, say
from .._ground.toml_text import parse_toml
from .._ground.validation import fold, fold_keys, parse_text, validated
from .instrument_models import with_model
from .lab import NO_PATHS, NOT_EMBEDDED, Lab
from .record import Record, stated_decision
from .series_files import read_series_files


def load_record(path: str | PathLike[str]) -> Record:
    """Read a record's TOML file. Raises InputError."""
    path = Path(path)
    remarks: list[Message] = []
    data = _read(path, remarks)
    with located(file=path):
        record = parse_record(data, folder=path.parent)
    return record.read_from(str(path), *remarks).unsigned()


def load_lab(path: Path, remarks: list[Message] | None = None) -> Lab:
    data = _read(path, [] if remarks is None else remarks)
    with located(file=path):
        if isinstance(data.get("lab"), dict):
            raise InputError(say("in a lab file these keys stand at the top; remove the [lab] line"), "lab")
        lab = validated(Lab, data, path.absolute().parent)
    lab._file = str(path)
    return lab


def _read(path: Path, remarks: list[Message]) -> dict[str, Any]:
    text, encoding, guessed = read_text(path)
    if guessed:
        remarks.append(
            say(
                "{file} is not UTF-8, and was read as {encoding}; check the names in it.",
                file=path.name,
                encoding=encoding,
            )
        )
    with located(file=path):
        return parse_toml(text)


def parse_record(data: str | Mapping[str, Any], *, folder: str | PathLike[str] | None = None) -> Record:
    """A record from TOML text or a mapping. It may name other files only if `folder` says where they are."""
    keys = fold_keys(parse_toml(data) if isinstance(data, str) else data)
    if not isinstance(keys, dict):
        raise InputError(say("expected a table of keys and values, as under a [heading]"))
    base = None if folder is None else Path(folder)
    remarks: list[Message] = []
    with located("lab"):
        keys["lab"] = lab = _lab(keys.get("lab", {}), base, remarks)
    with located("equipment"):
        keys["equipment"] = _equipment(fold_keys(keys.get("equipment", {})), lab)
    keys = with_model(keys, lab.models, remarks)
    read_series_files(keys, base, remarks)
    return validated(Record, keys).read_from("", *remarks)


def _lab(given: object, folder: Path | None, remarks: list[Message]) -> Lab:
    if not isinstance(given, str):
        return given if isinstance(given, Lab) else validated(Lab, given, folder and folder.absolute())
    if folder is None:
        raise InputError(NO_PATHS)
    path = folder / parse_text(given).replace("\\", "/")
    if not path.exists():
        raise InputError(say("there is no lab file {path}; name it relative to the record", path=str(path)))
    return load_lab(path, remarks)


def _equipment(given: object, lab: Lab) -> object:
    if not isinstance(given, dict):
        return given
    by_id = {fold(name): equipment for name, equipment in lab.equipment.items()}
    used = lab.default_equipment | given
    for role, name in used.items():
        if isinstance(name, str):
            if fold(name) not in by_id:
                raise InputError(
                    say("not in the lab file's equipment: {detail}", detail=not_known(name, lab.equipment)),
                    role,
                )
            used[role] = by_id[fold(name)]
    return used


@contextmanager
def located_in(record: Record) -> Iterator[None]:
    """Place faults in the record's file, or in the lab file where what is wrong came from there."""
    lab = record.lab
    try:
        with located(file=record.file):
            yield
    except InputError as error:
        moved = {"lab.": ""} | {
            f"equipment.{role}.": f"equipment.{name}."
            for role, used in record.equipment.items()
            for name, own in lab.equipment.items()
            if own is used
        }
        for index, problem in enumerate(error.problems if lab.file else ()):
            for old, new in moved.items():
                if problem.field.startswith(old) and problem.file == record.file:
                    error.problems[index] = Problem(
                        problem.message, new + problem.field.removeprefix(old), lab.file
                    )
        raise


def resolved_data(record: Record) -> dict[str, Any]:
    """The record complete in itself: no other file, no local path, and only the equipment used."""
    data = record.model_dump(exclude_defaults=True, exclude={"lab": NOT_EMBEDDED}, by_alias=True)
    data.update(stated_decision(record))
    lab = data.get("lab", {})
    if confirmed := lab.pop("confirmed", {}).get(record.standard):
        lab["confirmed"] = {record.standard: confirmed}
    if record.lab.accreditation_mark:
        data["lab"] = lab | {"had_accreditation_mark": True}
    return {"format": record.format} | data


def record_toml(data: Mapping[str, Any]) -> str:
    return tomli_w.dumps(data)

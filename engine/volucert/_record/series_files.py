"""Put the readings of the files that a record's series name in their place."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._ground.errors import InputError, located
from .._ground.files import read_bytes
from .._ground.messages import Message, say
from .._ground.validation import fold_keys, parse_text, validated
from .._weighings import SIZE_LIMIT, TableOptions, account_lines
from .lab import NO_PATHS
from .record import MAX_SERIES

_KEYS_OF_FLAGS = {"--column": "columns", "--row": "rows", "--serial": "/instrument.serial"}


def read_series_files(keys: dict[str, Any], folder: Path | None, remarks: list[Message]) -> None:
    listed = keys.get("series")
    if not isinstance(listed, list) or len(listed) > MAX_SERIES:
        return
    keys["series"] = []
    for number, given in enumerate(listed, 1):
        with located(f"series[{number}]"):
            entry = fold_keys(given)
            if isinstance(entry, dict) and "file" in entry:
                keys["series"] += _from_file(entry, keys, folder, remarks)
            else:
                keys["series"].append(given)


def _from_file(
    entry: dict[str, Any], keys: dict[str, Any], folder: Path | None, remarks: list[Message]
) -> list[dict[str, Any]]:
    # Most records name no file, and need not wait for the reader.
    from .from_table import one_instrument, selected, weighing_file

    with located("file"):
        if folder is None:
            raise InputError(NO_PATHS)
        path = folder / _file_name(entry)
    given = {key: entry.pop(key) for key in list(entry) if key in TableOptions.model_fields}
    options = validated(TableOptions, given)
    known = _dotted(keys, "instrument") | _dotted(keys, "conditions")
    file = weighing_file(
        read_bytes(path, SIZE_LIMIT), str(path), options, known, keys["lab"].profiles, folder
    )
    with _in_keys(), located(file=path):
        found = file.read()
        weighings = one_instrument(found, known.get("instrument.serial") or known.get("instrument.asset"))
    accounts = file.accounts()
    remarks.append(say("How {file} was read:", file=path.name))
    remarks += [line for account in accounts for line in account_lines(account)]
    _add_accounts(keys, [account.model_dump(exclude_defaults=True) for account in accounts])
    _add_conditions(keys, weighings.fields)
    with located(file=path):
        return [series | entry for series in selected(weighings.series, options, file.hints.nominal, remarks)]


def _file_name(entry: dict[str, Any]) -> str:
    if entry.get("readings") == []:  # as a blank record has it
        del entry["readings"]
    if {"before", "after", "summary"} & set(entry) or not _names_cells(entry.get("readings", [])):
        raise InputError(say("give one of: readings; before and after; summary; file"))
    return parse_text(entry.pop("file")).replace("\\", "/")


def _names_cells(readings: object) -> bool:
    """Beside `file`, `readings` has ranges such as "B6:B15", and no numbers."""
    return isinstance(readings, list) and all(
        isinstance(one, str) and re.search(r"[A-Za-z]\$?\d", one) for one in readings
    )


def _dotted(keys: dict[str, Any], table: str) -> dict[str, Any]:
    """A fault in the table is reported later, in its own place."""
    values = fold_keys(keys.get(table))
    if not isinstance(values, dict):
        return {}
    return {f"{table}.{key}": value for key, value in values.items()}


def _add_accounts(keys: dict[str, Any], accounts: list[dict[str, Any]]) -> None:
    earlier = keys.get("accounts", [])
    if isinstance(earlier, list):
        keys["accounts"] = earlier + [account for account in accounts if account not in earlier]


def _add_conditions(keys: dict[str, Any], fields: dict[str, Any]) -> None:
    """The record's own come first."""
    own = fold_keys(keys.get("conditions", {}))
    if isinstance(own, dict):
        read = {
            key.removeprefix("conditions."): fields[key] for key in fields if key.startswith("conditions.")
        }
        keys["conditions"] = read | own


@contextmanager
def _in_keys() -> Iterator[None]:
    """The commands that read a record lack the flags that answer the reader's questions."""
    from .._weighings.questions import Question

    try:
        yield
    except InputError as error:
        problem = error.problems[0]
        field = _KEYS_OF_FLAGS.get(problem.field, problem.field.removeprefix("--")).lstrip("/")
        problem = replace(problem, field=field)
        if isinstance(error, Question):
            remedy = say(
                "answer this with keys of the record, such as {keys}, or read the file with volucert import",
                keys=_answers(error.option),
            )
            problem = replace(
                problem, message=say("{finding}; {remedy}", finding=error.finding, remedy=remedy)
            )
        error.problems[0] = problem
        raise


def _answers(option: str) -> list[str]:
    if option == "serial":
        return ["instrument.serial"]
    return [f"series.{key}" for key in ([option] if option else ["columns", "rows", "skip_rows", "readings"])]

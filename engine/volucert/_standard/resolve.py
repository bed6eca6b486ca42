"""Merge a standard's file with those that it extends, and place each fault in the file that holds it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._errors import InputError, Problem, Problems, gathered, located
from .._files import MEGABYTE, read_text
from .._toml import line_of, parse_toml
from .._validation import validated
from . import names
from .model import Standard

SIZE_LIMIT = 2 * MEGABYTE
MAX_FILES = 30
_SECTIONS = (
    "kinds",
    "attributes",
    "conditions",
    "equipment",
    "own_limits",
    "formulas",
    "tables",
    "budget",
    "limits",
    "rules",
    "statements",
)
_SINGLE = ("measurement", "coverage", "rounding", "fit", "plan", "certificate")
_NOT_INHERITED = ("format", "id", "revision", "code", "title", "languages", "examples")


@dataclass(frozen=True)
class File:
    path: Path
    text: str
    data: dict[str, Any] = field(repr=False)

    @classmethod
    def read(cls, path: Path) -> "File":
        text = read_text(path, SIZE_LIMIT).text
        with located(file=path):
            return cls(path, text, parse_toml(text))

    def names(self, key: str) -> list[str]:
        value = self.data.get(key, [])
        value = [value] if isinstance(value, str) else value
        if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
            raise InputError("expected a name in quotes, or a list of them", key, self.path)
        return value


Finder = Callable[[str, File], File]


def lineage(
    file: File, find: Finder, below: tuple[Path, ...] = (), seen: list[File] | None = None
) -> list[File]:
    """The file and all that it extends, each once, ancestors first."""
    seen = [] if seen is None else seen
    if file.path in below:
        raise InputError("the files extend each other in a cycle; break it", "extends", file.path)
    if len(below) + len(seen) > MAX_FILES:
        raise InputError(f"extends more than {MAX_FILES} files", "extends", file.path)
    if all(file.path != other.path for other in seen):
        for parent in file.names("extends"):
            lineage(find(parent, file), find, (*below, file.path), seen)
        seen.append(file)
    return seen


def resolve(files: list[File]) -> Standard:
    merged: dict[str, Any] = {}
    problems = Problems()
    for file in files:
        _overlay(merged, file, problems, last=file is files[-1])
    problems = Problems(placed(problems, files))
    try:
        standard = from_resolved(merged)
    except InputError as error:
        raise gathered([*problems, *placed(error.problems, files)]) from None
    problems.raise_any()
    return standard


def from_resolved(data: dict[str, Any]) -> Standard:
    standard = validated(Standard, data)
    Problems(names.problems(standard)).raise_any()
    standard._resolved = data
    return standard


def _overlay(merged: dict[str, Any], file: File, problems: Problems, *, last: bool) -> None:
    for place in file.names("remove"):
        *owners, key = place.split(".")
        table = merged
        for owner in owners:
            inner = table.get(owner)
            table[owner] = (
                dict(inner) if isinstance(inner, dict) else {}
            )  # a copy: the parent's data is shared
            table = table[owner]
        if table.pop(key, None) is None:
            problems.add(f'there is no "{place}" to remove', "remove", str(file.path))
    for key, value in file.data.items():
        if key in ("extends", "remove") or (key in _NOT_INHERITED and not last):
            continue
        if key in _SECTIONS and isinstance(value, dict) and isinstance(merged.get(key, {}), dict):
            old = merged.get(key, {})
            new = {
                name: _entry(old.get(name), entry, f"{key}.{name}", file, problems)
                for name, entry in value.items()
            }
            # The first set of limits that applies is used, so an overlay's new ones go in front.
            merged[key] = {name: None for name in new if name not in old and key == "limits"} | old | new
        else:
            merged[key] = _entry(merged.get(key), value, key, file, problems) if key in _SINGLE else value


def _entry(old: object, new: object, place: str, file: File, problems: Problems) -> object:
    if not isinstance(old, dict) or not isinstance(new, dict):
        return new
    if "source" in old and "source" not in new and set(new) - {"title"}:
        problems.add(
            "missing; a changed entry needs its own source, or the change would be credited to the original",
            f"{place}.source",
            str(file.path),
        )
    # A label adds to the inherited ones; any other key replaces.
    both = all(isinstance(entry.get("labels"), dict) for entry in (old, new))
    return old | new | ({"labels": old["labels"] | new["labels"]} if both else {})


def placed(problems: Iterable[Problem], files: list[File]) -> list[Problem]:
    """Each problem with its line, in the last file that has the entry."""
    result = []
    for problem in problems:
        candidates = [file for file in files if problem.file in ("", str(file.path))] or files
        file = max(
            reversed(candidates),
            key=lambda f: min(
                1 if problem.field.startswith(_SINGLE) else 2, _shared_keys(f.data, problem.field)
            ),
        )
        line = line_of(file.text, problem.field)
        result.append(
            Problem(problem.message, problem.field, f"{file.path}:{line}" if line else str(file.path))
        )
    return result


def _shared_keys(data: object, place: str) -> int:
    keys = [key.partition("[")[0] for key in place.split(".")]
    if keys[0] in _NOT_INHERITED:
        return 0
    depth = 0
    while depth < len(keys) and isinstance(data, dict) and keys[depth] in data:
        data, depth = data[keys[depth]], depth + 1
    return depth

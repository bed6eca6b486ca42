"""A standard's file, and the files that it extends."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from .._ground.errors import InputError, located
from .._ground.files import MEGABYTE, read_text
from .._ground.resources import STANDARDS
from .._ground.toml_text import parse_toml

SIZE_LIMIT = 2 * MEGABYTE
MAX_FILES = 30
SECTIONS = (
    "kinds", "attributes", "conditions", "observations", "inspections", "equipment", "own_limits", "formulas", "tables",
    "typed_inputs", "budget", "limits", "rules", "results", "summaries", "intended", "classes", "causes", "documents", "statements",
)  # fmt: skip
SINGLE_ENTRIES = ("measurement", "coverage", "rounding", "decision", "fit", "plan", "certificate")
NOT_INHERITED = ("format", "id", "revision", "code", "title", "languages", "examples")


@dataclass(frozen=True)
class StandardFile:
    path: Path
    text: str
    data: dict[str, Any] = field(repr=False)

    @classmethod
    def read(cls, path: Path) -> "StandardFile":
        text = read_text(path, SIZE_LIMIT).text
        with located(file=path):
            return cls(path, text, parse_toml(text))

    @property
    def is_shipped(self) -> bool:
        return STANDARDS in self.path.parents

    def names(self, key: str) -> list[str]:
        value = self.data.get(key, [])
        value = [value] if isinstance(value, str) else value
        if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
            raise InputError("expected a name in quotes, or a list of them", key, self.path)
        return value


def table_in(data: Mapping[str, Any], key: str) -> dict[str, Any]:
    """Empty where there is no such table. A fault in its shape is reported later, in its own place."""
    value = data.get(key)
    return value if isinstance(value, dict) else {}


@cache
def shipped_part(name: str) -> dict[str, Any]:
    """The keys of a file in standards/, such as common/safeguards."""
    return StandardFile.read(STANDARDS / f"{name}.toml").data


Finder = Callable[[str, StandardFile], StandardFile]


def lineage(
    file: StandardFile, find: Finder, below: tuple[Path, ...] = (), seen: list[StandardFile] | None = None
) -> list[StandardFile]:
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

"""A profile: the settled layout of a lab's own sheet, kept for the next file with the same headings."""

from pathlib import Path

import tomli_w
from pydantic import Field, PrivateAttr

from .._ground.errors import located
from .._ground.file_names import readable
from .._ground.files import MEGABYTE, read_text
from .._ground.toml_text import parse_toml
from .._ground.validation import Format, String, fold, validated
from .cells.grid import is_text
from .table_options import LayoutOptions, TableOptions

_FIRST_LINE = (
    "# A Volucert profile. It reads a weighing file only if that has just these headings, in any order.\n"
)
_SINGLE = ("unit", "mode", "sheet", "across", "decimal", "encoding", "repeats", "hidden", "readings")


class Profile(LayoutOptions):
    """`columns` are named by their headings, and `rows` by their first cell."""

    format: Format = 1
    labels: dict[String, str] = Field(
        {}, description="With `readings`: by cell, the text that must stand there."
    )

    _path: Path | None = PrivateAttr(None)

    @property
    def path(self) -> Path | None:
        return self._path

    @property
    def name(self) -> str:
        return readable(self._path.name) if self._path else ""

    @property
    def has_headings(self) -> bool:
        """One that has none would fit any bare column of numbers, so it is used only when it is named."""
        if self.readings:
            return any(map(is_text, self.labels.values()))
        return not all(key.startswith("(") and key.endswith(")") for key in self.columns)

    @property
    def headings(self) -> set[str]:
        return set(map(fold, self.columns))

    def under(self, options: TableOptions) -> TableOptions:
        """The profile's options, wherever the user gave none."""
        own = {name: getattr(self, name) for name in _SINGLE if name not in options.model_fields_set}
        return options.model_copy(update=own)

    def toml(self) -> str:
        return _FIRST_LINE + tomli_w.dumps({"format": self.format} | self.model_dump(exclude_defaults=True))


def load_profile(path: Path) -> Profile:
    text = read_text(path, MEGABYTE).text
    with located(file=path):
        profile = validated(Profile, parse_toml(text))
    profile._path = path
    return profile


def new_profile(
    options: TableOptions, columns: dict[str, str], rows: dict[str, str], labels: dict[str, str]
) -> Profile:
    return Profile(
        columns=columns, rows=rows, labels=labels, **{name: getattr(options, name) for name in _SINGLE}
    )

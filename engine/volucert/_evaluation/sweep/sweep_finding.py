"""One thing that the sweep found."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..._ground.errors import Problem
from ..._ground.messages import Message, say
from ..._standard.scope import Scope
from ..._standard.standard import Standard
from ..._standard.standard_file import StandardFile, table_in
from .sweep_points import SweepPoint


@dataclass(frozen=True)
class SweepFinding:
    """One that `stops` issuing can change a verdict. `sort` is its name under [intended], where it may be meant.

    `place` is where to correct it, and `entries` are the further entries that it concerns.
    """

    message: Message
    place: str
    stops: bool = False
    sort: str = ""
    example: SweepPoint | None = None
    entries: frozenset[str] = frozenset()
    # Worth knowing, and no fault: every table ends somewhere.
    is_note: bool = False

    def is_intended(self, standard: Standard) -> bool:
        concerned = {entry_of(self.place), self.place, *self.entries}
        for name, intended in standard.intended.items():
            if intended.finding != self.sort or (intended.entries and concerned.isdisjoint(intended.entries)):
                continue
            scope = Scope(standard, self.example.names if self.example else {})
            if scope.applies(intended.when, f"intended.{name}"):
                return True
        return False

    def as_problem(self, standard: Standard) -> Problem:
        message = self.message
        if self.example:
            message = say(
                "{finding}. Example: {instrument}", finding=message, instrument=self.example.label(standard)
            )
        if self.sort:
            line = f'finding = "{self.sort}"'
            message = say(
                "{finding}. If this is meant, say so under [intended], with {line}",
                finding=message,
                line=line,
            )
        return Problem(message, self.place)


def entry_of(place: str) -> str:
    """tables.sizes, for tables.sizes.rows[3]."""
    return ".".join(place.split(".")[:2])


class OwnEntries:
    """What the files that are being checked say themselves. What they inherit is checked in its own file."""

    def __init__(self, files: Sequence[StandardFile]) -> None:
        self._files = files

    def __contains__(self, place: str) -> bool:
        *owners, key = place.partition("[")[0].split(".")
        return any(key in functools.reduce(table_in, owners, file.data) for file in self._files)

    def written(self, section: str) -> dict[str, Any]:
        return {name: entry for file in self._files for name, entry in table_in(file.data, section).items()}

    @property
    def of_whole_standards(self) -> "OwnEntries":
        """Without the shared parts, whose entries may be for other standards."""
        return OwnEntries([file for file in self._files if "id" in file.data])

"""One table of a sheet: its headings, its body, and the role of each column."""

from dataclasses import dataclass, field, replace
from typing import Any

from ..._ground.errors import excerpt
from ..._ground.messages import Message, say
from ..cells.grid import Row, letter
from ..questions import Question, flag
from .heading.headings import Heading

Source = tuple[int, ...]
"""The column of a reading, or the two of a pair."""


@dataclass
class SheetTable:
    heading_rows: list[Row]
    body: list[Row]
    columns: dict[int, Heading]
    first_row: int
    turned: bool = False
    """The sheet's rows are this table's columns."""
    stated: dict[int, str] = field(default_factory=dict)
    """The meanings that the user or a profile gave."""
    row_by_row: bool = False
    """Each row holds a series."""
    sparse_before: bool = False
    """The vessel was weighed only now and then."""
    totals: list[int] = field(default_factory=list)
    """The columns that are running totals of the readings."""
    chained: bool = False
    """Each reading is the one before the next delivery."""
    units: dict[int, str] = field(default_factory=dict)
    """The unit in which each column of readings came to be read."""

    def having(self, *roles: str) -> list[int]:
        return [index for index, column in self.columns.items() if column.role in roles]

    def undecided(self, *roles: str) -> list[int]:
        return [index for index in self.having(*roles) if index not in self.stated]

    def role_of(self, column: int) -> str:
        return self.columns[column].role if column in self.columns else ""

    def assign(self, column: int, role: str) -> None:
        self.amend(column, role=role)

    def amend(self, column: int, **changes: Any) -> None:
        self.columns[column] = replace(self.columns[column], **changes)

    def sources(self) -> list[Source]:
        pairs = zip(self.having("before"), self.having("after"), strict=False)
        return sorted([*pairs, *((column,) for column in self.having("reading"))])

    def companion(self, role: str, source: Source) -> int | None:
        """The column of this role that belongs to these readings: the only one, or one of several side by side."""
        columns, sources = self.having(role), self.sources()
        if len(columns) == len(sources):
            return columns[sources.index(source)]
        return columns[0] if columns else None

    def address(self, column: int) -> str:
        return str(column + 1) if self.turned else letter(column)

    def name(self, column: int) -> Message:
        text = self.columns[column].text
        name = f"{self.address(column)} “{excerpt(text)}”" if text else self.address(column)
        return say("row {name}", name=name) if self.turned else say("column {name}", name=name)

    def flag(self, column: int, meaning: str) -> str:
        return flag("row" if self.turned else "column", f"{self.address(column)}={meaning}")

    def question(self, finding: Message, column: int, *meanings: str) -> Question:
        question = Question(finding, *(self.flag(column, meaning) for meaning in meanings))
        question.cell = (column + 1, None) if self.turned else (None, column)
        return question

"""What the reader asks when it is not sure."""

import re
from dataclasses import replace
from typing import NamedTuple

from .._ground.errors import InputError, excerpt
from .._ground.messages import Message, say
from .cells.grid import Cell, Row, letter, place, position, text_of


class Alternative(NamedTuple):
    """Flags that were tried on the file, and the whole reading that they gave: a line for each series."""

    flags: tuple[str, ...]
    series: list[Message]


class Question(InputError):
    """A finding, and the `flags` that may answer it. Only those that are tried and work become `alternatives`.

    The workbench has no flags. It shows the finding, marks the `cell`, and offers the `option`.
    """

    def __init__(
        self,
        finding: Message,
        *flags: str,
        row: Row | None = None,
        column: int | None = None,
        option: str = "",
        remedy: Message | None = None,
    ) -> None:
        """A `remedy` is for what no flag can answer."""
        message = say("{finding}; {remedy}", finding=finding, remedy=remedy) if remedy else finding
        super().__init__(message, place(row, column) if row else "")
        self.finding = finding
        self.flags = flags
        self.option = option
        self.cell = position(row, column) if row else (None, column)
        self.alternatives: list[Alternative] = []

    def offer(self, alternatives: list[Alternative]) -> None:
        self.alternatives = alternatives
        lines: list[object] = [self.problems[0].message]
        for one in alternatives:
            lines.append(say("With {flags} it is read as:", flags=" ".join(one.flags)))
            lines += [Message("    {series}", {"series": series}) for series in one.series]
        lines.append(
            say(
                "You can also correct the file, or name the cells of each series with --readings FIRST:LAST=SETTING."
            )
        )
        template = "\n".join(f"{{{index}}}" for index in range(len(lines)))
        message = Message(template, {str(index): line for index, line in enumerate(lines)})
        self.problems[0] = replace(self.problems[0], message=message)


def flag(name: str, value: object) -> str:
    return f"--{name} {value}" if re.fullmatch(r"[\w=.:-]+", str(value)) else f'--{name} "{value}"'


def row_flag(row: Row, meaning: str) -> str:
    if row.turned:
        return flag("column", f"{letter(row.number - 1)}={meaning}")
    return flag("skip-rows", row.number) if meaning == "ignore" else flag("row", f"{row.number}={meaning}")


def about_row(finding: Message, row: Row, *meanings: str, column: int | None = None) -> Question:
    """Without `meanings`, the row can only be left out."""
    return Question(
        finding, *(row_flag(row, meaning) for meaning in (*meanings, "ignore")), row=row, column=column
    )


def quoted(cell: Cell) -> str:
    return excerpt(text_of(cell))


def not_a_number(row: Row, column: int) -> Question:
    return about_row(say('"{value}" is not a number', value=quoted(row.at(column))), row, column=column)


def no_readings() -> Question:
    return Question(
        say("no readings found; the file needs a column of numbers, best under a heading such as “mass (mg)”")
    )

"""What the reader asks when a cell could change the result and has no role."""

from .._ground.errors import InputError, excerpt
from .._ground.messages import Message, say
from .cells.grid import Cell, Row, letter, place, position, text_of


class Question(InputError):
    """A finding, and the flags that answer it.

    The workbench has no flags. It shows the finding alone, marks the `cell`, and offers the `option`.
    """

    def __init__(
        self,
        finding: Message,
        remedy: Message,
        *,
        row: Row | None = None,
        column: int | None = None,
        option: str = "",
    ) -> None:
        message = say("{finding}; {remedy}", finding=finding, remedy=remedy)
        super().__init__(message, place(row, column) if row else "")
        self.finding = finding
        self.option = option

        self.cell = position(row, column) if row else (None, column)


def settle_with(*flags: str) -> Message:
    if len(flags) == 1:
        return say("settle it with {flag}", flag=flags[0])
    return say("settle it with {flags} or {last}", flags=list(flags[:-1]), last=flags[-1])


def skip_flag(row: Row) -> str:
    if row.turned:
        return f"--column {letter(row.number - 1)}=ignore"
    return f"--skip-rows {row.number}"


def keep_flag(row: Row) -> str:
    if row.turned:
        return f"--column {letter(row.number - 1)}=delivery"
    return f"--row {row.number}=delivery"


def correct_or_skip(row: Row) -> Message:
    return say("correct it, or leave it out with {flag}", flag=skip_flag(row))


def keep_or_skip(row: Row) -> Message:
    return settle_with(keep_flag(row), skip_flag(row))


def quoted(cell: Cell) -> str:
    return excerpt(text_of(cell))


def not_a_number(row: Row, column: int) -> Question:
    finding = say('"{value}" is not a number', value=quoted(row.at(column)))
    return Question(finding, correct_or_skip(row), row=row, column=column)


def no_readings() -> InputError:
    return InputError(
        say("no readings found; the file needs a column of numbers, best under a heading such as “mass (mg)”")
    )

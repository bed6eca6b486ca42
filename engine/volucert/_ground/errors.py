"""The one error that bad input raises."""

import difflib
import errno
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

from .messages import Message, english, say

_MOST_SHOWN = 20
TOP = "/"
"""Starts a field that is counted from the top of the file, wherever the error is raised."""

_NO_RIGHT = say("permission denied")
_NO_SPACE = say("no space is left")
_REASONS = {
    errno.EACCES: _NO_RIGHT,
    errno.EPERM: _NO_RIGHT,
    errno.ENOSPC: _NO_SPACE,
    errno.EDQUOT: _NO_SPACE,
    errno.EFBIG: _NO_SPACE,
    errno.EROFS: say("the disk is read-only"),
    errno.ENOENT: say("a file or folder is missing"),
    errno.ENOTDIR: say("a part of the path is a file, not a folder"),
}
TOO_LONG = say("the name or the path is too long; shorten it")


@dataclass(frozen=True)
class Problem:
    message: Message | str
    field: str = ""
    file: str = ""


class InputError(ValueError):
    """Input that cannot be used. Each of `problems` has a `file`, a `field` and a `message`."""

    def __init__(self, message: Message | str, field: str = "", file: object = "") -> None:
        super().__init__(message)
        self.problems = [Problem(message, field, str(file))]

    def __reduce__(self) -> tuple[Any, ...]:
        return gathered, (self.problems,)

    def __str__(self) -> str:
        return describe(self)


def gathered(problems: Iterable[Problem]) -> InputError:
    error = InputError("")
    error.problems = list({repr(problem): problem for problem in problems}.values())
    return error


def describe(error: InputError, translate: Callable[[object], str] = english) -> str:
    lines = [
        ": ".join(part for part in (problem.file, problem.field, translate(problem.message)) if part)
        for problem in error.problems[:_MOST_SHOWN]
    ]
    if len(error.problems) > _MOST_SHOWN:
        lines.append(translate(say("… and {count} more", count=len(error.problems) - _MOST_SHOWN)))
    return "\n".join(lines)


def machine_trouble(error: OSError) -> InputError:
    """A failure of the disk or the system, as a message that names the file where there is one."""
    if not isinstance(error.filename, str | bytes | PathLike):
        return InputError(say("The work cannot go on: {reason}", reason=cause_of(error)))
    return InputError(
        say("cannot be used: {reason}", reason=cause_of(error)), file=os.fsdecode(error.filename)
    )


def cause_of(error: OSError) -> Message:
    """What went wrong, and what to do."""
    if error.errno == errno.ENAMETOOLONG:
        return TOO_LONG
    return say("{reason}; check the folder, its rights and the free space", reason=reason_of(error))


def reason_of(error: OSError) -> Message | str:
    """In the user's language where it is a common one."""
    return _REASONS.get(error.errno or 0) or error.strerror or excerpt(error)


class located:  # a class, since every field of every record passes through one
    """Give a place to the errors raised inside that have no file of their own.

    A file that the system refuses becomes an InputError too, so that it spoils one record and not a batch.
    """

    __slots__ = ("field", "file")

    def __init__(self, field: str = "", file: object = "") -> None:
        self.field, self.file = field, file

    def __enter__(self) -> None:
        pass

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> None:
        if error is None:
            return
        if isinstance(error, InputError):
            error.problems = [p if p.file else _placed(p, self.field, str(self.file)) for p in error.problems]
        elif isinstance(error, OSError) and error.filename:
            raise machine_trouble(error) from None


def _placed(problem: Problem, field: str, file: str) -> Problem:
    if problem.field.startswith(TOP):
        return problem if field else replace(problem, field=problem.field.removeprefix(TOP), file=file)
    return replace(problem, field=".".join(filter(None, (field, problem.field))), file=file)


class Problems(list[Problem]):
    """Collects problems, so that the user sees them all at once."""

    def add(self, message: Message | str, field: str = "", file: str = "") -> None:
        self.append(Problem(message, field, file))

    @contextmanager
    def at(self, field: str = "") -> Iterator[None]:
        try:
            with located(field):
                yield
        except InputError as error:
            self.extend(error.problems)

    def raise_any(self) -> None:
        if self:
            raise gathered(self)


def excerpt(value: object) -> str:
    """The user's text, short and free of control characters, for quoting in a message."""
    text = str(value)
    text = text if len(text) <= 60 else text[:57] + "…"
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def not_known(name: object, known: Iterable[str]) -> Message:
    known = list(known)
    if nearest := difflib.get_close_matches(excerpt(name).lower(), known, n=1):
        return say('"{name}" is not known; did you mean "{nearest}"?', name=excerpt(name), nearest=nearest[0])
    if not known:
        return say('"{name}" is not known; remove it', name=excerpt(name))
    return say('"{name}" is not known; expected one of: {known}', name=excerpt(name), known=known[:40])

"""The original observations of a calibration, and each change to them (ISO/IEC 17025 7.5)."""

import datetime
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from .._ground.errors import InputError, excerpt
from .._ground.messages import say
from .._ground.validation import Model, String, Whole, Wordings

LogEvent = Literal[
    "reading", "set_aside", "corrected", "redone", "excluded", "restored", "removed", "changed", "condition"
]
ReadingSource = Literal["typed", "pasted", "file", "balance", "api"]


def parse_moment(value: object) -> str:
    try:
        datetime.datetime.fromisoformat(str(value))
    except ValueError:
        raise InputError(
            say('"{value}" is not a time; write one such as 2026-03-02T10:42:07+01:00', value=excerpt(value))
        ) from None
    return str(value)


class LogEntry(Model):
    """It explains the record's series, and takes no part in their verdicts."""

    time: Annotated[str, BeforeValidator(parse_moment)]
    by: String = ""
    event: LogEvent
    source: ReadingSource | None = None
    stage: Literal["as_found", "as_left"] | None = None
    setting: String = ""
    channel: Whole | None = None
    direction: String | None = None
    run: Whole | None = None
    delivery: Whole | None = None
    part: String = Field(
        "", description="What is meant, if not a delivery's reading: start, before, after, blank, or a key."
    )
    value: String = ""
    previous: String = Field("", description="The value that was changed, excluded or removed.")
    line: String = Field("", description="The balance's own line, what was typed, or the file's name.")
    reason: Wordings = ""
    verdict: String = Field("", description="Of a series that is removed: its verdict at that moment.")
    imported: bool = Field(
        False, description="It came with a record, so its name and time are not authenticated."
    )

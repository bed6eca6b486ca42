"""What the user can say about a weighing file, to settle what the file leaves open."""

import re
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from .._ground.errors import InputError, excerpt
from .._ground.files import MEGABYTE
from .._ground.messages import say
from .._ground.validation import Amount, Model, String, Unit, Whole, fold, keyword
from .cells.grid import MAX_ROWS

SIZE_LIMIT = 20 * MEGABYTE
MOST_RANGES = 1000
ACROSS = ("channels", "tips", "settings")


class LayoutOptions(Model):
    """What holds for every file of one layout, and so goes into a profile."""

    unit: Unit | None = None
    mode: Annotated[
        Literal["net", "cumulative", "withdrawal"], keyword("net", "cumulative", "withdrawal")
    ] = "net"
    sheet: String | None = None
    across: Annotated[Literal["channels", "tips", "settings"], keyword(*ACROSS)] | None = None
    decimal: Annotated[Literal["comma", "point"], keyword("comma", "point")] | None = None
    encoding: String | None = None
    repeats: Annotated[Literal["keep", "once"], keyword("keep", "once")] | None = None
    hidden: Annotated[Literal["read", "skip"], keyword("read", "skip")] | None = None
    readings: list[String] = Field([], max_length=MOST_RANGES)
    columns: dict[String, String] = {}
    rows: dict[String, String] = {}


class TableOptions(LayoutOptions):
    setting: Amount | None = None
    channel: Whole | None = None
    stage: Annotated[Literal["as_found", "as_left"], keyword("as_found", "as_left")] | None = None
    direction: Annotated[str, BeforeValidator(fold)] | None = None
    liquid: Annotated[Literal["water"], keyword("water")] | None = None
    skip_rows: list[Whole] = []
    profile: String | None = None


def pairs(items: list[str] | None, flag: str) -> dict[str, str]:
    found = {}
    for item in items or ():
        name, sign, value = item.partition("=")
        if not sign:
            raise InputError(say('write "{value}" as NAME=VALUE', value=excerpt(item)), flag)
        found[name.strip()] = value.strip()
    return found


def row_numbers(text: str | None) -> list[int]:
    rows: set[int] = set()
    for part in text.split(",") if text else ():
        found = re.fullmatch(r"\s*(\d{1,7})(?:-(\d{1,7}))?\s*", part)
        if not found:
            raise InputError(say("expected row numbers, as in 3,14-16"), "--skip-rows")
        last = min(int(found[2] or found[1]), MAX_ROWS)
        rows.update(range(int(found[1]), last + 1))
    return sorted(rows)

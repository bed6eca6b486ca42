"""What the user can say about a weighing file, to settle what the file leaves open."""

import re
from typing import Annotated, Literal

from pydantic import BeforeValidator

from ..._errors import InputError, excerpt
from ..._messages import say
from ..._validation import Model, String, Unit, Whole, fold, keyword
from ..equipment import Size
from ..series import MODES, STAGES
from .grid import MAX_ROWS

ACROSS = ("channels", "tips", "settings")


class TableOptions(Model):
    unit: Unit | None = None
    setting: Size | None = None
    channel: Whole | None = None
    stage: Annotated[Literal["as_found", "as_left"], keyword(*STAGES)] | None = None
    direction: Annotated[str, BeforeValidator(fold)] | None = None
    mode: Annotated[Literal["net", "cumulative", "withdrawal"], keyword(*MODES)] = "net"
    sheet: String | None = None
    columns: dict[String, String] = {}
    across: Annotated[Literal["channels", "tips", "settings"], keyword(*ACROSS)] | None = None
    decimal: Annotated[Literal["comma", "point"], keyword("comma", "point")] | None = None
    encoding: String | None = None
    skip_rows: list[Whole] = []


def pairs(items: list[str] | None, flag: str) -> dict[str, str]:
    for item in items or ():
        if "=" not in item:
            raise InputError(say('write "{value}" as NAME=VALUE', value=excerpt(item)), flag)
    return {key.strip(): value.strip() for key, _, value in (item.partition("=") for item in items or ())}


def row_numbers(text: str | None) -> list[int]:
    rows: list[int] = []
    for part in text.split(",") if text else ():
        if not (found := re.fullmatch(r"\s*(\d{1,7})(?:-(\d{1,7}))?\s*", part)):
            raise InputError(say("expected row numbers, as in 3,14-16"), "--skip-rows")
        rows += range(int(found[1]), min(int(found[2] or found[1]), MAX_ROWS) + 1)
    return rows

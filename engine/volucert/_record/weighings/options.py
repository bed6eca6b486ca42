"""What the user can say about a weighing file, to settle what the file leaves open."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from ..._validation import Model, String, Unit, Whole, fold, keyword
from ..equipment import Size
from ..series import MODES, STAGES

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

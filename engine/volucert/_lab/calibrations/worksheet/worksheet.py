"""An unfinished calibration, exactly as it was entered."""

import secrets
from typing import Any, Self

from pydantic import BaseModel, Field

from ...._ground.errors import InputError
from ...._ground.messages import english, say
from ...._ground.quantities import parse_quantity
from ...._record.log import LogEntry
from .modes import MODES, NET, WeighingMode

FORMAT = 3
MAX_CELLS = 500
MAX_SERIES = 800
OUT_OF_DATE = say("this page is out of date; reload it")
_DESCRIBED_BY = ("instrument.model", "instrument.nominal", "instrument.serial", "customer.name")


class WorksheetSeries(BaseModel):
    """One column of the grid."""

    id: str = Field(default_factory=lambda: secrets.token_hex(4))
    setting: str = ""
    channel: int = 1
    stage: str = "as_found"
    attempt: int = 1
    direction: str | None = None
    run: int | None = None
    readings: list[str] = []
    excluded: dict[int, str] = {}
    # The excluded deliveries for each of which a further one is due.
    redone: list[int] = []
    evaporation: str = ""
    blank: list[str] = []
    # What the standard asks for besides the readings, by the key of its field.
    series_values: dict[str, str] = {}
    delivery_values: dict[str, list[str]] = {}
    # The standard's plan asked for it, so it follows the instrument's size.
    planned: bool = False
    # No further reading is due, though it may have fewer than planned.
    closed: bool = False
    # It came from a file in a form that has no cells: shown, and not edited.
    fixed: bool = False
    kept: dict[str, Any] = {}

    @property
    def sitting(self) -> tuple[object, ...]:
        """What the series that are weighed together share."""
        return self.stage, self.attempt, self.direction, self.run

    @property
    def used(self) -> bool:
        values = [text for texts in self.delivery_values.values() for text in texts]
        return self.fixed or any(self.readings) or any(values)

    @property
    def filled(self) -> int:
        """How many cells there are, up to the last that holds anything."""
        count = len(self.readings)
        while count and not self.readings[count - 1]:
            count -= 1
        return count

    def reading(self, cell: int) -> str:
        return self.readings[cell] if cell < len(self.readings) else ""

    def write(self, cell: int, text: str) -> None:
        self.readings += [""] * (cell + 1 - len(self.readings))
        self.readings[cell] = text


class FixedEquipment(BaseModel):
    """`entry` is the lab file's entry of this `name`, as it stood when it was fixed."""

    name: str
    entry: dict[str, Any]
    # Why, if it was out of service at one of the readings.
    out_of_service: str | dict[str, str] | None = None

    @property
    def as_used(self) -> dict[str, Any]:
        return {**self.entry, "out_of_service": self.out_of_service} if self.out_of_service else self.entry


class Worksheet(BaseModel):
    """`fields` are a record's dotted keys, as typed. `kept` are those that came with no field to hold them."""

    format: int = FORMAT
    revision: int = 0
    fields: dict[str, str] = {}
    kept: dict[str, Any] = {}
    series: list[WorksheetSeries] = []
    deliveries: int = 0
    log: list[LogEntry] = []
    # By role. None until the first reading fixes it.
    equipment: dict[str, FixedEquipment] | None = None
    # False where both stages came from a file or an earlier release, with one set of conditions.
    stages_apart: bool = False
    # The steps of the plan that leave no reading behind, once they are done.
    steps_done: list[str] = []
    tared: bool = False
    # The id of the series, and the cell, that were filled last.
    latest_cell: tuple[str, int] | None = None
    # The latest entries that were taken, so that one sent twice counts once.
    receipts: list[str] = []
    # These are for the edit in hand, and are not stored. `reasons` are by the key of a field.
    user_name: str = Field("", exclude=True)
    in_review: bool = Field(False, exclude=True)
    reasons: dict[str, str] = Field({}, exclude=True)

    @property
    def has_readings(self) -> bool:
        """Also where they have all been removed."""
        return self.equipment is not None or any(series.used or series.blank for series in self.series)

    @property
    def needs_reasons(self) -> bool:
        return self.has_readings or self.in_review

    @property
    def has_as_left_conditions(self) -> bool:
        return self.stages_apart and self.is_as_left

    @property
    def is_inoperable(self) -> bool:
        return self.fields.get("service.as_received") == "inoperable"

    @property
    def is_as_left(self) -> bool:
        return any(series.stage == "as_left" for series in self.series)

    @property
    def attempt(self) -> int:
        """The adjustment in hand."""
        return max((series.attempt for series in self.series), default=1)

    @property
    def mode(self) -> WeighingMode:
        return MODES.get(self.fields.get("mode", ""), NET)

    @property
    def language(self) -> str:
        """Of its certificate."""
        return self.fields.get("lang") or "en"

    @property
    def channels(self) -> int:
        return max((series.channel for series in self.series), default=1)

    @property
    def description(self) -> str:
        values = [self.fields.get(key) or self.kept.get(key) for key in _DESCRIBED_BY]
        return " · ".join(english(value) for value in values if value)

    @property
    def latest(self) -> tuple[WorksheetSeries, int] | None:
        """The series and cell that were filled last, if they are still there."""
        series_id, cell = self.latest_cell or ("", 0)
        found = [series for series in self.series if series.id == series_id and series.reading(cell)]
        return (found[0], cell) if found else None

    def find_series(self, series_id: str) -> WorksheetSeries:
        for series in self.series:
            if series.id == series_id:
                return series
        raise InputError(OUT_OF_DATE)

    def cells_due(self, series: WorksheetSeries) -> int:
        """How many cells it has when it is complete."""
        if series.fixed or series.closed or (self.is_inoperable and series.stage == "as_found"):
            return series.filled
        planned = self.mode.cell_count(self.deliveries + len(series.redone))
        return min(max(planned, series.filled), MAX_CELLS)

    def first_empty_cell(self, series: WorksheetSeries) -> int | None:
        first = series.readings.index("") if "" in series.readings else len(series.readings)
        return first if first < self.cells_due(series) else None

    def progress(self) -> tuple[int, int]:
        """The readings entered, and those expected."""
        entered = sum(bool(text) for series in self.series for text in series.readings)
        return entered, sum(map(self.cells_due, self.series))

    def same_setting(self, series: WorksheetSeries) -> list[WorksheetSeries]:
        """Its channels: the series of its stage, direction and setting, itself among them."""
        if self.channels == 1:
            return [series]
        place = (series.sitting, series.setting)
        return [one for one in self.series if (one.sitting, one.setting) == place]

    def tables(self) -> list[list[WorksheetSeries]]:
        """A column per channel in a table per setting; with one channel, a column per setting."""
        by_channel = self.channels > 1
        tables: dict[tuple[object, ...], list[WorksheetSeries]] = {}
        for series in sorted(self.series, key=lambda series: (series.stage, series.attempt)):
            setting = series.setting if by_channel else None
            tables.setdefault((series.sitting, setting), []).append(series)
        return list(tables.values())

    def working_copy(self) -> Self:
        """The log's entries are frozen, so they are shared, and a long log costs nothing."""
        rest = self.model_dump(exclude={"log"})
        return self.model_validate(rest).model_copy(
            update={"log": list(self.log), "in_review": self.in_review, "user_name": self.user_name}
        )


def same_quantity(first: str, second: str) -> bool:
    if first == second:
        return True
    try:
        one, other = parse_quantity(first), parse_quantity(second)
        return one.to(other.unit) == float(other.number) if other.unit else one.number == other.number
    except InputError:
        return False

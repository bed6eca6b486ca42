"""An unfinished calibration, exactly as typed, and the ways in which its grid can change."""

import contextlib
import re
import secrets
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, Field

from .._authoring import form
from .._errors import InputError
from .._messages import say
from .._quantities import parse_quantity
from .._record.weighings.grid import is_numeric
from .._standard import Standard

MAX_ROWS = 500
MAX_LANES = 800


class Lane(BaseModel):
    """One series.

    `kept` holds what came with an upload and has no field; `fixed` readings are shown, not edited.
    """

    id: str = Field(default_factory=lambda: secrets.token_hex(4))
    setting: str = ""
    channel: int = 1
    stage: str = "as_found"
    direction: str | None = None
    readings: list[str] = []
    excluded: dict[int, str] = {}
    evaporation: str = ""
    planned: bool = False
    fixed: bool = False
    kept: dict[str, Any] = {}

    @property
    def used(self) -> bool:
        return self.fixed or any(self.readings)


class Job(BaseModel):
    format: int = 1
    fields: dict[str, str] = {}
    lanes: list[Lane] = []
    rows: int = 0
    kept: dict[str, Any] = {}

    def take(self, typed: Mapping[str, str]) -> None:
        """Names are a record's dotted keys, or lane.<id>.<row>, lane.<id>.setting and so on."""
        lanes = {lane.id: lane for lane in self.lanes}
        for name, value in typed.items():
            owner, _, rest = name.partition(".")
            lane_id, _, part = rest.partition(".")
            if owner != "lane":
                self.fields[name] = value.strip()
            elif lane := lanes.get(lane_id):
                if part.isdecimal() and int(part) < MAX_ROWS and not lane.fixed:
                    self._put(lane, int(part), value.strip())
                elif part == "evaporation":
                    lane.evaporation = value.strip()
                elif part == "setting" and value.strip() != lane.setting:
                    for other in self.table_of(lane) if self.channels > 1 else [lane]:
                        other.setting, other.planned = value.strip(), False

    def _put(self, lane: Lane, row: int, text: str) -> None:
        lane.readings += [""] * (row + 1 - len(lane.readings))
        if lane.readings[row] != text:  # the reason was for the old reading
            lane.excluded.pop(row + (self.fields.get("mode", "net") == "net"), None)
        lane.readings[row] = text
        self.rows = max(self.rows, row + 1)

    @property
    def channels(self) -> int:
        return max((lane.channel for lane in self.lanes), default=1)

    def tables(self) -> list[list[Lane]]:
        """A column per channel in a table per setting; with one channel, a column per setting."""
        tables: dict[tuple[object, ...], list[Lane]] = {}
        for lane in sorted(self.lanes, key=lambda lane: lane.stage):
            tables.setdefault(
                (lane.stage, lane.direction, lane.setting if self.channels > 1 else None), []
            ).append(lane)
        return list(tables.values())

    def table_of(self, lane: Lane) -> list[Lane]:
        return next(table for table in self.tables() if any(lane is other for other in table))

    def lane(self, lane_id: str) -> Lane:
        for lane in self.lanes:
            if lane.id == lane_id:
                return lane
        raise InputError(say("this page is out of date; reload it"))

    def plan(self, standard: Standard) -> form.Grid | None:
        instrument = {
            key: self.fields.get(f"instrument.{key}")
            for key in ("kind", "nominal", "minimum", "channels")
            if key == "kind" or key in standard.attributes
        }
        with contextlib.suppress(InputError):  # it is marked at its field
            return form.grid(standard, {key: value for key, value in instrument.items() if value})
        return None

    def lay_out(self, standard: Standard) -> None:
        """Follow the standard's plan. A column with readings is never taken away."""
        if not (plan := self.plan(standard)):
            return
        own = [lane.setting for lane in self.lanes if not lane.planned]
        wanted = dict.fromkeys(map(str, plan.settings), True) | {
            setting: False
            for setting in own or [""] * (not plan.settings)
            if not any(_same(setting, str(planned)) for planned in plan.settings)
        }
        stages = dict.fromkeys(lane.stage for lane in self.lanes) or ["as_found"]
        old, self.lanes = self.lanes, []
        for stage in stages:
            for direction in plan.directions:
                for setting, planned in wanted.items():
                    for channel in range(1, min(plan.channels, MAX_LANES // len(wanted)) + 1):
                        found = [
                            lane
                            for lane in old
                            if (lane.stage, lane.direction, lane.channel) == (stage, direction, channel)
                            and _same(lane.setting, setting)
                        ]
                        old = [lane for lane in old if all(lane is not other for other in found)]
                        self.lanes += found or [
                            Lane(
                                setting=setting,
                                channel=channel,
                                stage=stage,
                                direction=direction,
                                planned=planned,
                            )
                        ]
        self.lanes += [lane for lane in old if lane.used]
        filled = max(
            (index + 1 for lane in self.lanes for index, text in enumerate(lane.readings) if text), default=0
        )
        self.rows = max(filled, plan.repetitions + (self.fields.get("mode", "net") != "net"))

    def add_setting(self, stage: str) -> None:
        places = dict.fromkeys((lane.direction, lane.channel) for lane in self.lanes if lane.stage == stage)
        if len(self.lanes) < MAX_LANES:
            self.lanes += [
                Lane(stage=stage, direction=direction, channel=channel) for direction, channel in places
            ]

    def add_as_left(self) -> None:
        if all(lane.stage == "as_found" for lane in self.lanes):
            self.lanes += [
                Lane(
                    setting=lane.setting,
                    channel=lane.channel,
                    direction=lane.direction,
                    stage="as_left",
                    planned=lane.planned,
                )
                for lane in self.lanes
            ]

    def remove(self, lane: Lane) -> None:
        gone = {other.id for other in (self.table_of(lane) if self.channels > 1 else [lane])}
        self.lanes = [other for other in self.lanes if other.id not in gone]

    def paste(self, lane: Lane, row: int, text: str) -> None:
        """A block from a spreadsheet, down and to the right of a cell."""
        block = [
            line.split("\t")
            for line in text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n").split("\n")
        ]
        if len(block) > 2 and not any(
            re.search(r"\d[.,]\d", cell) or is_numeric(cell.strip()) for cell in block[0]
        ):
            block = block[1:]  # its heading
        table = self.table_of(lane)
        lanes = table[[other.id for other in table].index(lane.id) :]
        width = max(
            (index + 1 for cells in block for index, cell in enumerate(cells) if cell.strip()), default=0
        )
        if width > len(lanes) or row + len(block) > MAX_ROWS or any(other.fixed for other in lanes[:width]):
            raise InputError(
                say(
                    "the block, {rows} by {columns}, does not fit from this cell, so nothing was pasted; start further left, or add a setting",
                    rows=len(block),
                    columns=width,
                )
            )
        for offset, cells in enumerate(block):
            for target, cell in zip(lanes, cells[:width], strict=False):
                self._put(target, row + offset, cell.strip())


def _same(first: str, second: str) -> bool:
    try:
        one, other = parse_quantity(first), parse_quantity(second)
        return one.to(other.unit) == float(other.number) if other.unit else one.number == other.number
    except InputError:
        return first == second

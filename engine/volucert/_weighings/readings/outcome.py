"""One series as it was read, with the cells that it came from. The final check sees nothing else."""

import itertools
import statistics
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..._ground.messages import Message, say
from ..._ground.rounding import brief
from .. import thresholds
from ..account import STAGE_LABELS
from ..cells.grid import address
from ..ledger import Ledger
from ..sizes import in_base, is_mass, is_near
from .entries import Key, SeriesRows, Weighing


@dataclass
class ReadSeries:
    """`keys` are the series' own in a record. `volume` is its setting, or else the nominal volume, in µL.

    `entries` are its weighings. Running readings have one more than there are deliveries.
    """

    key: Key
    series_rows: SeriesRows
    ledger: Ledger
    keys: dict[str, Any]
    volume: float | None
    entries: list[Weighing]

    @property
    def is_running(self) -> bool:
        return "mode" in self.keys and "readings" in self.keys

    @property
    def deliveries(self) -> list[Weighing]:
        return self.entries[1:] if self.is_running else self.entries

    @cached_property
    def readings(self) -> list[float]:
        """The net amount of each delivery: in mg if it is a mass."""
        keys = self.keys
        scale = in_base(-1 if keys.get("mode") == "withdrawal" else 1, keys["unit"])
        if "after" in keys:
            return [
                (after - before) * scale for before, after in zip(keys["before"], keys["after"], strict=True)
            ]
        if self.is_running:
            return [(later - earlier) * scale for earlier, later in itertools.pairwise(keys["readings"])]
        return [reading * scale for reading in keys["readings"]]

    @cached_property
    def typical(self) -> float:
        return statistics.median(self.readings or [0.0])

    @property
    def is_weighed(self) -> bool:
        """Whether it is water of a known volume, so that its size can be judged."""
        return bool(self.volume) and is_mass(self.keys["unit"])

    @property
    def is_of_a_possible_size(self) -> bool:
        if not self.is_weighed or not self.volume:
            return bool(self.readings)
        return thresholds.LEAST_SHARE * self.volume <= self.typical <= thresholds.MOST_SHARE * self.volume

    @property
    def lacks_a_setting(self) -> bool:
        """The nominal volume is assumed only for readings that are near it."""
        return self.is_weighed and not self.key.setting and not is_near(self.typical, self.volume or 0.0)

    @property
    def label(self) -> list[object]:
        key = self.key
        parts: list[object] = [
            *filter(None, [key.serial]),
            str(key.setting) if key.setting else say("nominal volume"),
        ]
        if key.channel:
            parts.append(say("channel {number}", number=key.channel))
        return [*parts, *filter(None, [STAGE_LABELS.get(key.stage or "")])]

    @property
    def line(self) -> Message:
        first, last = self.deliveries[0], self.deliveries[-1]
        unit = self.keys["unit"]
        low, high = (brief(pick(self.readings) / in_base(1, unit)) for pick in (min, max))
        return say(
            "{series}: {count} deliveries of {low} to {high} {unit}, in {cells}",
            series=self.label,
            count=len(self.readings),
            low=low,
            high=high,
            unit=unit,
            cells=f"{address(first.row, first.source[0])}:{address(last.row, last.source[-1])}",
        )

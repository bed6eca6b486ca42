"""One series of readings, in any of the ways that a lab weighs."""

import itertools
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator, WithJsonSchema, model_validator

from .._ground.errors import InputError
from .._ground.messages import say
from .._ground.quantities import Quantity, parse_quantity
from .._ground.rounding import brief
from .._ground.validation import (
    Amount,
    Model,
    Number,
    String,
    Unit,
    Whole,
    fold,
    fold_keys,
    keyword,
    write_quantity,
)
from .equipment import Size
from .limits import Limits

MAX_READINGS = 200_000
MOST_ATTEMPTS = 9
MOST_RUNS = 100
STAGES = ("as_found", "as_left")
MODES = ("net", "cumulative", "withdrawal")
Readings = Annotated[list[Number], Field(min_length=1, max_length=MAX_READINGS)]


def _observed(value: object) -> Quantity | tuple[Quantity, ...]:
    if not isinstance(value, list | tuple):
        return parse_quantity(value)
    if len(value) > MAX_READINGS:
        raise InputError(say("too many entries; the limit is {count}", count=MAX_READINGS))
    return tuple(map(parse_quantity, value))


def _write_observed(value: Quantity | tuple[Quantity, ...]) -> object:
    return list(map(write_quantity, value)) if isinstance(value, tuple) else write_quantity(value)


# One value for the series, or one for each delivery.
Observed = Annotated[
    Quantity | tuple[Quantity, ...],
    PlainValidator(_observed),
    PlainSerializer(_write_observed),
    WithJsonSchema({"type": ["number", "string", "array"], "items": {"type": ["number", "string"]}}),
]


class Summary(Model):
    mean: Number
    sd: Number | None = Field(None, ge=0)
    n: Whole = Field(ge=1, le=MAX_READINGS)

    @model_validator(mode="after")
    def _sd_needs_two(self) -> Self:
        if (self.sd is None) != (self.n == 1):
            raise InputError(say("give sd for two or more readings, and none for one"), "sd")
        return self


class Exclusion(Model):
    delivery: Whole = Field(ge=1)
    reason: String = Field(min_length=1)


class Series(Model):
    setting: Size | None = None
    channel: Whole = Field(1, ge=1)
    stage: Annotated[Literal["as_found", "as_left"], keyword(*STAGES)] = "as_found"
    attempt: Whole = Field(
        1, ge=1, le=MOST_ATTEMPTS, description="As left: 2 after a second adjustment, and so on."
    )
    run: Whole | None = Field(
        None,
        ge=1,
        le=MOST_RUNS,
        description="Under a standard with runs. Without it, a point's series count up from 1.",
    )
    direction: Annotated[str, BeforeValidator(fold)] | None = None
    unit: Unit
    mode: Annotated[Literal["net", "cumulative", "withdrawal"], keyword(*MODES)] = "net"
    readings: Readings | None = None
    before: Readings | None = None
    after: Readings | None = None
    summary: Summary | None = None
    evaporation: Size | None = None
    blank: Annotated[list[Number], Field(min_length=2, max_length=MAX_READINGS)] | None = None
    water_temperatures: Annotated[list[Amount], Field(max_length=MAX_READINGS)] | None = None
    observations: Annotated[dict[str, Observed], BeforeValidator(fold_keys)] = {}
    exclude: list[Exclusion] = []
    limits: Limits | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if sum(map(bool, (self.readings, self.before or self.after, self.summary))) != 1:
            raise InputError(say("give one of: readings; before and after; summary; file"), "readings")
        if len(self.before or ()) != len(self.after or ()):
            raise InputError(
                say(
                    "{before} readings before and {after} after; give one pair per delivery",
                    before=len(self.before or ()),
                    after=len(self.after or ()),
                ),
                "after",
            )
        if self.attempt > 1 and self.stage != "as_left":
            raise InputError(say("only a series as left follows an adjustment; remove this"), "attempt")
        if self.evaporation and self.blank:
            raise InputError(say("give either evaporation or blank"), "blank")
        if self.summary and (self.water_temperatures or self.exclude or self.mode != "net"):
            raise InputError(
                say("a summary has no single deliveries; remove mode, water_temperatures and exclude"),
                "summary",
            )
        if self.summary:
            return self
        count = len(self.deliveries())
        if not count:
            raise InputError(
                say("running readings need the starting reading and one more per delivery"), "readings"
            )
        if self.water_temperatures is not None and len(self.water_temperatures) != count:
            raise InputError(
                say(
                    "{found} temperatures for {count} deliveries; give one for each",
                    found=len(self.water_temperatures),
                    count=count,
                ),
                "water_temperatures",
            )
        excluded = {exclusion.delivery for exclusion in self.exclude}
        if max(excluded, default=0) > count or len(excluded) == count or len(excluded) < len(self.exclude):
            raise InputError(
                say(
                    "name each excluded delivery once, from 1 to {count}, and keep at least one", count=count
                ),
                "exclude",
            )
        return self

    def deliveries(self) -> list[float]:
        """The net reading of each delivery, in the series' unit."""
        if self.mode == "net" and self.readings:
            return self.readings
        pairs = list(
            itertools.pairwise(self.readings)
            if self.readings
            else zip(self.before or (), self.after or (), strict=True)
        )
        nets = [difference(*(pair if self.mode == "withdrawal" else pair[::-1])) for pair in pairs]
        wrong = [index for index, net in enumerate(nets) if net <= 0]
        field = "readings" if self.readings else "after"
        if len(wrong) == len(nets) > 0 and all(nets):
            raise InputError(
                say(
                    'the readings run the other way; set mode = "{mode}"',
                    mode="cumulative" if self.mode == "withdrawal" else "withdrawal",
                ),
                field,
            )
        if wrong:
            first, second = (brief(reading, 12) for reading in pairs[wrong[0]])
            raise InputError(
                say(
                    "at delivery {delivery} the readings go from {first} to {second}, which cannot be a delivery. If the vessel was emptied, filled or tared there, give before and after for each delivery; otherwise correct the reading",
                    delivery=wrong[0] + 1,
                    first=first,
                    second=second,
                ),
                field,
            )
        return nets


def largest_load(series: Series) -> float:
    """The most that the balance showed, in the series' unit. An excluded delivery is not believed."""
    excluded = {exclusion.delivery for exclusion in series.exclude}

    def kept(readings: list[float] | None) -> list[float]:
        return [reading for number, reading in enumerate(readings or (), 1) if number not in excluded]

    shown = [*kept(series.before), *kept(series.after), *(series.blank or ())]
    shown += kept(series.readings) if series.mode == "net" else series.readings or ()
    if series.summary:
        shown.append(series.summary.mean)
    return max(map(abs, shown))


def difference(minuend: float, subtrahend: float) -> float:
    """In decimal, so that a heavy vessel leaves no noise in a light delivery."""
    return float(Decimal(repr(minuend)) - Decimal(repr(subtrahend)))


def net_readings(series: Series) -> list[float]:
    """In the series' unit. A summary has only its mean."""
    return [series.summary.mean] if series.summary else series.deliveries()

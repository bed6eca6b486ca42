"""A piece of the lab's equipment, and a stated uncertainty."""

import math
from pathlib import Path
from typing import Annotated, Any, Literal, Self, cast, get_args

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, model_validator

from .._balance import PROTOCOLS
from .._balance.link import HIGHEST_BAUD, LOWEST_BAUD, TIME_LIMIT, Trigger, checked_port_name
from .._balance.protocol import Handshake, Parity
from .._ground.errors import InputError, located
from .._ground.messages import say
from .._ground.quantities import Quantity, dimension
from .._ground.validation import (
    Amount,
    Date,
    Model,
    Number,
    String,
    Whole,
    Wordings,
    fold,
    keyword,
    parse_text,
)

DIVISORS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}


def _not_negative(quantity: Quantity) -> Quantity:
    if quantity.number < 0:
        raise InputError(say("must be {bound}", bound="≥ 0"))
    return quantity


def _positive(quantity: Quantity) -> Quantity:
    if quantity.number <= 0:
        raise InputError(say("must be {bound}", bound="> 0"))
    return quantity


Size = Annotated[Amount, AfterValidator(_not_negative)]
Positive = Annotated[Amount, AfterValidator(_positive)]


class Uncertainty(Model):
    standard: Size | None = None
    expanded: Size | None = None
    k: Number | None = Field(None, ge=1, le=20)
    half_width: Size | None = None
    distribution: Annotated[Literal["rectangular", "triangular", "arcsine"], keyword(*DIVISORS)] | None = None
    dof: Number | None = Field(None, ge=1)

    @model_validator(mode="before")
    @classmethod
    def _is_a_table(cls, data: Any) -> Any:
        if not isinstance(data, dict | Uncertainty):
            raise InputError(_FORMS)
        return (
            {key: value for key, value in data.items() if (key, value) != ("dof", math.inf)}
            if isinstance(data, dict)
            else data
        )

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        sizes = [size for size in (self.standard, self.expanded, self.half_width) if size]
        if (
            len(sizes) != 1
            or bool(self.k) != bool(self.expanded)
            or (self.distribution and not self.half_width)
        ):
            raise InputError(_FORMS)
        return self

    @property
    def size(self) -> Quantity:
        return cast(Quantity, self.standard or self.expanded or self.half_width)

    @property
    def shape(self) -> str:
        return (self.distribution or "rectangular") if self.half_width else "normal"

    @property
    def divisor(self) -> float:
        return self.k or DIVISORS.get(self.shape, 1.0)


_FORMS = say(
    'write an uncertainty as { standard = … }, { expanded = …, k = … } or { half_width = …, distribution = "rectangular" }'
)


def _port(value: object, info: ValidationInfo) -> str:
    """Only a lab's own file may name a port: data from a web request has no folder behind it."""
    name = parse_text(value)
    if not name:
        return ""
    if not isinstance(info.context, Path):
        raise InputError(say("a balance's port belongs in the lab file; remove it here"))
    return checked_port_name(name)


class CorrectionPoint(Model):
    """From the equipment's own certificate. A correction is added to a reading, and an error is taken off."""

    at: Amount
    correction: Amount | None = None
    error: Amount | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.correction is None) == (self.error is None):
            raise InputError(say("give either the correction or the error"), "correction")
        return self


class RoutineCheck(Model):
    """How the lab checks a piece of equipment between its calibrations."""

    reference: Amount = Field(
        description="What it should show, such as the check weight's conventional mass."
    )
    tolerance: Positive
    every_days: Whole = Field(1, ge=1, le=3650)
    name: String = Field("", description="Of the check weight, or other reference.")
    sd: Positive | None = Field(
        None, description="A target for the control chart, in place of the observed s."
    )

    @model_validator(mode="after")
    def _has_units(self) -> Self:
        """A gram read as a milligram would let any balance pass."""
        for key in ("reference", "tolerance", "sd"):
            with located(key):
                if (size := getattr(self, key)) and not size.unit:
                    raise InputError(say('give the unit too, as in "{example}"', example="20 g"))
                if size:
                    size.to(self.reference.unit)
        if not self.is_of_temperature and self.tolerance.to(self.reference.unit) >= float(
            self.reference.number
        ):
            raise InputError(say("must be {bound}", bound=f"< {self.reference}"), "tolerance")
        return self

    @property
    def is_of_temperature(self) -> bool:
        """Its scale has no natural zero: the ice point is an ordinary reference."""
        return dimension(self.reference.unit) == dimension("K")


class Equipment(Model):
    role: Annotated[str, BeforeValidator(fold)] = Field(
        "", description="In a lab file: what it serves as, such as balance."
    )
    name: Wordings = ""
    model: String = ""
    serial: String = ""
    range: String = ""
    certificate: String = ""
    valid_until: Date | None = None
    resolution: Positive | None = None
    accuracy: Uncertainty | None = None
    linearity: Uncertainty | None = None
    repeatability: Uncertainty | None = None
    drift: Uncertainty | None = None

    corrections: list[CorrectionPoint] = Field([], max_length=200)
    out_of_service: Wordings = Field("", description="Why it was out of service when it was used.")
    check: RoutineCheck | None = Field(None, exclude=True, description="In a lab file.")
    # How this computer reaches a balance. That says nothing of a calibration, so it is never written out.
    port: Annotated[str, BeforeValidator(_port)] = Field(
        "", exclude=True, description="In a lab file: a balance's port, as COM3 or socket://host:port."
    )
    protocol: Annotated[str, keyword(*PROTOCOLS)] | None = Field(None, exclude=True)
    baud: Whole | None = Field(None, ge=LOWEST_BAUD, le=HIGHEST_BAUD, exclude=True)
    data_bits: Whole | None = Field(None, ge=7, le=8, exclude=True)
    parity: Annotated[Parity, keyword(*get_args(Parity))] | None = Field(None, exclude=True)
    stop_bits: Whole | None = Field(None, ge=1, le=2, exclude=True)
    handshake: Annotated[Handshake, keyword(*get_args(Handshake))] | None = Field(None, exclude=True)
    trigger: Annotated[Trigger, keyword(*get_args(Trigger))] = Field("ask", exclude=True)
    time_limit: Number = Field(TIME_LIMIT, gt=0, le=600, exclude=True, description="In seconds.")

    @model_validator(mode="after")
    def _port_has_a_protocol(self) -> Self:
        if self.port and not self.protocol:
            raise InputError(
                say("a port needs its protocol; add one of: {choices}", choices=list(PROTOCOLS)), "protocol"
            )
        return self

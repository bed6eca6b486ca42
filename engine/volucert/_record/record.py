"""A record: one calibration of one instrument."""

from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    PrivateAttr,
    WithJsonSchema,
    model_validator,
)

from .._ground.errors import InputError
from .._ground.messages import Message, say
from .._ground.quantities import Quantity, narrow, parse_quantity
from .._ground.validation import (
    Date,
    Format,
    Model,
    Number,
    String,
    Wordings,
    fold_keys,
    keyword,
    write_quantity,
)
from .._weighings import FileAccount
from .equipment import Equipment, Uncertainty
from .instrument import InspectionOutcome, Instrument
from .lab import Lab
from .limits import Limits
from .log import LogEntry, parse_moment
from .series import Series

MAX_LOG_ENTRIES = 200_000
MAX_SERIES = 5000
SIGNATURES_LEFT_OUT = say(
    "The signatures in this record are left out: they belong to the certificate that was issued."
)
NO_READINGS = say("there are no readings yet; weigh the instrument, or mark it as inoperable")
DECISION_RULES = ("simple", "guarded", "non_binary")

# Keys of the record format that not every standard uses. Under one that does not, they get a notice, not an
# error.
OPTIONAL_KEYS = {
    "instrument": {"type", "class", "material", "subdivision", "neck", "adjustment", "expansion_coefficient", "reference_temperature"},
    "conditions": {"water_temperature", "air_temperature", "pressure", "humidity", "device_temperature", "z_factor"},
    "equipment": {"balance", "water_thermometer", "air_thermometer", "barometer", "hygrometer", "length_gauge"},
    "uncertainty": {
        "evaporation", "expansion_coefficient", "device_temperature", "water_temperature", "water_density", "air_density",
        "weight_density", "meniscus", "handling", "homing",
    },
}  # fmt: skip
OPTIONAL_KEYS["as_left_conditions"] = OPTIONAL_KEYS["conditions"]


def _condition(value: object) -> tuple[Quantity, ...]:
    values = value if isinstance(value, list | tuple) else [value]
    if not 1 <= len(values) <= 2:
        raise InputError(say("give one value, or two as [start, end]"))
    return tuple(map(parse_quantity, values))


def _write_condition(values: tuple[Quantity, ...]) -> object:
    return write_quantity(values[0]) if len(values) == 1 else list(map(write_quantity, values))


def _notes(value: object) -> object:
    return value if isinstance(value, list) else [value]


Condition = Annotated[
    tuple[Quantity, ...],
    PlainValidator(_condition),
    PlainSerializer(_write_condition),
    WithJsonSchema(
        {"type": ["number", "string", "array"], "items": {"type": ["number", "string"]}, "maxItems": 2}
    ),
]
Keyed = BeforeValidator(fold_keys)


class Customer(Model):
    name: Wordings = ""
    address: Wordings = ""


class Service(Model):
    as_received: Annotated[Literal["operable", "inoperable"], keyword("operable", "inoperable")] = "operable"
    work: Wordings = Field("", description="What was repaired or adjusted.")
    parts: Wordings = ""

    @property
    def was_inoperable(self) -> bool:
        return self.as_received == "inoperable"


class Signature(Model):
    """A step that a logged-in person took. Only issuing writes one."""

    meaning: Literal["submitted", "checked", "approved", "issued"]
    name: String
    time: Annotated[str, BeforeValidator(parse_moment)]


class Particulars(Model):
    """The [certificate] table."""

    number: String = Field("", max_length=80)
    issued: Date | None = None
    received: Date | None = None
    due: Date | None = Field(None, description="Printed only because the customer asked for it.")
    place: Wordings = ""
    calibrated_by: Wordings = ""
    checked_by: Wordings = ""
    approved_by: Wordings = ""
    approver_title: Wordings = ""
    signatures: list[Signature] = Field([], max_length=10)
    notes: Annotated[
        list[Wordings], BeforeValidator(_notes), WithJsonSchema({"type": ["string", "object", "array"]})
    ] = Field([], max_length=100)
    replaces: String = ""
    reason: Wordings = ""
    order: String = Field("", max_length=80, description="The customer's or the lab's order number.")
    specimen: bool = Field(False, description="Made for a demonstration, and marked so on every page.")


class Record(Model):
    """One calibration of one instrument, with its lab file and weighing files read in."""

    format: Format = 1
    standard: Annotated[String, AfterValidator(lambda name: narrow(name).lower())]
    date: Date | None = None
    decision_rule: Annotated[Literal["simple", "guarded", "non_binary"], keyword(*DECISION_RULES)] = "simple"
    guard_band: Number = Field(1.0, ge=0, le=10)
    lab: Lab = Field(default_factory=Lab)
    certificate: Particulars = Field(default_factory=Particulars)
    customer: Customer = Field(default_factory=Customer)
    instrument: Instrument
    service: Service = Field(default_factory=Service)
    inspections: Annotated[dict[str, InspectionOutcome], Keyed] = {}
    conditions: Annotated[dict[str, Condition], Keyed] = {}
    as_left_conditions: Annotated[dict[str, Condition], Keyed] | None = Field(
        None,
        description="Those of the as-left series, complete in themselves. Without it, [conditions] hold for both stages.",
    )
    equipment: Annotated[dict[str, Equipment], Keyed] = {}
    uncertainty: Annotated[dict[str, Uncertainty], Keyed] = {}
    limits: Limits | None = None
    deviations: Annotated[dict[str, Wordings], Keyed] = {}
    series: list[Series] = Field([], max_length=MAX_SERIES)
    accounts: list[FileAccount] = Field([], max_length=MAX_SERIES)
    log: list[LogEntry] = Field([], max_length=MAX_LOG_ENTRIES)

    _file: str = PrivateAttr("")
    _remarks: tuple[Message, ...] = PrivateAttr(())

    @model_validator(mode="after")
    def _has_readings(self) -> Self:
        if not self.series and not self.needs_no_readings:
            raise InputError(NO_READINGS, "series")
        if self.service.was_inoperable and any(series.stage == "as_found" for series in self.series):
            message = say(
                "an inoperable instrument has no readings as found; mark these as left, or the instrument as operable"
            )
            raise InputError(message, "service.as_received")
        return self

    @property
    def needs_no_readings(self) -> bool:
        return self.service.was_inoperable or any(one.result == "fail" for one in self.inspections.values())

    @property
    def is_returned_unweighed(self) -> bool:
        return self.service.was_inoperable and not self.series

    @property
    def file(self) -> str:
        """The file that it was read from, for messages."""
        return self._file

    @property
    def remarks(self) -> tuple[Message, ...]:
        """What the user should know about how it was read."""
        return self._remarks

    @property
    def has_as_left_conditions(self) -> bool:
        return self.as_left_conditions is not None and any(
            series.stage == "as_left" for series in self.series
        )

    def conditions_at(self, stage: str) -> dict[str, tuple[Quantity, ...]]:
        if stage == "as_left" and self.as_left_conditions is not None:
            return self.as_left_conditions
        return self.conditions

    def read_from(self, file: str, *remarks: Message) -> Self:
        """Note its file, and further remarks."""
        self._file = file
        self._remarks = (*self._remarks, *remarks)
        return self

    def unsigned(self) -> "Record":
        """A signature belongs to the certificate that was issued, and to no copy of its record."""
        if not self.certificate.signatures:
            return self
        return self.with_particulars(signatures=[]).read_from(self.file, SIGNATURES_LEFT_OUT)

    def with_particulars(self, **changes: object) -> "Record":
        return self.model_copy(update={"certificate": self.certificate.model_copy(update=changes)})


def stated_decision(terms: Model) -> dict[str, object]:
    """The rule and the guard band, as far as a record or an order names them. Otherwise its standard's hold."""
    return {
        key: getattr(terms, key) for key in ("decision_rule", "guard_band") if key in terms.model_fields_set
    }

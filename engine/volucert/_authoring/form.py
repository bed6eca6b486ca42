"""What a record under a standard asks for: one description for the blank record, the bench sheet and the
workbench.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .._errors import located
from .._evaluation import instrument_values, shown_unit
from .._formula import Missing
from .._messages import say
from .._quantities import Quantity, parse_quantity, size_of
from .._record.model import Instrument
from .._rounding import brief
from .._standard import Scope, Standard
from .._validation import validated

MAX_REPETITIONS = 200


@dataclass(frozen=True)
class Field:
    """`form` is text, quantity, count, date, choice, or pair for a start and an end."""

    key: str
    label: object
    form: str = "text"
    unit: str = ""
    required: bool = False
    default: object = None
    choices: Mapping[str, object] = field(default_factory=dict)
    flag: str = ""


IDENTITY = (
    Field("instrument.maker", say("Manufacturer")),
    Field("instrument.model", say("Model")),
    Field("instrument.serial", say("Serial no.")),
    Field("instrument.asset", say("Asset no.")),
    Field("instrument.tip", say("Tips")),
    Field("instrument.condition", say("Condition on receipt")),
)
PARTICULARS = (
    Field("date", say("Date of calibration"), "date"),
    Field("customer.name", say("Customer")),
    Field("customer.address", say("Address")),
    Field("certificate.place", say("Place of calibration")),
    Field("certificate.received", say("Date received"), "date"),
    Field("certificate.calibrated_by", say("Calibrated by")),
    Field("certificate.checked_by", say("Checked by")),
    Field("certificate.approved_by", say("Approved by")),
    Field("certificate.notes", say("Notes")),
)


def attribute_fields(standard: Standard, kind: str) -> list[Field]:
    attributes = sorted(
        standard.attributes_of[kind].items(),
        key=lambda item: (item[0] not in ("nominal", "minimum", "channels"), not item[1].choices),
    )
    return [
        Field(
            f"instrument.{name}",
            one.title,
            "choice" if one.choices else "quantity" if one.unit else "count",
            one.unit,
            one.required,
            one.default,
            one.choices,
        )
        for name, one in attributes
    ]


def identity_fields(standard: Standard) -> list[Field]:
    """Only an instrument with channels has tips."""
    return [one for one in IDENTITY if one.key != "instrument.tip" or "channels" in standard.attributes]


def condition_fields(standard: Standard) -> list[Field]:
    conditions = sorted(standard.conditions.items(), key=lambda item: not item[1].required)
    return [
        Field(
            f"conditions.{name}",
            one.title,
            "pair" if one.plausible_change else "quantity",
            one.unit,
            one.required,
        )
        for name, one in conditions
    ]


def term_fields(standard: Standard) -> list[Field]:
    """The budget's terms that a record states under [uncertainty]."""
    terms = [term for term in standard.budget.values() if (term.stated_in or "").startswith("uncertainty.")]
    return [
        Field(term.stated_in or "", term.title, "quantity", standard.unit_of(term.acts_on).replace("°C", "K"))
        for term in terms
    ]


@dataclass(frozen=True)
class Grid:
    settings: list[Quantity]
    channels: int
    repetitions: int
    directions: list[str | None]


def grid(standard: Standard, instrument: Mapping[str, object]) -> Grid:
    with located("instrument"):
        described = validated(Instrument, instrument)
    scope = Scope(standard, instrument_values(described, standard, complete=False))
    unit = shown_unit(described, standard.measurement.setting_unit)
    settings = []
    for formula in standard.plan.settings:
        try:
            settings.append(
                parse_quantity(
                    f"{brief(scope.number(formula, 'plan.settings') / float(size_of(unit)), 9)} {unit}"
                )
            )
        except Missing:
            continue
    try:
        repetitions = int(scope.number(standard.plan.repetitions, "plan.repetitions"))
    except Missing:
        repetitions = 1
    directions: list[str | None] = [*standard.fit.directions] if standard.fit else []
    return Grid(
        list(dict.fromkeys(settings)),
        described.channels,
        min(max(repetitions, 1), MAX_REPETITIONS),
        directions or [None],
    )

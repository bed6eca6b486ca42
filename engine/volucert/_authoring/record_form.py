"""What a record under a standard asks for: one description for the blank record, the bench sheet and the
workbench.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from .._evaluation import instrument_values, shown_unit, unit_beside
from .._ground.errors import InputError, located
from .._ground.formula import Formula, Missing
from .._ground.messages import say
from .._ground.quantities import Quantity, dimension, parse_quantity, size_of
from .._ground.rounding import brief
from .._ground.validation import validated
from .._record.instrument import Instrument
from .._record.series import MOST_RUNS
from .._standard import Scope, Standard
from .._standard.sections import Attribute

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
    # A bare number takes the nominal value's unit, so its label shows none.
    follows_nominal: bool = False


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


SERVICE = (
    Field("service.as_received", say("As received"), "choice", choices={"inoperable": say("Inoperable")}),
    Field("service.work", say("Work done")),
    Field("service.parts", say("Parts used")),
)
_YES_OR_NO = {"yes": say("yes"), "no": say("no")}
_PASS_OR_FAIL = {"pass": say("Pass"), "fail": say("Fail")}
_FIRST = ("nominal", "minimum", "channels")


def attribute_fields(standard: Standard, kind: str) -> list[Field]:
    """One that names a key of every instrument, such as the maker, is among the identity's fields."""
    identity = {one.key for one in IDENTITY}
    attributes = sorted(
        standard.attributes_of[kind].items(), key=lambda item: (item[0] not in _FIRST, not item[1].choices)
    )
    fields = [
        _with_its_unit(standard, _attribute_field(f"instrument.{name}", one)) for name, one in attributes
    ]
    return [one for one in fields if one.key not in identity]


def _with_its_unit(standard: Standard, one: Field) -> Field:
    is_size = one.key in ("instrument.nominal", "instrument.minimum")
    if standard.measurement.error_unit and not is_size:
        return replace(one, unit=unit_beside("", standard, one.unit))
    return replace(one, follows_nominal=dimension(one.unit) == dimension(standard.attributes["nominal"].unit))


def _attribute_field(key: str, attribute: Attribute) -> Field:
    plain = Field(key, attribute.title, "text", attribute.unit, attribute.required, attribute.default)
    if attribute.type == "yes_no":
        default = (
            {True: "yes", False: "no"}[attribute.default]
            if isinstance(attribute.default, bool)
            else attribute.default
        )
        return replace(plain, form="choice", choices=_YES_OR_NO, default=default)
    if attribute.type == "list":
        hint = say("several, with ; between them")
        details = [hint, *attribute.choices]
        items = attribute.default if isinstance(attribute.default, list) else []
        default = "; ".join(brief(item) if isinstance(item, float) else item for item in items) or None
        return replace(
            plain, label=say("{title} ({details})", title=attribute.title, details=details), default=default
        )
    if attribute.choices:
        return replace(plain, form="choice", choices=attribute.choices)
    if attribute.type == "text":
        return plain
    return replace(plain, form="quantity" if attribute.unit else "count")


def inspection_fields(standard: Standard, kind: str) -> list[Field]:
    inspections = standard.inspections_of(kind).items()
    return [
        Field(f"inspections.{name}", one.title, "choice", choices=_PASS_OR_FAIL) for name, one in inspections
    ]


def observation_fields(standard: Standard, kind: str, per: str) -> list[Field]:
    """What is recorded `per` series or delivery. The keys are those of a series."""
    return [
        Field(f"observations.{name}", one.title, "quantity", one.unit, one.required)
        for name, one in standard.observations_of(kind).items()
        if one.per == per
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
class WeighingPlan:
    """What the standard's plan lays out for one instrument. A count of 0 asks for no such step."""

    settings: list[Quantity]
    channels: int
    repetitions: int
    directions: list[str | None]
    runs: list[int | None]
    prewettings: int = 0
    deliveries_per_tip: int = 0
    blank_below: Quantity | None = None
    is_filled: bool = False

    def needs_blank(self, setting: Quantity) -> bool:
        if not self.blank_below:
            return False
        return setting.to(self.blank_below.unit) < self.blank_below.number


def grid(standard: Standard, instrument: Mapping[str, object]) -> WeighingPlan:
    with located("instrument"):
        described = validated(Instrument, instrument)
    scope = Scope(standard, instrument_values(described, standard, complete=False))
    unit, plan = shown_unit(described, standard.measurement.setting_unit), standard.plan
    settings = [size for formula in plan.settings for size in _sizes(scope, formula, unit)]
    directions: list[str | None] = [*standard.fit.directions] if standard.fit else []
    return WeighingPlan(
        settings=list(dict.fromkeys(settings)),
        channels=described.channels,
        repetitions=max(_count(scope, plan.repetitions), 1),
        directions=directions or [None],
        runs=[*range(1, min(_count(scope, plan.runs), MOST_RUNS) + 1)] or [None],
        prewettings=_count(scope, plan.prewettings),
        deliveries_per_tip=_count(scope, plan.deliveries_per_tip),
        blank_below=next(iter(_sizes(scope, plan.blank_below, unit)), None),
        is_filled=plan.is_filled is not None and scope.applies(plan.is_filled, "plan"),
    )


def _sizes(scope: Scope, formula: Formula | None, unit: str) -> list[Quantity]:
    """A formula may give a list of settings, or none for this instrument."""
    try:
        found = scope.run(formula, "plan") if formula else ()
    except Missing:
        return []
    values = found if isinstance(found, tuple) else [found]
    if not all(isinstance(value, float) for value in values):
        raise InputError("must give a number; correct the standard's file", "plan", scope.standard.id)
    return [parse_quantity(f"{brief(value / float(size_of(unit)), 9)} {unit}") for value in values]


def _count(scope: Scope, formula: Formula | None) -> int:
    try:
        count = scope.number(formula, "plan") if formula else 0
    except Missing:
        return 0
    return min(max(int(count), 0), MAX_REPETITIONS)


def with_read_units(fields: Iterable[Field], standard: Standard, nominal: object) -> list[Field]:
    """Each labelled with the unit in which a bare number is read, which follows the nominal value's."""
    try:
        nominal_unit = parse_quantity(nominal).unit
    except InputError:
        nominal_unit = ""
    return [replace(one, unit=unit_beside(nominal_unit, standard, one.unit)) for one in fields]


def observed_on(standard: Standard, instrument: Mapping[str, object], per: str) -> list[Field]:
    fields = observation_fields(standard, str(instrument["kind"]), per)
    return with_read_units(fields, standard, instrument.get("nominal"))

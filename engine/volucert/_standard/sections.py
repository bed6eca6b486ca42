"""The entries of a standard's file, section by section. docs/standard-format.md explains each key."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from .._errors import InputError
from .._validation import Model, Number, String, Unit, Whole
from .parts import BaseUnit, Expression, Name, Source, Sourced, Titled, Words

Column = Literal[
    "channel", "setting", "n", "mean", "error", "error_percent", "sd", "cv_percent", "residual", "expanded", "k",
    "systematic_limit", "acceptance_limit", "random_limit", "probability", "verdict",
]  # fmt: skip
RawColumn = Literal["reading", "value", "results"]


class Measurement(Model):
    title: Words
    reading_unit: BaseUnit
    setting_unit: BaseUnit
    result_unit: BaseUnit
    factor: Name | None = Field(
        None, description="The formula that the raw record prints beside each reading."
    )


class Kind(Model):
    title: Words
    choices: dict[Name, list[String]] = Field(
        {}, description="The choices of an attribute that this kind allows."
    )
    defaults: dict[Name, String] = {}


class Declared(Model):
    """Something that a record may give: a piece of equipment, or a limit of its own."""

    title: Words
    unit: BaseUnit = ""


class Input(Declared):
    required: bool = False
    plausible: tuple[Number, Number] | None = Field(
        None, description="Outside this range the value is refused."
    )


class Attribute(Input):
    choices: dict[String, Words] = {}
    default: str | float | None = None
    kinds: list[Name] = Field([], description="The kinds that have this attribute; empty for all.")


class Condition(Input):
    plausible_change: Number | None = None
    assume: Expression | None = Field(None, description="What stands in where the record has no value.")
    notice: bool = Field(True, description="Whether assuming it is worth a notice.")
    source: Source | None = None

    @model_validator(mode="after")
    def _sourced(self) -> Self:
        if self.assume and not self.source:
            raise InputError("missing; an assumed value needs a source", "source")
        return self


class Definition(Titled):
    formula: Expression
    unit: BaseUnit = ""
    valid: dict[Name, tuple[Number, Number]] = {}
    outside: Literal["refuse", "notice"] = "refuse"


class Term(Titled):
    acts_on: Name
    stated_in: str | None = Field(
        None, description="Where the record states it: balance.accuracy, uncertainty.meniscus."
    )
    standard: Expression | None = None
    half_width: Expression | None = None
    dof: Expression | None = None
    single: Expression | None = Field(None, description="Its standard uncertainty for a single delivery.")
    when: Expression | None = None
    count: Whole = Field(1, ge=1, le=100)
    system: bool = Field(True, description="Part of the measuring system's uncertainty.")
    essential: bool = Field(False, description="Without it there is no budget.")
    common: bool = Field(True, description="The same error in every series, for a fit.")

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        if (self.standard and self.half_width) or not (self.stated_in or self.standard or self.half_width):
            raise InputError(
                "give stated_in, or one of standard and half_width, or stated_in with one of them to fall back on"
            )
        return self


class Coverage(Sourced):
    k: Number | None = Field(None, ge=1, le=10, description="A fixed coverage factor; without it, Student's.")
    probability: Number = Field(gt=50, lt=100)


class Rounding(Sourced):
    digits: Whole = Field(ge=1, le=6)
    uncertainty: Literal["half_even", "up"]


class LimitSet(Sourced):
    when: Expression | None = None
    systematic: Expression | None = None
    systematic_percent: Expression | None = None
    random: Expression | None = None
    random_percent: Expression | None = None
    reference_only: bool = False

    @model_validator(mode="after")
    def _one_form_each(self) -> Self:
        if (self.systematic and self.systematic_percent) or (self.random and self.random_percent):
            raise InputError(
                "a limit is either absolute or a percentage; remove one (in an overlay, with remove)"
            )
        if not (self.systematic or self.systematic_percent or self.random or self.random_percent):
            raise InputError("give at least one of systematic, systematic_percent, random and random_percent")
        return self


class Rule(Titled):
    require: Expression
    severity: Literal["required", "advisory"]
    each: Literal["record", "equipment", "stage", "channel", "series"] = "record"
    when: Expression | None = None
    unit: BaseUnit = Field("", description='The unit of the compared values, or "date".')
    check: Name | None = Field(None, description="The check's id, where two rules share one.")
    fails_instrument: bool = False
    improve: bool = Field(False, description="Work out which term of u_system to improve when it is not met.")


class Statement(Sourced):
    text: Words
    when: Expression | None = None


class Fit(Titled):
    directions: dict[Name, Words] = {}


class Plan(Model):
    """The grid that a blank record, a bench sheet and the workbench lay out."""

    repetitions: Expression
    settings: list[Expression] = Field([], max_length=50)


class Layout(Model):
    tables: list[list[Column]] = Field(min_length=1, max_length=4)
    labels: dict[Column | RawColumn, Words] = {}
    requires: list[str] = Field([], description="Further fields of the record that a certificate needs.")
    raw_reading_unit: Unit | None = None
    raw_items: list[Name] = Field(
        [], description="Attributes that the raw record lists as items of the calibration."
    )


class Expectation(Model):
    path: str = Field(description="A place in the result JSON, such as series.0.mean.")
    value: str | float | None = None
    tolerance: Number = Field(0, ge=0)
    printed: str = Field("", description="What the publication prints, in the same unit.")
    reason: str = Field("", description="Why the printed value differs.")


class Example(Sourced):
    title: String
    record: dict[str, Any]
    expect: list[Expectation] = Field(min_length=1)

"""What a standard asks a record to give."""

from typing import Literal, Self

from pydantic import Field, model_validator

from ..._ground.errors import InputError, located
from ..._ground.quantities import check_unit
from ..._ground.validation import Model, Number, String, Unit
from ..entry_types import BaseUnit, Expression, Name, Source, Titled, Words


class MeasuredQuantity(Model):
    title: Words
    reading_unit: BaseUnit
    setting_unit: BaseUnit
    result_unit: BaseUnit
    error_unit: Unit | None = Field(
        None, description="For errors, limits and uncertainties, in place of the nominal value's unit."
    )
    factor: Name | None = Field(
        None, description="The formula that the raw record prints beside each reading."
    )
    all_equipment_terms: bool = Field(
        False, description="With a piece of equipment's accuracy, the budget takes its resolution and drift."
    )

    @model_validator(mode="after")
    def _errors_are_like_results(self) -> Self:
        if self.error_unit:
            with located("error_unit"):
                check_unit(self.error_unit, self.result_unit)
        return self


class Kind(Model):
    title: Words
    choices: dict[Name, list[String]] = Field(
        {}, description="The choices of an attribute that this kind allows."
    )
    defaults: dict[Name, String] = {}


class Declared(Model):
    """Something that a record may give, such as a limit of its own."""

    title: Words
    unit: Unit = ""


class EquipmentRole(Declared):
    measures: Name | None = Field(
        None,
        description="The reading, condition or observation that it gives. It is used where that is recorded.",
    )


class Input(Declared):
    required: bool = False
    plausible: tuple[Number, Number] | None = Field(
        None, description="Outside this range the value is refused."
    )
    typical: Number | None = Field(None, description="What `standards try` starts from.")


class Attribute(Input):
    type: Literal["number", "text", "yes_no", "list"] = Field(
        "number",
        description="A list holds choices where there are any, numbers where there is a unit, else texts.",
    )
    choices: dict[String, Words] = {}
    default: bool | str | float | list[str | float] | None = None
    kinds: list[Name] = Field([], description="The kinds that have this attribute; empty for all.")
    carried_over: bool = Field(
        False, description="It describes the instrument, so its next calibration starts with the same value."
    )

    @model_validator(mode="after")
    def _fits_its_type(self) -> Self:
        if self.type in ("text", "yes_no") and (self.choices or self.unit):
            raise InputError(
                f"an attribute of type {self.type} has neither choices nor a unit; remove them", "type"
            )
        return self


class Condition(Input):
    plausible_change: Number | None = None
    assume: Expression | None = Field(None, description="What stands in where the record has no value.")
    notice: bool = Field(True, description="Whether assuming it is worth a notice.")
    ref_type: String = Field("", description="Its name among the DCC's refTypes, beside our own.")
    source: Source | None = None

    @model_validator(mode="after")
    def _sourced(self) -> Self:
        if self.assume and not self.source:
            raise InputError("missing; an assumed value needs a source", "source")
        return self


class Observation(Input):
    """A value that is recorded beside the readings."""

    per: Literal["series", "delivery"]
    kinds: list[Name] = Field([], description="The kinds that have this observation; empty for all.")
    decimals: int | None = Field(None, ge=0, le=12, description="As printed in a table of results.")


class InspectionItem(Titled):
    """A look at the instrument, which passes or fails."""

    kinds: list[Name] = Field([], description="The kinds that have this inspection; empty for all.")
    severity: Literal["required", "advisory"] = "required"

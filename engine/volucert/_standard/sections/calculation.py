"""How a standard turns readings into a result and its uncertainty."""

from typing import Literal, Self

from pydantic import Field, model_validator

from ..._ground.errors import InputError
from ..._ground.validation import Number, Unit, Whole
from ..entry_types import Conditional, Expression, Name, Sourced, Titled, Words


class Definition(Titled):
    formula: Expression
    unit: Unit = ""
    valid: dict[Name, tuple[Number, Number]] = {}
    outside: Literal["refuse", "notice"] = "refuse"
    decimals: int | None = Field(None, ge=0, le=12, description="As printed in a table of results.")


class Term(Titled):
    acts_on: Name
    stated_in: str | None = Field(
        None, description="Where the record states it: balance.accuracy, uncertainty.meniscus."
    )
    standard: Expression | None = None
    half_width: Expression | None = None
    distribution: Literal["rectangular", "triangular", "arcsine"] | None = Field(
        None, description="Of a size given by formula. A half_width is rectangular without it."
    )
    dof: Expression | None = None
    single: Expression | None = Field(None, description="Its standard uncertainty for a single delivery.")
    at_least: Expression | None = Field(None, description="A floor on the stated standard uncertainty.")
    mean_of: Expression | None = Field(
        None, description="The stated size is of one value, and the result is the mean of this many."
    )
    when: Expression | None = None
    count: Whole = Field(1, ge=1, le=100)
    system: bool = Field(True, description="Part of the measuring system's uncertainty.")
    essential: bool = Field(False, description="Without it there is no budget.")
    expected: bool = Field(
        False, description="Without it the verdict is qualified: the budget is incomplete."
    )
    common: bool = Field(True, description="The same error in every series, for a fit.")

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        by_formula = self.standard or self.half_width
        if (self.standard and self.half_width) or not (self.stated_in or by_formula):
            raise InputError(
                "give stated_in, or one of standard and half_width, or stated_in with one of them to fall back on"
            )
        if self.distribution and not by_formula:
            raise InputError(
                "a record states its own distribution; remove this, or give half_width", "distribution"
            )
        return self

    @property
    def record_field(self) -> str:
        """Where a record would state it."""
        name = self.stated_in or ""
        return name if name.startswith("uncertainty.") else f"equipment.{name}"


class TypedInput(Sourced, Conditional):
    """An input that takes the place of a computed value. The series is worked out both ways."""

    replaces: Expression = Field(description="What the model uses where the record does not give the input.")
    when: Expression | None = Field(None, description="Worked out without the input, as `replaces` is.")
    check: Name = Field("typed_inputs", description="The check whose rules can read its `mean_shift`.")


class Coverage(Sourced):
    k: Number | None = Field(None, ge=1, le=10, description="A fixed coverage factor; without it, Student's.")
    probability: Number = Field(gt=50, lt=100)


class Rounding(Sourced):
    digits: Whole = Field(ge=1, le=6)
    uncertainty: Literal["half_even", "up"]


class Fit(Titled):
    directions: dict[Name, Words] = {}

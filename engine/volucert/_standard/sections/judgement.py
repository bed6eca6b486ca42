"""What a standard holds a result against."""

from typing import Literal, Self

from pydantic import Field, model_validator

from ..._ground.errors import InputError
from ..._ground.validation import Number, Unit
from ..entry_types import Conditional, Expression, Name, Sourced, Titled, Words

Group = Literal["stage", "channel", "setting", "run", "point"]
Subject = Literal["record", "equipment", Group, "series", "delivery"]


class DecisionRule(Sourced):
    """For a record that names none; with `required`, for every record."""

    rule: Literal["simple", "guarded", "non_binary"]
    guard_band: Number = Field(1.0, ge=0, le=10, description="In multiples of U.")
    required: bool = Field(False, description="A record may widen the guard band, and change nothing else.")


class LimitSet(Sourced):
    when: Expression | None = None
    systematic: Expression | None = None
    systematic_percent: Expression | None = None
    random: Expression | None = None
    random_percent: Expression | None = None
    reference_only: bool = False
    only_if_confirmed: bool = Field(
        False, description="While it is unconfirmed, the next set is used in its place."
    )
    fallback: bool = Field(False, description="It is tried only for a record that does not pass without it.")

    @model_validator(mode="after")
    def _one_form_each(self) -> Self:
        if (self.systematic and self.systematic_percent) or (self.random and self.random_percent):
            raise InputError(
                "a limit is either absolute or a percentage; remove one (in an overlay, with remove)"
            )
        if not (self.systematic or self.systematic_percent or self.random or self.random_percent):
            raise InputError("give at least one of systematic, systematic_percent, random and random_percent")
        return self


class Rule(Titled, Conditional):
    require: Expression
    severity: Literal["required", "advisory"]
    each: Subject = "record"
    when: Expression | None = None
    unmet: Words | None = Field(
        None, description="The sentence that a certificate prints where it is not met."
    )
    unit: Unit = Field("", description='The unit of the compared values, or "date", or "result".')
    check: Name | None = Field(None, description="The check's id, where two rules share one.")
    fails_instrument: bool = False
    waivable: bool = Field(
        True, description="Whether [deviations] can waive it. A check of the instrument never is."
    )
    accepts_assumed: bool = Field(False, description="Whether assumed conditions may decide it.")
    improve: bool = Field(False, description="Work out which term of u_system to improve when it is not met.")
    can_cause_fail: bool = Field(
        False,
        description="Where it is not met, a failure may come from the measurement, and is inconclusive.",
    )
    fail_stands_if: Expression | None = Field(
        None, description="With can_cause_fail: when the failure is too large for that."
    )


class AccuracyClass(Titled):
    """A class that the result assigns: the first whose requirement every series meets."""

    require: Expression | None = Field(
        None, description="Without it, any pass that has no earlier class gets this one."
    )


class Cause(Sourced):
    """A likely cause of a failed series. It is advice, and decides nothing."""

    when: Expression
    text: Words


class FurtherResult(Titled):
    """A second measured quantity, with its own uncertainty and row. It is worked out for each series that has its inputs."""

    of: Name = Field(description="The formula that gives it.")
    limit: Expression | None = Field(None, description="Its largest permitted size, in that formula's unit.")
    when: Expression | None = Field(None, description="For which instruments it is measured.")


class Summary(Titled):
    """A table on the certificate, with a row for each group of series."""

    each: Group
    columns: list[Name] = Field(min_length=1, max_length=8, description="Formulas on the group's lists.")


class Intended(Sourced):
    """Something that `standards check` would report, and that the author means."""

    finding: Literal[
        "no_limit", "limit_size", "out_of_line", "unreached", "fixed_outcome", "reversed", "unit"
    ]
    entries: list[str] = Field([], description="Only at these places, such as tables.sizes or rules.scatter.")
    when: Expression | None = Field(None, description="Only for these instruments and settings.")

    @model_validator(mode="after")
    def _says_where(self) -> Self:
        if not self.entries and not self.when:
            raise InputError("say where it is meant, with entries or with when")
        return self

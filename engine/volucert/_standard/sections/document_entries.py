"""What a standard says about the work's plan, its documents and its worked examples."""

from typing import Any, Literal

from pydantic import Field

from ..._ground.validation import Model, Number, String, Unit
from ..entry_types import Conditional, Expression, Name, Sourced, Words

COLUMNS = (
    "channel", "setting", "n", "mean", "error", "error_percent", "sd", "cv_percent", "residual", "expanded", "k",
    "systematic_limit", "acceptance_limit", "random_limit", "probability", "verdict",
)  # fmt: skip
RAW_COLUMNS = ("reading", "value", "results")
Verdict = Literal["pass", "conditional_pass", "inconclusive", "conditional_fail", "fail", "not_assessed"]


class Statement(Sourced, Conditional):
    text: Words
    when: Expression | None = None


class DocumentKind(Sourced):
    """The first that applies is issued. With none, the document is a calibration certificate."""

    title: Words
    when: Expression | None = None
    attestation: Words | None = Field(
        None, description="The sentence that the signatories put their names to."
    )
    verdicts: dict[Verdict, Words] = Field({}, description="Its own words for pass, fail and the rest.")
    verdict_line: Words | None = Field(None, description="Its own words around the overall {verdict}.")
    activity: Literal["calibration", "verification", "check"] = "calibration"
    valid_months: Expression | None = Field(
        None, description="The period of validity, from the record's date."
    )
    needs_budget: bool = True


class Plan(Model):
    """The grid that a blank record, a bench sheet and the workbench lay out, and the steps between readings."""

    repetitions: Expression
    settings: list[Expression] = Field([], max_length=50)
    runs: Expression | None = Field(None, description="How many series each point needs. They all count.")
    prewettings: Expression | None = Field(
        None, description="Fillings before the first delivery; 0 for none."
    )
    deliveries_per_tip: Expression | None = Field(
        None, description="Deliveries between tip changes; 0 for none."
    )
    blank_below: Expression | None = Field(None, description="Settings under this need an evaporation blank.")
    is_filled: Expression | None = Field(
        None, description="Whether the instrument is filled and weighed, and delivers nothing."
    )
    reading_unit: Unit | None = Field(
        None, description="The unit that a new calibration's readings start with."
    )


class Layout(Model):
    tables: list[list[Name]] = Field(min_length=1, max_length=4)
    labels: dict[Name, Words] = {}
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

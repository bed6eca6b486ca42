"""The result and the standard as a certificate states them, whichever release made it. Nothing is recomputed."""

import datetime
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from .._evaluation import term_labels
from .._evaluation.result_types import Origin, Verdict
from .._ground.messages import Label, Message, say
from .._ground.quantities import size_of, with_unit
from .._ground.rounding import brief

_Number = Annotated[float, Field(gt=-1e60, lt=1e60)]
_Printed = Annotated[str, Field(pattern=r"^-?[0-9]{1,200}(\.[0-9]{1,200})?$")]


class _Stated(BaseModel):
    """A later release may add keys. Those with a default here were added after the first release."""

    model_config = ConfigDict(frozen=True, defer_build=True)


class StatedComparison(_Stated):
    id: Literal["systematic", "random"]
    found: _Number
    limit: _Number
    acceptance_limit: _Number
    unit: str
    origin: Origin
    clause: str
    decides: bool
    verdict: Verdict


class StatedUncertainty(_Stated):
    k: _Number
    expanded: _Number
    cmc: _Number | None


class StatedFigures(_Stated):
    mean: _Printed
    expanded: _Printed | None
    error: _Printed | None
    sd: _Printed | None


class StatedSeries(_Stated):
    stage: Literal["as_found", "as_left"]
    channel: int
    direction: str | None
    unit: str
    setting: _Number
    setting_unit: str
    n: int
    values: list[_Number]
    mean: _Number
    error: _Number | None
    error_percent: _Number | None
    sd: _Number | None
    cv_percent: _Number | None
    steps: dict[str, float]
    limits: dict[str, _Number | None]
    comparisons: list[StatedComparison]
    uncertainty: StatedUncertainty | None
    reported: StatedFigures
    conformance_probability: _Number | None
    verdict: Verdict
    columns: dict[str, _Number] = {}
    size_unit: str = ""
    run: int | None = None

    @property
    def size_scale(self) -> Decimal:
        """From `unit` to the one in which a row gives the setting and the mean."""
        return size_of(self.unit) / size_of(self.size_unit or self.unit)


class StatedFurtherRow(_Stated):
    reported: dict[str, _Printed]
    verdict: Verdict


class StatedFurther(_Stated):
    id: str
    title: str
    rows: list[StatedFurtherRow]


class StatedLine(_Stated):
    series: list[int]
    slope: _Number
    slope_uncertainty: _Number
    intercept: _Number
    intercept_uncertainty: _Number
    r_squared: _Number | None
    residuals: list[_Number]


class StatedCheck(_Stated):
    id: str
    status: str
    severity: str
    deviation: str | None


class StatedQualification(_Stated):
    id: str
    text: str


class StatedDocument(_Stated):
    id: str = "calibration"
    title: str | None = None
    valid_until: datetime.date | None = None


class StatedRevision(_Stated):
    id: str
    revision: int
    sha256: str


class StatedResult(_Stated):
    standard: StatedRevision
    verdict: Verdict
    as_found_verdict: Verdict | None
    reasons: list[str]
    series: list[StatedSeries]
    fits: list[StatedLine]
    checks: list[StatedCheck]
    qualifications: list[StatedQualification] | None = None
    document: StatedDocument = Field(default_factory=StatedDocument)
    assigned_class: str | None = None
    accredited: bool | None = None
    further: list[StatedFurther] = []

    @model_validator(mode="after")
    def _lines_are_of_its_series(self) -> Self:
        for line in self.fits:
            if len(line.series) != len(line.residuals) or set(line.series) - set(range(len(self.series))):
                raise ValueError
        return self

    @property
    def stage_verdicts(self) -> dict[str, Verdict]:
        """The last stage's verdict is the record's."""
        stages = sorted({str(series.stage) for series in self.series})
        if "as_found" not in stages and (self.as_found_verdict or not stages):  # it was not weighed as found
            stages.insert(0, "as_found")
        verdicts = dict.fromkeys(stages, self.as_found_verdict or self.verdict)
        return verdicts | {stages[-1]: self.verdict}

    def residual(self, index: int) -> float | None:
        lines = (line for line in self.fits if index in line.series)
        return next((line.residuals[line.series.index(index)] for line in lines), None)

    def label(self, index: int) -> Message:
        series = self.series[index]
        parts: list[object] = [with_unit(brief(series.setting, 9), series.setting_unit)]
        if any(other.channel > 1 for other in self.series):
            parts.append(say("channel {number}", number=series.channel))
        if series.run:
            parts.append(say("run {number}", number=series.run))
        if len(self.stage_verdicts) > 1:
            parts.append(term_labels.STAGES_IN_A_SENTENCE[series.stage])
        return Message("{parts}", {"parts": parts})


class _Limits(_Stated):
    reference_only: bool = False


class _DocumentKind(_Stated):
    verdicts: dict[str, str | dict[str, str]] = {}


class StatedRounding(_Stated):
    digits: int = Field(ge=1, le=6)
    uncertainty: str


class _Layout(_Stated):
    tables: list[list[str]]


class StatedStandard(_Stated):
    """As much of the embedded standard as is needed to read the pages."""

    id: str
    revision: int
    rounding: StatedRounding
    certificate: _Layout
    limits: dict[str, _Limits] = {}
    documents: dict[str, _DocumentKind] = {}

    @property
    def has_binding_limits(self) -> bool:
        return any(not limits.reference_only for limits in self.limits.values())

    def verdict_labels(self, document: str) -> dict[str, Label]:
        own = self.documents[document].verdicts if document in self.documents else {}
        return {
            name: Label({"en": words} if isinstance(words, str) else words) for name, words in own.items()
        }

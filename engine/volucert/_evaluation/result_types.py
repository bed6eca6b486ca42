"""What a Result is made of. Figures are unrounded and in the result's unit, unless they are Figures."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from .._ground.messages import Figure, Message, Text
from .._ground.quantities import size_of
from .._ground.rounding import brief
from .._standard.entry_types import Source

Verdict = Literal["pass", "conditional_pass", "inconclusive", "conditional_fail", "fail", "not_assessed"]
FAILED = ("fail", "conditional_fail")
PASSED = ("pass", "conditional_pass")
Status = Literal["met", "not_met", "unknown"]
Origin = Literal["standard", "record"]


@dataclass(frozen=True)
class Component:
    """One term of a budget. `standard` is in `unit`, and None where the record does not give the term."""

    id: str
    title: Text | Message
    acts_on: str
    unit: str
    standard: float | None
    distribution: str | None
    dof: float | None
    count: int
    sensitivity: float
    contribution: float
    share: float
    system: bool
    common: bool
    expected: bool = False
    unconfirmed: tuple[str, ...] = ()


@dataclass(frozen=True)
class Budget:
    """`probability` is the standard's. `attained_probability` is what k gives with these degrees of freedom."""

    system: float
    combined: float
    single: float
    dof: float | None
    k: float
    probability: float
    attained_probability: float
    expanded: float
    cmc: float | None
    components: tuple[Component, ...]

    @property
    def raised_to_cmc(self) -> bool:
        return self.expanded > self.k * self.combined


@dataclass(frozen=True)
class MonteCarlo:
    trials: int
    seed: int
    mean: float
    standard: float | None
    probability: float
    interval: tuple[float, float]
    gum_interval: tuple[float, float]
    tolerance: float
    agrees: bool


@dataclass(frozen=True)
class Limit:
    """`value` is absolute. A limit with a `percent` is compared with the relative error or with the CV.

    `layer` is the number of the overlay that set it.
    """

    value: float
    percent: float | None
    origin: Origin
    clause: str | Text
    formula: str
    reference_only: bool = False
    unconfirmed: tuple[str, ...] = ()
    layer: int = 0
    rests_on: frozenset[str] = frozenset()

    @property
    def decides(self) -> bool:
        return not self.reference_only and not self.unconfirmed


@dataclass(frozen=True)
class Assessment:
    """An error held against one limit.

    `found`, `bound` and `acceptance` are in the limit's own terms, % or absolute.
    """

    limit: Limit
    found: float
    bound: float
    acceptance: float
    verdict: Verdict


@dataclass(frozen=True)
class Delivery:
    reading: float
    water_temperature: float | None
    factor: float | None
    value: float
    observations: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class SeriesResult:
    """`evaporation` is the signed correction of each reading, in the readings' base unit.

    A series is `superseded` where a later one at its point decides in its place.
    `size_unit` is the nominal value's. Tables give the setting and the mean in it, where errors have another unit.
    """

    stage: str
    channel: int
    direction: str | None
    unit: str
    setting: float
    setting_unit: str
    size_unit: str
    label: Message
    n: int
    values: tuple[float, ...]
    deliveries: tuple[Delivery, ...]
    excluded: Mapping[int, str]
    outliers: tuple[int, ...]
    evaporation: float | None
    mean: float
    error: float | None
    error_percent: float | None
    sd: float | None
    cv_percent: float | None
    inputs: Mapping[str, float]
    steps: Mapping[str, float]
    uncertainty: Budget | None
    budget_lacks: tuple[str, ...]
    monte_carlo: MonteCarlo | None
    limits: Mapping[str, float | None]
    deciding: Mapping[str, Assessment]
    beside: Mapping[str, Assessment]
    reported: Mapping[str, Figure]
    conformance_probability: float | None
    verdict: Verdict
    observations: Mapping[str, float] = field(default_factory=dict)
    columns: Mapping[str, float] = field(default_factory=dict)
    superseded: bool = False
    causes: tuple[Text, ...] = ()
    run: int | None = None

    def as_size(self, figure: str) -> Figure:
        """A printed figure, with the same digits in `size_unit`."""
        if self.size_unit == self.unit:
            return Figure(figure)
        places = (size_of(self.unit) / size_of(self.size_unit)).adjusted()
        return Figure(f"{Decimal(figure).scaleb(places):f}")

    @property
    def printed_setting(self) -> tuple[Figure, str]:
        if self.setting_unit != self.unit:
            return brief(self.setting, 9), self.setting_unit
        return brief(self.setting * float(size_of(self.unit) / size_of(self.size_unit)), 9), self.size_unit


@dataclass(frozen=True)
class Check:
    id: str
    title: Text
    status: Status
    severity: Literal["required", "advisory"]
    source: Source
    comparisons: tuple[Message, ...] = ()
    series: int | None = None
    stage: str | None = None
    channel: int | None = None
    equipment: str | None = None
    where: Message | Text | None = None
    fails_instrument: bool = False
    waivable: bool = True
    deviation: str | Text | None = None
    unconfirmed: tuple[str, ...] = ()
    advice: Message | None = None
    shortfall: Message | None = None


@dataclass(frozen=True)
class Line:
    """A straight line through the means of one direction. `series` are the indices of its points."""

    stage: str
    direction: str | None
    series: tuple[int, ...]
    slope: float
    slope_uncertainty: float
    intercept: float
    intercept_uncertainty: float
    correlation: float
    dof: float
    r_squared: float | None
    residuals: tuple[float, ...]


@dataclass(frozen=True)
class Notice:
    """`remedy` is for whoever runs the program, and stays off the certificate.

    One that is `at_issue` says what the certificate leaves out, and is repeated when that is made.
    """

    id: str
    message: Message
    remedy: Message | None = None
    on_certificate: bool = True
    at_a_glance: bool = True
    at_issue: bool = False


@dataclass(frozen=True)
class Qualification:
    """Changes no verdict, and stands wherever the verdict does."""

    id: str
    message: Message


@dataclass(frozen=True)
class Inspection:
    """A look at the instrument itself. `passed` is None where it was not recorded."""

    id: str
    title: Text
    passed: bool | None
    note: str | Text = ""


@dataclass(frozen=True)
class OwnColumn:
    """A figure that the standard itself names: an observation, or a further result."""

    id: str
    title: Text | Message | str
    unit: str


@dataclass(frozen=True)
class FurtherRow:
    """`figures` are unrounded and `reported` as printed, both by the id of their column."""

    stage: str
    label: object
    figures: Mapping[str, float]
    reported: Mapping[str, Figure]
    verdict: Verdict
    series: tuple[int, ...]
    budget: Budget | None = None
    budget_lacks: tuple[str, ...] = ()


@dataclass(frozen=True)
class FurtherTable:
    """Figures beside those of the series: a further measured `result`, or a `summary` of groups of series."""

    id: str
    sort: Literal["result", "summary"]
    title: Text
    columns: tuple[OwnColumn, ...]
    rows: tuple[FurtherRow, ...]
    clause: str


@dataclass(frozen=True)
class DocumentWording:
    """What the standard calls the document of this result. What it leaves out is a calibration certificate's."""

    id: str = "calibration"
    title: Text | None = None
    attestation: Message | None = None
    verdict_labels: Mapping[str, Text] = field(default_factory=dict)
    verdict_line: Text | None = None
    # What the work is called in labels such as "Date of calibration": calibration, verification, check or service.
    activity: str = "calibration"
    needs_budget: bool = True
    valid_until: datetime.date | None = None

"""The frozen result of one record under one standard: its public face, and all that is behind it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .._ground.messages import Message, Text, english
from .._record import Record
from .._standard import Standard
from .calibration.equipment_corrections import Corrections
from .result_types import (
    Check,
    DocumentWording,
    FurtherTable,
    Inspection,
    Line,
    Notice,
    OwnColumn,
    Qualification,
    SeriesResult,
    Verdict,
)


@dataclass(frozen=True)
class Result:
    """`verdict`, `record` and `standard` are at hand; `to_dict()` has every figure, as docs/result.md describes."""

    verdict: Verdict
    record: Record = field(repr=False)
    standard: Standard = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        from .result_json import as_dict

        return as_dict(evaluation_of(self), english)

    def to_json(self) -> str:
        from .result_json import as_json

        return as_json(self.to_dict())


@dataclass(frozen=True, repr=False)
class Evaluation(Result):
    """A result as the package's own parts read it. Its further fields are not public."""

    series: tuple[SeriesResult, ...]
    checks: tuple[Check, ...]
    fits: tuple[Line, ...]
    stage_verdicts: Mapping[str, Verdict]
    line_figures: Mapping[str, Mapping[str, float]]
    further: tuple[FurtherTable, ...]
    reasons: tuple[Message, ...]
    notices: tuple[Notice, ...]
    statements: tuple[Message, ...]
    qualifications: tuple[Qualification, ...]
    inspections: tuple[Inspection, ...]
    columns: tuple[OwnColumn, ...]
    assigned_class: Text | None
    document: DocumentWording
    used_equipment: tuple[str, ...]
    traceable: bool
    accredited: bool | None
    withheld_claims: tuple[Message | Text, ...]
    makes_decision: bool
    corrections: Corrections

    @property
    def remarks_at_issue(self) -> list[Message]:
        """What the certificate will leave out, and what to do about it."""
        told = [(notice.message, notice.remedy) for notice in self.notices if notice.at_issue]
        return [sentence for pair in told for sentence in pair if sentence]


def evaluation_of(result: Result) -> Evaluation:
    if not isinstance(result, Evaluation):
        raise TypeError("a Result comes from volucert.evaluate")
    return result

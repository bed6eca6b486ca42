"""All that is worked out from a calibration."""

from collections.abc import Mapping
from dataclasses import dataclass

from .._ground.messages import Message, Text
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


@dataclass(frozen=True, repr=False)
class ResultContents:
    verdict: Verdict
    record: Record
    standard: Standard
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

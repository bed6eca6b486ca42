"""Put a judgement and its words together as a Result."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..calibration import Calibration
from ..judge import CheckOutcome, JudgedSeries, Judgement, assign_class
from ..measure import LineFigures
from ..result import Evaluation
from ..result_types import Inspection, Line, OwnColumn, SeriesResult
from .accreditation import accreditation
from .causes import likely_causes
from .check_results import check_result
from .further_tables import further_tables
from .notices import notices
from .qualifications import qualifications
from .reasons import reasons
from .statements import applied_corrections, wording


def explain(
    calibration: Calibration,
    judgement: Judgement,
    series: Sequence[JudgedSeries],
    outcomes: Sequence[CheckOutcome],
    results: Sequence[SeriesResult],
    lines: tuple[Line, ...],
    line_figures: Mapping[str, LineFigures],
) -> Evaluation:
    standard = calibration.standard
    results = _in_context(calibration, judgement, series, results)
    checks = tuple(check_result(calibration, outcome, results) for outcome in outcomes)
    further = further_tables(calibration, series, outcomes, results, line_figures)
    assigned_class = assign_class(calibration, judgement)
    worded = wording(calibration, judgement, outcomes, assigned_class, results)
    scope = accreditation(calibration, worded.document, series)
    on_claims = [scope.notice, *(claim.notice(calibration) for claim in worded.withheld)]
    return Evaluation(
        verdict=judgement.verdict,
        record=calibration.record,
        standard=standard,
        series=results,
        checks=checks,
        fits=lines,
        stage_verdicts=judgement.stage_verdicts,
        line_figures={
            stage: line_figures[stage].known() if stage in line_figures else {}
            for stage in judgement.stage_verdicts
        },
        further=further,
        reasons=reasons(calibration, judgement, results, further),
        notices=(*filter(None, on_claims), *notices(calibration, series, results, checks, lines)),
        statements=worded.statements,
        qualifications=qualifications(calibration, judgement, series, outcomes, results),
        inspections=_inspections(calibration),
        columns=_columns(calibration, results),
        assigned_class=standard.classes[assigned_class].title if assigned_class else None,
        document=worded.document,
        used_equipment=calibration.used_equipment,
        traceable=_is_traceable(calibration),
        accredited=scope.accredited,
        withheld_claims=tuple(claim.words for claim in worded.withheld),
        corrections=applied_corrections(calibration),
        makes_decision=_makes_decision(calibration, judgement),
    )


def _in_context(
    calibration: Calibration,
    judgement: Judgement,
    series: Sequence[JudgedSeries],
    results: Sequence[SeriesResult],
) -> tuple[SeriesResult, ...]:
    """Each series, with what only the others can tell about it."""
    standing = set(judgement.series)
    found = []
    for judged, result in zip(series, results, strict=True):
        causes = likely_causes(calibration, judged, series)
        if causes or judged not in standing:
            result = replace(result, superseded=judged not in standing, causes=causes)
        found.append(result)
    return tuple(found)


def _inspections(calibration: Calibration) -> tuple[Inspection, ...]:
    record, found = calibration.record, []
    for name, item in calibration.standard.inspections_of(record.instrument.kind).items():
        outcome = record.inspections.get(name)
        if outcome:
            found.append(Inspection(name, item.title, outcome.result == "pass", outcome.note))
        else:
            found.append(Inspection(name, item.title, None))
    return tuple(found)


def _columns(calibration: Calibration, results: Sequence[SeriesResult]) -> tuple[OwnColumn, ...]:
    standard, columns = calibration.standard, []
    for name in standard.own_columns:
        if any(name in one.columns for one in results):
            title = standard.certificate.labels.get(name) or standard.declared[name].title
            columns.append(OwnColumn(name, title, calibration.shown_unit(standard.unit_of(name))))
    return tuple(columns)


def _is_traceable(calibration: Calibration) -> bool:
    """All the equipment that was used has a certificate, which was valid on the day."""
    record = calibration.record
    for role in calibration.used_equipment:
        equipment = record.equipment.get(role)
        if not equipment or not equipment.certificate:
            return False
        if not equipment.valid_until or not record.date or equipment.valid_until < record.date:
            return False
    return bool(record.series and calibration.used_equipment)


def _makes_decision(calibration: Calibration, judgement: Judgement) -> bool:
    limits = calibration.standard.limits.values()
    return judgement.verdict != "not_assessed" or any(not entry.reference_only for entry in limits)

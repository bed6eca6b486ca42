"""Which document a result gets, and the sentences about its method."""

import calendar
import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..._ground.formula import Missing, Value
from ..._ground.messages import Figure, Message, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief
from ..._standard import Scope
from ..._standard.sections import DocumentKind, LimitSet, Statement
from ..calibration import Calibration
from ..calibration.equipment_corrections import Corrections
from ..judge import CheckOutcome, JudgedSeries, Judgement
from ..result_types import FAILED, DocumentWording, SeriesResult
from .inherited_claims import InheritedClaims, WithheldClaim
from .sentences import filled_in, some_of

_MOST_MONTHS = 1200


@dataclass(frozen=True)
class DocumentText:
    document: DocumentWording
    statements: tuple[Message, ...]
    withheld: tuple[WithheldClaim, ...]


def wording(
    calibration: Calibration,
    judgement: Judgement,
    checks: Sequence[CheckOutcome],
    assigned_class: str | None,
    results: Sequence[SeriesResult],
) -> DocumentText:
    outcome = {
        "verdict": judgement.verdict,
        "assigned_class": assigned_class,
        "own_limits_used": any(one.limits.own for one in judgement.series),
        "all_assessed": _all_assessed(judgement, checks),
        "fallback_unconfirmed": _fallback_unconfirmed(calibration, judgement),
        **_counts(checks),
    }
    names = {**calibration.names, **calibration.at("as_left").names, **calibration.provide(outcome)}
    claims = InheritedClaims(calibration, judgement)
    document = _document(calibration, names, claims)
    names.update(_document_names(calibration, document.id, document.valid_until))
    statements = (
        *_statements(calibration, names, claims),
        *_evaporation(calibration, results),
        *_corrections(calibration),
    )
    return DocumentText(document, statements, tuple(claims.withheld))


def _all_assessed(judgement: Judgement, checks: Sequence[CheckOutcome]) -> bool:
    """Every point was held against all its limits, and no check of the instrument speaks against it."""
    if any(
        check.unconfirmed and check.rule.fails_instrument and check.status == "not_met" for check in checks
    ):
        return False
    for series in judgement.series:
        deciding = series.decision.deciding
        unconfirmed = {kind for kind, limit in series.limits.beside.items() if limit.unconfirmed}
        if "systematic" not in deciding or unconfirmed - set(deciding):
            return False
    return True


def _fallback_unconfirmed(calibration: Calibration, judgement: Judgement) -> bool:
    """Whether the failure might not stand under wider limits that the lab has not confirmed."""
    failed = [one for one in judgement.series if one.verdict in FAILED]
    for name, entry in calibration.standard.limits.items():
        place = f"limits.{name}"
        if not failed or not entry.fallback or place not in calibration.unconfirmed:
            continue
        if all(_is_within(calibration, place, entry, one) for one in failed):
            return True
    return False


def _is_within(calibration: Calibration, place: str, entry: LimitSet, series: JudgedSeries) -> bool:
    scope, error = Scope(calibration.standard, series.names), series.measurement.error
    if not entry.systematic or error is None or not scope.applies(entry.when, place):
        return False
    try:
        return abs(error) <= scope.number(entry.systematic, place)
    except Missing:
        return False


def _counts(checks: Sequence[CheckOutcome]) -> dict[str, float]:
    procedure = [(check.status, check.is_required) for check in checks if not check.rule.fails_instrument]
    unmet = procedure.count(("not_met", True))
    doubtful = procedure.count(("not_met", False)) + procedure.count(("unknown", True))
    waived = [check for check in checks if check.is_waived and check.status != "met"]
    of_equipment = [check.status for check in checks if check.subject.equipment and check.is_required]
    return {
        "unmet_equipment_checks": float(of_equipment.count("not_met")),
        "unmet_checks": float(unmet),
        "open_checks": float(unmet + doubtful),
        "unproven_checks": float(unmet + doubtful + procedure.count(("unknown", False))),
        "waived_checks": float(sum(check.rule.severity == "required" for check in waived)),
    }


def _document_names(calibration: Calibration, name: str, expires: datetime.date | None) -> dict[str, Value]:
    return calibration.provide({"document": name, "expires": expires and float(expires.toordinal())})


def _document(
    calibration: Calibration, names: Mapping[str, Value], claims: InheritedClaims
) -> DocumentWording:
    if calibration.record.is_returned_unweighed:
        return DocumentWording("service_report", activity="service", needs_budget=False)
    for name, kind in calibration.standard.documents.items():
        place = f"documents.{name}"
        scope = Scope(calibration.standard, names)
        if not scope.applies(kind.when, place) or calibration.unconfirmed_among({place, *scope.used}):
            continue
        if claims.withholds(place, kind.when, names, kind.title):
            continue
        expires = _expiry(calibration, scope, kind, place)
        scope = Scope(calibration.standard, {**names, **_document_names(calibration, name, expires)})
        return DocumentWording(
            id=name,
            title=kind.title,
            attestation=filled_in(calibration, kind.attestation, scope) if kind.attestation else None,
            verdict_labels={str(verdict): label for verdict, label in kind.verdicts.items()},
            verdict_line=kind.verdict_line,
            activity=kind.activity,
            needs_budget=kind.needs_budget,
            valid_until=expires,
        )
    return DocumentWording()


def _expiry(calibration: Calibration, scope: Scope, kind: DocumentKind, place: str) -> datetime.date | None:
    """The last day of the period: a year from 2 March ends on 1 March. An unconfirmed period is not printed."""
    date = calibration.record.date
    if not kind.valid_months or not date:
        return None
    try:
        months = round(scope.number(kind.valid_months, place))
    except Missing:
        return None
    years, month = divmod(date.month - 1 + months, 12)
    if (
        calibration.unconfirmed_among(scope.used)
        or not 0 < months <= _MOST_MONTHS
        or date.year + years > datetime.MAXYEAR
    ):
        return None
    days_in_month = calendar.monthrange(date.year + years, month + 1)[1]
    return datetime.date(date.year + years, month + 1, 1) + datetime.timedelta(
        min(date.day - 2, days_in_month - 1)
    )


def _statements(
    calibration: Calibration, names: Mapping[str, Value], claims: InheritedClaims
) -> list[Message]:
    """With nothing weighed, only those that depend on the outcome are true."""
    if calibration.record.is_returned_unweighed:
        return []
    scope = Scope(calibration.standard, names)
    found = []
    for name, statement in calibration.standard.statements.items():
        if not calibration.record.series and not _is_about_the_outcome(calibration, statement):
            continue
        place = f"statements.{name}"
        if not scope.applies(statement.when, place):
            continue
        sentence = filled_in(calibration, statement.text, scope)
        if sentence and not claims.withholds(place, statement.when, names, sentence):
            found.append(sentence)
    return found


def _is_about_the_outcome(calibration: Calibration, statement: Statement) -> bool:
    read = calibration.standard.rests_on(statement.when.names if statement.when else ())
    return "verdict" in read or "document" in read


def _evaporation(calibration: Calibration, results: Sequence[SeriesResult]) -> list[Message]:
    if not calibration.standard.corrects_evaporation:
        return []
    by_size: dict[str, list[SeriesResult]] = {}
    for one in results:
        if one.evaporation:
            by_size.setdefault(brief(one.evaporation, 3), []).append(one)
    corrections: list[object] = []
    for size, members in by_size.items():
        signed = with_unit(
            Figure(size if size.startswith("-") else f"+{size}"),
            calibration.standard.measurement.reading_unit,
        )
        labels = some_of([one.label for one in members])
        corrections.append(
            signed
            if len(members) == len(results)
            else say("{title} ({details})", title=signed, details=labels)
        )
    if not corrections:
        return []
    return [say("Each reading was corrected for evaporation by {corrections}.", corrections=corrections)]


def applied_corrections(calibration: Calibration) -> Corrections:
    tables = calibration.corrections.items() if calibration.record.series else ()
    return {name: table for name, table in tables if table.role in calibration.used_equipment}


def _corrections(calibration: Calibration) -> list[Message]:
    titles = [
        calibration.standard.equipment[table.role].title
        for table in applied_corrections(calibration).values()
    ]
    if not titles:
        return []
    return [
        say(
            "The corrections on the calibration certificates of this equipment were applied: {equipment}.",
            equipment=titles,
        )
    ]

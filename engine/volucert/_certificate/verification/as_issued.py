"""An issued certificate's result, for showing it again. Its figures and verdicts are those that it states."""

from dataclasses import replace

from ..._evaluation import Evaluation, recalculate
from ..._evaluation.explain.reported import Figures, reported
from ..._evaluation.result_types import Assessment, DocumentWording, Limit, Qualification, SeriesResult
from ..._ground.errors import InputError, located
from ..._ground.messages import Message
from ..._standard import Standard, from_resolved
from ..embedded import DAMAGED, Contents
from ..stated import StatedComparison, StatedDocument, StatedResult, StatedSeries
from .differences import same_figure


def embedded_standard(contents: Contents) -> Standard:
    with located(file="standard.json"):
        return from_resolved(contents.json("standard.json"))


def result_as_issued(contents: Contents) -> Evaluation:
    """Today's engine gives the labels and the steps, which the embedded result does not hold."""
    standard = embedded_standard(contents)
    with located(file="record.toml"):
        today = recalculate(contents.record, standard)
    if contents.is_of_this_version:
        return today
    stated = contents.stated
    if [len(one.values) for one in stated.series] != [len(one.values) for one in today.series]:
        raise InputError(DAMAGED, file="result.json")
    same_verdict = stated.verdict == today.verdict
    return replace(
        today,
        verdict=stated.verdict,
        stage_verdicts=stated.stage_verdicts,
        series=tuple(_series(*pair, standard) for pair in zip(today.series, stated.series, strict=True)),
        reasons=today.reasons if same_verdict else tuple(map(_as_written, stated.reasons)),
        qualifications=_qualifications(today, stated),
        document=_document(today, stated.document),
        assigned_class={"en": stated.assigned_class} if stated.assigned_class else None,
    )


def _as_written(text: str) -> Message:
    return Message("{text}", {"text": text})


def _qualifications(today: Evaluation, stated: StatedResult) -> tuple[Qualification, ...]:
    """Today's wording can be translated. A certificate from before qualifications gets today's."""
    if stated.qualifications is None:
        return today.qualifications
    ours = {one.id: one for one in today.qualifications}
    return tuple(
        ours.get(one.id) or Qualification(one.id, _as_written(one.text)) for one in stated.qualifications
    )


def _document(today: Evaluation, stated: StatedDocument) -> DocumentWording:
    kind = today.standard.documents.get(stated.id)
    if stated.id == today.document.id:
        return today.document
    if not kind:
        return DocumentWording()
    labels = {str(verdict): label for verdict, label in kind.verdicts.items()}
    return DocumentWording(
        stated.id, kind.title, verdict_labels=labels, activity=kind.activity, valid_until=stated.valid_until
    )


def _series(today: SeriesResult, stated: StatedSeries, standard: Standard) -> SeriesResult:
    figures = Figures(stated.mean, stated.error, stated.error_percent, stated.sd, stated.cv_percent)
    deciding = {str(one.id): _assessment(one, stated, today) for one in stated.comparisons if one.decides}
    beside = {str(one.id): _assessment(one, stated, today) for one in stated.comparisons if not one.decides}
    budget = None
    if today.uncertainty and stated.uncertainty:
        budget = replace(today.uncertainty, k=stated.uncertainty.k, expanded=stated.uncertainty.expanded)
    of_columns = {name: figure for name, figure in today.reported.items() if name in today.columns}
    kept = [number for number in range(1, len(today.deliveries) + 1) if number not in today.excluded]
    values = dict(zip(kept, stated.values, strict=False))  # a summary has none
    return replace(
        today,
        **vars(figures),
        values=tuple(stated.values),
        deliveries=tuple(
            replace(one, value=values.get(number, one.value))
            for number, one in enumerate(today.deliveries, 1)
        ),
        evaporation=stated.steps.get("evaporation", today.evaporation),
        uncertainty=budget,
        limits=stated.limits,
        deciding=deciding,
        beside=beside,
        reported=reported(figures, budget, standard.rounding, deciding, beside) | of_columns,
        conformance_probability=stated.conformance_probability,
        verdict=stated.verdict,
    )


def _assessment(stated: StatedComparison, series: StatedSeries, today: SeriesResult) -> Assessment:
    percent = stated.limit if stated.unit == "%" else None
    value = stated.limit if percent is None else percent * series.setting / 100
    limit = Limit(value, percent, stated.origin, stated.clause, "", reference_only=not stated.decides)
    ours = (today.deciding if stated.decides else today.beside).get(stated.id)
    if ours and ours.limit.origin == stated.origin and same_figure(ours.bound, stated.limit):
        limit = ours.limit
    return Assessment(limit, stated.found, stated.limit, stated.acceptance_limit, stated.verdict)

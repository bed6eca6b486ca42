"""The outcome of a check, in words."""

from collections.abc import Sequence

from ..._ground.messages import Message, Text, say
from ..._standard import Scope
from .. import term_labels
from ..calibration import Calibration
from ..judge import CheckOutcome
from ..judge.subjects import Subject
from ..result_types import Check, SeriesResult
from .advice import advice
from .comparisons import worded
from .sentences import filled_in
from .series_results import setting_label


def check_result(calibration: Calibration, outcome: CheckOutcome, series: Sequence[SeriesResult]) -> Check:
    rule, subject = outcome.rule, outcome.subject
    return Check(
        id=outcome.id,
        title=rule.title,
        status=outcome.status,
        severity="required" if outcome.is_required else "advisory",
        source=rule.source,
        comparisons=comparisons(calibration, outcome),
        series=subject.series.index if subject.series else None,
        stage=subject.stage,
        channel=subject.channel,
        equipment=subject.equipment,
        where=where(calibration, subject, series),
        fails_instrument=rule.fails_instrument,
        waivable=outcome.is_waivable,
        deviation=calibration.record.deviations.get(outcome.id),
        unconfirmed=outcome.unconfirmed,
        advice=_advice(calibration, outcome, series),
        shortfall=shortfall(calibration, outcome),
    )


def comparisons(calibration: Calibration, outcome: CheckOutcome) -> tuple[Message, ...]:
    found = []
    for trial in outcome.trials:
        compared = [worded(calibration, outcome.rule, one) for one in trial.compared]
        if trial.delivery and compared:
            found.append(
                say("{label}: {value}", label=say("delivery {number}", number=trial.delivery), value=compared)
            )
        elif trial.delivery:
            found.append(say("delivery {number}", number=trial.delivery))
        else:
            found += compared
    return tuple(found)


def shortfall(calibration: Calibration, outcome: CheckOutcome) -> Message | None:
    """One sentence for the customer, on a check that was not met or not recorded."""
    rule = outcome.rule
    if outcome.status == "met":
        return None
    if outcome.status == "unknown":
        return say("Not recorded, and so not checked: {checks}.", checks=rule.title)
    if outcome.place.startswith("inspections."):
        return say("The instrument failed the inspection “{check}”.", check=rule.title)
    own = (
        filled_in(
            calibration, rule.unmet, Scope(calibration.standard, calibration.at(outcome.subject.stage).names)
        )
        if rule.unmet
        else None
    )
    return own or say("The requirement “{check}” was not met.", check=rule.title)


def where(
    calibration: Calibration, subject: Subject, series: Sequence[SeriesResult]
) -> Message | Text | None:
    """As much as tells this subject from the rule's others."""
    if subject.series:
        return series[subject.series.index].label
    if subject.equipment:
        return calibration.standard.equipment[subject.equipment].title
    parts: list[object] = []
    if subject.has_one_setting:
        parts.append(setting_label(calibration, subject.members[0].point))
    if subject.channel and calibration.record.instrument.channels > 1:
        parts.append(say("channel {number}", number=subject.channel))
    if subject.run:
        parts.append(say("run {number}", number=subject.run))
    if subject.stage and calibration.has_two_stages:
        parts.append(term_labels.STAGES_IN_A_SENTENCE[subject.stage])
    return Message("{parts}", {"parts": parts}) if parts else None


def _advice(
    calibration: Calibration, outcome: CheckOutcome, series: Sequence[SeriesResult]
) -> Message | None:
    judged = outcome.subject.series
    if not judged or not outcome.rule.improve or outcome.status != "not_met":
        return None
    budget = series[judged.index].uncertainty
    return advice(calibration, outcome, budget) if budget else None

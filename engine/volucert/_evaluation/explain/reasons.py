"""Why the verdict is what it is, in words for the customer."""

from collections.abc import Iterator, Sequence

from ..._ground.formula import compare
from ..._ground.messages import Message, say
from ..._ground.quantities import with_unit
from .. import term_labels
from ..calibration import Calibration
from ..judge import CheckOutcome, JudgedSeries, Judgement
from ..judge.decision import compared_figure
from ..judge.verdict import spoils
from ..result_types import Assessment, FurtherTable, SeriesResult
from .check_results import comparisons, shortfall, where
from .sentences import all_of, each_once, some_of


def reasons(
    calibration: Calibration,
    judgement: Judgement,
    series: Sequence[SeriesResult],
    further: Sequence[FurtherTable],
) -> tuple[Message, ...]:
    if judgement.verdict == "not_assessed":
        return tuple(_not_assessed(judgement))
    found: list[Message] = []
    if calibration.record.is_returned_unweighed:
        found.append(say("The instrument is inoperable, and could not be measured. Do not use it."))
    for judged in judgement.series:
        found += _about_series(judged, series[judged.index])
    found += _about_further_results(judgement, further)
    found += _not_tested_again(calibration, judgement, series)
    for check in judgement.checks:
        if check.rule.fails_instrument and check.status != "met":
            found.append(_about_instrument(calibration, check, series))
    found += _explained_failures(judgement)
    procedure = [check for check in judgement.checks if not check.rule.fails_instrument]
    spoiling = [check for check in procedure if spoils(check, strict=calibration.strict)]
    if not found and not spoiling:
        found.append(_all_within_limits(calibration, judgement))
    if spoiling and judgement.verdict == "inconclusive":
        found.append(say("The procedure falls short of its requirements, so conformity cannot be stated."))
    found += _about_procedure(calibration, spoiling)
    return each_once(found)


def _not_assessed(judgement: Judgement) -> Iterator[Message]:
    yield say("No binding limit applies at the points tested, so no statement of conformity is made.")
    of_instrument = [check for check in judgement.checks if check.rule.fails_instrument]
    unknown = {check.id for check in of_instrument if check.status == "unknown"}
    met = {check.id: check.rule.title for check in of_instrument if check.id not in unknown}
    if met:
        yield say("These requirements on the instrument are met: {checks}.", checks=all_of(met.values()))


def _all_within_limits(calibration: Calibration, judgement: Judgement) -> Message:
    if calibration.has_two_stages and any(one.stage == "as_found" for one in judgement.series):
        return say(
            "The latest result at each point is within its limits. Some points were tested only as found, and not again as left."
        )
    if len(judgement.stage_verdicts) > 1:
        return say("As left, every assessed result is within its limits.")
    return say("Every assessed result is within its limits.")


def _about_series(judged: JudgedSeries, series: SeriesResult) -> Iterator[Message]:
    for kind, assessment in series.deciding.items():
        if assessment.verdict != "pass":
            yield _outside(series, kind, assessment)
    if judged.decision.lacks_scatter:
        yield say(
            "{series}: one reading gives no standard deviation, so the random error is not assessed.",
            series=series.label,
        )


def _about_further_results(judgement: Judgement, tables: Sequence[FurtherTable]) -> Iterator[Message]:
    standing = {one.index for one in judgement.series}
    for table in tables:
        for row in table.rows if table.sort == "result" else ():
            if row.verdict in ("pass", "not_assessed") or row.series[0] not in standing:
                continue
            shown = {name: with_unit(figure, table.columns[0].unit) for name, figure in row.reported.items()}
            if "acceptance_limit" in shown:
                accepted = say(
                    "{label}: {value}", label=say("Acceptance limit"), value=shown["acceptance_limit"]
                )
                shown["limit"] = say("{title} ({details})", title=shown["limit"], details=accepted)
            yield say(
                "{result} ({series}): {found}, with U = {expanded} and a limit of {limit}: {verdict}.",
                result=table.title,
                series=row.label,
                found=shown["value"],
                expanded=shown.get("expanded", "–"),
                limit=shown.get("limit", "–"),
                verdict=term_labels.VERDICTS[row.verdict],
            )


def _outside(series: SeriesResult, kind: str, assessment: Assessment) -> Message:
    unit = series.unit if assessment.limit.percent is None else "%"
    facts = {
        "series": series.label,
        "found": with_unit(series.reported[compared_figure(kind, assessment.limit)], unit),
        "limit": with_unit(series.reported[f"{kind}_limit"], unit),
        "acceptance": with_unit(series.reported.get("acceptance_limit"), unit),
    }
    if kind == "random":
        return say("{series}: the random error, {found}, exceeds the limit of {limit}.", **facts)
    if assessment.verdict == "conditional_fail":
        return say(
            "{series}: the error, {found}, exceeds the limit of ±{limit}, but by less than the guard band.",
            **facts,
        )
    if compare(abs(assessment.found), ">", assessment.bound):
        return say("{series}: the error, {found}, exceeds the limit of ±{limit}.", **facts)
    if compare(assessment.acceptance, "<=", 0.0):
        return say(
            "{series}: the error, {found}, is within the limit of ±{limit}, but the guard band is as wide as the limit, and leaves no acceptance zone.",
            **facts,
        )
    return say(
        "{series}: the error, {found}, is within the limit of ±{limit}, but not within the acceptance limit of {acceptance} that the guard band leaves.",
        **facts,
    )


def _explained_failures(judgement: Judgement) -> list[Message]:
    titles = [title for one in judgement.series for title in one.explained_by]
    titles += [title for check in judgement.checks for title in check.explained_by]
    if not titles:
        return []
    return [
        say(
            "A result outside its limit is not counted as a failure where the measurement itself could have caused it. These requirements were not met: {checks}.",
            checks=all_of({repr(title): title for title in titles}.values()),
        )
    ]


def _not_tested_again(
    calibration: Calibration, judgement: Judgement, series: Sequence[SeriesResult]
) -> list[Message]:
    left_as_found = [
        series[one.index].label
        for one in judgement.series
        if one.stage == "as_found" and one.verdict not in ("pass", "not_assessed")
    ]
    if not calibration.has_two_stages or not left_as_found:
        return []
    return [
        say(
            "Not assessed again as left, so the earlier result stands: {series}.",
            series=some_of(left_as_found),
        )
    ]


def _about_instrument(
    calibration: Calibration, check: CheckOutcome, series: Sequence[SeriesResult]
) -> Message:
    if check.status == "unknown":
        return say(
            "“{check}” is a requirement on the instrument, and the record does not show that it is met.",
            check=check.rule.title,
        )
    sentence = shortfall(calibration, check)
    details = _details(calibration, check, series)
    if not details:
        return Message("{sentence}", {"sentence": sentence})
    return say("{sentence} Details: {details}.", sentence=sentence, details=details)


def _details(calibration: Calibration, check: CheckOutcome, series: Sequence[SeriesResult]) -> object:
    if check.place.startswith("inspections."):
        return calibration.record.inspections[check.id].note
    place, compared = where(calibration, check.subject, series), comparisons(calibration, check)
    if place and compared:
        return say("{first}; {second}", first=place, second=some_of(compared))
    return some_of(compared) if compared else place


def _about_procedure(calibration: Calibration, spoiling: Sequence[CheckOutcome]) -> list[Message]:
    sentences = [shortfall(calibration, check) for check in spoiling if check.status == "not_met"]
    found = [sentence for sentence in sentences if sentence]
    unknown = {check.id: check.rule.title for check in spoiling if check.status == "unknown"}
    if unknown:
        found.append(
            say(
                "The laboratory requires evidence that the record lacks: {checks}.",
                checks=all_of(unknown.values()),
            )
        )
    return found

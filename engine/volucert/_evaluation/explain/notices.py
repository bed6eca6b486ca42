"""What the reader of a result must know besides its figures."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from ..._ground.formula import compare
from ..._ground.messages import Message, say
from ..._ground.quantities import with_unit
from ..._ground.rounding import brief
from ..calibration import Calibration
from ..judge import JudgedSeries
from ..measure import LEAST_SETTINGS
from ..result_types import Check, Line, Notice, SeriesResult
from .budget_notices import about_budget, about_equipment, about_unconfirmed_terms
from .limit_notices import about_limits, about_unconfirmed
from .sentences import some_of

_NEARLY = 0.15


def notices(
    calibration: Calibration,
    series: Sequence[JudgedSeries],
    results: Sequence[SeriesResult],
    checks: Sequence[Check],
    lines: Sequence[Line],
) -> tuple[Notice, ...]:
    found = [*_about_keys(calibration, checks), *_untested_points(calibration, series)]
    found += _kept_safeguards(calibration)
    found += about_equipment(calibration)
    for judged, result in zip(series, results, strict=True):
        found += [Notice("outside_range", message) for message in judged.measurement.outside_ranges]
        found += _assumed(calibration, judged)
        found += about_budget(calibration.at(judged.stage), result)
        found += _about_deliveries(result)
    found += about_unconfirmed_terms(calibration, results)
    found += _tenth_of_the_setting(calibration, results)
    found += _repeated_points(series, results)
    found += about_limits(calibration, series, results)
    found += about_unconfirmed(calibration, results, checks)
    if calibration.standard.fit and sum(len(line.series) for line in lines) < len(series):
        no_fit = say(
            "No line is fitted to a direction with fewer than {count} settings.", count=LEAST_SETTINGS
        )
        found.append(Notice("no_fit", no_fit))
    return tuple({repr(notice): notice for notice in found}.values())


def _about_keys(calibration: Calibration, checks: Sequence[Check]) -> Iterator[Notice]:
    """What the record says to no effect."""
    record = calibration.record
    if calibration.unused_keys:
        unused = say(
            "Not used under {standard}: {keys}.",
            standard=calibration.standard.code,
            keys=calibration.unused_keys,
        )
        yield Notice("unused", unused, on_certificate=False)
    if record.decision_rule == "simple" and "guard_band" in record.model_fields_set:
        yield Notice(
            "guard_band_unused",
            say("The guard band is not used under simple acceptance."),
            say("For it to count, add to the record: {line}", line='decision_rule = "guarded"'),
            on_certificate=False,
        )
    for check in checks:
        if check.deviation and not check.waivable:
            refused = say("“{check}” cannot be waived, so its deviation changes nothing.", check=check.title)
            yield Notice("not_waivable", refused, on_certificate=False)


def _kept_safeguards(calibration: Calibration) -> Iterator[Notice]:
    standard = calibration.standard
    for name in standard.kept_safeguards:
        if name in standard.rules:
            message = say(
                "The check “{check}” ({id}) cannot be waived. It stays in force, although {standard} removes or changes it.",
                check=standard.rules[name].title,
                id=name,
                standard=standard.code,
            )
            yield Notice("safeguard_kept", message, on_certificate=False)


def _untested_points(calibration: Calibration, series: Sequence[JudgedSeries]) -> Iterator[Notice]:
    limits, unit = calibration.record.limits, calibration.standard.measurement.setting_unit
    if not limits or not series:
        return
    tested = tuple(one.point.setting for one in series)
    untested = [
        point.setting.shown() for point in limits.points if compare(point.setting.to(unit), "not in", tested)
    ]
    if untested:
        message = say("Limits are listed for settings that were not tested: {settings}.", settings=untested)
        yield Notice("points_not_tested", message, on_certificate=False)


def _assumed(calibration: Calibration, judged: JudgedSeries) -> Iterator[Notice]:
    model, conditions = judged.measurement.model, calibration.standard.conditions
    assumed = []
    for name in model.assumed():
        if conditions[name].notice:
            value = with_unit(brief(model.get(name)), conditions[name].unit)
            assumed.append(Message("{title} {value}", {"title": conditions[name].title, "value": value}))
    if assumed:
        yield Notice(
            "assumed", say("Not recorded, and assumed with a wide uncertainty: {values}.", values=assumed)
        )


def _about_deliveries(series: SeriesResult) -> Iterator[Notice]:
    for number in series.outliers:
        yield Notice(
            "outlier",
            say(
                "{series}: delivery {number} is an outlier by Grubbs' test, and is kept in the result.",
                series=series.label,
                number=number,
            ),
            say(
                "If you know why, add to its series: {line}",
                line=f'exclude = [{{ delivery = {number}, reason = "…" }}]',
            ),
            on_certificate=False,
        )
    for number, reason in series.excluded.items():
        yield Notice(
            "excluded",
            say(
                "{series}: delivery {number} is excluded: {reason}",
                series=series.label,
                number=number,
                reason=reason,
            ),
        )


def _tenth_of_the_setting(calibration: Calibration, results: Sequence[SeriesResult]) -> Iterator[Notice]:
    """A leak can do this, and so can a 0 too many in the setting."""
    labels = [one.label for one in results if math.isclose(10 * one.mean, one.setting, rel_tol=_NEARLY)]
    if labels and calibration.setting_is_result:
        message = say("The result is close to a tenth of the setting: {series}.", series=some_of(labels))
        yield Notice(
            "tenth_of_setting",
            message,
            say("Check the setting and the nominal value for a misplaced decimal point."),
        )


def _repeated_points(series: Sequence[JudgedSeries], results: Sequence[SeriesResult]) -> Iterator[Notice]:
    counts = Counter((one.stage, one.point) for one in series)
    labels = {
        (one.stage, one.point): results[one.index].label for one in series if counts[one.stage, one.point] > 1
    }
    if labels:
        yield Notice(
            "repeated_point",
            say(
                "Tested more than once, and the last series decides: {series}.",
                series=some_of(list(labels.values())),
            ),
            say("If these are other channels or stages, give each series its channel or its stage."),
        )

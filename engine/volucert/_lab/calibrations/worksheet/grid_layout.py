"""Which series a worksheet has: the standard's plan, and what the user adds or removes."""

import contextlib
import itertools
from collections.abc import Mapping, Sequence

from ...._authoring import record_form
from ...._ground.errors import InputError
from ...._standard import Standard
from .logbook import LogPlace, append_entry
from .readings import check_reason, require_reason
from .worksheet import MAX_CELLS, MAX_SERIES, Worksheet, WorksheetSeries, same_quantity

_MOST_PLANS = 200
_plans: dict[tuple[object, ...], record_form.WeighingPlan] = {}


def plan_of(worksheet: Worksheet, standard: Standard) -> record_form.WeighingPlan | None:
    """None until the instrument is described well enough. What is wrong is marked at its field."""
    kind = worksheet.fields.get("instrument.kind", "")
    sizes = [key for key in ("nominal", "minimum", "channels") if key in standard.attributes]
    others = [key for key in standard.attributes_of.get(kind, ()) if key not in sizes]
    # A slip in another attribute should not take the grid away.
    for keys in (sizes + others, sizes):
        typed = {key: worksheet.fields.get(f"instrument.{key}") for key in ("kind", *keys)}
        with contextlib.suppress(InputError):
            return _plan(standard, {key: value for key, value in typed.items() if value})
    return None


def _plan(standard: Standard, instrument: dict[str, str]) -> record_form.WeighingPlan:
    """Each press of the key asks for it several times."""
    key = (standard.sha256, *instrument.items())
    plan = _plans.get(key) or record_form.grid(standard, instrument)
    if len(_plans) > _MOST_PLANS:
        _plans.clear()
    _plans[key] = plan
    return plan


def lay_out(worksheet: Worksheet, standard: Standard, further_settings: Sequence[str] = ()) -> None:
    """Follow the standard's plan. A series with readings is never taken away."""
    plan = plan_of(worksheet, standard)
    if plan is None:
        return
    planned = [str(setting) for setting in plan.settings]
    own = [series.setting for series in worksheet.series if not series.planned]
    if further_settings:
        own = [*filter(None, own), *further_settings]
    settings = _with_own_settings(planned, own)
    stages = sorted({series.stage for series in worksheet.series}) or ["as_found"]
    channels = range(1, min(plan.channels, MAX_SERIES // len(settings)) + 1)
    left_over, worksheet.series = worksheet.series, []
    for stage, direction, setting, channel in itertools.product(stages, plan.directions, settings, channels):
        wanted = WorksheetSeries(
            setting=setting, channel=channel, stage=stage, direction=direction, planned=setting in planned
        )
        found = [series for series in left_over if _same_point(series, wanted)]
        left_over = [series for series in left_over if series not in found]
        worksheet.series += found or [wanted]
    worksheet.series += [series for series in left_over if series.used]
    worksheet.deliveries = plan.repetitions


def _with_own_settings(planned: list[str], own: list[str]) -> list[str]:
    settings = list(planned)
    for setting in own:
        if not any(same_quantity(setting, known) for known in settings):
            settings.append(setting)
    # Where the standard plans none, the user names the first.
    return settings or [""]


def _same_point(one: WorksheetSeries, other: WorksheetSeries) -> bool:
    if (one.stage, one.direction, one.channel) != (other.stage, other.direction, other.channel):
        return False
    return same_quantity(one.setting, other.setting)


def add_setting(worksheet: Worksheet, stage: str) -> None:
    places = dict.fromkeys((one.direction, one.channel) for one in worksheet.series if one.stage == stage)
    if len(worksheet.series) < MAX_SERIES:
        worksheet.series += [
            WorksheetSeries(stage=stage, direction=direction, channel=channel)
            for direction, channel in places
        ]


def add_delivery(worksheet: Worksheet) -> None:
    if worksheet.mode.cell_count(worksheet.deliveries + 1) <= MAX_CELLS:
        worksheet.deliveries += 1


def add_as_left(worksheet: Worksheet) -> None:
    """The instrument has been adjusted, so nothing more can be weighed as found."""
    if any(series.stage == "as_left" for series in worksheet.series):
        return
    worksheet.stages_apart = True
    for found in list(worksheet.series):
        found.closed = True
        place = found.model_dump(include={"setting", "channel", "direction", "planned"})
        own_limits = {key: value for key, value in found.kept.items() if key == "limits"}
        worksheet.series.append(WorksheetSeries(stage="as_left", kept=own_limits, **place))


def change_setting(worksheet: Worksheet, series: WorksheetSeries, setting: str, reason: str) -> None:
    if setting == series.setting:
        return
    channels = worksheet.same_setting(series)
    if series.setting and any(channel.used for channel in channels):
        require_reason(reason)
        place = LogPlace(series, part="setting")
        append_entry(worksheet, "changed", place, value=setting, previous=series.setting, reason=reason)
    for channel in channels:
        channel.setting, channel.planned = setting, False


def remove_setting(
    worksheet: Worksheet, series: WorksheetSeries, reason: str, verdicts: Mapping[str, str]
) -> None:
    """With all its channels. Their readings stay in the log, with their `verdicts`, which are by id."""
    channels = worksheet.same_setting(series)
    for channel in channels:
        if channel.used:
            check_reason(reason)
            readings = "; ".join(filter(None, channel.readings))
            append_entry(
                worksheet,
                "removed",
                LogPlace(channel),
                previous=readings,
                reason=reason,
                verdict=verdicts.get(channel.id, ""),
            )
    worksheet.series = [other for other in worksheet.series if other not in channels]

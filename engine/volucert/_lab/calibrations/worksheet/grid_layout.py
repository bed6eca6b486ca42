"""Which series a worksheet has: the standard's plan, and what the user adds or removes."""

import contextlib
import itertools
from collections.abc import Mapping, Sequence

from ...._authoring import record_form
from ...._ground.errors import InputError
from ...._ground.messages import say
from ...._record.series import MOST_ATTEMPTS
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
    stages = sorted({(series.stage, series.attempt) for series in worksheet.series}) or [("as_found", 1)]
    channels = range(1, min(plan.channels, MAX_SERIES // (len(settings) * len(plan.runs))) + 1)
    left_over, worksheet.series = worksheet.series, []
    for (stage, attempt), direction, run, setting, channel in itertools.product(
        stages, plan.directions, plan.runs, settings, channels
    ):
        wanted = WorksheetSeries(
            setting=setting,
            channel=channel,
            stage=stage,
            attempt=attempt,
            direction=direction,
            run=run,
            planned=setting in planned,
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
    if (one.sitting, one.channel) != (other.sitting, other.channel):
        return False
    return same_quantity(one.setting, other.setting)


def add_setting(worksheet: Worksheet, stage: str) -> None:
    places = dict.fromkeys(
        (one.direction, one.run, one.channel) for one in worksheet.series if one.stage == stage
    )
    attempt = worksheet.attempt if stage == "as_left" else 1
    if len(worksheet.series) < MAX_SERIES:
        worksheet.series += [
            WorksheetSeries(stage=stage, attempt=attempt, direction=direction, run=run, channel=channel)
            for direction, run, channel in places
        ]


def add_delivery(worksheet: Worksheet) -> None:
    if worksheet.mode.cell_count(worksheet.deliveries + 1) <= MAX_CELLS:
        worksheet.deliveries += 1


def add_as_left(worksheet: Worksheet) -> None:
    """The instrument has been adjusted or repaired, so nothing more can be weighed as found."""
    if worksheet.is_as_left:
        return
    as_found = list(worksheet.series)
    if worksheet.is_inoperable and not any(series.used for series in as_found):
        worksheet.series = []
    else:
        worksheet.stages_apart = True
    _weigh_again(worksheet, as_found, 1)


def add_attempt(worksheet: Worksheet) -> None:
    """After a further adjustment. The earlier attempt stays, and the end of the conditions is asked for again."""
    earlier = [one for one in worksheet.series if (one.stage, one.attempt) == ("as_left", worksheet.attempt)]
    if not any(series.used for series in earlier):
        return
    if worksheet.attempt >= MOST_ATTEMPTS or len(worksheet.series) + len(earlier) > MAX_SERIES:
        raise InputError(say("too many entries; the limit is {count}", count=worksheet.attempt))
    _weigh_again(worksheet, earlier, worksheet.attempt + 1)
    table = "as_left_conditions." if worksheet.stages_apart else "conditions."
    for key in [key for key in worksheet.fields if key.startswith(table) and key.endswith(":end")]:
        del worksheet.fields[key]


def _weigh_again(worksheet: Worksheet, earlier: Sequence[WorksheetSeries], attempt: int) -> None:
    for series in earlier:
        series.closed = True
        place = series.model_dump(include={"setting", "channel", "direction", "run", "planned"})
        own_limits = {key: value for key, value in series.kept.items() if key == "limits"}
        worksheet.series.append(WorksheetSeries(stage="as_left", attempt=attempt, kept=own_limits, **place))


def mark_inoperable(worksheet: Worksheet) -> None:
    if any(series.used for series in worksheet.series if series.stage == "as_found"):
        raise InputError(say("it has readings as found; end its series, or remove them first"))
    worksheet.fields["service.as_received"] = "inoperable"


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


def may_be_variable(worksheet: Worksheet, standard: Standard) -> bool:
    """Only a nominal volume was given, so the plan takes it for a fixed one. Ask, until weighing begins."""
    attributes = standard.attributes_of.get(worksheet.fields.get("instrument.kind", ""), {})
    if "minimum" not in attributes or worksheet.fields.get("instrument.minimum") or worksheet.has_readings:
        return False
    return len({series.setting for series in worksheet.series}) == 1 and not worksheet.is_inoperable

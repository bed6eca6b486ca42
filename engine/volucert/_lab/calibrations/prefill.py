"""Fill a calibration in from what the lab already knows: a model, or the day's conditions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..._authoring.record_form import Field
from ..._ground.errors import located
from ..._ground.messages import Message, say
from ..orders.order_faults import check_covered
from ..settings.model_list import InstrumentModel, instrument_keys, listed_model
from ..workspace import Workspace
from .start import fill_worksheet
from .worksheet.point_limits import limited_settings
from .worksheet.to_record import SERIES_LIMITS
from .worksheet.worksheet import Worksheet

_OF_ONE_INSTRUMENT = ("instrument.kind", "instrument.serial", "instrument.asset", "instrument.condition")
ORDER_KEY = "certificate.order"
_CONDITIONS = "conditions."


@dataclass(frozen=True)
class RecentConditions:
    """Those of another calibration of the same day, as they were typed."""

    instrument: str
    keys: Mapping[str, str]
    shown: list[Message]


def typed_keys(worksheet: Worksheet) -> dict[str, Any]:
    """Its dotted keys that have a value, whether or not a field holds it."""
    return {**worksheet.kept, **{key: text for key, text in worksheet.fields.items() if text}}


def model_keys(model: InstrumentModel) -> tuple[dict[str, Any], list[str]]:
    """The instrument's keys, and the test volumes."""
    keys = {f"instrument.{key}": value for key, value in instrument_keys(model).items()}
    return keys, [str(point.setting) for point in model.points]


def use_model(workspace: Workspace, name: str, maker: str, model: str) -> list[Message]:
    """The model's limits come with it, unless an order or the technician has set others."""
    chosen = listed_model(workspace.lab().models, maker, model)
    keys, settings = model_keys(chosen)
    with workspace.transaction():
        worksheet = workspace.worksheets.get(name)
        typed = typed_keys(worksheet)
        if "instrument.kind" in keys:
            with located("instrument"):
                check_covered(workspace.form(worksheet).standard, keys["instrument.kind"])
        has_limits = any(point.systematic or point.random for point in chosen.points)
        remarks = []
        if ORDER_KEY in typed or _has_own_limits(worksheet):
            remarks.append(say("The limits stay as they were set for this calibration."))
        elif has_limits:
            keys["limits.from"] = "model"
            remarks.append(say("The model's limits now decide."))
        else:
            keys["limits.from"] = None
        refill(
            workspace,
            name,
            keys,
            settings,
            replacing=("instrument.",),
            reason=say("Filled in from the model {model}.", model=str(chosen)),
        )
    return remarks


def _has_own_limits(worksheet: Worksheet) -> bool:
    typed = typed_keys(worksheet)
    own = ("limits.systematic", "limits.random", "limits.points", SERIES_LIMITS)
    return bool(limited_settings(worksheet)) or any(key in typed for key in own)


def refill(
    workspace: Workspace,
    name: str,
    keys: Mapping[str, Any],
    settings: list[str],
    *,
    replacing: tuple[str, ...],
    reason: Message,
) -> None:
    """What an earlier choice left under `replacing` goes, and so do its test volumes while they are empty."""
    with workspace.worksheets.editing(name, reason) as worksheet:
        stale = [
            key
            for key in typed_keys(worksheet)
            if key.startswith(replacing) and key not in _OF_ONE_INSTRUMENT
        ]
        if not any(series.used for series in worksheet.series):
            worksheet.series = []
    fill_worksheet(workspace, name, {**dict.fromkeys(stale), **keys}, settings=settings, reason=reason)


def recent_conditions(workspace: Workspace, worksheet: Worksheet) -> RecentConditions | None:
    """Only offered, and only while this worksheet has none: conditions are observed, never inherited."""
    if _conditions(worksheet):
        return None
    store = workspace.worksheets
    for other in (*store.latest("open", 5), *store.latest("issued", 1)):
        if other.fields.get("date") == worksheet.fields.get("date") and _conditions(other):
            return _offered(other, workspace.form(worksheet).sections["conditions"])
    return None


def _offered(other: Worksheet, asked: Sequence[Field]) -> RecentConditions | None:
    observed = _conditions(other)
    if other.has_as_left_conditions:  # they are the later ones
        later = {
            key.removeprefix("as_left_"): text
            for key, text in other.fields.items()
            if key.startswith("as_left_") and text
        }
        observed = later or observed
    keys, shown = {}, []
    for field in asked:
        texts = {key: observed[key] for key in (field.key, f"{field.key}:end") if key in observed}
        # Those with a start and an end are the room's and the water's. The rest are about one calibration.
        if texts and field.form == "pair":
            keys.update(texts)
            shown.append(say("{label}: {value}", label=field.label, value=" → ".join(texts.values())))
    instrument = other.fields.get("instrument.serial") or other.description
    return RecentConditions(instrument, keys, shown) if keys else None


def use_recent_conditions(workspace: Workspace, name: str) -> None:
    with workspace.transaction():
        recent = recent_conditions(workspace, workspace.worksheets.get(name))
        if not recent:
            return
        reason = say("The conditions are still as for {instrument}", instrument=recent.instrument)
        with workspace.worksheets.editing(name, reason) as worksheet:
            worksheet.fields.update(recent.keys)


def _conditions(worksheet: Worksheet) -> dict[str, str]:
    return {key: text for key, text in worksheet.fields.items() if key.startswith(_CONDITIONS) and text}

"""What one calibration hands on to another. Nothing that was measured or observed is among it."""

from collections.abc import Mapping
from typing import Any

from ..._ground.validation import validated
from ..._record import Equipment, Lab
from ..._standard import Standard
from .worksheet.from_record import dotted_keys
from .worksheet.to_record import SERIES_LIMITS

# The lab's ways of working, which a new calibration takes from the one issued last. No name or place is among them.
CARRIED_OVER_FIELDS = ("standard", "instrument.kind", "unit", "mode", "blank", "lang")
_TERMS = ("standard", "decision_rule", "guard_band", "limits.", "uncertainty.", "customer.")
_OF_THE_SAME_DAY = ("certificate.order", "certificate.received")
_IDENTITY = ("instrument.serial", "instrument.asset")
# What every standard knows of an instrument. Of its own attributes, a standard says which are carried over.
_DESCRIPTION = ("kind", "nominal", "minimum", "channels", "maker", "model", "tip", "serial", "asset")


def carried_over(
    data: Mapping[str, Any], lab: Lab, standard: Standard, *, same_instrument: bool
) -> tuple[dict[str, Any], list[str]]:
    """From a record's data: dotted keys, and the settings that were tested."""
    given = dotted_keys(data)
    own = [name for name, attribute in standard.attributes.items() if attribute.carried_over]
    described = {f"instrument.{name}" for name in (*_DESCRIPTION, *own)}
    if not same_instrument:
        described -= set(_IDENTITY)
    keys = {key: value for key, value in given.items() if key.startswith(_TERMS) or key in described}
    if not same_instrument:
        keys.update({key: given[key] for key in _OF_THE_SAME_DAY if key in given})
        keys.update(_equipment_by_id(data.get("equipment", {}), lab))
    series = [{"setting": given["instrument.nominal"], **one} for one in given.get("series", [])]
    keys[SERIES_LIMITS] = [_limits_at_point(one) for one in series if "limits" in one] or None
    return keys, list(dict.fromkeys(str(one["setting"]) for one in series))


def _limits_at_point(series: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "setting": str(series["setting"]),
        "channel": series.get("channel", 1),
        "direction": series.get("direction"),
        "limits": series["limits"],
    }


def _equipment_by_id(used: Mapping[str, Any], lab: Lab) -> dict[str, Any]:
    """A certificate holds its equipment whole. Only the choice is handed on, and only if the lab file still has it."""
    keys = {}
    for role, described in used.items():
        piece = _identity(validated(Equipment, described))
        names = [name for name, own in lab.equipment.items() if _identity(own) == piece]
        if len(names) == 1:
            keys[f"equipment.{role}"] = names[0]
    return keys


def _identity(piece: Equipment) -> tuple[object, ...]:
    return piece.role, piece.name, piece.model, piece.serial

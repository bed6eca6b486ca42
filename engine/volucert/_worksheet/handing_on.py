"""What one calibration hands on to another. Nothing that was measured or observed is among it."""

from collections.abc import Mapping
from typing import Any

from .._ground.validation import validated
from .._record import Equipment, Lab
from .from_record import dotted_keys
from .to_record import SERIES_LIMITS

# The lab's ways, which any new worksheet takes from the one issued last.
HABITS = (
    "standard",
    "instrument.kind",
    "unit",
    "mode",
    "blank",
    "lang",
    "certificate.place",
    "certificate.calibrated_by",
    "certificate.checked_by",
    "certificate.approved_by",
)
_TERMS = ("standard", "decision_rule", "guard_band", "limits.", "uncertainty.", "customer.", "instrument.")
_OF_THE_SAME_DAY = ("certificate.order", "certificate.received")
_IDENTITY = ("instrument.serial", "instrument.asset")
_OBSERVED = ("instrument.condition",)


def handed_on(
    data: Mapping[str, Any], lab: Lab, *, same_instrument: bool
) -> tuple[dict[str, Any], list[str]]:
    """From a record's data: dotted keys, and the settings that were tested."""
    given = dotted_keys(data)
    left_out = _OBSERVED if same_instrument else _OBSERVED + _IDENTITY
    keys = {key: value for key, value in given.items() if key.startswith(_TERMS) and key not in left_out}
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
    """A certificate holds its equipment whole. What the lab file has is taken as it stands there today."""
    keys = {}
    for role, described in used.items():
        piece = _identity(validated(Equipment, described))
        names = [name for name, own in lab.equipment.items() if _identity(own) == piece]
        keys[f"equipment.{role}"] = names[0] if len(names) == 1 else described
    return keys


def _identity(piece: Equipment) -> tuple[object, ...]:
    return piece.role, piece.name, piece.model, piece.serial

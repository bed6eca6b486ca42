"""For each name that a formula can read: its value in a good calibration, and the values that it can take."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..._ground.formula.expression import Formula
from ..._ground.formula.values import LooseText, Value
from ..._standard import provided
from ..._standard.misreadings import choices_by_name
from ..._standard.sections.inputs import Input
from ..._standard.standard import Standard
from .sweep_points import SweepPoint, planned_settings

_FAR = 1e12
_GOOD_SCATTER, _FINE_EQUIPMENT, _USUAL_LIMIT = 1e-4, 1e-6, 1e-2  # as shares of the setting
_ANY_DAY = 740_000.0
_SCATTER = (
    "sd",
    "sds",
    "u_system",
    "u_combined",
    "u_single",
    "expanded",
    "blank_sd",
    "linearity",
    "reversal",
    "value.range",
)
_LIKE_THE_SETTING = (
    "mean",
    "means",
    "values",
    "reading",
    "largest_load",
    "value.min",
    "value.max",
    "value.first",
)
_COUNTS_OF_FAULTS = (
    "deviations",
    "excluded_deliveries",
    "readings_beyond_corrections",
    "points_not_retested",
    "series_not_run",
)
_YES_OR_NO = {
    "strict": False, "authorised": False, "fallback_used": False, "temperature_per_delivery": False, "in_service": True,
    "own_limits_used": False, "all_assessed": True, "fallback_unconfirmed": False,
}  # fmt: skip
_LISTS = ("means", "errors", "sds", "values", "systematic_limits", "low_settings", "low_channels", "runs")


@dataclass(frozen=True)
class Domain:
    """Of a list, the range is that of its items. `better` is -1 where a lower value is better, and 1 for a higher one."""

    usual: Value
    low: float = -_FAR
    high: float = _FAR
    options: Sequence[Value] = ()
    is_whole: bool = False
    better: int = 0

    def nearest(self, number: float) -> float:
        inside = min(max(number, self.low), self.high)
        return float(round(inside) if self.is_whole else inside)


def inputs_of(standard: Standard, formulas: Iterable[Formula]) -> list[str]:
    """The names behind these formulas that the standard does not work out itself."""
    read = standard.rests_on(name for formula in formulas for name in formula.names)
    return sorted(name for name in read if name in standard.conditions or name not in standard.reads)


def domains(standard: Standard, names: Iterable[str], point: SweepPoint) -> dict[str, Domain]:
    """The point's own values are the usual ones."""
    found, own = {}, point.names
    for name in names:
        domain = _of_the_instrument(standard, name, point) or _recorded(standard, name, point)
        domain = domain or _of_the_engine(standard, name, point)
        if name in _LISTS and name not in standard.shadowed:
            domain = replace(domain, usual=(domain.usual,) * 3)
        found[name] = replace(domain, usual=own[name]) if name in own else domain
    return found


def _within(declared: Input, usual: float) -> Domain:
    low, high = declared.plausible or (-_FAR, _FAR)
    if declared.typical is not None:
        usual = declared.typical
    return Domain(usual if low <= usual <= high else (low + high) / 2, low, high)


def _of_the_instrument(standard: Standard, name: str, point: SweepPoint) -> Domain | None:
    if name == "channels":
        return Domain(1.0, 1, _FAR, is_whole=True)
    if name not in standard.attributes:
        return None
    attribute = standard.attributes[name]
    if attribute.type == "yes_no":
        return Domain(True, options=(True, False))
    if attribute.choices or attribute.type == "text" or name in provided.IDENTITY:
        texts = [LooseText(text) for text in attribute.choices or ["other"]]
        options = [(text,) for text in texts] + [tuple(texts)] if attribute.type == "list" else texts
        return Domain(options[0], options=options)
    usual = point.nominal / 10 if attribute.unit == standard.attributes["nominal"].unit else 1.0
    domain = _within(attribute, attribute.default if isinstance(attribute.default, float) else usual)
    if attribute.type == "list":
        return replace(domain, usual=(domain.usual if attribute.unit else LooseText("other"),))
    return domain


def _recorded(standard: Standard, name: str, point: SweepPoint) -> Domain | None:
    owner, _, part = name.partition(".")
    if name in standard.inspections:
        return Domain(True, options=(True, False))
    if owner in standard.equipment and part == "range":
        return Domain(100 * point.nominal, 0, better=1)
    if owner in standard.equipment or owner == "uncertainty":
        return Domain(_FINE_EQUIPMENT * point.setting, 0, better=-1)
    if owner == "limits":
        return Domain(_USUAL_LIMIT * point.setting, 0)
    declared = standard.conditions.get(owner) or standard.observations.get(owner)
    if declared is None:
        return None
    domain = _within(declared, 1.0)
    if part in ("change", "range"):
        return Domain(0.0, 0, domain.high - domain.low, better=-1)
    return replace(domain, better={"min": 1, "max": -1}.get(part, 0))


def _of_the_engine(standard: Standard, name: str, point: SweepPoint) -> Domain:
    size, measurement = point.setting, standard.measurement
    if options := choices_by_name(standard).get(name) or (
        name in ("maker", "model") and [LooseText("other")]
    ):
        return Domain(options[0], options=options)
    if name in _YES_OR_NO:
        return Domain(_YES_OR_NO[name], options=(True, False))
    if name == "setting_is_result":
        is_result = measurement.setting_unit == measurement.result_unit
        return Domain(is_result, options=(is_result,))
    if name in _SCATTER:
        return Domain(_GOOD_SCATTER * size, 0, better=-1)
    if name in _LIKE_THE_SETTING or name == "setting":
        return Domain(size, 0, better=-1 if name == "largest_load" else 0)
    if name in ("systematic_limit", "systematic_limits", "random_limit", "guard_width"):
        return Domain(_USUAL_LIMIT * size, 0)
    if name in _COUNTS_OF_FAULTS or name in provided.CHECK_COUNTS:
        return Domain(0.0, 0, is_whole=True, better=-1)
    return _of_the_procedure(standard, name, point)


def _of_the_procedure(standard: Standard, name: str, point: SweepPoint) -> Domain:
    match name:
        case "n" | "blank_n":
            return Domain(10.0, 1, is_whole=True, better=1)
        case "channel" | "run" | "runs" | "delivery":
            return Domain(1.0, 1, is_whole=True)
        case "tested_channels":
            return Domain(tuple(map(float, range(1, int(point.names["channels"]) + 1))), 1, is_whole=True)
        case "settings":
            return Domain(tuple(planned_settings(standard, point.names)), 0)
        case "date" | "expires" | "valid_until":
            return Domain(_ANY_DAY, 0, is_whole=True, better=int(name == "valid_until"))
        case "mean_shift" | "evaporation":
            return Domain(0.0, better=-1)
        case "k":
            return Domain(2.0, 1)
        case "direction" | "assigned_class":
            return Domain("", options=("",))
    return Domain(0.0)


def usual_values(standard: Standard, names: Iterable[str], point: SweepPoint) -> dict[str, Value]:
    return {name: domain.usual for name, domain in domains(standard, names, point).items()} | point.names

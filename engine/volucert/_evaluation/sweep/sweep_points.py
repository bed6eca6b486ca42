"""The instruments and settings at which a standard is tried."""

import contextlib
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass

from ..._ground.errors import InputError
from ..._ground.formula.expression import Formula
from ..._ground.formula.values import LooseText, Missing, Value
from ..._ground.messages import Message, say
from ..._ground.quantities import dimension, size_of, units_like, with_unit
from ..._ground.rounding import brief
from ..._standard.scope import Scope
from ..._standard.sections.judgement import LimitSet
from ..._standard.standard import Standard
from .. import term_labels
from .edges import edges_of, formulas_behind, listed_values

MOST_POINTS = 40_000
_SIZES = ("nominal", "minimum", "setting")
_SWITCHES = {"stage": ("as_found", "as_left"), "strict": (False, True), "authorised": (False, True)}
# Where the limits have no edge at all, so many times the typical size.
_ANY_SIZES = (1, 10, 100, 1000)
_USUAL_RANGE = 10
_USUAL_SHARE = 0.01

# The kind, and each choice that the limits depend on.
Variant = tuple[tuple[str, Value], ...]


@dataclass(frozen=True)
class SweepPoint:
    """In base units. `further` are other numbers that the limits read, such as a subdivision.

    `planned` counts the setting among those of the plan, and is None for one that is tried for an edge.
    """

    variant: Variant
    nominal: float
    further: Variant
    setting: float
    planned: int | None
    # One of the `further` numbers has no edge, so the limits here are only an example.
    is_made_up: bool = False

    @property
    def names(self) -> dict[str, Value]:
        sizes = {"nominal": self.nominal, "setting": self.setting}
        return {"channels": 1.0, **dict(self.variant), **dict(self.further), **sizes}

    @property
    def instrument(self) -> tuple[Variant, float, Variant]:
        return self.variant, self.nominal, self.further

    def label(self, standard: Standard) -> list[object]:
        parts = [
            *variant_label(standard, self.variant),
            size_label(self.nominal, standard.attributes["nominal"].unit),
        ]
        parts += variant_label(standard, self.further)
        if self.setting != self.nominal:
            parts.append(
                say("at {setting}", setting=size_label(self.setting, standard.measurement.setting_unit))
            )
        return parts


def size_label(value: float, base_unit: str) -> Message:
    """In the largest unit that leaves it at 1 or more."""
    if dimension(base_unit) not in ("volume", "mass"):
        return with_unit(brief(value, 5), base_unit)
    fitting = [unit for unit in units_like(base_unit) if 1 <= size_of(unit) <= abs(value)]
    unit = max(fitting, key=size_of, default=base_unit)
    return with_unit(brief(value / float(size_of(unit)), 5), unit)


def variant_label(standard: Standard, variant: Variant) -> list[object]:
    parts: list[object] = []
    for name, value in variant:
        attribute = standard.attributes.get(name)
        shown = value[0] if isinstance(value, tuple) else value
        if isinstance(shown, bool):
            shown = term_labels.YES_OR_NO[shown]
        elif isinstance(shown, float):
            shown = size_label(shown, attribute.unit if attribute else "")
        if name == "kind":
            parts.append(standard.kinds[value].title)
        else:
            parts.append(say("{label}: {value}", label=attribute.title if attribute else name, value=shown))
    return parts


def limit_formulas(standard: Standard, sets: Iterable[LimitSet] | None = None) -> list[Formula]:
    entries = standard.limits.values() if sets is None else sets
    return [value for entry in entries for value in vars(entry).values() if isinstance(value, Formula)]


def swept_names(standard: Standard) -> set[str]:
    """Those that the sweep varies. It makes up one value for any other."""
    return {
        "kind",
        "maker",
        "model",
        "channels",
        "setting",
        "fallback_used",
        *_SWITCHES,
        *standard.attributes,
    } - {"minimum"}


def sweep_points(standard: Standard) -> list[SweepPoint]:
    points = (point for variant in _variants(standard) for point in _points_of(standard, variant))
    return list(itertools.islice(points, MOST_POINTS))


def _variants(standard: Standard) -> Iterator[Variant]:
    for kind in standard.kinds:
        formulas = _formulas_for(standard, (("kind", kind),))
        read = standard.rests_on(name for formula in formulas for name in formula.names)
        options = {name: _options(standard, kind, name, formulas) for name in sorted(read - {"kind"})}
        choices = [[(name, value) for value in values] for name, values in options.items() if values]
        yield from ((("kind", kind), *chosen) for chosen in itertools.product(*choices))


class _PartlyKnown(Scope):
    """What is not known yet may or may not be given."""

    def given(self, name: str) -> bool:
        self.get(name)
        return True


def _formulas_for(standard: Standard, variant: Variant) -> list[Formula]:
    """Those of the sets of limits that this variant does not rule out."""

    def may_apply(entry: LimitSet) -> bool:
        try:
            return not entry.when or _PartlyKnown(standard, dict(variant)).holds(entry.when, "limits")
        except (Missing, InputError):
            return True

    sets = filter(may_apply, standard.limits.values())
    return formulas_behind(standard, limit_formulas(standard, sets))


def _options(standard: Standard, kind: str, name: str, formulas: Sequence[Formula]) -> Sequence[Value]:
    """Empty for a number, and for a name that is not the instrument's."""
    attribute = standard.attributes_of[kind].get(name)
    listed = listed_values(standard, name, formulas)
    if name == "channels":
        counts = {1.0, *(count + step for count in listed if isinstance(count, float) for step in (0, 1))}
        return sorted(counts) if attribute else ()
    if attribute and attribute.type == "yes_no":
        return True, False
    if attribute and attribute.choices:
        return [
            (LooseText(one),) if attribute.type == "list" else LooseText(one) for one in attribute.choices
        ]
    if name in ("maker", "model") or (attribute and attribute.type == "text"):
        return [LooseText(text) for text in listed if isinstance(text, str)]
    return _SWITCHES.get(name, ())


def _points_of(standard: Standard, variant: Variant) -> Iterator[SweepPoint]:
    formulas = _formulas_for(standard, variant)
    read = standard.rests_on(name for formula in formulas for name in formula.names)
    for nominal in _nominals(standard, variant, formulas):
        known = {"channels": 1.0, **dict(variant), "nominal": nominal, "setting": nominal}
        for further, is_made_up in _further_numbers(standard, known, read, formulas):
            instrument = {**known, **dict(further)}
            settings: dict[float, int | None] = dict(planned_settings(standard, instrument))
            # A limit that reads the setting alone has shown all its edges as nominal values.
            if "setting" in read and ("nominal" in read or not _setting_is_result(standard)):
                for edge in edges_of(standard, ("setting",), instrument, formulas):
                    if 0 < edge <= nominal or not _setting_is_result(standard):
                        settings.setdefault(edge, None)
            yield from (
                SweepPoint(variant, nominal, further, *one, is_made_up) for one in sorted(settings.items())
            )


def _setting_is_result(standard: Standard) -> bool:
    return standard.measurement.setting_unit == standard.measurement.result_unit


def _nominals(standard: Standard, variant: Variant, formulas: Sequence[Formula]) -> list[float]:
    declared = standard.attributes["nominal"]
    low, high = declared.plausible or (0, math.inf)
    typical = declared.typical or low or 1.0
    known = {"channels": 1.0, **dict(variant), "nominal": typical, "setting": typical}
    varied = ("nominal", "setting") if _setting_is_result(standard) else ("nominal",)
    edges = [edge for edge in edges_of(standard, varied, known, formulas) if edge > 0 and low <= edge <= high]
    return edges or [typical * times for times in _ANY_SIZES if low <= typical * times <= high] or [low]


def _further_numbers(
    standard: Standard, known: Mapping[str, Value], read: Set[str], formulas: Sequence[Formula]
) -> Iterator[tuple[Variant, bool]]:
    choices: list[list[tuple[str, float | None]]] = []
    made_up = set()
    for name, attribute in standard.attributes_of[known["kind"]].items():
        if name not in read or name in (*known, *_SIZES) or attribute.type != "number":
            continue
        values: list[float | None] = [
            *edges_of(standard, (name,), {**known, name: attribute.typical or 1.0}, formulas)
        ]
        if not values:
            made_up.add(name)
            is_a_size = attribute.unit == standard.attributes["nominal"].unit
            values = [attribute.typical or (known["nominal"] * _USUAL_SHARE if is_a_size else 1.0)]
            values += [] if attribute.required or attribute.default is not None else [None]
        choices.append([(name, value) for value in values])
    for chosen in itertools.product(*choices):
        given = tuple((name, value) for name, value in chosen if value is not None)
        yield given, any(name in made_up for name, _ in given)


def planned_settings(standard: Standard, instrument: Mapping[str, Value]) -> dict[float, int]:
    """Each with its place in the plan. An instrument that can have a range is given one."""
    names = {**instrument, "setting_is_result": _setting_is_result(standard)}
    if "minimum" in standard.attributes_of[instrument["kind"]]:
        names["minimum"] = instrument["nominal"] / _USUAL_RANGE
    found: list[Value] = []
    for formula in standard.plan.settings:
        with contextlib.suppress(Missing, InputError):
            value = Scope(standard, names).run(formula, "plan")
            found += value if isinstance(value, tuple) else [value]
    settings: dict[float, int] = {}
    for place, setting in enumerate(found or [instrument["nominal"]]):
        if isinstance(setting, float):
            settings.setdefault(float(f"{setting:.12g}"), place)
    return settings

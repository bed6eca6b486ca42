"""The terms on which an instrument is judged, in words: those of an order, a worksheet or a certificate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..._evaluation import term_labels
from ..._evaluation.calibration.standard_terms import decision_under
from ..._ground.errors import InputError
from ..._ground.language import locale_of
from ..._ground.messages import Message, english, say
from ..._ground.quantities import parse_quantity
from ..._record import Record, resolved_data
from ..._standard import Catalogue

# Any other is a limit that only some standards have.
_COMMON_LIMITS = {
    f"limits.{key}" for key in ("from", "points", "systematic", "random", "percent_of", "source", "adopt")
}


@dataclass(frozen=True)
class JudgingTerm:
    id: str
    label: object
    value: object


def record_terms(record: Record) -> dict[str, Any]:
    """A record's keys, dotted as a worksheet has them."""
    data = resolved_data(record)
    keys: dict[str, Any] = {
        key: data[key] for key in ("standard", "decision_rule", "guard_band") if key in data
    }
    for table in ("customer", "limits"):
        keys.update({f"{table}.{key}": value for key, value in data.get(table, {}).items()})
    if any(series.limits for series in record.series):
        keys["series_limits"] = True
    return keys


def terms_of(keys: Mapping[str, Any], catalogue: Catalogue) -> list[JudgingTerm]:
    given = {key: value for key, value in keys.items() if value not in (None, "", [], False)}
    standard = given.get("standard", "")
    code = catalogue.get(standard).code if standard in catalogue.files else standard
    usual = decision_under(catalogue.get(standard), {}) if standard in catalogue.files else ("simple", 1.0)
    guard_band = usual[1] if keys.get("guard_band") in (None, "") else keys["guard_band"]
    terms = [
        JudgingTerm("customer", say("Customer"), given.get("customer.name", "–")),
        JudgingTerm("standard", say("Standard"), code),
        JudgingTerm("limits", say("Limits"), _limits(given)),
        JudgingTerm(
            "decision_rule",
            say("Decision rule"),
            _decision_rule(given.get("decision_rule", usual[0]), guard_band),
        ),
    ]
    if "lang" in given:
        terms.append(JudgingTerm("lang", say("Language of the certificate"), language_names(given["lang"])))
    return terms


def departures(terms: Sequence[JudgingTerm], agreed: Sequence[JudgingTerm]) -> dict[str, JudgingTerm]:
    """The agreed terms that are not kept, by their ids."""
    own = {term.id: english(term.value) for term in terms}
    return {term.id: term for term in agreed if own.get(term.id) != english(term.value)}


def language_names(lang: str) -> str:
    try:
        return " + ".join(locale_of(code.strip()).get_language_name() or code for code in lang.split("+"))
    except InputError:
        return lang


def _limits(keys: Mapping[str, Any]) -> list[object]:
    parts: list[object] = []
    if keys.get("limits.from"):
        parts.append(say("The model's"))
    elif keys.get("limits.points"):
        parts += map(_point, keys["limits.points"])
    if "limits.systematic" in keys:
        parts.append(say("systematic error ±{limit}", limit=_figure(keys["limits.systematic"])))
    if "limits.random" in keys:
        parts.append(say("random error {limit}", limit=_figure(keys["limits.random"])))
    for key in sorted(keys.keys() - _COMMON_LIMITS):
        if key.startswith("limits."):
            parts.append(say("{label}: {value}", label=key.removeprefix("limits."), value=_figure(keys[key])))
    if keys.get("limits.percent_of") == "nominal":
        parts.append(say("percentages are of the nominal value"))
    if "series_limits" in keys:
        parts.append(say("own limits at single points"))
    if parts and "limits.source" in keys and not keys.get("limits.from"):
        parts[-1] = say("{title} ({details})", title=parts[-1], details=keys["limits.source"])
    if "limits.adopt" in keys:
        parts.append(say("The standard's limits, including those for reference"))
    return parts or [say("The standard's")]


def _point(point: Any) -> object:
    if not isinstance(point, Mapping):
        return str(point)
    limits = " / ".join(_figure(point.get(kind, "–")) for kind in ("systematic", "random"))
    return say("{label}: {value}", label=str(point.get("setting", "")), value=limits)


def _figure(typed: object) -> str:
    try:
        return str(parse_quantity(typed))
    except InputError:
        return str(typed)


def _decision_rule(rule: str, guard_band: object) -> Message | str:
    title = term_labels.DECISION_RULES.get(rule, rule)
    if rule == "simple":
        return title
    multiple = _figure(guard_band).removesuffix(".0")
    return say("{title} ({details})", title=title, details=f"{multiple} × U")

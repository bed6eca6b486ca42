"""Recompute format 1's result: the figures by today's engine, the verdicts by the old rules."""

import re
from dataclasses import dataclass
from typing import Any

from ...._evaluation import Evaluation, evaluate
from ...._ground.errors import InputError, located
from ...._ground.messages import Message, say
from ...._record import Record, Series
from ...._standard import Standard, from_resolved
from ...embedded import DAMAGED, Contents
from .old_verdicts import Data, judged, stage_verdicts

# A standard could declare these as attributes, but format 1 never gave them a value.
_NAMES_WITHOUT_VALUE = ("maker", "model", "serial", "asset", "name", "tip", "condition")
# In a rule, a term that the record states was 1 then, whatever its size.
_STATED_TERM = re.compile(r"(?<!given\()uncertainty\.")
_CHECK_KEY = ("id", "series", "stage", "channel", "equipment")


@dataclass(frozen=True)
class OldResult:
    """`data` is what result.json should hold. `figures` has the same figures, with today's verdicts."""

    standard: Standard
    figures: Evaluation
    data: Data
    stage_verdicts: dict[str, Any]
    taken_as_stated: tuple[Message, ...]


def recompute(contents: Contents) -> OldResult:
    with located(file="standard.json"):
        standard = from_resolved(contents.json("standard.json"))
    record = contents.record
    with located(file="record.toml"):
        figures = evaluate(_as_read_then(record, standard), standard)
    data = figures.to_dict()
    del data["qualifications"]
    data["series"] = [judged(one, record.decision_rule, record.guard_band) for one in data["series"]]
    data["checks"], doubts = _checks(_stated_checks(contents), data["checks"], figures)
    of_instrument = {rule.check or name for name, rule in standard.rules.items() if rule.fails_instrument}
    verdicts = stage_verdicts(data["series"], data["checks"], of_instrument)
    if not verdicts:
        raise InputError(say("missing; add it"), "series", "record.toml")
    data["verdict"] = verdicts[max(verdicts)]
    data["as_found_verdict"] = verdicts.get("as_found")
    return OldResult(standard, figures, data, verdicts, doubts)


def _as_read_then(record: Record, standard: Standard) -> Record:
    blanks = {name: "" for name in _NAMES_WITHOUT_VALUE if name in standard.attributes}
    instrument = record.instrument.model_copy(update=blanks)
    return record.model_copy(update={"instrument": instrument, "series": list(map(_as_net, record.series))})


def _as_net(series: Series) -> Series:
    """Format 1 added the evaporation to what was withdrawn, as to any net reading."""
    if series.mode != "withdrawal":
        return series
    net = {"mode": "net", "readings": series.deliveries(), "before": None, "after": None}
    return series.model_copy(update=net)


def _stated_checks(contents: Contents) -> list[Data]:
    checks = contents.json("result.json").get("checks")
    if not isinstance(checks, list) or not all(map(_is_check, checks)):
        raise InputError(DAMAGED, "checks", "result.json")
    return checks


def _is_check(check: object) -> bool:
    if not isinstance(check, dict) or not {*_CHECK_KEY, "severity", "deviation"} <= set(check):
        return False
    return isinstance(check["id"], str) and check.get("status") in ("met", "not_met", "unknown")


def _checks(
    stated: list[Data], ours: list[Data], figures: Evaluation
) -> tuple[list[Data], tuple[Message, ...]]:
    """Our checks in the stated order. One that today's engine cannot run as it ran then stays as stated."""
    unrepeatable = _unrepeatable(figures)
    left = list(ours)
    checks, doubted = [], {}
    for check in stated:
        twin = next((one for one in left if all(one[key] == check[key] for key in _CHECK_KEY)), None)
        if twin:
            left.remove(twin)
        if check["id"] in unrepeatable and (not twin or twin["status"] != check["status"]):
            checks.append(check)
            doubted[check["id"]] = say(
                "That the check “{check}” came out as stated: today its rule is read in another way.",
                check=unrepeatable[check["id"]],
            )
        elif twin:
            checks.append(twin)
    return checks + [one for one in left if one["id"] not in unrepeatable], tuple(doubted.values())


def _unrepeatable(figures: Evaluation) -> dict[str, object]:
    """The titles, by check, of the rules whose reading has been corrected since."""
    record, standard = figures.record, figures.standard
    assumed = {name for name, one in standard.conditions.items() if one.assume} - set(record.conditions)
    redefined = {"value", "reading"}
    if any(series.water_temperatures for series in record.series):
        redefined |= {"water_temperature.min", "water_temperature.max"}
    # A rule on a group now sees only the last of several series at one point.
    points = {(one.stage, one.channel, one.setting, one.direction) for one in figures.series}
    regrouped = ("stage", "channel") if len(points) < len(figures.series) else ()
    found: dict[str, object] = {}
    for name, rule in standard.rules.items():
        formulas = [formula for formula in (rule.require, rule.when) if formula]
        direct = {used for formula in formulas for used in formula.names}
        indirect = _behind(direct, standard)
        sizes_a_term = any(_STATED_TERM.search(formula.text) for formula in formulas)
        if (direct | indirect) & redefined or indirect & assumed or sizes_a_term or rule.each in regrouped:
            found[rule.check or name] = rule.title
    return found


def _behind(names: set[str], standard: Standard) -> set[str]:
    """The names that these rest on, through the standard's formulas and tables."""
    found: set[str] = set()
    # The engine gives a rule the error itself, not its formula.
    waiting = list(names - {"error", "error_percent"})
    while waiting:
        owner = waiting.pop().partition(".")[0]
        used: set[str] = set()
        if owner in standard.formulas:
            used = set(standard.formulas[owner].formula.names)
        elif owner in standard.tables:
            used = set(standard.tables[owner].keys)
        waiting += used - found
        found |= used
    return found

"""What a record takes from its standard where it says nothing: the decision rule, and the numbers of its runs."""

import itertools
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from ..._ground.errors import InputError
from ..._ground.messages import say
from ..._ground.quantities import size_of
from ..._ground.rounding import brief
from ..._record.record import Record, stated_decision
from ..._record.series import Series
from ..._standard.standard import Standard
from .. import term_labels


def decision_under(standard: Standard, stated: Mapping[str, Any]) -> tuple[str, float]:
    """The rule and the guard band that hold, given those that a record or an order names."""
    own = standard.decision
    usual_rule, usual_band = (own.rule, own.guard_band) if own else ("simple", 1.0)
    rule, band = stated.get("decision_rule", usual_rule), stated.get("guard_band", usual_band)
    if own and own.required and rule != own.rule:
        message = say(
            "{standard} requires this decision rule: {rule}. Choose it, or leave the decision rule out",
            standard=standard.code,
            rule=term_labels.DECISION_RULES[own.rule],
        )
        raise InputError(message, "decision_rule")
    if own and own.required and rule != "simple" and band < own.guard_band:
        message = say(
            "{standard} requires a guard band of at least {width} × U; raise it, or leave it out",
            standard=standard.code,
            width=brief(own.guard_band),
        )
        raise InputError(message, "guard_band")
    return rule, band


def with_decision_rule(record: Record, standard: Standard) -> Record:
    if not standard.decision:
        return record
    rule, band = decision_under(standard, stated_decision(record))
    changes = {"decision_rule": rule} if rule == "simple" else {"decision_rule": rule, "guard_band": band}
    return record.model_copy(update=changes)


def with_run_numbers(record: Record, standard: Standard) -> Record:
    """A series that names no run is the next one at its point."""
    if not standard.plan.runs:
        for number, series in enumerate(record.series, 1):
            if series.run:
                message = say("not used under {standard}; remove it", standard=standard.id)
                raise InputError(message, f"series[{number}].run")
        return record
    named: dict[object, set[int]] = defaultdict(set)
    for series in record.series:
        named[_point(record, series)].add(series.run or 0)
    numbered = []
    for series in record.series:
        taken = named[_point(record, series)]
        run = series.run or next(number for number in itertools.count(1) if number not in taken)
        taken.add(run)
        numbered.append(series.model_copy(update={"run": run}))
    return record.model_copy(update={"series": numbered})


def _point(record: Record, series: Series) -> object:
    nominal = record.instrument.nominal
    setting = series.setting or nominal
    size = setting.number * size_of(setting.unit or nominal.unit)
    return series.stage, series.attempt, series.channel, size

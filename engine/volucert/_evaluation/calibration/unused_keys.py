"""Find the keys of a record that its standard does not know or does not use."""

from collections.abc import Collection, Mapping
from typing import Any

from ..._ground.errors import Problems, excerpt, not_known
from ..._ground.messages import say
from ..._record import Record, Uncertainty
from ..._record.instrument import Instrument
from ..._record.record import OPTIONAL_KEYS
from ..._standard import Standard
from .budget_terms import BudgetTerm

_KEYS_OF_LIMITS = ("systematic", "random", "points", "from", "percent_of", "adopt", "source")


def _declared_keys(standard: Standard) -> dict[str, Collection[str]]:
    stated = [term.record_field for term in standard.budget.values()]
    return {
        "instrument": standard.attributes,
        "inspections": standard.inspections,
        "conditions": standard.conditions,
        "as_left_conditions": standard.conditions,
        "equipment": standard.equipment,
        "uncertainty": [
            name.removeprefix("uncertainty.") for name in stated if name.startswith("uncertainty.")
        ],
        "limits": standard.own_limits,
        "deviations": [rule.check or "" for rule in standard.checks.values()],
    }


def _given_keys(record: Record, table: str) -> Mapping[str, Any]:
    """The keys of one of the record's tables that are for its standard to declare."""
    part = getattr(record, table)
    if part is None:
        return {}
    return part if isinstance(part, dict) else part.model_extra or {}


def unused_keys(record: Record, standard: Standard, problems: Problems) -> list[str]:
    """Keys that the record format knows are set aside. Any other is refused."""
    known = _declared_keys(standard)
    known["instrument"] = standard.attributes_of[record.instrument.kind]
    fixed: dict[str, Collection[str]] = {"instrument": Instrument.model_fields, "limits": _KEYS_OF_LIMITS}
    unused = []
    for table, declared in known.items():
        for key in _given_keys(record, table):
            if key in declared:
                continue
            if key in OPTIONAL_KEYS.get(table, ()) or (table == "instrument" and key in standard.attributes):
                unused.append(f"{table}.{key}")
            else:
                problems.add(not_known(key, [*fixed.get(table, ()), *declared]), f"{table}.{excerpt(key)}")
    if record.as_left_conditions and not record.has_as_left_conditions:
        unused.append("as_left_conditions")
    if record.instrument.minimum and "minimum" not in known["instrument"]:
        unused.append("instrument.minimum")
    _check_inspections(record, standard, problems)
    _check_series_limits(record, problems)
    return unused


def _check_inspections(record: Record, standard: Standard, problems: Problems) -> None:
    """One of another kind of instrument would be judged by nothing."""
    of_this_kind = standard.inspections_of(record.instrument.kind)
    for name in record.inspections:
        if name in standard.inspections and name not in of_this_kind:
            problems.add(
                say("not used under {standard}; remove it", standard=standard.id), f"inspections.{name}"
            )


def _check_series_limits(record: Record, problems: Problems) -> None:
    for number, series in enumerate(record.series, 1):
        if not series.limits:
            continue
        for key in series.limits.model_extra or {}:
            problems.add(not_known(key, _KEYS_OF_LIMITS), f"series[{number}].limits.{excerpt(key)}")
        if series.limits.taken_from:
            problems.add(
                say("this applies to the whole record; move it to [limits]"), f"series[{number}].limits.from"
            )


def unused_terms(
    record: Record, standard: Standard, stated: Mapping[str, Uncertainty], terms: Mapping[str, BudgetTerm]
) -> list[str]:
    """What the record states and the model does not read. An accuracy is printed all the same."""
    read = {one.term.stated_in for one in terms.values()}
    unused = [
        f"equipment.{name}"
        for name in stated
        if name not in read and not name.startswith("uncertainty.") and not name.endswith(".accuracy")
    ]
    if not standard.corrects_evaporation:
        for number, series in enumerate(record.series, 1):
            unused += [f"series[{number}].{key}" for key in ("evaporation", "blank") if getattr(series, key)]
    return unused


def check_deviations(record: Record, problems: Problems) -> None:
    for check, reason in record.deviations.items():
        if not reason:
            problems.add(say("give the reason why it was not followed"), f"deviations.{excerpt(check)}")


def adapted(record: Record, own: Standard | None, other: Standard) -> Record:
    """The record as if written for `other`: without spare equipment, and without what only `own` declares."""
    # The lab's default equipment is offered to every record; what this standard has no use for was not used.
    spare = set(record.lab.default_equipment) - set(other.equipment)
    if record.standard == other.id and not spare:
        return record
    equipment = {role: one for role, one in record.equipment.items() if role not in spare}
    record = record.model_copy(update={"equipment": equipment, "standard": other.id})
    return _without_keys_of(record, own, other) if own else record


def _without_keys_of(record: Record, own: Standard, other: Standard) -> Record:
    theirs = _declared_keys(other)
    changes: dict[str, object] = {}
    dropped = []
    for table, keys in _declared_keys(own).items():
        foreign = set(keys) - set(theirs[table]) - OPTIONAL_KEYS.get(table, set())
        gone = foreign.intersection(_given_keys(record, table))
        if gone:
            dropped += [f"{table}.{key}" for key in sorted(gone)]
            changes[table] = _without(getattr(record, table), gone)
    observed = {name for series in record.series for name in series.observations}
    gone = observed & (set(own.observations) - set(other.observations))
    if gone:
        dropped += [f"observations.{name}" for name in sorted(gone)]
        changes["series"] = [
            series.model_copy(update={"observations": _without(series.observations, gone)})
            for series in record.series
        ]
    if not dropped:
        return record
    remark = say("Not used under {standard}: {keys}.", standard=other.code, keys=dropped)
    return record.model_copy(update=changes).read_from(record.file, remark)


def _without(part: Any, keys: Collection[str]) -> Any:
    kept = {key: value for key, value in dict(part).items() if key not in keys}
    return kept if isinstance(part, dict) else type(part).model_construct(**kept)

"""Find the keys of a record that its standard does not know, does not use or does not allow."""

from collections.abc import Collection, Iterator

from .._errors import Problems, excerpt, not_known
from .._messages import say
from .._record import Limits, Record
from .._record.model import OPTIONAL_KEYS, Instrument
from .._standard import Standard


def _declared_keys(standard: Standard) -> dict[str, Collection[str]]:
    stated = [term.stated_in or "" for term in standard.budget.values()]
    return {
        "instrument": standard.attributes,
        "conditions": standard.conditions,
        "equipment": standard.equipment,
        "uncertainty": [
            name.removeprefix("uncertainty.") for name in stated if name.startswith("uncertainty.")
        ],
        "limits": standard.own_limits,
        "deviations": [rule.check or name for name, rule in standard.rules.items()],
    }


def unused_keys(record: Record, standard: Standard, problems: Problems) -> Iterator[str]:
    """Keys that the record format knows are set aside. Any other is refused."""
    instrument = record.instrument
    known = _declared_keys(standard)
    known["instrument"] = standard.attributes_of[instrument.kind]
    tables: dict[str, Collection[str]] = {
        "instrument": instrument.model_extra or {},
        "conditions": record.conditions,
        "equipment": record.equipment,
        "uncertainty": record.uncertainty,
        "limits": (record.limits.model_extra or {}) if record.limits else {},
        "deviations": record.deviations,
    }
    fixed = {"instrument": Instrument.model_fields, "limits": Limits.model_fields}
    for table, keys in tables.items():
        for key in keys:
            if key in known[table]:
                continue
            if key in OPTIONAL_KEYS.get(table, ()) or (table == "instrument" and key in standard.attributes):
                yield f"{table}.{key}"
            else:
                problems.add(
                    not_known(key, [*fixed.get(table, ()), *known[table]]), f"{table}.{excerpt(key)}"
                )
    for number, series in enumerate(record.series, 1):
        for key in (series.limits.model_extra or {}) if series.limits else ():
            problems.add(not_known(key, Limits.model_fields), f"series[{number}].limits.{excerpt(key)}")


def check_deviations(record: Record, standard: Standard, problems: Problems) -> None:
    for name, rule in standard.rules.items():
        if (check := rule.check or name) in record.deviations:
            if rule.fails_instrument:
                problems.add(
                    say(
                        "this check judges the instrument, not the procedure, and cannot be waived; remove it"
                    ),
                    f"deviations.{check}",
                )
            elif not record.deviations[check]:
                problems.add(say("give the reason why it was not followed"), f"deviations.{check}")


def adapted(record: Record, own: Standard | None, other: Standard) -> Record:
    """The record as if written for `other`: without spare equipment, and without the keys that only its own
    standard declares.
    """
    # The lab's default equipment is offered to every record; what this standard has no use for was not used.
    spare = set(record.lab.default_equipment) - set(other.equipment)
    if record.standard == other.id and not spare:
        return record
    record = record.model_copy(
        update={"equipment": {role: one for role, one in record.equipment.items() if role not in spare}}
    )
    theirs = _declared_keys(other)
    dropped = {
        table: set(keys) - set(theirs[table]) - OPTIONAL_KEYS.get(table, set())
        for table, keys in (_declared_keys(own) if own else {}).items()
    }
    changes: dict[str, object] = {"standard": other.id}
    names = []
    for table, keys in dropped.items():
        part = getattr(record, table)
        given = part if isinstance(part, dict) else (part and part.model_extra) or {}
        if gone := keys.intersection(given):
            names += [f"{table}.{key}" for key in sorted(gone)]
            kept = {key: value for key, value in dict(part).items() if key not in gone}
            changes[table] = kept if isinstance(part, dict) else type(part).model_construct(**kept)
    copy = record.model_copy(update=changes)
    copy._remarks = (
        *record._remarks,
        *([say("Not used under {standard}: {keys}.", standard=other.code, keys=names)] if names else []),
    )
    return copy

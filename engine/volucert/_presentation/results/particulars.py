"""The instrument, the room and the equipment, as labelled rows."""

from dataclasses import replace
from decimal import Decimal
from functools import reduce

from ..._evaluation import Evaluation, attribute_unit, instrument_values, term_labels
from ..._evaluation.result_types import Inspection
from ..._ground.messages import Figure, Message, say
from ..._ground.quantities import Quantity, parse_quantity, with_unit
from ..._ground.rounding import as_read, brief
from ..._ground.validation import choose
from ..._record import Equipment, Lab
from ..._standard.sections import Attribute
from ..wording import labelled
from .result_tables import DASH

Rows = list[tuple[object, object]]
EQUIPMENT_HEADINGS = (
    say("Equipment"),
    say("Model"),
    say("Serial no."),
    say("Uncertainty or accuracy"),
    say("Certificate no."),
    say("Valid until"),
)
AS_RECORDED = say("before correction")
TRACEABLE = say(
    "The results are traceable to the SI through the calibration certificates of the equipment listed."
)


def contact_parts(lab: Lab) -> list[object]:
    ways = {"postcode": say("Postcode"), "telephone": say("Telephone"), "email": say("E-mail")}
    given = [labelled(label, getattr(lab, key)) for key, label in ways.items() if getattr(lab, key)]
    return [*given, *filter(None, [lab.contact])]


def item_name(result: Evaluation) -> object:
    instrument = result.record.instrument
    return instrument.name or result.standard.kinds[instrument.kind].title


def identity_rows(result: Evaluation) -> Rows:
    instrument = result.record.instrument
    rows: Rows = [
        (say("Item"), item_name(result)),
        (say("Manufacturer"), instrument.maker),
        (say("Model"), instrument.model),
        (say("Serial no."), instrument.serial),
        (say("Asset no."), instrument.asset),
    ]
    return [row for row in rows if row[1]]


def attribute_rows(result: Evaluation) -> dict[str, tuple[object, object]]:
    """What describes the instrument: all that the record gives, and the defaults of choices."""
    instrument = result.record.instrument
    given: dict[str, object] = {"nominal": instrument.nominal, "minimum": instrument.minimum}
    given.update(instrument.model_extra or {})
    if instrument.channels > 1:
        given["channels"] = instrument.channels
    rows: dict[str, tuple[object, object]] = {}
    for name, attribute in result.standard.attributes_of[instrument.kind].items():
        is_choice = bool(attribute.choices) or attribute.type == "yes_no"
        value = given.get(name, attribute.default if is_choice else None)
        if value is not None and attribute.type == "yes_no":
            value = instrument_values(instrument, result.standard, complete=False)[name]
        if isinstance(value, str) and attribute.type == "list":
            value = _items(result, name, attribute, value)
        if value is not None and value != []:
            rows[name] = (attribute.title, _attribute_value(result, name, attribute, value))
    if instrument.tip:
        rows["tip"] = (say("Tips"), instrument.tip)
    if instrument.condition:
        rows["condition"] = (say("Condition on receipt"), instrument.condition)
    return rows | service_rows(result)


def service_rows(result: Evaluation) -> dict[str, tuple[object, object]]:
    service = result.record.service
    attempts = max((series.attempt for series in result.record.series), default=1)
    rows: dict[str, tuple[object, object]] = {
        "service.as_received": (say("As received"), service.was_inoperable and say("Inoperable")),
        "service.work": (say("Work done"), service.work),
        "service.parts": (say("Parts used"), service.parts),
        "service.attempts": (say("Adjustments"), attempts > 1 and str(attempts)),
    }
    return {key: row for key, row in rows.items() if row[1]}


def _items(result: Evaluation, name: str, attribute: Attribute, typed: str) -> object:
    """A list that was typed as one text stays as it was typed, unless its items have words of their own."""
    values = instrument_values(result.record.instrument, result.standard, complete=False)[name]
    return list(values) if attribute.choices and isinstance(values, tuple) else {"en": typed}


def _attribute_value(result: Evaluation, name: str, attribute: Attribute, value: object) -> object:
    if isinstance(value, list):
        return [_attribute_value(result, name, attribute, item) for item in value]
    if isinstance(value, dict):
        return value
    if isinstance(value, bool):
        return term_labels.YES_OR_NO[value]
    if isinstance(value, float):
        value = str(brief(value, 12))  # a record keeps 5 as 5.0
    if attribute.choices:
        return attribute.choices[choose(value, attribute.choices)]
    if attribute.type != "number" and not attribute.unit:
        return value
    return parse_quantity(value).shown(attribute_unit(result.record.instrument, result.standard, name))


def as_corrected(result: Evaluation, name: str, values: tuple[Quantity, ...]) -> tuple[Quantity, ...]:
    """With one more decimal than was recorded."""
    table = result.corrections.get(name)
    if table is None:
        return values
    place = max((-int(one.number.as_tuple().exponent) for one in values), default=0) + 1
    return tuple(
        Quantity(round(Decimal(table.corrected(table.value_of(one))), max(place, 1)), table.unit)
        for one in values
    )


def condition_rows(result: Evaluation, *, short: bool = False, as_recorded_too: bool = False) -> Rows:
    """With the equipment's corrections. `short` gives a start and an end as a range."""
    rows: Rows = []
    for name, condition in result.standard.conditions.items():
        if value := _at_each_stage(result, name, condition.unit, short):
            rows.append((condition.title, value))
        if value and as_recorded_too and name in result.corrections:
            title = say("{title} ({details})", title=condition.title, details=AS_RECORDED)
            rows.append((title, _at_each_stage(replace(result, corrections={}), name, condition.unit, short)))
    degrees = [
        temperature.to("°C", absolute=True)
        for series in result.record.series
        for temperature in as_corrected(result, "water_temperature", tuple(series.water_temperatures or ()))
    ]
    if degrees:
        low, high = (
            with_unit(edge, "°C") for edge in as_read([round(min(degrees), 3), round(max(degrees), 3)])
        )
        span = low if low == high else Message("{low} – {high}", {"low": low, "high": high})
        condition = result.standard.conditions["water_temperature"]
        rows.append(
            (say("{title} ({details})", title=condition.title, details=say("at the deliveries")), span)
        )
    return rows


def _at_each_stage(result: Evaluation, name: str, unit: str, short: bool) -> object:
    record = result.record
    if not record.has_as_left_conditions:
        values = as_corrected(result, name, record.conditions.get(name, ()))
        return _condition_value(values, unit, short) if values else None
    found = []
    for stage, title in term_labels.STAGES.items():
        if values := as_corrected(result, name, record.conditions_at(stage).get(name, ())):
            found.append(say("{label}: {value}", label=title, value=_condition_value(values, unit, short)))
    return (
        say("{first}; {second}", first=found[0], second=found[1])
        if len(found) > 1
        else next(iter(found), None)
    )


def _condition_value(values: tuple[Quantity, ...], unit: str, short: bool) -> object:
    """A start and an end get the same decimals. Only a temperature keeps a final .0: a record keeps 5 as 5.0."""
    numbers = as_read(float(value.number) for value in values)
    if unit == "°C" and "." not in numbers[0]:
        numbers = [Figure(f"{value.number:f}") for value in values]
    start, end = (with_unit(numbers[index], values[index].unit or unit) for index in (0, -1))
    if start == end:
        return start
    if short:
        return Message("{a} – {b}", {"a": start, "b": end})
    return say("{start} (start), {end} (end)", start=start, end=end)


def inspection_rows(result: Evaluation) -> Rows:
    return [(one.title, inspection_outcome(one)) for one in result.inspections]


def inspection_outcome(inspection: Inspection) -> object:
    outcome: object = term_labels.STATUSES["unknown"]
    if inspection.passed is not None:
        outcome = term_labels.VERDICTS["pass" if inspection.passed else "fail"]
    if inspection.note:
        return say("{title} ({details})", title=outcome, details=inspection.note)
    return outcome


def traceability(result: Evaluation) -> object:
    """None where the record lacks the evidence, whatever the lab's own sentence says."""
    if not result.traceable:
        return None
    return result.record.lab.traceability or TRACEABLE


def used_equipment(result: Evaluation) -> list[tuple[object, Equipment, str]]:
    """Each piece with its name and its unit, the main instrument first."""
    standard = result.standard
    roles = [
        role for role in standard.roles if role in result.record.equipment and role in result.used_equipment
    ]
    return [
        (
            result.record.equipment[role].name or standard.equipment[role].title,
            result.record.equipment[role],
            standard.equipment[role].unit,
        )
        for role in roles
    ]


def accuracy(equipment: Equipment, unit: str) -> object:
    parts: list[object] = []
    stated = equipment.accuracy
    if stated:
        figures = {"size": stated.size.shown(unit), "k": brief(stated.k or 1)}
        if stated.expanded:
            parts.append(Message("U\xa0=\xa0{size} (k\xa0=\xa0{k})", figures))
        else:
            parts.append(Message("±{size}" if stated.half_width else "u\xa0=\xa0{size}", figures))
        if stated.shape in ("triangular", "arcsine"):
            parts.append(term_labels.DISTRIBUTIONS[stated.shape])
    if equipment.resolution:
        parts.append(Message("d\xa0=\xa0{size}", {"size": equipment.resolution.shown(unit)}))
    # Symbols alone are the same in every language, and so are printed once.
    return (
        reduce(lambda first, second: Message("{a}, {b}", {"a": first, "b": second}), parts) if parts else DASH
    )


def equipment_rows(result: Evaluation) -> list[tuple[object, ...]]:
    return [
        (
            name,
            one.model or DASH,
            one.serial or DASH,
            accuracy(one, unit),
            one.certificate or DASH,
            one.valid_until.isoformat() if one.valid_until else DASH,
        )
        for name, one, unit in used_equipment(result)
    ]

"""The instrument, the room and the equipment, as labelled rows."""

from .._evaluation import Result, shown_unit, words
from .._messages import Message, say
from .._quantities import parse_quantity
from .._record import Equipment
from .._rounding import brief
from .._validation import choose
from .tables import DASH

Rows = list[tuple[object, object]]
EQUIPMENT_HEADINGS = (
    say("Equipment"),
    say("Model"),
    say("Serial no."),
    say("Accuracy"),
    say("Certificate no."),
    say("Valid until"),
)


def item_name(result: Result) -> object:
    instrument = result.record.instrument
    return instrument.name or result.standard.kinds[instrument.kind].title


def identity_rows(result: Result) -> Rows:
    instrument = result.record.instrument
    rows: Rows = [
        (say("Item"), item_name(result)),
        (say("Manufacturer"), instrument.maker),
        (say("Model"), instrument.model),
        (say("Serial no."), instrument.serial),
        (say("Asset no."), instrument.asset),
    ]
    return [row for row in rows if row[1]]


def attribute_rows(result: Result) -> dict[str, tuple[object, object]]:
    """What describes the instrument: all that the record gives, and the defaults of choices."""
    instrument = result.record.instrument
    given = {
        "nominal": instrument.nominal,
        "minimum": instrument.minimum,
        "channels": instrument.channels if instrument.channels > 1 else None,
    } | (instrument.model_extra or {})
    rows: dict[str, tuple[object, object]] = {}
    for name, attribute in result.standard.attributes_of[instrument.kind].items():
        value = given.get(name)
        if attribute.choices and (value := attribute.default if value is None else value) is not None:
            rows[name] = (
                attribute.title,
                attribute.choices[
                    choose(brief(value) if isinstance(value, float) else value, attribute.choices)
                ],
            )
        elif value is not None:
            rows[name] = (
                attribute.title,
                parse_quantity(value).shown(shown_unit(instrument, attribute.unit)),
            )
    further = {
        "tip": (say("Tips"), instrument.tip),
        "condition": (say("Condition on receipt"), instrument.condition),
    }
    return rows | {name: row for name, row in further.items() if row[1]}


def condition_rows(result: Result) -> Rows:
    rows: Rows = []
    for name, condition in result.standard.conditions.items():
        values: list[object] = [
            quantity.shown(condition.unit) for quantity in result.record.conditions.get(name, ())
        ]
        if values:
            rows.append(
                (
                    condition.title,
                    values[0]
                    if values[0] == values[-1]
                    else say("{start} (start), {end} (end)", start=values[0], end=values[-1]),
                )
            )
    if each := [series.water_temperatures for series in result.record.series if series.water_temperatures]:
        degrees = [
            temperature.to("°C", absolute=True) for temperatures in each for temperature in temperatures
        ]
        low, high = (parse_quantity(round(edge(degrees), 3)).shown("°C") for edge in (min, max))
        rows.append(
            (
                say("Water temperature at the deliveries"),
                low if low == high else Message("{low} – {high}", {"low": low, "high": high}),
            )
        )
    return rows


def used_equipment(result: Result) -> list[tuple[object, Equipment, str]]:
    """Each piece with its name and its unit, the main instrument first."""
    standard = result.standard
    roles = [role for role in standard.roles if role in result.record.equipment]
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
    if stated := equipment.accuracy:
        size = stated.size.shown(unit)
        form = (
            "U\xa0=\xa0{size} (k\xa0=\xa0{k})"
            if stated.expanded
            else "±{size}"
            if stated.half_width
            else "u\xa0=\xa0{size}"
        )
        parts.append(Message(form, {"size": size, "k": brief(stated.k or 1)}))
        parts += [words.DISTRIBUTIONS[stated.shape]] if stated.shape in ("triangular", "arcsine") else []
    if equipment.resolution:
        parts.append(Message("d\xa0=\xa0{size}", {"size": equipment.resolution.shown(unit)}))
    return parts or DASH


def equipment_rows(result: Result) -> list[tuple[object, ...]]:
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

"""The lab's list of instrument models: checking an entry, and the list as a table."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..._ground.errors import InputError, Problem, Problems, gathered, located
from ..._ground.messages import Message, english, say
from ..._ground.quantities import Quantity, check_unit, parse_quantity
from ..._ground.validation import validated
from ..._record.instrument_models import InstrumentModel, LimitPoint
from ..._standard import Standard
from ..instrument_identity import check_description, name_key
from ..lists import list_headings
from ..lists.list_reading import ListRow, read_list

POINT_COLUMNS = (list_headings.SETTING, list_headings.SYSTEMATIC, list_headings.RANDOM)
# Any other unknown column could be a limit under another name, so it is refused.
_REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments", "备注", "備考")
_POINT_KEYS = [column.key for column in POINT_COLUMNS]


def model_columns(standards: Sequence[Standard]) -> list[list_headings.ListColumn]:
    return [
        list_headings.MAKER,
        list_headings.MODEL,
        *list_headings.attribute_columns(standards),
        list_headings.TIP,
        list_headings.SOURCE,
    ]


def model_key(maker: object, model: object) -> tuple[str, str]:
    return name_key(maker), name_key(model)


def instrument_keys(model: InstrumentModel) -> dict[str, Any]:
    """What the model says of a record's [instrument]."""
    return {"maker": model.maker, "model": model.model, **model.instrument_keys}


def attribute_text(value: object) -> str:
    """As a field or a cell has it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return "; ".join(map(attribute_text, value))
    return english(value)


def checked_model(data: Mapping[str, Any], standards: Sequence[Standard]) -> InstrumentModel:
    problems = Problems()
    for key in ("maker", "model", "nominal"):
        if not data.get(key):
            problems.add(say("missing; add it"), key)
    problems.raise_any()
    model = validated(InstrumentModel, data)
    keys = instrument_keys(model)
    check_description(keys, standards)
    for number, point in enumerate(model.points, 1):
        with problems.at(f"points[{number}]"):
            _check_point(point, keys)
    problems.raise_any()
    return model


def _check_point(point: LimitPoint, keys: Mapping[str, Any]) -> None:
    nominal = parse_quantity(keys["nominal"])
    with located("setting"):
        least = parse_quantity(keys.get("minimum", 0)).to(nominal.unit)
        if not least <= point.setting.to(nominal.unit) <= nominal.to(nominal.unit):
            raise InputError(say("outside this model's range; check the number and its unit"))
    for key in ("systematic", "random"):
        with located(key):
            _check_limit(getattr(point, key), point.setting)


def _check_limit(limit: Quantity | None, setting: Quantity) -> None:
    if limit is None:
        return
    if limit.unit != "%":
        check_unit(limit.unit, setting.unit)
    whole = 100 if limit.unit == "%" else setting.to(limit.unit)
    if limit.number >= whole:
        raise InputError(say("as large as the test volume itself; check the number and its unit"))


def models_in(content: bytes, standards: Sequence[Standard]) -> tuple[list[dict[str, Any]], list[Message]]:
    """A row for each test volume. A row with neither maker nor model goes on with the model above it."""
    known = [*model_columns(standards), *POINT_COLUMNS]
    listed = read_list(content, known)
    unknown = [heading for heading in listed.unknown if list_headings.plain(heading) not in _REMARKS]
    if unknown:
        raise InputError(
            say(
                "these columns are not known: {unknown}. Delete them, or head them with one of: {known}",
                unknown=unknown,
                known=[column.key for column in known],
            )
        )
    if not listed.rows:
        raise InputError(say("there are no entries under the headings"))
    problems = Problems()
    models = []
    for rows in _rows_by_model(listed.rows):
        with problems.at():
            models.append(_model_of(rows, standards))
    problems.raise_any()
    return models, listed.account


def _rows_by_model(rows: list[ListRow]) -> list[list[ListRow]]:
    groups: dict[tuple[str, str], list[ListRow]] = {}
    maker = model = ""
    for row in rows:
        if "maker" in row.values:
            maker, model = row.values["maker"], row.values.get("model", "")
        model = row.values.get("model", model)
        group = groups.setdefault(model_key(maker, model), [])
        described = {key: text for key, text in row.values.items() if key not in ("maker", "model")}
        names = {} if group else {"maker": maker, "model": model}
        group.append(ListRow(row.number, {**names, **described}))
    return list(groups.values())


def _model_of(rows: list[ListRow], standards: Sequence[Standard]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    points, lines = [], {}
    for row in rows:
        for key, text in row.values.items():
            if key not in _POINT_KEYS and data.setdefault(key, text) != text:
                raise InputError(
                    say("{key} differs from an earlier row of the same model; make them agree", key=key),
                    f"line {row.number}",
                )
        point = {key: row.values[key] for key in _POINT_KEYS if key in row.values}
        if point:
            points.append(point)
            lines[f"points[{len(points)}]"] = row.number
    data["points"] = points
    try:
        checked_model(data, standards)
    except InputError as error:
        raise gathered(_on_line(problem, lines, rows[0].number) for problem in error.problems) from None
    return data


def _on_line(problem: Problem, lines: Mapping[str, int], first: int) -> Problem:
    point, _, key = problem.field.rpartition(".")
    return Problem(problem.message, f"line {lines.get(point, first)}, {key}")

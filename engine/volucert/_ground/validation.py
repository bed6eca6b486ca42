"""What all our file models share: refused unknown keys, lenient spelling, and errors in the user's terms."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    PlainValidator,
    ValidationError,
    WithJsonSchema,
    model_validator,
)

from .errors import InputError, Problem, Problems, excerpt, gathered, located, not_known
from .messages import Message, say
from .quantities import Quantity, known_unit, narrow, parse_number, parse_quantity

FORMAT = 1
MAX_TEXT = 5000
_M = TypeVar("_M", bound=BaseModel)


def fold(word: object) -> str:
    """A keyword, whatever its case, width or word separator."""
    return re.sub(r"[\s-]+", "_", narrow(str(word)).strip().lower())


def choose(value: object, choices: Iterable[str]) -> str:
    known = {fold(choice): choice for choice in choices}
    if fold(value) not in known:
        raise InputError(
            say('"{value}" is not one of: {choices}', value=excerpt(value), choices=list(known.values()))
        )
    return known[fold(value)]


def fold_keys(table: object) -> object:
    if not isinstance(table, Mapping):
        return table
    folded: dict[str, object] = {}
    for key, value in table.items():
        if fold(key) in folded:
            raise InputError(say("given twice, in two spellings; remove one"), excerpt(key))
        folded[fold(key)] = value
    return folded


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        data = fold_keys(data)
        if isinstance(data, dict) and cls.model_config.get("extra") == "forbid":
            known = [field.alias or name for name, field in cls.model_fields.items()]
            Problems(
                Problem(not_known(key, known), excerpt(key)) for key in data if key not in known
            ).raise_any()
        return data


def validated(model: type[_M], data: object, context: object = None) -> _M:
    try:
        return model.model_validate(data, context=context)
    except ValidationError as error:
        problems = []
        for detail in error.errors(include_url=False):
            # People count from 1.
            field = "".join(
                f"[{p + 1}]" if isinstance(p, int) else f".{excerpt(p)}" for p in detail["loc"]
            ).lstrip(".")
            cause = detail.get("ctx", {}).get("error")
            for own in cause.problems if isinstance(cause, InputError) else [Problem(_reworded(detail))]:
                place = own.field if own.file else ".".join(filter(None, (field, own.field)))
                problems.append(Problem(own.message, place, own.file))
        raise gathered(problems) from None


def _reworded(detail: Mapping[str, Any]) -> Message | str:
    kind, bounds = detail["type"], detail.get("ctx", {})
    if kind == "missing":
        return say("missing; add it")
    if kind in ("model_type", "dict_type"):
        return say("expected a table of keys and values, as under a [heading]")
    if kind in ("list_type", "tuple_type"):
        return say("expected a list: [a, b], or tables under a [[heading]]")
    if kind in ("greater_than", "greater_than_equal", "less_than", "less_than_equal"):
        name, bound = next(iter(bounds.items()))
        return say("must be {bound}", bound=f"{ {'gt': '>', 'ge': '≥', 'lt': '<', 'le': '≤'}[name] } {bound}")
    if kind == "too_short":
        return say("too few entries; give at least {count}", count=bounds["min_length"])
    if kind == "too_long":
        return say("too many entries; the limit is {count}", count=bounds["max_length"])
    if kind.startswith("bool"):
        return say("expected true or false")
    return str(detail["msg"])


def parse_text(value: object) -> str:
    if isinstance(value, int) and not isinstance(value, bool) and abs(value) < 10**30:
        value = str(value)
    if not isinstance(value, str):
        raise InputError(say("expected text in quotes"))
    if len(value) > MAX_TEXT:
        raise InputError(say("longer than {limit} characters; shorten it", limit=MAX_TEXT))
    # Direction overrides could make a printed name or number read differently.
    if found := re.search(
        "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]", value
    ):
        raise InputError(
            say("contains the control character {code}; remove it", code=f"U+{ord(found[0]):04X}")
        )
    value = re.sub("[\u200b\u200e\u200f\u2060\ufeff\xad]", "", value).replace("\t", " ").strip()
    # NFC would also swap the compatibility ideographs that people's names rely on.
    return re.sub(
        "[^\uf900-\ufaff\U0002f800-\U0002fa1f]+", lambda run: unicodedata.normalize("NFC", run[0]), value
    )


def parse_wordings(value: object) -> str | dict[str, str]:
    if not isinstance(value, Mapping):
        return parse_text(value)
    if not value or not all(re.fullmatch(r"[a-z]{2,3}(_\w{2,8})?", str(code)) for code in value):
        raise InputError(say('expected text, or one text per language code: { en = "…", zh = "…" }'))
    return {code: parse_text(text) for code, text in value.items()}


def _whole(value: object) -> int:
    number = parse_number(value)
    if number != int(number):
        raise InputError(say("expected a whole number"))
    return int(number)


def parse_date(value: object) -> datetime.date:
    if isinstance(value, datetime.date):
        return datetime.date(value.year, value.month, value.day)
    # Year first only: 01/02/2026 is two different days.
    if found := re.fullmatch(r"(\d{4})[-/.年](\d\d?)[-/.月](\d\d?)日?", narrow(str(value)).strip()):
        try:
            return datetime.date(*map(int, found.groups()))
        except ValueError:
            pass
    raise InputError(
        say('"{value}" is not a date; write year-month-day, as in 2026-03-02', value=excerpt(value))
    )


def _format(value: object) -> int:
    if (number := _whole(value)) != FORMAT:
        raise InputError(
            say(
                "format {found} is not one that this version reads (it reads {known}); upgrade Volucert",
                found=number,
                known=FORMAT,
            )
        )
    return number


def write_quantity(quantity: Quantity) -> str | float:
    return str(quantity) if quantity.unit else float(quantity.number)


def keyword(*choices: str) -> BeforeValidator:
    return BeforeValidator(lambda value: choose(value, choices))


NUMBER_OR_TEXT = {"type": ["number", "string"]}
WORDINGS_SCHEMA = WithJsonSchema({"type": ["string", "object"], "additionalProperties": {"type": "string"}})
String = Annotated[str, BeforeValidator(parse_text)]
Wordings = Annotated[
    str | dict[str, str], PlainValidator(parse_wordings), PlainSerializer(lambda v: v), WORDINGS_SCHEMA
]
Number = Annotated[float, BeforeValidator(parse_number)]
Whole = Annotated[int, BeforeValidator(_whole)]
Format = Annotated[int, BeforeValidator(_format)]
Date = Annotated[datetime.date, BeforeValidator(parse_date)]
Unit = Annotated[str, BeforeValidator(lambda value: known_unit(parse_text(value)) or parse_text(value))]
Amount = Annotated[
    Quantity,
    PlainValidator(lambda v: parse_quantity(v)),
    PlainSerializer(write_quantity),
    WithJsonSchema(NUMBER_OR_TEXT),
]


def required_text(typed: str, field: str) -> str:
    with located(field):
        if not (text := parse_text(typed)):
            raise InputError(say("missing; add it"))
    return text

"""The instrument that was calibrated, and what its inspection showed."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from .._ground.errors import InputError
from .._ground.messages import say
from .._ground.quantities import parse_quantity
from .._ground.validation import Model, String, Whole, Wordings, fold, keyword, parse_text
from .equipment import Positive

MAX_ITEMS = 200


def _item(value: object) -> str | float:
    return float(parse_quantity(value).number) if isinstance(value, int | float) else parse_text(value)


def _attribute(value: object) -> bool | str | float | list[str | float]:
    if isinstance(value, bool):
        return value
    if not isinstance(value, list):
        return _item(value)
    if len(value) > MAX_ITEMS:
        raise InputError(say("too many entries; the limit is {count}", count=MAX_ITEMS))
    return [_item(item) for item in value]


class Instrument(Model):
    """Further keys are the attributes that the standard declares."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Annotated[Any, AfterValidator(_attribute)]] = Field(init=False)

    kind: Annotated[str, BeforeValidator(fold)]
    nominal: Positive
    minimum: Positive | None = None
    channels: Whole = Field(1, ge=1, le=1536)
    name: Wordings = ""
    maker: Wordings = ""
    model: String = ""
    serial: String = ""
    asset: String = ""
    tip: Wordings = ""
    condition: Wordings = ""


class InspectionOutcome(Model):
    """Written as "pass" or "fail", or as a table with a note."""

    result: Annotated[Literal["pass", "fail"], keyword("pass", "fail")]
    note: Wordings = ""

    @model_validator(mode="before")
    @classmethod
    def _as_a_table(cls, data: Any) -> Any:
        # Not true or false: leak = true could mean either.
        return {"result": data} if isinstance(data, str | bool) else data

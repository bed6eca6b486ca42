"""The limits that a record brings of its own."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from .._ground.errors import InputError
from .._ground.messages import say
from .._ground.quantities import size_of
from .._ground.validation import Model, Wordings, keyword
from .equipment import Positive


class LimitPoint(Model):
    """The limits at one setting."""

    setting: Positive
    systematic: Positive | None = None
    random: Positive | None = None

    @model_validator(mode="after")
    def _has_units(self) -> Self:
        examples = {"setting": "100 µL", "systematic": "0.6 %", "random": "0.2 %"}
        for key, example in examples.items():
            quantity = getattr(self, key)
            if quantity and not quantity.unit:
                raise InputError(say('give the unit too, as in "{example}"', example=example), key)
        return self


def _each_setting_once(points: list[LimitPoint]) -> list[LimitPoint]:
    sizes = [point.setting.number * size_of(point.setting.unit) for point in points]
    for index, point in enumerate(points):
        if sizes[index] in sizes[:index]:
            raise InputError(say("{setting} is listed twice; remove one", setting=point.setting.shown()))
    return points


LimitPoints = Annotated[list[LimitPoint], Field(max_length=100), AfterValidator(_each_setting_once)]


class Limits(Model):
    """The lab's, the maker's or the customer's own. A standard may declare further ones."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Positive] = Field(init=False)

    systematic: Positive | None = None
    random: Positive | None = None
    points: LimitPoints = []
    # Reading a record puts the model's points in, so a record that is written out needs no list of models.
    taken_from: Annotated[Literal["model"], keyword("model")] | None = Field(None, alias="from", exclude=True)
    percent_of: Annotated[Literal["setting", "nominal"], keyword("setting", "nominal")] | None = None
    adopt: bool = Field(False, description="Let the standard's reference-only limits decide.")
    source: Wordings = ""

"""The lab's list of instrument models, each with its maker's limits."""

from pydantic import ConfigDict, Field

from .._validation import Model, String, Wordings
from .equipment import Positive


class LimitPoint(Model):
    """The limits at one setting."""

    setting: Positive
    systematic: Positive | None = None
    random: Positive | None = None


class InstrumentModel(Model):
    """Further keys are those of a record's [instrument]."""

    model_config = ConfigDict(extra="allow")

    maker: String = Field(min_length=1)
    model: String = Field(min_length=1)
    source: Wordings = ""
    points: list[LimitPoint] = Field([], max_length=100)

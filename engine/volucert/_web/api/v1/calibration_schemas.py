"""The bodies and the answers of the calibrations' routes."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, Field, StrictInt, StrictStr, WithJsonSchema

from ...._ground.validation import Model, String
from ...._lab.calibrations.as_record import State
from ..bodies import ProblemAnswer


def _as_text(value: object) -> object:
    return repr(value) if type(value) in (int, float) else value


class SentReading(Model):
    key: String = Field(
        min_length=1, max_length=200, description="Your own name for it. A repeat changes nothing."
    )
    series: StrictInt = Field(ge=0, description="Counted from 0.")
    value: Annotated[String, BeforeValidator(_as_text), WithJsonSchema({"type": ["string", "number"]})] = (
        Field(description="With its unit; a bare number is in the series' unit.")
    )


class AtVersion(Model):
    version: StrictInt = Field(description="The one that you last saw.")


class Changes(AtVersion):
    changes: dict[str, Any] = Field(description="A part of the record. A null clears its key.")
    reason: String = Field("", description="Needed for a correction once there are readings.")


class Discarding(AtVersion):
    reason: String = Field("", description="Needed once there are readings.")


class Submission(AtVersion):
    note: String = ""


class ReviewStep(Submission):
    person: String = Field("", description="The reviewer's name, in a lab with no users.")


class Approval(ReviewStep):
    password: StrictStr = Field("", description="The user's own, in a lab with users.")
    role: Literal["checked_by", "approved_by"] | None = Field(
        None, description="By default, the one that is due."
    )


class NewVersion(BaseModel):
    version: int
    remarks: list[str] = []


class Started(NewVersion):
    id: str


class Signed(NewVersion):
    number: str | None = Field(description="Null while a further signature is needed.")


class CalibrationStep(BaseModel):
    action: str = Field(description="submitted, checked, approved, returned or issued")
    person: str
    time: str
    note: str


class CalibrationItem(BaseModel):
    id: str
    state: State
    description: str
    number: str | None = Field(description="Of its certificate.")
    changed: int = Field(description="The event that changed it last.")


class CalibrationAnswer(BaseModel):
    id: str
    version: int
    state: State
    number: str | None
    certificate_status: str | None = Field(description="valid, replaced or withdrawn")
    record: dict[str, Any] = Field(description="The keys of a Record, as far as they are given.")
    result: dict[str, Any] | None = Field(description="As `volucert evaluate --json` prints it.")
    problems: list[ProblemAnswer] = Field(description="What stands in the way of issuing it.")
    steps: list[CalibrationStep]

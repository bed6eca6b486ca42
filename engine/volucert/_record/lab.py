"""The lab's identity, equipment and look, kept once for all its records."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainValidator,
    PrivateAttr,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)
from pydantic.json_schema import SkipJsonSchema

from .._ground.errors import InputError, located
from .._ground.messages import say
from .._ground.quantities import narrow
from .._ground.validation import (
    Date,
    Format,
    Model,
    String,
    Whole,
    Wordings,
    fold,
    fold_keys,
    keyword,
    parse_text,
)
from .equipment import Equipment, Positive, Size
from .instrument_models import InstrumentModel, each_model_once

NO_PATHS = say("a file cannot be named here; put the data itself in the record")


def _path(value: object, info: ValidationInfo) -> Path:
    """Relative to the file that names it.

    With no file behind the data, as in a web request, no path is taken.
    """
    if not isinstance(info.context, Path):
        raise InputError(NO_PATHS)
    return info.context / parse_text(value).replace("\\", "/")


def _timestamp_url(value: object, info: ValidationInfo) -> str:
    """Data from a web request has no file behind it, and must not make the server call anyone."""
    url = parse_text(value)
    if url and not isinstance(info.context, Path):
        raise InputError(say("this belongs in the lab file; remove it here"))
    if url and not re.fullmatch(r"https?://([\w.-]+|\[[\da-fA-F:]+\])(:\d{1,5})?(/[!-~]*)?", url, re.ASCII):
        raise InputError(
            say("expected an address that starts with http:// or https://, with no password in it")
        )
    return url


def _pattern(pattern: str) -> str:
    rest = re.sub(r"\{(year|month|day|sequence(:0\d)?)\}", "", pattern)
    if pattern.count("{sequence") != 1 or "{" in rest or "}" in rest or len(pattern) > 80:
        raise InputError(
            say(
                "expected a pattern such as {example}, with the sequence once",
                example="C-{year}-{sequence:04}",
            )
        )
    return pattern


def _country(value: object) -> str:
    if not re.fullmatch("[A-Z]{2}", code := parse_text(value).upper()):
        raise InputError(say("expected a country's two-letter code, such as CN"))
    return code


LocalPath = Annotated[Path, PlainValidator(_path), WithJsonSchema({"type": "string"})]


class Capability(Model):
    """One line of the lab's scope and CMC: the least U that it may report, over a range of sizes."""

    up_to: Positive
    expanded: Positive
    kind: Annotated[str, BeforeValidator(fold)] = ""
    smallest: Size | None = Field(None, alias="from")
    standard: Annotated[String, AfterValidator(lambda name: narrow(name).lower())] = ""
    valid_from: Date | None = None
    valid_until: Date | None = None

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.valid_from and self.valid_until and self.valid_until < self.valid_from:
            raise InputError(say("must be {bound}", bound=f"≥ {self.valid_from}"), "valid_until")
        if self.smallest and not self.smallest.unit:
            raise InputError(say('give the unit too, as in "{example}"', example="10 µL"), "from")
        if self.smallest and self.up_to.unit:
            with located("from"):
                if self.smallest.to(self.up_to.unit) > float(self.up_to.number):
                    raise InputError(say("must be {bound}", bound=f"≤ {self.up_to}"))
        return self


class Lab(Model):
    format: Format = 1
    name: Wordings = ""
    address: Wordings = ""
    postcode: String = ""
    telephone: String = ""
    email: String = ""
    contact: Wordings = ""
    rooms: list[String] = Field([], max_length=200, description="The places of work that are the lab's own.")
    country: Annotated[str, BeforeValidator(_country)] | None = None
    traceability: Wordings = ""
    accreditation: Wordings = ""
    paper: Annotated[Literal["A4", "Letter"], keyword("A4", "Letter")] = "A4"
    number_pattern: Annotated[String, AfterValidator(_pattern)] = "C-{year}-{sequence:04}"
    equipment: dict[String, Equipment] = Field({}, max_length=1000)
    default_equipment: Annotated[dict[str, String], BeforeValidator(fold_keys)] = {}
    cmc: list[Capability] = Field([], max_length=200)
    strict: bool = Field(False, description="A required check that was not recorded counts as not met.")
    authority: Wordings = Field("", description="The lab's legal authority to verify instruments.")
    form: Annotated[Literal["full", "compact"], keyword("full", "compact")] = "full"
    annex: bool | None = Field(None, description="Print the budget. Without it, the form decides.")
    chart: bool | None = Field(None, description="Print the chart. Without it, the form decides.")
    review: bool = Field(False, description="The workbench issues only what a second person has approved.")
    idle_minutes: Whole = Field(60, ge=1, le=1440, description="A login ends after so long with no work.")
    password_days: Whole | None = Field(
        None, ge=1, le=3650, description="A password must be changed after so long. Without it, never."
    )
    models: Annotated[list[InstrumentModel], AfterValidator(each_model_once)] = Field([], max_length=5000)
    confirmed: dict[Annotated[str, AfterValidator(str.lower)], list[String]] = {}

    logo: LocalPath | None = None
    seal: LocalPath | None = None
    accreditation_mark: LocalPath | None = None
    had_accreditation_mark: SkipJsonSchema[bool] = False  # for an embedded record, which names no file
    signatures: dict[String, LocalPath] = {}
    signing_key: LocalPath | None = None
    timestamp_url: Annotated[str, BeforeValidator(_timestamp_url)] = Field(
        "", description="The RFC 3161 authority that dates each signature of a PDF."
    )
    standards_dir: LocalPath | None = None
    locales_dir: LocalPath | None = None
    templates_dir: LocalPath | None = None
    fonts: list[LocalPath] = Field([], max_length=20)
    profiles: list[LocalPath] = Field([], max_length=200)

    _file: str = PrivateAttr("")

    @property
    def file(self) -> str:
        """The file that it was read from, for messages. Empty for a record's own [lab] table."""
        return self._file

    @property
    def has_accreditation(self) -> bool:
        return bool(self.accreditation or self.accreditation_mark or self.had_accreditation_mark)


# What a certificate does not embed: paths on the lab's machine, and equipment that was not used.
NOT_EMBEDDED = {
    "format", "number_pattern", "equipment", "default_equipment", "logo", "seal", "accreditation_mark", "signatures",
    "signing_key", "standards_dir", "locales_dir", "templates_dir", "fonts", "profiles", "form", "annex", "chart", "review",
    "models", "rooms", "idle_minutes", "password_days", "timestamp_url",
}  # fmt: skip

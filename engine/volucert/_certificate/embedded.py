"""Read back what a certificate holds."""

import io
import json
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from .._ground.errors import InputError, located
from .._ground.messages import say
from .._ground.toml_text import MAX_NESTING, nesting, parse_toml
from .._ground.version import __version__
from .._record import Record, parse_record
from .stated import StatedResult, StatedStandard

NEWEST_FORMAT = 2
MAX_PAGES = 500
_Stated = TypeVar("_Stated", bound=BaseModel)

DAMAGED = say("missing or damaged")
_NO_RECORD = say(
    "the file holds no embedded record; it is not a Volucert certificate, or was printed or saved again"
)


@contextmanager
def parsing() -> Iterator[None]:
    logging.getLogger("pypdf").addHandler(logging.NullHandler())
    try:
        yield
    except InputError:
        raise
    except Exception:  # a damaged file can fail anywhere in the parser
        raise InputError(say("the file is damaged, or is not a PDF")) from None


class Contents:
    """A PDF's embedded files. Its pages are read only when they are asked for, since that is slow."""

    def __init__(self, pdf: bytes) -> None:
        from pypdf import PdfReader

        with parsing():
            self._reader = PdfReader(io.BytesIO(pdf))
            self.files = {name: b"".join(versions) for name, versions in self._reader.attachments.items()}
        if "document.json" not in self.files:
            raise InputError(_NO_RECORD)

    @cached_property
    def pages(self) -> list[Any]:
        with parsing():
            if not 1 <= len(self._reader.pages) <= MAX_PAGES:
                raise InputError(say("a certificate has from 1 to {most} pages", most=MAX_PAGES))
            return list(self._reader.pages)

    @cached_property
    def text(self) -> str:
        with parsing():
            return "\n".join(page.extract_text() for page in self.pages)

    def json(self, name: str) -> dict[str, Any]:
        try:
            data = json.loads(self.files[name])
        except (KeyError, ValueError, RecursionError):
            data = None
        if not isinstance(data, dict) or nesting(data) > MAX_NESTING:
            raise InputError(DAMAGED, file=name)
        return data

    @cached_property
    def format(self) -> int:
        found = self.json("document.json").get("format")
        if not isinstance(found, int) or found < (NEWEST_FORMAT if self.is_of_this_version else 1):
            raise InputError(DAMAGED, file="document.json")
        if found > NEWEST_FORMAT:
            raise InputError(
                say(
                    "format {found} is not one that this version reads (it reads {known}); upgrade Volucert",
                    found=found,
                    known=NEWEST_FORMAT,
                ),
                file="document.json",
            )
        return found

    @cached_property
    def version(self) -> str:
        """Of the Volucert that made it."""
        found = self.json("document.json").get("volucert")
        if not isinstance(found, str) or not re.fullmatch(r"[0-9][\w.+-]{0,40}", found, re.ASCII):
            raise InputError(DAMAGED, file="document.json")
        return found

    @property
    def is_of_this_version(self) -> bool:
        return self.version == __version__

    @cached_property
    def stated(self) -> StatedResult:
        return self._read(StatedResult, "result.json")

    @cached_property
    def stated_standard(self) -> StatedStandard:
        return self._read(StatedStandard, "standard.json")

    def _read(self, model: type[_Stated], name: str) -> _Stated:
        try:
            return model.model_validate(self.json(name))
        except ValidationError:
            raise InputError(DAMAGED, file=name) from None

    @cached_property
    def wordings(self) -> dict[str, dict[str, str]]:
        """For each of its languages, the lab's own words for the verdict."""
        stated = self.json("document.json").get("languages")
        if not isinstance(stated, dict) or not 1 <= len(stated) <= 2:
            raise InputError(DAMAGED, file="document.json")
        if not all(isinstance(own, dict) for own in stated.values()):
            raise InputError(DAMAGED, file="document.json")
        return {code: {key: str(text) for key, text in own.items()} for code, own in stated.items()}

    @property
    def lang(self) -> str:
        return "+".join(self.wordings)

    def record_data(self) -> dict[str, Any]:
        with located(file="record.toml"):
            return parse_toml(self.files.get("record.toml", b"").decode(errors="replace"))

    @cached_property
    def record(self) -> Record:
        with located(file="record.toml"):
            return parse_record(self.record_data())


def read_contents(pdf: bytes) -> Contents:
    return Contents(pdf)

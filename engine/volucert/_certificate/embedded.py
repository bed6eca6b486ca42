"""Read back what a certificate holds."""

import io
import json
import logging
from dataclasses import dataclass
from typing import Any

from .._errors import InputError, located
from .._evaluation import Result, evaluate
from .._language import Language, available, language
from .._messages import say
from .._record import parse_record
from .._standard import from_resolved
from .._toml import MAX_NESTING, nesting
from .pdf import PAGE_DIGEST, page_digest
from .signing import is_signed

FORMAT = 1
MAX_PAGES = 500


@dataclass(frozen=True)
class Contents:
    files: dict[str, bytes]
    text: str
    altered_pages: list[int]
    signed: bool

    def json(self, name: str) -> Any:
        try:
            data = json.loads(self.files[name])
        except (KeyError, ValueError, RecursionError):
            data = None
        if not isinstance(data, dict) or nesting(data) > MAX_NESTING:
            raise InputError(say("missing or damaged"), file=name)
        return data

    def recomputed(self) -> Result:
        if isinstance(found := self.json("document.json").get("format"), int) and found > FORMAT:
            raise InputError(
                say(
                    "format {found} is not one that this version reads (it reads {known}); upgrade Volucert",
                    found=found,
                    known=FORMAT,
                ),
                file="document.json",
            )
        with located(file="standard.json"):
            standard = from_resolved(self.json("standard.json"))
        with located(file="record.toml"):
            return evaluate(
                parse_record(self.files.get("record.toml", b"").decode(errors="replace")), standard
            )

    def languages(self) -> list[Language]:
        stated = self.json("document.json").get("languages")
        if (
            not isinstance(stated, dict)
            or not 1 <= len(stated) <= 2
            or not all(isinstance(own, dict) for own in stated.values())
        ):
            raise InputError(say("missing or damaged"), file="document.json")
        return [
            Language(
                code,
                {
                    **language(code if code in available() else "en").catalogue,
                    **{key: str(text) for key, text in own.items()},
                },
            )
            for code, own in stated.items()
        ]


def read_contents(pdf: bytes) -> Contents:
    from pypdf import PdfReader

    logging.getLogger("pypdf").addHandler(logging.NullHandler())
    try:
        reader = PdfReader(io.BytesIO(pdf))
        files = {name: b"".join(versions) for name, versions in reader.attachments.items()}
        pages = list(reader.pages) if "document.json" in files and len(reader.pages) <= MAX_PAGES else []
        altered, signed = [], False
        for number, page in enumerate(pages, 1):
            content = page.get_contents()
            marks = [mark.get_object() for mark in page.get("/Annots", [])]
            # A signature is an annotation with no area; any other could cover what is printed.
            hidden = [mark.get("/FT") == "/Sig" and mark["/Rect"][0] == mark["/Rect"][2] for mark in marks]
            signed = signed or any(hidden)
            if not all(hidden) or page.get(f"/{PAGE_DIGEST}") != page_digest(
                number, len(pages), content.get_data() if content is not None else b"", files
            ):
                altered.append(number)
        text = "\n".join(page.extract_text() for page in pages)
    except Exception:  # a damaged file can fail anywhere in the parser
        raise InputError(say("the file is damaged, or is not a PDF")) from None
    if not pages:
        raise InputError(
            say(
                "the file holds no embedded record; it is not a Volucert certificate, or was printed or saved again"
            )
        )
    return Contents(files, text, altered, signed or is_signed(pdf))

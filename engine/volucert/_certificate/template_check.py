"""Hold what a lab's template makes to what a certificate must show: an issued number cannot be taken back."""

import hashlib
import html
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from .._errors import InputError, excerpt
from .._messages import say
from .passages import Passage
from .shown import is_on, squeezed

_UNPRINTED = re.compile(r"<(head|style|script|title)\b.*?</\1>|<!--.*?-->|<[^>]*>", re.DOTALL | re.IGNORECASE)
_STYLES_AND_TAGS = re.compile(
    r"<svg\b.*?</svg>|(<style\b(?! id=\"page\").*?</style>|<\w[^>]*>)", re.DOTALL | re.IGNORECASE
)
_BODY = re.compile(r"<body\b[^>]*>", re.IGNORECASE)
VERDICT_PLACE = "<!--verdict-->"
_MOST_LOOKS = 1000
_sound_looks: set[bytes] = set()


def page_text(page: str) -> str:
    return squeezed(html.unescape(_UNPRINTED.sub("", page)))


def lacking(passages: Iterable[Passage], squeezed_text: str) -> list[Passage]:
    return [passage for passage in passages if not is_on(passage.text, squeezed_text)]


def with_insert(page: str, insert: str, place: str = "") -> str:
    """At `place` if the page has it, and otherwise at the top of the first page."""
    if place and place in page:
        return page.replace(place, insert, 1)
    body = _BODY.search(page)
    start = body.end() if body else 0
    return page[:start] + insert + page[start:]


def refuse_omissions(passages: Iterable[Passage], squeezed_text: str, template: Path) -> None:
    for passage in lacking(passages, squeezed_text):
        raise _would_not_verify(say("The pages do not show “{text}”.", text=excerpt(passage.text)), template)


def refuse_other_verdicts(
    others: Iterable[str], quoted: Iterable[str], squeezed_text: str, template: Path
) -> None:
    """`quoted` are the right verdict and the record's own texts, which may name an earlier one."""
    for text in sorted(map(squeezed, quoted), key=len, reverse=True):
        squeezed_text = squeezed_text.replace(text, "\n")
    for line in others:
        if squeezed(line) in squeezed_text:
            raise _would_not_verify(
                say("The pages show “{text}”, which is not the verdict.", text=line), template
            )


def read_back_once(
    pdf: bytes, page: str, files: Mapping[str, bytes], passages: Sequence[Passage], template: Path
) -> None:
    """A style can hide what the HTML has. That depends on the styles and tags alone, so one PDF stands for all."""
    from pypdf import PdfReader

    markup = sorted(set(_STYLES_AND_TAGS.findall(page)))
    look = hashlib.sha256(b"\0".join([*map(str.encode, markup), *files.values()])).digest()
    if look in _sound_looks:
        return
    text = "".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(pdf)).pages)
    refuse_omissions(passages, squeezed(text), template)
    if len(_sound_looks) >= _MOST_LOOKS:
        _sound_looks.clear()
    _sound_looks.add(look)


def _would_not_verify(fault: object, template: Path) -> InputError:
    return InputError(
        say(
            "with this template the certificate would not verify; keep the content of the overall and results blocks. {fault}",
            fault=fault,
        ),
        file=template,
    )

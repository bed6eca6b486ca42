"""Hold what a lab's template makes to what a certificate must show: an issued number cannot be taken back."""

import hashlib
import html
import io
import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..._evaluation import Evaluation, term_labels
from ..._ground.errors import InputError, excerpt
from ..._ground.language import Language
from ..._ground.messages import say
from ..._presentation.results.verdict_box import verdict_line
from ..._record import resolved_data
from ..pages.passages import Passage
from ..text_search import is_on, squeezed
from ..verification.verdict_line import shows_only, wrong_verdict

_UNPRINTED = re.compile(r"<(head|style|script|title)\b.*?</\1>|<!--.*?-->|<[^>]*>", re.DOTALL | re.IGNORECASE)
_STYLES_AND_TAGS = re.compile(
    r"<svg\b.*?</svg>|(<style\b(?! id=\"page\").*?</style>|<\w[^>]*>)", re.DOTALL | re.IGNORECASE
)
_CONTENT = re.compile(r"""\bcontent\s*:((?:"[^"]*"|'[^']*'|[^;}"'<])*)""")
_CSS_STRING = re.compile(r"""(["'])(.*?)\1""")
_CSS_ESCAPE = re.compile(r"\\([0-9a-fA-F]{1,6}) ?")
_MOST_LOOKS = 1000
_sound_looks: set[bytes] = set()


def page_text(page: str) -> str:
    """What the page prints, with its running heads, which are strings in a style sheet."""
    return squeezed(html.unescape(_UNPRINTED.sub("", page)) + _running_heads(page))


def _running_heads(page: str) -> str:
    strings = [text for content in _CONTENT.findall(page) for _, text in _CSS_STRING.findall(content)]
    return _CSS_ESCAPE.sub(lambda found: chr(min(int(found[1], 16), sys.maxunicode)), "".join(strings))


def check_page(
    page: str, result: Evaluation, languages: Sequence[Language], passages: Sequence[Passage], template: Path
) -> None:
    text = page_text(page)
    _refuse_omissions(passages, text, template)
    record = resolved_data(result.record)
    for language in languages if result.makes_decision else ():
        lines = {
            verdict: squeezed(language(verdict_line(result, verdict))) for verdict in term_labels.VERDICTS
        }
        if not shows_only(result.verdict, lines, text, record, squeezed):
            raise _would_not_verify(wrong_verdict(result.verdict), template)


def _refuse_omissions(passages: Sequence[Passage], squeezed_text: str, template: Path) -> None:
    for passage in passages:
        if not is_on(passage.text, squeezed_text):
            raise _would_not_verify(
                say("The pages do not show “{text}”.", text=excerpt(passage.text)), template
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
    _refuse_omissions(passages, squeezed(text), template)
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

"""Add what a lab's template leaves out: it may be older than the watermark, the verdict's box or inspections."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import escape

from ..._evaluation import Evaluation
from ..._ground.language import Language
from ..._presentation.results.basis import limits_beside
from ..._presentation.results.particulars import TRACEABLE, inspection_rows
from ..._presentation.results.signature_lines import signature_lines
from ..._presentation.results.verdict_box import awards, verdict_box
from ..._presentation.wording import wording
from ..pages.html import render_shipped
from ..text_search import is_on
from .template_check import page_text

_TOP = r"<body\b[^>]*>"
# After the place of the box in our layouts, or after the box of an older one.
_BESIDE_THE_VERDICT = (r"<!--verdict-->", r'<div class="overall\b.*?</div>', _TOP)


def with_watermark(page: str, languages: Sequence[Language], content: Mapping[str, Any]) -> str:
    watermark = render_shipped("watermark.html", languages, content).strip()
    return page if watermark in page else _inserted(page, watermark, [_TOP])


def with_the_issuer(
    page: str, result: Evaluation, languages: Sequence[Language], content: Mapping[str, Any]
) -> str:
    """On headed paper the letterhead is blank. The PDF must still say who issued it, and what it is."""
    text, first = page_text(page), languages[0]
    if is_on(first(result.record.lab.name), text):
        return page
    lacks_title = not is_on(first(wording(result).title), text)
    insert = render_shipped("certificate/issuer.html", languages, {**content, "lacks_title": lacks_title})
    return _inserted(page, insert, _BESIDE_THE_VERDICT)


def without_unfounded_traceability(page: str, result: Evaluation, languages: Sequence[Language]) -> str:
    """An older template prints the sentence whatever the evidence."""
    if result.traceable:
        return page
    for claim in filter(None, (result.record.lab.traceability, TRACEABLE)):
        for language in languages:
            page = re.sub(f"(?<=>){re.escape(escape(language(claim)))}(?= ?<)", "", page)
    return page


def with_all_of_the_verdict(
    page: str, result: Evaluation, languages: Sequence[Language], content: Mapping[str, Any]
) -> str:
    text, box = page_text(page), verdict_box(result)

    def is_missing(*cells: object) -> bool:
        return not all(is_on(language(cell), text) for cell in cells for language in languages)

    sentences = [*awards(result), *(one.message for one in result.qualifications), *limits_beside(result)]
    if box:
        sentences = [*(stage.line for stage in box.stages), *sentences, *box.basis]
    sentences += signature_lines(result.record)
    gaps = {
        "lacks_verdict": box is not None and is_missing(box.headline),
        "sentences": [sentence for sentence in sentences if is_missing(sentence)],
        "lacks_inspections": any(is_missing(*row) for row in inspection_rows(result)),
    }
    if not any(gaps.values()):
        return page
    insert = render_shipped("certificate/omitted.html", languages, {**content, **gaps})
    return _inserted(page, insert, _BESIDE_THE_VERDICT)


def _inserted(page: str, insert: str, places: Sequence[str]) -> str:
    """After the first of the places that the page has."""
    for place in places:
        found = re.search(place, page, re.DOTALL | re.IGNORECASE)
        if found:
            return page[: found.end()] + insert + page[found.end() :]
    return insert + page

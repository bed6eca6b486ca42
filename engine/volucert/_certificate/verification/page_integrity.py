"""Whether each page is as it was made: what it draws, how much of it shows, and what lies on it."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..._ground.messages import Message, say
from ..embedded import Contents, parsing

_DIGEST_KEY = "/VolucertDigest"
# A page's content begins by turning its axis over, at the height that the page was made with.
_TURN = re.compile(rb"\s*1 0 0 -1 0 ([\d.]+) cm")
_WIDTH_BY_HEIGHT = {842: 595, 792: 612}  # A4 and Letter, in points
_POINT = 1.0


def page_faults(contents: Contents) -> Iterator[Message]:
    changed, cropped = [], []
    with parsing():
        for number, page in enumerate(contents.pages, 1):
            stream = page.get_contents()
            drawn = b"" if stream is None else stream.get_data()
            digest = _digest(f"{number}/{len(contents.pages)}", drawn, contents.files)
            if page.get(_DIGEST_KEY) != digest or any(map(_could_cover, _annotations(page))):
                changed.append(number)
            elif not _shows_whole(page, drawn):
                cropped.append(number)
    if changed:
        yield say(
            "These pages, or the embedded files, were changed after the PDF was made: {pages}.",
            pages=changed[:20],
        )
    if cropped:
        yield say("These pages were cropped or turned after the PDF was made: {pages}.", pages=cropped[:20])


def has_signature_field(contents: Contents) -> bool:
    with parsing():
        return any(mark.get("/FT") == "/Sig" for page in contents.pages for mark in _annotations(page))


def _digest(place: str, drawn: bytes, files: Mapping[str, bytes]) -> str:
    """As every format so far has made it. Issued PDFs hold it, so it does not follow the writer's."""
    parts = [place.encode(), drawn.strip(), *(files[name] for name in sorted(files))]
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


def _annotations(page: Any) -> list[Any]:
    if "/Annots" not in page:
        return []
    return [mark.get_object() for mark in page["/Annots"]]


def _could_cover(mark: Any) -> bool:
    """A signature has no area, and a plain link draws nothing."""
    if mark.get("/FT") == "/Sig":
        return bool(mark["/Rect"][0] != mark["/Rect"][2])
    if mark.get("/Subtype") != "/Link" or "/AP" in mark or "/Border" in mark:
        return True
    return "/BS" not in mark or mark["/BS"].get("/W") != 0


def _shows_whole(page: Any, drawn: bytes) -> bool:
    turn = _TURN.match(drawn)
    if not turn or page.rotation % 360 or page.user_unit != 1:
        return False
    height = float(turn[1])
    width = max(float(page.trimbox.right), _WIDTH_BY_HEIGHT.get(round(height), 0))
    boxes = (page.mediabox, page.cropbox, page.trimbox, page.bleedbox, page.artbox)
    return all(
        max(box.left, box.bottom) < _POINT and box.right > width - _POINT and box.top > height - _POINT
        for box in boxes
    )

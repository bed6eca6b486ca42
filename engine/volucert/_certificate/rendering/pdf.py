"""HTML to PDF/A-3 through WeasyPrint, with attachments and a digest on every page."""

import contextlib
import datetime
import gc
import hashlib
import threading
import zlib
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ..._ground.errors import InputError
from ..pages.line_breaks import with_whole_words
from ..pages.styles import house_style_for, parsed_style, sheet
from .assets import BASE_URL, Assets
from .pango import load_weasyprint

PAGE_DIGEST = "VolucertDigest"
_TYPES = {
    "css": "text/css",
    "svg": "image/svg+xml",
    "png": "image/png",
    "jpg": "image/jpeg",
    "jpeg": "image/jpeg",
}
_ZLIB_LEVEL = 4
_LOCK = threading.Lock()  # Pango's font map is shared, and is not thread-safe


def page_digest(number: int, total: int, content: bytes, attachments: Mapping[str, bytes]) -> str:
    """Ties what a page draws to its place and to the embedded files.

    It shows tampering; only a signature proves origin.
    """
    parts = [
        f"{number}/{total}".encode(),
        content.strip(),
        *(attachments[name] for name in sorted(attachments)),
    ]
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


def _fetcher(load: Callable[[str], bytes], refusals: list[InputError]) -> Any:
    """WeasyPrint logs a failed fetch and goes on, so refusals are kept to be raised afterwards."""
    library = load_weasyprint()

    def fetch(url: str, headers: object = None) -> Any:
        try:
            return library.urls.URLFetcherResponse(
                url,
                load(url),
                {"Content-Type": _TYPES.get(url.rpartition(".")[2].lower(), "application/octet-stream")},
            )
        except InputError as error:
            refusals.append(error)
            raise

    closed = library.urls.URLFetcher.__new__(library.urls.URLFetcher)
    closed.fetch, closed._fail_on_errors = fetch, False
    return closed


@contextlib.contextmanager
def _no_collection() -> Iterator[None]:
    """A layout's boxes all live until its end, and searching them for garbage takes a quarter of the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _fitted(laid_out: Callable[[str], Any], style: str) -> Any:
    """Set tighter if that brings back to the first page the element that belongs there."""

    def runs_over(document: Any) -> bool:
        return any("first-page" in page.anchors for page in document.pages[1:])

    usual = laid_out(style)
    if not runs_over(usual):
        return usual
    tighter = laid_out(style + sheet("styles/tight.css"))
    return usual if runs_over(tighter) else tighter


def _bytes_of(stream: Any) -> bytes:
    return b"\n".join(item if isinstance(item, bytes) else str(item).encode() for item in stream.stream)


def _add_digests(pdf: Any, attachments: Mapping[str, bytes]) -> None:
    import pydyf

    pages = [pdf.objects[number] for number in pdf.pages["Kids"][::3]]
    for number, page in enumerate(pages, 1):
        content = _bytes_of(pdf.objects[int(page["Contents"].split()[0])])
        page[PAGE_DIGEST] = pydyf.String(page_digest(number, len(pages), content, attachments))


def _compress(pdf: Any) -> None:
    """pydyf would compress each stream twice over, and at zlib's slowest level."""
    for entry in pdf.objects:
        if getattr(entry, "compress", False):
            entry.stream, entry.compress = [zlib.compress(_bytes_of(entry), _ZLIB_LEVEL)], False
            entry.extra["Filter"] = "/FlateDecode"


def render_pdf(
    html: str,
    assets: Assets,
    attachments: Mapping[str, bytes],
    date: datetime.date,
    identifier: bytes,
    *,
    house_style: bool = True,
) -> bytes:
    library = load_weasyprint()
    from ..fonts.embedding import Embedded

    moment = datetime.datetime(date.year, date.month, date.day, tzinfo=datetime.UTC)
    refusals: list[InputError] = []
    closed = _fetcher(assets.load, refusals)
    embedded = Embedded(assets.fonts)

    def finish(_document: object, pdf: Any) -> None:
        embedded.finish(pdf)
        _add_digests(pdf, attachments)
        _compress(pdf)

    files = [
        library.Attachment(
            string=data,
            name=name,
            created=moment,
            modified=moment,
            url_fetcher=closed,
            relationship="Source" if name.startswith(("record", "standard")) else "Data",
        )
        for name, data in attachments.items()
    ]
    page = assets.fonts.with_added_families(with_whole_words(html))
    style = assets.fonts.with_added_families(house_style_for(html) if house_style else "")

    def laid_out(rules: str) -> Any:
        parsed = library.HTML(string=page, base_url=BASE_URL, url_fetcher=closed)
        return parsed.render(font_config=assets.fonts.configuration, stylesheets=[parsed_style(rules)])

    with _LOCK, _no_collection():
        document = _fitted(laid_out, style)
        document.fonts = embedded
        pdf: bytes = document.write_pdf(
            finisher=finish, pdf_variant="pdf/a-3u", attachments=files, pdf_identifier=identifier
        )
        del document
    if refusals:
        raise refusals[0]
    return pdf

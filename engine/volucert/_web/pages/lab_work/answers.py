"""The answers that the office's routes share."""

from collections.abc import Iterable
from typing import Any
from urllib.parse import quote, urlencode

from fastapi.responses import Response

from ...._ground.files import safe_name
from ...._ground.messages import say
from ...page import Page

_MEDIA_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


def link(path: str, **query: str) -> str:
    return f"{path}?{urlencode(query)}"


def go_to(page: Page, url: str, remarks: Iterable[object] = ()) -> dict[str, Any]:
    return {"go": url, "said": [page.t(remark) for remark in remarks]}


def saved(page: Page, url: str, remarks: Iterable[object] = ()) -> dict[str, Any]:
    return go_to(page, url, [say("Saved."), *remarks])


def file_answer(content: bytes, name: str, ending: str) -> Response:
    """A PDF opens in the browser, to be printed; anything else is saved."""
    disposition = "inline" if ending == "pdf" else "attachment"
    headers = {"Content-Disposition": f"{disposition}; filename*=UTF-8''{quote(safe_name(name))}.{ending}"}
    return Response(content, media_type=_MEDIA_TYPES[ending], headers=headers)

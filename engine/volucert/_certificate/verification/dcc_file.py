"""Tell a Digital Calibration Certificate from a PDF, and read its number."""

import html
import re

_XML = re.compile(rb"(\xef\xbb\xbf)?\s*<")
_NUMBER = re.compile(rb"<(?:\w{1,20}:)?uniqueIdentifier>([^<]{1,600})<")


def looks_like_xml(content: bytes) -> bool:
    return _XML.match(content) is not None


def dcc_number(content: bytes) -> str:
    """Only to say which certificate is meant: a DCC is checked by its bytes, so it is never parsed."""
    found = _NUMBER.search(content)
    return html.unescape(found[1].decode(errors="replace")).strip() if found else ""

"""Find a text among what was extracted from a PDF's pages."""

import re
import unicodedata

# Spaces, joiners, marks of direction and variation selectors: a page need not give them back. It may add the hyphen
# U+2010 where a long word breaks.
_UNSEEN = re.compile(r"[\s\xad\u200b-\u2010\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\U000e0100-\U000e01ef]+")
# Scripts from Hebrew to Mongolian, but for Georgian to Cherokee: their glyphs are joined or drawn in another order.
_REORDERED = re.compile(r"[\u0590-\u109f\u1700-\u18af]")
_COMBINING = re.compile(r"[\u0300-\u036f]")


def squeezed(text: str) -> str:
    """Characters that share a glyph come back from a page as one of them."""
    return unicodedata.normalize("NFKC", _UNSEEN.sub("", unicodedata.normalize("NFKC", text)))


def is_on(text: str, squeezed_pages: str) -> bool:
    wanted = squeezed(text)
    if wanted in squeezed_pages:
        return True
    if _REORDERED.search(wanted):
        # Only its Latin words and its numbers can be looked for.
        return all(word in squeezed_pages for word in re.findall(r"[A-Za-z]+|[0-9]+", text))
    return bool(_COMBINING.search(wanted)) and _unaccented(wanted) in _unaccented(squeezed_pages)


def _unaccented(text: str) -> str:
    return _COMBINING.sub("", unicodedata.normalize("NFD", text))

"""The house style sheets."""

import re
from functools import cache, lru_cache
from typing import Any

from ..._ground.resources import TEMPLATES
from ..rendering.pango import load_weasyprint

_SHEETS = ("budget", "cover", "compact", "long", "bilingual", "raw", "widest")


def house_style_for(html: str) -> str:
    """Every rule is tried on every element, so a page gets only the sheets whose classes it has."""
    classes = set(" ".join(re.findall(r"""class=["']([^"']*)""", html)).split())
    if "form" in classes:
        classes.add("raw")
    sheets = ["document.css", *(f"styles/{name}.css" for name in _SHEETS if name in classes)]
    return "".join(map(sheet, sheets))


@cache
def sheet(name: str) -> str:
    return (TEMPLATES / name).read_text(encoding="utf-8")


@lru_cache(maxsize=32)
def parsed_style(style: str) -> Any:
    # PDF/A forbids asking a viewer to smooth an image.
    return load_weasyprint().CSS(string="html { image-rendering: crisp-edges }" + style)

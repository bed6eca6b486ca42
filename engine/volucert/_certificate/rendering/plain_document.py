"""A PDF that is no certificate, such as a sheet of labels, in the certificates' fonts and languages."""

import datetime
import hashlib
import html
from collections.abc import Mapping
from typing import Any

from ..._ground.language import languages
from ..._record import Lab
from ..pages.html import render_shipped
from .assets import Assets
from .pdf import render_pdf


def plain_pdf(
    template: str,
    lang: str,
    lab: Lab,
    context: Mapping[str, Any],
    date: datetime.date,
    *,
    spell_out: bool = False,
) -> bytes:
    """`template` is a whole page with its own style. It gets `logo`, the URL of the lab's, beside `context`.

    A character that no font has is refused, or with `spell_out` printed as its number, such as [U+1F600].
    """
    from ..fonts import no_font

    assets = Assets(lab)
    page = render_shipped(
        template, languages(lang, lab.locales_dir), {"logo": assets.image(lab.logo), **context}
    )
    lacking = assets.fonts.uncovered(html.unescape(page))
    if lacking and not spell_out:
        raise no_font(lacking)
    page = page.translate({ord(sign): f"[U+{ord(sign):04X}]" for sign in lacking})
    identifier = hashlib.sha256(page.encode()).hexdigest()[:32].encode()
    return render_pdf(page, assets, {}, date, identifier, house_style=False)

"""Stickers for the instruments of issued certificates."""

import datetime
from collections.abc import Sequence

from ...._ground.errors import InputError, Problems
from ...._ground.language import available, language
from ...._ground.messages import say
from ...._record import Lab
from ..lookups import certificate_entry, order_certificates
from ..register import Register
from .label_layout import Sticker, labels_pdf
from .label_text import sticker_of
from .stock import DEFAULT_SIZES, stock_of

__all__ = ["DEFAULT_SIZES", "labels"]

MAX_LABELS = 2000


def labels(
    register: Register,
    numbers: Sequence[str],
    *,
    paper: str = "roll",
    size: str | None = None,
    gap: str | None = None,
    skip: int = 0,
    lang: str | None = None,
    lab: Lab | None = None,
) -> bytes:
    """A PDF with a label for each certificate: a page each on a "roll", or on "a4" sheets.

    `size` and `gap` are millimetres, as in "50x25". `skip` labels of the first sheet are already used.
    Each label is in its certificate's first language, unless `lang` names one.
    """
    stock = stock_of(paper.lower(), size, gap, skip)
    if not numbers:
        raise InputError(say("choose at least one certificate"))
    if len(numbers) > MAX_LABELS:
        raise InputError(say("too many entries; the limit is {count}", count=MAX_LABELS))
    lab = lab or Lab()
    problems = Problems()
    stickers = []
    for number in numbers:
        with problems.at():
            stickers.append(_sticker(register, number, lang, lab))
    problems.raise_any()
    return labels_pdf(stickers, stock, lab, datetime.date.today())


def numbers_of_order(register: Register, order: str) -> list[str]:
    entries = [entry for entry in order_certificates(register, order) if entry.is_valid]
    if not entries:
        raise InputError(
            say("no certificate of this order has been issued yet, or all are withdrawn"), "--order"
        )
    return [entry.number for entry in entries]


def _sticker(register: Register, number: str, lang: str | None, lab: Lab) -> Sticker:
    entry = certificate_entry(register, number)
    if entry.fault:
        raise InputError(entry.fault, file=register.path)
    if entry.withdrawal:
        raise InputError(
            say(
                "{number} gets no label. {withdrawal}",
                number=entry.number,
                withdrawal=entry.withdrawal.sentence,
            )
        )
    if entry.replaced_by:
        raise InputError(
            say(
                "{number} has been replaced by {later}; label that one",
                number=entry.number,
                later=entry.replaced_by,
            )
        )
    if entry.correction:
        raise InputError(
            say(
                "{number} gets no label until it is amended. {correction}",
                number=entry.number,
                correction=entry.correction,
            )
        )
    own = entry.lang.partition("+")[0]
    if own not in available(lab.locales_dir):
        own = "en"
    return sticker_of(entry, language(lang.partition("+")[0] if lang else own, lab.locales_dir))

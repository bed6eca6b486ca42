"""`history` and `due` in a large register and in a small one, with answers of one size."""

import datetime
from collections.abc import Iterator
from pathlib import Path

import volucert
from volucert._register.database import opened
from volucert._register.rows import store, summary

from .measuring import duration, records, row, side_by_side

DUE_BY = datetime.date(2021, 6, 1)


def _filled(count: int, template: dict[str, object]) -> volucert.Register:
    """Five certificates per instrument, of which 100 are overdue. The PDFs are a few bytes; neither query reads them."""
    with opened(path := Path(f"{count}.sqlite"), write=True) as database:
        for number in range(count):
            instrument, year = number % (count // 5), number // (count // 5)
            keys = dict.fromkeys(("instrument", "serial", "serial_key"), f"s{instrument}") | dict.fromkeys(
                ("number", "fingerprint"), str(number)
            )
            day = {"date": f"{(2016 if instrument < 100 else 2022) + year}-03-02"}
            store(
                database,
                template | keys | day | {"run": "", "sequence": number, "lang": "en"},
                (str(number).encode(), b"", ""),
                {},
            )
    return volucert.Register(path)


def queries() -> Iterator[str]:
    template = summary(volucert.evaluate(volucert.load_record(records("in", 1)[0])), str)
    large, small = _filled(100_000, template), _filled(10_000, template)
    assert [(len(one.history("s7")), len(one.due(DUE_BY)["instruments"])) for one in (large, small)] == [
        (5, 100)
    ] * 2
    for name, ask in (("history", lambda one: one.history("s7")), ("due", lambda one: one.due(DUE_BY))):
        slow, quick = side_by_side(300, lambda _, ask=ask: ask(large), lambda _, ask=ask: ask(small))
        yield row(
            f"`{name}` on 100,000 certificates",
            duration(slow),
            f"on 10,000, {duration(quick)}",
            slow / quick,
            most=1.25,
        )

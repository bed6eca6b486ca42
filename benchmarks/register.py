"""`history` and `due` in a large register and in a small one, with answers of one size."""

import datetime
from collections.abc import Iterator
from pathlib import Path

import volucert
from volucert._lab.certificates.storage.rows import Documents, described, store
from volucert._lab.certificates.storage.verdict_wording import wording_of
from volucert._lab.database.database import opened

from .measuring import duration, records, row, side_by_side

DUE_BY = datetime.date(2021, 6, 1)


def _filled(count: int, template: dict[str, object]) -> volucert.Register:
    """Five certificates per instrument, of which 100 are overdue. The PDFs are empty; neither query reads them."""
    path = Path(f"{count}.sqlite")
    with opened(path, write=True) as database:
        for number in range(count):
            year, instrument = divmod(number, count // 5)
            first_year = 2016 if instrument < 100 else 2022
            columns = {
                **template,
                **dict.fromkeys(("instrument", "serial", "serial_key"), f"s{instrument}"),
                **dict.fromkeys(("number", "fingerprint", "sha256"), str(number)),
                "date": f"{first_year + year}-03-02",
                "sequence": number,
            }
            store(database, columns, Documents(b"", b"", ""), {})
    return volucert.Register(path)


def queries() -> Iterator[str]:
    result = volucert.evaluate(volucert.load_record(records("in", 1)[0]))
    template = described(result.record, Documents(b"", b"", result.to_json()), "en")
    template.update(run="", lang="en", issued="2026-03-03", due=None, wording=wording_of(result))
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

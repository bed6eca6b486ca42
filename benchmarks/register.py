"""A large lab beside one a tenth its size: the register's queries, the list pages, and a long order."""

import datetime
from collections.abc import Iterator
from pathlib import Path

import volucert
from fastapi.testclient import TestClient
from volucert._lab.calibrations.start import open_record
from volucert._lab.certificates.storage.rows import Documents, described, store
from volucert._lab.certificates.storage.verdict_wording import wording_of
from volucert._lab.database.chain import Entry
from volucert._lab.orders import order_book
from volucert._lab.reviews import steps
from volucert._lab.workspace import Workspace
from volucert._web import create_app

from .measuring import EXAMPLES, duration, records, row, side_by_side

DUE_BY = datetime.date(2021, 6, 1)
LIST_PAGES = ("/", "/review", "/orders", "/register", "/due", "/changes")


def _client(workspace: Workspace) -> TestClient:
    return TestClient(create_app(workspace), base_url="http://127.0.0.1:8655")


def _empty_lab(name: str) -> Workspace:
    Path(name).mkdir()
    Path(name, "lab.toml").write_bytes((EXAMPLES / "lab.toml").read_bytes())
    return Workspace(Path(name))


def _add_certificates(workspace: Workspace, count: int, order: str = "") -> None:
    """Five to an instrument, of which 100 were overdue in 2021. The PDFs are empty; no list reads them."""
    result = volucert.evaluate(volucert.load_record(records(f"{workspace.folder}-in", 1)[0]))
    template = described(result.record, Documents(b"", b"", result.to_json()), "en")
    template.update(run="", lang="en", issued="2026-03-03", due=None, wording=wording_of(result))
    with workspace.transaction() as database:
        for number in range(count):
            year, instrument = divmod(number, count // 5)
            first_year = 2016 if instrument < 100 else 2021
            columns = {
                **template,
                **dict.fromkeys(("instrument", "serial", "serial_key"), f"s{instrument}"),
                **dict.fromkeys(("number", "fingerprint", "sha256"), str(number)),
                **dict.fromkeys(("order_key", "order_number"), order if year == 4 and instrument % 2 else ""),
                "date": f"{first_year + year}-03-02",
                "sequence": number,
            }
            store(database, columns, Documents(b"", b"", ""), {})
            database.record(Entry("issued", "certificate", str(number), "Benchmark"))


def _add_order(workspace: Workspace, number: str, lines: int) -> None:
    instruments = [{"serial": f"s{line}"} for line in range(lines)]
    keys = {"number": number, "standard": "iso-8655:2022", "customer": {"name": "Example"}}
    order_book.save_order(workspace, {**keys, "instruments": instruments})


def _lab(calibrations: int, certificates: int) -> Workspace:
    """A tenth of the open calibrations wait for review, and there is an order for every five."""
    workspace = _empty_lab(f"lab-{certificates}")
    _add_certificates(workspace, certificates)
    with workspace.transaction():
        first, _ = open_record(workspace, (EXAMPLES / "flask.toml").read_bytes(), "flask.toml", "en")
        for number in range(calibrations - 1):
            name = workspace.worksheets.add(workspace.worksheets.get(first))
            if number % 10 == 0:
                steps.submit_for_review(workspace, name)
            if number % 5 == 0:
                _add_order(workspace, f"order-{number}", 10)
    return workspace


def queries() -> Iterator[str]:
    large, small = _lab(3000, 100_000), _lab(300, 10_000)
    registers = large.register, small.register
    assert [(len(one.history("s7")), len(one.due(DUE_BY)["instruments"])) for one in registers] == [
        (5, 100)
    ] * 2
    for name, ask in (("history", lambda one: one.history("s7")), ("due", lambda one: one.due(DUE_BY))):
        slow, quick = side_by_side(100, *(lambda _, ask=ask, one=one: ask(one) for one in registers))
        yield row(
            f"`{name}` on 100,000 certificates",
            duration(slow),
            f"on 10,000, {duration(quick)}",
            slow / quick,
            most=1.25,
        )
    clients = _client(large), _client(small)
    for url in LIST_PAGES:
        slow, quick = side_by_side(
            15, *(lambda _, url=url, one=one: one.get(url).raise_for_status() for one in clients)
        )
        work = f"The page `{url}` with 3,000 open calibrations and 100,000 certificates"
        yield row(work, duration(slow), f"with a tenth, {duration(quick)}", slow / quick, most=1.5)


def long_order() -> Iterator[str]:
    """Half of its instruments have their certificates, and the others have been seen before."""
    clients = []
    for lines in (2000, 200):
        workspace = _empty_lab(f"order-{lines}")
        _add_certificates(workspace, 5 * lines, "long")
        _add_order(workspace, "long", lines)
        clients.append(_client(workspace))
    slow, quick = side_by_side(
        7, *(lambda _, one=one: one.get("/order?number=long").raise_for_status() for one in clients)
    )
    yield row(
        "The page of an order of 2,000", duration(slow), f"of 200, {duration(quick)}", slow / quick, most=12
    )

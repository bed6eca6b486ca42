"""The history, its audit, and the lab file's versions."""

import datetime
import io
import json
import subprocess
import sys
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from helpers import client_for, record, refusal, save, seen_on
from issued_files import run_sql
from office_day import PIPETTE, STANDARD, fill_worksheet, issued, weigh
from python_calamine import CalamineWorkbook
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.calibrations.start import start_worksheet
from volucert._lab.database.all_tables import metadata
from volucert._lab.database.audit import audit
from volucert._lab.database.database import opened
from volucert._lab.database.history import HistoryFilter, find_entries
from volucert._lab.orders import order_book
from volucert._lab.orders.tables import orders
from volucert._lab.workspace import Workspace

ORDER = {"number": "PO-1", "standard": STANDARD, "customer": {"name": "C"}}


def changes(workspace, **wanted):
    entries = find_entries(workspace.database, HistoryFilter(**wanted))
    return [(entry.action, one.key, one.before, one.after) for entry in entries for one in entry.changes]


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        ("UPDATE latest SET due = '2099-01-01'", "table latest was altered"),
        ("UPDATE certificates SET due = '2099-01-01'", "table certificates was altered"),
        ("UPDATE equipment SET valid_until = '2099-01-01'", "table equipment was altered"),
        ("UPDATE events SET person = 'Another'", "table events was altered"),
        ("DELETE FROM events", "table events was removed"),
        ("DELETE FROM certificates", "C-1 was issued, and the register no longer holds it"),
        ("UPDATE documents SET pdf = 'text'", "table documents was altered"),
        ("UPDATE readings SET text = '99.99' WHERE id = 2", "Row 2 of the table readings was altered"),
        ("DELETE FROM log_entries WHERE id = 1", "table log_entries was removed"),
        ("UPDATE calibrations SET state = 'open'", "table calibrations was altered"),
        ("INSERT INTO skipped_numbers VALUES (1, 'C-{}', 7)", "that the history did not write"),
        ("UPDATE history SET person = 'Another' WHERE id = 2", "Entry 2 of the history was altered"),
        ("UPDATE history SET seals = '[' WHERE id = 2", "Entry 2 of the history was altered"),
        ("DELETE FROM history WHERE id = 3", "Entries 3 to 3 of the history are gone"),
        ("DELETE FROM history WHERE id = (SELECT max(id) FROM history)", "no longer holds the entry"),
    ],
)
def test_audit_finds_what_was_altered_or_removed(cli, examples, register_address, statement, said):
    workspace = Workspace(examples, register_address)
    (examples / "lab.toml").write_text(
        (examples / "lab.toml")
        .read_text(encoding="utf-8")
        .replace("EX-{year}-{sequence:04}", "C-{sequence}"),
        encoding="utf-8",
    )
    client = client_for(examples, register=register_address)
    url = client.put("/jobs", content=(examples / "flask.toml").read_bytes()).json()["go"]
    assert client.post(f"{url}/issue").status_code == 200
    assert cli("audit", "--folder", examples).code == 0
    run_sql(workspace.database, statement)
    found = cli("audit", "--register", workspace.database, "--folder", examples, "--json")
    assert found.code == 1 and said in " ".join(json.loads(found.out)["problems"])
    assert (
        client.get("/changes").status_code == 200
        and "altered or removed" in client.get("/changes/audit").text
    )


def test_a_later_change_does_not_hide_an_edit(workspace):
    order_book.save_order(workspace, ORDER)
    run_sql(workspace.database, "UPDATE orders SET content = replace(content, '\"C\"', '\"D\"')")
    order_book.add_instruments(workspace, "PO-1", [{"serial": "S-1"}])
    assert "table orders was altered" in str(audit(workspace.database).problems[0])


def test_an_altered_reading_is_not_issued(workspace):
    name = weigh(workspace, start_worksheet(workspace, PIPETTE))
    run_sql(workspace.database, "UPDATE readings SET text = '99.70' WHERE id = 2")
    assert "altered outside Volucert" in refusal(issue_worksheet, Workspace(Path()), name)


@pytest.mark.sqlite_only
def test_only_a_hash_kept_elsewhere_shows_a_history_written_anew(workspace, cli):
    issued(workspace)
    printed = cli("audit")
    kept = audit(workspace.database).latest_hash
    assert printed.code == 0 and kept in printed.out and "somewhere else" in printed.out
    issued(workspace, instrument__serial="S-2")
    assert cli("audit", "--expect", kept[:12]).code == 0
    for path in Path().glob("register.sqlite*"):
        path.unlink()
    issued(workspace, instrument__serial="S-3")
    assert (cli("audit").code, cli("audit", "--expect", kept).code, cli("audit", "--expect", "ab").code) == (
        0,
        1,
        2,
    )


def test_no_row_is_written_without_its_entry(workspace):
    with pytest.raises(AssertionError, match="no entry in the history"), workspace.transaction() as database:
        database.insert(orders, {"key": "x", "content": "", "changed": 1})
    assert order_book.list_orders(workspace) == ([], [])


def test_the_migrations_make_the_declared_tables(workspace):
    with opened(workspace.database, write=True) as database:
        assert compare_metadata(MigrationContext.configure(database.connection), metadata) == []


def test_evaluate_loads_no_database():
    save("r.toml", record())
    program = "import sys, volucert; volucert.evaluate(volucert.load_record('r.toml')); print('sqlalchemy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"
    command = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "volucert", "evaluate", "r.toml"],
        capture_output=True,
        text=True,
    )
    assert "pydantic" in command.stderr and "sqlalchemy" not in command.stderr


def test_an_edit_by_hand_is_stored_when_it_is_first_seen(workspace):
    start_worksheet(workspace, PIPETTE)
    Path("lab.toml").write_text(
        Path("lab.toml").read_text(encoding="utf-8").replace("0.02 mg", "0.03 mg"), encoding="utf-8"
    )
    workspace.lab()
    assert changes(workspace, subject="lab.toml")[0] == (
        "file_seen",
        "equipment.balance.accuracy.expanded",
        "0.02 mg",
        "0.03 mg",
    )


def test_a_stale_laboratory_form_is_refused_and_shows_what_changed(workspace):
    client = client_for(".")
    stale = seen_on(client, "/lab")
    client.post(
        "/lab",
        json={"fields": {"seen": stale, "review": "on", "changed_by": "Manager", "change_reason": "Audit"}},
    )
    answer = client.post("/lab", json={"fields": {"seen": stale, "review": "", "telephone": "1"}})
    assert answer.status_code == 422 and "review: – → true" in answer.text
    assert client.post("/lab", json={"fields": {"review": ""}}).status_code == 422
    assert workspace.lab().review and not workspace.lab().telephone
    assert changes(workspace, person="manager", text="audit") == [("file_changed", "review", "", "true")]


def test_a_stale_order_form_is_refused(workspace):
    order_book.save_order(workspace, ORDER)
    client = client_for(".")
    stale = seen_on(client, "/order/edit?number=PO-1")
    order_book.add_instruments(workspace, "PO-1", [{"serial": "S-9"}])
    assert (
        "S-9"
        in client.post("/order/edit?number=PO-1", json={"fields": {"seen": stale}}).json()["detail"][1][
            "message"
        ]
    )


def test_the_history_is_filtered_and_exported_with_text_as_text(workspace, cli):
    name = weigh(workspace, start_worksheet(workspace, PIPETTE))
    fill_worksheet(workspace, name, {"customer.name": "=1+1 <i>"})
    issue_worksheet(workspace, name)
    order_book.save_order(workspace, ORDER)
    client = client_for(".")
    of_certificate = client.get("/changes?subject=C-1").text
    assert "=1+1 &lt;i&gt;" in of_certificate and "PO-1" not in of_certificate
    assert "=1+1" not in client.get("/changes?area=order").text
    assert changes(workspace, last_day=datetime.date(2020, 1, 1)) == []
    rows = (
        CalamineWorkbook.from_filelike(io.BytesIO(client.get("/changes.xlsx?subject=C-1").content))
        .get_sheet_by_index(0)
        .to_python()
    )
    assert ["Customer", "Example Customer", "=1+1 <i>", "As the test says"] in [row[5:9] for row in rows]
    entries = json.loads(cli("changes", "--json").out)
    assert entries[-1]["hash"] == audit(workspace.database).latest_hash
    assert cli("changes", "-o", "all.xlsx").code == 0 and cli("changes", "--folder", "nowhere").code == 2

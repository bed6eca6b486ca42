"""Withdrawn certificates, due lists to send, and orders on a bad day."""

import io
import json
from pathlib import Path

import pytest
from helpers import client_for, pages
from issued_files import run_sql
from lab_people import record_to_send, started
from office_day import CONDITIONS, PIPETTE, STANDARD, fill_worksheet, issued, weigh
from python_calamine import CalamineWorkbook
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.calibrations.start import amend_certificate, start_worksheet
from volucert._lab.database.audit import audit
from volucert._lab.orders import order_book
from volucert._lab.orders.order_delivery import order_files
from volucert._lab.orders.order_lines import start_order_line
from volucert._lab.settings.lab_file.editing import change_lab

SAID = "was withdrawn on"
ORDER = {"number": "o1", "standard": STANDARD, "customer": {"name": "Example Customer"}}


def test_whatever_hands_it_out_says_so_and_the_due_date_goes_back(workspace, cli):
    register, client = ("--register", workspace.database), client_for(".")
    order_book.save_order(workspace, ORDER | {"instruments": [{"serial": "S-1"}, {"serial": "S-2"}]})
    issued(workspace, date="2025-01-10")
    issued(workspace, certificate__order="o1")
    issued(workspace, certificate__order="o1", instrument__serial="S-2")
    assert json.loads(cli("due", *register, "--json").out)["instruments"] == []
    assert cli("withdraw", "C-2", "--reason", " ", *register).code == 2
    assert "C-2 is withdrawn" in cli("withdraw", "C-2", "--reason", "Balance <b>", *register).out
    assert [
        (one["number"], one["due"]) for one in json.loads(cli("due", *register, "--json").out)["instruments"]
    ] == [("C-1", "2026-01-10")]
    for arguments, code in (
        (("export", "C-2"), 0),
        (("verify", "C-2.pdf"), 1),
        (("verify", "C-2.xml"), 1),
        (("label", "C-2", "-o", "l.pdf"), 2),
        (("history", "S-1"), 0),
        (("find",), 0),
        (("order", "show", "o1"), 0),
        (("withdraw", "C-2", "--reason", "Again"), 2),
    ):
        run = cli(*arguments, *register)
        assert run.code == code and SAID in " ".join((run.out + run.err).split()), arguments
    for path in (
        "/certificate?number=C-2",
        "/register",
        "/history?serial=S-1",
        "/order?number=o1",
        "/labels?number=C-2",
    ):
        assert SAID in client.get(path).text and "Balance <b>" not in client.get(path).text, path
    assert client.get("/api/v1/certificates/C-2").json()["status"] == "withdrawn"
    assert "C-2.withdrawn.pdf" in client.get("/api/v1/certificates/C-2/pdf").headers["content-disposition"]
    assert client.get("/api/v1/orders/o1").json()["withdrawn"] == ["C-2"]
    files = order_files(workspace, "o1")
    assert [name for name in files if name.startswith("C-")] == ["C-3_S-2.pdf"] and SAID in " ".join(
        pages(files["o1.summary.pdf"])
    )
    assert "Withdrawn" in cli("trail", "C-2", *register).out and workspace.register.get("C-2").withdrawn
    assert audit(workspace.database).ok
    run_sql(workspace.database, "DELETE FROM withdrawals")
    assert not audit(workspace.database).ok


@pytest.mark.sqlite_only
def test_a_withdrawn_certificate_can_be_replaced_and_a_replaced_one_is_not_withdrawn(workspace, cli):
    client = client_for(".")
    for serial in ("S-1", "S-2"):
        name = amend_certificate(workspace, number := issued(workspace, instrument__serial=serial))
        fill_worksheet(workspace, name, {"certificate.reason": "Slip", "certificate.approved_by": "A"})
        if serial == "S-1":
            assert client.post(f"/api/v1/certificates/{number}/withdraw", json={"reason": "Wrong"}).json()[
                "withdrawn"
            ]
            assert SAID in client.get(f"/review/{name}").text
        assert ("had been withdrawn" in str(issue_worksheet(workspace, name).remarks)) == (serial == "S-1")
    assert (
        "withdraw that one" in cli("withdraw", "C-3", "--reason", "x", "--register", workspace.database).err
    )
    assert (
        cli("withdraw", "C-1", "--reason", "x", "--register", "mistyped.sqlite").code == 2
        and not Path("mistyped.sqlite").exists()
    )


@pytest.mark.sqlite_only
def test_a_due_list_for_one_customer(workspace, cli):
    issued(
        workspace,
        date="2025-01-10",
        customer__name={"en": "Acme", "zh": "顶点公司"},
        instrument__serial="=A1",
    )
    issued(workspace, date="2025-01-10", instrument__serial="OTHERS")
    due = ("due", "--register", workspace.database, "--lab", "lab.toml")
    assert cli(*due, "--customer", "顶点公司", "-o", "d.pdf", "--lang", "zh").code == 0
    text = " ".join(pages(Path("d.pdf").read_bytes()))
    assert "=A1" in text and "顶点公司" in text and "OTHERS" not in text
    workbook = client_for(".").get("/due.xlsx?customer=acme").content
    rows = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_index(0).to_python()
    assert [str(rows[-1][0]), rows[-1][1], rows[-2][1]] == ["2026-01-10", "=A1", "Serial no."]
    assert (
        "Acme" in cli(*due, "--customer", "Acne").err
        and "name the customer" in cli(*due, "-o", "all.pdf").err
    )


@pytest.mark.sqlite_only
def test_an_amended_serial_number_stays_on_its_line_with_no_alarm(workspace):
    instruments = [{"serial": f"S-{one}", "maker": "Example", "model": "F-100"} for one in (1, 2)]
    order_book.save_order(workspace, ORDER | {"instruments": instruments, "limits": {"from": "model"}})
    name = amend_certificate(
        workspace, issue_worksheet(workspace, weigh(workspace, start_order_line(workspace, "o1", 1))).number
    )
    fill_worksheet(
        workspace,
        name,
        {"instrument.serial": "S-7", "certificate.reason": "Slip", "certificate.approved_by": "A"},
    )
    assert "The order says" not in client_for(".").get(f"/jobs/{name}").text
    assert str(order_book.order_progress(workspace, "o1").tally) == "1 of 2 issued"
    issue_worksheet(workspace, name)
    progress = order_book.order_progress(workspace, "o1")
    assert (str(progress.tally), progress.lines[0].serial) == ("1 of 2 issued", "S-7")


@pytest.mark.sqlite_only
def test_a_service_report_moves_no_due_date_and_its_label_says_do_not_use(workspace, cli):
    issued(workspace, date="2025-01-10")
    client = client_for(".")
    record = record_to_send(service__as_received="inoperable", certificate__approved_by="A") | {
        "series": [],
        "conditions": {},
    }
    url, version = started(client, record)
    assert client.post(f"{url}/issue", json=version).json()["number"] == "C-2"
    assert "C-1" in cli("due", "--register", workspace.database).out
    assert "Do not use" in pages(client.get("/labels.pdf?number=C-2").content)[0]


@pytest.mark.sqlite_only
def test_the_pages_ask_for_what_fits_and_show_no_raw_key(workspace):
    client = client_for(".")
    issued(workspace)
    flask = {"standard": "iso-4787:2021", "instrument.kind": "flask", "instrument.nominal": "100 mL"}
    name = start_worksheet(workspace, flask | CONDITIONS)
    client.post(f"/jobs/{name}/weigh?action=press&target=start::0", json={})
    assert (
        workspace.worksheets.get(name).fields["unit"] == "g"
        and "fill it to the mark" in client.get(f"/jobs/{name}/weigh").text
    )
    name = start_worksheet(workspace, PIPETTE)
    assert "Can its volume be set" in client.get(f"/jobs/{name}").text
    change_lab(workspace.lab_file, {("review",): True})
    fill_worksheet(workspace, weigh(workspace, name), {"certificate.approved_by": "", "customer.name": ""})
    live = client.post(f"/jobs/{name}", json={}).json()["parts"]["live"]
    assert "Customer" in live and "Approved by" not in live
    assert [one["label"] for one in client.post(f"/review/{name}/submit").json()["detail"]] == ["Customer"]


@pytest.mark.sqlite_only
def test_review_lists_no_room_condition_as_a_correction(workspace):
    client, name = client_for("."), start_worksheet(workspace, PIPETTE | CONDITIONS)
    client.post(f"/jobs/{name}/weigh?action=press&target=start::0", json={})
    page = client.get(f"/review/{weigh(workspace, name)}").text
    assert "Water temperature (°C, Start)" in page and "Corrected, excluded or not used" not in page

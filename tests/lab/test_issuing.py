"""Issuing is one operation, safe to repeat, and never from a register that has lost its numbers."""

import shutil
import sqlite3
import threading
from pathlib import Path

import pytest
from helpers import client_for, pages, refusal
from issued_files import run_sql
from office_day import PIPETTE, STANDARD, approve, fields, fill_worksheet, issued, weigh
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.calibrations.start import amend_certificate, start_worksheet
from volucert._lab.certificates import lookups
from volucert._lab.database.audit import audit
from volucert._lab.orders import order_book
from volucert._lab.orders.order_delivery import order_files
from volucert._lab.reviews import steps
from volucert._lab.settings.lab_file.editing import change_lab
from volucert._lab.workspace import Workspace


@pytest.fixture
def name(workspace):
    return weigh(workspace, start_worksheet(workspace, PIPETTE))


def numbers(workspace):
    return [entry.number for entry in lookups.find_certificates(workspace.register, lookups.Query())]


def while_rendering(workspace, act):
    """Has another user act, on a connection of their own, once the PDF has been made."""

    def map_slow(work, items):
        done = list(map(work, items))
        if work.__name__ == "_render":
            other = threading.Thread(target=act, args=[Workspace(Path())])
            other.start()
            other.join(20)
            assert not other.is_alive(), "rendering holds a lock that a reading needs"
        return done

    workspace.map_slow = map_slow


def test_a_correction_during_an_approval_is_kept_and_nothing_is_issued(workspace, name):
    steps.submit_for_review(workspace, name)
    while_rendering(workspace, lambda other: fill_worksheet(other, name, {"conditions.humidity": 60}))
    assert "nothing was issued" in refusal(approve, workspace, name, "Reviewer")
    assert (fields(workspace, name)["conditions.humidity"], numbers(workspace)) == ("60", [])
    assert fields(workspace, name)["certificate.approved_by"] == "Approver"


def test_review_that_is_switched_on_meanwhile_holds(workspace, name):
    while_rendering(workspace, lambda _: change_lab(Path("lab.toml"), {("review",): True}))
    assert "second person" in refusal(issue_worksheet, workspace, name)
    assert numbers(workspace) == []


def test_issuing_again_gives_the_same_certificate_and_the_worksheet_is_kept(workspace, name):
    first, again = issue_worksheet(workspace, name), issue_worksheet(workspace, name)
    assert (again.new, again.pdf, numbers(workspace)) == (False, first.pdf, ["C-1"])
    assert workspace.worksheets.get(name, closed_too=True).progress() == (10, 10)
    assert "issued as C-1" in refusal(fill_worksheet, workspace, name, {"conditions.humidity": 60})


def test_an_approval_can_be_repeated_by_its_approver_alone(workspace, name):
    steps.submit_for_review(workspace, name)
    assert [approve(workspace, name, "Reviewer").new for _ in range(2)] == [True, False]
    assert "issued as C-1" in refusal(approve, workspace, name, "Another")


def test_already_issued_keeps_a_worksheet_that_differs(workspace):
    issued(workspace)
    twin = weigh(workspace, start_worksheet(workspace, PIPETTE))
    change_lab(Path("lab.toml"), {("equipment", "balance", "serial"): "OTHER"})
    other = weigh(workspace, start_worksheet(workspace, PIPETTE))
    assert "differs from that certificate in: Balance: Serial no." in refusal(
        issue_worksheet, workspace, other
    )
    assert issue_worksheet(workspace, twin).number == "C-1"
    assert [one.name for one in workspace.worksheets.listed()] == [other]


@pytest.mark.parametrize("fate", ["emptied", "deleted", "older"])
@pytest.mark.sqlite_only
def test_a_register_that_lost_certificates_stops_until_someone_confirms(workspace, cli, fate):
    issued(workspace)
    shutil.copyfile("register.sqlite", "copy")
    issued(workspace, instrument__serial="S-2")
    Path("register.sqlite").write_bytes(Path("copy").read_bytes() if fate == "older" else b"")
    if fate == "deleted":
        Path("register.sqlite").unlink()
    assert "C-2 was issued, but is not in this register" in refusal(
        issued, workspace, instrument__serial="S-3"
    )
    assert cli("numbers").code == cli("audit").code == 1
    assert "Issuing is stopped" in client_for(".").get("/lab/backup").text
    confirm = ("numbers", "--by", "Manager", "--reason", "Disk lost", "--last")
    assert "C-2 has been issued already" in cli(*confirm, "C-1").err
    assert "does not fit" in cli(*confirm, "X-9").err
    assert cli(*confirm, "C-4").out == "Last number given: C-4\n"
    assert issued(workspace, instrument__serial="S-4") == "C-5"
    assert audit(workspace.database).ok and "Disk lost" in cli("changes", "--by", "Manager").out


def test_a_damaged_calibration_hides_no_other_from_the_queue(workspace, name, cli):
    other = weigh(workspace, start_worksheet(workspace, PIPETTE | {"instrument.serial": "S-2"}))
    for one in (name, other):
        steps.submit_for_review(workspace, one)
    run_sql(workspace.database, f"UPDATE calibrations SET worksheet = '[' WHERE name = '{name}'")
    client = client_for(".")
    assert f"/review/{other}" in client.get("/review").text and "is damaged" in client.get("/review").text
    listed = cli("review", "list")
    assert other in listed.out and name in listed.err
    assert client.request("DELETE", f"/jobs/{name}", json={"text": "Damaged"}).status_code == 200


def test_an_unprintable_serial_number_stops_no_delivery(workspace):
    instruments = [{"serial": "S-1"}, {"serial": "Q77😀"}]
    order_book.save_order(
        workspace,
        {"number": "o1", "standard": STANDARD, "customer": {"name": "C"}, "instruments": instruments},
    )
    issued(workspace, certificate__order="o1")
    assert "Q77[U+1F600]" in " ".join(pages(order_files(workspace, "o1")["o1.summary.pdf"]))


def test_the_reviewer_sees_each_old_value_of_an_amendment(workspace, cli):
    name = amend_certificate(workspace, issued(workspace))
    fill_worksheet(workspace, name, {"certificate.reason": "Wrong address", "customer.address": "9 New Road"})
    steps.submit_for_review(workspace, name)
    for shown in (
        client_for(".").get(f"/review/{name}").text,
        " ".join(cli("review", "show", name).out.split()),
    ):
        for text in (
            "replaces certificate no. C-1",
            "Wrong address",
            "2 Example Road",
            "9 New Road",
            "As the test says",
        ):
            assert text in shown


@pytest.mark.sqlite_only
def test_a_corrected_reading_is_a_new_row_that_names_the_old(workspace, name):
    client, series = client_for("."), workspace.worksheets.get(name).series[0]
    slip = {
        "name": f"series.{series.id}.0",
        "value": "99.77",
        "was": series.reading(0),
        "amendment": "slip",
        "reason": "Slip",
    }
    assert not client.post(f"/jobs/{name}", json={"edits": [slip]}).json()["refused"]
    database = sqlite3.connect(workspace.database)
    rows = database.execute(
        "SELECT id, text, replaces, person, reason FROM readings WHERE cell = 0"
    ).fetchall()
    assert rows == [(1, series.reading(0), None, "Technician", ""), (11, "99.77", 1, "Technician", "Slip")]
    with pytest.raises(sqlite3.IntegrityError):
        database.execute("UPDATE readings SET text = '1'")

"""Checks of equipment, and what a failure does."""

import datetime
import io
import json

import pytest
import volucert
from helpers import client_for, pages, refusal, save, seen_on
from lab_people import record_to_send, started, token_of
from office_day import CONDITIONS, NAMES, PIPETTE, fill_worksheet, issued, masses
from python_calamine import CalamineWorkbook
from volucert._balance.simulator.simulated_balance import SimulatedBalance
from volucert._lab.calibrations.assess import worksheet_result
from volucert._lab.calibrations.edit import Edit, change_grid, edit_worksheet
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.calibrations.start import amend_certificate, start_worksheet
from volucert._lab.database.audit import audit
from volucert._lab.equipment.change_service import return_to_service, take_out_of_service
from volucert._lab.equipment.equipment_state import certificates_over_time, equipment_state
from volucert._lab.equipment.routine_checks import checks_of, record_check
from volucert._lab.equipment.service_periods import Piece
from volucert._lab.settings.lab_file.editing import change_lab

CHECK = {"reference": "20.00002 g", "tolerance": "0.1 mg", "name": "W-1"}


@pytest.fixture
def workspace(workspace):
    change_lab(
        workspace.lab_file,
        {("equipment", "balance", "check"): CHECK, ("equipment", "balance", "serial"): "B-1"},
    )
    return workspace


def weighed(workspace, serial, **keys):
    """By typing, so that the log has each reading's time."""
    name = start_worksheet(workspace, PIPETTE | CONDITIONS | NAMES | {"instrument.serial": serial} | keys)
    assert not edit_worksheet(workspace, name, [Edit("due", mass) for mass in masses("100 µL")])
    return name


def verdict(workspace, name):
    return worksheet_result(workspace, workspace.worksheets.get(name)).verdict


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("value", "code"),
    [
        ("20.00012", 0),
        ("19999.92 mg", 0),
        ("S S   20.00003 g", 0),
        ("20.000121 g", 1),
        ("0.00001 g", 2),
        ("20 mL", 2),
        ("x", 2),
    ],
)
def test_a_value_on_the_tolerance_passes_and_an_empty_pan_is_no_check(workspace, cli, value, code):
    assert cli("equipment", "check", "balance", value).code == code
    state = {0: "In service", 1: "Out of service", 2: "A check is due"}[code]
    assert state in cli("equipment", "list").out and len(
        json.loads(cli("changes", "balance", "--json").out)
    ) == 1 + (code == 1)


def test_nothing_weighed_while_it_is_out_of_service_passes_even_afterwards(workspace):
    before = weighed(workspace, "S-1")
    record_check(workspace, "balance", "20.0003 g")
    record_check(workspace, "balance", "20.00002 g")
    meanwhile = weighed(workspace, "S-2", date="2026-01-04")
    assert "is out of service" in client_for(".").get(f"/jobs/{meanwhile}/weigh").text
    assert "missing" in refusal(return_to_service, workspace, "balance", " ")
    return_to_service(workspace, "balance", "Levelled")
    after = weighed(workspace, "S-3")
    change_grid(workspace, meanwhile, "renew_equipment", text="Trying")
    fill_worksheet(workspace, meanwhile, {"date": "2026-01-05", "deviations.equipment_in_service": "Trying"})
    fill_worksheet(workspace, before, {"certificate.notes": "Edited later"})
    assert [verdict(workspace, name) for name in (before, meanwhile, after)] == [
        "pass",
        "inconclusive",
        "pass",
    ]
    pdf = issue_worksheet(workspace, meanwhile).pdf
    assert "while it was out of service" in " ".join(pages(pdf)) and volucert.verify(pdf).ok
    assert (
        verdict(workspace, amend_certificate(workspace, "C-1")) == "inconclusive"
        and audit(workspace.database).ok
    )


@pytest.mark.sqlite_only
def test_a_record_from_elsewhere_does_not_pass_on_it_either(workspace, cli):
    take_out_of_service(workspace, "balance", "Dropped")
    change_lab(workspace.lab_file, {("equipment", "renamed"): {"role": "balance", "serial": "b-1"}})
    assert equipment_state(workspace, "renamed").out_of_service
    data = record_to_send(certificate__approved_by="A") | {"lab": "lab.toml"}
    refused = cli("issue", save("r.toml", data), "--register", workspace.database)
    assert refused.code == 2 and "out of service at the time (Dropped)" in refused.err
    client = client_for(".")
    assert client.get(started(client)[0]).json()["result"]["verdict"] == "inconclusive"
    assert client.post("/api/evaluate?own_lab=true", json=record_to_send()).status_code == 422
    earlier = data | {"date": str(datetime.date.today() - datetime.timedelta(1))}
    assert cli("issue", save("r.toml", earlier), "--register", workspace.database).code == 0
    return_to_service(workspace, "balance", "Repaired")
    assert (
        "for a part of that day" in cli("issue", save("r.toml", data), "--register", workspace.database).err
    )


def test_the_work_since_the_last_good_check_is_listed_with_its_customers(workspace, cli):
    issued(workspace, date="2026-01-05")
    weighed(workspace, "EARLY")
    record_check(workspace, "balance", "20.00002 g")
    change_lab(
        workspace.lab_file,
        {("equipment", "other"): {"role": "balance", "serial": "B-2", "accuracy": {"standard": "0.01 mg"}}},
    )
    issued(workspace, instrument__serial="S-2", customer__name="=Acme")
    issued(workspace, instrument__serial="S-3", equipment__balance="other")
    weighed(workspace, "OPEN")
    issue_worksheet(workspace, weighed(workspace, "LONG", date="2026-01-05"))
    record_check(workspace, "balance", "20.001 g")
    workbook = client_for(".").get("/equipment/work.xlsx?id=balance").content
    rows = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_index(0).to_python()[4:]
    assert [(row[0], row[2], row[4]) for row in rows] == [
        ("Unfinished", "OPEN", "Example Customer"),
        ("C-4", "LONG", "Example Customer"),
        ("C-2", "S-2", "=Acme"),
    ]
    assert "C-2" in cli("equipment", "affected", "balance").out


@pytest.mark.sqlite_only
def test_only_a_manager_returns_it(lab, cli, monkeypatch):
    monkeypatch.setenv("VOLUCERT_TOKEN", token_of(lab, "tom"))
    assert cli("equipment", "check", "balance", "20.1").code == 1
    assert "Manager" in cli("equipment", "return", "balance", "--reason", "Fine").err
    monkeypatch.setenv("VOLUCERT_TOKEN", token_of(lab, "mia"))
    assert cli("equipment", "return", "balance", "--reason", "Adjusted").out == "Returned to service\n"
    assert "A check is due" in cli("equipment", "list").out


@pytest.mark.sqlite_only
def test_its_page_has_its_certificates_over_time_and_a_control_chart(workspace):
    for number in ("M-25", "M-26"):
        change_lab(workspace.lab_file, {("equipment", "balance", "certificate"): number})
        record_check(workspace, "balance", "20.00002")
    change_lab(workspace.lab_file, {("equipment", "balance", "check", "sd"): "0.01 mg"})
    record_check(workspace, "balance", "20.00006")
    assert [one.number for one in certificates_over_time(workspace, "balance")] == ["M-26", "M-25"]
    page = client_for(".").get("/equipment/piece?id=balance").text
    assert "Control chart: Out of control" in page and "0.04 mg" in page and "In service" in page
    issued(workspace)
    assert "<svg" in client_for(".").get("/control-chart?serial=S-1").text


@pytest.mark.sqlite_only
def test_the_lab_form_takes_corrections_and_a_check(workspace):
    client, at = client_for("."), "equipment.balance"

    def saved(**fields):
        typed = {f"{at}.{key}": text for key, text in fields.items()}
        return client.post("/lab", json={"fields": {"seen": seen_on(client, "/lab"), **typed}})

    assert "give the unit too" in saved(**{"corrections[1].at": "50", "corrections[1].error": "0 mg"}).text
    assert (
        saved(
            **{"corrections[1].at": "50 g", "corrections[1].error": "0.8 mg", "check.every_days": "7"}
        ).status_code
        == 200
    )
    balance = workspace.lab().equipment["balance"]
    assert (str(balance.corrections[0].error), balance.check.every_days) == ("0.8 mg", 7)
    assert saved(**{"corrections[1].at": "", "check.reference": "", "check.tolerance": ""}).status_code == 200
    assert (workspace.lab().equipment["balance"].corrections, workspace.lab().equipment["balance"].check) == (
        [],
        None,
    )


@pytest.mark.sqlite_only
def test_the_lab_form_tests_a_balance(workspace):
    client = client_for(".")
    with SimulatedBalance() as balance:
        balance.add(1234.5)
        fields = {"equipment.balance.port": balance.serve_socket(), "equipment.balance.protocol": "mt-sics"}
        answer = client.post(
            "/lab?action=test&target=balance", json={"fields": fields | {"seen": seen_on(client, "/lab")}}
        )
    said = " ".join(answer.json()["said"])
    assert "1.23450 g" in said and "SIM-0001" in said
    answer = client.post(
        "/lab?action=test&target=balance", json={"fields": {"seen": seen_on(client, "/lab")}}
    )
    assert "The test failed" in answer.json()["said"][1]


@pytest.mark.sqlite_only
def test_a_typed_check_on_the_weighing_screen_and_one_that_is_put_off(workspace, cli):
    client = client_for(".")
    first, second = (f"/jobs/{start_worksheet(workspace, PIPETTE)}/weigh" for _ in range(2))
    step = client.post(first, json={}).json()["step"]
    assert client.post(f"{first}?action=skip&target={step['key']}", json={}).json()["step"]["kind"] == "start"
    assert (
        "was postponed" in cli("changes", "--json").out
        and client.post(second, json={}).json()["step"]["kind"] == "check"
    )
    for _ in range(2):
        answer = client.post(
            second, json={"edits": [{"name": "check", "value": "20.00001", "receipt": "r"}]}
        ).json()
    assert (
        answer["step"]["kind"] == "start" and len(checks_of(workspace.database, Piece("balance", "B-1"))) == 1
    )


@pytest.mark.sqlite_only
@pytest.mark.parametrize(("value", "code"), [("-0.1", 0), ("0.11 °C", 1), ("273.15 K", 2)])
def test_a_thermometer_is_checked_at_the_ice_point(workspace, cli, value, code):
    entry = {"role": "water_thermometer", "check": {"reference": "0.00 °C", "tolerance": "0.1 K"}}
    change_lab(workspace.lab_file, {("equipment", "t"): entry})
    assert cli("equipment", "check", "t", "--", value).code == code
    assert client_for(".").get("/equipment/piece?id=t").status_code == 200

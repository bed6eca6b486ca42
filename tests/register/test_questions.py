"""What an auditor, and the lab's office, ask the register."""

import datetime
import getpass
import json
import sqlite3
from pathlib import Path

import pytest
import volucert
from helpers import client_for, evaluated, record, result_of, summary
from office_day import LAB, PIPETTE, approve, weigh
from volucert._ground.language import language
from volucert._lab.calibrations.start import start_worksheet
from volucert._lab.certificates import lookups
from volucert._lab.reviews import steps, trail
from volucert._lab.workspace import Workspace

DAY = datetime.date
ADJUSTED = [summary(97.0), summary(99.7, stage="as_left")]


def calibration(serial, day, balance, **changes):
    equipment = {"name": {"en": "Balance", "zh": "天平"}, "serial": balance, "accuracy": {"standard": 0.01}}
    instrument = {"serial": serial, "model": "X-1", **changes.pop("instrument", {})}
    return result_of(record(date=day, instrument=instrument, equipment={"balance": equipment}, **changes))


@pytest.fixture(scope="module")
def register(tmp_path_factory):
    register = volucert.Register(tmp_path_factory.mktemp("lab") / "register.sqlite")
    order, moved = {"order": "PO 7"}, {"name": "ACME", "address": "New Road"}
    register.issue(
        calibration("S-1", DAY(2026, 1, 10), "B1", customer={"name": "Acme", "address": "Old Road"})
    )
    register.issue(calibration("S-2", DAY(2026, 1, 20), "B12", series=ADJUSTED, certificate=order))
    register.issue(calibration("S-3", DAY(2026, 2, 1), "B1", series=[summary(97.0)], certificate=order))
    register.issue(
        calibration("S-4", DAY(2026, 2, 1), "B1", series=[summary(97.0)], certificate=order),
        amends="C-2026-0003",
        reason="Wrong serial number",
    )
    register.issue(calibration("S-1", DAY(2026, 3, 1), "B1", customer=moved, instrument={"asset": "A-9"}))
    register.issue(calibration("S-1", DAY(2026, 2, 5), "B12", instrument={"model": "<b>Y"}))
    return register


def found(cli, register, *flags):
    return [
        one["serial"] for one in json.loads(cli("find", "--register", register.path, "--json", *flags).out)
    ]


def test_which_instruments_failed_as_found(cli, register):
    assert found(cli, register, "--failed-as-found") == ["S-4", "S-3", "S-2"]
    shown = cli("find", "--register", register.path, "--failed-as-found").out
    qualification = lookups.certificate_entry(register, "C-2026-0002").qualifications[0]
    assert f"* C-2026-0002: {qualification['en']}".replace("\xa0", " ") in shown
    assert "* C-2026-0003: replaced by C-2026-0004" in shown
    assert language("ja")(qualification) != qualification["en"]


def test_which_certificates_used_a_balance_between_two_dates(cli, register):
    assert found(cli, register, "--equipment", "b1") == ["S-1", "S-4", "S-3", "S-1"]
    between = ("--from", "2026-01-10", "--to", "2026/1/31")
    assert found(cli, register, "--equipment", "B1", *between) == ["S-1"]
    assert found(cli, register, "--equipment", "天平", *between) == ["S-2", "S-1"]
    assert found(cli, register, "acme") == ["S-1", "S-1"]
    assert found(cli, register, "--order", "po 7", "--to", "2026-01-20") == ["S-2"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--equipment", "B2"), "Known are: B1, B12"),
        (("--from", "1/2/2026"), "--from"),
        (("--from", "2026-02-01", "--to", "2026-01-01"), "after the last"),
    ],
)
def test_a_mistyped_question_gets_no_empty_answer(cli, register, flags, words):
    run = cli("find", "--register", register.path, *flags)
    assert (run.code, run.out) == (2, "")
    assert words in run.err


def test_the_workbench_asks_the_same(register):
    client = client_for(register.path.parent)
    page = client.get("/register?failed=true&equipment=B12&first=2026-01-01&last=").text
    assert [number for number in range(1, 7) if f">C-2026-000{number}<" in page] == [2]
    assert lookups.certificate_entry(register, "C-2026-0002").qualifications[0]["en"] in page
    assert "Known are: B1, B12" in client.get("/register?equipment=B2").text
    assert "<b>Y" not in client.get("/history?serial=S-1").text
    assert "agree with every certificate" in client.get("/recheck").text


def test_a_long_list_goes_on(register):
    older = lookups.find_certificates(register, lookups.Query(), before="C-2026-0004", most=2)
    assert [entry.number for entry in older] == ["C-2026-0003", "C-2026-0002"]


def test_a_returning_instrument_is_known_by_any_of_its_numbers(register):
    def known(code):
        instruments = lookups.find_instruments(register, code)
        return [(one.latest.number[-1], len(one.history)) for one in instruments]

    assert known(" s-1") == [("5", 2), ("6", 1)]
    assert known("A-9") == known("C-2026-0001") == [("5", 2)]
    assert known("C-2026-0003") == [("4", 1)]
    assert known("S-3") == known("") == known("\udcff") == []
    assert lookups.find_instruments(register, "A-9")[0].record.customer.address == "New Road"


def test_customers_and_orders_are_remembered(register):
    assert [(one.name, one.address) for one in lookups.known_customers(register)] == [
        ("Example Customer", ""),
        ("ACME", "New Road"),
    ]
    assert [entry.serial for entry in lookups.order_certificates(register, "PO 7") if entry.is_valid] == [
        "S-2",
        "S-4",
    ]
    assert lookups.order_certificates(register, "") == []


def test_a_register_that_is_not_there_yet_knows_nothing():
    absent = volucert.Register("absent.db")
    assert lookups.find_instruments(absent, "S-1") == lookups.known_customers(absent) == []
    assert trail.calibration_events(absent.path, "job") == []
    assert not absent.path.exists()


def test_the_trail_keeps_who_did_what_and_when(cli):
    Path("lab.toml").write_text(LAB, encoding="utf-8")
    workspace, start = Workspace(Path()), datetime.datetime.now(datetime.UTC)
    register = workspace.register
    name = weigh(workspace, start_worksheet(workspace, PIPETTE))
    steps.submit_for_review(workspace, name)
    steps.return_to_technician(workspace, name, "Bo", "<i>why")
    steps.submit_for_review(workspace, name)
    number = approve(workspace, name, "Bo").number
    events = json.loads(cli("trail", number, "--register", register.path, "--json").out)
    assert [one["action"] for one in events] == ["submitted", "returned", "submitted", "approved", "issued"]
    assert [one["person"] for one in events] == ["Technician", "Bo", "Technician", "Bo", "Bo"]
    assert datetime.datetime.fromisoformat(events[0]["time"]) >= start.replace(microsecond=0)
    assert "&lt;i&gt;why" in client_for(".").get(f"/certificate?number={number}").text
    alone = register.issue(result_of(record(instrument={"serial": "S-2"}))).number
    assert [one.person for one in trail.certificate_events(register.path, alone)] == [getpass.getuser()]
    with pytest.raises(sqlite3.IntegrityError):
        sqlite3.connect(register.path).execute("DELETE FROM events")


@pytest.mark.parametrize(
    ("example", "label", "due", "series"),
    [
        ("pipette-jjg", "Conforms", DAY(2027, 3, 1), 3),
        ("pipette-leaking", "Does not conform", None, 0),
        ("one-mark-pipette-jjg", "Conforms (Class assigned: B)", DAY(2029, 3, 1), 1),
    ],
)
def test_a_standards_own_words_validity_and_lack_of_series(examples, cli, example, label, due, series):
    register = volucert.Register("register.sqlite")
    issued = register.issue(evaluated(examples / f"{example}.toml"), lang="zh", form="compact")
    assert volucert.verify(issued.pdf, register=register).to_dict()["problems"] == []
    entry = lookups.certificate_entry(register, issued.number)
    assert (language("en")(entry.verdict_label), entry.due, len(entry.series)) == (label, due, series)
    assert entry.failed_as_found == (example == "pipette-leaking")
    assert label in cli("history", entry.serial, "--register", register.path, "--chart", "drift.svg").out
    assert label in client_for(".").get(f"/certificate?number={issued.number}").text

"""Whatever can be refused is refused before a number is used."""

import datetime
import json
from pathlib import Path

import pytest
import volucert
from helpers import evaluated, pages, record, result_of, save
from volucert._api.certificates.issuing import issuing_problems

DAY = datetime.date
TOMORROW = DAY.today() + datetime.timedelta(2)  # even if midnight passes


def refused(cli, data, *flags):
    """The message, once it is shown that the first number is still free."""
    run = cli("issue", save("r.toml", data), "--register", "r.db", *flags)
    assert run.code == 2
    assert (
        volucert.Register("r.db").issue(result_of(record(instrument={"serial": "S-9"}))).number
        == "C-2026-0001"
    )
    return run.err


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"certificate": {"due": DAY(2026, 3, 1)}},
            "certificate.due: 2026-03-01 is before the date of calibration",
        ),
        (
            {"certificate": {"issued": DAY(2026, 3, 1)}},
            "certificate.issued: 2026-03-01 is before the date of calibration",
        ),
        ({"certificate": {"received": DAY(2026, 3, 3)}}, "date: 2026-03-02 is before the date received"),
        ({"date": TOMORROW, "certificate": {"issued": TOMORROW}}, f"date: {TOMORROW} is in the future"),
        ({"date": TOMORROW, "certificate": {"issued": None}}, f"date: {TOMORROW} is in the future"),
    ],
)
def test_dates_that_cannot_be(cli, changes, words):
    (message,) = refused(cli, record(**changes)).splitlines()
    assert message.startswith(f"r.toml: {words}")


def test_what_is_missing_can_be_asked_for_beforehand():
    result = result_of(record(customer=None, certificate={"number": None, "due": DAY(2020, 1, 1)}))
    assert [problem.field for problem in issuing_problems(result)] == ["customer.name", "certificate.due"]


def test_the_date_of_issue_is_never_missing(examples):
    result = evaluated(examples / "micro-syringe.toml")
    assert "certificate.issued" in result.standard.certificate.requires
    assert issuing_problems(volucert.evaluate(result.record.with_particulars(issued=None))) == []


def test_a_folder_that_cannot_be_written(cli):
    Path("out").write_text("in the way")
    assert "cannot be written" in refused(cli, record(), "--out-dir", "out")


def test_a_raw_record_that_cannot_be_made(cli):
    long = record(series=[{"unit": "mg", "readings": [99.9, 99.95] * 2510}])
    assert "raw record" in refused(cli, long, "--raw")


def test_a_file_in_the_way(cli):
    Path("C-2026-0001.pdf").write_text("another file")
    assert "--force" in refused(cli, record())
    assert Path("C-2026-0001.pdf").read_text() == "another file"


def test_the_advised_flag_replaces_the_file(cli):
    Path("C-2026-0001.pdf").write_text("another file")
    assert cli("issue", save("r.toml", record()), "--register", "r.db", "--force").code == 0
    assert Path("C-2026-0001.pdf").read_bytes() == volucert.Register("r.db").get("C-2026-0001").pdf


def test_a_failure_after_the_number_is_used_says_where_the_certificate_is(cli, monkeypatch):
    def full(path, *_, **__):
        raise volucert.InputError("no space left", file=path)

    command = ("issue", save("r.toml", record()), "--register", "r.db", "--json")
    with monkeypatch.context() as patch:
        patch.setattr("volucert._lab.certificates.issue.destination.write_file", full)
        assert "issued as C-2026-0001, and is stored in the register" in cli(*command).err
    assert json.loads(cli(*command).out)["number"] == "C-2026-0001"


def test_issue_takes_the_form_and_makes_the_same_raw_record_each_time(cli):
    command = ("issue", save("r.toml", record()), "--register", "r.db", "--form", "compact", "--raw")
    assert [cli(*command).code, cli(*command).code] == [0, 0]
    assert len(pages(Path("C-2026-0001.pdf").read_bytes())) == 1
    assert cli("export", "C-2026-0001", "--register", "r.db", "--raw").code == 0

"""Certificates of release 657628f: their pages against what they embed, and that against today's rules."""

import json
from pathlib import Path

import pytest
import volucert
from issued_files import attachments, earlier_pdf, earlier_register, problems, with_files, with_replaced
from volucert._certificate.embedded import Contents

HONEST = earlier_pdf("odd-text")


def report_on(serial):
    return volucert.verify(earlier_pdf(serial)).to_dict()


@pytest.mark.parametrize("serial", ["odd-text", "own-words"])
def test_a_vietnamese_name_a_quoted_verdict_a_link_and_a_labs_words_raise_no_alarm(serial):
    report = report_on(serial)
    assert (report["problems"], report["corrections"]) == ([], [])
    assert "Today's rules give the same verdict and the same results." in report["established"]
    assert "exactly as it shipped then" in str(report["established"])


@pytest.mark.parametrize(
    ("serial", "why"),
    [
        ("failed-point-not-retested", "today's rules give “Fail”"),
        ("withdrawal-evaporation", "evaporation was added to each delivery"),
        ("table-by-maker", "today's rules give “Fail”"),
        ("value-in-a-series-rule", "House rule"),
    ],
)
def test_a_verdict_that_is_more_favourable_than_todays_is_the_only_fault(serial, why):
    report = report_on(serial)
    assert ["more favourable" in problem for problem in report["problems"]] == [True]
    assert why in " ".join(report["corrections"])


@pytest.mark.parametrize(
    ("serial", "why"),
    [
        ("short-as-found", "Issued as “Inconclusive”; today's rules give “Pass”."),
        ("no-acceptance-zone", "Issued as “Fail”; today's rules give “Inconclusive”."),
    ],
)
def test_a_verdict_that_was_too_harsh_is_told_and_is_no_fault(serial, why, cli):
    Path("old.pdf").write_bytes(earlier_pdf(serial))
    run = cli("verify", "old.pdf")
    assert run.code == 0
    assert why in run.out
    assert "but today's rules give another result" in run.out


def test_a_pass_that_todays_rules_refuse_is_not_confirmed(monkeypatch):
    def refuse(*_):
        raise volucert.InputError("no longer allowed", "series[1]")

    monkeypatch.setattr("volucert._certificate.verification.reassessment.evaluate", refuse)
    report = volucert.verify(HONEST).to_dict()
    assert "more favourable" in report["problems"][0]
    assert report["corrections"][1] == "series[1]: no longer allowed"
    assert report_on("no-acceptance-zone")["ok"]


def test_recheck_lists_what_has_not_been_replaced(cli):
    register = earlier_register()
    run = cli("recheck", "--register", "old.db", "--json")
    listed = {
        one["serial"]: (one["issued_verdict"], one["verdict"], one["too_kind"]) for one in json.loads(run.out)
    }
    assert run.code == 1
    assert listed == {
        "failed-point-not-retested": ("pass", "fail", True),
        "withdrawal-evaporation": ("pass", "fail", True),
        "short-as-found": ("inconclusive", "pass", False),
        "no-acceptance-zone": ("fail", "inconclusive", False),
        "table-by-maker": ("pass", "fail", True),
        "value-in-a-series-rule": ("pass", "fail", True),
    }
    record = volucert.parse_record(attachments(register.get("C-2026-0001").pdf)["record.toml"].decode())
    again = register.issue(volucert.evaluate(record))
    assert "the record now gives “Fail”" in " ".join(map(str, again.remarks))
    assert register.issue(volucert.evaluate(record), amends="C-2026-0001", reason="Rules").verdict == "fail"
    shown = cli("recheck", "--register", "old.db").out
    assert "C-2026-0001" not in shown
    assert "Certificates to investigate: 5." in shown


def test_recheck_of_a_sound_register_is_empty(cli):
    Path("empty.db").touch()
    run = cli("recheck", "--register", "empty.db", "--json")
    assert (run.code, json.loads(run.out)) == (0, [])
    assert cli("recheck", "--register", "absent.db").code == 2


def test_the_forgers_tool_leaves_an_unchanged_file_sound():
    assert problems(with_files(HONEST, {})) == ""


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("record.toml", b"readings = [\n", b"readings = [\n90.0,", "more favourable"),
        ("record.toml", b"odd-text", b"another", "do not show “another”"),
        ("record.toml", "Viện".encode(), "Vịnh".encode(), "do not show “Vịnh"),
        ("record.toml", b"[instrument]", b"[instrument", "Cannot be recomputed"),
        ("record.toml", b"Overall result: Fail", b"nothing", "The verdict on the pages"),
        ("result.json", b'"verdict": "pass"', b'"verdict": "fail"', "The verdict on the pages"),
        ("result.json", b'"mean": 1', b'"mean": 2', "The printed row"),
        ("result.json", b'"checks": [', b'"checks": [1,', "missing or damaged"),
        ("standard.json", b"0.8,0.3]", b"8.0,0.3]", "differs from the one that ships"),
        ("document.json", b'"en": {}', b'"en": {"Fail": "Pass"}', "The verdict on the pages"),
        ("document.json", b'"certificate"', b'"draft"', "a draft"),
    ],
)
def test_a_forged_file_is_caught(name, old, new, words):
    assert words in problems(with_replaced(HONEST, name, old, new))


def test_a_figure_that_was_not_reproduced_is_not_called_verified():
    report = volucert.verify(
        with_replaced(HONEST, "record.toml", b"readings = [\n", b"readings = [\n99.7,")
    ).to_dict()
    assert (report["ok"], report["pages_agree"], report["engine_agrees"]) == (True, True, False)
    assert "series[1].n" in report["corrections"][-1]
    assert "That the result follows from the readings" in report["not_established"][0]
    assert "same verdict" not in str(report["established"])


def test_a_check_that_was_not_met_cannot_be_left_out():
    pdf = earlier_pdf("short-as-found")
    result = json.loads(attachments(pdf)["result.json"])
    result["checks"] = [check for check in result["checks"] if check["status"] != "not_met"]
    result["verdict"] = result["as_found_verdict"] = "pass"
    assert "The verdict on the pages" in problems(
        with_files(pdf, {"result.json": json.dumps(result).encode()})
    )


def test_the_pages_of_a_pass_do_not_fit_the_files_of_a_fail():
    found = problems(with_files(HONEST, attachments(earlier_pdf("no-acceptance-zone"))))
    assert "The verdict on the pages" in found
    assert "The printed row" in found


@pytest.mark.parametrize("serial", ["odd-text", "own-words"])
def test_each_figure_of_a_row_is_read(serial, monkeypatch):
    pdf = earlier_pdf(serial)
    text = Contents(pdf).text
    reported = json.loads(attachments(pdf)["result.json"])["series"][-1]["reported"]
    for name in ("mean", "expanded"):
        figure = reported[name].replace(".", "," if serial == "own-words" else ".")
        monkeypatch.setattr(Contents, "text", text.replace(figure, f"{figure}1"))
        assert "The printed row" in problems(pdf)

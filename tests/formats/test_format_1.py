"""Files as format 1 wrote them. If one fails here, mend the program: the files are never regenerated."""

import hashlib
import json
import shutil
from datetime import date
from pathlib import Path

import pytest
import volucert
from helpers import client_for, evaluated, pages

# Sentences may be reworded, a standard revised, and NumPy may draw other numbers.
FREE = {"reasons", "notices", "title", "compared", "advice", "revision", "sha256", "monte_carlo"}
NUMBERS = ["F-2026-001", "F-2026-002", "EX-2026-0001", "EX-2026-0002", "EX-2026-0003"]


@pytest.fixture(autouse=True)
def _copy(tmp_path):
    shutil.copytree(Path(__file__).parent / "1", tmp_path, dirs_exist_ok=True)


def leaves(data, place=""):
    if not isinstance(data, dict | list):
        return {place: data}
    items = data.items() if isinstance(data, dict) else enumerate(data)
    return {
        name: leaf
        for key, item in items
        if key not in FREE
        for name, leaf in leaves(item, f"{place}.{key}").items()
    }


def test_the_record_and_lab_file_give_the_result():
    old = json.loads(Path("result.json").read_text(encoding="utf-8"))
    new = evaluated("record.toml").to_dict()
    # Checks have been added, and the probability is now from the distribution that gave k.
    kept = {(check["id"], check["clause"]) for check in old["checks"]}
    new["checks"] = [check for check in new["checks"] if (check["id"], check["clause"]) in kept]
    for series in old["series"]:
        del series["conformance_probability"]
    then, now = leaves(old), leaves(new)
    for place, value in then.items():
        # The thermometer's resolution has joined the budget, with a few millionths of the variance.
        tolerance = 1e-4 if ".uncertainty." in place else 1e-6
        assert now[place] == (
            pytest.approx(value, rel=tolerance, abs=1e-12) if isinstance(value, float) else value
        ), place


def test_the_labs_template_and_language_still_print():
    printed = " ".join(pages(volucert.certify(evaluated("record.toml"), "de")))
    wanted = ("Kalibrierschein", "Gesamtergebnis", "Form QF-12", "accredited by nobody", "Air in the tip")
    assert [text for text in wanted if text not in printed] == []


def test_users_standards_pass_their_checks_and_decide(cli):
    assert cli("standards", "check", "standards/house.toml", "standards/dr-7.toml").code == 0
    series = evaluated("dropper.toml").to_dict()["series"][0]
    assert (series["reported"]["mean"], series["verdict"]) == ("1.9589", "pass")
    assert series["limits"]["systematic"] == pytest.approx(0.08)


def test_the_bench_sheet_is_read(cli):
    (series,) = json.loads(cli("evaluate", "bench-sheet.xlsx", "--json").out)["series"]
    assert (series["n"], series["mean"]) == (10, pytest.approx(100.034, abs=0.0005))


def test_unfinished_work_opens_in_the_workbench():
    page = client_for(".").get("/jobs/0123456789ab").text
    assert all(f'value="{typed}"' in page for typed in ("W-1", "99.71", "99.80", "99.65"))


def test_issued_pdfs_verify():
    assert volucert.verify("issued/F-2026-001.pdf").to_dict()["problems"] == []
    assert volucert.verify("issued/EX-2026-0001.pdf", trust=["signer.pem"]).to_dict()["problems"] == []


@pytest.mark.parametrize("number", NUMBERS)
def test_the_register_gives_each_certificate_back(number):
    register = volucert.Register("register.sqlite")
    problems = volucert.verify(register.get(number).pdf, register=register).to_dict()["problems"]
    assert ["EX-2026-0002" in problem for problem in problems] == ([True] if number == "EX-2026-0001" else [])


def test_the_register_knows_its_history_and_what_is_due():
    register = volucert.Register("register.sqlite")
    assert [(one["number"], one["replaced_by"]) for one in register.history("E41-0092")] == [
        ("EX-2026-0001", "EX-2026-0002"),
        ("EX-2026-0002", None),
    ]
    due = register.due(date(2027, 3, 2))
    assert {one["serial"] for one in due["instruments"]} == {"A17-2204", "D-1", "E41-0092", "J-0001"}


def test_the_register_goes_on_numbering_and_issues_nothing_twice():
    register = volucert.Register("register.sqlite")
    again = register.issue(evaluated("record.toml"))
    assert (again.new, again.pdf) == (False, Path("issued/F-2026-001.pdf").read_bytes())
    Path("next.toml").write_bytes(Path("dropper.toml").read_bytes().replace(b"D-1", b"D-2"))
    assert register.issue(evaluated("next.toml")).number == "F-2026-003"


def test_the_files_are_the_frozen_ones():
    folder = Path(__file__).parent / "1"
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()
    assert digest == "5bf691b2f071b3bb9b50b177641065ab53cd4db88070c96eaf3b79baede11408"

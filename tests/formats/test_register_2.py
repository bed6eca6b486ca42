"""A register and certificates as format 2 wrote them. If one fails here, mend the program."""

import hashlib
import shutil
from pathlib import Path

import pytest
import volucert
from helpers import evaluated
from volucert._lab.certificates import lookups
from volucert._lab.reviews import trail

FROZEN = Path(__file__).parent / "2" / "register"
ADJUSTED, VERIFIED, LEAKING = "EX-2026-0001", "JD-2026-0001", "JD-2026-0002"
REPLACED, REPLACEMENT = "EX-2026-0002", "EX-2026-0003"


@pytest.fixture
def register():
    return volucert.Register(shutil.copyfile(FROZEN / "register.sqlite", "register.sqlite"))


@pytest.mark.parametrize("form", ["full", "compact"])
def test_issued_pdfs_verify(form):
    assert volucert.verify(FROZEN / f"{form}.pdf").to_dict()["problems"] == []


@pytest.mark.parametrize("number", [ADJUSTED, VERIFIED, LEAKING, REPLACED, REPLACEMENT])
def test_the_register_gives_each_certificate_back(register, number):
    issued = register.get(number)
    problems = volucert.verify(issued.dcc, register=register).to_dict()["problems"]
    assert [REPLACEMENT in problem for problem in problems] == ([True] if number == REPLACED else [])
    assert lookups.certificate_entry(register, number).fault is None


def test_the_register_answers_its_questions(register):
    failed = lookups.find_certificates(register, lookups.Query(failed_as_found=True))
    assert [entry.number for entry in failed] == [LEAKING, ADJUSTED]
    assert [entry.qualification_ids for entry in lookups.order_certificates(register, "PO-7")] == [
        ("failed_as_found",)
    ]
    assert str(lookups.certificate_entry(register, VERIFIED).due) == "2027-03-01"
    events = trail.certificate_events(register.path, ADJUSTED)
    assert [event.action for event in events] == ["submitted", "approved", "issued"]


def test_the_register_issues_nothing_twice(register):
    from_certificate = lookups.stored_record(register, VERIFIED)
    Path("again.toml").write_bytes(from_certificate)
    again = register.issue(evaluated("again.toml"))
    assert (again.new, again.pdf) == (False, (FROZEN / "compact.pdf").read_bytes())


def test_the_files_are_the_frozen_ones():
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(FROZEN.iterdir())))
    assert digest.hexdigest() == "696f12fecc00d06ad013c86485573346c55441f067eadab3775340c53395436b"

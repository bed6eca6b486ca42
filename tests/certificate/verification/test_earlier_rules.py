"""Certificates of release 3de88f8, most of which rest on a rule that has been corrected since."""

import json
import shutil
from pathlib import Path

import pytest
import volucert
from helpers import ROOT, client_for, house, record, result_of
from issued_files import earlier_register, problems, with_replaced
from volucert._lab.certificates.lookups import stored_result

FOLDER = ROOT / "tests/formats/2-corrected"
# By serial number: the verdict as issued, today's, and a part of the reasons.
CORRECTED = {
    "fail-on-void-measurement": ("fail", "inconclusive", "not counted as a failure"),
    "overlay-drops-safeguard": ("pass", "inconclusive", "after its calibration had expired"),
    "thermometer-terms": ("pass", "fail", "0.045 mL on the certificate, 0.075 mL today"),
    "typed-z-moves-flask": ("pass", "inconclusive", "Z factor"),
    "verified-without-repeatability": ("pass", "pass", "Verification Certificate on the certificate"),
    "overlay-masks-random": ("pass", "fail", "the random error"),
    "outside-scope": ("pass", "pass", "accreditation"),
    "zero-accuracy": ("pass", None, "uncertainty of 0"),
}
SOUND = ["sound", "sound-overlay", "own-limits", "non-binary-rule", "overlay-claims-procedure"]


@pytest.fixture
def register():
    return volucert.Register(shutil.copyfile(FOLDER / "register.sqlite", "register.sqlite"))


def issued(register, serial):
    return register.get(register.history(serial)[0]["number"])


@pytest.mark.parametrize("serial", SOUND)
def test_one_that_no_correction_touches_is_verified(register, serial):
    report = volucert.verify(issued(register, serial).pdf, register=register).to_dict()
    assert (report["problems"], report["corrections"]) == ([], [])
    assert (report["issued_by_lab"], report["pages_agree"], report["engine_agrees"]) == (True, True, True)


@pytest.mark.parametrize("serial", CORRECTED)
def test_a_genuine_certificate_under_changed_rules_is_no_forgery(register, serial):
    then, today, _ = CORRECTED[serial]
    certificate = issued(register, serial)
    report = volucert.verify(certificate.pdf, register=register).to_dict()
    assert (report["issued_by_lab"], report["pages_agree"], report["engine_agrees"]) == (True, True, False)
    assert ["more favourable" in one for one in report["problems"]] == (
        [True] if then == "pass" != today else []
    )
    assert stored_result(register, certificate.number).verdict == then


def test_recheck_lists_each_with_its_reason(register, cli):
    listed = {
        one["serial"]: one for one in json.loads(cli("recheck", "--register", register.path, "--json").out)
    }
    assert set(listed) == set(CORRECTED)
    for serial, (then, today, why) in CORRECTED.items():
        assert (listed[serial]["issued_verdict"], listed[serial]["verdict"]) == (then, today)
        assert why in " ".join(listed[serial]["reasons"]).replace("\xa0", " ")


def test_with_the_labs_file_recheck_finds_a_procedure_that_was_wrongly_claimed(register):
    recalls = [one.to_dict() for one in volucert.recheck(register, standards_dirs=[FOLDER / "standards"])]
    (further,) = (one for one in recalls if one["serial"] not in CORRECTED)
    assert "reference procedure" in further["reasons"][0]


def test_recheck_applies_a_labs_later_revision():
    def limit(percent, revision):
        own = {"systematic_percent": percent, "source": {"document": "SOP", "grade": "own"}}
        return [house(revision=revision, limits={"house": own})]

    register = volucert.Register("r.db")
    register.issue(result_of(record(standard="house:1"), standards_dirs=limit(5, 1)))
    assert volucert.recheck(register, standards_dirs=limit(5, 1)) == []
    (recall,) = volucert.recheck(register, standards_dirs=limit(0.01, 2))
    assert recall.to_dict()["too_kind"]


def test_an_earlier_certificate_is_shown_with_its_own_figures(register):
    verified = stored_result(register, issued(register, "verified-without-repeatability").number)
    assert verified.document.activity == "verification"
    older = earlier_register()
    (entry,) = older.history("withdrawal-evaporation")
    (series,) = stored_result(older, entry["number"]).series
    assert (series.reported["mean"], series.verdict) == (entry["series"][0]["reported"]["mean"], "pass")
    assert series.evaporation > 0 and series.deliveries[0].value == series.values[0]


def test_its_page_says_what_todays_rules_give(register):
    number = issued(register, "typed-z-moves-flask").number
    assert (
        "rules give “Inconclusive”" in client_for(Path()).get("/certificate", params={"number": number}).text
    )


def test_claiming_an_earlier_version_hides_no_changed_verdict():
    pdf = volucert.certify(result_of(record()))
    pdf = with_replaced(pdf, "document.json", volucert.__version__.encode(), b"1.0.0")
    assert "more favourable" in problems(with_replaced(pdf, "record.toml", b"99.71", b"89.71"))

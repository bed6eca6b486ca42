"""A register that was edited or damaged behind Volucert's back."""

import datetime
import json
import shutil
from pathlib import Path

import pytest
import volucert
from helpers import client_for, record, refusal, result_of, save, summary
from issued_files import edit_register, problems
from volucert._lab.certificates.lookups import Query, find_certificates
from volucert._lab.certificates.storage.rows import CERTIFICATE_COLUMNS, PARTICULARS_COLUMNS, sha256

FIRST, SECOND = "C-2026-0001", "C-2026-0002"
FAILED = record(series=[summary(97.0)])


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    register = volucert.Register(tmp_path_factory.mktemp("sound") / "r.db")
    register.issue(result_of(FAILED))
    return register


@pytest.fixture
def register(sound):
    return volucert.Register(shutil.copyfile(sound.path, "r.db"))


@pytest.mark.parametrize("damage", [lambda pdf: pdf[:2000] + bytes(100) + pdf[2100:], "text"])
def test_a_damaged_pdf_is_never_handed_out(register, cli, damage):
    edit_register("r.db", "documents", "pdf", damage)
    for command in (("export", FIRST), ("issue", save("r.toml", FAILED))):
        run = cli(*command, "--register", "r.db", "--out-dir", "out")
        assert run.code == 2
        assert run.err.startswith(f"r.db: the stored PDF of {FIRST} does not match its hash")
    assert not list(Path().glob("out/*"))
    assert "does not match its hash" in cli("recheck", "--register", "r.db").out
    page = client_for(".", register=Path("r.db")).get(f"/certificate?number={FIRST}")
    assert "does not match its hash" in page.text


def test_a_pdf_swapped_together_with_its_hash_is_not_handed_out(register):
    other = volucert.certify(result_of(record(certificate={"number": FIRST})))
    edit_register("r.db", "documents", "pdf", other)
    edit_register("r.db", "certificates", "sha256", sha256(other))
    assert "does not match its hash" in refusal(register.get, FIRST)
    assert "byte for byte" in problems(other, register=register)


def test_a_damaged_dcc_is_taken_from_the_pdf(register, sound, cli):
    edit_register("r.db", "documents", "dcc", lambda dcc: dcc[:-20])
    assert "stored DCC of C-2026-0001 is damaged" in cli("export", FIRST, "--register", "r.db").err
    assert Path(f"{FIRST}.xml").read_bytes() == sound.get(FIRST).dcc


@pytest.mark.parametrize(
    ("table", "column"),
    [("certificates", name) for name in CERTIFICATE_COLUMNS]
    + [("particulars", name) for name in PARTICULARS_COLUMNS],
)
def test_every_edited_column_is_noticed(register, table, column):
    edit_register("r.db", table, column, "7")
    (entry,) = find_certificates(register, Query(failed_as_found=True))
    assert "restore the register from a backup" in str(entry.fault)
    assert entry.verdict == "fail"


def test_lists_give_the_true_values_and_complain(register, sound, cli):
    edit_register("r.db", "certificates", "verdict", "pass")
    edit_register("r.db", "certificates", "points", "not JSON")
    (true,), (shown,) = sound.history("S-1"), register.history("S-1")
    assert shown == {**true, "fault": shown["fault"]}
    assert "was edited" in cli("history", "S-1", "--register", "r.db").out
    assert "was edited" in cli("due", "--register", "r.db", "--within", 3650).err
    assert register.due(datetime.date(2030, 1, 1))["instruments"][0]["verdict"] == "fail"
    assert "was edited" in json.loads(cli("recheck", "--register", "r.db", "--json").out)[0]["reasons"][0]


def test_a_replacement_cannot_be_hidden_by_one_edit(register):
    register.issue(result_of(FAILED), amends=FIRST, reason="Typo")
    edit_register("r.db", "certificates", "replaces", None, key=2)
    assert register.get(FIRST).replaced_by == SECOND


def test_a_replaced_certificate_is_never_handed_out_in_silence(register, cli):
    register.issue(result_of(FAILED), amends=FIRST, reason="Typo")
    for command in (("export", FIRST), ("issue", save("r.toml", FAILED))):
        assert f"was replaced by {SECOND}" in cli(*command, "--register", "r.db").err
    download = client_for(".", register=Path("r.db")).get(f"/certificate/certificate.pdf?number={FIRST}")
    assert f"replaced-by-{SECOND}" in download.headers["content-disposition"]

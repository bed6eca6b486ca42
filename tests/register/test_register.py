import datetime
import json
import sqlite3
from pathlib import Path

import pytest
import volucert
from helpers import exact, pages, record, refusal, result_of, save, summary

DAY = datetime.date


@pytest.fixture
def register():
    return volucert.Register("r.db")


def test_numbers_follow_the_pattern_and_start_again_each_year(register):
    def number(serial, year):
        return register.issue(
            result_of(
                record(
                    instrument={"serial": serial},
                    certificate={"issued": DAY(year, 4, 1)},
                    lab={"number_pattern": "L/{year}/{sequence:03}"},
                )
            )
        ).number

    assert [number("a", 2026), number("b", 2026), number("c", 2027), number("a", 2027)] == [
        "L/2026/001",
        "L/2026/002",
        "L/2027/001",
        "L/2026/001",
    ]


def test_an_amendment_replaces_and_keeps_the_original(register):
    original = register.issue(result_of(record()))
    corrected = result_of(record(customer={"name": "Right Name"}))
    assert "reason" in refusal(register.issue, corrected, amends=original.number)
    assert "no certificate X" in refusal(register.issue, corrected, amends="X", reason="Typo")
    new = register.issue(corrected, amends=original.number, reason="Wrong name")
    assert f"replaces certificate no. {original.number}. Reason: Wrong name" in pages(new.pdf)[0]
    assert register.get(original.number).pdf == original.pdf
    assert f"replaced by {new.number}" in str(
        volucert.verify(original.pdf, register=register).to_dict()["problems"]
    )
    assert volucert.verify(new.pdf, register=register).ok
    assert not register.issue(corrected, amends=original.number, reason="Wrong name").new
    assert "already been replaced" in refusal(
        register.issue, corrected, amends=original.number, reason="Again"
    )


def test_any_changed_byte_is_found(register):
    pdf = register.issue(result_of(record())).pdf
    for place in range(9, len(pdf), len(pdf) // 7):
        assert not volucert.verify(
            pdf[:place] + bytes([pdf[place] ^ 1]) + pdf[place + 1 :], register=register
        ).ok
    assert "byte for byte" in str(volucert.verify(pdf + b"\n", register=register).to_dict()["problems"])


def test_history_due_and_export(register, cli):
    for year, mean in ((2026, 100.5), (2025, 100.1)):
        balance = {"name": "Balance 1", "accuracy": {"standard": 0.01}, "valid_until": DAY(year, 12, 1)}
        register.issue(
            result_of(
                exact(
                    date=DAY(year, 1, 31),
                    series=[summary(mean)],
                    equipment={"balance": balance},
                    instrument={"asset": "'; DROP--"},
                )
            )
        )
    register.issue(result_of(record(instrument={"serial": "S-2"}, certificate={"due": DAY(2026, 6, 1)})))
    assert [round(entry["series"][0]["error"], 2) for entry in register.history("s-1")] == [0.1, 0.5]
    assert register.history("'; DROP--") == register.history("S-1")

    def due(day, **options):
        return [
            [(entry["serial"], entry["due"]) for entry in entries]
            for entries in register.due(day, **options).values()
        ]

    assert due(DAY(2026, 5, 31)) == [[], []]
    assert due(DAY(2026, 2, 28), interval=1) == [[("S-1", "2026-02-28")], []]
    assert due(DAY(2027, 1, 31)) == [[("S-2", "2026-06-01"), ("S-1", "2027-01-31")], [("", "2026-12-01")]]
    assert "2025-01-31" in cli("history", "S-1", "--register", "r.db", "--chart", "drift.svg").out
    assert Path("drift.svg").read_text(encoding="utf-8").count("2026-01-31") == 1
    assert "S-2" in cli("due", "--register", "r.db", "--within", 3650).out
    assert cli("export", "C-2026-0002", "--register", "r.db", "--raw").code == 0
    assert (
        Path("C-2026-0002.pdf").read_bytes() == register.get("C-2026-0002").pdf
        and "Raw Record" in pages(Path("C-2026-0002.raw.pdf").read_bytes())[0]
    )


def test_a_bad_record_takes_no_number(cli):
    for name, changes in {
        "a": {},
        "b": {"customer": None},
        "c": {"instrument": {"serial": "S-3"}},
        "d": {},
    }.items():
        save(f"in/{name}.toml", record(**changes))
    run = cli("issue", "in", "--register", "r.db", "--out-dir", "out", "--json", "--jobs", 2)
    assert run.code == 2
    assert [entry["number"] for entry in json.loads(run.out)] == [
        "C-2026-0001",
        None,
        "C-2026-0002",
        "C-2026-0001",
    ]


def test_issued_rows_cannot_be_changed_and_other_files_are_left_alone(register):
    register.issue(result_of(record()))
    with sqlite3.connect("r.db") as database:
        with pytest.raises(sqlite3.IntegrityError):
            database.execute("DELETE FROM documents")
        database.execute("PRAGMA user_version = 99")
    assert "upgrade Volucert" in refusal(register.history, "S-1")
    Path("text").write_text("not a database, but long enough to be read as one " * 9)
    sqlite3.connect("other.db").execute("CREATE TABLE t (x)")
    for name in ("text", "other.db"):
        assert "not a Volucert register" in refusal(volucert.Register(name).issue, result_of(record()))
    assert (
        "no register" in refusal(volucert.Register("absent.db").history, "S-1")
        and not Path("absent.db").exists()
    )


def test_an_amendment_keeps_the_language_and_to_its_own_instrument(register):
    number = register.issue(result_of(record()), lang="zh").number
    other = result_of(record(instrument={"serial": "S-2"}, series=[summary(99.7)]))
    assert "another instrument" in refusal(register.issue, other, amends=number, reason="Typo")
    assert "校准证书" in "".join(
        pages(
            register.issue(result_of(record(instrument={"serial": "S-2"})), amends=number, reason="Typo").pdf
        )[0].split()
    )
    assert [entry["serial"] for entry in register.due(DAY(2030, 1, 1))["instruments"]] == ["S-2"]


def test_issue_names_the_number_the_verdict_and_the_file(cli):
    command = ("issue", save("r.toml", record()), "--register", "r.db", "--out-dir", "out")
    assert cli(*command).out.strip() == f"{Path('out', 'C-2026-0001.pdf')} (C-2026-0001, Pass)"
    assert cli(*command).out.strip().endswith("(C-2026-0001, Pass, already done)")

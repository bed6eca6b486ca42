import json
import tomllib
from pathlib import Path

import pytest
import volucert
from helpers import MASSES, pages, record, refusal, save

QUICK = ("--standard", "iso-8655:2022", "--nominal", "100 uL", "--water-temperature", 21)


def sheet(name, headings, order=(0, 1, 2), shift=0.0):
    rows = [headings, ("Check weight", "100.02", "")]
    rows += [
        (f"{mass + shift:.2f}", f"{other:.2f}", "JS")
        for mass, other in zip(MASSES, MASSES[::-1], strict=True)
    ]
    Path(name).write_text("\n".join(",".join(row[column] for column in order) for row in rows))
    return name


@pytest.fixture
def profile(cli):
    flags = ("--column", "A=channel 1", "--column", "B=channel 2", "--unit", "mg", "--skip-rows", 2)
    run = cli("import", sheet("first.csv", ("X", "Y", "Who")), *QUICK, *flags, "--save-profile", "ours.toml")
    assert run.code == 0, run.err
    return "ours.toml"


def channels(run):
    assert run.code in (0, 1), run.err
    return {one["channel"]: round(one["values"][0] / 1.003, 1) for one in json.loads(run.out)["series"]}


def test_a_profile_is_short_and_readable(profile):
    assert tomllib.loads(Path(profile).read_text()) == {
        "format": 1,
        "unit": "mg",
        "columns": {"X": "channel 1", "Y": "channel 2", "Who": "label"},
        "rows": {"Check weight": "ignore"},
    }


def test_the_next_file_needs_no_flag(cli, profile):
    sheet("next.csv", ("x", "Y", "WHO"), shift=0.5)
    assert cli("evaluate", "next.csv", *QUICK).code == 2
    run = cli("evaluate", "next.csv", *QUICK, "--profile", profile, "--json")
    assert channels(run) == {1: 100.2, 2: 99.8} and "profile ours.toml" in run.err


def test_columns_are_found_by_heading_and_never_by_position(cli, profile):
    moved = sheet("moved.csv", ("X", "Y", "Who"), order=(2, 1, 0), shift=0.5)
    Path(moved).write_text(Path(moved).read_text().replace(",100.02,Check weight\n", ""))
    assert channels(cli("evaluate", moved, *QUICK, "--profile", profile, "--json")) == {1: 100.2, 2: 99.8}
    run = cli("evaluate", sheet("other.csv", ("X", "Z", "Who")), *QUICK, "--profile", profile)
    assert run.code == 2 and "Only in the file: Z. Only in the profile: Y" in run.err


def test_the_lab_file_lists_profiles_for_tables_and_for_records(cli, profile):
    save("lab/lab.toml", {"profiles": [f"../{profile}"]})
    table = sheet("next.csv", ("X", "Y", "Who"))
    assert len(channels(cli("evaluate", table, *QUICK, "--lab", "lab/lab.toml", "--json"))) == 2
    assert cli("evaluate", sheet("other.csv", ("X", "Z", "Who")), *QUICK, "--lab", "lab/lab.toml").code == 2
    for keys, series in (({"lab": "lab/lab.toml"}, {}), ({}, {"profile": profile})):
        path = save("r.toml", record(series=[{"file": table} | series], **keys))
        assert [one.channel for one in volucert.load_record(path).series] == [1, 2]


def test_two_profiles_that_fit_and_differ_are_refused(cli, profile):
    Path("theirs.toml").write_text(Path(profile).read_text().replace("channel 2", "ignore"))
    save("lab.toml", {"profiles": [profile, "theirs.toml"]})
    run = cli("evaluate", "first.csv", *QUICK, "--lab", "lab.toml")
    assert run.code == 2 and "ours.toml, theirs.toml" in run.err


def test_a_profile_does_not_switch_the_checks_off(cli, profile):
    head, _, *rows = Path("first.csv").read_text().splitlines()
    Path("two.csv").write_text("\n".join([head, *rows[:5], *(row.replace("JS", "KT") for row in rows[5:])]))
    assert "JS, KT" in cli("evaluate", "two.csv", *QUICK, "--profile", profile).err


def test_a_row_is_not_kept_by_its_number(cli):
    Path("w.csv").write_text("\n".join(["mass (mg)", "93.1", *map(str, MASSES)]))
    run = cli("import", "w.csv", *QUICK, "--skip-rows", 2, "--save-profile", "p.toml")
    assert "cannot remember them" in run.out and "rows" not in tomllib.loads(Path("p.toml").read_text())


def test_nothing_is_written_if_the_profile_cannot_be(cli):
    Path("w.csv").write_text("\n".join(["mass (mg)", *map(str, MASSES)]))
    Path("p.toml").write_text("mine")
    assert "--force" in cli("import", "w.csv", *QUICK, "--save-profile", "p.toml").err
    assert cli("import", "w.csv", *QUICK, "--save-profile", "w.toml").code == 2
    assert not Path("w.toml").exists() and Path("p.toml").read_text() == "mine"


def test_a_fault_in_a_profile_is_placed(cli, profile):
    Path(profile).write_text(Path(profile).read_text().replace('"label"', '"lable"'))
    run = cli("evaluate", "first.csv", *QUICK, "--profile", profile)
    assert run.code == 2 and "ours.toml: columns.Who" in run.err and "lable" in run.err


def test_a_record_is_answered_with_keys_and_not_with_flags():
    message = refusal(
        volucert.load_record, save("r.toml", record(series=[{"file": sheet("w.csv", ("X", "Y", "Who"))}]))
    )
    assert "volucert import" in message and "--" not in message


@pytest.mark.parametrize(
    ("lang", "words"), [("en", "tare or zero"), ("zh", "皮重或零点"), ("ja", "風袋またはゼロ")]
)
def test_the_raw_record_prints_the_account(lang, words):
    Path("w.csv").write_text(
        "\n".join(["Operator: Ana", "step,mass (mg)", "tare,0", *(f",{mass}" for mass in MASSES)])
    )
    loaded = volucert.load_record(save("r.toml", record(series=[{"file": "w.csv"}])))
    text = " ".join(pages(volucert.raw_record(volucert.evaluate(loaded), lang)))
    assert words in text and "Operator: Ana" in text and "w.csv" in text


def test_the_account_of_a_long_log_is_short_and_survives_toml(cli):
    Path("w.txt").write_text(
        "".join(f"S D 50.1 mg\nS S {MASSES[n % 10]} mg\nnote {n}\n" for n in range(2000))
    )
    assert cli("import", "w.txt", *QUICK).code == 0
    accounts = tomllib.loads(Path("w.toml").read_text(encoding="utf-8"))["accounts"]
    assert len(json.dumps(accounts)) < 1200 and accounts[0]["set_aside"][0]["count"] == 2000
    assert volucert.load_record("w.toml").accounts[0].model_dump(exclude_defaults=True) == accounts[0]

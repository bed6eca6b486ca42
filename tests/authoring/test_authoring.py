import json
import re
import tomllib
from pathlib import Path

import jsonschema
import pytest
import volucert
from helpers import EXAMPLES, MASSES, OWN, RECORDS, ROOT, house, record, summary
from rich.cells import cell_len
from volucert._standard import Catalogue


def test_a_new_standard_works_as_written(cli):
    assert cli("standards", "new", "my-lab:2026", "-o", "own/mine.toml").code == 0
    assert "2 figures" in cli("standards", "check", "own/mine.toml").out
    assert "my-lab:2026" in cli("standards", "list", "--standards-dir", "own").out


@pytest.mark.parametrize(
    ("keys", "code", "words"),
    [
        (
            {
                "tables": {
                    "t": {
                        "title": "T",
                        "keys": {"nominal": "band"},
                        "columns": ["nominal", "y"],
                        "rows": [[{"to": 5}, 1], [{"from": 6}, 2]],
                        "source": OWN,
                    }
                }
            },
            1,
            r"tables\.t\.rows: .*gap",
        ),
        (
            {"rules": {"humidity": {"when": "type == 'Z'", "source": OWN}}},
            1,
            'rules.humidity.when: "Z" is not known',
        ),
        (
            {"formulas": {"water_densty": {"title": "W", "formula": "998", "source": OWN}}},
            1,
            'the inherited "water_density"',
        ),
        ({"rules": {"humidity": {"when": "kind == 'pipete'", "source": OWN}}}, 2, 'did you mean "pipette"'),
        (
            {"rules": {"mine": {"title": "M", "require": "n > 1", "source": OWN}}},
            2,
            'write severity = "required" or',
        ),
        (
            {"rules": {"mine": {"title": "M", "require": "n > 1", "severity": "required", "source": OWN}}},
            2,
            'write each = "series"',
        ),
        ({"own_limits": {"systematic": {"title": "S"}}}, 2, "has this key already"),
        (
            {"budget": {"mine": {"title": "M", "acts_on": "nominal", "standard": "1", "source": OWN}}},
            1,
            "always 0",
        ),
        ({"coverage": {"k": 3, "source": OWN}}, 1, "99.73 %"),
        ({"tables": {"balance_table": {"units": {"nominal": "mLL"}, "source": OWN}}}, 1, "not a unit"),
        ({"languages": ["en", "ja"]}, 1, "title: no translation into ja"),
        (
            {
                "examples": [
                    {
                        "title": "E",
                        "source": OWN,
                        "record": record(date=None, certificate=None, series=[summary(99.7)]),
                        "expect": [{"path": "verdict", "value": "fail"}],
                    }
                ]
            },
            1,
            "verdict is 'pass', not 'fail'",
        ),
        ({"formulas": {"a": {"title": "A", "formula": "b", "source": OWN}}}, 2, r"formulas\.a\.formula"),
    ],
)
def test_check_gives_each_finding_its_line(cli, keys, code, words):
    run = cli("standards", "check", house(**keys) / "house.toml")
    assert run.code == code and re.search(rf"house\.toml:\d+: .*{words}", run.err)


def test_show_and_diff(cli):
    shown = cli("standards", "show", "jis-k-0970:2013").out
    assert (
        re.search(r"A, D1 +5 +0\.12 +0\.07", shown)
        and "JIS K 0970:2013 §5.1 (primary source)" in shown
        and "999.974950" in shown
    )
    changes = cli("standards", "diff", "iso-8655:2002", "jis-k-0970:2013").out
    assert (
        all(
            line in changes
            for line in ("- A, D1 | 5 | 0.125 | 0.075", "+ A, D1 | 20000 | 120 | 60", "+ uncertainty: up")
        )
        and "A, D1 | 10 |" not in changes
    )


def test_compare(cli):
    case = ROOT / "tests/cases/standards/5ul-in-iso.toml"
    ids = ("iso-8655:2002", "jis-k-0970:2013", "iso-4787:2021")
    assert [entry.get("verdict") for entry in json.loads(cli("compare", case, *ids, "--json").out)] == [
        "pass",
        "fail",
        None,
    ]
    assert re.search(r"PASS +FAIL", cli("compare", case, *ids).out)


def test_a_record_sheds_what_only_its_own_standard_knows():
    result = volucert.evaluate(
        volucert.load_record(EXAMPLES / "micro-syringe.toml"), standard="iso-8655:2022"
    )
    assert (
        "instrument.inspection" in str(result.record.remarks[0])
        and volucert.verify(volucert.certify(result)).ok
    )


@pytest.mark.parametrize(
    ("kind", "paths"),
    [
        ("standard", sorted((ROOT / "standards").glob("*.toml"))),
        ("record", RECORDS),
        ("lab", [EXAMPLES / "lab.toml"]),
    ],
)
def test_the_schemas_take_our_own_files_and_no_stray_key(cli, kind, paths):
    validator = jsonschema.Draft202012Validator(json.loads(cli("standards", "schema", kind).out))
    for path in paths:
        data = json.loads(json.dumps(tomllib.loads(path.read_text(encoding="utf-8")), default=str))
        validator.validate(data)
        assert not validator.is_valid(data | {"stray": 1})


@pytest.mark.parametrize("standard", Catalogue(shipped_only=True).files)
def test_a_blank_record_names_what_to_fill_in(cli, standard):
    assert cli("new", "--standard", standard, "-o", "r.toml").code == 0
    run = cli("evaluate", "r.toml")
    assert (
        run.code == 2
        and "instrument.nominal" in run.err
        and "readings" in run.err
        and "not known" not in run.err
    )


def test_a_blank_record_and_lab_file_work_once_filled_in(cli):
    assert cli("new", "--lab-file", "-o", "lab.toml").code == 0
    text = cli("new", "--standard", "iso-8655:2022", "--nominal", "100 uL").out
    for blank, filled in {
        "water_temperature = []": "water_temperature = 21",
        "readings = []": f"readings = {MASSES}",
        "# lab =": "lab =",
    }.items():
        text = text.replace(blank, filled)
    Path("r.toml").write_text(text, encoding="utf-8")
    assert (
        "Verdict: INCONCLUSIVE" in cli("evaluate", "r.toml").out
    )  # a new lab is strict, and nothing is known of its balance
    lab = Path("lab.toml")
    lab.write_text(
        lab.read_text(encoding="utf-8").replace("strict = true", "strict = false"), encoding="utf-8"
    )
    assert "Verdict: PASS" in cli("evaluate", "r.toml").out


def test_selftest_reports_and_can_fail(cli):
    run = cli("selftest")
    assert run.code == 0 and all(
        words in run.out
        for words in (volucert.__version__, "| 0.0616 |", "truncates", "common/gravimetric.toml")
    )
    wrong = {
        "title": "E",
        "source": OWN,
        "record": record(date=None, certificate=None),
        "expect": [{"path": "series.0.mean", "value": 1.0}],
    }
    run = cli("selftest", "--standards-dir", house(examples=[wrong]))
    assert run.code == 1 and "FAILED" in run.out


def test_check_points_at_the_row_of_a_table(cli):
    lines = (ROOT / "tests/formats/1/standards/dr-7.toml").read_text(encoding="utf-8").splitlines()
    row = lines.index('    ["plastic", { to = 1 }, 5],')
    lines[row] = '    ["plastic", { to = 1 }],'
    Path("dr-7.toml").write_text("\n".join(lines), encoding="utf-8")
    assert f"dr-7.toml:{row + 1}: tables.errors_allowed.rows[3]" in cli("standards", "check", "dr-7.toml").err


def test_the_unconfirmed_figures_come_with_the_lines_that_tick_them(cli):
    shown = cli("standards", "show", "jjg-646:2006", "--unconfirmed").out
    ticked = tomllib.loads(shown[shown.index("[confirmed]") :])["confirmed"]["jjg-646:2006"]
    assert set(ticked) == volucert.load_standard("jjg-646:2006").unconfirmed
    assert "tables.repeatability_table" in shown and "tables.error_table" not in shown


@pytest.mark.parametrize("lang", ["en", "zh", "ja"])
@pytest.mark.parametrize("name", ["multichannel", "pump-position", "pipette-jjg"])
def test_the_explanation_fits_80_columns_and_loses_no_figure(cli, monkeypatch, name, lang):
    arguments = ("evaluate", EXAMPLES / f"{name}.toml", "--explain", "--lang", lang)
    monkeypatch.setenv("COLUMNS", "1000")
    wide = cli(*arguments).out
    monkeypatch.setenv("COLUMNS", "80")
    narrow = cli(*arguments).out
    assert max(map(cell_len, narrow.splitlines())) <= 80
    assert set(re.findall(r"\d[\d.]*", narrow)) == set(re.findall(r"\d[\d.]*", wide))

import json
import tomllib
import zipfile
from pathlib import Path

import pytest
from helpers import MASSES, ROOT, judged
from python_calamine import CalamineWorkbook
from weighing_files import xlsx
from xlsxwriter import Workbook

QUICK = ("--standard", "iso-8655:2022", "--nominal", "100 uL", "--water-temperature", 21)


def table(heading="mass (mg)", rows=MASSES):
    Path("w.csv").write_text("\n".join([heading, *map(str, rows)]))
    return "w.csv"


def test_the_quick_way_equals_a_record_and_its_import(cli):
    data = {
        "standard": "iso-8655:2022",
        "instrument": {"kind": "pipette", "nominal": "100 µL"},
        "conditions": {"water_temperature": 21},
        "series": [{"unit": "mg", "readings": MASSES}],
    }
    assert json.loads(cli("evaluate", table(), *QUICK, "--json").out) == judged(data)
    assert "Column A “mass (mg)”: readings, mg" in cli("import", "w.csv", *QUICK).out
    assert json.loads(cli("evaluate", "w.toml", "--json").out) == judged(data)
    assert "--force" in cli("import", "w.csv", *QUICK, "--serial", "other").err


@pytest.mark.parametrize(
    ("heading", "rows", "flags", "words"),
    [
        ("mass (g)", MASSES, QUICK, "--unit (series[1].unit): read in g"),
        ("mass (mg)", MASSES, QUICK[:4], "--water-temperature"),
        ("mass (mg)", MASSES, QUICK[2:], "--standard"),
        ("mass (mg)", [mass / 2 for mass in MASSES], QUICK, "--setting"),
        ("mass (mg)", [0, 99.7, 199.4, 20.1, 119.8], (*QUICK, "--mode", "cumulative"), "emptied"),
        ("mass (mg)", MASSES, (*QUICK, "--column", "Z=reading"), "--column"),
        ("serial,mass (mg)", ["A,99.7", "B,99.7"], QUICK, "--serial"),
    ],
)
def test_a_refusal_names_the_flag(cli, heading, rows, flags, words):
    run = cli("evaluate", table(heading, rows), *flags)
    assert (run.code, run.out) == (2, "") and words in run.err


def test_a_flag_corrects_a_wrong_heading_and_gives_other_attributes(cli):
    assert cli("evaluate", table("mass (g)"), *QUICK, "--unit", "mg").code == 0
    run = cli(
        "evaluate",
        table("mass (g)"),
        "--standard",
        "iso-4787:2021",
        "--kind",
        "flask",
        "--nominal",
        "100 mL",
        "--water-temperature",
        "20..20.4",
        "--set",
        "class=A",
        "--set",
        "material=PP",
        "--json",
    )
    assert json.loads(run.out)["series"][0]["limits"]["systematic"] == 0.1


def test_a_table_flag_is_not_ignored_for_a_record(cli, examples):
    assert "--water-temperature" in cli("evaluate", examples / "pipette.toml", "--water-temperature", 25).err


def test_a_record_per_instrument(cli):
    assert (
        cli(
            "import",
            table("serial,mass (mg)", [f"{serial},{mass}" for mass in MASSES for serial in ("A/1", "B")]),
            *QUICK,
            "--out-dir",
            "out",
        ).code
        == 0
    )
    records = {path.name: tomllib.loads(path.read_text(encoding="utf-8")) for path in Path("out").iterdir()}
    assert {
        name: (data["instrument"]["serial"], data["series"][0]["readings"]) for name, data in records.items()
    } == {"w-A_1.toml": ("A/1", MASSES), "w-B.toml": ("B", MASSES)}


@pytest.mark.parametrize("lang", ["en", "zh", "ja"])
def test_a_bench_sheet_is_read_as_it_is_filled_in(cli, lang):
    assert (
        cli(
            "new",
            "--standard",
            "iso-8655:2022",
            "--nominal",
            "100 uL",
            "--minimum",
            "10 uL",
            "--channels",
            2,
            "--xlsx",
            "blank.xlsx",
            "--lang",
            lang,
        ).code
        == 0
    )
    assert zipfile.is_zipfile("blank.xlsx")
    typed = {
        "[conditions.water_temperature]": ["20.6", "20.8"],
        "[instrument.serial]": ["007"],
        "[date]": ["2026-03-02"],
    }
    rows = CalamineWorkbook.from_path("blank.xlsx").get_sheet_by_index(0).to_python()
    for row in rows:
        row[1 : 1 + len(typed.get(row[3], []))] = typed.get(row[3], [])
    for row in rows[-12:-6]:
        row[3:] = [round(mass * float(row[1].split()[0]) / 100, 3) for mass in MASSES]
    with Workbook("filled.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    assert cli("import", "filled.xlsx").code == 0
    data = tomllib.loads(Path("filled.toml").read_text(encoding="utf-8"))
    assert (
        data["instrument"]["serial"],
        len(data["series"]),
        data["series"][0]["readings"],
        judged(data)["verdict"],
    ) == ("007", 6, MASSES, "pass")


def filled_in(path, fill):
    rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    fill(rows)
    with Workbook("filled.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return "filled.xlsx"


def type_in(rows, typed):
    for row in rows:
        if row[3] in typed:
            row[1] = typed[row[3]]


@pytest.mark.parametrize("lang", ["en", "zh", "ja"])
def test_a_bench_sheet_gives_inspections_observations_and_a_standards_own_unit(cli, lang):
    folder = ("--standards-dir", ROOT / "tests/standard/photometric")
    cli("new", "--standard", "pm-1:2026", *folder, "--nominal", "10 uL", "--xlsx", "s.xlsx", "--lang", lang)
    readings = [0.279199, 0.538135, 0.794499, 1.051122]
    typed = {
        "[instrument.dye_lot]": "L 26-7",
        "[inspections.leak]": "pass",
        "[instrument.agreed_volumes]": "10 µL",
    }

    def fill(rows):
        type_in(rows, typed | {"[conditions.cuvette_volume]": 5000, "[conditions.calibrator]": 120})
        rows[-2][3:] = [*readings, 0.02, 1.1, 0.02, *readings[:3]]

    run = cli("import", filled_in("s.xlsx", fill), *folder)
    assert run.code == 0, run.err
    data = tomllib.loads(Path("filled.toml").read_text(encoding="utf-8"))
    (series,) = data["series"]
    assert (data["inspections"], series["unit"], series["readings"]) == ({"leak": "pass"}, "AU", readings)
    assert series["observations"] == {
        "start_520": 0.02,
        "start_730": 1.1,
        "before_520": [0.02, *readings[:3]],
    }


def test_a_bench_sheet_with_a_failed_inspection_needs_no_readings(cli):
    cli("new", "--standard", "jjg-646:2006", "--nominal", "100 uL", "--xlsx", "s.xlsx")

    def fill(rows):
        keys = [row[3] for row in rows if str(row[3]).startswith("[inspections.")]
        type_in(rows, {keys[0]: "fail", "[conditions.water_temperature]": 20})

    run = cli("evaluate", filled_in("s.xlsx", fill), "--json")
    assert json.loads(run.out)["verdict"] == "fail", run.err


def test_a_sheet_keeps_its_own_water_temperature(cli):
    def rows(temperature):
        return [["Water temperature", temperature], ["mass (mg)"], *([mass] for mass in MASSES)]

    Path("w.xlsx").write_bytes(xlsx(As_found=rows(19), As_left=rows(24)))
    assert cli("import", "w.xlsx", *QUICK[:4]).code == 0
    data = tomllib.loads(Path("w.toml").read_text(encoding="utf-8"))
    assert (data["conditions"]["water_temperature"], data["series"][1]["water_temperatures"]) == (
        "19.0",
        [24] * 10,
    )

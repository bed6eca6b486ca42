"""Files that are easily misread. Each is read rightly, or asked about with an answer that gives the right reading."""

import io
import json
import shlex
from pathlib import Path

import pytest
import xlsxwriter
import xlwt
from helpers import refusal
from odf import opendocument, table, text
from volucert._weighings import TableOptions
from volucert._weighings.alternatives import with_flags
from volucert._weighings.questions import Question
from weighing_files import read, series, weighing_file

A = [99.71, 99.48, 99.93, 99.62, 100.05, 99.37]
B = [49.91, 49.66, 50.03, 49.8, 49.85, 49.7]
FLASK = {"nominal": "50 mL", "kind": "flask"}


def lines(template):
    return "".join(
        template.format(n=n, a=a, b=b, g=round(a / 1000, 5), level=60.5 - 0.31 * n) + "\n"
        for n, (a, b) in enumerate(zip(A, B, strict=True), 1)
    )


def shape(content, **options):
    """Each series' volume in µL and its number of deliveries."""
    return [
        (one.volume, len(one.readings))
        for weighings in read(content, **options).values()
        for one in weighings.by_point.values()
    ]


def answers(content, **options):
    """The shape that each suggestion gives when it is followed."""
    with pytest.raises(Question) as asked:
        read(content, **options)
    about = {key: options.pop(key) for key in ("nominal", "kind", "name") if key in options}
    followed = [with_flags(TableOptions(**options), one.flags) for one in asked.value.alternatives]
    return str(asked.value), [
        shape(content, **about, **{key: getattr(one, key) for key in one.model_fields_set})
        for one in followed
    ]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Theoretical volume,Measured (mg)\n" + lines("100,{a}\n50,{b}"), [(100, 6), (50, 6)]),
        ("Dial (uL),100 µL pipette weight (mg)\n" + lines("100,{a}") + lines("50,{b}"), [(100, 6), (50, 6)]),
        ("Vol,100 uL pipette (mg)\n" + lines("90,{a}"), [(90, 6)]),
        ("No,Mass (mg)\nTarget mass,98.0\n" + lines("{n},{a}"), [(100, 6)]),
        ("Liquid,Water 18.2 MΩ·cm\n\nMass (mg)\n" + lines("{a}"), [(100, 6)]),
        ("data_set,run,weight_mg\n" + lines("3,{n},{a}"), [(100, 6)]),
        ("volume,tank_level,m\n" + lines("100,{level:.3f},{g}"), [(100, 6)]),
        (
            "Expected mass of 50 uL of water,49.85,mg\n" + lines("Mass of 50 uL of water #{n},{b},mg"),
            [(50, 6)],
        ),
        ("Trial,Set,Mass\n-,[µL],[mg]\n" + lines("{n},100,{a}"), [(100, 6)]),
        ("Test liquid,Grade 3 (ISO 3696)\nno,mass (mg)\n" + lines("{n},{a}"), [(100, 6)]),
        ("no,mass (mg),remark\n1,99.7,pre-wetted tip\n2,99.6,\n3,99.8,\n", [(100, 3)]),
        ("no,mass (mg)\n" + lines("{n},{a} ± 0.01"), [(100, 6)]),
        (lines("\x06ST,+0{g:.5f}  g"), [(100, 6)]),
        ("mass (mg)\n99.7\n81.2\n90.3\n72.5\n95.1\n64.8", [(100, 6)]),
        ("set (uL),mass (mg)\n100,80.1\n100,79.8\n100,80.3\n100,79.9", [(100, 4)]),
        ("set (uL),mass (mg)\n100,99.7\n100,99.6\n100,80.3\n100,79.9\n100,99.5\n100,99.8", [(100, 6)]),
    ],
)
def test_read_at_once_and_a_leak_too(content, expected):
    assert shape(content) == expected


@pytest.mark.parametrize(
    ("content", "options", "words", "expected"),
    [
        ("w\n" + lines("{a}") + lines("{b}"), {"unit": "mg"}, "setting", [[(100, 6), (50, 6)]]),
        (
            "uL,mg\n100,99.7\n100,99.6\n10,0\n10,9.9\n10,10.0",
            {},
            "zero",
            [[(100, 2), (10, 3)], [(100, 2), (10, 2)]],
        ),
        ("mg\n99.7\n199.3\n299.1\n398.6", {"mode": "cumulative"}, "first", [[(100, 4)], [(100, 3)]]),
        ("mass (mg)\n" + lines("{a}"), {"name": "ethanol_run2.csv"}, "not water", [[(100, 6)]]),
        (
            "Nr,leer (g),voll (g)\n1,31.2044,80.9845\n2,33.8710,83.7924\n3,30.5527,80.4057",
            FLASK,
            "Nr",
            [[(50000, 1)] * 3, [(50000, 3)]],
        ),
        (
            "a,b,c\n35.4126,85.2587,49.8461\n35.4123,85.2599,49.8476\n35.4122,85.2604,49.8428\n35.4122,85.2604,49.8482",
            FLASK,
            "difference",
            [[(50000, 3)]],
        ),
        (
            "Sample,Water (g)\nFlask 1,49.75\nFlask 2,49.94\nFlask 3,49.85",
            FLASK,
            "Sample",
            [[(50000, 1)] * 3, [(50000, 3)]],
        ),
        ("Vol,100 uL (mg)\n" + lines("90,{a}"), {}, "another setting", [[(90, 6)], [(100, 6)]]),
        (
            "Pipette 100 µL,Pipette 50 µL\n" + lines("{a},{b}"),
            {},
            "different sizes",
            [[(100, 6), (50, 6)]] * 2,
        ),
        (
            "mass (mg),note\n" + lines("{a},") + "99.7,theoretical value",
            {},
            "calculated",
            [[(100, 7)], [(100, 6)]],
        ),
        ("uL,mg\n100,0\n100,53.1\n100,124.2\n100,187.8\n100,230.5", {}, "running", [[(100, 4)]]),
        ("Tip 1,Tip 2\n" + lines("{a},{b}"), {}, "setting", [[(100, 6), (50, 6)]]),
        ("st, +00.09971 G\n" + lines("ST,+0{g:.5f}  g"), {}, "known balance format", [[(100, 6)]]),
        ("Predicted,99.70,mg\n" + lines("Trial {n},{a},mg"), {}, "Predicted", [[(100, 7)], [(100, 6)]]),
    ],
)
def test_every_suggestion_can_be_followed(content, options, words, expected):
    message, followed = answers(content, **options)
    assert words in message
    assert followed == expected


def test_an_answer_to_one_question_does_not_pool_two_settings():
    assert "setting" in refusal(read, "x,y\n" + lines("{a},{b}"), unit="mg", setting="100 uL", across="tips")


def test_the_answer_for_a_leak_names_its_setting():
    message, followed = answers("mass (mg)\n61.2\n55.4\n70.3", name="ethanol.csv")
    assert '--liquid water --setting "100 uL"' in message
    assert followed == [[(100, 3)]]


def test_numbered_instruments_are_not_pooled():
    assert "unit_id" in refusal(read, "unit_id,rep,mass (mg)\n11,1,99.7\n11,2,99.6\n12,1,99.8\n12,2,99.5")


def test_a_tolerance_in_a_heading_is_no_setting():
    assert "setting" not in series("Mass (g ± 0.0001)\n" + lines("{g}"))[0]


def xlsx_hiding_row_3():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_column(0, 0, ["mass (mg)", *A])
        sheet.set_row(2, options={"hidden": True})
    return stream.getvalue()


def xls_hiding_row_3():
    workbook, stream = xlwt.Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Sheet1")
    for number, cell in enumerate(["mass (mg)", *A]):
        sheet.write(number, 0, cell)
    sheet.row(2).hidden = True
    workbook.save(stream)
    return stream.getvalue()


def ods_hiding_row_3():
    document, sheet, stream = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet1"), io.BytesIO()
    for number, value in enumerate(["mass (mg)", *A], 1):
        row = table.TableRow(visibility="collapse" if number == 3 else "visible")
        cell = table.TableCell(valuetype="string")
        cell.addElement(text.P(text=str(value)))
        row.addElement(cell)
        sheet.addElement(row)
    document.spreadsheet.addElement(sheet)
    document.write(stream)
    return stream.getvalue()


@pytest.mark.parametrize("workbook", [xlsx_hiding_row_3, xls_hiding_row_3, ods_hiding_row_3])
def test_a_hidden_row_is_asked_about(workbook):
    message, followed = answers(workbook())
    assert "A3" in message
    assert "hidden" in message
    assert followed == [[(100, 5)], [(100, 6)]]


def test_a_humidity_formatted_as_a_percentage():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_column(0, 0, ["Humidity", "mass (mg)", *A])
        sheet.write(0, 1, 0.45, workbook.add_format({"num_format": "0%"}))
    assert read(stream.getvalue())[None].fields["conditions.humidity"].startswith("45")


MUDDLE = "Bench 2,,\nlot,large,small\n" + lines("7,{a},{b}") + "x,99.7,49.8\n"
RANGES = ["B3:B8=100 uL", "C3:C8=50 uL"]
JUDGED = ["--standard", "iso-8655:2022", "--nominal", "100 uL", "--water-temperature", "21", "--json"]


def test_named_cells_are_read_and_nothing_else():
    assert [one["readings"] for one in series(MUDDLE, readings=RANGES)] == [A, B]
    (pair,) = series("31.2,31.2997\n31.3,31.3995", readings=["B1:B2-A1:A2"])
    assert (pair["before"], pair["after"]) == ([31.2, 31.3], [31.2997, 31.3995])


@pytest.mark.parametrize(
    ("ranges", "words"),
    [
        (["B3:C8"], "several levels"),
        (["B2:B8"], "not a number"),
        (["B3:B8", "B8:B9"], "twice"),
        (["F3:F8"], "empty"),
        (["third column"], "names no cells"),
        (["A1:ZZZ9999999"], "limit"),
    ],
)
def test_named_cells_are_checked_too(ranges, words):
    assert words in refusal(read, MUDDLE, readings=ranges)


def test_a_profile_of_cells_is_guarded_by_the_labels_beside_them():
    first = weighing_file(MUDDLE.replace("x,99.7,49.8\n", ""), readings=RANGES)
    first.read()
    profile, _ = first.profile()
    same = "Bench 2,,\nlot,large,small\n" + lines("7,{a},{b}")
    assert shape(same, profiles=[profile]) == [(100, 6), (50, 6)]
    for changed in (
        same.replace("large,small", "small,large"),
        "Title\n" + same,
        same + "7,99.6,49.9",
        same.replace("small", "small,third"),
    ):
        assert "expects" in refusal(read, changed, profile=profile)


def test_a_profile_of_cells_notices_that_a_mean_has_moved():
    rows = "No,mg\n" + lines("{n},{a}")
    first = weighing_file(rows + "Mean,99.69", readings=["B2:B7"])
    first.read()
    profile, _ = first.profile()
    assert shape(rows + "Mean,99.7", profile=profile) == [(100, 6)]
    for changed in (rows.replace("6,99.37\n", ""), rows + "7,80.1\n"):
        assert "expects" in refusal(read, changed + "Mean,99.7", profile=profile)


@pytest.mark.parametrize(
    "flags",
    [
        '--readings "B3:B8=100 uL" --readings "C3:C8=50 uL"',
        '--readings B3:B8 --setting "100 uL" --readings C3:C8 --setting "50 uL"',
    ],
)
def test_cells_are_named_on_the_command_line(cli, flags):
    Path("w.csv").write_text(MUDDLE)
    result = json.loads(cli("evaluate", "w.csv", *JUDGED, *shlex.split(flags)).out)
    assert [(one["setting"], one["n"]) for one in result["series"]] == [(100, 6), (50, 6)]


def test_cells_are_named_in_a_record(cli):
    Path("w.csv").write_text(MUDDLE)
    Path("r.toml").write_text(
        'standard = "iso-8655:2022"\ninstrument = { kind = "pipette", nominal = "100 uL" }\n'
        'conditions = { water_temperature = 21 }\nseries = [{ file = "w.csv", readings = ["B3:B8"] }]'
    )
    assert json.loads(cli("evaluate", "r.toml", "--json").out)["series"][0]["n"] == 6

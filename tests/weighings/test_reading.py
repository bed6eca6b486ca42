import io
import zipfile

import pytest
import volucert
import xlsxwriter
from helpers import refusal
from hypothesis import given, settings
from hypothesis import strategies as st
from weighing_files import account, ods, read, series, xls, xlsx

A, B = [99.71, 99.8, 99.65], [49.9, 49.85, 49.93]
PLAIN = [{"unit": "mg", "readings": A}]
TWO = [{"setting": "100 µL", "unit": "mg", "readings": A}, {"setting": "50 µL", "unit": "mg", "readings": B}]


@pytest.mark.parametrize(
    "content",
    [
        *(
            f"{heading}\n99.71\n99.80\n99.65\n"
            for heading in (
                "mass (mg)",
                "Weight [mg]",
                "mass_in_mg",
                "mass/mg",
                "mg",
                "MassMg",
                "质量（mg）",
                "质量/毫克",
                "質量(mg)",
                "Masse (mg)",
                "mass\nmg",
                "mass, mg",
                "Unit: mg\nmass",
            )
        ),
        "99.71 mg\n99.80 mg\n0.09965 g",
        "mass (mg)\n99,71\n99,80\n99,65",
        "mass (mg)\r９９．７１\r９９．８０\r９９．６５\r",
        "No.,mass (mg),,\n1,99.71,,\n2,99.80,,\n3,99.65,,\n,,,\n,,,",
        "sep=;\nNr;Gewicht (mg)\n1;99,71\n2;99,80\n3;99,65",
        "rep\tmass (mg)\tnote\n1\t99.71\tmean of two\n2\t99.80\t\n3\t99.65\t",
        "No. mass (mg)\n1 99.71\n2 99.80\n3 99.65",
        'Reading,"Mass (mg)"\n1,"99,71"\n2,"99,80"\n3,"99,65"',
        "Pipette check\nOperator,A\n\nNo.,mass (mg),Volume (uL)\n1,99.71,100.01\n2,99.80,100.10\n3,99.65,99.95\nAverage,99.72,100.02\nSD,0.08,0.08\nSigned",
        "S S      99.71 mg\r\nS D      99.20 mg\r\nS I\r\nS S      99.80 mg\r\nS +\r\nES\r\nS S      99.65 mg\r\n",
        "ST,+0099.710 mg\r\nUS,+0099.200 mg\r\nOL,+9999999E+19\r\nST,+0099.800 mg\r\nST,+0099.650 mg\r\n",
        "N     +    99.71 mg \r\nN     +    99.20    \r\nT     +  1200.00 mg \r\nN     +    99.80 mg \r\nN     +    99.65 mg \r\n",
        "02.03.2026 10:15\r\n    99.71 mg    \r\n    99.20 mg  ? \r\n    99.80 mg    \r\n    99.65 mg    \r\n",
    ],
)
def test_one_column(content):
    assert series(content) == PLAIN


@pytest.mark.parametrize(
    "content",
    [
        "setting (µL),mass (mg)\n100,99.71\n50,49.9\n100,99.8\n50,49.85\n100,99.65\n50,49.93",
        "校准点(μL),质量(mg)\n100,99.71\n,99.8\n,99.65\n50,49.9\n,49.85\n,49.93",
        "設定容量;質量(mg)\n100 ul;99,71\n100 ul;99,8\n100 ul;99,65\n50 ul;49,9\n50 ul;49,85\n50 ul;49,93",
        "volume_ul,weight_mg\n100,99.71\n100,99.8\n100,99.65\n50,49.9\n50,49.85\n50,49.93",
        "100 µL (mg),,50uL (mg)\r99.71,,49.9\r99.8,,49.85\r99.65,,49.93\r,,\r",
        "n,100 uL,50 uL\n-,mg,mg\n1,99.71,49.9\n2,99.8,49.85\n3,99.65,49.93",
        "setting (uL),m1 (mg),m2 (mg),m3 (mg)\n100,99.71,99.8,99.65\n50,49.9,49.85,49.93",
        "100 µL\nNo.,mass (mg)\n1,99.71\n2,99.8\n3,99.65\n\n50 µL\nNo.,mass (mg)\n1,49.9\n2,49.85\n3,49.93",
    ],
)
def test_two_settings(content):
    assert series(content) == TWO


ROWS = [
    ["Pipette 17"],
    ["No.", "Mass (mg)"],
    [1, 99.71],
    [2, "99.80"],
    [3, 99.65],
    ["Average", 99.72],
    ["SD", 0.075],
]


@pytest.mark.parametrize("make", [lambda rows: xlsx(Notes=[["Read me"]], Data=rows), xls, ods])
def test_workbooks(make):
    assert series(make(ROWS)) == PLAIN
    assert "Rows set aside (worked out from the readings): 6–7" in account(make(ROWS))


def test_formulas_give_their_stored_results_and_errors_are_named():
    assert series(xlsx(A=[["mass (mg)"], *([("=1+1", mass)] for mass in A)])) == PLAIN
    assert 'A4 (line 4): "#DIV/0!"' in refusal(
        read, xlsx(A=[["mass (mg)"], [99.71], [99.8], [("=1/0", "#DIV/0!")]])
    )


def test_several_sheets():
    assert "--sheet" in refusal(read, xlsx(A=ROWS, B=ROWS))
    assert series(xlsx(A=[["mass (g)"], [1]], B=ROWS), sheet="b") == PLAIN
    assert [one["stage"] for one in series(xlsx(As_found=ROWS, As_left=ROWS))] == ["as_found", "as_left"]


def test_pairs_with_temperatures():
    content = (
        "empty (g),filled (g),net (g),water temp (℃)\n10.0,10.0997,0.0997,20.5\n10.0997,10.1995,0.0998,20.7"
    )
    assert series(content) == [
        {
            "unit": "g",
            "before": [10.0, 10.0997],
            "after": [10.0997, 10.1995],
            "water_temperatures": [20.5, 20.7],
        }
    ]
    assert "C3" in refusal(read, content.replace("0.0998", "0.0898"))


def test_channels_and_tips():
    columns = "\n99.71,49.9\n99.8,49.85\n99.65,49.93"
    assert [one["channel"] for one in series("Ch 2 (mg),Ch 1 (mg)" + columns)] == [2, 1]
    assert [one["channel"] for one in series("a,b" + columns, unit="mg", across="channels")] == [1, 2]
    tips = "\n99.71,99.9\n99.8,99.85\n99.65,99.93"
    assert (
        series("Tip 1 (mg),Tip 2 (mg)" + tips)
        == series("a,b" + tips, unit="mg", across="tips")
        == [{"unit": "mg", "readings": [*A, 99.9, 99.85, 99.93]}]
    )
    assert "setting" in refusal(read, "Tip 1 (mg),Tip 2 (mg)" + columns)
    assert (
        series("100 uL,50 uL" + columns, unit="mg")
        == series("a,b" + columns, unit="mg", columns={"A": "100 uL", "b": "50 uL"})
        == TWO
    )


def test_the_setting_in_the_files_name():
    assert series("mg\n49.9", name="P100uL_50uL.csv")[0]["setting"] == "50 µL"
    assert "is taken from" in account("mg\n49.9", name="run_50ul.csv")


def test_several_instruments_and_settings_in_another_unit():
    found = read(
        "serial,size (uL),setting (mL),mass (g)\n007,100,0.1,0.0997\nB,200,0.2,0.1994\n007,100,0.1,0.0998"
    )
    assert (found["007"].fields["instrument.nominal"], found["007"].series) == (
        "100 µL",
        [{"setting": "0.1 mL", "unit": "g", "readings": [0.0997, 0.0998]}],
    )
    assert found["B"].series[0]["readings"] == [0.1994]


def test_exclusions_and_unstable_lines_are_accounted_for():
    assert series("mass (mg),exclude\n99.71,\n80.1,bubble")[0]["exclude"] == [
        {"delivery": 2, "reason": "bubble"}
    ]
    assert "Rows set aside (unstable): 2" in account("S S 99.71 mg\nS D 99.2 mg")


def test_an_ambiguous_comma_is_settled_by_the_flag():
    assert [
        series("mass (mg)\n1,002\n1,003", decimal=sign)[0]["readings"] for sign in ("comma", "point")
    ] == [[1.002, 1.003], [1002, 1003]]
    assert series("mass (mg)\n1,002\n0,998")[0]["readings"] == [1.002, 0.998]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("mass\n0.3971", "--unit"),
        ("mass (mg)\n1,002\n1,003", "--decimal"),
        ('No.,mass (mg)\n1,99.5\n2,"99,702"', "--decimal"),
        ("a (mg),b (mg),c (mg)\n99.71,99.8,99.65\n99.7,99.8,99.6", "--across"),
        ("99.71,99.8,99.65\n99.7,99.8,99.6", "--across"),
        ("No.,mass (mg)\n1,99.71\n2,99.8O\n3,99.65", "B3"),
        ("mass (mg)\n99.71\nn/a\n99.65", "A3"),
        ("mass (mg)\n9O.71\n99.8\n99.65", "A2"),
        ("No.,mass (mg)\n1,99.71\n2,\n3,99.65", "B3"),
        ("No.,mass (mg)\n1,99.71\n2,99.8\n3,99.65\n,99.72", "--skip-rows 5"),
        ("mass (mg)\n99.71\n99.8\n99.65\n99.7\n99.715", "equals the mean"),
        ("No.,mass (mg)\n1,99,71\n2,99,80", "semicolons"),
        ('mass (mg),note\n99.71,"open\n99.8,\n99.65,', "quotation mark"),
        ("S S 99.71 mg\nS S 99.8 mg\nS S 9?.65 mg x", "line 3"),
        ("tare (g),mass (g)\n10,13.1", "--readings"),
        ("", "no readings"),
        (b"PK\x03\x04 not a workbook", "damaged"),
        ("mg\n" + "1\n" * 250_001, "more than 250000 rows"),
        (bytes(20_000_001), "limit of 20 MB"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_ambiguous_or_wrong_is_named(content, words):
    assert words in refusal(read, content)


def test_workbooks_past_the_limits():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(200_000_001))
    assert "limit of 200 MB" in refusal(read, stream.getvalue())
    with xlsxwriter.Workbook(stream := io.BytesIO()) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    assert "stray cells" in refusal(read, stream.getvalue())


HEADINGS = {
    "cp1252": ("Setting", "Mass", "µL"),
    "gbk": ("校准点", "质量", "μL"),
    "cp932": ("設定容量", "質量", "μL"),
    "utf-8": ("set volume", "weight", "ul"),
    "utf-8-sig": ("设定值", "質量", "µl"),
    "utf-16": ("Target", "Net", "uL"),
}


@settings(max_examples=300)
@given(
    masses=st.lists(
        st.tuples(st.integers(9700, 10300), st.integers(4850, 5150), st.integers(970, 1030)),
        min_size=2,
        max_size=6,
    ),
    layout=st.sampled_from(["long", "interleaved", "wide", "rows", "pairs"]),
    encoding=st.sampled_from(list(HEADINGS)),
    marks=st.sampled_from([",.", ";,", ";.", "\t.", "\t,", "|."]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    title=st.booleans(),
)
def test_random_weighings_in_random_files_come_back(masses, layout, encoding, marks, ending, title):
    setting, mass, unit = HEADINGS[encoding]
    columns = dict(zip((100, 50, 10), zip(*masses, strict=True), strict=True))

    def typed(hundredths):
        return f"{hundredths / 100:.2f}".replace(".", marks[1])

    long = [(str(volume), value) for volume, values in columns.items() for value in values]
    rows = {
        "long": [
            [f"{setting} ({unit})", f"{mass} (mg)"],
            *([volume, typed(value)] for volume, value in long),
        ],
        "interleaved": [
            [f"{mass}/mg", f"{setting}/{unit}"],
            *(
                [typed(value), str(volume)]
                for row in masses
                for volume, value in zip(columns, row, strict=True)
            ),
        ],
        "wide": [[f"{volume} {unit} [mg]" for volume in columns], *(list(map(typed, row)) for row in masses)],
        "rows": [
            [f"{setting} ({unit})", *(f"{mass} {n + 1} (mg)" for n in range(len(masses)))],
            *([str(volume), *map(typed, values)] for volume, values in columns.items()),
        ],
        "pairs": [
            [f"{setting} ({unit})", "before (mg)", "after (mg)"],
            *([volume, typed(0), typed(value)] for volume, value in long),
        ],
    }[layout]
    content = ending.join(["Bench 2"] * title + [marks[0].join(row) for row in rows]).encode(encoding)
    assert {one["setting"]: one.get("readings") or one["after"] for one in series(content)} == {
        f"{volume} µL": [value / 100 for value in values] for volume, values in columns.items()
    }


PIECES = [
    *'\n\n\n,,;\t" ',
    "99.7",
    "1,002",
    "1",
    "2",
    "0",
    "-",
    "mass (mg)",
    "mass",
    "100 uL",
    "setting",
    "before",
    "after",
    "Ch 1",
    "channel",
    "stage",
    "mean",
    "S S ",
    " mg",
    "volume",
    "serial",
    "temp",
    "unit",
    "exclude",
    "evaporation",
    "[date]",
    "No.",
]


@settings(max_examples=1500)
@given(
    st.binary(max_size=200)
    | st.lists(st.sampled_from(PIECES), max_size=40).map(lambda pieces: "".join(pieces).encode()),
    st.sampled_from([{}, {"unit": "mg"}, {"unit": "mg", "across": "settings", "mode": "cumulative"}]),
)
def test_any_bytes_give_a_result_or_a_clear_error(content, options):
    try:
        assert all(weighings.series for weighings in read(content, **options).values())
    except volucert.InputError as error:
        assert str(error).startswith("w.csv")


@settings(max_examples=15)
@given(
    st.sampled_from([xlsx(A=ROWS), xls(ROWS), ods(ROWS)]),
    st.integers(8, 1500),
    st.binary(min_size=1, max_size=8),
)
def test_a_damaged_workbook_gives_a_result_or_a_clear_error(content, place, noise):
    try:
        assert series(content[:place] + noise + content[place + len(noise) :])
    except volucert.InputError as error:
        assert str(error).startswith("w.csv")


def rows(template, count=3):
    return "\n".join(template.format(n=n, mass=mass) for n, mass in enumerate(A[:count], 1))


@pytest.mark.parametrize(
    "content",
    [
        "Sample,Mass (mg)\n" + rows("S{n},{mass}"),
        "Operator,No,Mass (mg)\n" + rows("SD,{n},{mass}"),
        "Operator,Mass (mg)\n" + rows("Max,{mass}"),
        "No,Mass (mg),,Statistic,Value\n1,99.71,,Mean,99.72\n2,99.8,,SD,0.07\n3,99.65",
        "No,Mass (mg),Exclude\n" + rows("{n},{mass},OK"),
        "No,Mass (mg)\n" + rows("{n},{mass}") + "\nOperator,JS\nDate,2026-03-02",
        rows("[10:00:0{n}] S S {mass} mg"),
    ],
)
def test_readings_beside_misleading_words_are_kept(content):
    assert series(content) == PLAIN


@pytest.mark.parametrize(
    "content",
    [
        "Status,No,Mass (mg)\n" + rows("As found,{n},{mass}") + "\n" + rows("As left,{n},{mass}"),
        "As found\nNo,Mass (mg)\n" + rows("{n},{mass}") + "\nAfter repair\n" + rows("{n},{mass}"),
        "As found\n" + rows("S S {mass} mg") + "\nAs left\n" + rows("S S {mass} mg"),
        "No,Before cal (mg),After cal (mg)\n" + rows("{n},{mass},{mass}"),
    ],
)
def test_two_stages(content):
    assert series(content) == [{"stage": stage} | PLAIN[0] for stage in ("as_found", "as_left")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("No,Mass (mg)\n" + rows("{n},{mass}") + "\n" + rows("{n},{mass}"), "line 5: a new series"),
        ("Mass (mg)\n" + rows("{mass}") + "\nmean\n" + rows("{mass}"), "a new series"),
        ("Lot,Mass (mg)\n" + rows("P-01,{mass}") + "\n" + rows("P-02,{mass}"), "--column A=serial"),
        ("Item,Mass (mg)\n" + rows("Weighing {n},{mass}") + "\nMean,99.72\nCheck,100.02", "--skip-rows 6"),
        ("Level,Setting (uL),m1 (mg),m2 (mg)\nMax,100,99.7,99.8\nMid,50,49.8,49.9", "--column A=ignore"),
        ("No,Mass (mg),Run 2\n" + rows("{n},{mass},{mass}"), "--column C=reading"),
        ("No,Channel A (mg),Channel B (mg)\n" + rows("{n},{mass},{mass}"), "--across"),
        ("97.71*\n99.71\n99.8", "A1"),
    ],
)
def test_series_are_not_merged_nor_other_figures_counted(content, words):
    assert words in refusal(read, content)


def test_several_labelled_values_in_a_row():
    found = read("Water temp,21.0,Air temp,22.0,Pressure,850\nEvaporation (mg),0.02\nMass (mg)\n99.71")[None]
    assert (found.fields["conditions.pressure"], found.series[0]["evaporation"]) == ("850", "0.02 mg")

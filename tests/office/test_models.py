"""The list of models: entered by hand, or read from a spreadsheet."""

import io
from pathlib import Path

import pytest
import xlsxwriter
from helpers import client_for, refusal, seen_on
from volucert._lab.settings.model_list import (
    export_models,
    import_models,
    list_models,
    remove_model,
    save_model,
)

LAB = Path("lab.toml")
TABLE = """\
Manufacturer,Model,Item,Nominal (µL),Minimum (µL),Source,Test volume (µL),Systematic error (±%),Random error
Example,X-1,Pipette,100,10,Data sheet,100,0.6,0.2 %
,,,,,,50,0.8,0.3 %
example,x-1,,,,,10,0.2 µL,0.1 µL
Example,F-1,Pipette,1 mL,,,,,
"""
POINTS = [("100 µL", "0.6 %", "0.2 %"), ("50 µL", "0.8 %", "0.3 %"), ("10 µL", "0.2 µL", "0.1 µL")]
ENTRY = {"maker": "Example", "model": "X-1", "kind": "pipette", "nominal": "100 µL", "minimum": "10 µL"}


def points(model):
    return [(str(one.setting), str(one.systematic), str(one.random)) for one in model.points]


def workbook(rows, percent_column=None):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        if percent_column is not None:
            sheet.set_column(percent_column, percent_column, None, book.add_format({"num_format": "0.0%"}))
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        TABLE.encode(),
        TABLE.encode("utf-16"),
        TABLE.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("cp1252"),
        ("Our models\n\n" + TABLE.replace(",", "\t")).encode("utf-8-sig"),
    ],
)
def test_a_table_gives_its_models(content):
    assert import_models(LAB, content).added == 2
    fixed, variable = list_models(LAB)
    assert points(variable) == POINTS and variable.source == "Data sheet"
    assert variable.model_extra == {"kind": "pipette", "nominal": "100 µL", "minimum": "10 µL"}
    assert fixed.model_extra["nominal"] == "1 mL" and not fixed.points


@pytest.mark.parametrize("lang", ["en", "zh", "ja"])
def test_the_exported_list_reads_back(lang):
    import_models(LAB, TABLE.replace("F-1", "=1+1").encode())
    import_models(Path("other.toml"), export_models(LAB, lang))
    assert list_models(Path("other.toml")) == list_models(LAB)
    assert import_models(LAB, export_models(LAB, lang)).unchanged == 2


def test_a_cell_formatted_as_a_percentage_is_not_taken_for_a_hundredth():
    head = ["maker", "model", "nominal (µL)", "setting (µL)", "systematic (%)"]
    assert "E2: holds 0.006" in refusal(import_models, LAB, workbook([head, ["A", 200, 100, 100, 0.006]], 4))
    import_models(LAB, workbook([head, ["A", 200, 100, 100, 0.6]]))
    assert [(one.model, str(one.points[0].systematic)) for one in list_models(LAB)] == [("200", "0.6 %")]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.3 %", "0.3", "I3: has no unit"),
        ("Random error", "Randum", "not known: Randum"),
        ("Random error", "Systematic (µL)", "a second column gives systematic"),
        (",50,", ",500,", "line 3, setting: outside this model's range"),
        (",50,", ",100,", "100 µL is listed twice"),
        ("0.2 µL", "0.2 mL", "line 4, systematic: as large as the test volume"),
        ("0.2 µL", "0.2 mg", "does not fit"),
        ("x-1,,,", "x-1,,200,", "line 4: nominal differs"),
        ("Pipette,1 mL", "Pipet,1 mL", 'did you mean "pipette"'),
        ("100,10,", "100,1000,", "larger than the nominal value"),
        ("0.8", "0,8", "more cells than there are headings"),
        ("Data sheet", '"Data sheet', "quotation mark"),
        (TABLE, "1,2\n3,4", "no row of headings"),
        (TABLE, "maker,model", "no entries"),
    ],
)
def test_one_fault_refuses_the_whole_table(old, new, words):
    assert words in refusal(import_models, LAB, TABLE.replace(old, new).encode())
    assert not LAB.exists()


def test_a_thousands_point_among_decimal_commas_is_refused():
    table = "maker;model;nominal (µL);setting (µL);systematic (%)\nA;B;1.000;1.000;0,6\n"
    assert "C2: this list has decimal commas" in refusal(import_models, LAB, table.encode())


def test_totals_and_remarks_are_named_and_not_used():
    table = "maker,model,nominal,Remarks\nA,B,1 mL,Blue\nTotal,1,,\n"
    account = " ".join(map(str, import_models(LAB, table.encode()).account))
    assert "Row 3 holds totals" in account and "not used: Remarks" in account and len(list_models(LAB)) == 1


def test_a_listed_model_is_replaced_only_when_asked():
    import_models(LAB, TABLE.encode())
    looser = TABLE.replace("0.6", "0.7").encode()
    assert "already listed" in refusal(import_models, LAB, looser)
    assert points(list_models(LAB)[1]) == POINTS
    imported = import_models(LAB, looser, replace=True)
    assert (imported.replaced, imported.unchanged) == (1, 1) and points(list_models(LAB)[1])[0][1] == "0.7 %"


def test_models_are_told_apart_whatever_their_case_and_spacing():
    save_model(LAB, ENTRY)
    assert "already listed" in refusal(save_model, LAB, ENTRY | {"maker": "EXAMPLE", "model": "x - 1"})
    remove_model(LAB, "example", "X-1")
    assert list_models(LAB) == []


def test_the_form_adds_and_edits_a_model_and_marks_a_fault_in_its_own_row():
    client = client_for(".")
    fields = ENTRY | {"points[1].setting": "", "points[3].setting": "100 uL", "points[3].systematic": "0.6"}
    (problem,) = client.post("/lab/model", json={"fields": fields}).json()["detail"]
    assert problem["field"] == "points[3].systematic"
    fields["points[3].systematic"] = "0.6 %"
    client.post("/lab/model", json={"fields": fields})
    query = {"maker": "Example", "model": "X-1"}
    assert 'value="0.6 %"' in client.get("/lab/model", params=query).text
    fields["seen"] = seen_on(client, "/lab/model?maker=Example&model=X-1")
    client.post("/lab/model", params=query, json={"fields": fields | {"model": "X-2", "minimum": ""}})
    (model,) = list_models(LAB)
    assert model.model == "X-2" and "minimum" not in model.model_extra and len(model.points) == 1

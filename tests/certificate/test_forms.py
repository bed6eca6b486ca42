"""The two forms, the verdict's box, and the words and figures that a customer reads."""

import html
import math
import re
from pathlib import Path

import pytest
import volucert
from helpers import (
    EXAMPLES,
    MASSES,
    RECORDS,
    evaluated,
    exact,
    pages,
    record,
    refusal,
    result_of,
    save,
    summary,
)
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from volucert import certify
from volucert._certificate.document import Document
from volucert._presentation.results.annex import annex
from volucert._presentation.results.result_tables import result_tables

PIPETTE = EXAMPLES / "pipette.toml"


def words_of(result, lang="en", **options):
    page = re.sub(r"<head.*?</head>|<[^>]*>", " ", Document(result, lang, **options).html, flags=re.DOTALL)
    return " ".join(html.unescape(page).split())


@pytest.mark.parametrize(
    ("name", "form", "counts"),
    [
        ("pipette", "full", {"en": 2, "zh": 3, "ja": 3}),
        ("pipette", "compact", {"en": 1, "zh": 1, "ja": 1, "zh+en": 1, "ja+en": 1}),
        ("multichannel", "compact", {"en": 2, "ja": 2}),
    ],
)
def test_pages_with_a_seal_and_a_signature(name, form, counts, examples):
    Image.new("RGB", (40, 40), "red").save(examples / "seal.png")
    lab = examples / "lab.toml"
    marks = 'seal = "seal.png"\nsignatures = { "Example Approver" = "seal.png" }\n'
    lab.write_text(marks + lab.read_text(encoding="utf-8"), encoding="utf-8")
    result = evaluated(examples / f"{name}.toml")
    assert {lang: len(pages(certify(result, lang, form=form))) for lang in counts} == counts


@pytest.mark.parametrize(
    ("lang", "form", "last"), [("en", "compact", "End of"), ("ja+en", "full", "written consent")]
)
def test_a_crowded_first_page_is_set_tighter(lang, form, last, examples):
    lab, path = examples / "lab.toml", examples / "pipette.toml"
    marks = 'paper = "Letter"\nseal = "logo.png"\naccreditation = "Accredited by an example body."\n'
    lab.write_text(marks + lab.read_text(encoding="utf-8"), encoding="utf-8")
    more = '[certificate]\norder = "PO-1"\nreplaces = "EX-1"\nreason = "Address corrected"\ndue = 2027-03-02'
    path.write_text(path.read_text(encoding="utf-8").replace("[certificate]", more), encoding="utf-8")
    pdf = certify(evaluated(path), lang, form=form)
    assert last in pages(pdf)[0] and volucert.verify(pdf).ok


@pytest.mark.parametrize(
    ("lab", "options", "parts"),
    [
        ({}, {}, (True, True)),
        ({"form": "compact"}, {}, (False, False)),
        ({"form": "compact"}, {"form": "full"}, (True, True)),
        ({"form": "compact", "annex": True}, {}, (True, False)),
        ({"chart": False}, {}, (True, False)),
        ({"annex": False, "chart": False}, {"chart": True}, (False, True)),
    ],
)
def test_the_annex_and_the_chart_are_switched(lab, options, parts):
    page = Document(result_of(record(lab=lab)), **options).html
    assert ("Annex" in page, "<svg" in page) == parts


def test_the_form_on_the_command_line(cli):
    assert cli("certify", PIPETTE, "--form", "compact", "--chart", "--no-annex", "-o", "r.pdf").code == 0
    text = " ".join(pages(Path("r.pdf").read_bytes()))
    assert "Errors by setting" in text and "Annex" not in text and "Item calibrated" not in text
    assert 'form: "short" is not one of: full, compact' in refusal(certify, evaluated(PIPETTE), form="short")


@pytest.mark.parametrize("form", ["full", "compact"])
@pytest.mark.parametrize(
    ("lang", "wanted"),
    [
        (
            "en",
            ["Overall result: Pass", "As found: Fail", "As left: Pass", "failed as found", "Decision rule"],
        ),
        ("zh", ["总体结论：合格", "调整前：不合格", "调整后：合格", "判定规则", "标称容量 100 µL"]),
        ("ja", ["総合判定：合格", "調整前：不合格", "調整後：合格", "判定ルール", "公称容量 100 µL"]),
    ],
)
def test_page_one_has_all_of_the_verdict(lang, wanted, form):
    first = pages(certify(evaluated(PIPETTE), lang, form=form))[0]
    assert [text for text in [*wanted, "ISO 8655-2:2022"] if text not in first] == []


@pytest.mark.parametrize("form", ["full", "compact"])
def test_no_box_under_a_standard_that_makes_no_decision(form):
    result = evaluated(EXAMPLES / "micro-syringe.toml")
    text = words_of(result, form=form)
    assert "Overall result" not in text and "Decision rule" not in text and "for reference only" in text
    assert b"basic_conformity" not in volucert.dcc(result)


@pytest.mark.parametrize(("lang", "mark"), [("en", "End of"), ("zh", "以下空白"), ("ja", "以上")])
def test_one_mark_at_the_very_end(lang, mark):
    page = Document(evaluated(PIPETTE), lang).html
    assert page.count('class="end') == 1 and re.search(f"{mark}[^<]*</p>\\s*</body>", page)


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_no_words_about_the_software(path):
    text = words_of(evaluated(path))
    assert not re.search(r"Not evaluated:|, needed|SHA-256|None|[{}]", text)
    assert text.count("Volucert") == 1


def test_traceability_is_claimed_only_with_the_evidence():
    balance = {"certificate": "M-1", "valid_until": "2027-01-31", **record()["equipment"]["balance"]}
    lab = {"traceability": "Traceable through our national institute."}
    lacking = result_of(record(lab=lab, equipment={"balance": balance | {"certificate": ""}}))
    assert not lacking.traceable
    for form in ("full", "compact"):
        assert "raceab" not in words_of(lacking, form=form)
        assert "traceable to the SI" in words_of(evaluated(PIPETTE), form=form)
    assert b"raceab" not in volucert.dcc(lacking) and b"<dcc:traceable>true" in volucert.dcc(
        evaluated(PIPETTE)
    )


@pytest.mark.parametrize("form", ["full", "compact"])
def test_an_evaporation_correction_and_a_typed_z_are_printed(form):
    series = [{"unit": "mg", "readings": MASSES, "evaporation": "0.012 mg"}]
    text = words_of(result_of(record(series=series, conditions={"z_factor": 1.0031})), form=form)
    assert "0.012 mg" in text and "1.0031" in text


def test_a_shortfall_is_said_once_as_what_was_not_met():
    result = result_of(record(series=[{"unit": "mg", "readings": MASSES[:4]}]))
    (shortfall,) = (str(check.shortfall) for check in result.checks if check.status == "not_met")
    for form in ("full", "compact"):
        text = words_of(result, form=form)
        assert text.count(shortfall.rstrip(".")) == 1 and "Requirement (ISO 8655-6" in text


def test_a_repeated_series_is_marked():
    text = words_of(result_of(exact(series=[summary(98.0), summary(100.1)])))
    assert "† 100 98.0" in text and "† Measured again" in text and text.count("†") == 2


def test_a_specimen_is_marked_on_every_page():
    result = result_of(record(certificate={"specimen": True}))
    for pdf in (certify(result), certify(result, form="compact"), volucert.raw_record(result)):
        assert all("SPECIMEN" in "".join(page.split()) and "certifies nothing" in page for page in pages(pdf))
    assert "SPECIMEN" not in Document(result_of(record())).html


def test_whole_numbers_have_no_decimals():
    data = record(
        instrument={"reference_temperature": 20}, conditions={"deliveries_per_tip": 5.0, "humidity": 56.0}
    )
    assert not re.search(r"\b(5|20|56)\.0\b(?!\d)", words_of(result_of(data), annex=False, chart=False))


def test_columns_have_even_decimals_or_line_up_on_the_point():
    found, left = result_tables(evaluated(PIPETTE))
    rows = [*found.rows, *left.rows]
    columns = {column.id: [row.aligned[index] for row in rows] for index, column in enumerate(found.columns)}
    assert columns["systematic_limit"][:3] == ["0.8", "1.6", "8.0"]
    assert columns["cv_percent"][:3] == ["0.082", "0.097", "0.402"]
    for name in ("mean", "error", "expanded"):
        assert len({(len(cell), cell.index(".")) for cell in columns[name]}) == 1


@given(st.floats(0.28, 0.32), st.floats(0.001, 0.09), st.sampled_from(["0.3 µL", "0.305 µL", "0.2995 µL"]))
def test_evened_figures_compare_with_their_limit_as_the_verdict_does(near, small, limit):
    series = [summary(100, sd=near), summary(100, sd=small, stage="as_left")]
    result = result_of(exact(series=series, limits={"random": limit}))
    figures = result_tables(result)[0].rows[0].figures
    assert (float(figures["sd"]) <= float(figures["random_limit"])) == (result.series[0].verdict == "pass")


def test_the_annex_adds_up_to_the_u_that_is_reported():
    table = annex(evaluated(save("r.toml", record(lab={"cmc": [{"up_to": "1 mL", "expanded": "0.25 µL"}]}))))
    totals = {str(title): float(cells[0]) for title, cells in table.totals}
    combined = totals["Combined standard uncertainty"]
    assert math.hypot(*(float(row[-1]) for row in table.rows)) == pytest.approx(combined, rel=0.01)
    worked_out = totals["Expanded uncertainty from this budget"]
    assert worked_out == pytest.approx(combined * totals["Coverage factor"], rel=0.01)
    assert worked_out < totals["The laboratory's CMC"] == totals["Expanded uncertainty U"] == 0.25

"""Labels, read back from the picture that a printer would get."""

import io
import math
from pathlib import Path

import pypdf
import pypdfium2
import pytest
import zxingcpp
from helpers import pages, refusal
from issued_files import earlier_register
from office_day import fill_worksheet, issued
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.calibrations.start import amend_certificate
from volucert._lab.certificates.labels.print_labels import labels
from volucert._lab.certificates.labels.stock import stock_of
from volucert._lab.certificates.lookups import find_instruments

POINTS_PER_MM = 72 / 25.4


def picture(pdf, page=0, dpi=203):
    """In black and white, as a thermal printer has it."""
    grey = pypdfium2.PdfDocument(pdf)[page].render(scale=dpi / 72).to_pil().convert("L")
    return grey.point(lambda level: 255 * (level > 127))


def scanned(pdf, page=0):
    return [code.text for code in zxingcpp.read_barcodes(picture(pdf, page))]


@pytest.mark.parametrize(
    ("serial", "lang"), [("S-1", "en"), ("移液器-甲7", "zh+en"), ("WWWW-MMMM-2026/000123456", "ja")]
)
def test_the_code_brings_the_instrument_up_and_nothing_runs_off_the_label(workspace, serial, lang):
    number = issued(workspace, instrument__serial=serial, lang=lang, certificate__due="2099-01-31")
    pdf = labels(workspace.register, [number])
    (code,) = scanned(pdf)
    assert [known.latest.number for known in find_instruments(workspace.register, code)] == [number]
    assert all(words in pages(pdf)[0] for words in (number, serial, "2099-01-31"))
    image = picture(pdf)
    left, top, right, bottom = image.point(lambda level: 255 - level).getbbox()
    assert min(left, top, image.width - right, image.height - bottom) >= 203 / 25.4


def test_a_qualified_verdict_is_marked_and_no_due_date_is_invented(workspace):
    numbers = [issued(workspace, 2), issued(workspace, 2, instrument__serial="S-2", limits__systematic="5 %")]
    failed, qualified = pages(labels(workspace.register, numbers))
    assert "Fail" in failed and "Due" not in failed
    assert "Pass * * see certificate" in qualified


def test_a_sheet_goes_on_after_the_used_labels(workspace):
    numbers = [issued(workspace), issued(workspace, instrument__serial="S-2")]
    pdf = labels(workspace.register, numbers, paper="a4", skip=43)
    assert [scanned(pdf, page) for page in (0, 1)] == [["S-1"], ["S-2"]]
    assert math.isclose(
        pypdf.PdfReader(io.BytesIO(pdf)).pages[0].mediabox.height / POINTS_PER_MM, 297, abs_tol=0.1
    )
    left, top, _, _ = picture(pdf).point(lambda level: 255 - level).getbbox()
    assert left * 25.4 / 203 > 8 + 3 * 48.5 and top * 25.4 / 203 > 8.8 + 10 * 25.4


@pytest.mark.parametrize(
    ("size", "gap", "count", "first"),
    [
        ("38.1x21.2", "2.5x0", 65, (4.75, 10.7)),
        ("63,5 × 38,1", "2.5x0", 21, (7.25, 15.15)),
        ("70x37", None, 24, (0, 0.5)),
    ],
)
def test_common_sheets_are_laid_out_as_they_are_cut(size, gap, count, first):
    places = stock_of("a4", size, gap, 0).places
    assert len(places) == count and places[0] == pytest.approx(first)


def test_a_replaced_certificate_gets_no_label(workspace):
    name = amend_certificate(workspace, issued(workspace))
    fill_worksheet(workspace, name, {"certificate.reason": "Address", "certificate.approved_by": "Approver"})
    issue_worksheet(workspace, name)
    assert "replaced by C-2" in refusal(labels, workspace.register, ["C-1"])


def test_the_command_writes_labels_and_refuses_what_cannot_be_read(workspace, cli):
    issued(workspace, instrument__serial="S" * 20, certificate__order="PO-1")
    command = ("label", "--register", "register.sqlite", "-o", "labels.pdf")
    for arguments, words in [
        (["C-9"], "no certificate C-9"),
        ([], "--order"),
        (["C-1", "--size", "30x12"], "too small to read"),
        (["C-1", "--size", "big"], "--size: expected millimetres"),
        (["C-1", "--skip", "2"], "only to a sheet"),
        (["C-1", "--paper", "a4", "--skip", "44"], "has 44 labels"),
    ]:
        outcome = cli(*command, *arguments)
        assert (outcome.code, outcome.out) == (2, "") and words in outcome.err
    assert cli(*command, "--order", "PO-1").code == 0
    assert scanned(Path("labels.pdf").read_bytes()) == ["S" * 20]
    assert "already exists" in cli(*command, "C-1", "--paper", "a4").err


def test_a_pass_that_todays_rules_contradict_gets_no_label():
    assert "today's rules give “Fail”" in refusal(labels, earlier_register(), ["C-2026-0001"])

"""A day's work in real Chromium: an order of three pipettes, one known and one failing."""

import io
import re
import zipfile
from pathlib import Path

import pypdfium2
import zxingcpp
from helpers import pages
from office_day import CONDITIONS, LAB, NAMES, issued, masses
from playwright.sync_api import expect
from volucert._lab.workspace import Workspace
from web.driving import MARKUP, choose, fill, server, stored


def lab_with_a_past(**keys):
    Path("bench").mkdir()
    Path("bench/lab.toml").write_text(LAB, encoding="utf-8")
    issued(Workspace(Path("bench")), **keys)


def scan(page, code):
    """As a scanner does it: into whatever has the focus, and then Enter."""
    expect(page.locator(".scan input:focus")).to_be_visible()
    page.wait_for_load_state()
    page.keyboard.type(f"{code}\n")


def type_readings(page, error, verdict):
    expect(page.locator(".reading")).to_have_count(10)
    fill(page, NAMES)
    page.locator(".reading").first.focus()
    page.keyboard.type("".join(f"{mass}\n" for mass in masses("100 µL", error)))
    expect(page.locator("#tally")).to_contain_text(re.compile(f"{verdict}.*10 of 10", re.DOTALL))


def take_the_same_conditions(page):
    with page.expect_navigation():
        page.click("#same-conditions")
    expect(page.locator('[name="conditions.water_temperature"]')).to_have_value("20.6")
    page.wait_for_load_state()


def back_to_the_order(page):
    page.wait_for_url("**/certificate?*")
    page.click('a[href^="/order?"]')


def test_an_order_of_three_pipettes_goes_to_the_summary_and_labels(page):
    lab_with_a_past(date="2025-03-03", instrument__serial="KNOWN-1")
    with server() as url:
        page.goto(url)
        page.click("nav >> text=Orders")
        page.click("#new-order")
        fill(page, {"number": "PO-7", "customer.name": "Example Customer", "due": "2099-01-31"})
        expect(page.locator('[name="customer.address"]')).to_have_value("2 Example Road")
        page.select_option('[name="limits.from"]', "model")
        fill(page, {"instruments[1].serial": "NEW-2", "instruments[1].model": "F-100"})
        fill(page, {"instruments[2].serial": "KNOWN-1"})
        page.click("#save-order")
        expect(page.locator("#lines tbody tr")).to_have_count(2)
        Path("more.csv").write_text("Serial no.,Model\nBAD-3,F-100\n")
        page.set_input_files("#instrument-table", "more.csv")
        expect(page.locator("#lines tbody tr")).to_have_count(3)

        scan(page, "NEW-2")
        expect(page.locator("#office")).to_contain_text(
            re.compile("PO-7.*Example Customer.*The model's", re.DOTALL)
        )
        for key, value in CONDITIONS.items():
            start, end = value if isinstance(value, list) else (value, None)
            fill(page, {key: str(start)} | ({f"{key}:end": str(end)} if end else {}))
        type_readings(page, 0.1, "Pass")
        page.click("#issue")
        back_to_the_order(page)

        # The returning pipette: its serial number and its readings, and nothing else typed.
        scan(page, "KNOWN-1")
        expect(page.locator("#office")).to_contain_text(re.compile("Seen before.*2025-03-03", re.DOTALL))
        take_the_same_conditions(page)
        type_readings(page, -0.1, "Pass")
        page.click("#issue")
        back_to_the_order(page)

        # Within ISO's limit, and outside the maker's. It goes through a second person.
        scan(page, "BAD-3")
        take_the_same_conditions(page)
        type_readings(page, 0.6, "Fail")
        page.click("#send-for-review")
        page.click("#lines >> a:text-is('Review')")
        expect(page.locator("#verdict")).to_contain_text("Fail")
        expect(page.locator("#log")).to_contain_text(masses("100 µL", 0.6)[0])
        fill(page, {"person": "Reviewer"})
        page.click("#approve")
        back_to_the_order(page)

        expect(page.locator("#tally")).to_have_text(re.compile("3 of 3 issued"))
        with page.expect_download() as download:
            page.click("#deliver")
        archive = zipfile.ZipFile(io.BytesIO(Path(download.value.path()).read_bytes()))
        page.click("#labels")
        page.select_option('[name="paper"]', "a4")
        page.context.route("**/labels.pdf?*", lambda route: route.fulfill(body=""))  # no PDF viewer
        with page.context.expect_event("request", lambda request: "labels.pdf" in request.url) as asked:
            page.click("#print-labels")
        labels = page.request.get(asked.value.url).body()

    certificates = ["C-2_NEW-2.pdf", "C-3_KNOWN-1.pdf", "C-4_BAD-3.pdf"]
    assert archive.namelist() == ["PO-7.summary.pdf", "PO-7.summary.xlsx", *certificates]
    (summary,) = pages(archive.read("PO-7.summary.pdf"))
    assert "Pass: 2" in summary and "Fail: 1" in summary and re.search(r"BAD-3 [^*]* C-4 [^*]* Fail", summary)
    codes = zxingcpp.read_barcodes(pypdfium2.PdfDocument(labels)[0].render(scale=3).to_pil())
    assert sorted(code.text for code in codes) == ["BAD-3", "KNOWN-1", "NEW-2"]
    assert pages(labels)[0].count("Due 2099-01-31") == 3


def test_a_scanned_label_and_a_chosen_model_fill_a_calibration_in(page):
    lab_with_a_past(instrument__serial=MARKUP, customer__name=MARKUP, limits__systematic="0.2 %")
    with server() as url:
        page.goto(url)
        scan(page, MARKUP)
        expect(page.locator(".calibrate-again")).to_be_focused()
        assert page.evaluate("[window.broken, document.querySelector('img[src=x]')]") == [None, None]
        page.keyboard.press("Enter")
        take_the_same_conditions(page)
        type_readings(page, 0.3, "Fail")
        assert stored(page).fields["customer.name"] == MARKUP

        page.goto(url)
        scan(page, MARKUP)
        expect(page.locator(".hint")).to_contain_text("Unfinished")
        page.locator(".calibrate-again").focus()
        page.wait_for_load_state()
        page.keyboard.type("NEW-1\n")  # a second scan looks its own instrument up
        choose(page, "iso-8655:2022")
        page.locator("#choose-model").press_sequentially("Example V-200\n")
        expect(page.locator(".reading")).to_have_count(40)
        assert stored(page).fields["instrument.serial"] == "NEW-1"

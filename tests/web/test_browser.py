"""The workbench in real Chromium."""

import json
import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pypdf
import pytest
from helpers import COMMAND, MASSES, pages
from playwright.sync_api import expect, sync_playwright

MARKUP = '<img src=x onerror="window.broken=1"></script>&amp;'
expect.set_options(timeout=30_000)


@contextmanager
def server(port=0):
    process = subprocess.Popen(
        [*COMMAND, "serve", "--no-browser", "--port", str(port), "--folder", "bench"],
        stdout=subprocess.PIPE,
        text=True,
    )
    try:
        yield re.search(r"http://\S+", process.stdout.readline())[0]
    finally:
        process.kill()
        process.communicate()


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which(os.environ.get("CHROMIUM", "chromium")), args=["--disable-quic"]
        )
        page = browser.new_page(locale="en-GB")
        errors, requests = [], []
        page.on("dialog", lambda dialog: dialog.accept())
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: requests.append(request.url))
        page.set_default_timeout(60_000)
        yield page
        assert not errors and all(url.startswith("http://127.0.0.1:") for url in requests)


def fill(page, fields):
    for name, value in fields.items():
        page.fill(f'[name="{name}"]', value)


def start(page, url, **fields):
    page.goto(url)
    page.click('[data-standard="iso-8655:2022"]')
    fill(page, {"instrument.nominal": "100 uL", "conditions.water_temperature": "20.7"} | fields)


def test_from_an_empty_folder_to_a_certificate(page, cli):
    with server() as url:
        page.goto(url)
        page.click("text=Set up the laboratory")
        fill(
            page,
            {
                "name": MARKUP,
                "equipment.balance-1.name": MARKUP,
                "equipment.balance-1.resolution": "0.01",
                "equipment.balance-1.accuracy": "0.03 mg",
            },
        )
        page.click("button:text-is('Save')")
        expect(page.locator("#said")).to_contain_text("Saved")
        texts = dict.fromkeys(
            (
                "instrument.serial",
                "instrument.model",
                "customer.name",
                "certificate.approved_by",
                "certificate.notes",
            ),
            MARKUP,
        )
        start(page, url, **texts)
        page.locator(".reading").first.focus()
        for mass in MASSES:
            page.keyboard.type(f"S S     {mass - 1.2:.2f} mg\n")
        expect(page.locator("#tally")).to_have_text(re.compile(r"✗ Fail\s*10 of 10"))
        page.click("text=Adjusted: go on to as left")
        expect(page.locator(".reading")).to_have_count(20)
        page.locator(".reading").nth(10).evaluate(
            "(cell, text) => { const clipboardData = new DataTransfer(); clipboardData.setData('text', text); cell.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true })); }",
            "\r\n".join(map(str, MASSES)) + "\r\n",
        )
        expect(page.locator("#tally")).to_have_text(re.compile(r"✓ Pass\s*20 of 20"))
        on_screen = page.locator('#live [data-column="mean"]').all_inner_texts()
        page.click("#issue")
        with page.expect_download() as download:
            page.click("#download")
        download.value.save_as("issued.pdf")
        for link in ("Register", MARKUP, "Due", "Laboratory", "Verify"):
            page.get_by_role("link", name=link, exact=True).click()
            assert page.evaluate("[window.broken, document.querySelector('img[src=x]')]") == [None, None]
        page.set_input_files("input[type=file]", "issued.pdf")
        expect(page.locator("#report")).to_contain_text("No fault found")

    series = "".join(
        f'[[series]]\nstage = "{stage}"\nunit = "mg"\nreadings = {[round(mass - less, 2) for mass in MASSES]}\n'
        for stage, less in (("as_found", 1.2), ("as_left", 0))
    )
    Path("same.toml").write_text(
        f'standard = "iso-8655:2022"\nlab = "bench/lab.toml"\ninstrument = {{ kind = "pipette", nominal = "100 uL" }}\nconditions.water_temperature = 20.7\n{series}'
    )
    expected = json.loads(cli("evaluate", "same.toml", "--json").out)
    assert (
        json.loads(pypdf.PdfReader("issued.pdf").attachments["result.json"][0])["series"]
        == expected["series"]
    )
    assert on_screen == [one["reported"]["mean"] for one in expected["series"]]
    assert all(mean in pages(Path("issued.pdf").read_bytes())[1] for mean in on_screen)


def test_half_entered_work_survives_a_reload_and_a_restart(page):
    with server() as url:
        start(page, url, **{"instrument.minimum": "10 uL"})
        expect(page.locator(".reading")).to_have_count(30)
        page.locator(".reading").first.focus()
        page.keyboard.type(f"99.71\n\n{MARKUP}\n99.6")
        page.reload()
        expect(page.locator(".reading[aria-invalid]")).to_have_value(MARKUP)
        assert page.evaluate("window.broken") is None
    page.locator(".reading").nth(9).fill("99.75")
    expect(page.locator("#said")).to_contain_text("does not answer")
    with server(url.split(":")[2].strip("/")):
        page.reload()
        assert [page.locator(".reading").nth(3 * row).input_value() for row in range(4)] == [
            "99.71",
            MARKUP,
            "99.6",
            "99.75",
        ]

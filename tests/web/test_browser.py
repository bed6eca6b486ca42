"""The workbench in real Chromium."""

import json
import re
from pathlib import Path

import pypdf
from helpers import MASSES, pages, record, save
from playwright.sync_api import expect
from web.driving import MARKUP, fill, logged, server, start, stored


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
        page.uncheck('[name="strict"]')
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
        fill(page, {"as_left_conditions.water_temperature": "20.7"})
        page.keyboard.press("Tab")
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
    cells = page.locator(".reading")
    with server() as url:
        start(page, url, 30, **{"instrument.minimum": "10 uL"})
        cells.first.focus()
        page.keyboard.type(f"99.71\n\n{MARKUP}\n99.6")
        page.reload()
        expect(page.locator(".reading[aria-invalid]")).to_have_value(MARKUP)
        assert page.evaluate("window.broken") is None
    cells.nth(9).fill("99.75")
    page.keyboard.press("Enter")
    expect(page.locator("#said")).to_contain_text("does not answer")
    with server(url=url):
        page.reload()
        for row, text in enumerate(["99.71", MARKUP, "99.6", "99.75"]):
            expect(cells.nth(3 * row)).to_have_value(text)
        assert [event for event, _ in logged(stored(page))] == ["reading", "set_aside", "reading", "reading"]


def test_a_page_drawn_just_before_a_save_lands_erases_nothing(page):
    """On a reload, the new page can be drawn before the old page's last save is stored."""
    with server() as url:
        start(page, url)
        stored(page)
        drawn_too_early = page.request.get(page.url)
        page.locator(".reading").first.focus()
        page.keyboard.type("99.71\n")
        stored(page)
        page.route(page.url, lambda route: route.fulfill(response=drawn_too_early), times=1)
        page.reload()
        expect(page.locator(".reading").first).to_have_value("99.71")
        assert stored(page).series[0].readings == ["99.71"]


def test_the_next_instrument_keeps_the_limits_and_rule_of_the_one_on_screen(page):
    lab = {"name": "Lab", "equipment": record()["equipment"], "default_equipment": {"balance": "balance"}}
    save("bench/lab.toml", lab)
    particulars = dict.fromkeys(("instrument.serial", "customer.name", "certificate.approved_by"), "A")

    def weigh():
        page.locator(".reading").first.focus()
        page.keyboard.type("".join(f"{mass}\n" for mass in MASSES))

    with server() as url:
        start(page, url, **particulars)
        page.click("text=Decision rule and own limits")
        page.select_option('[name="decision_rule"]', "guarded")
        fill(page, {"point.random.100 µL": "0.02 %"})
        weigh()
        page.click("#issue")
        page.wait_for_url("**/certificate?*")
        on_screen = page.url
        start(page, url, **particulars | {"instrument.serial": "B"})
        weigh()
        expect(page.locator("#tally")).to_contain_text("Pass")
        page.click("#issue")
        page.wait_for_url("**/certificate?*")

        page.goto(on_screen)
        page.click("text=Next instrument")
        expect(page.locator('[name="point.random.100 µL"]')).to_be_visible()
        expect(page.locator('[name="decision_rule"]')).to_have_value("guarded")
        fill(page, {"conditions.water_temperature": "20.7"})
        weigh()
        expect(page.locator("#tally")).to_contain_text("Fail")


def test_a_correction_after_weighing_asks_for_its_reason(page):
    with server() as url:
        start(page, url)
        page.locator(".reading").first.focus()
        page.keyboard.type("99.71\n99.80\n")
        expect(page.locator("#tally")).to_contain_text("2 of 10")
        water = page.locator('[name="conditions.water_temperature"]')
        for reason, kept in (("", "20.7"), ("Misread", "21.7")):
            water.fill("")
            water.press_sequentially("21.7", delay=200)
            page.keyboard.press("Tab")
            expect(page.locator("#amending[open]")).to_contain_text("→ 21.7")
            page.keyboard.type(reason)
            page.keyboard.press("Enter" if reason else "Escape")
            expect(water).to_have_value(kept)
            assert stored(page).fields["conditions.water_temperature"] == kept
        page.click("footer >> text=Change history")
        expect(page.locator("table.history tbody").first).to_have_text(
            re.compile("20.7.*21.7.*Misread", re.DOTALL)
        )


def test_unsaved_edits_are_marked_and_undo_nobodys_change(page):
    with server() as url:
        other = page.context.new_page()
        for tab in (page, other):
            tab.goto(f"{url}lab")
        other.check('[name="review"]')
        other.click("button:text-is('Save')")
        expect(other.locator("#said")).to_contain_text("Saved")
        expect(other.locator("#unsaved")).to_be_hidden()
        fill(page, {"telephone": "123"})
        page.click("button:text-is('Save')")
        expect(page.locator("#said")).to_contain_text("review: – → true")
        page.reload()
        expect(page.locator("#unsaved")).to_be_visible()
        expect(page.locator(".unsaved")).to_have_value("123")
        page.click("button:text-is('Save')")
        expect(page.locator("#said")).to_contain_text("Saved")
        expect(page.locator('[name="review"]')).to_be_checked()

"""A bad day in real Chromium: a returned pipette, a repaired one, a failed check and a withdrawal."""

from pathlib import Path

from helpers import pages
from office_day import LAB, STANDARD, masses
from playwright.sync_api import expect
from volucert._lab.database.audit import audit
from volucert._lab.equipment.balances import SimulatedBalance
from volucert._lab.orders import order_book
from volucert._lab.settings.lab_file.editing import change_lab
from volucert._lab.workspace import Workspace
from web.driving import fill, server

NAMES = {"certificate.calibrated_by": "Technician", "certificate.approved_by": "Approver"}


def due(page):
    page.wait_for_selector('form[aria-busy="false"]')
    return page.get_attribute(".instruction", "data-step").partition(":")[0]


def check_with(page, balance, mg):
    assert due(page) == "check_tare"
    page.keyboard.press("Space")
    assert due(page) == "check"
    balance.add(mg)
    page.keyboard.press("Space")
    assert due(page) == "start"
    balance.add(-mg)


def weigh_all(page, balance, error):
    weights = iter(masses("100 µL", error))
    while (step := due(page)) != "finished":
        if step == "reading":
            balance.add(float(next(weights)))
        page.keyboard.press("PageDown")


def test_an_order_with_a_returned_and_a_repaired_pipette_and_then_a_failed_check(new_browser):
    Path("bench").mkdir()
    Path("bench/lab.toml").write_text(LAB, encoding="utf-8")
    workspace, page = Workspace(Path("bench")), new_browser(prompt="The balance failed its check")
    instruments = [{"serial": f"S-{one}", "maker": "Example", "model": "F-100"} for one in (1, 2)]
    with SimulatedBalance() as balance, server() as url:
        check = {"reference": "20 g", "tolerance": "0.1 mg"}
        entry = {"port": balance.serve_socket(), "protocol": "mt-sics", "serial": "SIM-0001", "check": check}
        change_lab(workspace.lab_file, {("equipment", "balance", key): value for key, value in entry.items()})
        order = {
            "number": "o1",
            "standard": STANDARD,
            "customer": {"name": "Acme"},
            "instruments": instruments,
        }
        order_book.save_order(workspace, order)

        def take_up_as_inoperable():
            page.goto(f"{url}order?number=o1")
            page.get_by_role("button", name="Calibrate").first.click()
            page.click('[data-action="inoperable"]')
            expect(page.locator("#verdict")).to_contain_text("Fail")
            fill(page, NAMES)

        take_up_as_inoperable()
        fill(page, {"service.work": "Piston seized; returned"})
        page.locator('[name="certificate.received"] + .picker').fill("2026-01-05")
        page.click("#issue")
        expect(page.locator("#issue")).to_have_attribute("aria-busy", "true")
        expect(page.locator("#download")).to_contain_text("Service report")

        take_up_as_inoperable()
        page.get_by_role("button", name="Repaired").click()
        page.click("#weigh")
        check_with(page, balance, 20000.02)
        expect(page.locator("#checked")).to_be_visible()
        page.keyboard.type("Seal replaced\nSeal 4711\n20.7\n20.9\n56\n1004\n")
        weigh_all(page, balance, 2)
        expect(page.locator("#verdict")).to_contain_text("Fail")
        page.click('[data-action="adjust_again"]')
        expect(page.locator(".instruction")).to_contain_text("what was done this time")
        page.fill('[name="service.work"]', "Seal replaced; adjusted twice")
        weigh_all(page, balance, 0)
        page.click("#issue")
        expect(page.locator("#download")).to_contain_text("Certificate")
        raw = " ".join(pages(page.request.get(f"{url}certificate/raw.pdf?number=C-2").body()))
        page.goto(f"{url}order?number=o1")
        expect(page.locator("#tally")).to_contain_text("2 of 2 issued")
        summary = " ".join(pages(page.request.get(f"{url}order/summary.pdf?number=o1").body()))

        page.goto(f"{url}equipment/piece?id=balance")
        page.fill('[name="value"]', "20.0004")
        page.click("#enter-check")
        expect(page.locator("#state")).to_have_text("Out of service")
        expect(page.locator("#affected tbody tr")).to_have_count(1)
        page.click("#affected >> text=C-2")
        page.click("#withdraw")
        expect(page.locator("#withdrawn")).to_contain_text("The balance failed its check")
        page.goto(f"{url}order?number=o1")
        expect(page.locator("#tally")).to_contain_text("1 of 2 issued")

    report, certificate = (" ".join(pages(workspace.register.get(number).pdf)) for number in ("C-1", "C-2"))
    assert all(words in report for words in ("Service Report", "Piston seized", "5 January 2026"))
    assert all(words in certificate for words in ("As found: Fail", "adjusted twice", "Seal 4711"))
    assert masses("100 µL", 2)[0] in raw and "adjustment 2" in raw
    assert (
        "Inoperable: do not use" in summary and "failed as found" in summary and audit(workspace.database).ok
    )

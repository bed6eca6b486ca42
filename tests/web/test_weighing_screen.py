"""The weighing screen in real Chromium, against the simulated balance."""

import io
import random
import re
import threading
import tomllib
from pathlib import Path

import pypdf
import pytest
import volucert
from helpers import pages, save
from playwright.sync_api import expect
from volucert._lab.calibrations.start import start_worksheet
from volucert._lab.equipment.balances import SimulatedBalance
from volucert._lab.workspace import Workspace
from web.driving import logged, server, stored

PIPETTE = {
    "standard": "iso-8655:2022",
    "instrument": {"kind": "pipette", "nominal": "100 µL", "serial": "S-8"},
    "conditions": {"water_temperature": [20.6, 20.7], "air_temperature": [20.8, 20.9], "humidity": 56},
    "customer.name": "Example Customer",
    "certificate": {"calibrated_by": "Technician", "approved_by": "Approver"},
}


@pytest.fixture
def balance(tmp_path):
    with SimulatedBalance() as simulated:
        simulated.port = simulated.serve_terminal(tmp_path / "balance")
        yield simulated


def prepared(balance=None, keys=None, **entry):
    """The path of a new calibration's weighing screen."""
    scale = {"role": "balance", "resolution": "0.01 mg", "accuracy": {"expanded": "0.03 mg", "k": 2}}
    if balance:
        scale |= {"port": balance.port, "protocol": "mt-sics", "serial": "SIM-0001"} | entry
    lab = {"name": "Example Laboratory", "equipment": {"b": scale}, "default_equipment": {"balance": "b"}}
    save("bench/lab.toml", lab)
    return f"jobs/{start_worksheet(Workspace(Path('bench')), PIPETTE | (keys or {}))}/weigh"


def due(page):
    page.wait_for_selector('form[aria-busy="false"]')
    return page.get_attribute(".instruction", "data-step").partition(":")[0]


def work(page, deliver, *, until):
    """The technician, with one key. Gives the steps that were asked for."""
    steps = []
    while (step := due(page)) != "finished" and not until():
        steps.append(step)
        if step == "reading":
            deliver()
        page.keyboard.press("Space")
    return steps


def test_an_eight_channel_pipette_with_one_key_through_an_unplugging_and_a_killed_server(page, balance):
    draw, delivered = random.Random(1), []

    def deliver():
        delivered.append(round(draw.gauss(99.72, 0.08), 2))
        balance.add(delivered[-1])

    def reading_is_due_after(count):
        return lambda: len(delivered) == count and due(page) == "reading"

    path = prepared(balance, {"instrument.channels": 8})
    asked, killed = threading.Event(), threading.Event()
    with server() as url:
        page.goto(url + path)
        steps = work(page, deliver, until=reading_is_due_after(13))
        assert steps[:9] == ["start", "prewet", *["reading"] * 5, "tip_change", "reading"]

        deliver()
        balance.unplug()
        page.keyboard.press("Space")
        expect(page.locator("#trouble")).to_contain_text("plug")
        assert (due(page), page.get_attribute("form", "data-signal")) == ("reading", "refused")
        balance.replug()
        page.keyboard.press("Space")
        work(page, deliver, until=reading_is_due_after(42))

        # The server dies while the balance is settling.
        deliver()
        balance.before_weighing = lambda: (asked.set(), killed.wait(60))
        page.keyboard.press("Space")
        assert asked.wait(60)
    balance.before_weighing = None
    killed.set()
    expect(page.locator("#said")).to_contain_text("does not answer")
    with server(url=url):
        expect(page.locator("#said")).to_be_hidden()
        assert due(page) == "reading"
        page.keyboard.press("Space")
        assert work(page, deliver, until=lambda: False)[-1] == "end"
        expect(page.locator("#verdict")).to_contain_text("Pass")
        page.wait_for_timeout(1600)
        page.keyboard.press("Space")
        with page.expect_download() as download:
            page.click("#download")
        download.value.save_as("issued.pdf")
        raw = page.request.get(page.url.replace("?", "/raw.pdf?")).body()

    assert volucert.verify("issued.pdf").ok
    record = tomllib.loads(pypdf.PdfReader("issued.pdf").attachments["record.toml"][0].decode())
    readings = [entry for entry in record["log"] if entry["event"] == "reading"]
    assert len(delivered) == 80
    assert [entry["value"] for entry in readings] == [f"{mass:.2f} mg" for mass in delivered]
    assert [mass for series in record["series"] for mass in series["readings"]] == delivered
    assert {(entry["source"], entry["by"]) for entry in readings} == {("balance", "Technician")}
    assert " ".join(pages(raw)).count("S S 0.") == 80


def test_the_print_key_a_refusal_and_a_redo(page, balance):
    def press_print(mass):
        balance.add(mass)
        balance.press_print()

    with server() as url:
        page.goto(url + prepared(balance, trigger="print_key", serial="B-77"))
        expect(page.locator("#mismatch")).to_contain_text("B-77")
        work(page, None, until=lambda: due(page) == "reading")
        press_print(99.71)
        expect(page.locator("#last")).to_have_text("99.71 mg")
        assert due(page) == "reading"
        balance.misbehave("overload")
        balance.press_print()
        expect(page.locator("#trouble")).to_contain_text("overloaded")
        press_print(91.02)
        expect(page.locator("#last")).to_have_text("91.02 mg")
        page.click("#redo")
        page.keyboard.type("Bubble\n")
        expect(page.locator(".due")).to_contain_text("3 / 11")
        assert [event for event, _ in logged(stored(page))] == ["reading", "set_aside", "reading", "redone"]


def test_typed_readings_a_blank_and_a_failure_with_its_likely_causes(page):
    with server() as url:
        page.goto(url + prepared(keys={"blank": "always", "instrument.minimum": "10 µL"}))
        work(page, None, until=lambda: due(page) == "reading")
        page.keyboard.type("US,+0097.00 mg\n")
        expect(page.locator("#trouble")).to_contain_text("unstable")
        page.keyboard.type("".join(f"     97.{number}0 mg\n\n" for number in range(1, 4)))
        expect(page.locator("#last")).to_have_text("97.30 mg")
        # Far outside its limits, but not finished.
        expect(page.locator(".fail, .inconclusive, .causes, #trouble:not(:empty)")).to_have_count(0)
        page.keyboard.type("97.2\n" * 7)
        expect(page.locator(".so-far")).to_contain_text("Outside the limits")
        expect(page.locator(".causes li").first).to_be_visible()
        page.keyboard.type("0.00\n")
        expect(page.locator("#timer.counting-down")).to_be_visible()
        page.keyboard.type("-0.02\n")
        expect(page.locator(".due")).to_contain_text("50 µL")
        record = tomllib.loads(page.request.get(page.url.replace("/weigh", "/record.toml")).text())
        assert (len(record["series"][0]["readings"]), record["series"][0]["blank"]) == (10, [0.0, -0.02])


@pytest.mark.parametrize("lang", ["en", "zh", "ja"])
def test_twelve_channels_fit_one_screen(page, lang):
    with server() as url:
        path = prepared(keys={"instrument.channels": 12, "instrument.minimum": "10 µL"})
        page.goto(f"{url}{path}?ui={lang}")
        work(page, None, until=lambda: due(page) == "reading")
        page.keyboard.type("99.71\n99.65\n")
        expect(page.locator(".running .delivery")).to_have_count(2)
        expect(page.locator(".overview td")).to_have_count(36)
        size = page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]")
        assert size == [1280, 720] and page.locator(".running").bounding_box()["height"] > 200


def test_a_newcomer_weighs_a_specimen_in_the_demonstration(page):
    with server("--demo") as url:
        page.goto(url)
        page.click("#specimen")
        work(page, lambda: None, until=lambda: False)
        page.click("#issue")
        page.wait_for_url(re.compile("number=SPECIMEN-0001"))
        pdf = page.request.get(page.url.replace("?", "/certificate.pdf?")).body()
    assert tomllib.loads(pypdf.PdfReader(io.BytesIO(pdf)).attachments["record.toml"][0].decode())[
        "certificate"
    ]["specimen"]
    assert [path.name for path in Path("bench").iterdir()] == ["volucert-demo"]

import re
import tomllib
from pathlib import Path

import pytest
from helpers import MASSES, client_for
from playwright.sync_api import expect
from volucert._lab.calibrations.assess import assess_worksheet
from volucert._lab.calibrations.start import start_worksheet
from web.driving import MARKUP, server, start, stored
from weighing_files import xlsx

KEYS = {
    "standard": "iso-8655:2022",
    "instrument.kind": "pipette",
    "instrument.nominal": "100 µL",
    "conditions.water_temperature": "21",
}
DOUBTFUL = "mass (mg),valid\n93.5,no\n" + "".join(f"{mass},yes\n" for mass in MASSES)


@pytest.fixture
def upload():
    client = client_for("bench")
    workspace = client.app.state.workspace

    def send(content):
        job = start_worksheet(workspace, KEYS)
        url = client.put(f"/uploads/{job}?file=w.csv", content=content).json()["go"]
        return url, job

    send.client, send.workspace = client, workspace
    return send


def choose(upload, url, action="", **choices):
    return upload.client.post(f"{url}?action={action}", json={"fields": choices})


def test_a_role_is_changed_and_the_account_goes_into_the_record(upload):
    url, job = upload(DOUBTFUL)
    assert "marks some rows with “no”" in upload.client.get(url).text
    assert choose(upload, url, "take").status_code == 422
    assert "10 deliveries, in mg" in choose(upload, url, **{"column.B": "stable"}).json()["parts"]["upload"]
    assert choose(upload, url, "take").json()["go"] == f"/jobs/{job}"
    record = assess_worksheet(upload.workspace, upload.workspace.worksheets.get(job)).result.record
    assert record.series[0].readings == MASSES
    assert (record.accounts[0].file, record.accounts[0].set_aside[0].rows) == ("w.csv", "2")
    assert not list(Path("bench/uploads").iterdir())


def test_a_saved_profile_reads_the_next_file_and_can_be_replaced(upload):
    url, _ = upload(DOUBTFUL)
    assert choose(
        upload, url, "save_profile", profile_name="../our sheet", **{"column.B": "stable"}
    ).is_success
    assert tomllib.loads(Path("bench/lab.toml").read_text())["profiles"] == ["profiles/our_sheet.toml"]
    url, _ = upload(DOUBTFUL)
    assert "10 deliveries" in upload.client.get(url).text
    assert (
        "11 deliveries"
        in choose(upload, url, "save_profile", **{"column.B": "ignore"}).json()["parts"]["upload"]
    )
    assert 'valid = "ignore"' in Path("bench/profiles/our_sheet.toml").read_text()


@pytest.mark.parametrize("lang", ["en", "zh", "ja"])
@pytest.mark.parametrize(
    ("content", "choices"),
    [
        ("mass\n0.0003\n0.00031", {"unit": "mg"}),
        ("mass (mg)\n99.7\n9O.1", {"row.3": "ignore"}),
        ("a,b\n99.71,99.8\n99.6,99.9", {"across": "channels"}),
        ("a,b\n99.71,49.8\n99.6,49.9", {"column.B": "series", "column_words.B": "50 µL"}),
        ("serial,mass (mg)\nA1,99.7\nB2,99.6", {"serial": "B2"}),
        ("liquid,mass (mg)\nethanol,99.7", {"liquid": "water"}),
        (xlsx(A=[["mg"], [99.7]], B=[["mg"], [99.6]]), {"sheet": "B"}),
        (b"\x81 \x90 (mg)\n99.7", {"encoding": "cp437"}),
    ],
    ids=lambda value: str(value)[:20],
)
def test_each_question_is_asked_and_answered_with_no_flag(upload, lang, content, choices):
    url, _ = upload(content)
    page = upload.client.get(f"{url}?ui={lang}").text
    assert 'id="question"' in page and not re.search(r"--[a-z]", page)
    assert 'id="series"' in choose(upload, url, **choices).json()["parts"]["upload"]


def test_a_long_file_shows_the_row_in_question(upload):
    url, _ = upload("mass (mg)\n" + "99.7\n99.8\n" * 1000 + "9O.1\n" + "99.7\n99.8\n" * 1000)
    page = upload.client.get(url).text
    assert 'name="row.2002"' in page and page.count("<tr>") < 200


def test_only_an_open_calibration_takes_a_file(upload):
    assert upload.client.put("/uploads/lab?file=w.csv", content="mg\n1").status_code == 422
    assert upload.client.get(f"/uploads/{start_worksheet(upload.workspace, KEYS)}").status_code == 422


def test_from_a_file_to_readings_in_a_browser(page):
    Path("w.csv").write_text(f"{MARKUP}\n{DOUBTFUL}")
    with server() as url:
        start(page, url)
        page.set_input_files("#weighing-file", "w.csv")
        expect(page.locator("#question")).to_be_visible()
        page.wait_for_load_state()
        page.select_option('[name="column.B"]', "stable")
        expect(page.locator("td.is-reading")).to_have_count(10)
        page.select_option('[name="row.4"]', "ignore")
        expect(page.locator("#series")).to_contain_text("9 deliveries")
        expect(page.locator("td.is-decoration").first).to_have_text(MARKUP)
        page.click('[data-action="take"]')
        page.wait_for_url("**/jobs/*")
        expect(page.locator(".reading").first).to_have_value(re.compile(r"99\.8"))
        assert stored(page).kept["accounts"][0]["file"] == "w.csv"


def test_an_offered_reading_is_chosen_with_one_click(upload):
    url, _ = upload("mass (mg)\n99.7\n99.6\n99.8\n49.9\n49.8\n49.7\n")
    assert "Read it this way" in upload.client.get(url).text
    shown = upload.client.post(f"{url}?action=answer&target=0", json={"fields": {}}).json()["parts"]["upload"]
    assert "50 µL: 3 deliveries" in shown


def test_the_cells_of_a_series_are_dragged_over(page):
    Path("w.csv").write_text("a,b\n" + "".join(f"{mass},{mass - 50:.2f}\n" for mass in MASSES))
    with server() as url:
        start(page, url)
        page.set_input_files("#weighing-file", "w.csv")
        expect(page.locator("#question")).to_be_visible()
        page.wait_for_load_state()
        page.drag_and_drop('[data-column="B"][data-row="2"]', '[data-column="B"][data-row="9"]')
        expect(page.locator("#ranges input")).to_have_count(2)
        expect(page.locator('[name="readings.1"]')).to_be_focused()
        page.keyboard.type("50 uL")
        page.keyboard.press("Tab")
        expect(page.locator("#series")).to_have_text("50 µL: 8 deliveries, in mg")
        expect(page.locator("td.is-reading")).to_have_count(8)


def test_a_file_chosen_before_the_script_has_loaded_is_taken(page):
    held = []
    page.route("**/workbench.js", lambda route: held.append(route))
    Path("x.pdf").write_bytes(b"no certificate")
    with server() as url:
        page.goto(f"{url.rstrip('/')}/verify", wait_until="commit")
        page.set_input_files("[data-upload]", "x.pdf")
        while not held:
            page.wait_for_timeout(20)
        held[0].continue_()
        expect(page.locator("#report")).to_contain_text("NOT VERIFIED")

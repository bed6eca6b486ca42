"""Whatever a standard asks for reaches the form, with no work by its author."""

import tomllib

from helpers import ROOT, client_for, evaluated, judged, save
from playwright.sync_api import expect
from web.driving import choose, fill, server, stored

PHOTOMETRIC = ROOT / "tests" / "standard" / "photometric"


def lab_file():
    record = tomllib.loads((PHOTOMETRIC / "record.toml").read_text(encoding="utf-8"))
    equipment = {"equipment": record["equipment"], "default_equipment": {"photometer": "photometer"}}
    save("bench/lab.toml", {"name": "Lab", "standards_dir": str(PHOTOMETRIC)} | equipment)
    return record


def test_a_method_that_weighs_nothing_is_typed_in(page):
    record = lab_file()
    (series,) = record["series"]
    with server() as url:
        page.goto(url)
        choose(page, "pm-1:2026")
        typed = {"nominal": "10 µL", "dye_lot": "L 26-7", "agreed_volumes": "10 µL"}
        fill(page, {f"instrument.{key}": text for key, text in typed.items()})
        fill(page, {f"conditions.{key}": str(value) for key, value in record["conditions"].items()})
        page.select_option('[name="inspections.leak"]', "pass")
        stored(page)
        page.locator(".observed").first.focus()
        observed = series["observations"]
        page.keyboard.type(f"{observed['start_520']}\n{observed['start_730']}\n")
        for reading, before in zip(series["readings"], observed["before_520"], strict=True):
            page.keyboard.type(f"{reading}\n")
            stored(page)
            expect(page.locator("[aria-invalid]")).to_have_count(0)
            page.keyboard.type(f"{before}\n")
        assert len(stored(page).log) == 10
        entered = tomllib.loads(page.request.get(f"{page.url}/record.toml").text())
    expected = evaluated(PHOTOMETRIC / "record.toml").to_dict()
    assert judged(entered, standards_dirs=[PHOTOMETRIC])["series"] == expected["series"]


def test_an_instrument_that_fails_an_inspection_is_issued_with_no_readings(examples):
    client = client_for(examples / "verification")
    url = client.post("/jobs?standard=jjg-646:2006").json()["go"]
    fields = {
        "instrument.nominal": "200 µL",
        "instrument.serial": "G-1",
        "inspections.tightness": "fail",
        "inspections.tightness:note": "Leaks at the seal",
        "customer.name": "Customer",
        "certificate.approved_by": "Approver",
    }
    assert "verdict fail" in client.post(url, json={"fields": fields}).json()["parts"]["tally"]
    assert "Leaks at the seal" in client.get(f"{url}/record.toml").text
    assert client.post(f"{url}/issue").status_code == 200


def test_the_weighing_screen_asks_for_a_series_values():
    client = client_for("bench")
    url = client.post("/jobs?standard=jjg-196:2006").json()["go"]
    fields = {"instrument.kind": "one_mark_pipette", "instrument.nominal": "10 mL"}
    answer = client.post(
        f"{url}/weigh", json={"fields": fields | {"conditions.water_temperature": "20"}}
    ).json()
    answer = client.post(
        f"{url}/weigh", params={"action": "press", "target": answer["step"]["key"]}, json={}
    ).json()
    assert answer["step"]["kind"] == "observe" and ".observations." in answer["parts"]["screen"]


def test_qualifications_stand_with_every_verdict(examples):
    client = client_for(examples)
    url = client.put("/jobs", content=(examples / "pipette.toml").read_bytes()).json()["go"]
    (qualification,) = evaluated(examples / "pipette.toml").to_dict()["qualifications"]
    parts = client.post(url, json={}).json()["parts"]
    client.post(f"{url}/weigh", params={"action": "press", "target": "end:as_left:0"}, json={})
    for shown in (parts["live"], parts["tally"], client.get(f"{url}/weigh").text):
        assert "verdict pass" in shown and qualification["text"] in shown

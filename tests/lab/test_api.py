"""`/api/v1`."""

from pathlib import Path

import pytest
import tomli_w
from helpers import client_for
from lab_people import PASSWORD, program_of, record_to_send, started
from office_day import PIPETTE, STANDARD, fill_worksheet, issued, masses
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.calibrations.start import amend_certificate, start_worksheet
from volucert._lab.settings.lab_file.editing import change_lab


@pytest.fixture
def client(workspace):
    return client_for(".")


def reading(key, value="99.71 mg", series=0):
    return {"key": key, "series": series, "value": value}


def test_readings_are_appended_once_and_the_result_follows(client):
    names = {"certificate__calibrated_by": "T", "certificate__approved_by": "A"}
    url, first = started(client, record_to_send([], **names))
    assert client.get(url).json()["result"] is None
    for number, mass in enumerate(masses("100 µL")):
        sent = reading(f"r{number}", f"{float(mass) / 1000:.5f} g")
        version, again = (client.post(f"{url}/readings", json=sent).json() for _ in range(2))
        assert version == again
    assert "was not stored" in client.post(f"{url}/readings", json=reading("r0", "1 mg")).text
    found = client.get(url).json()
    assert (found["state"], found["version"], found["result"]["verdict"]) == (
        "open",
        version["version"],
        "pass",
    )
    assert found["result"]["series"][0]["n"] == 10
    assert found["result"]["series"][0]["mean"] == pytest.approx(100, abs=0.02)
    assert client.post(f"{url}/issue", json=first).status_code == 409
    numbers = [
        client.post(f"{url}/issue", json={"version": found["version"]}).json()["number"] for _ in range(2)
    ]
    assert numbers == ["C-1", "C-1"] and client.get(url).json()["state"] == "issued"
    assert client.post(f"{url}/readings", json=reading("late")).status_code == 409
    assert client.post(f"{url}/readings", json=reading("r0", "0.09970 g")).status_code == 200


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    "sent",
    [
        reading("a", "abc"),
        reading("a", "99.7 mL"),
        reading("a", ""),
        reading("a", "99.7 g"),
        reading("a", "nan mg"),
        reading("a", True),
        reading("a", series=1),
        reading("a", series=-1),
        reading(""),
        {"series": 0, "value": "99.7 mg"},
        reading("a") | {"valeu": 1},
    ],
)
def test_a_bad_reading_changes_nothing(client, sent):
    url, _ = started(client, record_to_send([]))
    before = client.get(url).json()
    assert client.post(f"{url}/readings", json=sent).status_code == 422
    assert client.get(url).json() == before


@pytest.mark.sqlite_only
@pytest.mark.parametrize("readings", [[], None])
@pytest.mark.parametrize(
    "keys",
    [
        {"standard": "iso-9"},
        {"instrument__nominl": "1 mL"},
        {"conditions__water_temperature": 293},
        {"conditions__watr": 20},
        {"decision_rule": "kind"},
        {"equipment__balance": "nowhere"},
        {"equipment__balance": {"port": "socket://127.0.0.1:9", "protocol": "mt-sics"}},
    ],
)
def test_a_bad_record_starts_nothing(client, workspace, keys, readings):
    assert client.post("/api/v1/calibrations", json=record_to_send(readings, **keys)).status_code == 422
    assert not workspace.worksheets.listed(state=None)


@pytest.mark.sqlite_only
def test_a_record_names_no_file_and_no_lab(client):
    Path("w.csv").write_text("99.7\n99.8\n")
    record = record_to_send() | {"series": [{"unit": "mg", "file": "w.csv"}]}
    assert client.post("/api/v1/calibrations", json=record).status_code == 422
    content = tomli_w.dumps(record_to_send() | {"lab": {"name": "Another"}})
    answer = client.post(
        "/api/v1/calibrations", content=content, headers={"Content-Type": "application/toml"}
    ).json()
    assert "own is used" in answer["remarks"][0]
    assert (
        client.get(f"/api/v1/calibrations/{answer['id']}").json()["record"]["lab"]["name"]
        == "Example Laboratory"
    )


def test_a_change_needs_the_latest_version_and_a_reason(client):
    url, version = started(client)
    change = version | {"changes": {"conditions": {"humidity": 60}}}
    assert client.patch(url, json=change).json()["detail"][0]["field"] == "reason"
    assert (
        client.patch(
            url, json=change | {"changes": {"conditions": {"humidity": 600}}, "reason": "x"}
        ).status_code
        == 422
    )
    assert client.patch(url, json=change | {"reason": "Misread"}).json()["version"] > version["version"]
    assert client.patch(url, json=change | {"reason": "Again"}).status_code == 409
    event = client.get("/api/v1/events?area=calibration").json()["items"][-1]
    assert [(one["key"], one["before"], one["after"]) for one in event["changes"]] == [
        ("conditions.humidity", "56", "60")
    ]
    assert "Misread" in (event["reason"], event["changes"][0]["reason"])


def test_the_states(lab):
    change_lab(lab.lab_file, {("review",): True})
    tom, ann = program_of(lab, "tom"), program_of(lab, "ann")
    url, version = started(tom)
    assert tom.post(f"{url}/issue", json=version).status_code == 409
    assert ann.post(f"{url}/approve", json=version | {"password": PASSWORD}).status_code == 409
    tom.post(f"{url}/submit", json=version)
    assert [one["state"] for one in tom.get("/api/v1/calibrations?state=submitted").json()["items"]] == [
        "submitted"
    ]
    assert tom.post(f"{url}/readings", json=reading("a")).status_code == 409
    assert ann.post(f"{url}/return", json=version | {"note": "Wrong customer"}).status_code == 200
    assert (tom.get(url).json()["state"], tom.get(url).json()["steps"][-1]["note"]) == (
        "open",
        "Wrong customer",
    )
    assert tom.post(f"{url}/discard", json=version).status_code == 422
    tom.post(f"{url}/discard", json=version | {"reason": "Wrong customer"})
    assert (
        tom.get(url).json()["state"] == "discarded"
        and tom.post(f"{url}/submit", json=version).status_code == 409
    )


@pytest.mark.parametrize("path", ["calibrations/x", "orders/x", "certificates/x", "certificates/x/pdf"])
def test_what_is_not_there(client, workspace, path):
    assert client.get(f"/api/v1/{path}").status_code == 404
    start_worksheet(workspace, PIPETTE)
    assert client.get(f"/api/v1/{path}").status_code == 404


def test_each_list_comes_in_pages_and_a_number_may_hold_a_slash(client, workspace):
    change_lab(workspace.lab_file, {("number_pattern",): "C/{sequence}"})
    for number in range(3):
        order = {"number": f"PO/{number}", "standard": STANDARD, "customer": {"name": "C"}}
        assert [client.post("/api/v1/orders", json=order).status_code for _ in range(2)] == [201, 409]
        issued(workspace, instrument__serial=f"S-{number}", certificate__order=f"PO/{number}")
    for subject in ("calibrations", "certificates", "orders", "events"):
        whole, paged, url = client.get(f"/api/v1/{subject}").json(), [], f"/api/v1/{subject}?limit=2"
        while url:
            answer = client.get(url).json()
            paged, url = paged + answer["items"], answer["next"]
        assert whole == {"items": paged, "next": None} and len(paged) >= 3
    assert client.get("/api/v1/orders/PO/1").json()["lines"][0]["certificate"] == "C/2"
    assert client.get("/api/v1/certificates/C%2F2/dcc").content == workspace.register.get("C/2").dcc
    last = paged[-1]["number"]
    name = amend_certificate(workspace, "C/2")
    fill_worksheet(workspace, name, {"certificate.reason": "Slip", "certificate.approved_by": "A"})
    issue_worksheet(workspace, name)
    assert [client.get(f"/api/v1/certificates/C/{one}").json()["status"] for one in (2, 4)] == [
        "replaced",
        "valid",
    ]
    polled = client.get(f"/api/v1/events?area=certificate&after={last}").json()["items"]
    assert [(one["action"], one["subject"]) for one in polled] == [("issued", "C/4")]


@pytest.mark.sqlite_only
def test_empty_before_and_after_ask_for_pairs(client):
    url, _ = started(client, record_to_send() | {"series": [{"unit": "mg", "before": [], "after": []}]})
    for key, value in (("a", 100.2), ("b", "199.9 mg")):
        assert client.post(f"{url}/readings", json=reading(key, value)).status_code == 200
    assert client.get(url).json()["result"]["series"][0]["values"] == [pytest.approx(100, abs=0.05)]
    assert client.post(f"{url}/readings", json=reading("c", None)).json()["detail"][0]["field"] == "value"


@pytest.mark.sqlite_only
def test_what_departs_from_the_order_or_the_lab_file_is_remarked(client, workspace):
    change_lab(workspace.lab_file, {("equipment", "balance", "serial"): "B-1"})
    order = {
        "number": "o1",
        "standard": STANDARD,
        "customer": {"name": "Example Customer"},
        "limits": {"systematic": "0.05 %"},
    }
    client.post("/api/v1/orders", json=order)
    url, _ = started(client)

    def remarks(**changes):
        body = {"version": client.get(url).json()["version"], "changes": changes, "reason": "x"}
        return " ".join(client.patch(url, json=body).json()["remarks"])

    assert "no order o2" in remarks(certificate={"order": "o2"}) and "0.05" in remarks(
        certificate={"order": "o1"}
    )
    assert "→ M-99" in remarks(equipment={"balance": {"certificate": "M-99"}})
    assert client.get(url).json()["result"]["series"][0]["uncertainty"]
    assert "→ M-99" in client.get(url.replace("/api/v1/calibrations", "/review")).text
    assert "state" in client.get("/api/v1/calibrations?status=issued").json()["detail"][0]["message"]

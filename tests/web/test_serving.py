"""Starting the workbench, and what its calibration page says while one works."""

import json
import re
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import MASSES, client_for, pages, refusal, save
from volucert._api.setup import shortcut
from volucert._api.setup.demonstration import open_demonstration


def test_a_port_in_use_points_to_the_workbench_that_may_be_running(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        run = cli("serve", "--demo", "--port", port)
    assert run.code == 2 and f"http://127.0.0.1:{port}/" in run.err
    assert not list(Path().iterdir())


def test_the_launcher_gets_the_flags_with_whole_paths(cli, monkeypatch):
    made = []
    monkeypatch.setattr(shortcut, "create_shortcut", lambda *given: made.append(given) or Path("launcher"))
    assert "launcher" in cli("serve", "--shortcut", "--port", 9000, "--register", "r.sqlite", "--sign").out
    assert made == [(Path(), ["--port", "9000", "--sign", "--register", str(Path("r.sqlite").absolute())])]


def test_the_demonstration_leaves_a_real_lab_file_alone():
    before = save("volucert-demo/lab.toml", {"name": "A real laboratory"}).read_bytes()
    assert "not the demonstration's" in refusal(open_demonstration, Path())
    assert Path("volucert-demo/lab.toml").read_bytes() == before


def test_whatever_the_demonstration_prints_is_a_specimen(examples):
    client = client_for(examples, specimen=True)
    url = client.put("/jobs", content=(examples / "pipette.toml").read_bytes()).json()["go"]
    issued = client.post(f"{url}/issue").json()["go"]
    printed = pages(client.get(issued.replace("?", "/certificate.pdf?")).content)
    assert all("specimen" in page.lower() for page in printed)


def test_after_warming_up_a_preview_imports_nothing(examples):
    script = """
import sys, pathlib, volucert
from volucert._api.setup.warming_up import warm_up
from volucert._lab.workspace import Workspace
warm_up(Workspace(pathlib.Path("examples")))
before = set(sys.modules)
volucert.certify(volucert.evaluate(volucert.load_record("examples/pipette.toml")), draft=True)
print(sorted({name.partition(".")[0] for name in set(sys.modules)} - before))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


@pytest.fixture
def calibration(examples):
    client = client_for(examples)
    url = client.post("/jobs?standard=iso-8655:2022").json()["go"]
    fields = {"instrument.nominal": "100 µL", "conditions.water_temperature": "21"}
    grid = client.post(url, json={"fields": fields}).json()["parts"]["grid"]
    return client, url, re.findall(r'class="reading" name="([^"]+)"', grid)


def test_unfinished_work_raises_no_alarm_and_says_what_issuing_needs(calibration):
    client, url, cells = calibration
    parts = client.post(url, json={"fields": {cells[0]: "99.71", cells[1]: "99.8"}}).json()["parts"]
    at_a_glance = parts["live"].partition("<details")[0]
    assert "In progress" in parts["tally"] and "Inconclusive" not in parts["tally"] + at_a_glance
    assert re.findall(r'data-focus="([^"]+)"', at_a_glance) == [
        "customer.name",
        "certificate.approved_by",
        "instrument.serial",
    ]


def test_a_page_cannot_issue_what_it_has_not_seen(calibration):
    client, url, cells = calibration
    fields = dict.fromkeys(("customer.name", "certificate.approved_by", "instrument.serial"), "X")
    fields |= dict(zip(cells, map(str, MASSES), strict=True))
    seen = client.post(url, json={"fields": fields}).json()["revision"]
    latest = client.post(url, json={"fields": {"limits.random": "0.01 %"}, "reason": "Agreed"}).json()[
        "revision"
    ]
    assert "has changed since you saw it" in client.post(f"{url}/issue?revision={seen}").text
    assert client.post(f"{url}/issue?revision={latest}").status_code == 200


@pytest.mark.parametrize(
    "body",
    [
        {"fields": []},
        {"edits": [1]},
        {"edits": [{"name": "series.x.1", "value": "1"}]},
        {"edits": [{"name": "due", "value": "\ud800\x00"}]},
        {"fields": {"standard": "none"}},
        {"fields": {"instrument.channels": "1e9", "mode": "?", "unit": "?", "point.": "1", "blank": "?"}},
        {"shapes": 1, "text": {}},
    ],
)
@pytest.mark.parametrize("route", ["", "/weigh", "?action=paste&target=series.", "/weigh?action=skip"])
def test_a_garbled_request_breaks_nothing(calibration, route, body):
    client, url, _ = calibration
    assert client.post(url + route, content=json.dumps(body)).status_code in (200, 422)
    assert [client.get(url).status_code, client.get(f"{url}/weigh").status_code] == [200, 200]

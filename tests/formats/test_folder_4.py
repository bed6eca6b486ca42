"""A database of format 4, with users. Its passwords, tokens and signatures must stay valid in every later release."""

import shutil
from pathlib import Path

import volucert
from helpers import client_for
from lab_people import browser_of
from volucert._lab.database.audit import audit
from volucert._lab.workspace import Workspace


def test_its_users_log_in_and_its_signatures_are_read():
    workspace = Workspace(shutil.copytree(Path(__file__).parent / "4", Path("lab")))
    assert audit(workspace.database).problems == ()
    assert volucert.verify(workspace.register.get("C-1").pdf).ok and workspace.register.get("C-1").withdrawn
    bearer = {"Authorization": "Bearer " + Path("lab/token.txt").read_text()}
    issued, waiting = client_for("lab").get("/api/v1/calibrations", headers=bearer).json()["items"]
    ann, url = browser_of(workspace, "ann"), f"/api/v1/calibrations/{waiting['id']}"
    signatures = ann.get(f"/api/v1/calibrations/{issued['id']}").json()["record"]["certificate"]["signatures"]
    assert [one["name"] for one in signatures] == ["Tom Technician", "Ann Approver"]
    assert [one["action"] for one in ann.get(url).json()["steps"]] == ["submitted"]
    assert ann.get(url).json()["result"]["verdict"] == "inconclusive"
    assert "20.001 g" in ann.get("/equipment/piece?id=balance").text

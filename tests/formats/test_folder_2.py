"""A whole folder as release 3de88f8 left it, in the middle of a day's work."""

import json
import shutil
from pathlib import Path

import pytest
from helpers import client_for, qualifications, refusal
from office_day import approve
from volucert._lab.calibrations.assess import worksheet_result
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.database.audit import audit
from volucert._lab.database.history import HistoryFilter, find_entries
from volucert._lab.orders import order_book
from volucert._lab.reviews.queue import review_queue
from volucert._lab.workspace import Workspace

FROZEN = Path(__file__).parent / "2-folder"


@pytest.fixture
def folder():
    return shutil.copytree(FROZEN, Path("lab"))


def named(workspace, serial):
    (one,) = [
        one for one in workspace.worksheets.listed(state=None) if one.summary.instrument["serial"] == serial
    ]
    return one


def test_everything_is_taken_over_once_and_the_files_stay(folder):
    for workspace in (Workspace(folder), Workspace(folder)):
        assert len(workspace.worksheets.listed(state=None)) == 5
        assert audit(workspace.database).ok
    assert (named(workspace, "DISCARDED").state, named(workspace, "HALF").summary.entered) == ("discarded", 4)
    for path in folder.glob("*/????????????.json"):
        log = workspace.worksheets.get(path.stem, closed_too=True).log
        taken_over = [entry.model_dump(exclude_none=True, exclude={"verdict", "imported"}) for entry in log]
        assert taken_over == json.loads(path.read_bytes())["log"]
        assert not any(entry.imported for entry in log)
    assert str(order_book.order_progress(workspace, "PO/1").tally) == "2 of 4 issued"
    assert (folder / "register.sqlite.format-2.bak").exists()
    first = list(find_entries(workspace.database, HistoryFilter(subject=named(workspace, "HALF").name)))[-1]
    assert "as the lab file has it today" in first.reason["en"]


def test_a_waiting_review_goes_on_unless_it_had_changed(folder):
    workspace = Workspace(folder)
    states = {
        one.worksheet.fields["instrument.serial"]: one.review.state for one in review_queue(workspace)[0]
    }
    assert (states["WAITING"], states["CHANGED"]) == ("waiting", "changed")
    assert approve(workspace, named(workspace, "WAITING").name, "Reviewer").number == "C-3"


def test_a_calibration_that_was_issued_and_then_edited_gets_no_second_certificate(folder):
    workspace = Workspace(folder)
    assert "were issued as C-2" in refusal(issue_worksheet, workspace, named(workspace, "KILLED").name)


@pytest.mark.parametrize(
    "content", ["", "[]", '{"format": 2, "series": 1}', '{"fields": 1}', '{"format": 9}']
)
def test_a_damaged_file_is_set_aside_by_name(folder, content):
    for name in ("unfinished/aaaaaaaaaaaa.json", "orders/broken.toml"):
        (folder / name).write_text(content)
    home = client_for(folder).get("/").text
    assert (
        "set-aside/unfinished/aaaaaaaaaaaa.json" in home
        and "set-aside/orders/broken.toml" in home
        and "WAITING" in home
    )
    assert (folder / "set-aside/unfinished/aaaaaaaaaaaa.json").read_text() == content


def test_a_reading_that_was_edited_in_the_file_is_noticed(folder):
    (path,) = [path for path in folder.glob("unfinished/????????????.json") if b"HALF" in path.read_bytes()]
    data = json.loads(path.read_bytes())
    data["series"][0]["readings"][1] = "99.99"
    path.write_text(json.dumps(data))
    workspace = Workspace(folder)
    assert "differs_from_log" in qualifications(
        worksheet_result(workspace, workspace.worksheets.get(path.stem)).to_dict()
    )


def test_an_orders_file_can_still_be_imported(folder, cli):
    (path,) = folder.glob("orders/*.toml")
    text = path.read_text(encoding="utf-8")
    Path("new.toml").write_text(text.replace("PO/1", "PO/2"), encoding="utf-8")
    Path("changed.toml").write_text(text.replace("HALF", "OTHER"), encoding="utf-8")
    assert cli("order", "import", "new.toml", "--folder", folder).out == "PO/2: Saved.\n"
    assert "--force" in cli("order", "import", "changed.toml", "--folder", folder).err
    assert cli("order", "import", "changed.toml", "--folder", folder, "--force").code == 0
    assert (
        client_for(folder)
        .put("/orders?file=a.toml", content=text.replace("PO/1", "PO/3"))
        .json()["go"]
        .endswith("PO%2F3")
    )

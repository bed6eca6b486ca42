"""A database of format 3. Its hashes must stay valid in every later release."""

import shutil
from pathlib import Path

from volucert._lab.database.audit import audit
from volucert._lab.orders import order_book
from volucert._lab.workspace import Workspace


def test_it_opens_and_passes_its_audit():
    workspace = Workspace(shutil.copytree(Path(__file__).parent / "3", Path("lab")))
    assert audit(workspace.database).problems == ()
    progress = [workspace.worksheets.get(one.name).progress() for one in workspace.worksheets.listed()]
    assert sorted(progress) == [(4, 10), (10, 10), (10, 10), (10, 10)]
    assert str(order_book.order_progress(workspace, "PO/1").tally) == "2 of 4 issued"

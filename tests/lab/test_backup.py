"""Back up and restore."""

import json
import shutil
import zipfile
from pathlib import Path

import pytest
from helpers import client_for, refusal
from issued_files import run_sql
from office_day import PIPETTE, fields, fill_worksheet, issued, weigh
from volucert._lab.calibrations.start import start_worksheet
from volucert._lab.database import snapshot
from volucert._lab.database.audit import audit
from volucert._lab.database.backup import back_up
from volucert._lab.database.restore import restore
from volucert._lab.settings.lab_file.editing import change_lab
from volucert._lab.workspace import Workspace

BACKUP = Path("b.zip")


def test_a_backup_holds_all_that_the_lab_file_names_inside_the_folder(workspace, cli, tmp_path_factory):
    outside = tmp_path_factory.mktemp("elsewhere")
    Path("own/deep").mkdir(parents=True)
    Path("own/deep/note.txt").write_text("x")
    change_lab(Path("lab.toml"), {("templates_dir",): "own", ("locales_dir",): str(outside)})
    pdf = workspace.register.get(issued(workspace)).pdf
    unfinished = weigh(workspace, start_worksheet(workspace, PIPETTE))
    made = cli("backup", "-o", BACKUP)
    assert (made.code, made.out) == (0, "b.zip\n") and "outside the folder" in made.err
    assert "Restored" in cli("restore", BACKUP, "--folder", "new").out
    restored = Workspace(Path("new"))
    assert Path("new/own/deep/note.txt").exists() and restored.register.get("C-1").pdf == pdf
    assert restored.worksheets.get(unfinished) == workspace.worksheets.get(unfinished)
    assert issued(restored, instrument__serial="S-2") == "C-2" and audit(restored.database).ok


@pytest.mark.sqlite_only
def test_neither_replaces_a_file(workspace, cli):
    issued(workspace)
    back_up(workspace, BACKUP)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert "already exists" in cli("backup", "-o", BACKUP).err
    assert "already exists" in cli("backup", "-o", "register.sqlite").err
    assert "never overwrites" in cli("restore", BACKUP, "--folder", ".").err
    assert cli("backup", "-o", "c.zip", "--folder", "mistyped").code == 2
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize(("original", "said"), [("kept", "C-2 was issued"), ("lost", "may lack the latest")])
@pytest.mark.sqlite_only
def test_a_restored_register_gives_no_number_twice(workspace, original, said):
    issued(workspace)
    back_up(workspace, BACKUP)
    issued(workspace, instrument__serial="S-2")
    for path in Path().glob("register.sqlite*" if original == "lost" else "register.sqlite"):
        path.unlink()
    assert said in str(restore(BACKUP, Path("new"))[-1])
    assert said in refusal(issued, Workspace(Path("new")), instrument__serial="S-3")


def test_work_that_goes_on_meanwhile_is_in_the_backup_whole(workspace, monkeypatch):
    name = start_worksheet(workspace, PIPETTE)
    batches, serials = snapshot.in_batches, iter(range(100))

    def with_work_between(path, table):
        yield from batches(path, table)
        fill_worksheet(workspace, name, {"instrument.asset": str(next(serials))})
        if table.name == "documents":
            issued(workspace)

    monkeypatch.setattr(snapshot, "in_batches", with_work_between)
    assert back_up(workspace, BACKUP) == []
    restore(BACKUP, Path("new"))
    restored = Workspace(Path("new"))
    assert audit(restored.database).ok and restored.register.get("C-1").pdf
    assert fields(restored, name) == fields(workspace, name)


def test_a_backup_of_an_altered_database_says_so(workspace):
    issued(workspace)
    run_sql(workspace.database, "UPDATE events SET person = 'x'")
    assert "has been altered" in str(back_up(workspace, BACKUP)[0])


@pytest.mark.parametrize("damage", ["cut", "edited", "outside", "other"])
@pytest.mark.sqlite_only
def test_a_damaged_backup_restores_nothing(workspace, damage):
    issued(workspace)
    back_up(workspace, BACKUP)
    with zipfile.ZipFile(BACKUP) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    listing = json.loads(members["volucert-backup.json"])
    if damage == "edited":
        members["lab.toml"] += b"review = false"
    if damage == "outside":
        members["../x"], listing["files"]["../x"] = members["lab.toml"], listing["files"]["lab.toml"]
    members["volucert-backup.json"] = json.dumps(listing) if damage != "other" else "[]"
    with zipfile.ZipFile("bad.zip", "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    if damage == "cut":
        Path("bad.zip").write_bytes(BACKUP.read_bytes()[:-900])
    assert "bad.zip: this " in refusal(restore, Path("bad.zip"), Path("a/new"))
    assert [path.name for path in Path("a").rglob("*")] == ["new"]


def test_a_backup_finds_the_register_that_the_folders_work_is_in(cli):
    assert (
        cli(
            "order", "new", "o1", "--customer", "C", "--standard", "iso-8655:2022", "--register", "else/r.db"
        ).code
        == 0
    )
    assert cli("order", "add", "o1", "--serial", "S-1").code == cli("backup", "-o", BACKUP).code == 0
    shutil.rmtree("else")
    cli("restore", BACKUP, "--folder", "new")
    assert "S-1" in cli("order", "show", "o1", "--folder", "new").out
    assert "S-1" in cli("order", "show", "o1", "--folder", "new", "--register", "another.db").out


def test_the_buttons(workspace):
    issued(workspace)
    client = client_for(".")
    assert "written and checked" in client.post("/lab/backup").json()["said"][0]
    (path,) = Path("backups").iterdir()
    assert client.get("/lab/backup/file", params={"name": path.name}).content == path.read_bytes()
    assert client.get("/lab/backup/file", params={"name": "../lab.toml"}).status_code == 422
    client.post("/lab/backup/restore", params={"name": path.name})
    assert Workspace(Path("restored", path.stem)).register.get("C-1").pdf == workspace.register.get("C-1").pdf

import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT, refusal, save
from volucert import InputError
from volucert._api.setup.shortcut import create_shortcut


def troubles(done):
    return {check["id"]: check["detail"] for check in json.loads(done.out)["checks"] if not check["ok"]}


@pytest.fixture
def no_pango(monkeypatch):
    def missing():
        raise InputError("install Pango")

    monkeypatch.setattr("volucert._api.setup.doctor.load_weasyprint", missing)


def test_a_sound_computer_passes_and_nothing_is_left_behind(cli):
    done = cli("doctor")
    assert (done.code, done.out.count(": works"), list(Path().iterdir())) == (0, 6, [])


def test_each_trouble_is_named_with_its_remedy(cli, no_pango):
    save("lab.toml", {"name": "L", "logo": "gone.png"})
    Path("register.sqlite").write_text("not a database, but some other file")
    done = cli("doctor", "--json")
    found = troubles(done)
    assert (done.code, list(found)) == (2, ["lab_file", "register", "pdf", "fonts"])
    assert "gone.png" in found["lab_file"] and "restore a backup" in found["register"]
    assert "no such folder" in troubles(cli("doctor", "--json", "--folder", "none"))["folder"]


def test_the_labs_own_font_is_tried_and_an_old_register_is_left_as_it_is(cli):
    save("lab.toml", {"name": "L", "fonts": ["own.ttf"]})
    Path("own.ttf").write_text("no font")
    old = next((ROOT / "tests/formats/1").rglob("*.sqlite")).read_bytes()
    Path("register.sqlite").write_bytes(old)
    found = troubles(cli("doctor", "--json"))
    assert (list(found), "own.ttf" in found["fonts"]) == (["fonts"], True)
    assert Path("register.sqlite").read_bytes() == old


def test_a_drive_without_locks_is_noticed(cli, no_pango, monkeypatch):
    monkeypatch.setattr("volucert._api.setup.doctor._takes_the_lock", lambda _: True)
    assert "file locks do not work" in troubles(cli("doctor", "--json"))["register"]


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    return tmp_path


def test_a_launcher_goes_on_the_desktop_and_replaces_no_other(home):
    assert "no desktop folder" in refusal(create_shortcut, Path("lab"))
    (home / "桌面").mkdir()
    (home / ".config").mkdir()
    (home / ".config/user-dirs.dirs").write_text('XDG_DESKTOP_DIR="$HOME/桌面"\n', encoding="utf-8")
    first = create_shortcut(Path("校准 100%"), ["--port", "9000"])
    assert first == home / "桌面/Volucert.desktop" == create_shortcut(Path("校准 100%"), ["--port", "9000"])
    entry = dict(line.split("=", 1) for line in first.read_text(encoding="utf-8").splitlines()[1:])
    assert shlex.split(entry["Exec"])[-5:] == ["serve", "--folder", f"{home}/校准 100%%", "--port", "9000"]
    assert create_shortcut(Path("other")).name == "Volucert 2.desktop"


def test_a_launchers_window_stays_open_after_an_error(home, monkeypatch):
    (home / "Desktop").mkdir()
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        script = create_shortcut(Path("it's a $lab"), ["--port", "none"])
    done = subprocess.run([script], input="\n", capture_output=True, text=True)
    assert (done.returncode, "--port" in done.stderr, "Press Enter" in done.stderr) == (2, True, True)

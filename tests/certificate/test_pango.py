"""Loading Pango and naming fonts. `make test-windows` tries both for real."""

import sys
from pathlib import Path

import pytest
from helpers import refusal
from volucert._certificate.fonts.font_paths import ascii_path
from volucert._certificate.rendering import pango


@pytest.fixture
def wheel_on_windows(tmp_path, monkeypatch):
    folder = tmp_path / "manimpango"
    folder.mkdir()
    (folder / "__init__.py").write_text("raise ImportError('built for another Python')")
    (folder / "CORE_MANIM_pangoft2-1.0-0.dll").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.delenv("WEASYPRINT_DLL_DIRECTORIES", raising=False)
    return folder


def test_the_wheels_pango_is_used_unless_the_user_names_their_own(wheel_on_windows, monkeypatch):
    assert pango.bundled_pango() == wheel_on_windows
    monkeypatch.setenv("WEASYPRINT_DLL_DIRECTORIES", r"C:\msys64\ucrt64\bin")
    assert pango.bundled_pango() is None


def test_a_wheel_without_the_libraries_is_passed_over(wheel_on_windows):
    (wheel_on_windows / "CORE_MANIM_pangoft2-1.0-0.dll").unlink()
    assert pango.bundled_pango() is None


def test_a_missing_pango_is_answered_with_the_command_that_installs_it(monkeypatch):
    Path("weasyprint.py").write_text("raise OSError('cannot load library')")
    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    assert "apt install libpango" in refusal(pango.load_weasyprint.__wrapped__)


def test_a_font_in_any_folder_gets_an_ascii_path():
    font = Path("字体.ttf")
    font.write_bytes(b"outlines")
    for path in (ascii_path(font), ascii_path(b"outlines")):
        assert path.isascii() and Path(path).read_bytes() == b"outlines"

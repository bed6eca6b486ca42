import os
from pathlib import Path

import pytest
from helpers import refusal
from volucert._ground.encoding import decode
from volucert._ground.files import check_writable, read_bytes, readable, safe_name, write_file


def test_nothing_is_overwritten_unasked():
    write_file(Path("a"), b"one")
    write_file(Path("a"), b"one")
    assert "already exists" in refusal(write_file, Path("a"), b"two")
    assert Path("a").read_bytes() == b"one"


def test_a_failed_write_leaves_the_old_file_and_nothing_else(monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write_file(Path("a"), b"one")
    monkeypatch.setattr(os, "fsync", full)
    assert "no space is left" in refusal(write_file, Path("a"), b"two", overwrite=True)
    assert [(path.name, path.read_bytes()) for path in Path().iterdir()] == [("a", b"one")]


@pytest.fixture
def on_windows(monkeypatch):
    monkeypatch.setattr("volucert._ground.file_names.ON_WINDOWS", True)


@pytest.mark.parametrize("name", ["NUL", "con.pdf", "aux/a.pdf", "C-1:2.pdf", "a?.pdf", "a.pdf.", "a /b.pdf"])
def test_a_name_that_windows_would_lose_is_refused_there(on_windows, name):
    assert "cannot hold a file of this name" in refusal(write_file, Path(name), b"one")
    assert not list(Path().iterdir())
    write_file(Path("console/../a.b c.pdf"), b"one")


def test_a_file_that_a_viewer_holds_open_is_kept_and_named(on_windows, monkeypatch):
    def held(*_):
        raise PermissionError(13, "Access is denied")

    write_file(Path("a.pdf"), b"one")
    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr("time.sleep", lambda _: None)
    assert "a.pdf: is open in another program" in refusal(write_file, Path("a.pdf"), b"two", overwrite=True)
    assert [(path.name, path.read_bytes()) for path in Path().iterdir()] == [("a.pdf", b"one")]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("x" * 256, "too long"),
        ("a\0b", "cannot hold"),
        ("file/b", "is a file, not a folder"),
        (".", "name a file"),
    ],
)
def test_what_cannot_be_written_is_known_beforehand(name, words):
    Path("file").touch()
    assert words in refusal(check_writable, Path(name))
    assert words in refusal(write_file, Path(name), b"one")
    check_writable(Path("new/folder/a.pdf"))
    assert [path.name for path in Path().iterdir()] == ["file"]


def test_a_name_in_foreign_bytes_is_made_readable():
    assert readable("样品/" + os.fsdecode("移液器.toml".encode("gbk")) + ": x") == "样品/移液器.toml: x"
    assert readable("a\udcff\ud800") == "a\ufffd\ufffd"


def test_a_large_file_is_refused():
    Path("a").write_bytes(bytes(1_000_001))
    assert "limit of 1 MB" in refusal(read_bytes, Path("a"), 1_000_000)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("../../etc/x", "etc_x"),
        ("C/2026:1", "C_2026_1"),
        ("NUL", "_NUL"),
        ("com¹.pdf", "_com¹.pdf"),
        ("x" * 149 + ".y", "x" * 149),
        (os.fsdecode("移液器".encode("gbk")), "移液器"),
        ("", "unnamed"),
        ("蒙校字-1", "蒙校字-1"),
    ],
)
def test_file_names(text, name):
    assert safe_name(text) == name


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (text, encoding)
        for text in ("100 μL", "20 ℃", "质量(mg),水温", "内蒙古计量测试研究院")
        for encoding in ("gbk", "utf-16", "utf-8-sig")
    ]
    + [(text, "cp932") for text in ("100 μL", "20 ℃", "質量(mg),設定容量", "見本校正センター", "水温")]
    + [(text, "cp1252") for text in ("100 µL", "20 °C", "Müller & Söhne, Prüfgröße ±1")]
    + [("mass,1.0", "utf-16-le"), ("mass,1.0", "utf-16-be")],
)
def test_encodings(text, encoding):
    assert decode(text.encode(encoding)).text == text

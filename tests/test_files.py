import os
from pathlib import Path

import pytest
from helpers import refusal
from volucert._encoding import decode
from volucert._files import read_bytes, safe_name, write_file


def test_nothing_is_overwritten_unasked():
    write_file(Path("a"), b"one")
    write_file(Path("a"), b"one")
    assert "--force" in refusal(write_file, Path("a"), b"two")
    assert Path("a").read_bytes() == b"one"


def test_a_failed_write_leaves_the_old_file_and_nothing_else(monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write_file(Path("a"), b"one")
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in refusal(write_file, Path("a"), b"two", overwrite=True)
    assert [(path.name, path.read_bytes()) for path in Path().iterdir()] == [("a", b"one")]


def test_a_large_file_is_refused():
    Path("a").write_bytes(bytes(1_000_001))
    assert "limit of 1 MB" in refusal(read_bytes, Path("a"), 1_000_000)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("../../etc/x", "etc_x"),
        ("C/2026:1", "C_2026_1"),
        ("NUL", "_NUL"),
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

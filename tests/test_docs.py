"""The manual's commands, run as written. A TOML block that starts with a file's name is saved under it."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT, pages

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page):
    return re.findall(
        r"^```(sh|toml|python)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(kind != "toml" for kind, _ in blocks(page))],
    ids=lambda page: page.name,
)
def test_commands_run(page, examples, cli, monkeypatch):
    for kind, text in blocks(page):
        if kind == "python":
            subprocess.run([sys.executable, "-c", text], check=True)
        elif kind == "toml" and (name := re.match(r"# (\S+\.toml)\n", text)):
            Path(name[1]).parent.mkdir(exist_ok=True)
            Path(name[1]).write_text(text, encoding="utf-8")
        for program, *arguments in map(shlex.split, text.splitlines()) if kind == "sh" else ():
            if program == "volucert":
                run = cli(*arguments)
                assert run.code == 0, (arguments, run.out, run.err)
            elif program == "export":
                monkeypatch.setenv(*arguments[0].split("="))
            else:
                subprocess.run(
                    [sys.executable if program == "python" else program, *arguments],
                    check=True,
                    env=os.environ,
                )
    if page.name == "tutorial.md":
        assert all(
            words in " ".join(pages(Path("verified.pdf").read_bytes()))
            for words in ("JJG 646-2006", "Appearance", "until 1 March 2027", "Range")
        )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert [
        link
        for link in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
        if not (page.parent / link).exists()
    ] == []


def test_the_figures_traced_by_hand_are_todays(examples, cli):
    traced = (ROOT / "docs/method.md").read_text(encoding="utf-8").partition("For 100 µL as left")[2]
    explained = cli("evaluate", examples / "pipette.toml", "--explain").out
    assert [figure for figure in re.findall(r"\d+\.\d+", traced) if figure not in explained] == []


def test_the_formats_examples_are_one_sound_standard(cli):
    page = ROOT / "docs/standard-format.md"
    Path("xs.toml").write_text(
        "\n".join(text for kind, text in blocks(page) if kind == "toml"), encoding="utf-8"
    )
    checked = cli("standards", "check", "xs.toml")
    assert (checked.code, checked.out) == (
        0,
        "xs-12:2026: no faults; 1 figures of worked examples agree\n",
    ), checked.err
    assert cli("standards", "try", "xs.toml").code == 0


def test_the_format_lists_every_key():
    from volucert._authoring.schema import schema

    found = schema("standard")
    parts = [part for name, part in found["$defs"].items() if name not in ("Source", "Overlay")]
    keys = {key for part in parts for key in part.get("properties", ())} - {"source"}
    listed = re.findall(
        r"^\| `(\w+)", (ROOT / "docs/standard-format.md").read_text(encoding="utf-8"), re.MULTILINE
    )
    assert keys - set(listed) == set()

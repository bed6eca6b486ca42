"""A lab's own standard, as it changes between certificates."""

from pathlib import Path

from helpers import house, record, save
from volucert._standard.catalogue import Catalogue

SOURCE = {"document": "SOP 12", "grade": "own"}


def issue(cli, serial, percent, *options, revision=1):
    house(revision=revision, limits={"house": {"systematic_percent": percent, "source": SOURCE}})
    data = record() | {"standard": "house:1"}
    data["instrument"]["serial"] = serial
    return cli(
        "issue",
        save("r.toml", data),
        "--register",
        "register.sqlite",
        "--standards-dir",
        "standards",
        *options,
    )


def test_one_revision_has_one_content(cli):
    assert issue(cli, "S-1", "5").code == issue(cli, "S-2", "5").code == 0
    refused = issue(cli, "S-3", "4")
    assert refused.code == 2 and "raise the revision" in refused.err
    assert issue(cli, "S-3", "4", revision=2).code == 0 and cli("audit").code == 0


def test_comments_and_worked_examples_are_no_change():
    before = Catalogue([house()]).get("house:1").own_content
    path = Path("standards/house.toml")
    path.write_text("# A comment\nexamples = []\n" + path.read_text(encoding="utf-8"), encoding="utf-8")
    assert Catalogue(["standards"]).get("house:1").own_content == before != ""
    assert Catalogue().get("iso-8655:2022").own_content == ""


def test_recheck_reads_the_labs_own_and_says_which_it_cannot_find(cli):
    issue(cli, "S-1", "5")
    house(revision=2, limits={"house": {"systematic_percent": "0.001", "source": SOURCE}})
    blind = cli("recheck", "--register", "register.sqlite")
    assert blind.code == 0 and "were not found" in blind.err and "house:1" in blind.err
    save("lab.toml", {"standards_dir": "standards"})
    found = cli("recheck", "--register", "register.sqlite")
    assert (found.code, found.err) == (1, "")


def test_issue_warns_of_untranslated_texts(cli):
    Path("own").mkdir()
    Path("own/de.po").write_text('msgid "Customer"\nmsgstr "Kunde"\n', encoding="utf-8")
    data = record()
    data["lab"]["locales_dir"] = "own"
    issued = cli("issue", save("r.toml", data), "--register", "register.sqlite", "--lang", "de")
    assert issued.code == 0 and "have no translation into de" in issued.err

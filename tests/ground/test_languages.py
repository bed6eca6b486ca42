import re
from pathlib import Path

import pytest
import volucert
from catalogue_texts import marked_texts
from helpers import EXAMPLES, RECORDS, evaluated, pages, record, refusal, save
from volucert._certificate.document import Document
from volucert._ground.language import language

CODES_AND_SYMBOLS = {"Volucert", "Felix", "Rodrigues", "hPa", "kPa", "mg", "mm", "Ex", "In", "cg", "ch"}


@pytest.mark.parametrize("code", ["zh", "ja"])
def test_a_catalogue_has_every_text_and_no_other(code):
    assert set(language(code).catalogue) == set(marked_texts())


@pytest.mark.parametrize("code", ["zh", "ja"])
@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_no_english_is_left_but_codes_and_symbols(path, code):
    result = evaluated(path)
    for raw in (False, True):
        page = re.sub(
            r"<style.*?</style>|<[^>]+>|&\w+;", " ", Document(result, code, raw=raw).html, flags=re.DOTALL
        )
        page = page.replace(result.standard.id, "").replace(result.standard.sha256[:12], "")
        assert {
            word for word in re.findall(r"[A-Za-z]{2,}", page) if not word.isupper()
        } - CODES_AND_SYMBOLS - {"mL"} == set()


def test_the_terminal_follows_lang(cli):
    assert "判定：合格" in cli("evaluate", EXAMPLES / "pipette.toml", "--lang", "ja", "--explain").out
    assert (
        "无法识别“humidty”"
        in cli("evaluate", save("r.toml", record(conditions={"humidty": 50})), "--lang", "zh").err
    )


def test_a_lab_adds_a_language_with_one_file(cli):
    assert cli("new", "--language", "de", "-o", "locales/de.po").code == 0
    text = Path("locales/de.po").read_text(encoding="utf-8")
    for english, german in {
        "Calibration Certificate": "Kalibrierschein",
        "Pass": "Bestanden",
        "Piston pipette": "Kolbenhubpipette",
    }.items():
        text = text.replace(f'msgid "{english}"\nmsgstr ""', f'msgid "{english}"\nmsgstr "{german}"')
    Path("locales/de.po").write_text(text, encoding="utf-8")
    run = cli(
        "certify", save("r.toml", record(lab={"locales_dir": "locales"})), "--lang", "de", "-o", "r.pdf"
    )
    assert "no translation into de" in run.err
    printed = " ".join(pages(Path("r.pdf").read_bytes()))
    assert all(
        word in printed
        for word in ("Kalibrierschein", "Bestanden", "Kolbenhubpipette", "2. März 2026", "100,033")
    )
    assert volucert.verify("r.pdf").ok


def test_a_translation_that_loses_a_figure_is_refused():
    Path("de.po").write_text('msgid "Page {page} of {pages}"\nmsgstr "Seite {page}"\n')
    assert "{pages}" in refusal(language, "de", Path())

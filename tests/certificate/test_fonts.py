import importlib.util
import io
import os
import re
import subprocess
from pathlib import Path

import pypdfium2
import pytest
import volucert
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from helpers import COMMAND, evaluated, pages, record, refusal, result_of, save
from volucert import certify
from volucert._certificate.pages.line_breaks import with_whole_words


def squeezed(text):
    return "".join(text.split())


def font_of(script):
    return str(
        next(Path(importlib.util.find_spec(f"fontpkg_noto_sans_{script}").origin).parent.rglob("*.ttf"))
    )


def ink(pdf, character):
    """Text can be extracted where a page shows nothing or boxes, so the glyph is looked at."""
    page = pypdfium2.PdfDocument(pdf)[0]
    text, height = page.get_textpage(), page.get_height()
    left, bottom, right, top = text.get_charbox(text.search(character).get_next()[0], loose=True)
    image = page.render(4).to_pil().convert("L")
    cut = image.crop([round(4 * edge) for edge in (left, height - top, right, height - bottom)])
    return sum(cut.histogram()[:128])


@pytest.mark.parametrize("lang", ["zh", "ja"])
def test_rare_characters_are_drawn_and_can_be_copied(lang):
    name = "髙﨑𠮷喆骨直日 Łódź ş č ő ₂"
    pdf = volucert.certify(result_of(record(customer={"name": name})), lang)
    assert squeezed(name) in squeezed(pages(pdf)[0])
    glyphs = {round(ink(pdf, character), -1) for character in "髙﨑喆骨直日"}
    assert len(glyphs) >= 5 and min(glyphs) > 100


@pytest.mark.parametrize("name", ["Viện Thị Định", "Nguyễn Đặng Ỹ ậ ị į ǰ", "Ọ̀ṣun ẹ́ office"])
def test_accented_letters_are_right_in_the_text_layer(name):
    pdf = certify(result_of(record(lab={"name": name}, customer={"name": name})), form="compact")
    for text in (pages(pdf)[0], pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range()):
        assert squeezed(text).count(squeezed(name)) == 2
        assert "Calibration Certificate" in text
    assert volucert.verify(pdf).ok


@pytest.mark.parametrize(("name", "code"), [("Lab ก", "U+0E01"), ("Lab 🧪", "U+1F9EA")])
def test_a_character_with_no_font_is_named_with_the_remedy(name, code):
    message = refusal(volucert.certify, result_of(record(customer={"name": name})))
    assert re.search(rf"customer\.name: .*{re.escape(code)}.*fonts = ", message)


@pytest.mark.parametrize(("name", "letter"), [("ห้องปฏิบัติการ 12", "ง"), ("مختبر المعايرة ABC", "ة")])
def test_a_lab_adds_fonts_for_other_scripts(name, letter):
    lab = {"fonts": [font_of("thai"), font_of("arabic")], "name": name}
    pdf = certify(evaluated(save("r.toml", record(lab=lab, customer={"name": name}))), form="compact")
    assert ink(pdf, letter) > 30
    assert volucert.verify(pdf).to_dict()["problems"] == []
    assert "no font has" in refusal(volucert.certify, result_of(record(customer={"name": name})))


def square_font(path, **os2):
    """An OpenType font with CFF outlines, whose Hebrew alef is a filled square."""
    pen = T2CharStringPen(1000, None)
    pen.moveTo((100, 0))
    for corner in ((900, 0), (900, 700), (100, 700)):
        pen.lineTo(corner)
    pen.closePath()
    glyphs = {".notdef": T2CharStringPen(1000, None).getCharString(), "alef": pen.getCharString()}
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({0x5D0: "alef"})
    builder.setupCFF("Square", {}, glyphs, {})
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Square", "styleName": "Regular"})
    builder.setupOS2(**os2)
    builder.setupPost()
    builder.save(path)


def test_a_labs_font_may_have_cff_outlines_and_must_allow_embedding():
    square_font("free.otf", fsType=0)
    square_font("bound.otf", fsType=2)
    Path("text.ttf").write_text("no font")

    def certified(font):
        data = record(lab={"fonts": [font]}, customer={"name": "א"})
        return certify(evaluated(save("r.toml", data)), form="compact")

    assert ink(certified("free.otf"), "א") > 400
    assert "bound.otf: this font's licence" in refusal(certified, "bound.otf")
    assert "text.ttf: expected a TrueType" in refusal(certified, "text.ttf")
    assert "absent.ttf: no such file" in refusal(certified, "absent.ttf")


@pytest.mark.parametrize(
    ("lang", "word", "sentence"),
    [
        ("zh", "扩展不确定度", "{}，测量结果的扩展不确定度。"),
        ("ja", "トレーサビリティ", "{}、結果のトレーサビリティを示す。"),
    ],
)
def test_no_line_ends_inside_a_word(lang, word, sentence):
    notes = [sentence.format("一、" * 25 + "一" * length) for length in range(1, 24)]
    pdf = certify(result_of(record(certificate={"notes": notes})), lang, form="compact")
    text = "\n".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(io.BytesIO(pdf)))
    assert text.count(word) == squeezed(text).count(word) >= len(notes)


def test_joiners_stay_out_of_styles_and_attributes():
    html = '<style>a { content: "校准，证书" }</style><img src="校准，证书.png">'
    assert with_whole_words(html + "校准，证书") == html + "校\u2060准，证\u2060书"


def test_the_temporary_folders_name_changes_nothing():
    path = save("r.toml", record())
    Path("临时é").mkdir()
    variables = {"TMPDIR": str(Path("临时é").absolute()), "LC_ALL": "C", "PYTHONUTF8": "0"}
    subprocess.run([*COMMAND, "certify", path, "-o", "r.pdf"], env={**os.environ, **variables}, check=True)
    assert Path("r.pdf").read_bytes() == volucert.certify(evaluated(path))


def test_a_full_temporary_folder_is_a_clear_message():
    limited = ["sh", "-c", 'ulimit -f 300 && exec "$@"', "sh"]
    run = subprocess.run(
        [*limited, *COMMAND, "certify", save("r.toml", record())], capture_output=True, text=True
    )
    assert run.returncode == 2 and "temporary folder" in run.stderr and "Traceback" not in run.stderr

import json
from pathlib import Path

import pytest
import volucert
from helpers import house, record, result_of, save, summary
from issued_files import edited, problems, with_replaced
from pypdf.annotations import FreeText, Link
from pypdf.generic import NameObject, NumberObject, RectangleObject
from volucert._certificate.document import Document

FAILING = record(series=[{"unit": "mg", "readings": [98.71, 98.8, 98.65, 98.77, 98.69]}])


@pytest.fixture(scope="module")
def honest():
    return volucert.certify(result_of(FAILING))


def forged(old, new, *, listed_too=False, data=FAILING):
    """Pages that say something else, with digests that fit."""
    document = Document(result_of(data))
    assert old in document.html
    document.html = document.html.replace(old, new)
    if listed_too:
        listed = document.attachments["document.json"].decode()
        assert old in listed
        document.attachments["document.json"] = listed.replace(old, new).encode()
    return document.pdf()


def test_an_untouched_certificate_is_consistent_and_no_more(honest):
    report = volucert.verify(honest).to_dict()
    assert (report["ok"], report["corrections"]) == (True, [])
    assert "exactly as it ships" in str(report["established"])
    assert "consistency only" in str(report["not_established"])
    assert "Only the register or a signature can confirm the appearance" in str(report["not_established"])


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("record.toml", b"98.71", b"98.72", "The embedded result has"),
        ("record.toml", b"Example Customer", b"Another", "do not show “Another”"),
        ("record.toml", b"[instrument]", b"[instrument", "Cannot be recomputed"),
        ("result.json", b'"verdict": "fail"', b'"verdict": "pass"', "at verdict"),
        ("standard.json", b"0.8,0.3]", b"8.0,0.3]", "differs from the one that ships"),
        ("document.json", b'"format": 2', b'"format": 3', "upgrade"),
        ("document.json", b'"format": 2', b'"format": 1', "missing or damaged"),
        ("document.json", b'"shown"', b'"other"', "missing or damaged"),
        ("document.json", b'"what": "row"', b'"what": "name"', "The printed row"),
        ("document.json", b'"what": "verdict"', b'"what": "name"', "The verdict on the pages"),
    ],
)
def test_a_forged_file_is_caught(honest, name, old, new, words):
    assert words in problems(with_replaced(honest, name, old, new))


@pytest.mark.parametrize("listed_too", [False, True])
@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("result: Fail", "result: Pass", "The verdict on the pages"),
        ("Fail", "Pass", "The printed row"),
        ("99.0", "99.9", "The printed row"),
    ],
)
def test_forged_pages_are_caught_even_if_their_list_agrees(old, new, words, listed_too):
    assert words in problems(forged(old, new, listed_too=listed_too))


def test_the_three_questions_are_answered_apart(honest):
    def answers(pdf, **options):
        report = volucert.verify(pdf, **options).to_dict()
        return report["issued_by_lab"], report["pages_agree"], report["engine_agrees"]

    register = volucert.Register("r.db")
    issued = register.issue(result_of(FAILING)).pdf
    assert answers(issued, register=register) == (True, True, True)
    assert answers(honest, register=register) == (False, True, True)
    assert answers(forged("result: Fail", "result: Pass")) == (None, False, True)
    assert answers(with_replaced(honest, "record.toml", b"98.71", b"98.72")) == (None, True, False)


def test_a_second_verdict_is_caught():
    assert "The verdict on the pages" in problems(forged("</body>", "<p>Overall result: Pass</p></body>"))


def test_a_qualification_cannot_be_dropped():
    data = record(series=[summary(97.0), summary(99.7, stage="as_left")])
    (text,) = (
        one["text"] for one in result_of(data).to_dict()["qualifications"] if one["id"] == "failed_as_found"
    )
    assert "leave out a qualification" in problems(forged(text, "", data=data))


@pytest.mark.parametrize(
    "change",
    [
        lambda writer: writer.add_annotation(0, FreeText(text="Pass", rect=(50, 100, 300, 200))),
        lambda writer: writer.add_annotation(0, Link(rect=(50, 100, 300, 200), url="x:", border=[0, 0, 90])),
        lambda writer: writer.pages[0].merge_page(writer.pages[1]),
        lambda writer: writer.remove_page(len(writer.pages) - 1),
    ],
)
def test_an_edited_covered_or_dropped_page_is_caught(honest, change):
    assert problems(edited(honest, lambda writer: None)) == ""
    assert "were changed" in problems(edited(honest, change))


@pytest.mark.parametrize("rectangle", [(0, 590, 595.3, 841.9), (0, 0, 595.3, 600), (0, 0, 400, 841.9)])
@pytest.mark.parametrize("boxes", [["CropBox"], ["MediaBox"], ["MediaBox", "TrimBox", "BleedBox"]])
def test_a_cropped_page_is_caught(honest, boxes, rectangle):
    def crop(writer):
        writer.pages[1].update({NameObject(f"/{box}"): RectangleObject(rectangle) for box in boxes})

    assert "cropped or turned after the PDF was made: 2." in problems(edited(honest, crop))


def test_a_turned_page_is_caught(honest):
    turn = {NameObject("/Rotate"): NumberObject(180)}
    assert "cropped or turned" in problems(edited(honest, lambda writer: writer.pages[0].update(turn)))


@pytest.mark.parametrize("form", ["full", "compact"])
@pytest.mark.parametrize("lang", ["en", "ja+en"])
def test_names_and_notes_raise_no_alarm(lang, form):
    notes = ["Previous certificate: Fail", "It said: Overall result: Pass", "総合判定：合格"]
    data = record(
        customer={"name": "Viện Thị Định, oﬃce soft\xadhyphen"},
        certificate={"notes": notes},
        lab={"paper": "Letter", "form": form},
        series=FAILING["series"],
    )
    assert problems(volucert.certify(result_of(data), lang)) == ""


def test_a_templates_link_raises_no_alarm():
    Path("own").mkdir()
    block = '{% block legal %}{{ super() }}<p><a href="https://lab.invalid/">Our terms</a></p>{% endblock %}'
    Path("own/certificate.html").write_text("{% extends layout %}" + block, encoding="utf-8")
    path = save("r.toml", record(lab={"templates_dir": "own"}))
    assert problems(volucert.certify(volucert.evaluate(volucert.load_record(path)))) == ""


def test_what_is_no_certificate(honest, cli):
    Path("x.pdf").write_bytes(honest[:3000])
    assert [cli("verify", name).code for name in ("x.pdf", "absent.pdf")] == [1, 2]
    assert "a draft" in problems(volucert.certify(result_of(FAILING), draft=True))


def test_a_users_standard_travels_with_the_certificate():
    pdf = volucert.certify(result_of(record(standard="house:1"), standards_dirs=[house()]))
    report = volucert.verify(pdf).to_dict()
    assert report["ok"]
    assert "not one that ships" in str(report["not_established"])


def test_a_dcc_is_checked_through_the_register_or_its_pdf(cli):
    issued = json.loads(cli("issue", save("r.toml", record()), "--register", "r.db", "--json").out)
    dcc, with_register = Path(issued["dcc"]), ("--register", "r.db")
    assert [cli("verify", dcc, *flags).code for flags in ((), with_register)] == [0, 0]
    honest = dcc.read_bytes()
    dcc.write_bytes(honest.replace(b"Example Customer", b"Another"))
    for flags in ((), with_register):
        run = cli("verify", dcc, *flags)
        assert run.code == 1
        assert "byte for byte" in run.out
    Path("alone.xml").write_bytes(honest)
    assert "name the register" in cli("verify", "alone.xml").err
    cli("issue", "r.toml", *with_register, "--amends", issued["number"], "--reason", "Typo")
    assert "was replaced by" in cli("verify", "alone.xml", *with_register).out

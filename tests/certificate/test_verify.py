import hashlib
import io
from pathlib import Path

import pypdf
import pytest
import volucert
from helpers import house, make_key, record, refusal, result_of, save, summary
from pypdf.annotations import FreeText
from volucert._certificate.document import Document

FAILING = record(series=[{"unit": "mg", "readings": [98.71, 98.8, 98.65, 98.77, 98.69]}])


def problems(pdf, **options):
    return " ".join(volucert.verify(pdf, **options).to_dict()["problems"])


def forged(html=("", ""), **files):
    """Made by one who knows the format: the pages' digests are right."""
    document = Document(result_of(FAILING))
    assert html[0] in document.html
    document.html = document.html.replace(*html)
    for name, (old, new) in files.items():
        (key,) = (key for key in document.attachments if key.startswith(name))
        assert old in document.attachments[key]
        document.attachments[key] = document.attachments[key].replace(old, new)
    return document.pdf()


def test_an_untouched_certificate_is_consistent_and_no_more():
    report = volucert.verify(forged()).to_dict()
    assert (
        report["ok"]
        and "exactly as it ships" in str(report["established"])
        and "consistency only" in str(report["not_established"])
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"record": (b"98.71", b"98.72")}, "The embedded result has"),
        ({"record": (b"Example Customer", b"Another")}, "do not show “Another”"),
        ({"record": (b"[instrument]", b"[instrument")}, "Cannot be recomputed"),
        ({"result": (b'"verdict": "fail"', b'"verdict": "pass"')}, "at verdict"),
        ({"standard": (b"0.8,0.3]", b"8.0,0.3]")}, "differs from the one that ships"),
        ({"html": ("result: Fail", "result: Pass")}, "The verdict on the pages"),
        (
            {"html": ('<div class="overall fail">Overall result: Fail', "<div>Overall result: Pass")},
            "The verdict on the pages",
        ),
        ({"html": (">Fail</td>", ">Pass</td>")}, "The printed row"),
        ({"html": ("<td>99.0", "<td>99.9")}, "The printed row"),
        ({"document": (b'"format": 1', b'"format": 2')}, "upgrade"),
    ],
)
def test_an_alteration_is_caught(changes, words):
    assert words in problems(forged(**changes))


def test_an_edited_covered_or_dropped_page_is_caught():
    def edited(change):
        writer, stream = pypdf.PdfWriter(clone_from=io.BytesIO(forged())), io.BytesIO()
        change(writer)
        writer.write(stream)
        return problems(stream.getvalue())

    assert edited(lambda writer: None) == ""
    assert "were changed" in edited(
        lambda writer: writer.add_annotation(0, FreeText(text="Pass", rect=(50, 100, 300, 200)))
    )
    assert "were changed" in edited(lambda writer: writer.pages[0].merge_page(writer.pages[1]))
    assert "were changed" in edited(lambda writer: writer.remove_page(len(writer.pages) - 1))


def test_what_is_no_certificate(cli):
    Path("x.pdf").write_bytes(forged()[:3000])
    assert [cli("verify", name).code for name in ("x.pdf", "absent.pdf")] == [1, 2]


def test_a_users_standard_travels_with_the_certificate():
    pdf = volucert.certify(result_of(record(standard="house:1"), standards_dirs=[house()]))
    report = volucert.verify(pdf).to_dict()
    assert report["ok"] and "not one that ships" in str(report["not_established"])


def test_signatures():
    (key, own), (_, stranger) = make_key(), make_key("Stranger")
    pdf = volucert.certify(result_of(record(series=[summary(99.7)])), signer=volucert.Signer(key, "secret"))
    assert problems(pdf, trust=[own]) == problems(pdf) == ""
    assert "vouch" in problems(pdf, trust=[stranger])
    assert "added" in problems(pdf + b"\n% more\n", trust=[own])
    assert "changed after signing" in problems(pdf.replace(b"%\xf0", b"%\xf1", 1), trust=[own])
    assert "not signed" in problems(forged(), trust=[own])
    assert "password is wrong" in refusal(volucert.Signer, key, "guess")


def test_the_password_comes_from_the_environment_and_is_written_nowhere(cli, monkeypatch):
    key, own = make_key(password=(password := hashlib.sha256(b"x").hexdigest()))
    path = save("r.toml", record(lab={"signing_key": str(key)}))
    assert "VOLUCERT_KEY_PASSWORD" in cli("issue", path, "--sign", "--register", "r.db").err
    monkeypatch.setenv("VOLUCERT_KEY_PASSWORD", password)
    assert cli("issue", path, "--sign", "--register", "r.db").code == 0
    assert cli("verify", "C-2026-0001.pdf", "--trust", own, "--register", "r.db").code == 0
    embedded = pypdf.PdfReader("C-2026-0001.pdf").attachments["record.toml"][0]
    assert b".p12" not in embedded and not any(
        password.encode() in file.read_bytes() for file in Path().iterdir()
    )

"""What a standard declares reaches both forms, the raw record and the DCC."""

import html
import re

import pytest
import volucert
from helpers import EXAMPLES, ROOT, evaluated, record, result_of
from volucert import certify
from volucert._certificate.document import Document
from volucert._ground.language import language

PHOTOMETRIC = ROOT / "tests/standard/photometric"


def plain(markup):
    return " ".join(html.unescape(re.sub(r"<style.*?</style>|<[^>]*>", " ", markup, flags=re.DOTALL)).split())


def documents(result, lang="en"):
    """The words of the full form, the compact form and the DCC."""
    forms = [Document(result, lang, form=form).html for form in ("full", "compact")]
    return [plain(markup) for markup in (*forms, volucert.dcc(result, lang).decode())]


def raw(result, lang="en"):
    return plain(Document(result, lang, raw=True).html)


@pytest.mark.parametrize(
    ("name", "lang", "wanted"),
    [
        (
            "pipette-jjg",
            "zh",
            ["检定证书", "有效期至：2027年3月1日", "密合性", "单次最大误差", "法计第 0001 号"],
        ),
        ("pipette-leaking", "zh", ["检定结果通知书", "密合性", "不合格"]),
        ("one-mark-pipette-jjg", "en", ["Overall result: Conforms", "Outflow time", "has been verified"]),
        ("routine-check", "en", ["Check Report", "It is not a calibration."]),
    ],
)
def test_titles_sentences_inspections_and_columns(name, lang, wanted):
    for text in documents(evaluated(EXAMPLES / f"{name}.toml"), lang):
        assert [words for words in wanted if words not in text] == []


def test_a_users_own_standard_with_no_weighing():
    result = volucert.evaluate(
        volucert.load_record(PHOTOMETRIC / "record.toml"), standards_dirs=[PHOTOMETRIC]
    )
    wanted = [
        "Certificate of Approval",
        "Approved",
        "Fine",
        "Leak test",
        "L 26-7",
        "Expectable error",
        "A730",
    ]
    for text in documents(result):
        assert [words for words in wanted if words not in text] == []
    assert all(
        words in raw(result)
        for words in ("Leak test: Pass", "Class assigned: Fine", "A520 before the delivery", "A730")
    )
    assert volucert.verify(certify(result, form="compact")).to_dict()["problems"] == []


def test_the_command_line_announces_the_documents_own_word(cli):
    run = cli("certify", EXAMPLES / "pipette-leaking.toml", "--form", "compact", "-o", "r.pdf")
    assert "Does not conform" in run.out


def test_a_record_with_no_series():
    result = evaluated(EXAMPLES / "pipette-leaking.toml")
    for text in (*documents(result)[:2], raw(result)):
        assert "Nothing was measured" in text and "Leaks at the seal" in text
    assert "Raw Record of Verification" in raw(result)


@pytest.mark.parametrize(("lang", "word"), [("en", "calibrat"), ("zh", "校准"), ("ja", "校正")])
def test_a_check_report_needs_no_budget_and_has_no_label_of_a_calibration(lang, word):
    result = result_of(record(standard="routine-check:1", equipment=None))
    sentences = [
        result.document.attestation,
        *result.statements,
        *(one.message for one in result.qualifications),
    ]
    standards_own = "|".join(re.escape(" ".join(language(lang)(one).split())) for one in sentences)
    for text in (*documents(result, lang)[:2], raw(result, lang)):
        assert re.findall(f".{{,30}}{word}.{{,30}}", re.sub(standards_own, "", text), re.IGNORECASE) == []

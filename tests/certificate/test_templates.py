"""A lab's own templates."""

import io
import re
import shutil
from pathlib import Path

import pypdf
import pytest
import volucert
from helpers import evaluated, exact, pages, record, refusal, save, summary
from PIL import Image
from volucert import certify
from volucert._certificate.document import Document
from volucert._certificate.text_search import is_on, squeezed
from volucert._ground.language import language

RELEASE_TEMPLATES = Path(__file__).with_name("release_templates")
ADJUSTED = [summary(98.0), summary(100.1, stage="as_left")]


def with_template(content, block="legal", **changes):
    Path("own").mkdir(exist_ok=True)
    Path("own/certificate.html").write_text(
        f"{{% extends layout %}}{{% block {block} %}}{content}{{% endblock %}}", encoding="utf-8"
    )
    return evaluated(save("r.toml", exact(lab={"templates_dir": "own"}, **changes)))


@pytest.mark.parametrize(("lang", "form"), [("en", "full"), ("zh", "full"), ("ja", "compact")])
def test_a_lab_overrides_a_block_and_loads_its_own_files(lang, form):
    result = with_template('<img src="mark.png"><p>Our own words</p>{{ super() }}')
    Image.new("RGB", (9, 9)).save("own/mark.png")
    first = pypdf.PdfReader(io.BytesIO(certify(result, lang, form=form))).pages[0]
    assert "Our own words" in first.extract_text() and len(first.images) == 1


@pytest.mark.parametrize(("lang", "form"), [("en", "full"), ("zh+en", "full"), ("ja", "compact")])
def test_plain_data_gives_the_same_page_as_our_own_objects(lang, form):
    own = Document(with_template("{{ super() }}", series=ADJUSTED), lang, form=form)
    usual = Document(evaluated(save("u.toml", exact(series=ADJUSTED))), lang, form=form)
    assert "".join(own.html.split()) == "".join(usual.html.split())


def test_what_a_template_may_read():
    uses = [
        "record.instrument.nominal",
        "record.date.strftime('%Y/%m')",
        "certificate['number']",
        "record.equipment.balance.accuracy.size",
        "record.series[0].deliveries() | length",
        "lab.model_dump().templates_dir",
        "standard.id",
        "verdict",
    ]
    page = Document(with_template("|".join(f"{{{{ {use} }}}}" for use in uses))).html
    assert "100 µL|2026/03|T-1|0.03 mg|10|own|iso-8655:2022|pass" in page


@pytest.mark.parametrize("lab", ["lab", "record.lab", "lab.model_dump()", "record.model_dump().lab"])
@pytest.mark.parametrize("use", ["read_text()", "write_text('changed')"])
def test_a_template_gets_no_path(lab, use):
    Path("outside.txt").write_text("kept")
    result = with_template(f"{{{{ {lab}.templates_dir.parent.joinpath('outside.txt').{use} }}}}")
    assert "the template fails" in refusal(volucert.certify, result)
    assert Path("outside.txt").read_text() == "kept"


def test_a_template_learns_nothing_of_the_machines_folders():
    page = Document(with_template("{{ lab }}{{ record }}{{ [lab] }}{{ lab.model_dump() }}{{ t(lab) }}")).html
    assert str(Path.cwd()) not in page


@pytest.mark.parametrize(
    "content",
    [
        '<img src="../r.toml">',
        '<img src="%2e%2e/r.toml">',
        '<link rel="stylesheet" href="https://lab.invalid/x.css">',
        "{{ lab.parse_file('r.toml') }}",
        "{{ lab.model_copy() }}",
        "{{ lab._source }}",
        "{{ one.locale }}",
        "{{ ''.__class__.__mro__ }}",
        '{% include "../r.toml" %}',
        '{% include "link.html" %}',
        "{% if %}",
    ],
)
def test_a_template_reaches_nothing_else(content):
    result = with_template(content)
    Path("own/link.html").symlink_to("../r.toml")
    assert "template" in refusal(volucert.certify, result)


def test_a_link_in_a_template_verifies():
    result = with_template('{{ super() }}<p><a href="https://lab.invalid/">Our terms</a></p>')
    assert volucert.verify(volucert.certify(result)).to_dict()["problems"] == []


@pytest.mark.parametrize(
    ("block", "content"),
    [
        ("results", ""),
        ("legal", "Overall result: Fail"),
        ("style", ".overall { display: none }"),
        ("style", ".stage { visibility: hidden }"),
    ],
)
def test_a_template_that_hides_or_misstates_a_result_gives_no_certificate(block, content):
    assert "would not verify" in refusal(volucert.certify, with_template(content, block))


@pytest.mark.parametrize("block", ["overall", "front"])
def test_a_verdict_that_a_template_leaves_out_is_printed_all_the_same(block):
    names = (
        "{{ t(lab.name) }} {{ t(record.customer.name) }} {{ record.instrument.serial }} {{ t(record.date) }}"
    )
    pdf = volucert.certify(with_template(names + " {{ certificate.number }}", block, series=ADJUSTED))
    assert "Overall result: Pass As found: Fail" in pages(pdf)[0]
    assert volucert.verify(pdf).ok


def test_a_labs_own_verdict_line_is_followed_by_the_limits_and_the_rule():
    pdf = volucert.certify(
        with_template("<p>Overall result: {{ t(words.verdicts[verdict]) }}</p>", "overall")
    )
    assert re.search(
        "Overall result: Pass .*Limits: ISO 8655-2:2022. Decision rule.* Dates, place", pages(pdf)[0]
    )


def test_a_template_cannot_drop_the_specimens_mark():
    result = with_template("", certificate={"specimen": True})
    Path("own/certificate.html").write_text("<p>All our own</p>")
    assert "SPECIMEN" in Document(result, draft=True).html


def test_one_pdf_is_read_back_for_each_look(monkeypatch):
    readings, reader = [], pypdf.PdfReader
    monkeypatch.setattr(pypdf, "PdfReader", lambda stream: readings.append(stream) or reader(stream))
    style = ".overall.fail { display: none }"
    for number in ("A-1", "A-2", "A-3"):
        certify(with_template(style, "style", certificate={"number": number}), form="compact")
    assert len(readings) == 1
    failing = with_template(style, "style", series=[summary(98.0)])
    assert "would not verify" in refusal(certify, failing, form="compact")


@pytest.mark.parametrize(("folder", "lang"), [("copied", "en"), ("cover", "ja")])
def test_a_whole_layout_of_release_657628f_still_works(folder, lang):
    shutil.copytree(RELEASE_TEMPLATES / folder, "own")
    series = [{"unit": "mg", "readings": [98.0, 98.1, 98.05]}, summary(99.8, stage="as_left")]
    result = evaluated(save("r.toml", record(lab={"templates_dir": "own"}, series=series)))
    pdf = volucert.certify(result, lang)
    assert volucert.verify(pdf).to_dict()["problems"] == []
    assert not result.traceable and not re.search("are traceable|トレーサブル", " ".join(pages(pdf)))
    qualifications = [language(lang)(one.message) for one in result.qualifications]
    assert qualifications and all(is_on(text, squeezed(pages(pdf)[0])) for text in qualifications)
    assert "98.05" in " ".join(pages(volucert.raw_record(result, lang)))


@pytest.mark.parametrize("block", ["letterhead", "heading"])
@pytest.mark.parametrize(("lang", "form"), [("en", "full"), ("zh+en", "full"), ("ja", "compact")])
@pytest.mark.parametrize("name", ['Müller & "Söhne"; {Lab}', "A long name, " * 12 + "Ltd"])
def test_headed_paper_gives_a_certificate_that_names_the_lab(block, lang, form, name):
    with_template('<div style="height: 30mm"></div>', block)
    result = evaluated(save("r.toml", record(lab={"templates_dir": "own", "name": name})))
    pdf = certify(result, lang, form=form)
    assert is_on(name, squeezed("".join(pages(pdf))))
    assert volucert.verify(pdf).to_dict()["problems"] == []

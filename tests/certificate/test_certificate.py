import io
import subprocess
import sys
from pathlib import Path

import pypdf
import pypdfium2
import pytest
import volucert
from helpers import EXAMPLES, MASSES, RECORDS, evaluated, pages, record, refusal, result_of, save, summary
from PIL import Image
from volucert import certify


def certified(path, lang="en", **options):
    return certify(evaluated(path), lang, **options)


def squeezed(text):
    return "".join(text.split())


@pytest.mark.parametrize(
    ("path", "lang"),
    [(path, ["en", "zh", "ja", "zh+en", "ja+en"][index % 5]) for index, path in enumerate(RECORDS)],
    ids=lambda value: getattr(value, "stem", value),
)
@pytest.mark.parametrize("form", ["full", "compact"])
def test_every_example_gives_a_certificate_that_verifies(path, lang, form):
    pdf = certified(path, lang, form=form)
    assert volucert.verify(pdf).to_dict()["problems"] == []
    number = volucert.load_record(path).certificate.number
    assert number and all(number in page for page in pages(pdf))


@pytest.mark.parametrize(("form", "count"), [("full", 2), ("compact", 1)])
def test_content_that_iso_17025_asks_for(form, count):
    printed = pages(certified(EXAMPLES / "pipette.toml", form=form))
    assert [f"Page {number} of {count}" in page for number, page in enumerate(printed, 1)] == [True] * count
    wanted = [
        "Calibration Certificate",
        "1 Example Road",
        "Volume room",
        "Example Diagnostics",
        "A17-2204",
        "Maker's own",
        "26 February 2026",
        "ISO 8655:2022",
        "M-26-012",
        "2027-01-31",
        "traceable",
        "100.4 kPa",
        "As found",
        "95.45 %",
        "simple acceptance",
        "Example Approver",
        "only for this item",
        "End of certificate",
    ]
    assert [text for text in wanted if text not in " ".join(printed)] == []
    assert "Recalibration" not in " ".join(printed)


@pytest.mark.parametrize("lang", ["en", "zh+en"])
def test_every_page_of_a_long_table_names_its_stage(lang):
    series = [
        summary(setting * 0.997, setting=f"{setting} µL", channel=channel, stage=stage)
        for stage in ("as_found", "as_left")
        for setting in (100, 50, 10)
        for channel in range(1, 25)
    ]
    data = record(instrument={"minimum": "10 µL", "channels": 24}, series=series)
    tabled = [page for page in pages(volucert.certify(result_of(data), lang)) if ">99.9" in page]
    assert len(tabled) >= 3
    assert all("As found" in page or "As left" in page for page in tabled)


def test_regional_layouts():
    chinese, japanese = (
        list(map(squeezed, pages(certified(EXAMPLES / name, lang))))
        for name, lang in (("micro-syringe.toml", "zh"), ("pipette-jis.toml", "ja"))
    )
    assert all(word in chinese[0] for word in ("校准证书", "校准员", "核验员", "批准人", "校准专用章"))
    assert ["原始记录号" in page for page in chinese] == [False, True, True]
    assert "说明" in chinese[1] and all(
        word in chinese[2] for word in ("校准结果", "校准点", "实际容量", "容量示值误差", "以下空白")
    )
    assert (
        all(
            word in japanese[0]
            for word in ("校正証明書", "校正項目", "証明します", "発行責任者", "総数3頁の1頁")
        )
        and "以上" in japanese[2]
    )


def test_the_same_input_gives_the_same_bytes_whatever_came_before():
    certified(EXAMPLES / "flask.toml", "zh")
    pdf = certified(EXAMPLES / "pipette.toml", "ja")
    subprocess.run(
        [
            sys.executable,
            "-m",
            "volucert",
            "certify",
            EXAMPLES / "pipette.toml",
            "--lang",
            "ja",
            "-o",
            "fresh.pdf",
        ],
        check=True,
    )
    assert pdf == Path("fresh.pdf").read_bytes()
    assert len(pdf) < 300_000
    reader = pypdf.PdfReader(io.BytesIO(pdf))
    assert b'part="3"' in reader.root_object["/Metadata"].get_data()
    assert set(reader.attachments) == {
        "dcc.xml",
        "document.json",
        "record.toml",
        "result.json",
        "standard.json",
    }
    assert str(EXAMPLES).encode() not in b"".join(content for (content,) in reader.attachments.values())


@pytest.mark.parametrize("lang", ["en", "zh+en", "ja"])
def test_long_names_stay_on_the_page(lang):
    long = "Donaudampfschifffahrtsgesellschaft" * 4 + " 計量標準総合センター" * 6
    pdf = volucert.certify(
        result_of(
            record(
                customer={"name": long, "address": long},
                lab={"name": long},
                instrument={"model": long},
                certificate={"number": "N" * 80, "notes": long},
            )
        ),
        lang,
    )
    for page in pypdfium2.PdfDocument(pdf):
        image = page.render(1).to_pil().convert("L").point(lambda shade: 255 * (shade < 200))
        left, _, right, _ = image.getbbox()
        assert left > 45 and right < image.width - 45
    assert volucert.verify(pdf).ok


def test_all_that_is_lacking_is_listed_at_once():
    message = refusal(
        volucert.certify,
        result_of(
            record(
                lab=None,
                customer=None,
                date=None,
                certificate=None,
                equipment=None,
                instrument={"serial": None},
            )
        ),
    )
    assert [line.partition(":")[0] for line in message.splitlines()] == [
        "lab.name",
        "customer.name",
        "date",
        "certificate.number",
        "certificate.approved_by",
        "instrument.serial",
        "equipment.balance.accuracy",
    ]


def test_a_draft_may_be_incomplete_and_is_no_certificate():
    pdf = volucert.certify(result_of(record(lab=None, certificate=None, equipment=None)), draft=True)
    assert all("DRAFT" in squeezed(page) for page in pages(pdf))
    assert not volucert.verify(pdf).ok


def test_markup_stays_text():
    text = '<b>x</b> {{ 7*7 }} "}</style><img src=file:///etc/passwd> &amp;'
    pdf = volucert.certify(
        result_of(record(customer={"name": text}, lab={"name": text}, certificate={"number": text}))
    )
    assert squeezed(pages(pdf)[0]).count(squeezed(text)) == 5


def test_unmet_checks_and_deviations_are_printed():
    text = " ".join(
        pages(
            volucert.certify(
                result_of(
                    record(
                        series=[{"unit": "mg", "readings": MASSES[:4]}],
                        deviations={"repetitions": "As agreed"},
                    )
                )
            )
        )
    )
    assert all(words in text for words in ("4, where at least 10", "As agreed", "is not claimed"))


def test_the_labs_look():
    for name, colour in (("seal", "red"), ("mark", "blue"), ("hand", "black")):
        Image.new("RGB", (40, 40), colour).save(f"{name}.png")
    lab = {
        "seal": "seal.png",
        "accreditation_mark": "mark.png",
        "signatures": {"Approver": "hand.png"},
        "paper": "letter",
        "accreditation": "Accredited by an example body.",
    }
    first = pypdf.PdfReader(io.BytesIO(certified(save("r.toml", record(lab=lab))))).pages[0]
    assert (len(first.images), first.mediabox.width) == (3, 612) and "example body" in first.extract_text()
    Path("seal.png").write_text("no image")
    assert "seal.png: expected a PNG" in refusal(certified, "r.toml")


def test_without_pango_certify_says_what_to_install_and_evaluate_works():
    script = "import sys, cffi\ndef fail(*a): raise OSError\ncffi.FFI.dlopen = fail\nfrom volucert._cli import main\nmain()"
    printing, judging = (
        subprocess.run(
            [sys.executable, "-c", script, command, EXAMPLES / "pipette.toml"], capture_output=True, text=True
        )
        for command in ("certify", "evaluate")
    )
    assert (printing.returncode, printing.stdout, judging.returncode) == (2, "", 0)
    assert "apt install" in printing.stderr and "Traceback" not in printing.stderr


def test_the_raw_record_has_every_reading_and_exclusion():
    series = {
        "unit": "mg",
        "readings": [*MASSES, 80.0],
        "exclude": [{"delivery": 11, "reason": "Air bubble"}],
    }
    result = result_of(record(standard="jjf-meng-083:2024", instrument={"kind": "syringe"}, series=[series]))
    text = squeezed(" ".join(pages(volucert.raw_record(result, "zh"))))
    assert all(
        word in text
        for word in (
            "原始记录",
            "1、外观检查",
            "2、容量示值误差与重复性",
            "K(t)",
            "1.002908",
            "第11次已剔除：Airbubble",
            *(f"{mass / 1000:.5f}" for mass in MASSES),
        )
    )

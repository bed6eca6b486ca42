from pathlib import Path

import volucert
from helpers import evaluated, pages

FOLDER = Path(__file__).parent / "2" / "certificate"


def test_a_labs_choice_of_form_and_its_template_keep_working():
    pdf = volucert.certify(evaluated(FOLDER / "record.toml"))
    text = " ".join(pages(pdf))
    assert "Overall result: Pass, on the compact form" in text
    assert "Calibration Certificate of Example Laboratory, order PO-7, S-1: pass" in text
    assert "Annex" in text and "Errors by setting" not in text
    assert volucert.verify(pdf).ok

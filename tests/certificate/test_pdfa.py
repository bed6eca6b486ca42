import importlib.util
from pathlib import Path

import volucert
from certificate.validators import pdfa_outcomes
from helpers import evaluated, make_key, record, save
from PIL import Image
from volucert import certify


def test_every_form_is_valid_pdfa_3u_by_verapdf():
    Image.new("RGB", (60, 40), "navy").save("logo.jpg")
    Image.new("RGBA", (40, 40), (200, 0, 0, 120)).save("seal.png")
    Image.new("L", (80, 20)).save("hand.png")
    Image.new("CMYK", (40, 40)).save("mark.jpg")
    thai = next(Path(importlib.util.find_spec("fontpkg_noto_sans_thai").origin).parent.rglob("*.ttf"))
    lab = {
        "logo": "logo.jpg",
        "seal": "seal.png",
        "accreditation_mark": "mark.jpg",
        "signatures": {"Approver": "hand.png"},
        "fonts": [str(thai)],
    }
    data = record(lab=lab, customer={"name": "Viện Thị Định น้ำดื่ม"}, certificate={"specimen": True})
    result = evaluated(save("r.toml", data))
    signer = volucert.Signer(make_key()[0], "secret")
    pdfs = {
        f"{form}-{lang}.pdf": certify(result, lang, form=form)
        for form in ("full", "compact")
        for lang in ("en", "zh", "ja+en")
    }
    pdfs["signed.pdf"] = certify(result, form="compact", signer=signer)
    pdfs["draft.pdf"] = certify(result, draft=True)
    pdfs["raw.pdf"] = volucert.raw_record(result, "zh")
    broken = pdfs["full-en.pdf"].replace(b"/Interpolate false", b"/Interpolate true ")
    for name, pdf in {**pdfs, "broken.pdf": broken}.items():
        Path(name).write_bytes(pdf)
    assert pdfa_outcomes([*pdfs, "broken.pdf"]) == {**dict.fromkeys(pdfs, "valid"), "broken.pdf": "[6.2.8]"}

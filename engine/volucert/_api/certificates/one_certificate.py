"""The documents of one result."""

from ..._certificate.document import Document
from ..._certificate.signing import Signer
from ..._evaluation import Result, evaluation_of


def certify(
    result: Result,
    lang: str = "en",
    *,
    draft: bool = False,
    signer: Signer | None = None,
    form: str | None = None,
    annex: bool | None = None,
    chart: bool | None = None,
) -> bytes:
    """The certificate as a PDF. A draft has a watermark, and may lack what a certificate needs.

    `form` is "full" or "compact". It, `annex` and `chart` are the lab file's unless given.
    """
    pdf = Document(evaluation_of(result), lang, draft, form=form, annex=annex, chart=chart).pdf()
    return signer.sign(pdf, result.record.lab.timestamp_url) if signer else pdf


def raw_record(result: Result, lang: str = "en") -> bytes:
    """Every reading, factor and value, as a PDF."""
    return Document(evaluation_of(result), lang, raw=True).pdf()


def dcc(result: Result, lang: str = "en") -> bytes:
    """The Digital Calibration Certificate, as XML."""
    return Document(evaluation_of(result), lang).dcc

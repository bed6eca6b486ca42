"""A calibration's draft certificate and its raw record."""

from dataclasses import dataclass

from ..._certificate.document import Document
from ..._evaluation import Evaluation, evaluate
from ..._record import Record
from ..._standard import Standard
from ..workspace import Workspace


@dataclass(frozen=True)
class _Printing:
    """What another process needs. A result itself cannot be sent to one."""

    record: Record
    standard: Standard
    lang: str
    raw: bool


def preview_pdf(workspace: Workspace, result: Evaluation, lang: str, *, raw: bool = False) -> bytes:
    (pdf,) = workspace.map_slow(_printed, [_Printing(result.record, result.standard, lang, raw)])
    return bytes(pdf)


def _printed(printing: _Printing) -> bytes:
    result = evaluate(printing.record, printing.standard)
    return Document(result, printing.lang, draft=not printing.raw, raw=printing.raw).pdf()

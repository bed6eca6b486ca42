"""Recompute a certificate from what it embeds, and say exactly what that does and does not establish."""

from .as_issued import result_as_issued
from .dcc_file import dcc_number, looks_like_xml
from .pdf_file import verify_pdf
from .reassessment import Reassessment, reassess
from .report import Evidence, Verification

__all__ = [
    "Evidence",
    "Reassessment",
    "Verification",
    "dcc_number",
    "looks_like_xml",
    "reassess",
    "result_as_issued",
    "verify_pdf",
]

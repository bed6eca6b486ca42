"""A Digital Calibration Certificate: PTB's DCC 3.3.0, with quantities in D-SI."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, indent, tostring

from ..._evaluation import Evaluation
from ..._ground.language import Language
from .administrative import administrative
from .measurements import measurements
from .writer import Writer


def dcc_xml(result: Evaluation, languages: Sequence[Language]) -> bytes:
    root = Element(
        "dcc:digitalCalibrationCertificate",
        {"xmlns:dcc": "https://ptb.de/dcc", "xmlns:si": "https://ptb.de/si", "schemaVersion": "3.3.0"},
    )
    writer = Writer(result, languages)
    administrative(writer, root)
    measurements(writer, root)
    indent(root, " ")
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode").encode()

"""The record and lab models, and reading them from files."""

from .equipment import Equipment, Uncertainty
from .lab import Lab
from .limits import Limits
from .load import load_lab, load_record, located_in, parse_record, record_toml, resolved_data
from .record import Record
from .series import Series

__all__ = [
    "Equipment",
    "Lab",
    "Limits",
    "Record",
    "Series",
    "Uncertainty",
    "load_lab",
    "load_record",
    "located_in",
    "parse_record",
    "record_toml",
    "resolved_data",
]

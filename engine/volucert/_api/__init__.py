"""What `volucert` exports, and what the command line and the workbench call."""

from .._certificate.signing import Signer
from .._certificate.verification import Verification
from .._errors import InputError
from .._evaluation import Result
from .._record import Record, load_record, parse_record
from .._register import Issued, Register
from .._standard import Standard
from .batch import Outcome, evaluate_many
from .documents import certify, dcc, raw_record
from .issuing import issue_many
from .printing import certify_many
from .single import evaluate, load_standard
from .verifying import verify

__all__ = [
    "InputError",
    "Issued",
    "Outcome",
    "Record",
    "Register",
    "Result",
    "Signer",
    "Standard",
    "Verification",
    "certify",
    "certify_many",
    "dcc",
    "evaluate",
    "evaluate_many",
    "issue_many",
    "load_record",
    "load_standard",
    "parse_record",
    "raw_record",
    "verify",
]

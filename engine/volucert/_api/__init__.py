"""The functions that keep no state of their own. What a lab stores, and does to it, is in `_lab`.

The names here are those that `volucert` exports. Each is loaded on first use, so that a command loads only what it needs.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .._certificate.signing import Signer
    from .._certificate.verification import Verification
    from .._evaluation import Evaluation, Result
    from .._ground.errors import InputError
    from .._lab.certificates.labels.print_labels import labels
    from .._lab.certificates.lookup.recall import Recall
    from .._lab.certificates.lookup.stored import Issued
    from .._lab.certificates.register import Register
    from .._record import Record, load_record, parse_record
    from .._standard import Standard
    from .certificates.issuing import issue_many
    from .certificates.one_certificate import certify, dcc, raw_record
    from .certificates.printing import certify_many
    from .certificates.verifying import recheck, verify
    from .evaluating.many_records import Outcome, evaluate_many
    from .evaluating.one_record import evaluate, load_standard

__all__ = [
    "Evaluation", "InputError", "Issued", "Outcome", "Recall", "Record", "Register", "Result", "Signer", "Standard",
    "Verification", "certify", "certify_many", "dcc", "evaluate", "evaluate_many", "issue_many", "labels", "load_record",
    "load_standard", "parse_record", "raw_record", "recheck", "verify",
]  # fmt: skip
_NAMES_BY_MODULE = {
    ".._certificate.signing": ("Signer",),
    ".._certificate.verification": ("Verification",),
    ".._evaluation": ("Evaluation", "Result"),
    ".._ground.errors": ("InputError",),
    ".._record": ("Record", "load_record", "parse_record"),
    ".._lab.certificates.lookup.stored": ("Issued",),
    ".._lab.certificates.register": ("Register",),
    ".._lab.certificates.lookup.recall": ("Recall",),
    ".._standard": ("Standard",),
    ".certificates.issuing": ("issue_many",),
    ".certificates.one_certificate": ("certify", "dcc", "raw_record"),
    ".certificates.printing": ("certify_many",),
    ".certificates.verifying": ("recheck", "verify"),
    ".evaluating.many_records": ("Outcome", "evaluate_many"),
    ".evaluating.one_record": ("evaluate", "load_standard"),
    ".._lab.certificates.labels.print_labels": ("labels",),
}


def __getattr__(name: str) -> Any:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(importlib.import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

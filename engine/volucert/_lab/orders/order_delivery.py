"""What the customer gets at the end of an order: every certificate, and a summary."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path

from ..._ground.errors import InputError
from ..._ground.files import FilePath, already_exists, holds, safe_name, write_file
from ..._ground.messages import say
from ..._presentation.issued.certificate_entry import CertificateEntry
from ..certificates.lookups import stored_result
from ..workspace import Workspace
from .judging_terms import JudgingTerm, record_terms, terms_of
from .order_book import order_progress
from .order_progress import OrderProgress
from .order_summary import OrderSummary


def order_summary(workspace: Workspace, number: str) -> OrderSummary:
    """Its `pdf()` and its `workbook()` also list the instruments that have no certificate yet."""
    return _summary(workspace, order_progress(workspace, number))


def order_files(workspace: Workspace, number: str) -> dict[str, bytes]:
    """By name: the summary in both forms, and each certificate byte for byte as it was issued."""
    progress = order_progress(workspace, number)
    summary = _summary(workspace, progress)
    stem = f"{safe_name(progress.order.number)}.summary"
    files = {f"{stem}.pdf": summary.pdf(), f"{stem}.xlsx": summary.workbook()}
    for entry in progress.certificates:
        name = f"{safe_name(entry.number)}_{safe_name(entry.serial or entry.asset)[:30]}"
        while f"{name}.pdf" in files:
            name += "_"
        files[f"{name}.pdf"] = workspace.register.get(entry.number).pdf
    return files


def order_archive(workspace: Workspace, number: str) -> bytes:
    """The order's files as one ZIP archive."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in order_files(workspace, number).items():
            archive.writestr(name, content)
    return stream.getvalue()


def deliver_order(
    workspace: Workspace, number: str, out_dir: FilePath, *, overwrite: bool = False
) -> list[Path]:
    """Write the order's files into a folder: all of them, or none if another file is in the way."""
    files = {Path(out_dir) / name: content for name, content in order_files(workspace, number).items()}
    for path, content in files.items():
        if path.exists() and not overwrite and not holds(path, content):
            raise already_exists(path)
    for path, content in files.items():
        write_file(path, content, overwrite=overwrite)
    return list(files)


def _summary(workspace: Workspace, progress: OrderProgress) -> OrderSummary:
    if not progress.certificates:
        raise InputError(say("no certificate of this order has been issued yet, or all are withdrawn"))
    bases = {entry.number: _basis(workspace, entry) for entry in progress.certificates}
    return OrderSummary(progress, bases, workspace.lab())


def _basis(workspace: Workspace, entry: CertificateEntry) -> list[JudgingTerm]:
    if entry.fault:
        raise InputError(entry.fault, file=workspace.register.path)
    record = stored_result(workspace.register, entry.number).record
    terms = terms_of(record_terms(record), workspace.catalogue())
    basis = [term for term in terms if term.id != "customer"]
    if entry.makes_decision:
        return basis
    return [term if term.id == "standard" else replace(term, value="–") for term in basis]

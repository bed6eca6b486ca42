"""Certify records into files."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..._certificate.document import Document
from ..._certificate.rendering.pango import load_weasyprint
from ..._certificate.signing import Signer, is_signed
from ..._evaluation import Evaluation
from ..._ground.errors import InputError
from ..._ground.files import FilePath, already_exists, read_bytes, safe_name, write_file
from ..._ground.messages import say
from ..._presentation.wording import verdict_label
from ..._record import load_record
from ..evaluating.many_records import Outcome, run
from ..evaluating.one_record import PDF_LIMIT, evaluate

# A record, and its PDF in each language; or why it can have none.
_Task = tuple[Path, dict[str, Path] | InputError]
_NO_COUNTRY = say(
    'The DCC names no country, but PTB\'s rules require one; add a line such as country = "CN" to the lab file.'
)


@dataclass(frozen=True)
class Certified(Outcome):
    """`verdict_word` is the document's own word for the verdict, and None where it states none."""

    verdict_word: object = field(default=None, repr=False)


@dataclass(frozen=True)
class Printing:
    """How each record is to be certified."""

    standards_dirs: Sequence[FilePath] = ()
    draft: bool = False
    raw: bool = False
    signer: Signer | None = None
    overwrite: bool = False
    form: str | None = None
    annex: bool | None = None
    chart: bool | None = None

    def to_file(self, path: Path, target: Path, lang: str) -> Outcome:
        return self((path, {lang: target}))

    def to_folder(
        self, paths: Iterable[FilePath], folder: Path, codes: Sequence[str], executor: Executor | None
    ) -> Iterator[Outcome]:
        told_of_country = False
        for outcome in run(self, self._tasks(paths, folder, codes), executor):
            remarks = tuple(said for said in outcome.remarks if said != _NO_COUNTRY or not told_of_country)
            told_of_country = told_of_country or _NO_COUNTRY in remarks
            yield replace(outcome, remarks=remarks)

    def _tasks(self, paths: Iterable[FilePath], folder: Path, codes: Sequence[str]) -> Iterator[_Task]:
        owners: dict[str, Path] = {}
        for path in map(Path, paths):
            stem = safe_name(path.stem) + (".draft" if self.draft else "")
            targets = {code: folder / f"{stem}.{safe_name(code)}.pdf" for code in codes}
            # Whatever the case, since not every file system tells cases apart.
            owner = owners.setdefault(stem.casefold(), path)
            if owner is path:
                yield path, targets
                continue
            clash = say(
                "would write {file}, as {other} does; rename one of the two records",
                file=targets[codes[0]].name,
                other=str(owner),
            )
            yield path, InputError(clash, file=path)

    def __call__(self, task: _Task) -> Outcome:
        path, targets = task
        if isinstance(targets, InputError):
            return Outcome(path, targets)
        try:
            return self._certified(path, targets)
        except InputError as error:
            return Outcome(path, error)

    def _certified(self, path: Path, targets: dict[str, Path]) -> Outcome:
        result = evaluate(load_record(path), standards_dirs=self.standards_dirs)
        remarks = [*result.record.remarks, *result.remarks_at_issue]
        if not self.draft and not result.record.lab.country:
            remarks.append(_NO_COUNTRY)
        files: dict[Path, bytes | None] = {}
        for lang, target in targets.items():
            document = self._document(result, lang)
            raw = Document(result, lang, self.draft, raw=True) if self.raw else None
            files.update(self._files(document, raw, target))
            remarks += document.untranslated() + (raw.untranslated() if raw else [])
        for target, content in files.items():
            if content is not None:
                write_file(target, content, overwrite=self.overwrite)
        return Certified(
            path,
            verdict=result.verdict,
            verdict_word=verdict_label(result, result.verdict) if result.makes_decision else None,
            number=result.record.certificate.number,
            files=tuple(files),
            new=any(content is not None for target, content in files.items() if target.suffix != ".xml"),
            remarks=tuple(remarks),
        )

    def _document(self, result: Evaluation, lang: str) -> Document:
        return Document(result, lang, self.draft, form=self.form, annex=self.annex, chart=self.chart)

    def _files(self, document: Document, raw: Document | None, target: Path) -> dict[Path, bytes | None]:
        """The certificate comes last, so that once it is there the rest is too."""
        pdf = self._pdf(document, target, self.signer)
        files: dict[Path, bytes | None] = {}
        if not self.draft:
            files[beside(target, ".xml")] = document.dcc
        if raw:
            raw_file = beside(target, ".raw.pdf")
            files[raw_file] = self._pdf(raw, raw_file, None)
        files[target] = pdf
        return files

    def _pdf(self, document: Document, target: Path, signer: Signer | None) -> bytes | None:
        """None where the file is already there, made of the same input."""
        fingerprint = document.fingerprint
        if target.exists() and not self.overwrite:
            existing = read_bytes(target, PDF_LIMIT)
            same = fingerprint in existing or fingerprint.hex().encode() in existing
            if not same or not existing.rstrip().endswith(b"%%EOF") or is_signed(existing) != bool(signer):
                raise already_exists(target)
            return None
        pdf = document.pdf()
        return signer.sign(pdf, document.result.record.lab.timestamp_url) if signer else pdf


def beside(pdf: Path, ending: str) -> Path:
    return pdf.with_name((pdf.stem if pdf.suffix.lower() == ".pdf" else pdf.name) + ending)


def load_pdf_library() -> None:
    """Before a batch: a missing Pango is then said once, and forked workers need not import it again."""
    load_weasyprint()


def certify_many(
    paths: Iterable[FilePath],
    out_dir: FilePath,
    *,
    lang: str | Sequence[str] = "en",
    standards_dirs: Sequence[FilePath] = (),
    draft: bool = False,
    raw: bool = False,
    signer: Signer | None = None,
    overwrite: bool = False,
    executor: Executor | None = None,
    form: str | None = None,
    annex: bool | None = None,
    chart: bool | None = None,
) -> Iterator[Outcome]:
    """Write RECORD.LANG.pdf and its DCC for each record and language.

    A file made of the same input is left as it is.
    """
    printing = Printing(standards_dirs, draft, raw, signer, overwrite, form, annex, chart)
    return printing.to_folder(paths, Path(out_dir), [lang] if isinstance(lang, str) else list(lang), executor)

"""Certify many records into a folder."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path

from .._certificate.document import Document
from .._certificate.signing import Signer, is_signed
from .._errors import InputError
from .._files import already_exists, read_bytes, safe_name, write_file
from .._messages import Message, say
from .._record import load_record
from .batch import Outcome, run
from .single import PDF_LIMIT, FilePath, evaluate


@dataclass(frozen=True)
class Printing:
    """How each record of a batch is to be certified."""

    standards_dirs: Sequence[FilePath] = ()
    draft: bool = False
    raw: bool = False
    signer: Signer | None = None
    overwrite: bool = False

    def __call__(self, job: tuple[Path, dict[str, Path] | InputError]) -> Outcome:
        path, targets = job
        if isinstance(targets, InputError):
            return Outcome(path, targets)
        try:
            result = evaluate(load_record(path), standards_dirs=self.standards_dirs)
            remarks = list(result.record._remarks)
            files: dict[Path, bytes | None] = {}
            for lang, target in targets.items():
                files |= self._files(Document(result, lang, self.draft), target, remarks)
            for target, content in files.items():
                if content is not None:
                    write_file(target, content, overwrite=self.overwrite)
        except InputError as error:
            return Outcome(path, error)
        new = any(content is not None for target, content in files.items() if target.suffix != ".xml")
        return Outcome(
            path,
            None,
            result.verdict,
            None,
            result.record.certificate.number,
            tuple(files),
            new,
            tuple(remarks),
        )

    def _files(self, document: Document, target: Path, remarks: list[Message]) -> dict[Path, bytes | None]:
        """The certificate comes last, so that once it is there the rest is too."""
        pdf = self._pdf(document, target, self.signer)
        files: dict[Path, bytes | None] = {} if self.draft else {beside(target, ".xml"): document.dcc}
        if self.raw:
            raw = beside(target, ".raw.pdf")
            files[raw] = self._pdf(Document(document.result, document.lang, self.draft, raw=True), raw, None)
        for language in document.languages:
            if language.untranslated:
                remarks.append(
                    say(
                        "{count} texts have no translation into {lang}, and are printed in English; the first is “{text}”.",
                        count=len(language.untranslated),
                        lang=language.code,
                        text=min(language.untranslated),
                    )
                )
        return files | {target: pdf}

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
        return signer._sign(pdf) if signer else pdf


def beside(pdf: Path, ending: str) -> Path:
    return pdf.with_name((pdf.stem if pdf.suffix.lower() == ".pdf" else pdf.name) + ending)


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
) -> Iterator[Outcome]:
    """Write RECORD.LANG.pdf and its DCC for each record and language.

    A file made of the same input is left as it is.
    """
    codes = list(dict.fromkeys([lang] if isinstance(lang, str) else lang))
    owners: dict[str, Path] = {}

    def job(path: Path) -> tuple[Path, dict[str, Path] | InputError]:
        stem = safe_name(path.stem) + (".draft" if draft else "")
        targets = {code: Path(out_dir) / f"{stem}.{safe_name(code)}.pdf" for code in codes}
        # Whatever the case, since not every file system tells cases apart.
        if (owner := owners.setdefault(stem.casefold(), path)) is not path:
            return path, InputError(
                say(
                    "would write {file}, as {other} does; rename one of the two records",
                    file=targets[codes[0]].name,
                    other=str(owner),
                ),
                file=path,
            )
        return path, targets

    return run(
        Printing(standards_dirs, draft, raw, signer, overwrite), (job(Path(path)) for path in paths), executor
    )

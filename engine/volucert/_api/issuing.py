"""Issue many records, and write issued certificates to a folder."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from pathlib import Path

from .._certificate.document import Document
from .._certificate.embedded import read_contents
from .._certificate.signing import Signer
from .._errors import InputError, Problem, gathered
from .._files import safe_name, write_file
from .._language import available
from .._messages import Message, say
from .._record import load_record
from .._register import Issued, Register
from .._register.issuing import Order, issue
from .._register.register import amended
from .batch import Outcome, run
from .printing import beside
from .single import FilePath, under_standard

_WAVE = 32  # certificates per transaction of the register


def issue_many(
    paths: Iterable[FilePath],
    register: Register,
    out_dir: FilePath,
    *,
    lang: str | None = None,
    standards_dirs: Sequence[FilePath] = (),
    raw: bool = False,
    signer: Signer | None = None,
    amends: str | None = None,
    reason: str | None = None,
    executor: Executor | None = None,
) -> Iterator[Outcome]:
    """Issue each record, numbered in order, and write NUMBER.pdf and its DCC.

    Running it again issues nothing twice.
    """
    remaining = map(Path, paths)
    while wave := list(itertools.islice(remaining, _WAVE if executor else 1)):
        orders: dict[int, Order] = {}
        found: dict[int, Issued | InputError] = {}
        for index, path in enumerate(wave):
            try:
                orders[index] = Order(
                    *under_standard(amended(load_record(path), amends, reason), None, standards_dirs),
                    lang,
                    signer,
                )
            except InputError as error:
                found[index] = error
        found |= dict(
            zip(
                orders,
                issue(register.path, list(orders.values()), lambda work, items: run(work, items, executor)),
                strict=True,
            )
        )
        jobs = [
            (path, found[index], orders[index].record._remarks if index in orders else ())
            for index, path in enumerate(wave)
        ]
        yield from run(partial(_hand_over, out_dir=Path(out_dir), raw=raw), jobs, executor if raw else None)


def _hand_over(
    job: tuple[Path, Issued | InputError, tuple[Message, ...]], *, out_dir: Path, raw: bool
) -> Outcome:
    path, issued, remarks = job
    if isinstance(issued, InputError):
        return Outcome(path, issued)
    try:
        files = export(issued, out_dir, raw=raw)
    except InputError as error:
        safe = Problem(
            say(
                "issued as {number} and safe in the register; once the fault is mended, run the command again to get its files",
                number=issued.number,
            ),
            file=str(path),
        )
        return Outcome(path, gathered([*error.problems, safe]), number=issued.number)
    return Outcome(
        path, None, issued.verdict, None, issued.number, files, issued.new, (*remarks, *issued._remarks)
    )


def stored_raw_record(issued: Issued) -> bytes:
    """From what the certificate embeds, in its languages where they ship."""
    contents = read_contents(issued.pdf)
    codes = [language.code for language in contents.languages() if language.code in available()]
    return Document(contents.recomputed(), "+".join(codes) or "en", raw=True).pdf()


def export(issued: Issued, out_dir: Path, *, raw: bool, overwrite: bool = False) -> tuple[Path, ...]:
    target = out_dir / f"{safe_name(issued.number)}.pdf"
    files = (
        {beside(target, ".xml"): issued.dcc}
        | ({beside(target, ".raw.pdf"): stored_raw_record(issued)} if raw else {})
        | {target: issued.pdf}
    )
    for path, content in files.items():
        write_file(path, content, overwrite=overwrite)
    return tuple(files)

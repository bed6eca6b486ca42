"""What those who read and write standards do."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..._authoring import schema as schemas
from ..._authoring.certificate_texts import with_catalogues
from ..._authoring.description import SECTIONS, Change, DescribedEntry, difference, entries
from ..._authoring.file_check import Findings as Findings
from ..._authoring.file_check import check_file
from ..._authoring.selftest import selftest as run_selftest
from ..._authoring.trial import made_up_records
from ..._certificate.document import Document
from ..._certificate.requirements import issuing_problems
from ..._evaluation import Evaluation
from ..._ground.errors import InputError
from ..._ground.files import FilePath, safe_name, write_file
from ..._ground.messages import Message, say
from ..._ground.resources import TEMPLATES
from ..._ground.validation import choose
from ..._presentation.drawing.limit_pictures import limit_charts
from ..._presentation.drawing.plot import Translate, stacked
from ..._presentation.terminal.blocks import Block
from ..._presentation.terminal.limit_changes import limit_change_blocks
from ..._record import load_lab, record_toml
from ..._record.lab import Lab
from ..._standard import Catalogue, Standard
from ..._standard.standard import ID_PATTERN
from ..evaluating.side_by_side import as_json

_TRIAL_HEAD = (
    "# Made up by `volucert standards try`. Nothing here was measured, and nobody has confirmed a figure.\n"
)


@dataclass(frozen=True)
class TrialOutcome:
    name: str
    result: Evaluation
    files: tuple[Path, ...]
    remarks: list[Message]


@dataclass(frozen=True)
class SelfTest:
    report: str
    compared: int
    failed: int


class Standards:
    """Those that ship, and those in `folders` and in the lab file's folder. A name is an id or a file's path."""

    def __init__(self, folders: Sequence[FilePath] = (), lab_file: Path | None = None) -> None:
        lab = load_lab(lab_file) if lab_file else Lab()
        self._catalogue = Catalogue([*folders, *filter(None, [lab.standards_dir])])
        self.locales_dir = lab.locales_dir

    def all(self) -> list[Standard]:
        return [self._catalogue.get(name) for name in self._catalogue.files]

    def get(self, name: str) -> Standard:
        return self._catalogue.load(self._catalogue.named(name))

    def is_shipped(self, standard: Standard) -> bool:
        return self._catalogue.is_shipped(standard.id)

    def changes(self, old: str, new: str) -> list[Change]:
        return list(difference(self.get(old), self.get(new)))

    def changed_limits(self, old: str, new: str) -> list[Block]:
        return limit_change_blocks(self.get(old), self.get(new))

    def check(self, names: Sequence[str] = ()) -> list[Findings]:
        """Without `names`, all of them."""
        files = [self._catalogue.named(name) for name in names or self._catalogue.files]
        return [check_file(self._catalogue, file, self.locales_dir) for file in files]

    def try_out(
        self, name: str, out_dir: Path, *, lang: str = "en", form: str | None = None, overwrite: bool = False
    ) -> list[TrialOutcome]:
        """Make up records that pass and fail, and write each with its certificate, marked as a specimen."""
        standard = self.get(name)
        outcomes = []
        for made_up in made_up_records(standard):
            stem = f"{safe_name(standard.id)}.{made_up.name}"
            document = _preview(with_catalogues(made_up.result, self.locales_dir), lang, form)
            files = {
                out_dir / f"{stem}.toml": (_TRIAL_HEAD + record_toml(made_up.data)).encode(),
                out_dir / f"{stem}.pdf": document.pdf(),
            }
            for path, content in files.items():
                write_file(path, content, overwrite=overwrite)
            outcomes.append(TrialOutcome(made_up.name, made_up.result, tuple(files), document.untranslated()))
        return outcomes

    def selftest(self) -> SelfTest:
        return SelfTest(*run_selftest(self._catalogue))


def _preview(result: Evaluation, lang: str, form: str | None) -> Document:
    """A draft, where the standard has a mistake or requires a field that the made-up record lacks."""
    return Document(result, lang, draft=bool(issuing_problems(result)), form=form)


def limit_picture(standard: Standard, translate: Translate) -> bytes:
    """Every chart of its limits, as one SVG."""
    charts = limit_charts(standard, translate)
    if not charts:
        raise InputError(say("this standard has no limits to draw"), file=standard.id)
    return stacked(
        [chart.svg for chart in charts], captions=[translate(chart.caption) for chart in charts]
    ).encode()


def sections_of(
    standard: Standard, *, unconfirmed_only: bool = False
) -> list[tuple[object, list[DescribedEntry]]]:
    """Each section that has entries, with its title."""
    found: list[tuple[object, list[DescribedEntry]]] = []
    for section, title in SECTIONS.items():
        shown = [
            one
            for one in entries(standard, section)
            if not unconfirmed_only or one.place in standard.unconfirmed
        ]
        if shown:
            found.append((title, shown))
    return found


def new_standard(standard_id: str) -> bytes:
    """A commented, working file to start from."""
    if not re.fullmatch(ID_PATTERN, standard_id) or Catalogue().is_shipped(standard_id):
        raise InputError(
            "expected an id of your own, in small letters, as name:edition; for example my-lab:2026", "ID"
        )
    return (TEMPLATES / "new-standard.toml").read_bytes().replace(b"house:1", standard_id.encode())


def file_schema(kind: str) -> bytes:
    """The JSON Schema of a standard, a record or a lab file."""
    return as_json(schemas.schema(choose(kind, schemas.KINDS))).encode() + b"\n"

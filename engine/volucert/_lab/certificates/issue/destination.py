"""The folder that issued certificates are written to."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ...._certificate.document import Document
from ...._certificate.embedded import read_contents
from ...._certificate.verification import result_as_issued
from ...._ground.files import already_exists, check_writable, holds, safe_name, write_file
from ...._ground.language import available
from ...._record import Lab
from ..lookup.stored import Issued


@dataclass(frozen=True)
class Destination:
    folder: Path
    raw: bool = False
    overwrite: bool = False

    def files(self, issued: Issued, lab: Lab | None = None) -> dict[Path, bytes]:
        """The certificate comes last, so that once it is there the rest is too."""
        name = safe_name(issued.number)
        files = {self.folder / f"{name}.xml": issued.dcc}
        if self.raw:
            files[self.folder / f"{name}.raw.pdf"] = stored_raw_record(issued, lab)
        files[self.folder / f"{name}.pdf"] = issued.pdf
        return files

    def check(self, files: Mapping[Path, bytes]) -> None:
        """Refuse now what writing would refuse, so that no number is used for it."""
        for path, content in files.items():
            check_writable(path)
            if os.path.lexists(path) and not self.overwrite and not holds(path, content):
                raise already_exists(path)

    def write(self, files: Mapping[Path, bytes]) -> tuple[Path, ...]:
        for path, content in files.items():
            write_file(path, content, overwrite=self.overwrite)
        return tuple(files)


def stored_raw_record(issued: Issued, lab: Lab | None = None) -> bytes:
    """From what the certificate embeds, in its languages where they ship. `lab` lends its fonts."""
    contents = read_contents(issued.pdf)
    result = result_as_issued(contents)
    if lab and lab.fonts:
        with_fonts = result.record.lab.model_copy(update={"fonts": lab.fonts})
        result = replace(result, record=result.record.model_copy(update={"lab": with_fonts}))
    codes = [code for code in contents.wordings if code in available()]
    return Document(result, "+".join(codes) or "en", raw=True).pdf()

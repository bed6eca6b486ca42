"""A lab's working folder: its lab file, its register, and its unfinished calibrations."""

from collections.abc import Sequence
from pathlib import Path

from ..._certificate.signing import Signer
from ..._ground.files import TEXT_LIMIT, read_bytes
from ..._record import Lab, load_lab
from ..._register import Register
from ..._standard import Catalogue
from ..._worksheet.form_sections import WorksheetForm, form_of
from ..._worksheet.store import WorksheetStore
from ..._worksheet.worksheet import Worksheet
from ..weighing.chosen_balance import OpenBalances


class Workspace:
    """With `specimen`, whatever it prints or issues is marked as one."""

    def __init__(
        self,
        folder: Path,
        register: Path | None = None,
        standards_dirs: Sequence[Path] = (),
        signer: Signer | None = None,
        *,
        specimen: bool = False,
    ) -> None:
        self.folder, self.signer, self.specimen = folder, signer, specimen
        self.lab_file = folder / "lab.toml"
        self.register = Register(register or folder / "register.sqlite")
        self.standards_dirs = list(standards_dirs)
        self.worksheets = WorksheetStore(folder / "unfinished")
        self.balances = OpenBalances()
        self.lock = self.worksheets.lock
        self._parsed_lab: tuple[bytes | None, Lab] = (None, Lab())

    def lab(self) -> Lab:
        """As the file is now. It is parsed again only when it has changed."""
        content = read_bytes(self.lab_file, TEXT_LIMIT) if self.lab_file.exists() else None
        if content != self._parsed_lab[0]:
            self._parsed_lab = content, Lab() if content is None else load_lab(self.lab_file)
        return self._parsed_lab[1]

    def folders(self) -> list[Path]:
        return [*self.standards_dirs, *filter(None, [self.lab().standards_dir])]

    def catalogue(self) -> Catalogue:
        return Catalogue(self.folders())

    def form(self, worksheet: Worksheet) -> WorksheetForm:
        return form_of(worksheet, self.catalogue(), self.lab())

"""The workbench's folder: the lab file, the register, and unfinished calibrations."""

import re
import secrets
import threading
from collections.abc import Sequence
from pathlib import Path

from pydantic import ValidationError

from .._api import InputError, Register, Signer
from .._files import read_bytes, write_file
from .._messages import say
from .._record import Lab, load_lab
from .._standard import Catalogue
from .guard import REQUEST_LIMIT
from .job import Job

LAST = "last"


class Workspace:
    def __init__(
        self,
        folder: Path,
        register: Path | None = None,
        standards_dirs: Sequence[Path] = (),
        signer: Signer | None = None,
    ) -> None:
        self.folder, self.signer = folder, signer
        self.lab_file = folder / "lab.toml"
        self.register = Register(register or folder / "register.sqlite")
        self.standards_dirs = list(standards_dirs)
        self.lock = threading.Lock()

    def lab(self) -> Lab:
        return load_lab(self.lab_file) if self.lab_file.exists() else Lab()

    def folders(self) -> list[Path]:
        return [*self.standards_dirs, *filter(None, [self.lab().standards_dir])]

    def catalogue(self) -> Catalogue:
        return Catalogue(self.folders())

    def _job_file(self, name: str) -> Path:
        if not re.fullmatch(f"[0-9a-f]{{12}}|{LAST}", name):
            raise InputError(say("this calibration has been issued or discarded"))
        return self.folder / "unfinished" / f"{name}.json"

    def add_job(self, job: Job) -> str:
        self.save_job(name := secrets.token_hex(6), job)
        return name

    def save_job(self, name: str, job: Job) -> None:
        write_file(self._job_file(name), job.model_dump_json().encode(), overwrite=True)

    def has_job(self, name: str) -> bool:
        return self._job_file(name).exists()

    def job(self, name: str) -> Job:
        if not self.has_job(name):
            raise InputError(say("this calibration has been issued or discarded"))
        try:
            return Job.model_validate_json(read_bytes(self._job_file(name), REQUEST_LIMIT))
        except ValidationError:
            raise InputError(say("missing or damaged"), file=self._job_file(name)) from None

    def jobs(self) -> dict[str, Job]:
        """The latest first. A damaged file is listed too, empty, so that it can be discarded."""
        found = {}
        for path in sorted(
            (self.folder / "unfinished").glob("?" * 12 + ".json"), key=lambda path: -path.stat().st_mtime
        ):
            try:
                found[path.stem] = self.job(path.stem)
            except InputError:
                found[path.stem] = Job()
        return found

    def remove_job(self, name: str) -> None:
        self._job_file(name).unlink(missing_ok=True)

"""The API's workspace, with the way in that the amending route still uses."""

import secrets

from .._api import workspace
from .._files import write_file
from .job import Job


class Workspace(workspace.Workspace):
    def add_job(self, job: Job) -> str:
        name = secrets.token_hex(6)
        write_file(self.worksheets.folder / f"{name}.json", job.model_dump_json().encode())
        return name

"""Load the libraries, fonts and templates ahead of the first result and the first preview."""

import contextlib

from ... import _api as api
from ..._ground.errors import InputError
from ..._lab.calibrations.preview import preview_pdf
from ..._lab.workspace import Workspace
from .demonstration import demonstration_data


def warm_up(workspace: Workspace) -> None:
    """Prints one draft in the language of the latest work, and throws it away."""
    data = demonstration_data()
    # A fault in the lab's files is shown by the page that meets it.
    with contextlib.suppress(InputError):
        lab = workspace.lab()
        lang = next((one.language for one in workspace.worksheets.latest(None, 1)), "en")
        record = api.parse_record({**data["record"], **data["warm_up"], "lab": lab})
        result = api.evaluate(record)
        catalogue = workspace.catalogue()
        for name in catalogue.files:
            catalogue.get(name)
        preview_pdf(workspace, result, lang)

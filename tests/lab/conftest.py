from pathlib import Path

import pytest
from lab_people import add_people
from office_day import LAB
from volucert._lab.workspace import Workspace


@pytest.fixture
def workspace(register_address):
    Path("lab.toml").write_text(LAB, encoding="utf-8")
    if register_address:
        # So that commands and other processes find it too.
        Path("register-path.txt").write_text(register_address)
    return Workspace(Path())


@pytest.fixture
def lab(workspace):
    """With users."""
    return add_people(workspace)

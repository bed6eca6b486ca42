from pathlib import Path

import pytest
from office_day import LAB
from volucert._lab.workspace import Workspace


@pytest.fixture
def workspace():
    Path("lab.toml").write_text(LAB, encoding="utf-8")
    return Workspace(Path())

import shutil
import sys
from types import SimpleNamespace

import pytest
from helpers import EXAMPLES
from hypothesis import HealthCheck, settings
from postgresql_server import PASSWORD, running_postgresql
from volucert._cli import main
from volucert._cli.terminal import console

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("VOLUCERT_STANDARDS_DIR", "VOLUCERT_REGISTER", "VOLUCERT_KEY_PASSWORD", "VOLUCERT_TOKEN"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def examples(tmp_path):
    return shutil.copytree(EXAMPLES, tmp_path / "examples")


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command line in this process."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["volucert", *map(str, arguments)])
        console.use_language("en")
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        assert out or err or stop.value.code == 130, f"{arguments} said nothing"
        return SimpleNamespace(code=stop.value.code or 0, out=out, err=err)

    return run


@pytest.fixture(scope="session")
def new_postgresql():
    with running_postgresql() as new_database:
        yield new_database


@pytest.fixture
def register_address(request, monkeypatch):
    """A test that takes it runs on both databases, unless it is marked `sqlite_only`. None is the folder's own file."""
    if request.param == "sqlite":
        return None
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    return request.getfixturevalue("new_postgresql")()


def pytest_generate_tests(metafunc):
    if "register_address" in metafunc.fixturenames:
        both = not metafunc.definition.get_closest_marker("sqlite_only")
        metafunc.parametrize(
            "register_address", ["sqlite", "postgresql"] if both else ["sqlite"], indirect=True
        )

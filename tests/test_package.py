import ast
import os
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import volucert
from helpers import EXAMPLES, ROOT, evaluated


def test_the_wheel_does_the_same_job_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall("site")
    script = "import volucert._ground.resources as r, volucert._cli as c; print(r.STANDARDS); c.main()"
    run = subprocess.run(
        [sys.executable, "-c", script, "certify", EXAMPLES / "flask.toml", "--lang", "zh"],
        env=os.environ | {"PYTHONPATH": "site"},
        capture_output=True,
        text=True,
    )
    assert run.stdout.startswith(str(tmp_path / "site"))
    assert Path("flask.zh.pdf").read_bytes() == volucert.certify(evaluated(EXAMPLES / "flask.toml"), "zh")


def test_help_loads_no_heavy_library():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "volucert", "--help"], capture_output=True, text=True
    )
    assert "certify" in run.stdout and not any(
        name in run.stderr for name in ("numpy", "pydantic", "weasyprint", "babel")
    )


def test_the_packages_taken_for_their_data_are_pinned_by_hash():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pinned = [requirement for requirement in project["dependencies"] if "==" in requirement]
    hashed = (ROOT / "constraints-hashes.txt").read_text(encoding="utf-8").replace("\\\n", "").splitlines()
    assert len(pinned) == 5
    assert set(pinned) <= {line.partition("--hash=sha256:")[0].strip() for line in hashed if "--hash" in line}


def test_no_text_file_is_opened_in_the_systems_encoding():
    careless = []
    for path in (ROOT / "engine").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            method = getattr(getattr(node, "func", None), "attr", "")
            if method in ("read_text", "write_text") and "encoding=" not in ast.unparse(node):
                careless.append(f"{path.name}:{node.lineno}")
    assert careless == []

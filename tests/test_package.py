import os
import subprocess
import sys
import zipfile
from pathlib import Path

import volucert
from helpers import EXAMPLES, ROOT, evaluated


def test_the_wheel_does_the_same_job_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall("site")
    script = "import volucert._resources as r, volucert._cli as c; print(r.STANDARDS); c.main()"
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

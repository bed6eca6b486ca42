"""Races, kills and a full disk, in real processes."""

import json
import sqlite3
import subprocess
import sys

import pytest
import volucert
from helpers import COMMAND, record, result_of, save

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and resource limits")

# Forks one issuer per step, which is killed at that SQL statement or file operation; then issues again, and checks.
KILLER = """
import itertools, os, signal, sqlite3, sys
from pathlib import Path
import volucert
from volucert._certificate.document import Document

made = {}
render = Document.pdf
def render_once(document):
    return made.get(document.fingerprint) or made.setdefault(document.fingerprint, render(document))
Document.pdf = render_once

def run(folder):
    return list(volucert.issue_many(["a.toml", "b.toml"], volucert.Register(f"{folder}/r.db"), f"{folder}/out"))

run("warm")
for step in itertools.count(0, 3):
    if not (child := os.fork()):
        left = itertools.count(step, -1)
        def tick(*_):
            if not next(left):
                os.kill(os.getpid(), signal.SIGKILL)
        connect = sqlite3.connect
        def traced(*arguments, **options):
            database = connect(*arguments, **options)
            database.execute("PRAGMA cache_size = 1")  # so that a transaction reaches the file before its commit
            database.set_trace_callback(tick)
            return database
        sqlite3.connect = traced
        sys.addaudithook(lambda event, arguments: event in ("open", "os.link", "os.remove") and ".partial" in str(arguments[0]) and tick())
        run(step)
        os._exit(0)
    killed = os.waitpid(child, 0)[1]
    if Path(f"{step}/r.db").exists():
        assert sqlite3.connect(f"{step}/r.db").execute("PRAGMA integrity_check").fetchone() == ("ok",)
    for file in Path(f"{step}/out").glob("*.pdf"):
        assert volucert.Register(f"{step}/r.db").get(file.stem).pdf == file.read_bytes()
    assert [outcome.number for outcome in run(step)] == ["C-2026-0001", "C-2026-0002"]
    assert sqlite3.connect(f"{step}/r.db").execute("SELECT count(*), (SELECT count(*) FROM documents) FROM certificates").fetchone() == (2, 2)
    assert sorted(file.name for file in Path(f"{step}/out").glob("C*")) == sorted(file.name for file in Path("warm/out").iterdir())
    if not killed:
        print(step)
        break
"""
FULL_DISK = """
import os, resource, signal, volucert
result = volucert.evaluate(volucert.load_record("b.toml"))
volucert.certify(result)
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (os.path.getsize("r.db") + 9000,) * 2)
try:
    volucert.Register("r.db").issue(result)
except volucert.InputError as error:
    print(error)
"""


def test_eight_racing_processes_get_distinct_consecutive_numbers():
    paths = [save(f"{index}.toml", record(instrument={"serial": f"S-{index}"})) for index in range(8)]
    racers = [
        subprocess.Popen(
            [*COMMAND, "issue", path, "--register", "r.db", "--out-dir", "out", "--json"],
            stdout=subprocess.PIPE,
        )
        for path in paths
    ]
    numbers = [json.loads(racer.communicate()[0])["number"] for racer in racers]
    assert sorted(numbers) == [f"C-2026-{index:04}" for index in range(1, 9)]
    assert all(
        volucert.verify(f"out/{number}.pdf", register=volucert.Register("r.db")).ok for number in numbers
    )


def test_a_kill_at_any_step_leaves_no_gap_and_no_half_certificate():
    save("a.toml", record())
    save("b.toml", record(instrument={"serial": "S-2"}))
    run = subprocess.run([sys.executable, "-c", KILLER], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert int(run.stdout) > 40


def test_a_full_disk_loses_nothing():
    register = volucert.Register("r.db")
    first = register.issue(result_of(record()))
    second = volucert.evaluate(volucert.load_record(save("b.toml", record(instrument={"serial": "S-2"}))))
    assert (
        "free space"
        in subprocess.run([sys.executable, "-c", FULL_DISK], capture_output=True, text=True).stdout
    )
    assert register.get(first.number).pdf == first.pdf
    assert register.issue(second).number == "C-2026-0002"
    assert sqlite3.connect("r.db").execute("PRAGMA integrity_check").fetchone() == ("ok",)

"""Real processes that race on one folder, or are killed."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from office_day import PIPETTE, weigh
from volucert._lab.calibrations.start import start_worksheet
from volucert._lab.certificates import lookups
from volucert._lab.database.audit import audit
from volucert._lab.reviews import steps

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
FROZEN = Path(__file__).parents[1] / "formats" / "2-folder"

WEIGHER = """
import sys
from pathlib import Path
from volucert._lab.calibrations.edit import Edit, edit_worksheet
from volucert._lab.workspace import Workspace

workspace = Workspace(Path())
print(flush=True), sys.stdin.read()
for number in range(10):
    text = f"99.{sys.argv[2]}{number}"
    assert not edit_worksheet(workspace, sys.argv[1], [Edit("due", text)])
"""
# Forks one process per step, on a copy of the folder, which is killed at that SQL statement.
KILLER = """
import itertools, os, shutil, signal, sqlite3, sys
from pathlib import Path
from volucert._certificate.document import Document
from volucert._lab.calibrations.edit import Edit, edit_worksheet
from volucert._lab.certificates import lookups
from volucert._lab.database.audit import audit
from volucert._lab.reviews.queue import review_queue
from volucert._lab.reviews.sign import Signing, sign_calibration
from volucert._lab.workspace import Workspace

made, render = {{}}, Document.pdf
Document.pdf = lambda document: made.get(document.fingerprint) or made.setdefault(document.fingerprint, render(document))
def work(workspace):
    {work}
def state(workspace):
    assert audit(workspace.database).problems == ()
    listed = sorted((one.name, one.state, one.review or "", one.summary.entered) for one in workspace.worksheets.listed(state=None))
    return listed, [entry.number for entry in lookups.find_certificates(workspace.register, lookups.Query())]
def fresh():
    shutil.rmtree("copy", ignore_errors=True)
    return shutil.copytree(sys.argv[1], Path("copy"))

work(workspace := Workspace(fresh()))
wanted = state(workspace)
for step in itertools.count(0, {stride}):
    folder = fresh()
    if not (child := os.fork()):
        left, connect = itertools.count(step, -1), sqlite3.connect
        def traced(*arguments, **options):
            database = connect(*arguments, **options)
            database.execute("PRAGMA cache_size = 1")  # so that a transaction reaches the file before its commit
            writes = lambda statement: statement.lstrip().startswith(("INSERT", "UPDATE", "COMMIT", "CREATE", "BEGIN IMM"))
            database.set_trace_callback(lambda statement: writes(statement) and not next(left) and os.kill(os.getpid(), signal.SIGKILL))
            return database
        sqlite3.connect = traced
        work(Workspace(folder))
        os._exit(0)
    killed = os.waitpid(child, 0)[1]
    work(workspace := Workspace(folder))
    assert state(workspace) == wanted, step
    if not killed:
        print(step)
        break
"""


def killed_at_each_step(folder, work, stride):
    program = KILLER.format(work=work, stride=stride)
    run = subprocess.run([sys.executable, "-c", program, folder], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return int(run.stdout)


def test_two_processes_lose_no_reading(workspace):
    name = start_worksheet(workspace, PIPETTE | {"instrument.channels": 2, "blank": "never"})
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    racers = [subprocess.Popen([sys.executable, "-c", WEIGHER, name, digit], **pipes) for digit in "67"]
    for racer in racers:
        racer.stdout.readline()
    for racer in racers:
        racer.stdin.close()
    assert [racer.wait() for racer in racers] == [0, 0]
    stored = [text for series in workspace.worksheets.get(name).series for text in series.readings]
    assert sorted(stored) == [f"99.{number}" for number in range(60, 80)]
    assert audit(workspace.database).ok


def test_racing_approvers_issue_one_certificate(workspace):
    name = weigh(workspace, start_worksheet(workspace, PIPETTE))
    steps.submit_for_review(workspace, name)
    command = [sys.executable, "-m", "volucert", "review", "approve", name, "--by"]
    racers = [
        subprocess.Popen([*command, person], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        for person in ("Ann", "Bo", "Cy")
    ]
    assert sorted(racer.wait() for racer in racers) == [0, 2, 2]
    assert len(lookups.find_certificates(workspace.register, lookups.Query())) == 1
    assert audit(workspace.database).ok


@pytest.mark.sqlite_only
def test_a_kill_during_an_approval_leads_to_one_certificate(workspace, tmp_path_factory):
    name = weigh(workspace, start_worksheet(workspace, PIPETTE))
    steps.submit_for_review(workspace, name)
    folder = shutil.copytree(".", tmp_path_factory.mktemp("lab") / "waiting")
    assert killed_at_each_step(folder, f"sign_calibration(workspace, '{name}', Signing('Reviewer'))", 1) > 15


def test_a_kill_during_the_migration_loses_nothing():
    assert killed_at_each_step(FROZEN, "review_queue(workspace)", 11) > 100

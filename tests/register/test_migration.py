"""From the tables of release 657628f."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
import volucert
from helpers import COMMAND, client_for, pages, record, refusal, result_of
from issued_files import EARLIER_REGISTER, earlier_register, edit_register
from volucert._api.certificates.issuing import stored_raw_record
from volucert._lab.certificates import lookups
from volucert._lab.database.formats import FORMAT

BACKUP = "old.db.format-1.bak"
# Forks one reader per step, which is killed at that SQL statement or file operation.
KILLER = """
import itertools, os, shutil, signal, sqlite3, sys
from pathlib import Path
import volucert
from volucert._lab.certificates.storage import earlier_registers as migration

made, remake = {}, migration.row_from_certificate
migration.row_from_certificate = lambda database, row: dict(made.get(row["id"]) or made.setdefault(row["id"], remake(database, row)))
def old_rows(path):
    database = sqlite3.connect(path)
    assert database.execute("PRAGMA integrity_check").fetchone() == ("ok",)
    rows = database.execute("SELECT * FROM certificates JOIN documents USING (id)").fetchall()
    database.close()
    return rows

shutil.copyfile(sys.argv[1], "warm.db")
before, history = old_rows("warm.db"), volucert.Register("warm.db").history("odd-text")
for step in itertools.count(0, 7):
    shutil.copyfile(sys.argv[1], path := f"{step}.db")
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
        sys.addaudithook(lambda event, arguments: event in ("open", "os.rename", "os.remove") and ".bak" in str(arguments[0]) and tick())
        volucert.Register(path).history("odd-text")
        os._exit(0)
    killed = os.waitpid(child, 0)[1]
    assert volucert.Register(path).history("odd-text") == history
    assert [file.name for file in Path().glob(f"{path}.*.bak")] == [f"{path}.format-1.bak"]
    assert old_rows(path) == old_rows(f"{path}.format-1.bak") == before
    for file in Path().glob(f"{path}*"):
        file.unlink()
    if not killed:
        print(step)
        break
"""


def dump(path):
    with closing(sqlite3.connect(f"{Path(path).absolute().as_uri()}?immutable=1", uri=True)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0], list(database.iterdump())


def test_it_backs_up_first_and_keeps_every_row():
    register = earlier_register()
    entries = lookups.find_certificates(register, lookups.Query())
    assert [entry.fault for entry in entries] == [None] * 8
    assert dump(BACKUP) == dump(EARLIER_REGISTER)
    version, statements = dump("old.db")
    assert version == FORMAT
    assert set(dump(EARLIER_REGISTER)[1]) <= set(statements)
    assert register.issue(result_of(record())).number == "C-2026-0009"


def test_another_backup_is_kept():
    Path(BACKUP).write_text("an older one")
    earlier_register().history("odd-text")
    assert Path(BACKUP).read_text() == "an older one"
    assert dump("old.db.format-1.2.bak") == dump(EARLIER_REGISTER)


def test_where_no_backup_can_be_made_it_is_read_but_not_changed():
    register = earlier_register()
    Path("old.db.partial.bak").mkdir()
    assert register.history("odd-text")[0]["customer"] == "Viện Thị Định"
    assert "is unchanged" in refusal(register.issue, result_of(record()))
    assert Path("old.db").read_bytes() == EARLIER_REGISTER.read_bytes()


def test_rows_that_were_edited_or_damaged_before_it_are_not_sealed():
    register = earlier_register()
    edit_register("old.db", "certificates", "verdict", "pass", key=4)
    edit_register("old.db", "documents", "pdf", b"damaged", key=7)
    (edited,), (damaged,) = register.history("no-acceptance-zone"), register.history("odd-text")
    assert (edited["verdict"], "was edited" in edited["fault"]) == ("fail", True)
    assert "does not match its hash" in damaged["fault"]


def test_an_old_verdict_is_shown_as_issued_with_its_correction_and_qualifications(cli):
    register = earlier_register()
    shown = cli("history", "failed-point-not-retested", "--register", "old.db").out
    assert "Pass *" in shown
    assert "* C-2026-0001: Issued as “Pass”; today's rules give “Fail”." in shown
    assert "looser_limits" in [one["id"] for one in register.history("odd-text")[0]["qualifications"]]
    page = client_for(".", register=Path("old.db")).get("/certificate?number=C-2026-0002").text
    mean = register.history("withdrawal-evaporation")[0]["series"][0]["reported"]["mean"]
    assert mean in page
    assert "rules give “Fail”" in page
    assert mean in " ".join(pages(stored_raw_record(register.get("C-2026-0002"))))


def test_racing_processes_migrate_once():
    earlier_register()
    command = [*COMMAND, "history", "odd-text", "--register", "old.db"]
    racers = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(3)]
    assert [racer.wait() for racer in racers] == [0, 0, 0]
    assert sorted(file.name for file in Path().iterdir()) == ["old.db", BACKUP, "old.db.numbers"]
    assert volucert.Register("old.db").history("odd-text")[0]["fault"] is None


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
def test_a_kill_at_any_step_loses_nothing():
    run = subprocess.run([sys.executable, "-c", KILLER, EARLIER_REGISTER], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert int(run.stdout) > 30

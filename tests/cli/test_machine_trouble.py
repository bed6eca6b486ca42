"""Trouble with the computer is a message and status 2: never a traceback, nor the 1 of a failed instrument."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
import volucert
from helpers import COMMAND, evaluated, record, save

GBK = os.fsdecode("移液器".encode("gbk"))


def run(*arguments, under=(), stdout=subprocess.PIPE, **variables):
    done = subprocess.run(
        [*under, *COMMAND, *arguments],
        env=os.environ | {"PYTHONUNBUFFERED": ""} | variables,
        stdout=stdout,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )
    assert "Traceback" not in done.stderr and "Exception" not in done.stderr
    return done


@pytest.fixture(autouse=True)
def _a_record(_own_folder):
    save("r.toml", record())


@pytest.fixture
def as_user():
    """Root reads anything, unless it gives that power up."""
    if os.geteuid():
        return []
    return [shutil.which("setpriv"), "--bounding-set=-dac_override,-dac_read_search"]


@pytest.mark.parametrize(
    "arguments", ["evaluate r.toml", "evaluate r.toml --json", "standards schema record", "--help"]
)
def test_a_closed_pipe_ends_the_command_quietly(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        done = run(*arguments.split(), stdout=pipe)
    assert (done.returncode, done.stderr) == (2, "")


@pytest.mark.parametrize("arguments", ["evaluate r.toml --json", "--version"])
def test_output_to_a_full_disk_is_reported(arguments):
    with Path("/dev/full").open("wb") as full:
        done = run(*arguments.split(), stdout=full)
    assert (done.returncode, "no space is left" in done.stderr) == (2, True)


def test_a_lost_or_closed_stream_changes_no_verdict():
    assert run("evaluate", "none.toml", under=["sh", "-c", 'exec "$@" 2>/dev/full', "sh"]).returncode == 2
    assert run("evaluate", "r.toml", under=["sh", "-c", 'exec "$@" >&- 2>&-', "sh"]).returncode == 0


def test_a_full_temporary_folder_is_named():
    done = run("certify", "r.toml", under=["sh", "-c", 'ulimit -f 300 && exec "$@"', "sh"])
    assert (done.returncode, "TMPDIR" in done.stderr, Path("r.en.pdf").exists()) == (2, True, False)


@pytest.mark.parametrize(("name", "locale"), [("临时é", "C"), (GBK, "C.UTF-8")], ids=["ascii", "gbk"])
def test_the_certificate_is_the_same_under_any_temporary_and_home_folder(name, locale):
    Path(name).mkdir()
    folder = str(Path(name).absolute())
    done = run("certify", "r.toml", TMPDIR=folder, HOME=folder, LC_ALL=locale, PYTHONUTF8="0")
    assert done.returncode == 0
    assert Path("r.en.pdf").read_bytes() == volucert.certify(evaluated("r.toml"))


def test_a_file_name_in_gbk_bytes_is_shown_and_exported(cli):
    save(f"in/{GBK}.toml", record())
    done = cli("evaluate", "in", "--csv", "out.csv", "--xlsx", "out.xlsx")
    assert (done.code, "移液器.toml" in done.out, Path("out.xlsx").exists()) == (0, True, True)
    assert "移液器.toml" in Path("out.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "arguments",
    [
        "evaluate locked/r.toml",
        "evaluate locked",
        "evaluate r.toml --standards-dir locked/own",
        "evaluate r.toml --standards-dir locked",
        "history S-1 --register locked/R",
        "certify r.toml --out-dir locked/out",
        "serve --no-browser --port 0 --folder locked/lab --sign",
    ],
)
def test_a_folder_that_may_not_be_read_is_named(as_user, arguments):
    Path("locked").mkdir(mode=0)
    done = run(*arguments.split(), under=as_user)
    assert (done.returncode, done.stdout, "locked" in done.stderr) == (2, "", True)


def test_a_locked_lab_file_spoils_one_record_and_not_the_batch(as_user):
    Path("locked").mkdir(mode=0)
    save("a.toml", record() | {"lab": "locked/lab.toml"})
    done = run("evaluate", "a.toml", "locked/b.toml", "r.toml", under=as_user)
    assert (done.returncode, "Pass: 1, Errors: 2" in done.stdout) == (2, True)


@pytest.mark.parametrize(
    "arguments",
    [
        "evaluate {}",
        "certify r.toml -o {}.pdf",
        "verify {}",
        "history S-1 --register {}",
        "evaluate r.toml --csv {}",
    ],
)
def test_an_over_long_name_is_refused(cli, arguments):
    done = cli(*arguments.format("x" * 300).split())
    assert (done.code, done.out) == (2, "")
    assert "too long" in done.err or "register cannot be used" in done.err


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (MemoryError(), 2, "out of memory"),
        (OSError(24, "Too many open files"), 2, "Too many open files"),
        (ImportError("DLL load failed"), 2, "install Volucert again"),
        (KeyboardInterrupt(), 130, ""),
        (EOFError(), 130, ""),
        (ZeroDivisionError(), 70, "fault of Volucert"),
    ],
)
def test_nothing_unforeseen_ends_in_the_status_of_a_failed_instrument(cli, monkeypatch, error, status, words):
    def fail():
        raise error

    monkeypatch.setattr("volucert._lab.equipment.balances.list_ports", fail)
    done = cli("balance", "ports")
    assert (done.code, words in done.err) == (status, True)


def test_a_batch_goes_on_where_no_process_can_be_started(cli, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "no semaphores")

    monkeypatch.setattr("concurrent.futures.ProcessPoolExecutor", refuse)
    done = cli("evaluate", "r.toml", save("s.toml", record()), "--jobs", 2)
    assert (done.code, "Pass: 2" in done.out) == (0, True)


def test_force_is_advised_only_by_a_command_that_has_it(cli, monkeypatch):
    Path("taken.csv").write_text("kept")
    assert "--force" in cli("evaluate", "r.toml", "--csv", "taken.csv").err
    monkeypatch.setattr(
        "volucert._lab.equipment.balances.list_ports",
        lambda: volucert._ground.files.write_file(Path("taken.csv"), b"new"),
    )
    advice = cli("balance", "ports").err
    assert "already exists" in advice and "--force" not in advice


def test_redirected_output_is_utf_8_under_any_code_page():
    done = run("evaluate", "r.toml", "--lang", "zh", PYTHONIOENCODING="cp1252")
    assert (done.returncode, "合格" in done.stdout) == (0, True)

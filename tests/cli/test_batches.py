import csv
import json
import os
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import volucert
from helpers import COMMAND, evaluated, record, save, summary
from python_calamine import CalamineWorkbook


def folder(count):
    return [
        save(
            f"in/{index:02}.toml",
            record(instrument={"serial": f"S-{index}"}, certificate={"number": f"T-{index}"}),
        )
        for index in range(count)
    ]


def test_one_bad_record_does_not_stop_the_rest(cli):
    folder(2)
    save("in/fails.toml", record(series=[summary(98)]))
    save("in/lab.toml", {"name": "L"})
    assert cli("evaluate", "in").code == 1
    Path("in/00-broken.toml").write_text("standard = ")
    run = cli("evaluate", "in", "--jobs", 2)
    assert run.code == 2 and "Pass: 2, Fail: 1, Errors: 1" in run.out and "00-broken.toml: line 1" in run.err
    assert [entry.get("verdict") for entry in json.loads(cli("evaluate", "in", "--json").out)] == [
        None,
        "pass",
        "pass",
        "fail",
    ]


def test_workers_and_threads_change_no_byte(cli):
    paths = folder(3)
    assert cli("certify", "in", "--out-dir", "pool", "--jobs", 2, "--lang", "en", "--lang", "zh").code == 0
    with ThreadPoolExecutor(3) as threads:
        assert [
            outcome.verdict
            for outcome in volucert.certify_many(paths, "threads", lang="zh", executor=threads)
        ] == ["pass"] * 3
    alone = volucert.certify(evaluated(paths[2]), "zh")
    assert Path("pool/02.zh.pdf").read_bytes() == Path("threads/02.zh.pdf").read_bytes() == alone
    assert len(list(Path("pool").iterdir())) == 12


def test_two_records_for_one_file_name_are_reported(cli):
    run = cli(
        "certify",
        save("a/r.toml", record()),
        save("b/R.toml", record(instrument={"serial": "S-2"})),
        "--jobs",
        1,
    )
    assert run.code == 2 and "would write R.en.pdf, as a/r.toml does" in run.err


def test_a_changed_record_overwrites_only_when_asked(cli):
    assert cli("certify", save("r.toml", record())).code == 0
    assert "already done" in cli("certify", "r.toml").out
    before = Path("r.en.pdf").read_bytes()
    run = cli("certify", save("r.toml", record(series=[summary(98)])))
    assert (run.code, run.out, Path("r.en.pdf").read_bytes()) == (2, "", before) and "--force" in run.err
    assert cli("certify", "r.toml", "--force").code == 0 and Path("r.en.pdf").read_bytes() != before


def test_ctrl_c_leaves_whole_files_and_a_second_run_goes_on(cli):
    folder(16)
    arguments = ["certify", "in", "--out-dir", "out", "--jobs", "2"]
    process = subprocess.Popen(
        [*COMMAND, *arguments],
        start_new_session=True,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and not list(Path("out").glob("*.pdf")):
        time.sleep(0.02)
    os.killpg(process.pid, signal.SIGINT)
    said = process.communicate()[1]
    assert process.returncode == 130 and "run the command again" in said and "Traceback" not in said
    written = {path: path.stat().st_mtime_ns for path in Path("out").glob("*.pdf")}
    assert (
        0 < len(written) < 16
        and all(volucert.verify(path).ok for path in written)
        and not list(Path("out").glob(".*"))
    )
    assert cli(*arguments).code == 0
    assert len(list(Path("out").glob("*.pdf"))) == 16 and all(
        path.stat().st_mtime_ns == made for path, made in written.items()
    )


def test_exports_keep_text_as_text(cli):
    assert (
        cli(
            "evaluate",
            save("r.toml", record(instrument={"serial": "=1+1"}, series=[summary(99.5)])),
            "--csv",
            "r.csv",
            "--xlsx",
            "r.xlsx",
        ).code
        == 0
    )
    (row,) = csv.DictReader(Path("r.csv").read_text(encoding="utf-8-sig").splitlines())
    assert row["serial"] == "'=1+1" and float(row["error"]) < 0
    cells = dict(zip(*CalamineWorkbook.from_path("r.xlsx").get_sheet_by_index(0).to_python(), strict=True))
    assert (cells["serial"], cells["n"]) == ("=1+1", 10)

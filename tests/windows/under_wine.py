"""What `make test-windows` runs. Its name keeps it out of `make test`."""

import json
import re
import shutil
import signal
import time
from pathlib import Path

import httpx
import pypdfium2
import pytest
import volucert
import xlsxwriter
from helpers import MASSES, pages, record, save
from volucert._lab.equipment.balances import SimulatedBalance


def test_selftest_and_doctor_pass_without_a_word_of_warning(wine):
    report, _ = wine.run(wine.volucert, "selftest")
    assert "**Passed:**" in report and "Windows AMD64" in report and "\r" not in report
    out, err = wine.run(wine.volucert, "doctor")
    assert ("(ManimPango)" in out, "实验员" in out, err) == (True, True, "")


def test_the_demonstration_starts_with_its_simulated_balance(wine):
    server = wine.start(wine.python, "-m", "volucert", "serve", "--demo", "--port", 0, "--no-browser")
    try:
        url = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline().decode())[0]
        assert httpx.get(url, timeout=300, trust_env=False, follow_redirects=True).status_code == 200
    finally:
        server.send_signal(signal.SIGINT)
        err = server.communicate(timeout=60)[1]
    assert b"Traceback" not in err


def test_a_workbook_is_evaluated(wine):
    with xlsxwriter.Workbook("称量.xlsx") as workbook:
        workbook.add_worksheet().write_column(0, 0, ["质量 (mg)", *MASSES])
    flags = ["--standard", "iso-8655:2022", "--nominal", "100 µL", "--water-temperature", "20.7", "--json"]
    result = json.loads(wine.run(wine.volucert, "evaluate", "称量.xlsx", *flags)[0])
    assert (result["verdict"], result["series"][0]["n"]) == ("pass", 10)


@pytest.mark.parametrize(
    ("example", "lang", "title"),
    [
        ("pipette", "en", "Calibration"),
        ("micro-syringe", "zh", "校准证书"),
        ("pipette-jis", "ja", "校正証明書"),
    ],
)
def test_a_certificate_is_issued_and_verifies_on_both_systems(wine, example, lang, title):
    flags = ["--register", "登记簿.sqlite"]
    out, _ = wine.run(
        wine.volucert, "issue", f"{example}.toml", "--lang", lang, "--out-dir", "证书", "--json", *flags
    )
    pdf = Path("证书", json.loads(out)["number"] + ".pdf")
    wine.run(wine.volucert, "verify", pdf, *flags)
    assert volucert.verify(pdf).ok
    assert title in pages(pdf.read_bytes())[0].replace(" ", "")
    pypdfium2.PdfDocument(pdf)[0].render(scale=1.5).to_pil().save(wine.drive.parent.parent / f"{lang}.png")


def test_fonts_load_on_a_disk_without_short_names(wine):
    script = "import volucert._certificate.fonts.font_paths as f, volucert._cli as c; f._short = lambda p: p; c.main()"
    wine.run(wine.python, "-c", script, "certify", "pipette-jis.toml", "--lang", "ja", "-o", "a.pdf")
    wine.run(wine.volucert, "certify", "pipette-jis.toml", "--lang", "ja", "-o", "b.pdf")
    assert Path("a.pdf").read_bytes() == Path("b.pdf").read_bytes()


def test_spawned_workers_are_quiet_and_wildcards_are_expanded(wine):
    for index in range(3):
        save(f"样品{index}.toml", record(lab={"country": "CN"}, certificate={"number": f"T-{index}"}))
    out, err = wine.run(wine.volucert, "certify", "样品*.toml", "--out-dir", "证书", "--jobs", 2)
    assert ("3 records" in out, err, len(list(Path("证书").glob("*.pdf")))) == (True, "", 3)


def test_two_commands_at_once_take_different_numbers(wine):
    both = [
        wine.start(wine.volucert, "issue", name, "--register", "R", "--json")
        for name in ("pipette.toml", "flask.toml")
    ]
    assert len({json.loads(process.communicate(timeout=900)[0])["number"] for process in both}) == 2


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("NUL", "cannot hold"),
        ("con.csv", "cannot hold"),
        ("a:b.csv:c", "cannot hold"),
        ("x" * 300, "too long"),
    ],
    ids=["device", "device with an ending", "stream", "long"],
)
def test_a_name_that_windows_cannot_keep_is_refused(wine, name, words):
    assert words in wine.run(wine.volucert, "evaluate", "pipette.toml", "--csv", name, status=2)[1]


def test_a_pdf_that_a_viewer_holds_open_is_kept(wine):
    Path("a.pdf").write_bytes(b"old")
    viewer = wine.start(wine.python, "-c", "held = open('a.pdf'); print('open', flush=True); input()")
    try:
        viewer.stdout.readline()
        _, err = wine.run(wine.volucert, "certify", "pipette.toml", "-o", "a.pdf", "--force", status=2)
    finally:
        viewer.communicate(b"\n")
    assert ("open in another program" in err, Path("a.pdf").read_bytes()) == (True, b"old")
    assert not list(Path().glob(".*.partial"))


def test_redirected_output_is_utf_8_and_a_closed_pipe_is_no_verdict(wine):
    assert "合格" in wine.run(wine.volucert, "evaluate", "flask.toml", "--lang", "zh")[0]
    process = wine.start(wine.volucert, "evaluate", "flask.toml", "--json")
    process.stdout.close()
    assert (process.wait(300), b"Traceback" in process.stderr.read()) == (2, False)


def test_ctrl_c_stops_a_batch_cleanly(wine):
    for index in range(20):
        save(f"in/{index}.toml", record(certificate={"number": f"T-{index}"}))
    process = wine.start(wine.python, "-m", "volucert", "certify", "in", "--out-dir", "out", "--jobs", 2)
    while process.poll() is None and not list(Path("out").glob("*.pdf")):
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    err = process.communicate(timeout=300)[1].decode()
    assert (process.returncode, "run the command again" in err, "Traceback" in err) == (130, True, False)


def test_a_balance_is_read_on_a_com_port_and_on_a_socket(wine):
    com_port = wine.drive.parent / "dosdevices" / "com12"
    com_port.unlink(missing_ok=True)
    with SimulatedBalance() as on_cable, SimulatedBalance() as on_network:
        on_cable.load_mg = on_network.load_mg = 99.71
        on_cable.serve_terminal(com_port)
        for port in ("COM12", on_network.serve_socket()):
            out, _ = wine.run(wine.volucert, "balance", "read", "--port", port, "--protocol", "mt-sics")
            assert out.split() == ["0.09971", "g"]
    _, err = wine.run(wine.volucert, "balance", "read", "--port", "COM77", "--protocol", "sbi", status=2)
    assert "no such port" in err
    assert "ports" in json.loads(wine.run(wine.volucert, "balance", "ports", "--json")[0])


def test_the_workbench_starts_and_makes_a_certificate(wine):
    server = wine.start(wine.python, "-m", "volucert", "serve", "--port", 0, "--no-browser")
    try:
        url = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline().decode())[0]
        with httpx.Client(base_url=url, timeout=300, trust_env=False) as client:
            assert [client.get(page).status_code for page in ("/", "/lab")] == [200, 200]
            assert client.get("/static/workbench.css").headers["content-type"].startswith("text/css")
            posted = json.loads(json.dumps(record(), default=str))
            assert volucert.verify(client.post("/api/certify", json=posted).content).ok
    finally:
        server.send_signal(signal.SIGINT)
        err = server.communicate(timeout=60)[1]
    assert b"Traceback" not in err


def test_the_launcher_is_a_shortcut_to_the_labs_folder(wine):
    desktop = wine.drive / "users" / "实验员" / "Desktop"
    if desktop.is_symlink():
        desktop.unlink()
    shutil.rmtree(desktop, ignore_errors=True)
    desktop.mkdir()
    wine.run(wine.volucert, "serve", "--shortcut")
    content = (desktop / "Volucert.lnk").read_bytes()
    assert 'serve --folder "C:\\校准 记录"'.encode("utf-16-le") in content

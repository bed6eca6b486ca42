"""The workbench in Chromium: from a press of the key to the reading on the screen, and the first preview."""

import itertools
import json
import os
import random
import re
import shutil
import statistics
import subprocess
import threading
import time
import tomllib
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import tomli_w
from playwright.sync_api import Page, sync_playwright
from volucert._lab.calibrations.start import open_record, start_worksheet
from volucert._lab.equipment.balances import SimulatedBalance
from volucert._lab.workspace import Workspace

from .measuring import EXAMPLES, VOLUCERT, duration, row

TARGET = 0.1
# A balance wants a gap between two requests, and a technician takes seconds.
PAUSE = 0.06
# Long enough to describe an instrument, let alone weigh it.
SECONDS_BEFORE_PREVIEW = 15

# The answer comes only once the reading is on disk. The timeout runs after the frame has been painted.
STOPWATCH = """() => {
  window.taken = [];
  let pressed = null;
  window.addEventListener("keydown", (event) => (pressed = shown.step.kind === "reading" ? event.timeStamp : null), true);
  new MutationObserver(() => {
    const since = pressed;
    pressed = null;
    if (since !== null) requestAnimationFrame(() => setTimeout(() => taken.push((performance.now() - since) / 1000)));
  }).observe(document.getElementById("screen"), { childList: true });
}"""


@contextmanager
def _served(folder: Path) -> Iterator[str]:
    command = [*VOLUCERT, "serve", "--no-browser", "--port", "0", "--folder", str(folder)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://\S+", server.stdout.readline())[0]
        finally:
            server.kill()


def _workspace(port: str) -> Workspace:
    balance = {
        "role": "balance",
        "accuracy": {"expanded": "0.03 mg", "k": 2},
        "port": port,
        "protocol": "mt-sics",
    }
    lab = {
        "name": "Example",
        "address": "1 Example Road",
        "equipment": {"b": balance},
        "default_equipment": {"balance": "b"},
    }
    Path("lab.toml").write_text(tomli_w.dumps(lab), encoding="utf-8")
    return Workspace(Path())


def _weigh(
    page: Page, url: str, workspace: Workspace, balance: SimulatedBalance, channels: int
) -> list[float]:
    """A whole pipette at three settings. Gives the seconds that each reading took."""
    instrument = {"kind": "pipette", "nominal": "100 µL", "minimum": "10 µL", "channels": channels}
    keys = {"standard": "iso-8655:2022", "instrument": instrument, "conditions.water_temperature": 20.7}
    name = start_worksheet(workspace, {**keys, "blank": "never"})
    page.goto(f"{url}jobs/{name}/weigh")
    page.wait_for_selector('form[aria-busy="false"]')
    page.evaluate(STOPWATCH)
    draw = random.Random(1)
    while (kind := page.evaluate("shown.step.kind")) != "finished":
        if kind == "reading":
            setting = float(page.inner_text(".due dd").split()[0])
            balance.add(setting * draw.gauss(0.997, 0.001))
        time.sleep(PAUSE)
        page.keyboard.press("Space")
        page.wait_for_selector('form[aria-busy="false"]')
    seconds = page.evaluate("taken")
    logged = [entry for entry in workspace.worksheets.get(name).log if entry.event != "condition"]
    assert len(seconds) == len(logged) == 30 * channels
    return seconds


@contextmanager
def _issuing(url: str, workspace: Workspace) -> Iterator[list[str]]:
    """One certificate after another, through the same server. Gives their pages."""
    data = tomllib.loads((EXAMPLES / "flask.toml").read_text(encoding="utf-8"))
    data["equipment"] = {"balance": "b"}
    names = []
    for number in range(900):
        data["instrument"]["serial"] = f"F-{number}"
        names.append(open_record(workspace, tomli_w.dumps(data).encode(), "flask.toml", "en")[0])
    issued, stop = [], threading.Event()

    def issue() -> None:
        for name in itertools.takewhile(lambda _: not stop.is_set(), names):
            issued.append(json.load(urllib.request.urlopen(f"{url}jobs/{name}/issue", b"{}"))["go"])

    issuer = threading.Thread(target=issue)
    issuer.start()
    try:
        yield issued
        assert issuer.is_alive(), "issuing ended before the weighing did"
    finally:
        stop.set()
        issuer.join()


def readings() -> Iterator[str]:
    with SimulatedBalance() as balance, sync_playwright() as playwright:
        workspace = _workspace(balance.serve_socket())
        browser = playwright.chromium.launch(
            executable_path=shutil.which(os.environ.get("CHROMIUM", "chromium"))
        )
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        with _served(Path()) as url:
            time.sleep(SECONDS_BEFORE_PREVIEW)
            for channels, pipettes, busy in ((1, 4, False), (12, 1, False), (12, 1, True)):
                with _issuing(url, workspace) if busy else nullcontext([]) as issued:
                    seconds = [
                        one
                        for _ in range(pipettes)
                        for one in _weigh(page, url, workspace, balance, channels)
                    ]
                slow = statistics.quantiles(seconds, n=20)[-1]
                meanwhile = f", while {len(issued)} certificates are issued" if busy else ""
                yield row(
                    f"A reading stored and shown, {channels}-channel pipette{meanwhile}, 95th percentile of {len(seconds)}",
                    f"{duration(slow)} (median {duration(statistics.median(seconds))})",
                    duration(TARGET),
                    slow / TARGET,
                    most=1,
                )


def first_preview() -> Iterator[str]:
    folder = Path(shutil.copytree(EXAMPLES, "lab"))
    name, _ = open_record(Workspace(folder), (folder / "pipette.toml").read_bytes(), "pipette.toml", "en")
    firsts, seconds = [], []
    for _ in range(5):
        with _served(folder) as url:
            time.sleep(SECONDS_BEFORE_PREVIEW)
            urllib.request.urlopen(f"{url}jobs/{name}").read()  # the page with the button
            for taken in (firsts, seconds):
                start = time.perf_counter()
                urllib.request.urlopen(f"{url}jobs/{name}/draft.pdf").read()
                taken.append(time.perf_counter() - start)
    first, second = statistics.median(firsts), statistics.median(seconds)
    yield row(
        "The workbench's first preview",
        duration(first),
        f"its second, {duration(second)}",
        first / second,
        most=1.25,
    )

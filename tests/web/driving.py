"""Start the workbench, and work its pages."""

import re
import subprocess
from contextlib import contextmanager
from pathlib import Path

from helpers import COMMAND
from playwright.sync_api import expect
from volucert._lab.workspace import Workspace

MARKUP = '<img src=x onerror="window.broken=1"></script>&amp;'


@contextmanager
def server(*options, url=None):
    """Killed at the end, not asked to stop. With `url`, it starts again where an earlier one was."""
    port = url.split(":")[2].strip("/") if url else "0"
    process = subprocess.Popen(
        [*COMMAND, "serve", "--no-browser", "--port", port, "--folder", "bench", *options],
        stdout=subprocess.PIPE,
        text=True,
    )
    try:
        yield re.search(r"https?://\S+", process.stdout.readline())[0]
    finally:
        process.kill()
        process.communicate()


def fill(page, fields):
    for name, value in fields.items():
        page.fill(f'[name="{name}"]', value)


def choose(page, standard):
    page.click(f'[data-standard="{standard}"]')
    page.wait_for_url("**/jobs/*")


def start(page, url, cells=10, **fields):
    page.goto(url)
    choose(page, "iso-8655:2022")
    fill(page, {"instrument.nominal": "100 uL", "conditions.water_temperature": "20.7"} | fields)
    expect(page.locator(".reading")).to_have_count(cells)


def stored(page, folder="bench"):
    """The page's worksheet as it is on disk, once the page has nothing left to send."""
    page.wait_for_load_state()
    while page.evaluate("queue.then(() => outbox.waiting.size)"):
        page.wait_for_timeout(50)
    return Workspace(Path(folder)).worksheets.get(re.search(r"/jobs/(\w+)", page.url)[1])


def logged(worksheet):
    """What the log says of the readings."""
    entries = [entry for entry in worksheet.log if entry.event != "condition"]
    return [(entry.event, entry.value or entry.previous or entry.line) for entry in entries]

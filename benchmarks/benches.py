"""A lab's server under load: twenty logged-in benches over TLS, while certificates are issued."""

import datetime
import http.client
import itertools
import json
import random
import re
import ssl
import statistics
import subprocess
import threading
import time
import tomllib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import tomli_w
from volucert._lab.calibrations.start import open_record, start_worksheet
from volucert._lab.people.accounts import Administrator, add_user
from volucert._lab.workspace import Workspace

from .measuring import EXAMPLES, VOLUCERT, duration, row

BENCHES, READINGS, SECONDS_APART = 20, 60, 2
TARGET, MOST_MEGABYTES = 0.1, 600
PASSWORD = "seven grey herons wade at dusk"


class Browser:
    """It sends what the page's script sends, over one kept connection."""

    def __init__(self, port: int, login: str) -> None:
        self.port, self.headers = port, {}
        self.connect()
        self.headers["X-CSRF-Token"] = self.post(
            "/login", {"fields": {"login": login, "password": PASSWORD}}
        )["csrf"]

    def connect(self) -> None:
        trust = ssl.create_default_context(cafile="tls.pem")
        self.connection = http.client.HTTPSConnection("127.0.0.1", self.port, context=trust)

    def post(self, path: str, body: object) -> Any:
        self.connection.request("POST", path, json.dumps(body), self.headers)
        answer = self.connection.getresponse()
        content = json.load(answer)
        assert answer.status == 200, content
        if cookie := answer.getheader("set-cookie"):
            self.headers["Cookie"] = cookie.partition(";")[0]
        return content


def _lab() -> tuple[Workspace, list[str], list[str]]:
    """With an eight-channel pipette for each bench, and flasks that are ready to be issued."""
    balance = {"role": "balance", "accuracy": {"expanded": "0.03 mg", "k": 2}}
    lab = {
        "name": "Example",
        "address": "1 Road",
        "equipment": {"b": balance},
        "default_equipment": {"balance": "b"},
    }
    Path("lab.toml").write_text(tomli_w.dumps(lab), encoding="utf-8")
    workspace = Workspace(Path())
    for number in range(BENCHES + 1):
        by = Administrator.on_the_command_line()
        user = add_user(workspace.database, by, f"u{number}", f"User {number}", ["technician"], PASSWORD)
    workspace = workspace.acting_as(user)
    keys = {
        "standard": "iso-8655:2022",
        "instrument": {"kind": "pipette", "nominal": "100 µL", "channels": 8},
        "conditions.water_temperature": 20.7,
        "blank": "never",
    }
    data = tomllib.loads((EXAMPLES / "flask.toml").read_text(encoding="utf-8"))
    data |= {"equipment": {"balance": "b"}, "date": datetime.date.today()}
    flasks = []
    for number in range(900):
        data["instrument"]["serial"] = f"F-{number}"
        flasks.append(open_record(workspace, tomli_w.dumps(data).encode(), "flask.toml", "en")[0])
    return workspace, [start_worksheet(workspace, keys) for _ in range(BENCHES)], flasks


def _weigh(browser: Browser, name: str, start: float) -> list[tuple[str, float]]:
    """Each reading, and the seconds from the moment when it was due."""
    draw, taken = random.Random(name), []
    browser.connect()
    for number in range(READINGS):
        # People do not keep step.
        due = start + SECONDS_APART * (number + draw.random())
        time.sleep(max(0, due - time.perf_counter()))
        mass = f"{draw.gauss(99.7, 0.1):.2f}"
        answer = browser.post(f"/jobs/{name}/weigh", {"edits": [{"name": "due", "value": mass}]})
        assert answer["signal"] == "taken", answer["refused"]
        taken.append((mass, time.perf_counter() - due))
    return taken


def _peak_megabytes(pid: int) -> float:
    """Of a process and all below it, each at its own peak."""
    own = int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) * 1024e-6
    children = [
        child
        for task in Path(f"/proc/{pid}/task").iterdir()
        for child in (task / "children").read_text().split()
    ]
    return own + sum(_peak_megabytes(int(child)) for child in children)


def _under_load(
    port: int, pipettes: list[str], flasks: list[str]
) -> tuple[list[list[tuple[str, float]]], int]:
    *benches, issuer = [Browser(port, f"u{number}") for number in range(BENCHES + 1)]
    issuer.post(f"/jobs/{flasks.pop()}/issue", {})
    stop = threading.Event()

    def issue() -> int:
        names = itertools.takewhile(lambda _: not stop.is_set(), flasks)
        return len([issuer.post(f"/jobs/{name}/issue", {}) for name in names])

    with ThreadPoolExecutor(BENCHES + 1) as threads:
        issuing = threads.submit(issue)
        try:
            taken = list(threads.map(_weigh, benches, pipettes, itertools.repeat(time.perf_counter())))
            assert not issuing.done(), issuing.exception() or "issuing ended before the weighing did"
        finally:
            stop.set()
        return taken, issuing.result()


def twenty_benches() -> Iterator[str]:
    workspace, pipettes, flasks = _lab()
    new_key = "req -x509 -newkey rsa:2048 -nodes -keyout tls.key -out tls.pem -subj /CN=lab -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(["openssl", *new_key.split()], check=True, capture_output=True)
    command = [
        *VOLUCERT,
        "serve",
        "--port",
        "0",
        "--host",
        "127.0.0.1",
        "--tls-cert",
        "tls.pem",
        "--tls-key",
        "tls.key",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            taken, issued = _under_load(
                int(re.search(r":(\d+)/", server.stdout.readline())[1]), pipettes, flasks
            )
            megabytes = _peak_megabytes(server.pid)
        finally:
            server.terminate()
    for name, sent in zip(pipettes, taken, strict=True):
        stored = [
            text.split()[0] for series in workspace.worksheets.get(name).series for text in series.readings
        ]
        assert stored == [mass for mass, _ in sent], "a reading was lost"
    seconds = [one for sent in taken for _, one in sent]
    slow = statistics.quantiles(seconds, n=20)[-1]
    yield row(
        f"{BENCHES} benches, while {issued} certificates are issued: 95th percentile of {len(seconds)} readings, none lost",
        f"{duration(slow)} (median {duration(statistics.median(seconds))})",
        duration(TARGET),
        slow / TARGET,
        most=1,
    )
    yield row(
        "The server's memory meanwhile, with its worker",
        f"{megabytes:.0f} MB",
        f"{MOST_MEGABYTES} MB",
        megabytes / MOST_MEGABYTES,
        most=1,
    )

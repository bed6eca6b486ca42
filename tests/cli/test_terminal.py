import os
import subprocess
import sys

from helpers import COMMAND, record, save


def on_a_terminal(*arguments):
    """All that was sent, and the lines that a terminal shows in the end."""
    near, far = os.openpty()
    environment = os.environ | {"COLUMNS": "80", "TERM": "dumb"}
    with subprocess.Popen([*COMMAND, *arguments], stdout=far, stderr=far, env=environment):
        os.close(far)
        sent = b""
        try:
            while data := os.read(near, 4096):
                sent += data
        except OSError:
            pass
    os.close(near)
    screen = []
    for line in sent.decode().split("\r\n"):
        shown = ""
        for stroke in line.split("\r"):
            shown = stroke + shown[len(stroke) :]
        screen.append(shown.rstrip())
    return sent.decode(), screen


def test_the_progress_bar_leaves_no_trace_in_the_output():
    for name in "ab":
        save(f"in/{name}.toml", record())
    save("in/c.toml", record(standard=None))
    sent, screen = on_a_terminal("evaluate", "in")
    assert "] 2/3" in sent
    named = [line for line in screen if ".toml: " in line]
    assert named[:2] == ["in/a.toml: Pass", "in/b.toml: Pass"]
    assert named[2].startswith("in/c.toml: standard")
    assert not any("/3" in line for line in screen)


def test_spawned_workers_print_no_warnings():
    script = """
import multiprocessing, warnings
from volucert._ground.processes import worker_pool
multiprocessing.set_start_method("spawn")
with worker_pool(2, 2) as pool:
    print(pool.submit(warnings.warn, "a library's note").result())
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("None\n", "")

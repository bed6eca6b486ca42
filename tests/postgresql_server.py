"""A real PostgreSQL on 127.0.0.1, for one run of the tests."""

import itertools
import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg

PASSWORD = "s3cret-of-the-database"


def _programs():
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    assert found, "the tests need PostgreSQL's initdb; `make test` installs it"
    return Path(found).parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def running_postgresql():
    """Gives a function that makes an empty database, and returns its address without the password."""
    # PostgreSQL refuses to run as root.
    owner = "nobody" if os.geteuid() == 0 else None
    port, numbers = free_port(), itertools.count()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "password").write_text(PASSWORD)
        if owner:
            shutil.chown(folder, owner)

        def run(program, *arguments):
            command = [_programs() / program, "-D", "data", *arguments]
            subprocess.run(command, cwd=folder, user=owner, check=True, stdout=subprocess.DEVNULL)

        def new_database():
            name, server = f"lab{next(numbers)}", f"postgresql://lab@127.0.0.1:{port}"
            with psycopg.connect(f"{server}/postgres", password=PASSWORD, autocommit=True) as connection:
                connection.execute(f"CREATE DATABASE {name}")
            return f"{server}/{name}"

        run(
            "initdb",
            "-U",
            "lab",
            "-E",
            "UTF8",
            "--no-sync",
            "--no-locale",
            "--pwfile=password",
            "--auth=scram-sha-256",
        )
        settings = f"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off"
        run("pg_ctl", "start", "--wait", "-l", "log", "-o", settings)
        try:
            yield new_database
        finally:
            run("pg_ctl", "stop", "-m", "immediate")

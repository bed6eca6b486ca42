"""What is particular to PostgreSQL. The other tests of this folder run on both databases."""

import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg
import pytest
from helpers import refusal
from lab_people import program_of, record_to_send, started
from office_day import LAB, issued
from postgresql_server import PASSWORD, free_port
from volucert._ground.addresses import database_address
from volucert._lab.database import postgresql
from volucert._lab.database.audit import audit
from volucert._lab.database.database import opened
from volucert._lab.database.tables import metadata
from volucert._lab.workspace import Workspace


def with_password(address, password=PASSWORD):
    return address.replace("lab@", f"lab:{password}@")


def content(workspace):
    with opened(workspace.database) as database:
        tables = [
            metadata.tables[name] for name in ("certificates", "documents", "readings", "users", "tokens")
        ]
        return [database.rows(table.select().order_by(*table.primary_key)) for table in tables]


@pytest.mark.sqlite_only
def test_a_lab_moves_there_and_back(lab, cli, new_postgresql):
    tom, address = program_of(lab, "tom"), with_password(new_postgresql())
    url, version = started(tom)
    tom.post(f"{url}/issue", json=version)
    started(tom, record_to_send(instrument__serial="S-2"))
    for arguments in (
        ("backup", "-o", "1.zip"),
        ("restore", "1.zip", "--folder", "there", "--register", address),
        ("backup", "-o", "2.zip", "--folder", "there", "--register", address),
        ("restore", "2.zip", "--folder", "back"),
    ):
        done = cli(*arguments)
        assert done.code == 0 and PASSWORD not in done.out + done.err
    there, back = Workspace(Path("there"), address), Workspace(Path("back"))
    assert content(lab) == content(there) == content(back)
    assert audit(there.database).ok and audit(back.database).ok
    assert not list(Path("there").glob("*.sqlite"))
    assert cli("restore", "1.zip", "--folder", "again", "--register", address).code == 2
    assert not [
        path for path in Path().rglob("*") if path.is_file() and PASSWORD.encode() in path.read_bytes()
    ]


@pytest.mark.parametrize(
    "command", [("audit",), ("find",), ("order", "list"), ("history", "S-1"), ("user", "list")]
)
def test_its_password_is_never_printed(cli, new_postgresql, command):
    secret, address = "pa@ss:w0rd", new_postgresql()
    for given in (
        with_password(address, secret),
        f"{address}?password={secret}",
        f"postgresql://lab:{secret}@127.0.0.1:{free_port()}/x",
        f"postgresql://lab:{secret}@127.0.0.1:port/x?odd",
    ):
        refused = cli(*command, "--register", given)
        assert refused.code == 2 and "database cannot be used" in refused.err and "w0rd" not in refused.err


def test_what_was_recorded_is_not_changed_by_a_slip(new_postgresql):
    Path("lab.toml").write_text(LAB, encoding="utf-8")
    address = with_password(new_postgresql())
    issued(Workspace(Path(), address))
    with psycopg.connect(address) as database, pytest.raises(psycopg.errors.RaiseException):
        database.execute("UPDATE readings SET text = '1'")


def test_an_emptied_database_stops_issuing(new_postgresql, cli):
    Path("lab.toml").write_text(LAB, encoding="utf-8")
    address = with_password(new_postgresql())
    issued(Workspace(Path(), address))
    with psycopg.connect(address) as database:
        database.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    assert "C-1 was issued" in refusal(issued, Workspace(Path(), address), instrument__serial="S-2")


def test_a_program_that_opens_many_labs_leaves_no_connections_behind(new_postgresql):
    addresses = [with_password(new_postgresql()) for _ in range(10)]
    # Holding on to the engines stands for a garbage collection that has not come yet.
    engines = []
    for address in addresses:
        with postgresql.begun(database_address(address), write=False) as connection:
            engines.append(connection.engine)
    assert [engine.pool.checkedin() for engine in engines] == [0] * 6 + [1] * 4


def test_issuers_that_wait_leave_a_connection_for_the_one_whose_turn_it_is(new_postgresql):
    address = database_address(with_password(new_postgresql()))
    crowd = 10
    all_have_come = threading.Barrier(crowd)

    def connections_in_use(_):
        all_have_come.wait()
        with postgresql.turn_to_issue(address), postgresql.begun(address, write=True) as connection:
            return connection.engine.pool.checkedout()

    with ThreadPoolExecutor(crowd) as issuers:
        assert set(issuers.map(connections_in_use, range(crowd))) == {2}

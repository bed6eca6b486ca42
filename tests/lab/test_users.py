"""Users, their passwords, their logins and their tokens."""

import datetime
import io
import re
import sys
import unicodedata

import pytest
from helpers import client_for
from issued_files import run_sql
from lab_people import ADMINISTRATOR, PASSWORD, browser_of, log_in, program_of, started
from volucert._lab.database.audit import audit
from volucert._lab.database.database import opened
from volucert._lab.database.history import HistoryFilter, find_entries
from volucert._lab.database.tables import metadata
from volucert._lab.people import accounts, authenticate, sessions
from volucert._lab.settings.lab_file.editing import change_lab

NEW = "another long phrase, 天秤 and all"


def actions(workspace, login):
    entries = find_entries(workspace.database, HistoryFilter("user", login))
    return [entry.action for entry in entries][::-1]


def later(monkeypatch, module, **delay):
    moment = module.now() + datetime.timedelta(**delay)
    monkeypatch.setattr(module, "now", lambda: moment)


@pytest.fixture
def with_password(cli, monkeypatch):
    def run(password, *arguments):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(f"{password}\n".encode())))
        return cli(*arguments, "--password-stdin")

    return run


def test_the_first_user_in_the_browser_turns_logins_on_for_good(workspace):
    client, other = client_for("."), client_for(".")
    assert other.get("/").status_code == 200
    fields = {"login": "Mia", "name": "Mia", "password": PASSWORD, "password_again": PASSWORD}
    assert client.post("/lab/users", json={"fields": fields}).status_code == 200
    assert "Manager" in client.get("/lab/users").text
    assert other.get("/").status_code == other.post("/lab/users", json={"fields": fields}).status_code == 401
    run_sql(workspace.database, "DELETE FROM users")
    assert client_for(".").get("/").status_code == 401 and not audit(workspace.database).ok


def test_a_user_from_the_command_line_is_logged_and_no_secret_is_stored(workspace, with_password, cli):
    assert with_password(PASSWORD, "user", "add", "tom", "--name", "Tom", "--role", "technician").code == 0
    assert with_password("wrong", "user", "token", "tom").code == 2
    (token,) = with_password(PASSWORD, "user", "token", "tom").out.splitlines()
    browser = browser_of(workspace, "TOM ")
    assert client_for(".").get("/", headers={"Authorization": f"Bearer {token}"}).status_code == 200
    assert (
        "On the command line" in cli("changes", "tom", "--json").out
        and "Technician" in cli("user", "list").out
    )
    with opened(workspace.database) as database:
        stored = repr([database.rows(table.select()) for table in metadata.tables.values()])
    assert "$argon2id$" in stored and "argon2" not in cli("changes", "--json").out
    assert not [
        secret for secret in (PASSWORD, token, browser.cookies["volucert_session"]) if secret in stored
    ]
    assert audit(workspace.database).ok


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("login", "name", "role", "password", "said"),
    [
        ("new", "New", "viewer", "fourteen chars", "from 15 to"),
        ("new", "New", "viewer", "passwordpassword", "easy to guess"),
        ("TOM", "New", "viewer", NEW, "with this login already"),
        ("new", "tom  TECHNICIAN", "viewer", NEW, "has this name already"),
        ("new", "New", "aprover", NEW, "approver"),
        ("a b", "New", "viewer", NEW, "letters and digits"),
    ],
)
def test_what_makes_no_user(lab, with_password, login, name, role, password, said):
    refused = with_password(password, "user", "add", login, "--name", name, "--role", role)
    assert refused.code == 2 and said in refused.err and password not in refused.err


@pytest.mark.sqlite_only
def test_a_password_is_normalised_and_never_cut(workspace):
    password = "café au lait à Zürich, " * 8
    accounts.add_user(workspace.database, ADMINISTRATOR, "tom", "Tom", ["viewer"], password)
    assert log_in(client_for("."), "tom", unicodedata.normalize("NFD", password)).status_code == 200
    assert log_in(client_for("."), "tom", password[:-1]).status_code == 401


def test_failed_logins_slow_down_and_are_logged(lab, monkeypatch):
    client = client_for(".")
    later(monkeypatch, authenticate, seconds=0)
    assert log_in(client, "nobody").json() == log_in(client, "tom", "wrong").json()
    for _ in range(2):
        log_in(client, "tom", "wrong")
    assert "wait 2 s" in log_in(client, "tom").text
    later(monkeypatch, authenticate, seconds=3)
    log_in(client, "tom", "wrong")
    assert "wait 4 s" in log_in(client, "tom").text
    later(monkeypatch, authenticate, seconds=5)
    assert log_in(client, "tom").status_code == 200
    assert actions(lab, "tom") == ["user_added", *["login_failed"] * 4, "logged_in"]
    log_in(client, "tom", "wrong")
    run_sql(lab.database, "UPDATE failed_logins SET count = 100")
    later(monkeypatch, authenticate, days=9)
    assert "ask a manager to set a new password" in log_in(client, "tom").text


def test_disabling_ends_sessions_and_tokens_at_once_and_for_good(lab):
    browser, program, manager = browser_of(lab, "tom"), program_of(lab, "tom"), browser_of(lab, "mia")
    for step in ("disable", "enable"):
        assert manager.post(f"/lab/user?login=tom&step={step}", json={"fields": {}}).status_code == 200
        assert browser.get("/").status_code == program.get("/api/v1/orders").status_code == 401
        assert log_in(client_for("."), "tom").status_code == (401 if step == "disable" else 200)
    assert "no manager" in manager.post("/lab/user?login=mia&step=disable", json={"fields": {}}).text


def test_a_password_that_a_manager_set_serves_only_to_choose_another(lab, with_password):
    temporary = {"password": NEW, "password_again": NEW}
    browser_of(lab, "mia").post("/lab/user?login=ann&step=password", json={"fields": temporary})
    client = client_for(".")
    assert log_in(client, "ann", NEW).json()["must_change"]
    assert client.get("/review").url.path == "/account" and client.get("/api/v1/orders").status_code == 403
    assert "choose a new one" in with_password(NEW, "user", "token", "ann").err
    own = {"present_password": NEW, "password": PASSWORD, "password_again": PASSWORD}
    assert client.post("/account/password", json={"fields": own | {"password_again": "x"}}).status_code == 422
    assert client.post("/account/password", json={"fields": own}).status_code == 200
    assert client.get("/review").url.path == "/review"
    assert {"password_reset", "password_changed"} <= set(actions(lab, "ann"))


@pytest.mark.sqlite_only
def test_a_password_expires_only_if_the_lab_says_so(lab):
    run_sql(lab.database, "UPDATE users SET password_chosen = '2020-01-01'")
    assert not log_in(client_for("."), "ann").json()["must_change"]
    change_lab(lab.lab_file, {("password_days",): 90})
    assert log_in(client_for("."), "ann").json()["must_change"]


def test_a_login_ends_when_idle_and_waiting_for_a_balance_is_idle(lab, monkeypatch):
    browser = browser_of(lab, "tom")
    name = started(browser)[0].rpartition("/")[2]
    for _ in range(2):
        later(monkeypatch, sessions, minutes=50)
        assert browser.get("/").status_code == 200
    later(monkeypatch, sessions, minutes=50)
    assert browser.post(f"/jobs/{name}/weigh?action=listen", json={}).status_code == 200
    later(monkeypatch, sessions, minutes=11)
    assert browser.post(f"/jobs/{name}", json={}).json()["log_in"]


@pytest.mark.sqlite_only
def test_a_change_needs_the_sessions_own_csrf_token_and_logging_out_ends_the_session(lab):
    browser, other = browser_of(lab, "tom"), browser_of(lab, "tom")
    for token in ("", other.headers["X-CSRF-Token"]):
        assert (
            browser.post("/jobs?standard=iso-8655:2022", headers={"X-CSRF-Token": token}).status_code == 403
        )
    assert not lab.worksheets.listed()
    secret = browser.cookies["volucert_session"]
    browser.post("/logout")
    assert browser.get("/", headers={"Cookie": f"volucert_session={secret}"}).status_code == 401


@pytest.mark.sqlite_only
def test_a_user_makes_and_revokes_tokens(lab):
    browser = browser_of(lab, "tom")
    assert browser.post("/account/tokens", json={"fields": {"token_password": "wrong"}}).status_code == 403
    part = browser.post("/account/tokens", json={"fields": {"token_password": PASSWORD}}).json()["parts"][
        "tokens"
    ]
    bearer = {"Authorization": "Bearer " + re.search(r"volucert_[\w-]+", part)[0]}
    assert client_for(".").get("/api/v1/orders", headers=bearer).status_code == 200
    browser.delete(re.search(r'DELETE (\S+)"', part)[1])
    assert client_for(".").get("/api/v1/orders", headers=bearer).status_code == 401


@pytest.mark.sqlite_only
def test_the_command_line_changes_a_user(lab, cli, with_password):
    program = program_of(lab, "vera")
    assert cli("user", "change", "vera", "--role", "manager").code == 0
    assert program.get("/lab").status_code == 200
    assert with_password("short", "user", "change", "vera", "--disable", "--new-password").code == 2
    assert program.get("/lab").status_code == 200
    assert cli("user", "change", "vera", "--revoke-tokens").code == 0
    assert program.get("/lab").status_code == 401 and cli("user", "change", "vera").code == 2

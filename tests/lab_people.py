"""A lab with users, and clients that are logged in to it."""

import datetime
import functools
import ipaddress
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from helpers import client_for
from office_day import CONDITIONS, PIPETTE, masses
from volucert._lab.people import accounts
from volucert._lab.people.api_tokens import make_token

PASSWORD = "seven grey herons wade at dusk"
PEOPLE = {
    "vera": ("Vera Viewer", ["viewer"]),
    "tom": ("Tom Technician", ["technician"]),
    "tina": ("Tina Technician", ["technician", "approver"]),
    "ann": ("Ann Approver", ["approver"]),
    "carl": ("Carl Checker", ["approver"]),
    "mia": ("Mia Manager", ["manager"]),
}
ADMINISTRATOR = accounts.Administrator.on_the_command_line()
_hash_once = functools.cache(accounts.hash_of_new)


def add_people(workspace):
    """All have one password, which is hashed once."""
    real, accounts.hash_of_new = accounts.hash_of_new, lambda password, *_: _hash_once(password)
    try:
        with workspace.transaction():
            for login, (name, roles) in PEOPLE.items():
                accounts.add_user(workspace.database, ADMINISTRATOR, login, name, roles, PASSWORD)
    finally:
        accounts.hash_of_new = real
    return workspace


def token_of(workspace, login):
    return make_token(workspace.database, accounts.existing_user(workspace.database, login), None)


def program_of(workspace, login):
    client = client_for(workspace.folder)
    client.headers["Authorization"] = f"Bearer {token_of(workspace, login)}"
    return client


def log_in(client, login, password=PASSWORD):
    answer = client.post("/login", json={"fields": {"login": login, "password": password}})
    if answer.status_code == 200:
        client.headers["X-CSRF-Token"] = answer.json()["csrf"]
    return answer


def browser_of(workspace, login):
    client = client_for(workspace.folder)
    assert log_in(client, login).status_code == 200
    return client


def record_to_send(readings=None, **keys):
    """A key's dot is written as two underscores."""
    record = {"date": str(datetime.date.today())}
    for key, value in (
        PIPETTE | CONDITIONS | {key.replace("__", "."): one for key, one in keys.items()}
    ).items():
        table, _, name = key.rpartition(".")
        (record.setdefault(table, {}) if table else record)[name] = value
    return record | {
        "series": [{"unit": "mg", "readings": masses("100 µL") if readings is None else readings}]
    }


def started(client, record=None):
    """Its address, and the body of a step on it."""
    answer = client.post("/api/v1/calibrations", json=record or record_to_send())
    assert answer.status_code == 201, answer.text
    return f"/api/v1/calibrations/{answer.json()['id']}", {"version": answer.json()["version"]}


def submitted(client, record=None):
    """Its address, and the body that signs it."""
    url, version = started(client, record)
    answer = client.post(f"{url}/submit", json=version)
    assert answer.status_code == 200, answer.text
    return url, version | {"password": PASSWORD}


def tls_options():
    """Saves a self-signed certificate for 127.0.0.1 as tls.pem."""
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=127.0.0.1")
    now, day = datetime.datetime.now(datetime.UTC), datetime.timedelta(1)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    names = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    pem = serialization.Encoding.PEM
    Path("tls.pem").write_bytes(
        builder.add_extension(names, False).sign(key, hashes.SHA256()).public_bytes(pem)
    )
    Path("tls.key").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    return "--host", "127.0.0.1", "--tls-cert", "tls.pem", "--tls-key", "tls.key"

import datetime
import hashlib
from pathlib import Path

import pypdf
import pytest
import volucert
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from helpers import make_key, record, refusal, result_of, save
from issued_files import problems


def key_valid_in(year):
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=Old Laboratory")
    period = datetime.datetime(year, 1, 1), datetime.datetime(year, 12, 31)
    certificate = x509.CertificateBuilder(name, name, key.public_key(), 1, *period).sign(key, hashes.SHA256())
    Path("old.pem").write_bytes(certificate.public_bytes(serialization.Encoding.PEM))
    Path("old.p12").write_bytes(
        pkcs12.serialize_key_and_certificates(b"lab", key, certificate, None, serialization.NoEncryption())
    )


def test_signatures():
    (key, own), (_, stranger) = make_key(), make_key("Stranger")
    unsigned = volucert.certify(result_of(record()))
    pdf = volucert.Signer(key, "secret").sign(unsigned)
    assert problems(pdf, trust=[own]) == problems(pdf) == ""
    assert "is not confirmed" in problems(pdf, trust=[stranger])
    assert "added" in problems(pdf + b"\n% more\n", trust=[own])
    assert "changed after signing" in problems(pdf.replace(b"%\xf0", b"%\xf1", 1), trust=[own])
    assert "not signed" in problems(unsigned, trust=[own])
    assert "password is wrong" in refusal(volucert.Signer, key, "guess")


def test_the_password_comes_from_the_environment_and_is_written_nowhere(cli, monkeypatch):
    password = hashlib.sha256(b"x").hexdigest()
    key, own = make_key(password=password)
    path = save("r.toml", record(lab={"signing_key": str(key)}))
    assert "VOLUCERT_KEY_PASSWORD" in cli("issue", path, "--sign", "--register", "r.db").err
    monkeypatch.setenv("VOLUCERT_KEY_PASSWORD", password)
    assert cli("issue", path, "--sign", "--register", "r.db").code == 0
    assert cli("verify", "C-2026-0001.pdf", "--trust", own, "--register", "r.db").code == 0
    assert b".p12" not in pypdf.PdfReader("C-2026-0001.pdf").attachments["record.toml"][0]
    assert not any(password.encode() in file.read_bytes() for file in Path().iterdir())


@pytest.mark.parametrize("year", [2019, 2999])
def test_a_key_outside_its_period_does_not_sign(cli, year):
    key_valid_in(year)
    run = cli("issue", save("r.toml", record()), "--key", "old.p12", "--register", "r.db")
    assert run.code == 2
    assert f"has expired or is not valid yet: its certificate runs from {year}-01-01" in run.err
    assert not Path("r.db").exists()


def test_a_key_that_expires_while_it_is_held_stops_signing():
    signer = volucert.Signer(make_key()[0], "secret")
    signer._period = tuple(moment - datetime.timedelta(40) for moment in signer._period)
    assert "has expired" in refusal(signer.sign, b"")


def test_a_signature_made_after_the_expiry_is_a_fault(monkeypatch):
    key_valid_in(2019)
    monkeypatch.setattr(volucert.Signer, "_check_period", lambda _: None)
    pdf = volucert.certify(result_of(record()), signer=volucert.Signer("old.p12"))
    assert "had expired" in problems(pdf)
    assert "had expired" in problems(pdf, trust=["old.pem"])

"""A signature that a timestamp authority dates, against a stand-in on 127.0.0.1; and keys that cannot sign."""

import datetime
import http.server
import json
import subprocess
import threading
from pathlib import Path

import pytest
import volucert
from asn1crypto import keys, tsp
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from helpers import make_key, record, refusal, save
from issued_files import problems
from pyhanko.sign.timestamps import DummyTimeStamper
from volucert._certificate.embedded import read_contents

NOW = datetime.datetime.now(datetime.UTC)


def certificate_of(key, name, *extensions):
    subject, years = x509.Name.from_rfc4514_string(f"CN={name}"), datetime.timedelta(3650)
    builder = x509.CertificateBuilder(subject, subject, key.public_key(), 1, NOW - years, NOW + years)
    for extension in extensions:
        builder = builder.add_extension(extension, critical=True)
    return builder.sign(key, hashes.SHA256())


@pytest.fixture
def authority():
    key, der = rsa.generate_private_key(65537, 2048), serialization.Encoding.DER
    certificate = certificate_of(
        key, "Example Authority", x509.ExtendedKeyUsage([x509.oid.ExtendedKeyUsageOID.TIME_STAMPING])
    )
    Path("authority.der").write_bytes(certificate.public_bytes(der))
    private = key.private_bytes(der, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    stamper = DummyTimeStamper(
        asn1_x509.Certificate.load(certificate.public_bytes(der)), keys.PrivateKeyInfo.load(private)
    )

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            if self.path == "/other":
                request["message_imprint"]["hashed_message"] = bytes(32)
            answer = b"<html>" if self.path == "/page" else stamper.request_tsa_response(request).dump()
            self.send_response({"/down": 503, "/moved": 307}.get(self.path, 200))
            self.send_header("Location", "/")
            self.end_headers()
            self.wfile.write(answer)

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as listener:
        threading.Thread(target=listener.serve_forever).start()
        stamper.url = f"http://127.0.0.1:{listener.server_port}/"
        yield stamper
        listener.shutdown()


def result_with(url):
    data = record()
    data["lab"] = save("lab.toml", data["lab"] | {"timestamp_url": url}).name
    return volucert.evaluate(volucert.load_record(save("r.toml", data)))


def test_the_authority_dates_the_signature(authority):
    key, own = make_key()
    pdf = volucert.certify(result_with(authority.url), signer=volucert.Signer(key, "secret"))
    found = volucert.verify(pdf, trust=[own, "authority.der"])
    assert found.ok and "Example Authority dates the signature" in json.dumps(found.to_dict())
    assert authority.url.encode() not in b"".join(read_contents(pdf).files.values())


def test_the_authoritys_time_decides_whether_the_key_was_valid(authority):
    key, own = make_key()
    authority.fixed_dt = NOW + datetime.timedelta(60)
    pdf = volucert.certify(result_with(authority.url), signer=volucert.Signer(key, "secret"))
    assert "had expired" in problems(pdf, trust=[own, "authority.der"])


@pytest.mark.parametrize("path", ["down", "moved", "page", "other"])
def test_with_no_timestamp_nothing_is_issued(authority, path):
    register, signer = volucert.Register("register.sqlite"), volucert.Signer(make_key()[0], "secret")
    assert "gave no timestamp" in refusal(register.issue, result_with(authority.url + path), signer=signer)
    assert register.issue(result_with(authority.url), signer=signer).new


def test_a_request_names_no_authority():
    data = record()
    data["lab"]["timestamp_url"] = "http://127.0.0.1:9/"
    assert "belongs in the lab file" in refusal(volucert.parse_record, data)


def test_a_key_for_encryption_only_is_refused():
    key = ec.generate_private_key(ec.SECP256R1())
    usage = x509.KeyUsage(False, False, False, False, True, False, False, False, False)
    content = pkcs12.serialize_key_and_certificates(
        b"k", key, certificate_of(key, "L", usage), None, serialization.NoEncryption()
    )
    Path("k.p12").write_bytes(content)
    assert "for encryption only" in refusal(volucert.Signer, "k.p12")


def test_an_sm2_key_is_named_as_such():
    for command in (
        "genpkey -algorithm SM2 -out k.pem",
        "req -new -x509 -key k.pem -sm3 -subj /CN=L -out c.pem",
        "pkcs12 -export -inkey k.pem -in c.pem -passout pass:secret -out k.p12",
    ):
        subprocess.run(["openssl", *command.split()], check=True)
    assert "such as SM2" in refusal(volucert.Signer, "k.p12", "secret")
    assert "password is wrong" in refusal(volucert.Signer, "k.p12", "guess")

import copy
import datetime
import io
import re
import sys
from pathlib import Path

import pypdf
import pytest
import tomli_w
import volucert

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
RECORDS = sorted(path for path in EXAMPLES.glob("*.toml") if path.name != "lab.toml")
COMMAND = [sys.executable, "-m", "volucert"]
OWN = {"document": "Test", "grade": "own"}
MASSES = [99.71, 99.8, 99.65, 99.77, 99.69, 99.74, 99.82, 99.66, 99.73, 99.78]
_RECORD = {
    "standard": "iso-8655:2022",
    "date": datetime.date(2026, 3, 2),
    "lab": {"name": "Example Laboratory", "address": "1 Example Road"},
    "certificate": {"number": "T-1", "issued": datetime.date(2026, 3, 3), "approved_by": "Approver"},
    "customer": {"name": "Example Customer"},
    "instrument": {"kind": "pipette", "nominal": "100 µL", "serial": "S-1"},
    "conditions": {
        "water_temperature": [20.6, 20.8],
        "air_temperature": [20.8, 21.0],
        "pressure": 1004,
        "humidity": 56,
    },
    "equipment": {"balance": {"resolution": "0.01 mg", "accuracy": {"expanded": "0.03 mg", "k": 2}}},
    "series": [{"unit": "mg", "readings": MASSES}],
}


def record(**changes):
    """A sound record. A table's keys are merged in, and None removes a key."""
    data = copy.deepcopy(_RECORD)
    for key, value in changes.items():
        data[key] = data.get(key, {}) | value if isinstance(value, dict) else value
        if isinstance(value, dict):
            data[key] = {name: item for name, item in data[key].items() if item is not None}
    return {key: value for key, value in data.items() if value is not None}


def summary(mean, sd=0.05, n=10, **keys):
    return {"unit": "mg", "summary": {"mean": mean, "sd": sd, "n": n}, **keys}


def exact(**changes):
    """A record whose milligrams are microlitres. No water has that Z, so its check is waived."""
    changes["conditions"] = {"z_factor": 1} | changes.get("conditions", {})
    if not changes.get("standard", "").startswith("jjf"):
        changes["deviations"] = {"z_factor": "Round figures"} | changes.get("deviations", {})
    return record(**changes)


def result_of(data, **options):
    return volucert.evaluate(volucert.parse_record(data), **options)


def evaluated(path):
    return volucert.evaluate(volucert.load_record(path))


def judged(data, **options):
    return result_of(data, **options).to_dict()


def refusal(function, *arguments, **options):
    with pytest.raises(volucert.InputError) as caught:
        function(*arguments, **options)
    return str(caught.value).replace("\xa0", " ")


def statuses(result):
    order = ["met", "unknown", "not_met"]
    return {
        check["id"]: check["status"]
        for check in sorted(result["checks"], key=lambda check: order.index(check["status"]))
    }


def qualifications(result):
    return {one["id"] for one in result["qualifications"]}


def notices(result):
    return {one["id"] for one in result["notices"]}


def save(path, data):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(tomli_w.dumps(data), encoding="utf-8")
    return path


def house(**keys):
    """Saves an overlay as house:1, and gives its folder."""
    data = {
        "format": 1,
        "id": "house:1",
        "revision": 1,
        "code": "House",
        "title": "House",
        "languages": ["en"],
        "extends": "iso-8655:2022",
    }
    return save("standards/house.toml", data | keys).parent


def client_for(folder, **options):
    from fastapi.testclient import TestClient
    from volucert._web import Workspace, create_app

    return TestClient(create_app(Workspace(Path(folder), **options)), base_url="http://127.0.0.1:8655")


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def make_key(name="Example Laboratory", password="secret"):
    """Saves NAME.p12 and NAME.pem, self-signed."""
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec
    from cryptography.hazmat.primitives.serialization import pkcs12

    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.datetime.now(datetime.UTC)
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    builder = x509.CertificateBuilder(
        subject, subject, key.public_key(), 1, now - datetime.timedelta(1), now + datetime.timedelta(30)
    )
    certificate = builder.sign(key, hashes.SHA256())
    paths = Path(f"{name}.p12"), Path(f"{name}.pem")
    paths[0].write_bytes(
        pkcs12.serialize_key_and_certificates(
            b"lab", key, certificate, None, serialization.BestAvailableEncryption(password.encode())
        )
    )
    paths[1].write_bytes(certificate.public_bytes(serialization.Encoding.PEM))
    return paths


def seen_on(client, url):
    """The version that a form was drawn from."""
    return re.search(r'name="seen" value="(\w*)"', client.get(url).text)[1]

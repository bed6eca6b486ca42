"""Take an order from its creation to its PDFs, through the HTTP API alone.

    python lims_client.py https://server:8655

It reads TECHNICIAN_TOKEN, APPROVER_TOKEN and APPROVER_PASSWORD from the environment. A real LIMS asks the approver
for the password at each signature, and stores none. The readings are made up: run it against a test lab.
"""

import datetime
import json
import os
import sys
import urllib.error
import urllib.parse
import urllib.request
from pathlib import Path

READINGS = {
    "P-1": ["99.71", "99.74", "99.68", "99.73", "99.70", "99.75", "99.67", "99.72", "99.69", "99.71"],
    "P-2": ["99.81", "99.78", "99.85", "99.80", "99.83", "99.77", "99.82", "99.79", "99.84", "99.80"],
}


def call(user, path, body=None):
    headers = {"Authorization": f"Bearer {os.environ[f'{user}_TOKEN']}", "Content-Type": "application/json"}
    content = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(f"{sys.argv[1].rstrip('/')}/api/v1/{path}", content, headers)
    try:
        with urllib.request.urlopen(request) as answer:
            return (
                json.load(answer) if answer.headers["Content-Type"] == "application/json" else answer.read()
            )
    except urllib.error.HTTPError as error:
        sys.exit(f"{path}: {error.code} {error.read().decode()}")


def calibrate(order_number, serial):
    record = {
        "date": str(datetime.date.today()),
        "certificate": {"order": order_number},  # it brings the standard and the customer
        "instrument": {"kind": "pipette", "nominal": "100 µL", "serial": serial},
        "conditions": {"water_temperature": 20.7, "air_temperature": 20.9, "pressure": 1004, "humidity": 56},
        "series": [{"setting": "100 µL", "unit": "mg"}],
    }
    path = "calibrations/" + call("TECHNICIAN", "calibrations", record)["id"]
    for number, mass in enumerate(READINGS[serial]):
        reading = {"key": f"reading-{number}", "series": 0, "value": f"{mass} mg"}
        version = call("TECHNICIAN", f"{path}/readings", reading)["version"]
    call("TECHNICIAN", f"{path}/submit", {"version": version})


def approve(calibration_id):
    seen = call("APPROVER", f"calibrations/{calibration_id}")
    signature = {"version": seen["version"], "password": os.environ["APPROVER_PASSWORD"]}
    return call("APPROVER", f"calibrations/{calibration_id}/approve", signature)["number"]


def main():
    order = {
        "number": f"LIMS-{datetime.datetime.now():%Y%m%d-%H%M%S}",
        "standard": "iso-8655:2022",
        "customer": {"name": "Example Customer", "address": "2 Example Road"},
        "instruments": [{"serial": serial} for serial in READINGS],
    }
    call("TECHNICIAN", "orders", order)
    for serial in READINGS:
        calibrate(order["number"], serial)
    for line in call("APPROVER", f"orders/{order['number']}")["lines"]:
        number = urllib.parse.quote(approve(line["calibration"]), safe="")
        with Path(f"{number}.pdf").open("xb") as file:
            file.write(call("TECHNICIAN", f"certificates/{number}/pdf"))
        entry = call("TECHNICIAN", f"certificates/{number}")
        print(
            entry["number"],
            entry["serial"],
            entry["verdict"],
            *(one["text"] for one in entry["qualifications"]),
        )


if __name__ == "__main__":
    main()

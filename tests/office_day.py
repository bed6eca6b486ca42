"""A small lab, and its day's work."""

from volucert._ground.quantities import parse_quantity
from volucert._lab.calibrations import start
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.calibrations.start import start_worksheet
from volucert._lab.reviews.sign import Signing, sign_calibration

LAB = """\
name = "Example Laboratory"
address = "1 Example Road"
number_pattern = "C-{sequence}"

[default_equipment]
balance = "balance"

[equipment.balance]
role = "balance"
resolution = "0.01 mg"
accuracy = { expanded = "0.02 mg", k = 2 }

[[models]]
maker = "Example"
model = "F-100"
kind = "pipette"
nominal = "100 µL"
source = "Data sheet"
points = [{ setting = "100 µL", systematic = "0.4 %", random = "0.2 %" }]

[[models]]
maker = "Example"
model = "V-200"
kind = "pipette"
nominal = "200 µL"
minimum = "20 µL"
source = "Data sheet"
points = [{ setting = "200 µL", systematic = "0.6 %" }, { setting = "150 µL", systematic = "0.7 %" }]
"""
STANDARD = "iso-8655:2022"
CONDITIONS = {
    "conditions.water_temperature": [20.6, 20.8],
    "conditions.air_temperature": [20.8, 21.0],
    "conditions.pressure": 1004,
    "conditions.humidity": 56,
}
NAMES = {"certificate.calibrated_by": "Technician", "certificate.approved_by": "Approver"}
PIPETTE = {
    "standard": STANDARD,
    "instrument.kind": "pipette",
    "instrument.maker": "Example",
    "instrument.model": "F-100",
    "instrument.nominal": "100 µL",
    "instrument.serial": "S-1",
    "customer.name": "Example Customer",
    "customer.address": "2 Example Road",
}
_SCATTER = (0, 4, -3, 2, -1, 3, -4, 1, -2, 0)


def masses(setting, error=0.0):
    """Ten readings in mg, whose volume is `error` per cent above the setting."""
    mean = parse_quantity(setting).to("µL") * (1 + error / 100) / 1.003
    return [f"{mean + step / 100:.2f}" for step in _SCATTER]


def fill_worksheet(workspace, name, keys, **options):
    start.fill_worksheet(workspace, name, keys, reason="As the test says", **options)


def weigh(workspace, name, error=0.0):
    fill_worksheet(workspace, name, CONDITIONS | NAMES)
    with workspace.worksheets.editing(name) as worksheet:
        for series in worksheet.series:
            if not series.used:
                series.readings = masses(series.setting, error)
    return name


def issued(workspace, error=0.0, **keys):
    """The number of a new certificate. A key's dot is written as two underscores."""
    changes = {key.replace("__", "."): value for key, value in keys.items()}
    name = start_worksheet(workspace, PIPETTE | changes)
    return issue_worksheet(workspace, weigh(workspace, name, error)).number


def fields(workspace, name):
    return workspace.worksheets.get(name).fields


def settings(workspace, name):
    return [series.setting for series in workspace.worksheets.get(name).series]


def approve(workspace, name, person, **signing):
    return sign_calibration(workspace, name, Signing(person, **signing))

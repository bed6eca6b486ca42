import json
import shutil
from pathlib import Path

import pytest
import volucert
from helpers import pages
from volucert._lab.calibrations.assess import worksheet_result
from volucert._lab.calibrations.weighing.key_presses import step_of
from volucert._lab.workspace import Workspace

FROZEN = Path(__file__).parent / "2" / "worksheet"


def test_a_worksheet_goes_on_where_it_was():
    workspace = Workspace(shutil.copytree(FROZEN, Path("lab")))
    worksheet = workspace.worksheets.get("0123456789ab")
    step = step_of(workspace, worksheet)
    assert (step.kind, step.series.setting, step.number) == ("reading", "50 µL", 1)
    result = worksheet_result(workspace, worksheet)
    first = result.series[0]
    assert (first.n, dict(first.excluded)) == (10, {2: "Air bubble in the tip"})
    assert (first.mean, first.evaporation) == pytest.approx((100.128, 0.01), abs=0.0005)
    assert first.limits["systematic"] == pytest.approx(0.6)
    assert result.record.log == volucert.load_record(FROZEN / "record.toml").log


def test_a_records_log_is_printed():
    result = volucert.evaluate(volucert.load_record(FROZEN / "record.toml"))
    printed = " ".join(pages(volucert.raw_record(result)))
    assert all(text in printed for text in ("S S 0.09982 g", "4.992", "Excluded, and redone", "unstable"))


def test_running_readings_of_format_1_keep_their_rows_and_exclusions():
    fields = {"standard": "iso-8655:2022", "instrument.nominal": "100 uL", "mode": "cumulative"}
    lane = {
        "setting": "100 µL",
        "readings": ["0", "ST,+0.09971 g", "190", "289.8"],
        "excluded": {"2": "Drop"},
    }
    old = {
        "format": 1,
        "fields": fields | {"conditions.water_temperature": "21"},
        "lanes": [lane],
        "rows": 11,
    }
    Path("unfinished").mkdir()
    Path("unfinished/0123456789ab.json").write_text(json.dumps(old), encoding="utf-8")
    workspace = Workspace(Path())
    worksheet = workspace.worksheets.get("0123456789ab")
    assert worksheet.progress() == (4, 11)
    (series,) = worksheet_result(workspace, worksheet).record.series
    assert (series.deliveries(), series.exclude[0].delivery) == ([99.71, 90.29, 99.8], 2)

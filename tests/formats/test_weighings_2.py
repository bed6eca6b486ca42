"""A profile, and a record with the account of its weighing file, as they were first written."""

from pathlib import Path

import volucert
from helpers import record, save
from volucert._presentation.readings.file_accounts import account_sections

FOLDER = Path(__file__).parent / "2" / "weighings"


def test_the_profile_reads_its_sheet():
    series = {"file": str(FOLDER / "weighings.csv"), "profile": str(FOLDER / "profile.toml")}
    loaded = volucert.load_record(save("r.toml", record(series=[series])))
    assert [(str(one.setting), one.readings) for one in loaded.series] == [
        ("100 µL", [99.71, 99.48, 99.93]),
        ("50 µL", [49.91, 49.75, 50.03]),
    ]


def test_the_account_is_told_in_words():
    (section,) = account_sections(volucert.load_record(FOLDER / "record.toml"))
    told = [str(line) for line in section.lines]
    assert "Column C “Y”: readings, mg, 50 µL" in told
    assert "Rows set aside (tare or zero): 4" in told
    assert "Cells set aside (unstable): B6, C6" in told
    assert "Commas are read as decimal signs." in told

from pathlib import Path

import pytest
import volucert
from helpers import OWN, ROOT, evaluated, house, pages
from volucert._authoring.trial import made_up_records
from volucert._standard import Catalogue

WITH_LIMITS = [name for name in Catalogue(shipped_only=True).files if "pump" not in name]
USERS = [ROOT / "tests/standard/photometric/pm-1.toml", ROOT / "tests/formats/1/standards/dr-7.toml"]


@pytest.mark.parametrize("name", [*WITH_LIMITS, *USERS], ids=lambda name: Path(name).name)
def test_a_passing_and_a_failing_record_are_made_up(name):
    passing, failing, *_ = made_up_records(volucert.load_standard(name))
    assert (passing.result.verdict, failing.result.verdict) == ("pass", "fail")
    assert {check.status for check in passing.result.checks} == {"met"}


def test_the_files_give_the_verdicts_and_are_marked_as_specimens(cli):
    run = cli("standards", "try", "jjg-646:2006", "--lang", "zh")
    assert run.code == 0
    records = sorted(Path("trial").glob("*.toml"))
    assert [evaluated(path).verdict for path in records] == ["fail", "fail", "pass"]
    assert all(evaluated(path).record.certificate.specimen for path in records)
    assert "检定证书" in "".join(pages(records[-1].with_suffix(".pdf").read_bytes())).replace(" ", "")


def test_a_rule_that_nothing_can_meet_is_shown(cli):
    rule = {"title": "Impossible", "require": "humidity > 200", "severity": "required", "source": OWN}
    run = cli("standards", "try", house(rules={"impossible": rule}) / "house.toml")
    assert run.code == 1 and "No record was found that passes" in run.out and "Impossible" in run.out

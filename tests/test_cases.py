"""Records whose results were computed independently of the product."""

import json
from pathlib import Path

import pytest
from helpers import statuses

CASES = sorted((Path(__file__).parent / "cases").glob("*/*.toml"))


def assert_holds(expected, found, place=""):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(value, found[key], f"{place}.{key}")
    elif isinstance(expected, list):
        for index, pair in enumerate(zip(expected, found, strict=True)):
            assert_holds(*pair, f"{place}[{index}]")
    else:
        loose = "uncertainty" in place or "probability" in place
        assert found == (
            pytest.approx(expected, rel=1e-3 if loose else 1e-7, abs=1e-7)
            if isinstance(expected, float)
            else expected
        ), place


@pytest.mark.parametrize("case", CASES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_case(case, cli, monkeypatch):
    expected = json.loads(case.with_suffix(".expected.json").read_text(encoding="utf-8"))
    monkeypatch.chdir(case.parent)
    run = cli("evaluate", case, *expected.get("args", ()), "--json")
    if "mentions" in expected:
        assert (run.code, run.out) == (2, "")
        assert all(word in run.err.replace(str(case), "") for word in expected["mentions"])
        return
    found = json.loads(run.out)
    assert run.code == expected.get("exit", int(found["verdict"] not in ("pass", "not_assessed")))
    present = {one["id"] for one in found["qualifications"]}
    found["qualifications"] = {name: name in present for name in expected["result"].get("qualifications", ())}
    assert_holds(expected["result"], found | {"checks": statuses(found)})

import re

import pytest
import volucert
from helpers import OWN, ROOT, exact, house, judged, record, refusal, save, statuses, summary
from volucert._standard import Catalogue


def formula(text):
    return {"title": "F", "formula": text, "source": OWN}


def load(**keys):
    return volucert.load_standard("house:1", standards_dirs=[house(**keys)])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (
            {"formulas": {"a": formula("nominl")}},
            'formulas.a.formula: "nominl" is not known; did you mean "nominal"',
        ),
        ({"formulas": {"a": formula("b"), "b": formula("a")}}, "cycle"),
        ({"formulas": {"a": {"title": "F", "formula": "1"}}}, "formulas.a.source: missing"),
        ({"formulas": {"a": formula("__import__('os')")}}, "only these functions"),
        ({"formulas": {"nominal": formula("1")}}, "already used"),
        ({"formulas": {"a": formula("1") | {"unit": "g/mL"}}}, "formulas work in kg/m³"),
        (
            {"formulas": {f"a{n}": formula(f"a{n + 1}" if n < 60 else "1") for n in range(61)}},
            "chain of more than",
        ),
        ({"formulas": {"value": formula("mean")}}, '"mean" has no value at this point'),
        ({"rules": {"repetitions": {"require": "n >= 4"}}}, "needs its own source"),
        ({"rules": {"repetitions": {"each": "record", "source": OWN}}}, 'each = "series"'),
        ({"rule": {}}, 'did you mean "rules"'),
        ({"extends": "house:1"}, "cycle"),
        ({"extends": "../../x"}, "is not known"),
        ({"remove": "rules.nothing"}, "to remove"),
        ({"format": 2}, "upgrade"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(keys, words):
    message = refusal(load, **keys)
    assert words in message
    assert re.search(r"house\.toml(:\d+)?: ", message)


def test_a_shipped_id_cannot_be_shadowed():
    assert "would shadow" in refusal(load, id="iso-8655:2022")


def test_a_house_standard_is_a_few_lines():
    folder = house(rules={"repetitions": {"require": "n >= 12", "source": OWN}}, remove=["rules.tip_change"])
    found = statuses(judged(record(standard="house:1"), standards_dirs=[folder]))
    assert found["repetitions"] == "not_met" and "tip_change" not in found
    assert statuses(judged(record()))["repetitions"] == "met"


def test_standards_are_found_by_variable_and_by_lab_file(monkeypatch):
    folder = house()
    assert "no standard" in refusal(judged, record(standard="house:1"))
    assert (
        volucert.evaluate(
            volucert.load_record(
                save("r.toml", record(standard="house:1", lab={"standards_dir": str(folder)}))
            )
        ).verdict
        == "pass"
    )
    monkeypatch.setenv("VOLUCERT_STANDARDS_DIR", str(folder))
    assert judged(record(standard="house:1"))["verdict"] == "pass"


def test_a_formula_that_overflows_is_the_standards_fault(cli):
    folder = house(formulas={"y": formula("9**9**9**9")})
    run = cli("evaluate", save("r.toml", record(standard="house:1")), "--standards-dir", folder)
    assert (run.code, run.out) == (2, "") and "house:1: formulas.y: cannot be calculated" in run.err


def test_an_unconfirmed_model_decides_nothing():
    folder = house(formulas={"y": formula("1") | {"source": OWN | {"grade": "unconfirmed"}}})
    assert (
        judged(
            exact(standard="house:1", series=[summary(105)], limits={"systematic": "1 %"}),
            standards_dirs=[folder],
        )["verdict"]
        == "not_assessed"
    )


def test_no_standard_is_named_in_python_or_in_a_templates_logic():
    shipped = Catalogue(shipped_only=True)
    names = "|".join(re.escape(name.partition(":")[0]) for name in shipped.files)
    for path in [*(ROOT / "engine").rglob("*.py"), *(ROOT / "templates").rglob("*.html")]:
        lines = [line for line in path.read_text(encoding="utf-8").splitlines() if "help=" not in line]
        assert not re.search(names, "\n".join(lines)), path

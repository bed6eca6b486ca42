"""A certificate claims only what the measurement supports."""

import json
import shutil
from pathlib import Path

import pytest
import volucert
from helpers import (
    EXAMPLES,
    OWN,
    evaluated,
    exact,
    house,
    judged,
    notices,
    pages,
    record,
    result_of,
    save,
    summary,
)
from volucert._certificate.document import Document
from volucert._presentation.results.result_tables import result_tables

STATEMENT = "Accredited laboratory no. 0042"
LINE = {"up_to": "1 mL", "expanded": "0.01 µL"}
TWO_POINTS = [summary(99.7), summary(9.97, setting="10 µL")]


def accredited(lab, **changes):
    return record(lab={"accreditation": STATEMENT} | lab, series=TWO_POINTS, **changes)


@pytest.mark.parametrize(
    ("line", "covered"),
    [
        ({}, True),
        (
            {
                "from": "10 µL",
                "kind": "pipette",
                "standard": "ISO-8655:2022",
                "valid_from": "2026-03-02",
                "valid_until": "2026-03-02",
            },
            True,
        ),
        ({"up_to": "50 µL"}, False),
        ({"from": "20 µL"}, False),
        ({"kind": "burette"}, False),
        ({"standard": "iso-8655:2002"}, False),
        ({"valid_from": "2026-03-03"}, False),
        ({"valid_until": "2026-03-01"}, False),
    ],
)
def test_the_statement_needs_every_point_in_the_scope(line, covered):
    result = result_of(accredited({"cmc": [LINE | line]}))
    document = Document(result)
    assert (
        result.to_dict()["accredited"],
        STATEMENT in document.html,
        STATEMENT.encode() in document.dcc,
    ) == (covered,) * 3
    assert ("not_accredited" in notices(result.to_dict())) is not covered


@pytest.mark.parametrize(
    ("data", "answer", "notice"),
    [
        (record(), None, None),
        (accredited({}), True, "scope_not_stated"),
        (accredited({"strict": True}), False, "not_accredited"),
        (accredited({"cmc": [LINE]}, standard="routine-check:1"), False, "not_accredited"),
    ],
)
def test_labs_with_no_scope_and_documents_that_are_no_calibration(data, answer, notice):
    result = judged(data)
    assert result["accredited"] is answer
    assert notices(result) & {"scope_not_stated", "not_accredited"} == ({notice} if notice else set())


@pytest.mark.parametrize(("line", "marks"), [({"from": "1 µL"}, 2), ({"from": "20 µL"}, 0)])
def test_no_template_prints_a_mark_outside_the_scope_and_the_certificate_verifies(line, marks):
    shutil.copy(EXAMPLES / "logo.png", "mark.png")
    Path("own").mkdir()
    block = '{% block legal %}{% if record.lab.accreditation_mark %}<img src="{{ accreditation_mark }}">{% endif %}{% endblock %}'
    Path("own/certificate.html").write_text("{% extends layout %}" + block)
    lab = {
        "accreditation": "",
        "accreditation_mark": "mark.png",
        "templates_dir": "own",
        "cmc": [LINE | line],
    }
    document = Document(evaluated(save("r.toml", accredited(lab))))
    assert document.html.count("<img") == marks
    assert volucert.verify(document.pdf()).to_dict()["problems"] == []


@pytest.mark.parametrize("command", [["evaluate"], ["certify", "--draft"], ["issue", "--register", "r.db"]])
def test_each_command_says_why_the_mark_is_left_off(cli, command):
    run = cli(*command, save("r.toml", accredited({"cmc": [LINE | {"from": "20 µL"}]})))
    assert "left off, because the scope of accreditation does not cover 10 µL" in " ".join(
        (run.out + run.err).split()
    )


def test_the_standards_limit_has_its_own_column_in_the_same_unit():
    points = [{"setting": "10 µL", "systematic": "0.3 µL"}]
    result = result_of(record(series=TWO_POINTS, limits={"points": points}))
    (table,) = result_tables(result)
    columns = {column.id: index for index, column in enumerate(table.columns)}
    own, standards = columns["systematic_limit"], columns["standard_systematic_limit"]
    assert [str(row.cells[own]) for row in table.rows] == ["0.8\xa0%", "0.3\xa0µL"]
    assert ([row.cells[standards] for row in table.rows], table.columns[standards].unit) == (
        ["–", "0.8"],
        "µL",
    )
    assert volucert.verify(volucert.certify(result)).to_dict()["problems"] == []


@pytest.mark.parametrize(
    ("n", "sd", "words", "probability"),
    [(5, 1, "as few as 4 effective", 88.4), (10, 0.001, "about 95 %", 95.45)],
)
def test_a_fixed_k_claims_the_probability_that_it_has(n, sd, words, probability):
    result = result_of(exact(standard="iso-8655:2002", series=[summary(100, sd, n)]))
    document = Document(result)
    assert words in document.html and ("about 95 %" in document.html) is (n == 10)
    assert result.series[0].uncertainty.attained_probability == pytest.approx(probability, abs=0.05)
    assert f"<si:coverageProbability>{probability / 100:.3f}"[:-1].encode() in document.dcc


@pytest.mark.parametrize("confirmed", [[], ["budget.operator"]])
def test_an_unconfirmed_term_is_marked(confirmed):
    term = {
        "title": "Operator",
        "acts_on": "value",
        "standard": "0.1",
        "system": False,
        "source": OWN | {"grade": "unconfirmed"},
    }
    data = record(standard="house:1", lab={"confirmed": {"house:1": confirmed}})
    result = result_of(data, standards_dirs=[house(budget={"operator": term})])
    assert ("Operator (unconfirmed)" in Document(result).html) is not bool(confirmed)
    assert ("as much as 95 % of its variance" in Document(result, form="compact").html) is not bool(confirmed)


@pytest.mark.parametrize(
    ("error", "accuracy", "verdict", "assigned", "tolerance"),
    [
        (0.05, 1, "pass", "A", 0.1),
        (0.15, 1, "pass", "B", 0.2),
        (0.05, 70, "pass", "B", 0.2),  # U is above class A's tolerance
        (0.25, 1, "fail", None, 0.2),
    ],
)
def test_a_class_stands_beside_its_own_tolerance(error, accuracy, verdict, assigned, tolerance):
    confirmed = ["limits.passed_down", "formulas.tolerance_b"]
    result = result_of(
        exact(
            standard="jjg-196:2006",
            lab={"confirmed": {"jjg-196:2006": confirmed}},
            instrument={"kind": "flask", "nominal": "100 mL", "class": "A", "expansion_coefficient": 0},
            equipment={"balance": {"accuracy": {"standard": accuracy}}},
            series=[summary(1000 * (100 + error))],
        )
    )
    found = result.to_dict()
    assert (found["verdict"], found["assigned_class"]) == (verdict, assigned)
    assert found["series"][0]["limits"]["systematic"] == pytest.approx(tolerance)
    assert ("tolerance of class B" in " ".join(map(str, result.statements))) is (tolerance == 0.2)


def test_a_verifications_cover_has_its_conclusion_and_the_labs_contacts(examples):
    lab = examples / "verification/lab.toml"
    lab.write_text(
        'telephone = "010-1234"\npostcode = "100000"\n' + lab.read_text(encoding="utf-8"), encoding="utf-8"
    )
    pdf = volucert.certify(evaluated(examples / "pipette-jjg.toml"), "zh")
    assert all(
        words in pages(pdf)[0].replace(" ", "")
        for words in ("检定结论：合格", "电话：010-1234", "邮编：100000")
    )
    assert volucert.verify(pdf).to_dict()["problems"] == []


def test_a_routine_check_moves_no_due_date(cli):
    def due():
        listed = json.loads(cli("due", "--register", "r.db", "--within", 36500, "--json").out)["instruments"]
        return [(one["number"][-1], one["due"]) for one in listed]

    def issue(day, standard, **particulars):
        data = record(date=day, standard=standard, certificate={"issued": day, **particulars})
        volucert.Register("r.db").issue(result_of(data))

    issue("2026-01-05", "routine-check:1")
    assert due() == []
    issue("2026-03-02", "iso-8655:2022")
    issue("2026-09-14", "routine-check:1")
    assert due() == [("2", "2027-03-02")]
    issue("2026-10-14", "routine-check:1", due="2026-11-14")
    assert due() == [("4", "2026-11-14"), ("2", "2027-03-02")]


def test_no_figure_breaks_across_lines_in_the_widest_table():
    own = {"decision_rule": "guarded", "limits": {"systematic": "0.6 µL", "random": "0.2 µL"}}
    data = exact(
        instrument={"channels": 2},
        series=[summary(97.84, 0.367), summary(100.48, 0.543, 9, channel=2)],
        **own,
    )
    assert "−2.16 −2.16 0.6" in " ".join(pages(volucert.certify(result_of(data))))

"""Orders, from the customer's list to the summary."""

import io
import zipfile
from pathlib import Path

import pytest
from helpers import client_for, pages, refusal, seen_on
from issued_files import run_sql
from office_day import STANDARD, fields, fill_worksheet, issued, weigh
from python_calamine import CalamineWorkbook
from volucert._lab.calibrations.issue import issue_worksheet
from volucert._lab.orders import order_book
from volucert._lab.orders.order_delivery import deliver_order, order_files
from volucert._lab.orders.order_lines import start_order_line
from volucert._lab.orders.order_terms import restore_order_terms

ORDER = {
    "number": "PO/1",
    "standard": STANDARD,
    "customer": {"name": "Example Customer"},
    "limits": {"systematic": "0.3 %", "source": "Contract"},
    "decision_rule": "guarded",
    "instruments": [
        {"serial": "S-1"},
        {"serial": "=2+2", "model": "f-100"},
        {"asset": "A-3", "nominal": "50 µL"},
    ],
}


def finish(workspace, place, error=0.0, **changes):
    name = weigh(workspace, start_order_line(workspace, "PO/1", place), error)
    fill_worksheet(workspace, name, changes)
    return issue_worksheet(workspace, name)


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def test_each_instrument_gets_the_terms_of_the_order_and_not_of_its_past(workspace):
    issued(workspace, limits__random="5 %", lang="zh")
    order = order_book.save_order(workspace, ORDER)
    assert order.customer.address == "2 Example Road"
    for place, nominal in enumerate(["100 µL", "100 µL", "50 µL"], 1):
        found = fields(workspace, start_order_line(workspace, "po/1", place))
        assert found["instrument.nominal"] == nominal and "limits.random" not in found
        shared = [found[key] for key in ("certificate.order", "limits.systematic", "decision_rule", "lang")]
        assert shared == ["PO/1", "0.3 %", "guarded", "en"]


def test_the_same_number_of_another_customer_is_not_taken_for_the_same_instrument(workspace):
    issued(workspace, customer__name="Someone else")
    order_book.save_order(workspace, ORDER)
    assert "instrument.nominal" not in fields(workspace, start_order_line(workspace, "PO/1", 1))


def test_starting_twice_opens_the_same_worksheet(workspace):
    order_book.save_order(workspace, ORDER)
    assert start_order_line(workspace, "PO/1", 2) == start_order_line(workspace, "PO/1", 2)
    assert "has calibrations" in refusal(order_book.remove_order, workspace, "PO/1")


def test_a_job_shows_the_terms_and_where_it_departs_from_them(workspace):
    order_book.save_order(workspace, ORDER)
    name = start_order_line(workspace, "PO/1", 2)
    client = client_for(".")
    page = client.get(f"/jobs/{name}").text
    assert "±0.3 % (Contract)" in page and "The order says" not in page
    fill_worksheet(workspace, name, {"decision_rule": "simple", "limits.systematic": None})
    assert client.get(f"/jobs/{name}").text.count("The order says") == 2
    restore_order_terms(workspace, name)
    assert "The order says" not in client.get(f"/jobs/{name}").text


def test_the_summary_lists_everything_with_what_it_was_really_judged_by(workspace):
    order_book.save_order(workspace, ORDER)
    failed = finish(workspace, 2, 0.5)
    finish(workspace, 3, **{"limits.systematic": "5 %"})
    issued(workspace, instrument__serial="LATE", certificate__order="PO/1")
    files = order_files(workspace, "PO/1")
    assert len(files) == 5 and files["C-1_2+2.pdf"] == failed.pdf
    text = " ".join(pages(files["PO_1.summary.pdf"]))
    assert "No certificate yet: 1" in text and "Fail: 1" in text and "[3] Standard" in text
    instruments, results = sheets(files["PO_1.summary.xlsx"])
    waiting, fail, loose, late = instruments[-4:]
    assert (waiting[0], waiting[7]) == ("S-1", "No certificate yet")
    assert (fail[0], fail[7], late[0]) == ("=2+2", "Fail", "LATE")
    assert loose[7] == "Pass" and "±5 %" in loose[10]
    assert loose[8] and loose[8][:30] in text  # the looser limit qualifies the verdict, in both forms
    assert results[1][8] == pytest.approx(0.5, abs=0.02) and results[1][11] == pytest.approx(0.3)


def test_delivering_overwrites_nothing_unasked(workspace):
    order_book.save_order(workspace, ORDER)
    assert "issued yet" in refusal(deliver_order, workspace, "PO/1", "out")
    finish(workspace, 2)
    assert deliver_order(workspace, "PO/1", "out") == deliver_order(workspace, "PO/1", "out")
    finish(workspace, 3)
    assert "already exists" in refusal(deliver_order, workspace, "PO/1", "out")
    assert len(list(Path("out").iterdir())) == 3
    archive = client_for(".").get("/order/all.zip", params={"number": "PO/1"}).content
    assert len(zipfile.ZipFile(io.BytesIO(archive)).namelist()) == 4


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"customer": {}}, "customer.name: missing"),
        ({"standard": "iso-1"}, "no standard"),
        ({"lang": "xx"}, "lang:"),
        ({"limits": {"systematic": "0.3"}}, "give the unit"),
        ({"limits": {"from": "model", "random": "1 %"}}, "not both"),
        ({"received": "2026-03-02", "due": "2026-03-01"}, "must be after"),
        ({"instruments": [{"model": "F-100"}]}, "instruments[1].serial: give the serial"),
        (
            {"instruments": [{"serial": "A1"}, {"serial": "a1"}]},
            "instruments[2].serial: a1 is in this order already",
        ),
        ({"instruments": [{"serial": "A1", "nominal": "100"}]}, "instruments[1].nominal: give the unit"),
        ({"instruments": [{"serial": "A1", "kind": "flask"}]}, "does not cover"),
        ({"instruments": [{"serial": "A1", "nominl": "1 mL"}]}, 'did you mean "nominal"'),
    ],
)
def test_a_faulty_order_is_refused(workspace, changes, words):
    assert words in refusal(order_book.save_order, workspace, ORDER | changes)
    assert not Path("orders").exists()


def test_numbers_that_look_alike_as_file_names_stay_apart(workspace):
    for number in ("PO/1", "PO_1", "../PO 1"):
        order_book.save_order(workspace, ORDER | {"number": number})
    assert len(order_book.list_orders(workspace)[0]) == 3
    assert "already" in refusal(order_book.save_order, workspace, ORDER | {"number": "po/1"})


def test_a_damaged_order_is_shown_beside_the_others(workspace):
    order_book.save_order(workspace, ORDER)
    order_book.save_order(workspace, ORDER | {"number": "broken"})
    run_sql(workspace.database, "UPDATE orders SET content = 'number = ' WHERE key = 'broken'")
    page = client_for(".").get("/orders").text
    assert "broken" in page and "PO/1" in page


@pytest.mark.parametrize(
    "table",
    [
        "S/N,Model,Nominal volume (µL),Room\n007,F-100,100,B2\n".encode(),
        "委托单位的移液器清单\n出厂编号,型号规格,标称容量/μL,存放地点\n007,F-100,100,实验室\n".encode("gbk"),
        "製造番号\t型式\t公称容量\t設置場所\n007\tF-100\t１００ μL\t実験室\n".encode("cp932"),
    ],
)
def test_a_customers_list_is_read_and_its_other_columns_are_named(workspace, table):
    instruments, remarks = order_book.read_instruments(workspace, table, STANDARD)
    assert instruments == [{"serial": "007", "model": "F-100", "nominal": "100 µL"}]
    assert "These columns are not used" in str(remarks[-1])


def test_the_form_changes_an_order_and_keeps_its_instruments_other_keys(workspace):
    order_book.save_order(workspace, ORDER | {"instruments": [{"serial": "S-1", "tip": "Filter"}]})
    client = client_for(".")
    assert 'name="instruments[1].tip" value="Filter"' in client.get("/order/edit?number=PO/1").text
    typed = {
        "seen": seen_on(client, "/order/edit?number=PO/1"),
        "limits.systematic": "",
        "limits.from": "model",
        "instruments[1].serial": "S-1",
        "instruments[4].model": "X",
    }
    (problem,) = client.post("/order/edit?number=PO/1", json={"fields": typed}).json()["detail"]
    assert problem["field"] == "instruments[4].serial"
    client.post("/order/edit?number=PO/1", json={"fields": typed | {"instruments[4].asset": "A"}})
    order = order_book.load_order(workspace, "PO/1")
    assert (order.limits.taken_from, order.limits.systematic, order.decision_rule) == (
        "model",
        None,
        "guarded",
    )


def test_an_order_on_the_command_line(workspace, cli):
    Path("list.csv").write_text("serial,model\nS-1,F-100\n")
    terms = ("--customer", "Example Customer", "--standard", STANDARD, "--model-limits")
    assert cli("order", "new", "PO/1", *terms, "--instruments", "list.csv").code == 0
    assert (
        "line 2, serial: S-1 is in this order already"
        in cli("order", "add", "PO/1", "--instruments", "list.csv").err
    )
    cli("order", "add", "PO/1", "--serial", "S-2")
    finish(workspace, 1, 0.6)
    shown = cli("order", "show", "PO/1").out
    assert "Fail" in shown and "Not started" in shown and "1 of 2 issued" in cli("order", "list").out
    assert len(cli("order", "deliver", "PO/1", "--out-dir", "out").out.splitlines()) == 3

import json
from pathlib import Path

import pytest
import volucert
from helpers import record, refusal, save
from volucert._lab.equipment.balances import balance_link, lab_balance, typed_weight
from volucert._record import resolved_data

BALANCE = {"resolution": "0.01 mg", "port": "com3", "protocol": "AND", "baud": 9600, "serial": "T1"}


def test_the_lab_files_settings_override_the_makers():
    link = lab_balance(save("lab.toml", {"equipment": {"B1": BALANCE, "T1": {"serial": "7"}}}))
    assert (link.port, link.protocol, str(link.settings), link.serial) == ("COM3", "and", "9600 7E1", "T1")


def test_among_several_balances_the_default_or_the_named_one_is_taken():
    lab = {"equipment": {"B1": BALANCE, "B2": BALANCE | {"port": "COM12"}}}
    assert "name one of: B1, B2" in refusal(lab_balance, save("lab.toml", lab))
    assert lab_balance(Path("lab.toml"), "b2").port == "COM12"
    assert "no balance with a port" in refusal(lab_balance, Path("lab.toml"), "B3")
    assert lab_balance(save("lab.toml", lab | {"default_equipment": {"balance": "B2"}})).port == "COM12"


def test_a_port_needs_its_protocol():
    message = refusal(lab_balance, save("lab.toml", {"equipment": {"B1": {"port": "COM3"}}}))
    assert "equipment.B1.protocol" in message and "mt-sics" in message


@pytest.mark.parametrize(
    "port",
    [
        "spy://loop://?file=x",
        "loop://",
        "socket://h:1?logging=debug",
        "socket://h",
        "socket://h:99999",
        "//h/x",
        "3",
    ],
)
def test_only_a_device_or_a_socket_is_a_port(port):
    assert "is not a port" in refusal(balance_link, port, "kcp")


def test_a_record_neither_names_a_port_nor_embeds_one():
    inline = {"name": "Lab", "equipment": {"B1": BALANCE}}
    assert "belongs in the lab file" in refusal(volucert.parse_record, record(equipment={"balance": BALANCE}))
    assert "belongs in the lab file" in refusal(volucert.parse_record, record(lab=inline))
    save("lab.toml", inline)
    loaded = volucert.load_record(save("r.toml", record(lab="lab.toml", equipment={"balance": "B1"})))
    assert resolved_data(loaded)["equipment"] == {"balance": {"resolution": "0.01 mg", "serial": "T1"}}


def test_a_typed_line_gives_its_weight_or_the_reason_why_not():
    assert str(typed_weight("ST,+000.1278  g")) == "0.1278 g"
    assert (typed_weight("99.71"), typed_weight("1,002 mg")) == (None, None)
    assert "unstable" in refusal(typed_weight, "S D 1.0 g")


def test_balance_read_prints_json_and_does_not_tare(cli, wired):
    wire = wired("radwag")
    wire.simulator.misbehave("busy")
    done = cli("balance", "read", "--port", wire.port, "--protocol", "radwag", "--count", 2, "--json")
    assert json.loads(done.out) == {"readings": [{"mg": 99.71, "line": "S       0.09971 g  "}] * 2}
    assert (done.code, "Set aside: “S E”" in done.err, set(wire.simulator.commands)) == (0, True, {"S"})


def test_balance_read_takes_the_lab_files_balance_and_shows_a_mismatch(cli, wired):
    save("lab.toml", {"equipment": {"B1": BALANCE | {"port": wired("and").port}}})
    done = cli("balance", "read", "--lab", "lab.toml")
    assert (done.code, done.out, "B0123456" in done.err) == (0, "0.09971 g\n", True)


def test_weights_that_came_before_a_failure_are_not_lost(cli, wired):
    wire = wired()
    wire.simulator.before_weighing = lambda: wire.simulator.misbehave("overload", 9)
    done = cli("balance", "read", "--port", wire.port, "--protocol", "mt-sics", "--count", 2, "--json")
    assert (done.code, done.out, "0.09971 g" in done.err, "overloaded" in done.err) == (2, "", True, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((), "give --port and --protocol"),
        (("--port", "./none", "--protocol", "sics"), "--protocol"),
        (("--port", "./none", "--protocol", "sbi", "--data-bits", 9), "--data-bits"),
        (("--port", "./none", "--protocol", "sbi"), "no such port"),
    ],
)
def test_balance_read_refuses_what_it_cannot_use(cli, arguments, words):
    done = cli("balance", "read", *arguments)
    assert (done.code, done.out, words in done.err) == (2, "", True)


def test_ports_are_listed_in_natural_order(cli, monkeypatch):
    from serial.tools.list_ports_common import ListPortInfo

    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: map(ListPortInfo, ("COM10", "COM2")))
    assert cli("balance", "ports").out.split()[-2:] == ["COM2", "COM10"]
    monkeypatch.setattr("serial.tools.list_ports.comports", list)
    assert "No serial or USB port" in cli("balance", "ports").out

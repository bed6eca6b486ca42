import threading
import time
from dataclasses import replace

import pytest
from volucert._balance import PROTOCOLS
from volucert._lab.equipment.balances import Balance, BalanceError

every_protocol = pytest.mark.parametrize("protocol", PROTOCOLS)


def trouble_of(call, *arguments):
    with pytest.raises(BalanceError) as caught:
        call(*arguments)
    return caught.value.trouble, str(caught.value)


@every_protocol
def test_weights_are_asked_for_and_nothing_else_is_sent(wired, protocol):
    wire = wired(protocol)
    assert wire.balance.weigh().mg == 99.71
    wire.simulator.load_mg = -12345.67
    assert str(wire.balance.weigh().weight) == "-12.34567 g"
    assert wire.simulator.commands == [PROTOCOLS[protocol].commands.stable_weight] * 2


@every_protocol
def test_a_tare_is_done_before_the_next_weight(wired, protocol):
    wire = wired(protocol)
    wire.balance.tare()
    wire.simulator.add(50.05)
    assert wire.balance.weigh().mg == 50.05


@every_protocol
def test_no_misbehaviour_becomes_a_reading(wired, protocol):
    wire = wired(protocol)
    for how in ("busy", "unstable", "overload", "error", "tare_line", "partial", "cut_short", "garbage"):
        wire.simulator.misbehave(how)
    reading = wire.balance.weigh()
    assert reading.mg == 99.71
    assert len(reading.set_aside) >= 8


@every_protocol
def test_a_late_reply_is_not_the_next_reading(wired, protocol):
    wire = wired(protocol, serial="B0123456")
    wire.balance.connect()
    wire.simulator.late_by = 0.4
    wire.simulator.misbehave("late")
    dialogue = wire.balance._dialogue
    with pytest.raises(BalanceError):
        dialogue._stable_weight(time.monotonic())
    reading = wire.balance.weigh()
    assert reading.mg == 99.71
    assert any(line.is_reading for line in reading.set_aside)


def test_a_slow_reply_is_waited_for_and_not_asked_for_twice(wired):
    wire = wired()
    wire.simulator.before_weighing = lambda: time.sleep(0.7)
    assert (wire.balance.weigh().mg, wire.simulator.commands) == (99.71, ["S"])


@pytest.mark.parametrize(
    ("how", "trouble", "words"),
    [
        ("silent", "timeout", "no answer within 1.5 s"),
        ("busy", "timeout", "did not settle within 1.5 s"),
        ("overload", "refused", "overloaded"),
        ("garbage", "refused", "9600 8N1"),
    ],
)
def test_lasting_trouble_says_what_to_do(wired, how, trouble, words):
    wire = wired(time_limit=10 if how == "overload" else 1.5)
    wire.simulator.misbehave(how, 100)
    found, message = trouble_of(wire.balance.weigh)
    assert (found, words in message, wire.port in message) == (trouble, True, True)


def test_a_line_that_came_before_the_question_is_no_answer(wired):
    wire = wired("ohaus")
    wire.balance.connect()
    wire.simulator.send("    5.00000 g")
    wire.simulator._send_bytes(b"   -")
    wire.simulator.before_weighing = lambda: wire.simulator.send("    7.00000 g")
    assert wire.balance.weigh().mg == 99.71


def test_the_backlog_of_a_stream_is_no_answer(wired, monkeypatch):
    monkeypatch.setattr("volucert._balance.port._LONGEST_DRAIN", 0)
    wire = wired(over_socket=True)
    wire.balance.connect()
    wire.simulator.send("S S    5.00000 g\n" * 2000)
    assert wire.balance.weigh().mg == 99.71


def test_the_net_line_of_a_block_is_taken(wired):
    wire = wired("sbi")
    wire.simulator.before_weighing = lambda: wire.simulator.send(
        "G#    + 12.09971 g  \nT     + 12.00000 g  \nN     +  0.09971 g  "
    )
    assert wire.balance.weigh().mg == 99.71


def test_another_unit_is_refused(wired):
    wire = wired()
    wire.simulator.before_weighing = lambda: wire.simulator.send("S S      0.499 ct")
    assert "set its unit to g or mg" in trouble_of(wire.balance.weigh)[1]


@pytest.mark.parametrize("protocol", [name for name in PROTOCOLS if name != "shimadzu"])
def test_a_serial_number_that_differs_from_the_lab_files_is_shown(wired, protocol):
    wire = wired(protocol, serial="b-0123456")
    assert (wire.balance.connect().serial, wire.balance.status.mismatch) == ("B0123456", None)
    wire.balance.close()
    wire.simulator.serial = "0098765432"
    assert "0098765432, but the lab file says b-0123456" in str(wire.balance.connect().mismatch)


@pytest.mark.parametrize("over_socket", [False, True])
def test_work_goes_on_after_replugging(wired, over_socket):
    wire = wired("and", over_socket=over_socket)
    wire.balance.weigh()
    wire.simulator.misbehave("silent")
    pulling = threading.Timer(0.3, wire.simulator.unplug)
    pulling.start()
    assert trouble_of(wire.balance.weigh)[0] == "unplugged"
    pulling.join()
    assert (trouble_of(wire.balance.weigh)[0], wire.balance.status.connected) == ("unplugged", False)
    wire.simulator._misbehaviours.clear()
    wire.simulator.replug()
    assert wire.balance.weigh().mg == 99.71
    wire.simulator.unplug()
    wire.simulator.replug()
    assert wire.balance.weigh().mg == 99.71


def test_a_port_that_is_in_use_or_is_none_says_so(wired, tmp_path):
    wire = wired()
    wire.balance.connect()
    assert "another program" in trouble_of(Balance(wire.balance.link).connect)[1]
    (tmp_path / "notes.txt").write_text("kept")
    link = replace(wire.balance.link, port=str(tmp_path / "notes.txt"))
    assert "cannot be used as a serial port" in trouble_of(Balance(link).weigh)[1]
    assert (tmp_path / "notes.txt").read_text() == "kept"


@every_protocol
def test_each_press_of_the_print_key_is_one_reading(wired, protocol):
    wire = wired(protocol, trigger="print_key")
    assert wire.balance.wait_for_print(0) is None
    wire.simulator.misbehave("unstable")
    wire.simulator.press_print()
    assert "not stable" in trouble_of(wire.balance.wait_for_print, 10)[1]
    for mg in (99.71, 99.8, 99.65):
        wire.simulator.load_mg = mg
        wire.simulator.press_print()
    assert [wire.balance.wait_for_print(10).mg for _ in range(3)] == [99.71, 99.8, 99.65]
    assert (wire.balance.wait_for_print(0), wire.simulator.commands) == (None, [])


@pytest.mark.parametrize(
    ("protocol", "printout"),
    [
        ("ohaus", "    0.09971 g\n   12.09971 g G\n    0.09971 g NET\n   12.00000 g T"),
        ("ohaus", "    0.09971 g NET\n   12.09971 g G\n    0.09971 g NET\n   12.00000 g T"),
        (
            "ohaus",
            "User ID: 7\n03/02/2026 10:15\nGross:  12.09971 g G\nNet:  0.09971 g N\nTare: 12.0 g T\n-----",
        ),
        ("sbi", "G#    + 12.09971 g  \nT     + 12.00000 g  \nN     +  0.09971 g  "),
        ("sbi", "T1    + 12.00000 g  \nN1    +  0.09971 g  "),
        ("and", "LAB-0123\nNo.012\n2004/07/01\n12:34:56\nST,+00.09971  g"),
    ],
)
def test_a_printout_of_several_lines_is_one_reading(wired, protocol, printout):
    wire = wired(protocol, trigger="print_key")
    wire.balance.connect()
    wire.simulator.send(f"{printout}\n{printout}")
    assert [wire.balance.wait_for_print(10).mg for _ in range(2)] == [99.71, 99.71]
    assert wire.balance.wait_for_print(0.1) is None


def test_a_refused_line_is_handed_over_once_even_after_closing(wired):
    wire = wired(trigger="print_key")
    wire.balance.connect()
    wire.simulator.send("S +")
    trouble_of(wire.balance.wait_for_print, 10)
    wire.balance.close()
    assert [line.text for line in wire.balance.take_set_aside()] == ["S +"]
    assert wire.balance.take_set_aside() == ()


def test_a_printed_tare_is_refused(wired):
    wire = wired("sbi", trigger="print_key")
    wire.balance.connect()
    wire.simulator.send("G#    + 12.09971 g  \nT     + 12.00000 g  ")
    assert "tare" in trouble_of(wire.balance.wait_for_print, 10)[1]


@pytest.mark.parametrize(("protocol", "trigger"), [("sbi", "print_key"), ("shimadzu", "ask")])
def test_a_stream_is_not_taken_for_presses_or_stable_weights(wired, monkeypatch, protocol, trigger):
    monkeypatch.setattr("volucert._balance.dialogue._FIRST_LISTEN", 0.6)
    wire = wired(protocol, trigger=trigger)
    done = threading.Event()

    def stream():
        while not done.wait(0.05):
            wire.simulator.press_print()

    threading.Thread(target=stream, daemon=True).start()
    try:
        assert "continuous output" in trouble_of(wire.balance.connect)[1]
    finally:
        done.set()

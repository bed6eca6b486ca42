"""Lines from the makers' manuals. A middle dot stands for a space."""

from decimal import Decimal

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from volucert._balance import PROTOCOLS, LineKind, recognise, trouble
from volucert._balance.link import BalanceLink

MANUALS = """
mt-sics  | S·S·····100.00·g              | stable          | 100.00 g
mt-sics  | S·S····-0.0082·g              | stable          | -0.0082 g
mt-sics  | S·D·····129.07·g              | unstable        | 129.07 g
mt-sics  | T·S·····100.00·g              | tare            | 100.00 g
mt-sics  | S·S·····100.00·ct             | other_unit      | 100.00 ct
mt-sics  | S·I                           | busy            |
mt-sics  | S·+                           | overload        |
mt-sics  | S·-                           | underload       |
mt-sics  | Z·A                           | acknowledgement |
mt-sics  | ET                            | error           |
mt-sics  | S·S··Error·10t                | error           |
mt-sics  | I4·A·"B123456789"             | serial          |
mt-sics  | I2·A·"WXS205SDU·220.00900·g"  | note            |
kcp      | S·S····-100.00·g              | stable          | -100.00 g
mt-sics  | ·····N·······0.3749·g···      | stable          | 0.3749 g
sbi      | Stat·······OFF                | standby         |
radwag   | ····0.099[71]·g··             | stable          | 0.09971 g
radwag   | S····0.099[7][1]·g··          | stable          | 0.09971 g
shimadzu | S···21.6865g·                 | stable          | 21.6865 g
shimadzu | ·····oL·····                  | overload        |
ohaus    | ···12.34·kg·                  | stable          | 12.34 kg
kcp      | T·A                           | acknowledgement |
sbi      | +···123.56·g··                | stable          | 123.56 g
sbi      | ····123.56·g··                | stable          | 123.56 g
sbi      | +111.25507·mg·                | stable          | 111.25507 mg
sbi      | -···123,56·g··                | stable          | -123.56 g
sbi      | +··123.5[6]g··                | stable          | 123.56 g
sbi      | +···123.56····                | unstable        | 123.56
sbi      | N·····+···123.56·g··          | stable          | 123.56 g
sbi      | N1····+···123.56·g··          | stable          | 123.56 g
sbi      | T1····+···123.56·g··          | tare            | 123.56 g
sbi      | ······High····                | overload        |
sbi      | Stat········H·······          | overload        |
sbi      | ······Low·····                | underload       |
sbi      | Stat·····Cal.Int.             | busy            |
sbi      | ···Err·054····                | error           |
sbi      | Stat·····ERR·054····          | error           |
sbi      | S·ID··········123456          | note            |
and      | ST,+000.1278··g               | stable          | 0.1278 g
and      | US,-018.3690··g               | unstable        | -18.3690 g
and      | OL,+9999999E+19               | overload        |
and      | OL,-9999999E+19               | underload       |
and      | WT····+0.1278··g              | stable          | 0.1278 g
and      | US···-18.3690··g              | unstable        | -18.3690 g
and      | +···0.1278·g··                | stable          | 0.1278 g
and      | +···0.1278····                | unstable        | 0.1278
and      | ST,+000.1278,··g              | stable          | 0.1278 g
and      | ST;+000,1278;··g              | stable          | 0.1278 g
and      | OL,+9999999E+19,··g           | overload        |
and      | LAB-0123,No,012,2004/07/01,12:34:56,ST,+000.1278,··g | stable | 0.1278 g
and      | 012,ST,+000.1278,··g          | stable          | 0.1278 g
and      | PT,+012.3456··g               | tare            | 12.3456 g
and      | EC,E02                        | busy            |
and      | EC,E01                        | error           |
and      | SN,T1234567                   | serial          |
and      | 2004/07/01                    | note            |
ohaus    | ·····192.21·g                 | stable          | 192.21 g
ohaus    | ······-0.01·g                 | stable          | -0.01 g
ohaus    | ·····192.21·g·NET             | stable          | 192.21 g
ohaus    | ·······0.01·g·?               | unstable        | 0.01 g
ohaus    | ·····176.30·g·?·00:00:15      | unstable        | 176.30 g
ohaus    | ·····192.21·g·T               | tare            | 192.21 g
ohaus    | OK!                           | acknowledgement |
radwag   | S·A                           | acknowledgement |
radwag   | S····-······8.5·g··           | stable          | -8.5 g
radwag   | SI·?·······18.5·kg·           | unstable        | 18.5 kg
radwag   | S·E                           | busy            |
radwag   | S·^                           | overload        |
radwag   | S·v                           | underload       |
radwag   | NB·A·"123456"                 | serial          |
radwag   | ······1832.0·g··              | stable          | 1832.0 g
radwag   | ?·-····2.237·lb·              | unstable        | -2.237 lb
radwag   | ^······0.000·kg·              | overload        |
radwag   | ······18.32[0]·g··            | stable          | 18.320 g
shimadzu | -··21.6865g·                  | stable          | -21.6865 g
shimadzu | -123.4567·g·                  | stable          | -123.4567 g
shimadzu | ·123.4567·g·                  | stable          | 123.4567 g
shimadzu | S···21.6865g·                 | stable          | 21.6865 g
shimadzu | U-··21.6865g·                 | unstable        | -21.6865 g
shimadzu | ·····OL·····                  | overload        |
shimadzu | -····OL·····                  | underload       |
"""
ROWS = [[cell.strip().replace("·", " ") for cell in row.split("|")] for row in MANUALS.strip().splitlines()]


@pytest.mark.parametrize(("protocol", "text", "kind", "weight"), ROWS)
def test_a_manuals_line_means_the_same_live_and_in_a_saved_log(protocol, text, kind, weight):
    for line in (PROTOCOLS[protocol].parse(text), recognise(text), recognise(text.strip())):
        assert (line.kind.value, str(line.weight or "")) == (kind, weight)
        assert (line.reason is None) == (kind == "stable")


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("2026-03-02 10:15:07 S S      99.71 mg", "2026-03-02 10:15:07"),
        ("[10:15:07.123] ST,+00099.71 mg", "10:15:07.123"),
        ("02.03.2026;10:15;N     +    99.71 mg", "02.03.2026;10:15"),
        ("S S      99.71 mg\t2026/03/02 10:15:07", "2026/03/02 10:15:07"),
        ("2026/03/02,10:15:07,ST,+00099.71, mg", "2026/03/02,10:15:07"),
    ],
)
def test_a_time_stamp_is_kept_apart_from_the_weight(text, time):
    line = recognise(text)
    assert (line.is_reading, str(line.weight), line.time, line.text) == (True, "99.71 mg", time, text)


@pytest.mark.parametrize("text", ["99.71", "-0.5", "", "H", "100 µL", "Operator: Li", "20.1 C", "9" * 500])
def test_other_text_is_no_balances_line(text):
    assert recognise(text) is None


def test_gross_and_net_are_told_apart():
    texts = ["G#    +   12.5 g", "N     +    2.5 g", "12.5 g G", "Net: 2.5 g", "2.5 g"]
    assert [recognise(text).basis for text in texts] == ["gross", "net", "gross", "net", ""]


@pytest.mark.parametrize(("protocol", "text"), [row[:2] for row in ROWS if row[2] == "stable"])
def test_a_line_cut_inside_its_value_is_no_reading(protocol, text):
    whole = PROTOCOLS[protocol].parse(text).weight
    for cut in range(1, len(text)):
        for part in (text[cut:], text[:cut]):
            line = PROTOCOLS[protocol].parse(part)
            assert not line.is_reading or abs(line.weight.number) == abs(whole.number), part


def test_noise_at_power_on_is_ignored():
    assert PROTOCOLS["mt-sics"].parse("\x00\xff\x11S S     100.00 g").weight.number == Decimal("100.00")


@seed(1)
@settings(max_examples=200, deadline=None, database=None)
@given(st.text("STUNOL+-?^[],.;: 019gmk\x06", max_size=30))
def test_any_text_is_parsed_and_only_a_mass_is_a_reading(text):
    for protocol in PROTOCOLS.values():
        line = protocol.parse(text)
        assert line.kind is not LineKind.STABLE or line.weight.unit in ("µg", "mg", "g", "kg")


@pytest.mark.parametrize("text", ["+00001.27", "S       12.78 g"])
def test_a_format_that_is_not_read_is_answered_with_the_menus_setting(text):
    line = PROTOCOLS["and"].parse(text)
    assert "set the data format" in str(trouble.timed_out(line, link_to("and")))


def link_to(protocol):
    return BalanceLink("COM3", protocol, PROTOCOLS[protocol].factory_settings)


def test_a_mark_with_two_meanings_is_advised_on_both():
    line = PROTOCOLS["ohaus"].parse("     0.0012 g ?")
    assert "minimum weight" in str(trouble.timed_out(line, link_to("ohaus")))
    assert "minimum weight" in str(trouble.refused(line, link_to("ohaus")))


@pytest.mark.parametrize(("code", "advice"), [(5, "another program"), (31, "driver")])
def test_the_errors_of_windows_are_told_apart(code, advice):
    error = OSError(f"could not open port 'COM3': PermissionError(13, 'text', None, {code})")
    assert advice in str(trouble.not_opened(error, link_to("sbi")))


def test_a_character_lost_within_a_line_makes_it_no_reading():
    assert not PROTOCOLS["mt-sics"].parse("S S     1\x000.00 g").is_reading
    assert not PROTOCOLS["ohaus"].parse("00.00000 g").is_reading


def test_an_acknowledgement_may_lead_a_saved_line():
    assert str(recognise("\x06\x06ST,+00.09971  g").weight) == "0.09971 g"

from pathlib import Path

from volucert._lab.equipment.balances import lab_balance

LAB = Path(__file__).parent / "2" / "balance" / "lab.toml"


def test_a_lab_files_balances_keep_their_ports_and_settings():
    own = lab_balance(LAB, "B1")
    assert (own.port, own.protocol, str(own.settings), own.serial) == (
        "COM3",
        "sbi",
        "1200 7O2",
        "0012345678",
    )
    assert (own.trigger, own.time_limit) == ("print_key", 45)
    usual = lab_balance(LAB, "B2")
    assert (usual.port, str(usual.settings), usual.trigger) == (
        "socket://192.0.2.7:8001",
        "9600 8N1 xonxoff",
        "ask",
    )

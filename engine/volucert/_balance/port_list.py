"""This computer's serial and USB ports."""

import re
import sys
from dataclasses import dataclass


@dataclass(frozen=True)
class PortInfo:
    device: str
    description: str


def list_ports() -> list[PortInfo]:
    """None is opened."""
    descriptions = dict.fromkeys(_registered_ports(), "")
    descriptions.update(_described_ports())
    return [PortInfo(device, descriptions[device]) for device in sorted(descriptions, key=_natural_order)]


def _described_ports() -> dict[str, str]:
    try:
        from serial.tools.list_ports import comports
    except AttributeError:  # Wine lacks a function that this asks for
        return {}
    return {port.device: port.description.removeprefix("n/a") for port in comports()}


def _registered_ports() -> list[str]:
    """Windows's own list, which also has the virtual ports that pySerial misses."""
    if sys.platform == "win32":
        import winreg

        try:
            with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"HARDWARE\DEVICEMAP\SERIALCOMM") as key:
                return [winreg.EnumValue(key, index)[1] for index in range(winreg.QueryInfoKey(key)[1])]
        except OSError:
            pass  # the key exists only once there has been a port
    return []


def _natural_order(device: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), device)

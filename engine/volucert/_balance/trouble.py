"""Why no reading came, and what to do about it."""

import errno
from typing import Literal

from .._ground.errors import InputError, excerpt
from .._ground.messages import Message, say
from .lines import BalanceLine, LineKind
from .link import BalanceLink
from .protocols import PROTOCOLS

Trouble = Literal["unplugged", "timeout", "refused"]

_NO_NET_WEIGHT = say("the balance sent a tare value, not a reading; set it to print the net weight")
_REFUSALS = {
    LineKind.OVERLOAD: say("the balance is overloaded; empty the vessel, and weigh again"),
    LineKind.UNDERLOAD: say("the balance is under its range; check that the pan is in place"),
    LineKind.OTHER_UNIT: say("the balance sent “{line}”; set its unit to g or mg"),
    LineKind.OTHER_FORMAT: say(
        "the balance sent “{line}”; in its menu, set the data format (tYPE) to the maker's standard format"
    ),
    LineKind.STANDBY: say("the balance is in standby; switch it on, and weigh again"),
    LineKind.UNSTABLE: say("the weight was not stable; wait until it settles, and press the key again"),
    LineKind.BUSY: say("the balance was busy; wait, and press the key again"),
    LineKind.TARE: _NO_NET_WEIGHT,
    LineKind.ERROR: say(
        "the balance reports the error “{line}”; look at its display, and check the protocol"
    ),
    LineKind.PARTIAL: say("only part of a line arrived (“{line}”); weigh again"),
}
_NOT_UNDERSTOOD = say(
    "the balance sent “{line}”, which is not a weight in the protocol {protocol}; look at its display, and compare the protocol and the line settings ({settings}) with its menu"
)


class BalanceError(InputError):
    def __init__(self, trouble: Trouble, message: Message, link: BalanceLink) -> None:
        super().__init__(message, file=link.port)
        self.trouble = trouble


def refused(line: BalanceLine, link: BalanceLink) -> BalanceError:
    message = _REFUSALS.get(line.kind, _NOT_UNDERSTOOD)
    values = {
        "line": excerpt(line.text.strip()),
        "protocol": _quoted(link.protocol),
        "settings": link.settings,
    }
    return BalanceError("refused", _with_other_cause(Message(message.template, values), line, link), link)


def _with_other_cause(message: Message, line: BalanceLine, link: BalanceLink) -> Message:
    cause = PROTOCOLS[link.protocol].also_unstable
    if not cause or line.kind is not LineKind.UNSTABLE:
        return message
    return say("{finding}; {remedy}", finding=message, remedy=cause)


def timed_out(last: BalanceLine | None, link: BalanceLink) -> BalanceError:
    """`last` is the last line that came in the meantime."""
    seconds = f"{link.time_limit:g}"
    if last is None:
        message = say(
            "no answer within {seconds} s; check the cable, that the balance is on, and that its menu has the protocol {protocol} and the line settings {settings}",
            seconds=seconds,
            protocol=_quoted(link.protocol),
            settings=link.settings,
        )
    elif last.kind in (LineKind.BUSY, LineKind.UNSTABLE, LineKind.ACKNOWLEDGEMENT):
        message = say(
            "the balance was busy or did not settle within {seconds} s; close the draught shield, and weigh again",
            seconds=seconds,
        )
        message = _with_other_cause(message, last, link)
    else:
        return refused(last, link)
    return BalanceError("timeout", message, link)


def no_net_weight(link: BalanceLink) -> BalanceError:
    return BalanceError("refused", _NO_NET_WEIGHT, link)


def not_tared(link: BalanceLink) -> BalanceError:
    return BalanceError("timeout", say("the balance did not tare; press its tare key"), link)


def streaming(link: BalanceLink) -> BalanceError:
    message = say("the balance sends weights all the time; switch continuous output off in its menu")
    return BalanceError("refused", message, link)


def unplugged(link: BalanceLink) -> BalanceError:
    message = say("the balance was unplugged or switched off; connect it again, and go on")
    return BalanceError("unplugged", message, link)


def not_relayed(link: BalanceLink) -> BalanceError:
    message = say(
        "this balance is reached through a browser; on the weighing screen, choose “Connect the balance”"
    )
    return BalanceError("unplugged", message, link)


def not_opened(error: BaseException, link: BalanceLink) -> BalanceError:
    return BalanceError("unplugged", _why_not_opened(error, link), link)


def _why_not_opened(error: BaseException, link: BalanceLink) -> Message:
    if link.port.startswith("socket://"):
        return say("no balance answers at this address; check the address, the cable, and that it is on")
    # On Windows, pySerial gives the cause only inside its text.
    code = getattr(error, "errno", None)
    if str(error).rstrip().endswith(", 31)"):
        return say(
            "the device or its driver reports a fault; unplug it, plug it in again, or install its driver anew"
        )
    if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        return say("another program is using this port; close that program")
    if code == errno.EACCES:
        return say("you have no right to use this port; on Linux, have yourself added to the group dialout")
    if code in (errno.ENOENT, errno.ENODEV, errno.ENXIO) or "FileNotFoundError" in str(error):
        return say(
            "there is no such port; plug the balance in, or find its port with: volucert balance ports"
        )
    return say(
        "this cannot be used as a serial port with the line settings {settings}; find the balance's port with: volucert balance ports",
        settings=link.settings,
    )


def _quoted(protocol: str) -> str:
    """One of them is called "and"."""
    return f'"{protocol}"'

"""One line from a balance, and what it means."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal

from .._ground.messages import Message, say
from .._ground.quantities import Quantity


class LineKind(Enum):
    STABLE = "stable"
    """A settled mass: the only kind that may become a reading."""
    UNSTABLE = "unstable"
    OTHER_UNIT = "other_unit"
    """Settled, but in carats, pieces or the like."""
    OTHER_FORMAT = "other_format"
    """One that the balance's menu offers, and that is not read."""
    STANDBY = "standby"
    TARE = "tare"
    OVERLOAD = "overload"
    UNDERLOAD = "underload"
    BUSY = "busy"
    """Adjusting, or not settled in time: worth asking again."""
    ACKNOWLEDGEMENT = "acknowledgement"
    ERROR = "error"
    SERIAL = "serial"
    NOTE = "note"
    """A date, a time, an ID or the model's name."""
    PARTIAL = "partial"
    UNKNOWN = "unknown"


Basis = Literal["net", "gross", ""]

_REASONS = {
    LineKind.UNSTABLE: say("unstable"),
    LineKind.OTHER_UNIT: say("not in grams or milligrams"),
    LineKind.STANDBY: say("the balance was in standby"),
    LineKind.TARE: say("a tare"),
    LineKind.OVERLOAD: say("overload"),
    LineKind.UNDERLOAD: say("underload"),
    LineKind.BUSY: say("the balance was busy"),
    LineKind.ERROR: say("an error message of the balance"),
    LineKind.PARTIAL: say("only part of a line"),
}
_NOT_A_READING = say("not a reading")


@dataclass(frozen=True)
class BalanceLine:
    kind: LineKind
    text: str
    """As it came, without its ending."""
    weight: Quantity | None = None
    """With every digit that was sent. Other kinds than STABLE may carry one too."""
    basis: Basis = ""
    """Where the line says so. A print key may send one weighing as a gross and a net line."""
    reply_to: str = ""
    """The command that the line names, in the protocols whose replies do."""
    detail: str = ""
    """A serial number, or an error's code."""
    time: str = ""
    """The time stamp, as written."""

    @property
    def is_reading(self) -> bool:
        return self.kind is LineKind.STABLE

    @property
    def reason(self) -> Message | None:
        """Why this is no reading, in a few words."""
        if self.is_reading:
            return None
        return _REASONS.get(self.kind, _NOT_A_READING)

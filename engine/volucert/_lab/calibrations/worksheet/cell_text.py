"""What a cell's text means: a number, a quantity, or a line that a balance typed as keys."""

from ...._balance import recognise
from ...._ground.errors import InputError
from ...._ground.messages import say
from ...._ground.quantities import Quantity, parse_quantity
from .logbook import IncomingReading


def cell_quantity(text: str) -> Quantity:
    """Raises InputError for what is no reading."""
    line = recognise(text)
    if line is None or _is_plain(text):
        return parse_quantity(text)
    if not line.is_reading or line.weight is None:
        raise InputError(say("the balance marks this as {reason}; weigh again", reason=line.reason))
    return line.weight


def is_reading(text: str) -> bool:
    try:
        cell_quantity(text)
    except InputError:
        return False
    return True


def cell_text(incoming: IncomingReading) -> str:
    """A balance's line stands in its cell as the weight, and whole in the log."""
    text = incoming.text.strip()
    if incoming.weight:
        return str(incoming.weight)
    if _is_balance_line(text):
        return str(cell_quantity(text))
    return text


def evaporation_text(incoming: IncomingReading) -> str:
    """A tared balance shows a loss as a negative weight."""
    text = cell_text(incoming)
    return text.removeprefix("-") if recognise(incoming.text) and is_reading(text) else text


def _is_balance_line(text: str) -> bool:
    return is_reading(text) and not _is_plain(text)


def _is_plain(text: str) -> bool:
    """A person's own number. Its comma may mark thousands, which a balance's never does."""
    signs = text.strip().removeprefix("-")
    return signs[:1].isdecimal() and len(signs.split()) <= 2 and "?" not in signs and "[" not in signs

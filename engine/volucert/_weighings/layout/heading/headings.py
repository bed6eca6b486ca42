"""What a heading says: its role, its unit, and any setting, channel, stage or instrument."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from ...._ground.quantities import Quantity, dimension, known_unit
from ...vocabulary import matches, mentions, names_in, pattern, stage_in, words_of
from .sizes_in_text import Size, model_size, names_a_size, sizes_in, without_sizes

# The roles that a heading's words may give it, by its unit; and last, the role that the unit gives alone.
_ROLES_BY_DIMENSION = {
    "mass": (
        "exclude",
        "derived",
        "evaporation",
        "before",
        "after",
        "setting",
        "nominal",
        "vessel",
        "reading",
    ),
    "length": ("exclude", "derived", "before", "after", "setting", "nominal", "reading"),
    "volume": ("derived", "evaporation", "before", "after", "setting", "nominal", "volume"),
    "temperature": ("derived", "air_temperature", "water_temperature"),
    "pressure": ("pressure",),
    "ratio": ("humidity", "setting", "nominal", "volume", "derived"),
    "density": ("density",),
    "specific volume": ("derived",),
}
_SCALE_READINGS = {"before": "setting_from", "after": "setting_to"}
_SHARE = re.compile(r"(100|[1-9]0|[27]5) ?%(?: ?[(\[](\w{1,2})[)\]])?")
_OBSERVATION = re.compile(r"\[observations\.(\w{1,80})(?:\.(\d{1,6}))?\]$", re.ASCII)
_RESISTIVITY = re.compile(r"(?:Ω|ohm)\W*$", re.IGNORECASE)
_IDENTIFIER = r"(?: ?(?:no|nr|id|编号|番号))? ?([a-z]{0,3} ?\d[a-z\d]*|[a-z](?![a-z]))"


@dataclass(frozen=True)
class Heading:
    """Until its column is settled, `role` may also be a first impression: "", repeat, vessel, volume or density."""

    text: str = ""
    role: str = ""
    unit: str | None = None
    sizes: tuple[Size, ...] = ()
    """Each number that may be the setting."""
    setting: Quantity | None = None
    channel: int | None = None
    stage: str | None = None
    instrument: str | None = None
    tip: bool = False

    @property
    def series(self) -> tuple[object, ...]:
        """What sets its readings apart from another column's."""
        return self.setting, self.channel, self.stage, self.instrument

    @property
    def pointed_sizes(self) -> list[Size]:
        """Bare numbers that are surely settings. "At 14" may be a time or a place; "P200 at 100" is not."""
        is_sure = (
            self.instrument
            or names_a_size(self.text)
            or "@" in self.text
            or mentions(self.text, "setting", "roles")
        )
        return [size for size in self.sizes if size.pointed_at and not size.quantity.unit and is_sure]

    @property
    def sure_sizes(self) -> list[Size]:
        return [*self.pointed_sizes, *(size for size in self.sizes if size.quantity.unit)]

    @property
    def names_series(self) -> bool:
        return any(self.series)


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    if observation_in(text):
        return Heading(text, "observation")
    if share := _SHARE.fullmatch(text):
        size = Size(Quantity(Decimal(share[1]), "%"))
        return Heading(text, "reading", _unit(share[2] or ""), (size,), size.quantity)
    sizes = sizes_in(text)
    settings = [size.quantity for size in sizes if size.quantity.unit]
    rest, unit = _split_unit(without_sizes(text))
    words = words_of(rest)
    stage = stage_in(rest)
    if stage:
        words = pattern("stages", stage).sub(" ", words)
    channel = _number_of("channel", words)
    tip = _number_of("tip", words) is not None
    instrument = _instrument(text, rest)
    role = _role(words, unit, text)
    if (
        _heads_readings(role, unit, has_setting=bool(settings), has_stage=bool(stage))
        or (channel is not None and role == "channel")
        or (tip and role == "tip")
    ):
        role = "reading"
    elif role in ("setting", "nominal") and (dimension(unit) == "mass" if unit else mentions(words, "mass")):
        role = "derived"  # the mass that was to be expected
    return Heading(
        text, role, unit, sizes, settings[-1] if settings else None, channel, stage, instrument, tip
    )


def observation_in(text: str) -> tuple[str, int] | None:
    """The name, and any delivery's number, in a bench sheet's "[observations.NAME.3]"."""
    found = _OBSERVATION.search(text)
    return (found[1], int(found[2] or 0)) if found else None


def _heads_readings(role: str, unit: str | None, *, has_setting: bool, has_stage: bool) -> bool:
    """ "100 µL" and "As left" say which readings stand below them."""
    if dimension(unit or "") == "volume":
        return False
    if role in ("setting", "nominal"):
        return has_setting
    return role in ("volume", "repeat", "serial", "") and (has_setting or has_stage)


def _role(words: str, unit: str | None, text: str) -> str:
    found = matches("roles", words)
    allowed = _ROLES_BY_DIMENSION.get(dimension(unit or ""))
    if allowed:
        found = [role for role in found if role in allowed] or [allowed[-1]]
    elif "%" in text and not {"humidity", "setting"} & set(found):
        return "derived"
    role = found[0] if found else ""
    if role == "water_temperature" and mentions(words, "air") and not mentions(words, "water"):
        return "air_temperature"
    if role == "vessel" and mentions(words, "water"):
        return "after" if mentions(words, "with") else "reading"
    if role == "before" and mentions(words, "water") and "plus" in words:
        return "after"
    if role == "serial" and mentions(words, "balance"):
        return "note"
    if dimension(unit or "") == "volume":
        return _SCALE_READINGS.get(role, role)
    return role


def _number_of(role: str, words: str) -> int | None:
    """The 2 of "channel 2", "2ch" or "第2通道"; but not the 8 of "8-channel pipette"."""
    named = pattern("roles", role).search(words)
    if not named:
        return None
    found = re.match(r" ?(?:no |nr )?(\d{1,4})", words[named.end() :], re.ASCII)
    is_a_kind = mentions(words, "pipette", "instruments") or re.search(r"\d ?(channel|kanal|canaux)", words)
    if not found and not is_a_kind:
        found = re.search(r"(\d{1,4})", words, re.ASCII)
    return int(found[1]) if found else None


def _instrument(text: str, rest: str) -> str | None:
    """As in "P200", "Pipette B" or "flask no. 7"."""
    words = words_of(rest)
    names = [model_size(text)]
    for kind in names_in("instruments"):
        found = re.search(f"(?:{pattern('instruments', kind).pattern}){_IDENTIFIER}", words)
        # The "a" of "pipeta a 100" names no pipette.
        is_a_size = found is not None and names_a_size(text) and re.fullmatch(r"\d+[05]", found[1])
        if found and not is_a_size and not re.match(r"(at|a|bei|en) ?\d", words[found.start(1) :]):
            written = re.search(r"[\W_]*".join(map(re.escape, found[0].split())), rest, re.IGNORECASE)
            names.append(written[0] if written else found[0])
            break
    return " ".join(filter(None, names)) or None


def _split_unit(text: str) -> tuple[str, str | None]:
    """The unit stands in brackets, or last: "mass (g)", "mass/g", "mass_in_g", "质量g"."""
    for found in re.finditer(r"[(\[【]([^()\[\]]*)[)\]】]", text):
        unit = _unit(re.sub(r"^(in |en |unit:|单位:|単位:)", "", found[1].strip()))
        if unit:
            return text.replace(found[0], " "), unit
    text = re.sub(r"(?<=[a-z]{2})(?=(Mg|G|Ul|Ml)$)", " ", text).strip()
    last = re.search(r"([A-Za-zÀ-ÿµμ°%]+|℃|毫克|(?<!毫)克|微升|毫升)[\s:]*$", text)
    unit = _unit(last[1]) if last else None
    if not last or not unit:
        return _inner_unit(text)
    rest = text[: last.start()]
    # Alone or as a word, these are more often a mass, a minimum, a count or a name than a unit.
    if unit in ("m", "min", "h", "steps") or _RESISTIVITY.search(rest):
        return text, None
    if last[1] in ("L", "K", "C", "F", "l", "k", "c", "f") and not _needs_unit(rest):
        return text, None
    return rest, unit


def _needs_unit(words: str) -> bool:
    """ "Temp C" has a unit, and "Pipette C" has none."""
    roles = matches("roles", words_of(words))
    named = {"air_temperature", "water_temperature", "volume", "setting", "nominal"} & set(roles)
    return bool(named) or words_of(words) in ("t", "water", "air")


def _inner_unit(text: str) -> tuple[str, str | None]:
    """As in "g of water" or "mg_100"."""
    found = re.search(r"(?<![^\W_])(mg|g|grams)(?![^\W_])", text)
    if not found:
        return text, None
    return text[: found.start()] + text[found.end() :], _unit(found[1])


def _unit(text: str) -> str | None:
    spelled = re.fullmatch(r"(milli|mili)?gram(?:m|mes?|os?)", text.lower())
    if spelled:
        return "mg" if spelled[1] else "g"
    return known_unit(text)

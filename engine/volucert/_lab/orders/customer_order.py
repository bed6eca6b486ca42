"""An order, as its file has it."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, ConfigDict, Field

from ..._ground.validation import Date, Format, Model, Number, String, Wordings, keyword
from ..._record.equipment import Positive
from ..._record.record import DECISION_RULES, Customer, stated_decision
from ..instrument_identity import name_key

MAX_INSTRUMENTS = 2000


class OrderedInstrument(Model):
    """Further keys are those of a record's [instrument]. What is left out is taken from its model or its past."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, String] = Field(init=False)

    serial: String = ""
    asset: String = ""
    maker: String = ""
    model: String = ""

    @property
    def number(self) -> str:
        return self.serial or self.asset

    @property
    def given(self) -> dict[str, str]:
        return {key: text for key, text in self if text}

    @property
    def number_keys(self) -> set[str]:
        return {name_key(self.serial), name_key(self.asset)} - {""}

    def is_numbered(self, code: str) -> bool:
        """By a typed or scanned code, which may be either of its numbers."""
        return name_key(code) in self.number_keys

    def has_number(self, serial: str, asset: str) -> bool:
        """The serial number decides, where both sides have one."""
        if self.serial and serial:
            return name_key(self.serial) == name_key(serial)
        return bool(self.asset) and name_key(self.asset) == name_key(asset)

    def may_be(self, serial: str, asset: str, model: str) -> bool:
        """Two models can share a serial number."""
        other_model = self.model and model and name_key(self.model) != name_key(model)
        return self.has_number(serial, asset) and not other_model


class OrderLimits(Model):
    """As a record's [limits]. With none of them, the standard's decide."""

    taken_from: Annotated[Literal["model"], keyword("model")] | None = Field(None, alias="from")
    systematic: Positive | None = None
    random: Positive | None = None
    source: Wordings = ""
    adopt: bool = False


class CustomerOrder(Model):
    """A customer's instruments, and the terms that their calibrations share."""

    format: Format = 1
    number: String = Field(min_length=1, max_length=80)
    standard: Annotated[String, AfterValidator(str.lower)]
    lang: String = "en"
    decision_rule: Annotated[Literal["simple", "guarded", "non_binary"], keyword(*DECISION_RULES)] = "simple"
    guard_band: Number = Field(1.0, ge=0, le=10)
    received: Date | None = None
    due: Date | None = None
    customer: Customer = Field(default_factory=Customer)
    limits: OrderLimits = Field(default_factory=OrderLimits)
    instruments: list[OrderedInstrument] = Field([], max_length=MAX_INSTRUMENTS)

    def as_data(self) -> dict[str, Any]:
        return {
            "format": self.format,
            **self.model_dump(exclude_defaults=True, by_alias=True),
            **stated_decision(self),
        }

    @property
    def shared_keys(self) -> dict[str, Any]:
        """The dotted keys that each of its calibrations gets. None is a key that they must not have."""
        limits, stated = self.limits, stated_decision(self)
        has_guard_band = "guard_band" in stated and stated.get("decision_rule") != "simple"
        return {
            "certificate.order": self.number,
            "certificate.received": self.received and str(self.received),
            "certificate.due": self.due and str(self.due),
            "customer.name": self.customer.name,
            "customer.address": self.customer.address or None,
            "standard": self.standard,
            "lang": self.lang,
            "decision_rule": stated.get("decision_rule"),
            "guard_band": f"{self.guard_band:g}" if has_guard_band else None,
            "limits.from": limits.taken_from,
            "limits.systematic": limits.systematic and str(limits.systematic),
            "limits.random": limits.random and str(limits.random),
            "limits.source": limits.source or None,
            "limits.adopt": "true" if limits.adopt else None,
            "limits.points": None,
            "limits.percent_of": None,
        }

"""What the register says of an issued certificate, and of the steps that led to it."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from ..._ground.messages import Message, Text, english, say

CORRECTED = "corrected"


@dataclass(frozen=True)
class SeriesSummary:
    stage: str
    channel: int
    direction: str | None
    setting: float
    setting_unit: str
    unit: str
    mean: float
    error: float | None
    sd: float | None
    verdict: str
    expanded: float | None
    limit: float | None
    reported: Mapping[str, str | None]


@dataclass(frozen=True)
class UsedEquipment:
    role: str
    name: str | Text
    model: str
    serial: str


@dataclass(frozen=True)
class Withdrawal:
    time: str
    person: str
    reason: str

    @property
    def sentence(self) -> Message:
        return say(
            "This certificate was withdrawn on {day}. Reason: {reason}",
            day=self.time[:10],
            reason=self.reason,
        )


@dataclass(frozen=True)
class CertificateEntry:
    """`fault` is set where the register's row is not as it was written.

    The other fields then come from the stored certificate, if that is whole.
    """

    number: str
    issued: datetime.date
    date: datetime.date
    due: datetime.date | None
    serial: str
    asset: str
    maker: str
    model: str
    nominal: str
    customer: str
    order: str
    standard: str
    standard_code: str
    decision_rule: str
    lang: str
    specimen: bool
    activity: str
    makes_decision: bool
    verdict: str
    verdict_label: Message | Text
    as_found_verdict: str | None
    failed_as_found: bool
    qualifications: tuple[Text, ...]
    qualification_ids: tuple[str, ...]
    replaces: str | None
    reason: str | None
    replaced_by: str | None
    series: tuple[SeriesSummary, ...]
    equipment: tuple[UsedEquipment, ...]
    fault: Message | None = None
    withdrawal: Withdrawal | None = None

    @property
    def status(self) -> str:
        if self.withdrawal:
            return "withdrawn"
        return "replaced" if self.replaced_by else "valid"

    @property
    def is_valid(self) -> bool:
        return self.status == "valid"

    @property
    def correction(self) -> Text | None:
        """The qualification that says what today's rules make of it, if they differ."""
        return dict(zip(self.qualification_ids, self.qualifications, strict=True)).get(CORRECTED)

    def to_dict(self, translate: Callable[[object], str] = english) -> dict[str, Any]:
        qualifications = zip(self.qualification_ids, self.qualifications, strict=True)
        return {
            "number": self.number,
            "issued": self.issued.isoformat(),
            "date": self.date.isoformat(),
            "due": self.due and self.due.isoformat(),
            "serial": self.serial,
            "asset": self.asset,
            "maker": self.maker,
            "model": self.model,
            "customer": self.customer,
            "order": self.order,
            "standard": self.standard,
            "verdict": self.verdict,
            "as_found_verdict": self.as_found_verdict,
            "qualifications": [{"id": name, "text": translate(text)} for name, text in qualifications],
            "replaces": self.replaces,
            "reason": self.reason,
            "replaced_by": self.replaced_by,
            "status": self.status,
            "withdrawn": self.withdrawal and asdict(self.withdrawal),
            "equipment": [{**asdict(one), "name": translate(one.name)} for one in self.equipment],
            "fault": self.fault and translate(self.fault),
            "series": [asdict(one) for one in self.series],
        }


@dataclass(frozen=True)
class Event:
    """Who did what to a job, and when. `digest` stands for the job's content at that moment."""

    job: str
    action: str
    person: str
    time: datetime.datetime
    note: str = ""
    digest: str = ""
    number: str | None = None
    login: str | None = None

    def to_dict(self) -> dict[str, Any]:
        return {
            "action": self.action,
            "person": self.person,
            "time": self.time.isoformat(),
            "note": self.note,
        }


@dataclass(frozen=True)
class DueEquipment:
    name: str | Text
    serial: str
    due: datetime.date


@dataclass(frozen=True)
class DueList:
    """What falls due up to the day `by`, the earliest first."""

    by: datetime.date
    instruments: tuple[tuple[datetime.date, CertificateEntry], ...]
    equipment: tuple[DueEquipment, ...]
    customer: str | Text = ""
    address: str | Text = ""

    def to_dict(self, translate: Callable[[object], str] = english) -> dict[str, list[dict[str, Any]]]:
        keys = (
            "number",
            "date",
            "serial",
            "asset",
            "model",
            "customer",
            "verdict",
            "qualifications",
            "fault",
        )
        instruments = []
        for day, entry in self.instruments:
            data = entry.to_dict(translate)
            instruments.append({**{key: data[key] for key in keys}, "due": day.isoformat()})
        equipment = [
            {"name": translate(one.name), "serial": one.serial, "due": one.due.isoformat()}
            for one in self.equipment
        ]
        return {"instruments": instruments, "equipment": equipment}

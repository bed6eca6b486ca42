"""How a record's weighing files were read, for its raw record."""

from dataclasses import dataclass

from ..._ground.messages import Message, say
from ..._record import Record
from ..._weighings import account_lines


@dataclass(frozen=True)
class AccountSection:
    title: Message
    lines: list[Message]


def account_sections(record: Record) -> list[AccountSection]:
    sections = []
    for account in record.accounts:
        lines = list(account_lines(account))
        if account.sha256:
            lines.append(say("{label}: {value}", label="SHA-256", value=account.sha256))
        sections.append(AccountSection(say("How {file} was read:", file=account.file), lines))
    return sections

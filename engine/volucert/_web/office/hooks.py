"""What the job page asks of the office."""

from dataclasses import dataclass, field

from markupsafe import Markup

from ..._api import Result
from ..page import Page


@dataclass(frozen=True)
class JobParts:
    """`header` and `buttons` are drawn with the page, and `status` with every change."""

    header: Markup = field(default_factory=Markup)
    status: Markup = field(default_factory=Markup)
    buttons: Markup = field(default_factory=Markup)
    issue_directly: bool = True


def job_parts(page: Page, name: str, job: object) -> JobParts:
    return JobParts()


def before_issue(page: Page, name: str, result: Result) -> None:
    """Raises InputError where the calibration may not be issued yet."""


def after_issue(page: Page, name: str, number: str) -> None:
    """Ties the calibration's review to its certificate."""

"""In a lab with users, each name on a certificate comes from a login, and none is typed."""

from ...._ground.messages import english, say
from ...instrument_identity import same_name
from ...people.accounts import NAMES_APART
from .form_sections import OPERATOR
from .worksheet import Worksheet

REVIEWERS = ("certificate.checked_by", "certificate.approved_by")
NAME_KEYS = (OPERATOR, *REVIEWERS)
FROM_THE_LOGIN = say(
    "this name comes from the login of whoever does the step, and cannot be typed; leave it out"
)
NAMES_LEFT_OUT = say("The names in the record are left out: in this laboratory they come from the logins.")


def calibrators(worksheet: Worksheet) -> list[str]:
    named = english(worksheet.fields.get(OPERATOR) or worksheet.kept.get(OPERATOR, ""))
    return [name for name in named.split(NAMES_APART) if name]


def name_from_login(before: Worksheet, after: Worksheet, *, has_observed: bool) -> None:
    """After each edit. `before` has the names that stand; whoever `has_observed` something joins them."""
    for key in NAME_KEYS:
        after.fields.pop(key, None)
        after.kept.pop(key, None)
    names = calibrators(before)
    if has_observed and not any(same_name(after.user_name, name) for name in names):
        after.fields[OPERATOR] = NAMES_APART.join([*names, after.user_name])
    elif before.fields.get(OPERATOR):
        after.fields[OPERATOR] = before.fields[OPERATOR]
    elif OPERATOR in before.kept:
        after.kept[OPERATOR] = before.kept[OPERATOR]


def inspections_of(worksheet: Worksheet) -> dict[str, object]:
    typed = worksheet.kept | worksheet.fields
    return {
        key: value
        for key, value in typed.items()
        if value and key.startswith(("inspections.", "service.as_received"))
    }

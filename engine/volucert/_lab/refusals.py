"""Refusals that are no fault of the input. The HTTP API tells them apart; elsewhere they are InputErrors like any other."""

from .._ground.errors import InputError


class NotLoggedIn(InputError):
    pass


class NotAllowed(InputError):
    """This person may not do it, or did not prove who they are."""


class NotFound(InputError):
    pass


class Conflict(InputError):
    """It has changed since the person saw it, or is not in the state for this step."""

"""What stands between a finished worksheet and its certificate."""

from .._evaluation import Result


def before_issue(workspace: object, name: str, result: Result) -> Result:
    """The result to issue. Raises InputError where it may not be issued yet."""
    return result

"""The commands of a day's work: orders, models and labels."""

from typer import Typer


def add_commands(app: Typer) -> None:
    pass

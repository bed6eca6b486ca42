"""The commands of a day's work: orders, models, returning instruments, review and labels."""

from typer import Typer

from . import (
    database_commands,
    equipment_commands,
    instrument_command,
    label_command,
    models_commands,
    order_commands,
    review_commands,
)


def add_commands(app: Typer) -> None:
    app.command()(label_command.label)
    app.command()(instrument_command.instrument)
    app.add_typer(order_commands.app, name="order")
    app.add_typer(models_commands.app, name="models")
    app.add_typer(review_commands.app, name="review")
    app.add_typer(equipment_commands.app, name="equipment")
    database_commands.add_commands(app)

"""The commands of a day's work: orders, models, returning instruments, review and labels."""

from typer import Typer

from .office import labels, models, order, returning, review


def add_commands(app: Typer) -> None:
    app.command()(labels.label)
    app.command()(returning.instrument)
    app.add_typer(order.app, name="order")
    app.add_typer(models.app, name="models")
    app.add_typer(review.app, name="review")

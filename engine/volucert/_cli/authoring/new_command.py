"""The command that writes a file to fill in."""

from pathlib import Path
from typing import Annotated

from typer import Option, Typer

from ..._ground.messages import say
from .. import options as o


def new(
    standards: Annotated[
        list[str] | None,
        Option(
            "--standard", metavar="ID", help="The standard's id, or its file. With --language, any number."
        ),
    ] = None,
    kind: o.Kind = None,
    nominal: o.Nominal = None,
    minimum: o.Minimum = None,
    channels: o.Channels = None,
    set: o.Set = None,
    output: o.Output = None,
    xlsx: Annotated[
        Path | None, Option(metavar="FILE", help="Write a bench sheet in place of a record.")
    ] = None,
    setting: Annotated[
        list[str] | None, Option(metavar="Q", help="The bench sheet's settings, in place of the standard's.")
    ] = None,
    unit: Annotated[str | None, Option(metavar="U", help="The bench sheet's unit of readings.")] = None,
    lang: o.Lang = "en",
    lab_file: Annotated[bool, Option("--lab-file", help="Write a lab file in place of a record.")] = False,
    language: Annotated[
        str | None,
        Option(
            metavar="CODE",
            help="Write a catalogue (.po) to translate. With --standard, only what its certificates print.",
        ),
    ] = None,
    records: Annotated[
        list[Path] | None,
        Option("--record", metavar="FILE", help="With --language: the texts of this record's certificate."),
    ] = None,
    lab: o.LabFile = None,
    standards_dirs: o.StandardsDirs = None,
    force: o.Force = False,
) -> None:
    """Write a record, a bench sheet or a lab file to fill in."""
    from ..._api.authoring import blank_files
    from ..._api.evaluating.weighing_files import in_flags
    from ..terminal.console import deliver, remark

    folders = standards_dirs or ()
    if lab_file:
        deliver(blank_files.blank_lab_file(), output, force)
        return
    if language:
        catalogue = blank_files.blank_catalogue(
            language, standards or (), records or (), standards_dirs=folders, lab_file=lab
        )
        deliver(catalogue, output, force)
        if not standards and not records:
            remark(
                say("This has every text of the program. For those of a certificate alone, add --standard.")
            )
        return
    instrument = _instrument(set or [], kind=kind, nominal=nominal, minimum=minimum, channels=channels)
    with in_flags():
        chosen = blank_files.chosen_standard(
            standards[-1] if standards else None, standards_dirs=folders, lab_file=lab
        )
        if xlsx:
            content = blank_files.bench_sheet(
                chosen, instrument, settings=setting or (), unit=unit, lang=lang
            )
        else:
            content = blank_files.blank_record(chosen, instrument)
    deliver(content, xlsx or output, force)


def _instrument(further: list[str], **flags: object) -> dict[str, object]:
    from ..evaluating.table_flags import record_fields

    fields = record_fields({**flags, "set": further})
    return {
        key.removeprefix("instrument."): value
        for key, value in fields.items()
        if key.startswith("instrument.")
    }


def add_commands(app: Typer) -> None:
    app.command()(new)

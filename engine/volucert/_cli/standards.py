"""The commands for those who read and write standards, and the self-test."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option, Typer

from . import options as o

if TYPE_CHECKING:
    from .._standard import Catalogue

standards_app = typer.Typer(
    help="List, read, compare, write and check standards.", no_args_is_help=True, rich_markup_mode=None
)
_Name = Annotated[str, Argument(metavar="ID", help="A standard's id, or its file.")]


def _catalogue(folders: o.StandardsDirs, lab: o.LabFile) -> "Catalogue":
    from .._record import load_lab
    from .._standard import Catalogue

    return Catalogue([*(folders or ()), *filter(None, [lab and load_lab(lab).standards_dir])])


@standards_app.command("list")
def list_standards(
    json: o.Json = False, lang: o.Lang = "en", standards_dirs: o.StandardsDirs = None, lab: o.LabFile = None
) -> None:
    """The standards that ship, and your own."""
    from .._evaluation.result import as_json
    from .._messages import say
    from .console import t, table, use_language

    use_language(lang)
    catalogue = _catalogue(standards_dirs, lab)
    found = [catalogue.get(name) for name in catalogue.files]
    if json:
        print(
            as_json(
                [
                    {
                        "id": one.id,
                        "revision": one.revision,
                        "sha256": one.sha256,
                        "title": t(one.title),
                        "kinds": list(one.kinds),
                        "shipped": catalogue.is_shipped(one.id),
                    }
                    for one in found
                ]
            )
        )
    else:
        table(
            ["id", say("Revision"), say("Title"), say("Kinds of instrument")],
            [(one.id, one.revision, one.title, list(one.kinds)) for one in found],
            left=[0, 2, 3],
        )


@standards_app.command()
def show(
    name: _Name,
    json: o.Json = False,
    lang: o.Lang = "en",
    standards_dirs: o.StandardsDirs = None,
    lab: o.LabFile = None,
) -> None:
    """Its tables, formulas and rules, each with source and grade."""
    from .._authoring.describe import SECTIONS, entries
    from .console import line, t, table, use_language

    use_language(lang)
    catalogue = _catalogue(standards_dirs, lab)
    standard = catalogue.load(catalogue.named(name))
    if json:
        print(standard.resolved_json.decode())
        return
    line(f"{standard.code} · {t(standard.title)}", style="bold")
    line(f"{standard.id}, revision {standard.revision}, SHA-256 {standard.sha256}")
    for section, title in SECTIONS.items():
        for number, entry in enumerate(entries(standard, section)):
            if not number:
                line(f"\n═══ {t(title)}", style="bold")
            line(f"\n{entry.place}  {t(entry.title)}", style="bold")
            for key, value in entry.keys.items():
                line(f"{key}: {value}", indent=4)
            if entry.rows:
                table(entry.headings, entry.rows, indent=4)
            if entry.source:
                line(f"source: {t(entry.provenance)} {entry.source.note}".rstrip(), indent=4)


@standards_app.command()
def diff(old: _Name, new: _Name, standards_dirs: o.StandardsDirs = None, lab: o.LabFile = None) -> None:
    """What changes from one standard to another."""
    from .._authoring.describe import difference
    from .console import line

    catalogue = _catalogue(standards_dirs, lab)
    first, second = (catalogue.load(catalogue.named(name)) for name in (old, new))
    line(f"- {first.id}\n+ {second.id}")
    changes = list(difference(first, second))
    for sign, place, lines in changes:
        line(f"\n{place} ({ {'~': 'changed', '-': 'removed', '+': 'added'}[sign] })", style="bold")
        for text in lines:
            line(text, indent=2, style="red" if text[0] == "-" else "green")
    line(f"\n{len(changes)} entries differ.")


@standards_app.command()
def check(
    names: Annotated[list[str] | None, Argument(metavar="FILE", help="Files or ids. [default: all]")] = None,
    standards_dirs: o.StandardsDirs = None,
    lab: o.LabFile = None,
) -> None:
    """Run the worked examples, and look for faults.

    Exits 1 for findings, and 2 if a file cannot be used at all.
    """
    from .._authoring.check import check_file
    from .._errors import gathered
    from .console import line, report

    catalogue = _catalogue(standards_dirs, lab)
    files = [catalogue.named(name) for name in names or catalogue.files]
    status = 0
    for file in files:
        problems, compared = check_file(catalogue, file)
        if problems:
            report(gathered(problems))
            status = max(status, 2 if compared is None else 1)
        else:
            line(f"{file.data['id']}: no faults; {compared} figures of worked examples agree")
    raise typer.Exit(status)


@standards_app.command()
def new(
    standard_id: Annotated[str, Argument(metavar="ID", help="Its id, as name:edition.")] = "house:1",
    output: o.Output = None,
    force: o.Force = False,
) -> None:
    """Write a commented, working standard to start from."""
    import re

    from .._errors import InputError
    from .._resources import TEMPLATES
    from .._standard import Catalogue
    from .._standard.model import ID_PATTERN
    from .console import deliver

    if not re.fullmatch(ID_PATTERN, standard_id) or Catalogue().is_shipped(standard_id):
        raise InputError(
            "expected an id of your own, in small letters, as name:edition; for example my-lab:2026", "ID"
        )
    deliver(
        (TEMPLATES / "new-standard.toml").read_bytes().replace(b"house:1", standard_id.encode()),
        output,
        force,
    )


@standards_app.command()
def schema(
    kind: Annotated[str, Argument(metavar="KIND", help="standard, record or lab.")] = "standard",
    output: o.Output = None,
    force: o.Force = False,
) -> None:
    """The JSON Schema of a standard, a record or a lab file, for editors."""
    from .._authoring import schema as schemas
    from .._evaluation.result import as_json
    from .._validation import choose
    from .console import deliver

    deliver(as_json(schemas.schema(choose(kind, schemas.KINDS))).encode() + b"\n", output, force)


def selftest(
    output: Annotated[
        Path | None, Option("-o", "--output", metavar="FILE.md", help="Write the report to this file.")
    ] = None,
    standards_dirs: o.StandardsDirs = None,
    lab: o.LabFile = None,
    force: o.Force = False,
) -> None:
    """Run the published examples, and write a validation report."""
    from .._authoring import selftest as validation
    from .console import deliver, remark

    report, compared, failed = validation.selftest(_catalogue(standards_dirs, lab))
    deliver(report.encode(), output, force)
    remark(f"{compared - failed} of {compared} figures agree.")
    raise typer.Exit(int(failed > 0))


def add_commands(app: Typer) -> None:
    app.command()(selftest)
    app.add_typer(standards_app, name="standards")

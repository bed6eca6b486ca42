"""The commands for those who read and write standards, and the self-test."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option, Typer

from .. import options as o

if TYPE_CHECKING:
    from ..._api.authoring.standard_files import Standards

standards_app = Typer(
    help="List, read, compare, write, check and try standards.", no_args_is_help=True, rich_markup_mode=None
)
_Name = Annotated[str, Argument(metavar="ID", help="A standard's id, or its file.")]


def _standards(folders: o.StandardsDirs, lab: o.LabFile, lang: str = "en") -> "Standards":
    from ..._api.authoring.standard_files import Standards
    from ..terminal.console import use_language

    standards = Standards(folders or (), lab)
    use_language(lang, standards.locales_dir)
    return standards


@standards_app.command("list")
def list_standards(
    json: o.Json = False, lang: o.Lang = "en", standards_dirs: o.StandardsDirs = None, lab: o.LabFile = None
) -> None:
    """The standards that ship, and your own."""
    from .show_standards import show_list

    show_list(_standards(standards_dirs, lab, lang), json=json)


@standards_app.command()
def show(
    name: _Name,
    unconfirmed: Annotated[
        bool,
        Option(
            "--unconfirmed",
            help="Only what a lab must check against its own copy, and the lines that confirm it.",
        ),
    ] = False,
    picture: Annotated[
        Path | None, Option(metavar="FILE.svg", help="Only draw its limits, into this file.")
    ] = None,
    json: o.Json = False,
    lang: o.Lang = "en",
    standards_dirs: o.StandardsDirs = None,
    lab: o.LabFile = None,
    force: o.Force = False,
) -> None:
    """Show a standard's tables, formulas and rules with their sources, and draw its limits."""
    from ..._api.authoring.standard_files import limit_picture
    from ..terminal.console import deliver, t
    from .show_standards import show_standard

    standard = _standards(standards_dirs, lab, lang).get(name)
    if picture:
        deliver(limit_picture(standard, t), picture, force)
    elif json:
        print(standard.resolved_json.decode())
    else:
        show_standard(standard, unconfirmed_only=unconfirmed)


@standards_app.command()
def diff(
    old: _Name, new: _Name, lang: o.Lang = "en", standards_dirs: o.StandardsDirs = None, lab: o.LabFile = None
) -> None:
    """What changes from one standard or revision to another, and which limits really differ."""
    from .show_standards import show_changes

    show_changes(_standards(standards_dirs, lab, lang), old, new)


@standards_app.command()
def check(
    names: Annotated[list[str] | None, Argument(metavar="FILE", help="Files or ids. [default: all]")] = None,
    lang: o.Lang = "en",
    standards_dirs: o.StandardsDirs = None,
    lab: o.LabFile = None,
) -> None:
    """Try the limits and rules on every instrument, and run the worked examples.

    Exits 1 for findings, and 2 if a file cannot be used at all.
    """
    from .show_standards import show_findings

    found = _standards(standards_dirs, lab, lang).check(names or ())
    show_findings(found)
    if any(one.compared is None for one in found):
        raise typer.Exit(2)
    raise typer.Exit(int(any(one.problems for one in found)))


@standards_app.command("try")
def try_standard(
    name: _Name,
    out_dir: o.OutDir = Path("trial"),
    lang: o.Lang = "en",
    form: Annotated[
        str | None, Option("--form", metavar="FORM", help="full or compact. [default: full]")
    ] = None,
    standards_dirs: o.StandardsDirs = None,
    lab: o.LabFile = None,
    force: o.Force = False,
) -> None:
    """Make up a passing and a failing record, judge them, and preview their certificates.

    Exits 1 if the standard has limits, and no record was found that passes.
    """
    from .show_standards import show_trials

    outcomes = _standards(standards_dirs, lab, lang).try_out(
        name, out_dir, lang=lang, form=form, overwrite=force
    )
    show_trials(outcomes)
    best = outcomes[0].result
    raise typer.Exit(int(best.verdict != "pass" and bool(best.standard.limits)))


@standards_app.command()
def new(
    standard_id: Annotated[str, Argument(metavar="ID", help="Its id, as name:edition.")] = "house:1",
    output: o.Output = None,
    force: o.Force = False,
) -> None:
    """Write a commented, working standard to start from."""
    from ..._api.authoring.standard_files import new_standard
    from ..terminal.console import deliver

    deliver(new_standard(standard_id), output, force)


@standards_app.command()
def schema(
    kind: Annotated[str, Argument(metavar="KIND", help="standard, record or lab.")] = "standard",
    output: o.Output = None,
    force: o.Force = False,
) -> None:
    """The JSON Schema of a standard, a record or a lab file, for editors."""
    from ..._api.authoring.standard_files import file_schema
    from ..terminal.console import deliver

    deliver(file_schema(kind), output, force)


def selftest(
    output: Annotated[
        Path | None, Option("-o", "--output", metavar="FILE.md", help="Write the report to this file.")
    ] = None,
    standards_dirs: o.StandardsDirs = None,
    lab: o.LabFile = None,
    force: o.Force = False,
) -> None:
    """Run the published examples, and write a validation report."""
    from ..terminal.console import deliver, remark

    outcome = _standards(standards_dirs, lab).selftest()
    deliver(outcome.report.encode(), output, force)
    remark(f"{outcome.compared - outcome.failed} of {outcome.compared} figures agree.")
    raise typer.Exit(int(outcome.failed > 0))


def add_commands(app: Typer) -> None:
    app.command()(selftest)
    app.add_typer(standards_app, name="standards")

"""`volucert models`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import options as o
from .folder_options import group

app = group("The lab's list of instrument models, with their makers' limits.")
LabFile = Annotated[Path, Option("--lab", metavar="FILE", help="The lab file.")]
_LAB = Path("lab.toml")


@app.command("list")
def list_models(lab: LabFile = _LAB, lang: o.Lang = "en") -> None:
    """Each model, with its limits at each test volume."""
    from ..._ground.messages import say
    from ..._lab.settings import model_list
    from ..._lab.settings.lab_settings import load_lab
    from ..terminal.console import line, table, use_language

    use_language(lang)
    rows: list[list[object]] = []
    for model in load_lab(lab).models:
        described = [model.maker, model.model, model_list.instrument_keys(model).get("nominal")]
        points = [[point.setting, point.systematic, point.random] for point in model.points]
        first, *further = points or [[None] * 3]
        rows.append([*described, *first, model.source])
        rows += [[None, None, None, *point, None] for point in further]
    if not rows:
        line(say("None."))
        return
    limits = [column.label for column in model_list.POINT_COLUMNS]
    headings = [
        say("Manufacturer"),
        say("Model"),
        say("Nominal volume"),
        *limits,
        say("Source of these limits"),
    ]
    table(headings, rows, left=[0, 1, 6])


@app.command("import")
def import_models(
    table: Annotated[
        Path, Argument(metavar="TABLE", help="CSV or a workbook, with a row for each test volume.")
    ],
    lab: LabFile = _LAB,
    force: Annotated[
        bool, Option("--force", help="Replace models that are listed with other figures.")
    ] = False,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
) -> None:
    """Add a spreadsheet's models to the lab file, whose comments are kept."""
    from ..._lab.settings import model_list
    from ..._lab.settings.lab_settings import load_lab
    from ..terminal.console import line, use_language

    use_language(lang)
    load_lab(lab)  # a mistyped name must not start a new lab
    for remark in model_list.import_models(
        lab, table, replace=force, standards_dirs=standards_dir or ()
    ).account:
        line(remark)


@app.command("export")
def export_models(
    output: Annotated[Path, Option("-o", "--output", metavar="FILE.xlsx", help="Write to this file.")],
    lab: LabFile = _LAB,
    standards_dir: o.StandardsDirs = None,
    lang: o.Lang = "en",
    force: o.Force = False,
) -> None:
    """Write the list of models as a workbook, to fill in and import again."""
    from ..._lab.settings import model_list
    from ..._lab.settings.lab_settings import load_lab
    from ..terminal.console import deliver, use_language

    use_language(lang)
    load_lab(lab)
    deliver(model_list.export_models(lab, lang, standards_dirs=standards_dir or ()), output, force)

"""An order, and a lab file and a list of models as the workbench writes and reads them."""

import shutil
from pathlib import Path

from volucert._lab.orders import order_book
from volucert._lab.orders.order_lines import start_order_line
from volucert._lab.settings import model_list
from volucert._lab.workspace import Workspace

FROZEN = Path(__file__).parent / "2" / "office"


def test_an_order_opens_and_starts_its_calibrations():
    workspace = Workspace(Path(shutil.copytree(FROZEN, "bench")))
    order = order_book.load_order(workspace, "PO/7")
    assert [instrument.number for instrument in order.instruments] == ["007", "QC-2"]
    worksheet = workspace.worksheets.get(start_order_line(workspace, "PO/7", 2))
    wanted = {
        "lang": "zh+en",
        "decision_rule": "guarded",
        "guard_band": "1.5",
        "limits.from": "model",
        "certificate.due": "2027-03-01",
        "instrument.nominal": "100 µL",
        "instrument.tip": "Filter",
    }
    assert {key: worksheet.fields[key] for key in wanted} == wanted
    assert worksheet.kept["customer.name"] == {"en": "Example Customer", "zh": "示例委托方"}


def test_the_list_of_models_is_read_as_it_was():
    folder = Path(shutil.copytree(FROZEN, "bench"))
    assert model_list.import_models(folder / "lab.toml", folder / "models.csv").unchanged == 1

"""Results as JSON, under several standards at once, and two of one pump together."""

from collections.abc import Sequence

from ..._evaluation import Evaluation
from ..._evaluation.pump import Pump, relate
from ..._evaluation.result_json import as_dict, as_json
from ..._ground.errors import InputError, located
from ..._ground.files import FilePath
from ..._ground.quantities import parse_quantity
from ..._record import Record
from .one_record import evaluate, load_standard

__all__ = ["Pump", "as_dict", "as_json", "compare_standards", "relate_pump"]


def compare_standards(
    record: Record, standards: Sequence[str], *, standards_dirs: Sequence[FilePath] = ()
) -> dict[str, Evaluation | InputError]:
    """By standard's id: the result, or why it does not apply. Raises InputError if none does."""
    folders = [*standards_dirs, *filter(None, [record.lab.standards_dir])]
    outcomes: dict[str, Evaluation | InputError] = {}
    errors = []
    for name in standards:
        standard = load_standard(name, standards_dirs=folders)
        try:
            outcomes[standard.id] = evaluate(record, standard=standard, standards_dirs=standards_dirs)
        except InputError as error:
            outcomes[standard.id] = error
            errors.append(error)
    if len(errors) == len(standards):
        raise errors[0]
    return outcomes


def relate_pump(first: Evaluation, second: Evaluation, volumes: Sequence[str] = ()) -> Pump:
    """A pump's volume per length of travel, and the steps for each of `volumes`."""
    with located("--volume"):
        wanted = [parse_quantity(volume) for volume in volumes]
    return relate(first, second, wanted)

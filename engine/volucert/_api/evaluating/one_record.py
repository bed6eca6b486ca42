"""One record at a time."""

from collections.abc import Sequence

from ... import _evaluation
from ..._evaluation import Evaluation, adapted
from ..._ground.errors import located
from ..._ground.files import MEGABYTE, FilePath
from ..._record import Record
from ..._standard import Catalogue, Standard

PDF_LIMIT = 50 * MEGABYTE
DEFAULT_TRIALS = 1_000_000


def load_standard(name: FilePath, *, standards_dirs: Sequence[FilePath] = ()) -> Standard:
    """A standard by its id, or by the path of its TOML file."""
    catalogue = Catalogue(standards_dirs)
    return catalogue.load(catalogue.named(str(name)))


def under_standard(
    record: Record, standard: str | Standard | None, standards_dirs: Sequence[FilePath]
) -> tuple[Record, Standard]:
    catalogue = Catalogue([*standards_dirs, *filter(None, [record.lab.standards_dir])])
    if standard is None:
        with located(file=record.file):
            standard = catalogue.get(record.standard)
    other = catalogue.load(catalogue.named(standard)) if isinstance(standard, str) else standard
    own = (
        catalogue.get(record.standard)
        if record.standard != other.id and record.standard in catalogue.files
        else None
    )
    return adapted(record, own, other), other


def evaluate(
    record: Record,
    *,
    standard: str | Standard | None = None,
    standards_dirs: Sequence[FilePath] = (),
    monte_carlo: bool = False,
    trials: int = DEFAULT_TRIALS,
    seed: int = 1,
) -> Evaluation:
    """Judge a record under its own standard, or under `standard`. Raises InputError."""
    return _evaluation.evaluate(
        *under_standard(record, standard, standards_dirs), trials=trials if monte_carlo else 0, seed=abs(seed)
    )

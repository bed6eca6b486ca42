"""Make one slip at a time in a shipped standard. `python tests/slip_maker.py` prints the share that is caught."""

import copy
import random
import re
import tempfile
from pathlib import Path

import tomli_w
from volucert._api.authoring.standard_files import Standards
from volucert._standard import Catalogue

SHIPPED = [name for name in Catalogue(shipped_only=True).files if not name.startswith(("routine", "syringe"))]
OTHER_UNIT = {"µL": "mL", "mL": "µL", "%": "µL", "mg": "g", "s": "min"}
OPPOSITE = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
OTHER_SIDE = {"to": "below", "below": "to", "from": "above", "above": "from"}


def _limit_tables(standard):
    formulas = [
        value
        for entry in standard.limits.values()
        for value in vars(entry).values()
        if hasattr(value, "names")
    ]
    read = standard.rests_on(name for formula in formulas for name in formula.names)
    return [name for name in standard.tables if any(one.startswith(f"{name}.") for one in read)]


def _in_tables(standard):
    for name in _limit_tables(standard):
        table = standard.as_written["tables"][name]
        for column, unit in table.get("units", {}).items():
            yield "unit", ("tables", name, "units", column), OTHER_UNIT[unit]
        for number, row in enumerate(table["rows"]):
            for index, (column, cell) in enumerate(zip(table["columns"], row, strict=True)):
                place = ("tables", name, "rows", number, index)
                if column not in table["keys"] and isinstance(cell, int | float):
                    yield from (("factor 10", place, cell * factor) for factor in (10, 0.1))
                    yield from (("factor 100", place, cell * factor) for factor in (100, 0.01))
                for edge in cell if isinstance(cell, dict) else ():
                    yield (
                        "edge",
                        place,
                        {OTHER_SIDE[key] if key == edge else key: end for key, end in cell.items()},
                    )


def _in_formulas(standard):
    for section in ("limits", "rules"):
        for name, entry in standard.as_written.get(section, {}).items():
            for key in ("when", "require"):
                text = entry.get(key, "")
                for sign in re.finditer(r"[<>]=?", text):
                    yield (
                        "comparison",
                        (section, name, key),
                        text[: sign.start()] + OPPOSITE[sign[0]] + text[sign.end() :],
                    )


def _is_caught(standard, place, value, folder):
    """The worked examples are left out, so that only the sweep is measured."""
    data = copy.deepcopy(dict(standard.as_written))
    for key in ("examples", "overlays", "kept_safeguards"):
        data.pop(key, None)
    data["id"] = "copy:1"

    def findings():
        path = folder / f"{len(list(folder.iterdir()))}" / "copy.toml"
        path.parent.mkdir()
        path.write_text(tomli_w.dumps(data), encoding="utf-8")
        return {(one.field, str(one.message)) for one in Standards().check([str(path)])[0].problems}

    before = _UNSPOILT.get(standard.id)
    if before is None:
        before = _UNSPOILT[standard.id] = findings()
    table = data
    for key in place[:-1]:
        table = table[key]
    table[place[-1]] = value
    return bool(findings() - before)


# In one file, the shared parts' rules for other standards are reported too. Those findings do not count.
_UNSPOILT = {}


def caught_slips(names, per_sort, seed):
    """For each sort of slip, whether each of so many was caught. An entry that standards share counts once."""
    by_sort = {}
    for standard in map(Catalogue(shipped_only=True).get, names):
        for sort, place, value in (*_in_tables(standard), *_in_formulas(standard)):
            by_sort.setdefault(sort, {}).setdefault(repr((place, value)), (standard, place, value))
    chance = random.Random(seed)
    with tempfile.TemporaryDirectory() as folder:
        return {
            sort: [
                _is_caught(*slip, Path(folder))
                for slip in chance.sample(list(slips.values()), min(per_sort, len(slips)))
            ]
            for sort, slips in sorted(by_sort.items())
        }


if __name__ == "__main__":
    for sort, caught in caught_slips(SHIPPED, per_sort=60, seed=26).items():
        print(f"{sort}: {sum(caught)} of {len(caught)}")

"""Results as this version gives them. `python tests/frozen_results.py` freezes those of a new version."""

import hashlib
import json
from pathlib import Path

import volucert
from volucert._certificate.verification.differences import FREE_KEYS
from volucert._record.record import DECISION_RULES

TESTS = Path(__file__).parent
FROZEN = TESTS / "frozen" / f"{volucert.__version__}.json"
_NOISE = 1e-11


def _records():
    for path in sorted((TESTS / "cases").glob("*/*.toml")):
        expected = json.loads(path.with_suffix(".expected.json").read_text(encoding="utf-8"))
        if "result" in expected:
            yield (
                path,
                [
                    path.parent / folder
                    for folder in expected.get("args", ())[1::2]
                    if (path.parent / folder).is_dir()
                ],
            )
    yield TESTS / "formats/1/record.toml", []


def _compared(data):
    """All that `verify` compares, to five digits."""
    if isinstance(data, dict):
        return {key: _compared(value) for key, value in data.items() if key not in FREE_KEYS}
    if isinstance(data, list):
        return list(map(_compared, data))
    if isinstance(data, float):
        return (
            f"{data * (1 + 3.7e-9):.4e}" if abs(data) > _NOISE else "0"
        )  # off the ties that round figures make
    return data


def _line(record, folders):
    try:
        result = volucert.evaluate(record, standards_dirs=folders).to_dict()
    except volucert.InputError:
        return "refused"
    return f"{result['verdict']} {hashlib.sha256(json.dumps(_compared(result), sort_keys=True).encode()).hexdigest()[:16]}"


def todays_results():
    results = {}
    for path, folders in _records():
        record = volucert.load_record(path)
        for rule in DECISION_RULES:
            name = f"{path.parent.name}/{path.stem} {rule}"
            results[name] = _line(record.model_copy(update={"decision_rule": rule}), folders)
    return results


if __name__ == "__main__":
    with FROZEN.open("x", encoding="utf-8") as file:  # never over those of a version that has some
        file.write(json.dumps(todays_results(), indent=0) + "\n")

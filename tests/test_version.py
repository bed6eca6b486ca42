"""`verify` holds a certificate of this version to today's result, so no result may change while the version stays."""

import json

from frozen_results import FROZEN, todays_results
from volucert._evaluation import WORST_FIRST


def frozen():
    assert FROZEN.exists(), "a new version needs its results frozen: python tests/frozen_results.py"
    return json.loads(FROZEN.read_text(encoding="utf-8"))


def test_no_result_changes_while_the_version_stays():
    today = todays_results()
    changed = [name for name, result in frozen().items() if today[name] != result]
    assert changed == [], "raise the version in _ground/version.py, and freeze its results"


def test_the_frozen_results_cover_every_rule_and_every_verdict():
    pairs = {(name.split()[1], result.split()[0]) for name, result in frozen().items()}
    assert {verdict for _, verdict in pairs} >= set(WORST_FIRST)
    rules = ("simple", "guarded", "non_binary")
    assert {(rule, verdict) for rule in rules for verdict in ("pass", "fail", "inconclusive")} <= pairs

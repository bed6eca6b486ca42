"""Find the overall verdict on the pages, and no other but where the record's own text quotes one."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ..._evaluation import term_labels
from ..._ground.messages import Message, say


def wrong_verdict(verdict: str) -> Message:
    return say(
        "The verdict on the pages is not that of the embedded result, which is: {verdict}.",
        verdict=term_labels.VERDICTS[verdict],
    )


def shows_only(
    verdict: str, lines: Mapping[str, str], pages: str, record: dict[str, Any], squeeze: Callable[[str], str]
) -> bool:
    """`lines` has each verdict's line. They and the pages have been through `squeeze`."""
    right = lines[verdict]
    others = [line for name, line in lines.items() if name != verdict]
    if not right or right in others:
        return False
    # The longest first, since one line may begin with another.
    pattern = re.compile("|".join(map(re.escape, sorted(lines.values(), key=len, reverse=True))))

    def count(data: object) -> Counter[str]:
        return Counter(line for text in _texts(data) for line in pattern.findall(squeeze(text)))

    printed = Counter(pattern.findall(pages))
    in_notes = count(record.get("certificate", {}).get("notes"))
    # A note is printed once; a name or a reason may stand in several places.
    elsewhere = count(record) - in_notes
    return right in pages and all(printed[line] <= in_notes[line] or elsewhere[line] for line in others)


def _texts(data: object) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, dict):
        yield from _texts(list(data.values()))
    elif isinstance(data, list):
        for item in data:
            yield from _texts(item)

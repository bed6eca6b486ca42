"""Keep Chinese and Japanese words whole at the end of a line, and let long words of other languages break with a hyphen.

Pango may break between any two of their characters, and WeasyPrint has no `word-break: keep-all`. So each
phrase is tied with word joiners, which are neither drawn nor copied. A phrase wider than its box still breaks.
"""

import re
from collections.abc import Sequence

_JOINER = "\u2060"
_LETTER = "[々\u3041-\u30fa\u30fc-\u30ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]"
_RUN = re.compile(f"{_LETTER}{{2,}}")
# A phrase ends in a particle: a Chinese one, or a Japanese one with no more hiragana after it.
_PHRASE_END = re.compile(
    r"(?<=[的与])(?![\u3041-\u309f])|(?<=及)(?![び时])|(?:(?<=[のはをにでとがもてたるな])|(?<=及び|から|より))(?![\u3041-\u309f])"
)
# Between a document's code and its number, and inside a value such as "0.1 /K".
_INSIDE_A_CODE = re.compile(r"(?<=[A-Z][A-Z] )(?=\d)|(?<=\d )(?=/)|(?<=\d\s/)")
_LONGEST_PHRASE = 24
_MARKUP_OR_TEXT = re.compile(r"<(style|svg|title)\b.*?</\1>|<[^>]*>|([^<]+)", re.DOTALL)


def with_whole_words(html: str) -> str:
    return _MARKUP_OR_TEXT.sub(lambda found: _tied_text(found[2]) if found[2] else found[0], html)


def _tied_text(text: str) -> str:
    text = _INSIDE_A_CODE.sub(_JOINER, text)
    # A single phrase has nowhere better to break, and joiners take time to lay out.
    if _RUN.fullmatch(text) and not _PHRASE_END.search(text[:-1]):
        return text
    return _RUN.sub(lambda run: "".join(map(_tied, _PHRASE_END.split(run[0]))), text)


def _tied(phrase: str) -> str:
    return _JOINER.join(phrase) if len(phrase) <= _LONGEST_PHRASE else phrase


# Not a code or a number, in which a hyphen would be taken for a part of it.
_LONG_WORD = re.compile(r"(?<![\w&#@./-])[^\W\d_]{9,}(?![\w@/])")


def with_soft_hyphens(html: str, codes: Sequence[str]) -> str:
    """By the rules of the first language that needs them. Our own three fit their boxes as they are."""
    further = [code for code in codes if code.partition("_")[0] not in ("en", "zh", "ja")]
    if not further:
        return html
    import pyphen

    known = map(pyphen.language_fallback, further)
    dictionary = next(filter(None, known), None)
    if not dictionary:
        return html
    rules = pyphen.Pyphen(lang=dictionary, left=3, right=3)

    def hyphenated(word: re.Match[str]) -> str:
        return str(rules.inserted(word[0], hyphen="\xad")) if word[0][1:].islower() else word[0]

    return _MARKUP_OR_TEXT.sub(
        lambda found: _LONG_WORD.sub(hyphenated, found[2]) if found[2] else found[0], html
    )

"""Every text that the product marks for translation."""

import ast
import re

from volucert._ground import resources

_IN_TEMPLATE = re.compile(r"""\b(?:_|say)\(\s*("[^"]*"|'[^']*')""")


def marked_texts():
    texts = {}
    for path in sorted(resources.PACKAGE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "say":
                texts[ast.literal_eval(node.args[0])] = None
    for path in sorted(resources.TEMPLATES.rglob("*.html")):
        texts |= {found[1:-1]: None for found in _IN_TEMPLATE.findall(path.read_text(encoding="utf-8"))}
    return list(texts)

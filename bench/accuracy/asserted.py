"""What a library's own tests say about where it warns."""

import ast
import re
from dataclasses import dataclass, field
from pathlib import Path

ASSERTS_WARNING = re.compile(
    r"[wW]arns\w*\(.*(?:Deprecat|FutureWarning|RemovedIn)|deprecated_call|warns_deprecated", re.S
)
MINDS_WARNINGS = re.compile("warn|deprecat|raises", re.I)
FILTERS_WHOLE_FILE = re.compile(r"^(?:pytestmark|warnings\.\w*filter)", re.M)


@dataclass
class Test:
    #: The lines of each `with` block that asserts a deprecation warning.
    asserted: list[range] = field(default_factory=list)
    #: The lines of the tests that expect no warning, as nothing around them speaks of one.
    unaware: set[int] = field(default_factory=set)


def lines_of(node: ast.stmt) -> range:
    first = min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])
    return range(first, (node.end_lineno or first) + 1)


def read_test(path: Path) -> Test:
    test = Test()
    try:
        text = path.read_text()
        nodes = list(ast.walk(ast.parse(text))) if ASSERTS_WARNING.search(text) else []
    except (SyntaxError, UnicodeDecodeError):
        return test
    source = text.split("\n")
    aware: set[int] = set()
    for node in nodes:
        if isinstance(node, ast.With) and any(ASSERTS_WARNING.search(ast.unparse(item)) for item in node.items):
            test.asserted.append(lines_of(node))
        elif isinstance(node, ast.ClassDef):
            header = " ".join([node.name, *map(ast.unparse, node.decorator_list + node.bases)])
            aware.update(lines_of(node) if MINDS_WARNINGS.search(header) else ())
        elif isinstance(node, ast.FunctionDef) and node.name.startswith("test"):
            if not any(MINDS_WARNINGS.search(source[number - 1]) for number in lines_of(node)):
                test.unaware.update(lines_of(node))
    test.unaware = set() if FILTERS_WHOLE_FILE.search(text) else test.unaware - aware
    return test

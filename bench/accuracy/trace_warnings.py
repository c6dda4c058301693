"""Runs a script one statement at a time, and prints the first lines of those that give a deprecation warning."""

import ast
import json
import sys
import warnings
from importlib.util import find_spec
from pathlib import Path

NOT_INSTALLED = 3


def is_deprecation(category: type[Warning]) -> bool:
    return any("Deprecat" in each.__name__ or each is FutureWarning for each in category.__mro__)


def main(path: Path) -> None:
    if not find_spec(path.stem.removeprefix("use_")):
        sys.exit(NOT_INSTALLED)
    namespace: dict[str, object] = {"__name__": "__main__"}
    lines = []
    for statement in ast.parse(path.read_text()).body:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            exec(compile(ast.Module([statement], []), str(path), "exec"), namespace)
        if any(is_deprecation(each.category) for each in caught):
            lines.append(statement.lineno)
    print(f"\n{json.dumps(lines)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))

"""The file and line of a directive, as the published JSON gives them."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.errors import PycodeError
from sphinx.pycode import ModuleAnalyzer


def source_line_of(node: nodes.Element, written: dict[str, Any], srcdir: str) -> dict[str, Any]:
    # Autodoc calls its text "oven.py:docstring of oven.toast", and counts lines from the start of that.
    file, _, name = str(node.source or "").partition("docstring of ")
    file = file.removesuffix(":") if name else file
    line = _line_in_module(file, name, written) if name else node.line
    return {"file": _shown(Path(file).resolve(), Path(srcdir).resolve()) if file else name, "line": line or 1}


def _line_in_module(file: str, name: str, written: dict[str, Any]) -> int | None:
    try:
        analyzer = ModuleAnalyzer.for_file(file, name)
        tags = analyzer.find_tags()
    except PycodeError:
        return None
    own = max((tag for tag in tags if name.endswith(f".{tag}")), key=len, default=None)
    start = tags[own][1] if own else 1
    lines = [" ".join(each.split()) for each in analyzer.code.split("\n")]
    opening = " ".join(f".. {written['name']}:: {written['argument']}".split()[:3])
    found = [at for at in range(start - 1, len(lines)) if opening in lines[at]]
    # A docstring may hold several directives of one version, which differ in their options.
    options = [" ".join(f":{key}: {value}".split("\n")[0].split()) for key, value in written["options"].items()]
    ends = [*found[1:], len(lines)]
    exact = [at for at, end in zip(found, ends) if all(each in lines[at:end] for each in options)]
    return next((at + 1 for at in exact + found), start)


def _shown(file: Path, srcdir: Path) -> str:
    """From the docs' folder or, for a module, from where it is imported. No path of the machine is published."""
    roots = {Path(each).resolve() for each in sys.path} if file.suffix == ".py" else set()
    root = next((each for each in file.parents if each in roots), srcdir)
    return Path(os.path.relpath(file, root)).as_posix() if file.drive == root.drive else file.name

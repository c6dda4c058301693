"""Gives each object that autodoc documents the notices of its entries."""

from __future__ import annotations

import inspect
import sys

from sphinx.application import Sphinx

from .directives import AUTOMATIC
from .pages import page_of
from .published import Entry
from .registry import source_of


def add_notices(app: Sphinx, _what: str, name: str, documented: object, _options: object, lines: list[str]) -> None:
    if not app.env.temp_data.get("docname"):
        return
    registry = source_of(app.config).registry
    page_of(app.env).registry_digest = registry.digest
    for entry in registry.entries.values():
        if entry.domain == "py" and entry.display != "none" and _is_about(entry, name, documented):
            lines += ["", f".. deprecation:: {entry.id}", f"   :{AUTOMATIC}:", ""]


def _is_about(entry: Entry, name: str, documented: object) -> bool:
    """The docs may show an object under another module than the registry does. An alias has another name."""
    last = name.rpartition(".")[2]
    for target in entry.targets:
        subject = target.removesuffix(".__init__").removesuffix(".__new__")
        if name in (target, subject):
            return True
        if subject.rpartition(".")[2] == last and _is_same_definition(_imported(subject), documented):
            return not _is_moved(entry, name)
    return False


def _is_moved(entry: Entry, name: str) -> bool:
    """Whether the entry is about an old place of the object, and names this one as the new."""
    return any(f"{name}.".startswith(f"{each}.") for each in entry.replacements)


def _imported(qualified: str) -> object:
    """Looks only in what autodoc has imported, and runs no ``__getattr__``, which might warn."""
    top, *parts = qualified.split(".")
    found: object = sys.modules.get(top)
    for part in parts:
        found = inspect.getattr_static(found, part, None)
    return found


def _is_same_definition(first: object, second: object) -> bool:
    """Equal constants are often one object, so only functions, classes and properties count."""
    first, second = (
        each.__func__ if inspect.ismethod(each) or isinstance(each, (classmethod, staticmethod)) else each
        for each in (first, second)
    )
    return first is second and (callable(first) or isinstance(first, property))

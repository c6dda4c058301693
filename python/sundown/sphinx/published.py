"""The published JSON, as far as the pages need it."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Group:
    version: str
    """A version, or a word such as ``notscheduled``."""
    title: str


@dataclass(frozen=True)
class Entry:
    """What the pages show of an entry. All but the heading is reStructuredText."""

    id: str
    domain: str
    targets: list[str]
    module: str | None
    anchor: str
    heading: str
    body: str
    prose: list[str]
    groups: dict[str, Group]
    cells: dict[str, str]
    replacements: list[str]
    display: str
    """``auto``, ``parent``, ``target``, ``both`` or ``none``."""
    has_description: bool
    """Whether the first of ``prose`` is its description."""


@dataclass(frozen=True)
class Registry:
    document: dict[str, Any]
    entries: dict[str, Entry]
    columns: dict[str, list[str]]
    words: list[str]
    """What stands in place of a version, in the order of the groups."""
    domains: list[str]
    digest: str
    """Changes when the look of an entry does."""

    def about(self, domain: str, target: str) -> list[Entry]:
        return [entry for entry in self.entries.values() if entry.domain == domain and target in entry.targets]


def read_published(document: dict[str, Any]) -> Registry:
    entries = {key: _entry(record) for key, record in document["deprecations"].items()}
    display = document["display"]
    digest = hashlib.sha256(json.dumps([repr(entries), display]).encode()).hexdigest()
    return Registry(document, entries, display["columns"], display["words"], list(document["enums"]["domain"]), digest)


def _entry(record: dict[str, Any]) -> Entry:
    display = record["display"]
    module = record.get("module")
    names = record.get("replace", {}).get("name", [])
    return Entry(
        id=record["id"],
        domain=record["domain"],
        targets=record["targets"],
        module=module[0] if isinstance(module, list) else module,
        anchor=display["anchor"],
        heading=display["heading"],
        body=display["body"],
        prose=display["prose"],
        groups={page: Group(each["version"], each["title"]) for page, each in display["groups"].items() if each},
        cells=display["cells"],
        replacements=[name.lstrip("~") for name in ([names] if isinstance(names, str) else names)],
        display=record.get("docs", {}).get("display", "auto"),
        has_description=bool(record.get("description", "").strip()),
    )

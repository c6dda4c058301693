"""Reads the published JSON."""

from __future__ import annotations

import functools
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sphinx.config import Config
from sphinx.errors import ConfigError

_MEND = "Write it with: sundown registry export deprecations.toml --output {}"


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


@dataclass(frozen=True)
class Registry:
    path: Path
    text: str
    csv: str
    entries: dict[str, Entry]
    columns: dict[str, list[str]]
    words: list[str]
    """What stands in place of a version, in the order of the groups."""
    domains: list[str]

    def about(self, domain: str, target: str) -> list[Entry]:
        return [entry for entry in self.entries.values() if entry.domain == domain and target in entry.targets]


def registry_of(config: Config) -> Registry:
    path = Path(config.sundown_registry)
    try:
        return _load(path, path.stat().st_mtime_ns)
    except OSError as error:
        raise ConfigError(f"sundown_registry: {path}: {error.strerror}. {_MEND.format(path)}") from None
    except (ValueError, LookupError, TypeError, AttributeError):
        mend = _MEND.format(path.with_suffix(".json"))
        raise ConfigError(f"sundown_registry: {path} is not the published JSON of a registry. {mend}") from None


@functools.lru_cache(maxsize=4)
def _load(path: Path, _modified: int) -> Registry:
    data = path.read_bytes()
    # PowerShell's `>` writes UTF-16.
    text = data.decode(json.detect_encoding(data))
    document = json.loads(text)
    if not document["schema_version"].startswith("0."):
        raise ConfigError(f"sundown_registry: {path} has a newer format than this extension reads. Upgrade sundown.")
    entries = {key: _entry(record) for key, record in document["deprecations"].items()}
    display = document["display"]
    domains = list(document["enums"]["domain"])
    return Registry(path, text, document["csv"], entries, display["columns"], display["words"], domains)


def _entry(record: dict[str, Any]) -> Entry:
    display = record["display"]
    module = record.get("module")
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
    )

"""Loads the registry that ``sundown_registry`` names."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence
from weakref import WeakKeyDictionary

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError
from sphinx.util import logging

from . import command
from .published import Registry, read_published

DEFAULT = "deprecations.json"

_logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Source:
    """What is known before any page is read."""

    path: Path | None
    """``None`` where the directives are all that there is."""
    registry: Registry
    text: str | None
    """The file itself, if it is a published JSON."""
    command: list[str] | None


# Not in the environment, which Sphinx would keep for the next build.
_sources: WeakKeyDictionary[Config, Source] = WeakKeyDictionary()


def source_of(config: Config) -> Source:
    return _sources[config]


def request_for(config: Config, objects: Sequence[object] = (), directives: Sequence[object] = ()) -> dict[str, Any]:
    project = {"name": config.project, "versions": [str(config.release), str(config.version)]}
    return {"project": project, "objects": list(objects), "directives": list(directives)}


def load(app: Sphinx) -> None:
    """A missing or faulty registry stops the build before anything is read."""
    config = app.config
    path = Path(app.confdir or app.srcdir, config.sundown_registry)
    program = command.find(config)
    is_optional = program is not None and str(config.sundown_registry) == DEFAULT
    if not path.exists() and not is_optional:
        mend = f" Write it with: {_export(path)}" if path.suffix == ".json" else ""
        otherwise = f"\nWithout that file, the build needs {command.MISSING}" if mend and not program else ""
        raise ConfigError(f"sundown_registry: {path}: No such file or directory.{mend}{otherwise}")
    published = _published_at(path)
    if published:
        text, registry = published
        _warn_if_stale(path, registry)
        _sources[config] = Source(path, registry, text, program)
    elif program:
        found = path if path.exists() else None
        answer = command.ask(program, found, request_for(config))
        for warning in answer["warnings"]:
            _logger.warning("%s", warning, type="sundown", subtype="registry")
        _sources[config] = Source(found, read_published(answer["published"]), None, program)
    else:
        raise ConfigError(
            f"sundown_registry: {path} is not the published JSON of a registry, so it needs {command.MISSING}\n"
            f"To build without Node.js, name a file written by: {_export(path.with_suffix('.json'))}"
        )


def _export(output: Path, registry: object = "deprecations.toml") -> str:
    return f"sundown registry export {registry} --output {output}"


def _published_at(path: Path) -> tuple[str, Registry] | None:
    try:
        data = path.read_bytes()
        # PowerShell's `>` writes UTF-16.
        text = data.decode(json.detect_encoding(data))
        document = json.loads(text)
        if not document["schema_version"].startswith("0."):
            raise ConfigError(f"sundown_registry: {path} is in a newer format than this extension reads. Upgrade it.")
        return text, read_published(document)
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None


def _warn_if_stale(path: Path, registry: Registry) -> None:
    """A JSON that was written to standard output names its inputs from the working folder, which is usually above."""
    folders = list(path.resolve().parents)
    top = next((at for at, each in enumerate(folders) if (each / "pyproject.toml").exists()), 1)
    for written in registry.document["metadata"].get("inputs", []):
        found = [each / written["file"] for each in folders[: top + 1] if (each / written["file"]).is_file()]
        digests = [hashlib.sha256(each.read_bytes().replace(b"\r", b"")).hexdigest() for each in found]
        if found and written["sha256"] not in digests:
            changed = found[0].resolve()
            message = f"{path} is out of date: {changed} has changed. Run: {_export(path, changed)}"
            _logger.warning("%s", message, type="sundown", subtype="stale")

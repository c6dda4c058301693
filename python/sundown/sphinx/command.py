"""Finds and runs the ``sundown`` command, which reads registries and words every notice."""

from __future__ import annotations

import importlib.util
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from sphinx.config import Config
from sphinx.errors import ConfigError

MISSING = "the `sundown` command, which was not found. Install it, or name it in sundown_command."


def find(config: Config) -> list[str] | None:
    """``sundown_command``, else the wheel in this environment, which need not be active, else the one on ``PATH``."""
    given = config.sundown_command
    if given:
        return [os.fspath(each) for each in (given if isinstance(given, (list, tuple)) else [given])]
    wheel = importlib.util.find_spec("sundown_cli")
    if wheel and wheel.origin and Path(wheel.origin).with_name("tool").is_dir():
        return [sys.executable, "-m", "sundown_cli"]
    on_path = shutil.which("sundown")
    return [on_path] if on_path else None


def ask(command: list[str], registry: Path | None, request: dict[str, Any]) -> dict[str, Any]:
    """``src/audit/list/sphinx-build.ts`` has the shapes of the request and of the answer."""
    arguments = [*command, "registry", "sphinx", *([str(registry)] if registry else [])]
    try:
        done = subprocess.run(arguments, input=json.dumps(request).encode(), capture_output=True)
    except OSError as error:
        raise ConfigError(f"sundown_command: {command[0]} cannot be run: {error.strerror}.") from None
    try:
        answer: dict[str, Any] = json.loads(done.stdout)
    except ValueError:
        cause = done.stderr.decode(errors="replace").strip()
        raise ConfigError(cause or f"sundown_command: {command[0]} gave no answer. Is it Sundown?") from None
    return answer

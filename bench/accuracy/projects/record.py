"""Fetches a project, runs its tests once, and keeps which of its statements ran and which gave a warning."""

import ast
import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TypedDict

HERE = Path(__file__).resolve().parent
CACHE = Path(tempfile.gettempdir(), "sundown-projects").resolve()
PYTEST = ["pytest", "-q", "--assert=plain", "--tb=line", "--continue-on-collection-errors", "-p", "no:cacheprovider"]


@dataclass
class Project:
    """One table of projects.toml, which explains the fields."""

    name: str
    package: str
    python: str
    pytest: list[str] = field(default_factory=list)
    command: list[str] = field(default_factory=list)
    needs: list[str] = field(default_factory=list)
    env: dict[str, str] = field(default_factory=dict)
    before: str = ""
    environment: str = ""

    @property
    def interpreter(self) -> str:
        if self.python == "debian":
            return "/usr/bin/python3"
        python = f"{output_of('pyenv', 'root').strip()}/versions/{self.python}/bin/python"
        return str(virtual_environment(self.environment, python) / "bin/python") if self.environment else python


class Trace(TypedDict):
    # A statement is its file, its first line and its last.
    warned: list[tuple[str, int, int, str]]
    # The statements with a warning of the project's own, or with one from inside a library.
    unjudged: list[tuple[str, int, int]]
    executed: dict[str, list[int]]


def output_of(*command: object, cwd: Path | None = None) -> str:
    return subprocess.run([*map(str, command)], cwd=cwd, stdout=subprocess.PIPE, text=True, check=True).stdout


def virtual_environment(name: str, python: str) -> Path:
    """It is made on first use, with the pins of `environments/NAME.txt`."""
    folder = CACHE / f"env-{name}"
    if not (folder / "complete").exists():
        output_of(python, "-m", "venv", "--clear", folder)
        output_of(folder / "bin/python", "-m", "pip", "install", "--no-deps", "-r", HERE / f"environments/{name}.txt")
        (folder / "complete").touch()
    return folder


def unpacked(package: str) -> Path:
    """The Python files of a wheel, `name==version`, or else of a Debian package. Nothing is installed."""
    folder = CACHE / package.replace("=", "-")
    if not folder.exists():
        CACHE.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as name:
            work = Path(name)
            files = work / "usr/lib/python3/dist-packages"
            if "==" in package:
                flags = ["--no-deps", "--only-binary=:all:"]
                output_of(sys.executable, "-m", "pip", "download", *flags, package, cwd=work)
                shutil.unpack_archive(next(work.glob("*.whl")), files, "zip")
            else:
                output_of("apt-get", "download", package, cwd=work)
                output_of("dpkg-deb", "-x", next(work.glob("*.deb")), work)
            files.rename(folder)
    return folder


@cache
def statements(file: Path) -> dict[int, tuple[int, int]]:
    """Each line's innermost statement. Of a compound statement, only the header counts."""

    def start_of(node: ast.stmt | ast.ExceptHandler) -> int:
        decorators: list[ast.expr] = getattr(node, "decorator_list", [])
        return min([node.lineno, *(each.lineno for each in decorators)])

    spans: dict[int, tuple[int, int]] = {}
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, (ast.stmt, ast.ExceptHandler)):
            body = getattr(node, "body", None)
            last = max(node.lineno, start_of(body[0]) - 1) if body else node.end_lineno or node.lineno
            spans.update(dict.fromkeys(range(start_of(node), last + 1), (start_of(node), last)))
    return spans


def trace_of(project: Project) -> Trace:
    kept = CACHE / f"{project.name}.json"
    if not kept.exists():
        kept.write_text(json.dumps(record(project)))
    trace: Trace = json.loads(kept.read_text())
    return trace


def record(project: Project) -> Trace:
    root = unpacked(project.package)
    command = project.command or [*PYTEST, "-o", "addopts=", "-o", "filterwarnings=", *project.pytest]
    with tempfile.TemporaryDirectory() as folder:
        # Tests write files, so they run in a copy.
        copy, output = Path(folder, "project").resolve(), Path(folder, "seen.json")
        shutil.copytree(root, copy, ignore_dangling_symlinks=True)
        path = os.pathsep.join(map(str, [copy, *map(unpacked, project.needs)]))
        env = {**os.environ, "PYTHONPATH": path, **project.env}
        subprocess.run(project.before, shell=True, check=True, cwd=copy, env=env)
        watched = [project.interpreter, str(HERE / "watch.py"), str(output), *command]
        subprocess.run(watched, cwd=copy, env=env, stdin=subprocess.DEVNULL, stdout=sys.stderr)
        executed, warned = json.loads(output.read_text())
    names = {file: os.path.relpath(file, copy) for file in executed}
    names = {file: name for file, name in names.items() if name.endswith(".py") and (root / name).is_file()}
    trace = Trace(warned=[], unjudged=[], executed={name: executed[file] for file, name in sorted(names.items())})
    for file, line, message, counts in warned:
        span = statements(root / names[file]).get(line) if file in names else None
        if span and counts:
            trace["warned"].append((names[file], *span, message))
        elif span:
            trace["unjudged"].append((names[file], *span))
    return trace

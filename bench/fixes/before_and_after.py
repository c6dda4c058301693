"""Runs the tests of real packages before and after `sundown check --fix`. docs/trust.md has the figures."""

import argparse
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
COMMAND = HERE.parent.parent / "dist" / "cli.js"


@dataclass
class Package:
    release: str
    oldest: str
    tests: list[str]
    needs: list[str] = field(default_factory=list)


@dataclass
class Environment:
    """An interpreter, and the import path with what one package's tests need."""

    python: Path
    libraries: str


def environment(pythons: Path, version: str, needs: list[str], work: Path) -> Environment:
    python = max(pythons.glob(f"{version}.*/bin/python"), default=None)
    if python is None:
        sys.exit(f"{pythons} has no Python {version}.")
    folders = []
    for requirements in filter(None, (needs, ["pytest<8.4"])):
        folder = work / "libraries" / f"{version}-{hashlib.sha1(json.dumps(requirements).encode()).hexdigest()[:8]}"
        if not folder.exists():
            install = ["-m", "pip", "install", "--quiet", "--no-compile", "--target", str(folder), *requirements]
            subprocess.run([str(python), *install], check=True, capture_output=True)
        folders.append(str(folder))
    return Environment(python, os.pathsep.join(folders))


def fresh_copy(package: Package, work: Path, name: str) -> Path:
    folder = work / package.release.replace("==", "-")
    if not (folder / "download").exists():
        download = ["download", "--quiet", "--no-deps", "--no-binary", package.release.split("==")[0]]
        subprocess.run([sys.executable, "-m", "pip", *download, "-d", folder / "download", package.release], check=True)
    shutil.rmtree(folder / name, ignore_errors=True)
    shutil.unpack_archive(next((folder / "download").iterdir()), folder / name)
    return next((folder / name).iterdir())


def fix(project: Path, env: Environment, options: argparse.Namespace) -> None:
    flags = ["--fix", "--exit-zero", "--no-cache", "--jobs=1", *(["--unsafe-fixes"] if options.unsafe_fixes else [])]
    command = ["node", options.command, "check", "--python", env.python, *flags]
    variables = {**os.environ, "PYTHONPATH": env.libraries}
    subprocess.run(command, cwd=project, env=variables, check=True, capture_output=True)


def changed_lines(before: Path, after: Path) -> int:
    """The lines that the fix wrote."""
    diff = subprocess.run(["git", "diff", "--no-index", "--numstat", before, after], capture_output=True, text=True)
    return sum(int(line.split()[0]) for line in diff.stdout.splitlines())


def passing_tests(project: Path, package: Package, env: Environment) -> set[str]:
    options = ["-o", "addopts=", "--assert=plain", "--tb=no", "-W", "ignore", "--continue-on-collection-errors"]
    path = os.pathsep.join(str(each) for each in (project, project / "src", env.libraries))
    variables = {**os.environ, "PYTHONPATH": path, "PYTHONHASHSEED": "0"}
    command = [str(env.python), "-m", "pytest", "--verbose", *options, *package.tests]
    output = subprocess.run(command, cwd=project, env=variables, capture_output=True, text=True, errors="replace")
    return set(re.findall(r"^(.+::.+) PASSED\b", output.stdout, re.MULTILINE))


def measure(package: Package, options: argparse.Namespace) -> bool:
    """Whether some tests passed on each Python before the fix, and each of those still passes."""
    versions = (package.oldest, options.newest)
    envs = [environment(options.pythons, version, package.needs, options.work) for version in versions]
    before, after = (fresh_copy(package, options.work, name) for name in ("before", "after"))
    fix(after, envs[-1], options)
    lines = changed_lines(before, after)
    results = [(passing_tests(before, package, env), passing_tests(after, package, env)) for env in envs]
    counts = [f"{version}: {len(old)} → {len(new)} pass" for version, (old, new) in zip(versions, results)]
    print(f"{package.release}: {lines} lines written; {'; '.join(counts)}", flush=True)
    for version, (old, new) in zip(versions, results):
        for name in sorted(old - new):
            print(f"  newly fails on {version}: {name}")
    return all(old and old <= new for old, new in results)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=lambda text: Path(text).resolve(), help="a folder for downloads and copies")
    parser.add_argument("names", nargs="*", default=[], help="only these packages")
    parser.add_argument("--pythons", type=Path, default=Path.home() / ".pyenv" / "versions", help="holds 3.X.Y/bin")
    parser.add_argument("--newest", default="3.13", help="the Python to check against")
    parser.add_argument("--command", type=Path, default=COMMAND, help="the cli.js of another build")
    parser.add_argument("--unsafe-fixes", action="store_true")
    options = parser.parse_args()
    packages = [Package(**entry) for entry in tomllib.loads((HERE / "packages.toml").read_text())["package"]]
    chosen = [each for each in packages if not options.names or each.release.split("==")[0] in options.names]
    if not chosen:
        parser.error("packages.toml has none of these names")
    sys.exit(0 if all([measure(package, options) for package in chosen]) else 1)


if __name__ == "__main__":
    main()

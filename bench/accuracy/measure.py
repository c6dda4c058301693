"""Measures Sundown against what Python itself does. docs/accuracy.md has the method and the figures."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from shutil import copytree, ignore_patterns

from asserted import read_test

HERE = Path(__file__).resolve().parent
COMMAND = HERE.parent.parent / "dist" / "cli.js"
NOT_INSTALLED = 3


def reported_lines(folder: Path, files: list[str], python: str) -> dict[str, set[int]]:
    command = ["node", str(COMMAND), "check", "--format=json", "--exit-zero", "--show-suppressed", "--python", python]
    report = json.loads(subprocess.run([*command, *files], cwd=folder, stdout=subprocess.PIPE, check=True).stdout)
    lines: dict[str, set[int]] = {name: set() for name in files}
    for finding in report["findings"]:
        if finding["rule"] in ("deprecated", "removed"):
            lines[finding["path"]].add(finding["line"])
    return lines


def measure_script(path: Path, python: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = [python, str(HERE / "trace_warnings.py"), str(path)]
        traced = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE)
    if traced.returncode == NOT_INSTALLED:
        return
    traced.check_returncode()
    source = path.read_text().splitlines()
    judged = {number for number, line in enumerate(source, 1) if not line.endswith("# either")}
    warned = judged & set(json.loads(traced.stdout.splitlines()[-1]))
    reported = judged & reported_lines(path.parent, [path.name], python)[path.name]
    for label, numbers in (("missed", warned - reported), ("false", reported - warned)):
        for number in sorted(numbers):
            print(f"  {label} {path.name}:{number}: {source[number - 1]}")
    print(f"{path.name}: found {len(warned & reported)} of {len(warned)}, {len(reported - warned)} false")


def measure_tests(folder: Path, python: str) -> None:
    tests = {str(path.relative_to(folder.parent)): read_test(path) for path in sorted(folder.rglob("test*.py"))}
    tests = {name: test for name, test in tests.items() if test.asserted}
    with tempfile.TemporaryDirectory() as copy:
        copytree(folder, Path(copy, folder.name), ignore=ignore_patterns("__pycache__"))
        reported = reported_lines(Path(copy), list(tests), python)
    found = [bool(reported[name].intersection(block)) for name, test in tests.items() for block in test.asserted]
    unconfirmed = [f"{name}:{line}" for name, test in tests.items() for line in sorted(reported[name] & test.unaware)]
    for place in unconfirmed:
        print(f"  unconfirmed {place}")
    print(f"{folder.name}: found {sum(found)} of {len(found)}, {len(unconfirmed)} unconfirmed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", default=sys.executable, help="the interpreter that has the packages")
    parser.add_argument("paths", nargs="*", type=Path, help="scripts, or folders of tests (default: all scripts)")
    options = parser.parse_args()
    for path in options.paths or sorted((HERE / "scripts").glob("*.py")):
        (measure_tests if path.is_dir() else measure_script)(path.resolve(), options.python)


if __name__ == "__main__":
    main()

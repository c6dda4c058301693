"""Checks installed packages, draws a sample of the findings, and counts their labels. See docs/trust.md."""

import argparse
import csv
import json
import random
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from shutil import copytree, ignore_patterns
from tempfile import TemporaryDirectory

COMMAND = Path(__file__).resolve().parents[2] / "dist" / "cli.js"
LABELS = ("true", "noise", "false")
FIND_FOLDER = "import sys, importlib.util as u; print(u.find_spec(sys.argv[1]).submodule_search_locations[0])"


@dataclass(frozen=True, order=True)
class Finding:
    place: str
    api: str
    message: str
    excerpt: str


def check(package: str, python: str, version: str, copy: Path) -> str:
    """Checks a copy, so that the package is the project and not one of its libraries. Gives the report."""
    found = subprocess.run([python, "-c", FIND_FOLDER, package], capture_output=True, text=True)
    if found.returncode != 0:
        sys.exit(f"{python} has no package {package}")
    copytree(found.stdout.strip(), copy / package, ignore=ignore_patterns("__pycache__", "*.so"), dirs_exist_ok=True)
    options = ["--format=json", "--exit-zero", "--jobs=1", "--python", python, "--python-version", version]
    return subprocess.check_output(["node", str(COMMAND), "check", *options], cwd=copy, text=True)


def findings_in(package: str, python: str, version: str, folder: Path) -> list[Finding]:
    copy, report = folder / package, folder / f"{package}.json"
    if not report.exists():
        report.write_text(check(package, python, version, copy))
    return [
        Finding(
            place=f"{each['path']}:{each['line']}",
            api=each["symbol"] + (f"({each['parameter']})" if each["parameter"] else ""),
            message=f"{each['rule']} ({each['origin']}): {each['message']}",
            excerpt=excerpt_of(copy / each["path"], each["line"]),
        )
        for each in json.loads(report.read_text())["findings"]
        if each["rule"] in ("deprecated", "removed")
    ]


def excerpt_of(path: Path, line: int) -> str:
    lines = list(enumerate(path.read_text(errors="replace").split("\n"), 1))
    return "\n".join(f"{'>' if at == line else ' '} {text}" for at, text in lines[max(0, line - 8):line + 3])


def draw(findings: list[Finding], size: int, per_api: int, seed: int) -> list[Finding]:
    """Each finding's turn depends on it alone, so that a change to the checker leaves most of the sample as it was."""
    taken: Counter[str] = Counter()
    sample = []
    for finding in sorted(set(findings), key=lambda each: random.Random(f"{seed} {each.place} {each.api}").random()):
        taken[finding.api] += 1
        if taken[finding.api] <= per_api:
            sample.append(finding)
    return sorted(sample[:size])


def read_labels(path: Path) -> dict[tuple[str, str], str]:
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for row in rows:
        if row["label"] not in LABELS:
            sys.exit(f"{path}: the label of {row['place']} is {row['label']!r}, and not one of {', '.join(LABELS)}")
    return {(row["place"], row["api"]): row["label"] for row in rows}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, fromfile_prefix_chars="@")
    parser.add_argument("--python", default=sys.executable, help="the interpreter that has the packages")
    parser.add_argument("--python-version", default="3.14", help="the Python to check against")
    parser.add_argument("--labels", type=Path, help="a table of label, place, api and why, separated by tabs")
    parser.add_argument("--keep", type=Path, help="a folder for the copies and reports, which a later run reuses")
    parser.add_argument("--size", type=int, default=150)
    parser.add_argument("--per-api", type=int, default=3)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("packages", nargs="+", help="by the names that import them, or @FILE with one on each line")
    options = parser.parse_args()
    labels = read_labels(options.labels) if options.labels else {}
    with TemporaryDirectory() as temporary:
        setting = (options.python, options.python_version, options.keep or Path(temporary))
        findings = [each for name in options.packages for each in findings_in(name, *setting)]
    sample = draw(findings, options.size, options.per_api, options.seed)
    for each in sample:
        if (each.place, each.api) not in labels:
            print(f"{each.place}\t{each.api}\n{each.message}\n{each.excerpt}\n")
    counts = Counter(labels.get((each.place, each.api), "unlabelled") for each in sample)
    tally = ", ".join(f"{counts[each]} {each}" for each in (*LABELS, "unlabelled"))
    print(f"{len(sample)} of {len(findings)} findings: {tally}")


if __name__ == "__main__":
    main()

"""Measures Sundown on real projects, by the warnings that their own tests raise. docs/accuracy.md has the figures."""

import argparse
import json
import linecache
import tomllib
from collections import Counter

from record import HERE, Project, output_of, statements, trace_of, unpacked

COMMAND = HERE.parents[2] / "dist" / "cli.js"


def measure(project: Project) -> Counter[str]:
    trace, root = trace_of(project), unpacked(project.package)
    flags = ["--format=json", "--exit-zero", "--show-suppressed", "--python", project.interpreter]
    flags += [f"--search-path={unpacked(name)}" for name in project.needs]
    report = json.loads(output_of("node", COMMAND, "check", *flags, *trace["executed"], cwd=root))
    warned = {(path, first): message for path, first, _, message in trace["warned"]}
    unjudged = {(path, first) for path, first, _ in trace["unjudged"]}
    reported, unconfirmed = set(), {}
    for finding in report["findings"]:
        path, line = finding["path"], finding["line"]
        is_own = (finding["declaredAt"] or {}).get("path") in trace["executed"]
        if finding["rule"] not in ("deprecated", "removed") or is_own:
            continue
        first = statements(root / path).get(line, (line, line))[0]
        reported.add((path, first))
        # An import is reported, though it is the call that warns. Docstrings and registries need not warn at all.
        is_import = linecache.getline(str(root / path), first).lstrip().startswith(("import ", "from "))
        has_run = line in trace["executed"][path] and not is_import
        should_warn = has_run and not finding["suppressed"] and finding["origin"] in ("warning", "decorator")
        if should_warn and (path, first) not in unjudged and (path, first) not in warned:
            unconfirmed[path, first] = finding["symbol"]
    missed = {place: message for place, message in warned.items() if place not in reported}
    for label, places in (("missed", missed), ("unconfirmed", unconfirmed)):
        for (path, line), text in sorted(places.items()):
            print(f"  {label} {path}:{line}: {text}")
    return Counter(warned=len(warned), found=len(warned) - len(missed), unconfirmed=len(unconfirmed))


def show(name: str, tally: Counter[str]) -> None:
    print(f"{name}: found {tally['found']} of {tally['warned']}, {tally['unconfirmed']} unconfirmed", flush=True)


def main() -> None:
    projects = tomllib.loads((HERE / "projects.toml").read_text())
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"some of {', '.join(projects)} (default: all)")
    names = parser.parse_args().names or list(projects)
    for name in set(names) - set(projects):
        parser.error(f"projects.toml has no project {name}")
    total: Counter[str] = Counter()
    for name in names:
        tally = measure(Project(name=name, **projects[name]))
        show(name, tally)
        total.update(tally)
    show("all", total)


if __name__ == "__main__":
    main()

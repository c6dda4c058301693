"""Runs a project's tests in its own interpreter, and writes which of its lines ran and which gave a warning.

    watch.py OUTPUT MODULE ARGUMENT...
"""

from __future__ import annotations

import json
import linecache
import os
import runpy
import sys
import threading
import warnings
from collections import defaultdict
from pathlib import Path
from types import FrameType
from typing import Any

CATEGORIES = (DeprecationWarning, PendingDeprecationWarning, FutureWarning)
# These packages only repeat a warning, or give one on behalf of the project itself.
MESSENGERS = ("_pytest", "debtcollector", "deprecated", "deprecation")
NETWORK = ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr")
ROOT = os.getcwd() + os.sep

executed: dict[str, set[int]] = defaultdict(set)
# The file, the line, the message, and whether it counts as the project's use of something deprecated.
warned: set[tuple[str, int, str, bool]] = set()
# The "message" of the warning at hand, and the "module" that it blames.
current: dict[str, str] = {}
forget_warnings = getattr(warnings, "_filters_mutated")


def trace(frame: FrameType, event: str, _: object) -> Any:
    if not frame.f_code.co_filename.startswith(ROOT):
        return None
    if event == "line":
        executed[frame.f_code.co_filename].add(frame.f_lineno)
    return trace


def note_warning(start: FrameType) -> None:
    is_from_python = "warn" in linecache.getline(start.f_code.co_filename, start.f_lineno)
    between = []  # the modules between the project's line and the warning
    frame: FrameType | None = start
    while frame and not frame.f_code.co_filename.startswith(ROOT):
        if "importlib._bootstrap" not in frame.f_code.co_filename:
            between.append(str(frame.f_globals.get("__name__")))
        frame = frame.f_back
    if not frame or current["message"].startswith(("invalid escape", "invalid octal")):
        return
    # A library's warning counts if it blames a line outside the libraries, or comes from the very function called.
    counts = not is_from_python
    if between:
        is_direct = is_from_python and len(between) == 1
        counts = (current["module"] not in between or is_direct) and between[0].split(".")[0] not in MESSENGERS
    warned.add((frame.f_code.co_filename, frame.f_lineno, " ".join(current["message"].split())[:80], counts))


class Pattern(str):
    def match(self, value: str) -> bool:
        current[self] = value
        return True


class Category(type):
    def __subclasscheck__(cls, category: type) -> bool:
        if issubclass(category, CATEGORIES):
            note_warning(sys._getframe(1))
            forget_warnings()  # or a repeat of this warning would never reach the filters
        return False


# A filter that stays first is asked about every warning, from C too, whatever the later ones say. It matches none.
FILTER = ("always", Pattern("message"), Category("Watched", (Warning,), {}), Pattern("module"), 0)


def keep_filter_first() -> None:
    filters: Any = warnings.filters
    filters[:] = [FILTER, *(each for each in filters if each is not FILTER)]
    forget_warnings()


def stay_offline(event: str, _: object) -> None:
    if event in NETWORK:
        raise OSError("no network while recording")


def main(output: str, module: str, *arguments: str) -> None:
    setattr(warnings, "_filters_mutated", keep_filter_first)
    keep_filter_first()
    sys.addaudithook(stay_offline)
    sys.argv, sys.path[0] = [module, *arguments], ROOT
    threading.settrace(trace)
    sys.settrace(trace)
    try:
        runpy.run_module(module, run_name="__main__", alter_sys=True)
    finally:
        sys.settrace(None)
        lines = {file: sorted(numbers) for file, numbers in executed.items()}
        Path(output).write_text(json.dumps([lines, sorted(warned)]))


if __name__ == "__main__":
    main(*sys.argv[1:])

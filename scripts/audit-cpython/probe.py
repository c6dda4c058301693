"""Observes the interpreter that runs it, from Python 3.6 on. It judges nothing: `claims.ts` does.

It reads questions as JSON from the file named by its first argument, and writes the answers to the second.
"""

import ast
import dis
import importlib
import inspect
import json
import os
import sys
import sysconfig
import warnings
from typing import Any, Callable, Dict, List, Optional

from surface import public_names

MISSING = object()
# What only an instance has, and so cannot be read from its class.
ON_INSTANCES = object()
DEPRECATIONS = (DeprecationWarning, PendingDeprecationWarning, FutureWarning, SyntaxWarning)
Answer = Dict[str, Any]


def observe(action: Callable[[], object]) -> Answer:
    """The deprecation warnings that an action gives, and the exception that ends it."""
    error = None
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            action()
        except (Exception, SystemExit) as raised:
            error = type(raised).__name__
    return {"warnings": [each.category.__name__ for each in caught if each.category in DEPRECATIONS], "error": error}


def is_set_on_instances(cls: type, name: str) -> bool:
    methods = [vars(base).get("__init__") for base in cls.__mro__]
    steps = [step for method in methods if inspect.isfunction(method) for step in dis.get_instructions(method)]
    return name in getattr(cls, "_fields", ()) or any(s.opname == "STORE_ATTR" and s.argval == name for s in steps)


def imported(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        return MISSING


def member(owner: Any, name: str) -> Any:
    found = getattr(owner, name, MISSING)
    if found is MISSING and inspect.isclass(owner) and is_set_on_instances(owner, name):
        return ON_INSTANCES
    return found


def resolve(qualified: str) -> Any:
    parts = qualified.split(".")
    found = imported(parts[0])
    for length, part in enumerate(parts[1:], 2):
        if found is MISSING:
            break
        is_package = inspect.ismodule(found) and hasattr(found, "__path__")
        found = member(found, part)
        if found is MISSING and is_package:
            found = imported(".".join(parts[:length]))
    return found


def parameters_of(target: Any) -> Optional[List[inspect.Parameter]]:
    try:
        return list(inspect.signature(target).parameters.values())
    except (TypeError, ValueError):
        return None


def describe(qualified: str) -> Answer:
    """Whether a name exists, and the parameters that a caller sees, where they can be read."""
    target = resolve(qualified)
    parameters = parameters_of(target)
    if parameters is None:
        return {"exists": target is not MISSING, "signature": None}
    seen = [each for each in parameters if each.name != "self"]
    positional = [each.name for each in seen if each.kind <= each.POSITIONAL_OR_KEYWORD]
    return {
        "exists": True,
        "signature": {
            "positional": positional,
            "keywords": [each.name for each in seen if each.kind == each.KEYWORD_ONLY],
            "isOpen": any(each.kind == each.VAR_KEYWORD for each in seen),
        },
    }


def import_afresh(name: str) -> Answer:
    earlier = sys.modules.pop(name, None)
    answer = observe(lambda: importlib.import_module(name))
    if earlier is not None:
        sys.modules[name] = earlier
    return answer


def use(qualified: str, calls: bool) -> Answer:
    """Reads a name and perhaps calls it. `None` serves for every argument, as most warn before they look at one."""
    path, _, name = qualified.rpartition(".")
    owner = resolve(path)

    def action() -> None:
        target = getattr(owner, name)
        if calls and callable(target):
            required = [p for p in parameters_of(target) or [] if p.default is p.empty and p.kind < p.VAR_POSITIONAL]
            target(*[None] * len(required))

    return observe(action)


def run_example(code: str) -> List[Answer]:
    """An answer for each top-level expression, or else for the last statement. The others only set things up."""
    tree = ast.parse(code)
    statements = tree.body
    triggers = [each for each in statements if isinstance(each, ast.Expr)] or statements[-1:]
    scope = {"__name__": "example"}
    answers = []
    for statement in statements:
        tree.body = [statement]
        answer = observe(lambda: exec(compile(tree, "<example>", "exec"), scope))
        if statement in triggers:
            answers.append(answer)
        elif answer["error"]:
            return [{"warnings": [], "error": answer["error"]}]
    return answers


def run_program(code: str) -> List[Answer]:
    return [observe(lambda: exec(code, {"__name__": "example"}))]


def answer_all(questions: Dict[str, Any]) -> Answer:
    warnings.simplefilter("ignore")
    # In this order, since a module and its `__getattr__` may warn only the first time.
    imports = {name: import_afresh(name) for name in questions["imports"]}
    uses = {name: use(name, calls) for name, calls in questions["uses"].items()}
    return {
        "version": "{}.{}".format(*sys.version_info),
        "headers": sysconfig.get_path("include"),
        "uses": {**imports, **uses},
        "names": {name: describe(name) for name in questions["names"]},
        "examples": {
            **{code: run_example(code) for code in questions["examples"]},
            **{code: run_program(code) for code in questions["programs"]},
        },
        "surface": public_names() if questions["surface"] else {},
    }


def main(questions: str, answers: str) -> None:
    with open(questions, encoding="utf-8") as source:
        found = answer_all(json.load(source))
    with open(answers, "w", encoding="utf-8") as target:
        json.dump(found, target)


if __name__ == "__main__":
    main(*sys.argv[1:])
    # An example may have left a thread or an event loop behind.
    os._exit(0)

"""The public names of the running interpreter's standard library."""

import importlib
import inspect
import os
import pkgutil
import sys
from types import ModuleType
from typing import Dict, Iterator, List

# Programs, data and test suites. Importing some of them has effects.
SKIPPED = {"antigravity", "idlelib", "pydoc_data", "pyodide", "sitecustomize", "test", "tests", "this", "turtledemo"}
# Packages whose submodules are no API.
NOT_ENTERED = {"distutils", "encodings", "ensurepip", "lib2to3"}


def modules_under(folders: List[str], prefix: str = "") -> Iterator[str]:
    for _, name, is_package in pkgutil.iter_modules(folders):
        if name in SKIPPED or name.startswith(("_", "xx")):
            continue
        yield prefix + name
        if is_package and name not in NOT_ENTERED:
            yield from modules_under([os.path.join(folder, name) for folder in folders], prefix + name + ".")


def is_offered(module: ModuleType, name: str, value: object) -> bool:
    """Whether the module exports the name: by `__all__`, or else by defining the function or class itself."""
    if hasattr(module, "__all__"):
        return name in module.__all__
    return callable(value) and str(getattr(value, "__module__", "")).lstrip("_") == module.__name__


def public_names() -> Dict[str, bool]:
    """Each name without an underscore, to whether it is offered and not just imported, inherited or left behind."""
    library = os.path.dirname(os.__file__)
    built_in = [name for name in sys.builtin_module_names if not name.startswith(("_", "xx"))]
    found = {}
    for module_name in [*built_in, *modules_under([library, os.path.join(library, "lib-dynload")])]:
        try:
            module = importlib.import_module(module_name)
        except (ImportError, AttributeError, OSError, ValueError):
            # It is for another platform.
            continue
        found[module_name] = True
        for name, value in list(vars(module).items()):
            if name.startswith("_"):
                continue
            qualified = module_name + "." + name
            offered = is_offered(module, name, value)
            found[qualified] = found.get(qualified) or offered
            for inner in dir(value) if inspect.isclass(value) else []:
                own = vars(value).get(inner)
                if not inner.startswith("_"):
                    found[qualified + "." + inner] = offered and (inspect.isroutine(own) or isinstance(own, property))
    return found

import importlib


class _Modules:
    def __getattr__(self, name):
        return importlib.import_module("sqlalchemy." + name.replace("_", "."))


preloaded = _Modules()

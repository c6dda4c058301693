DynamicClassAttribute = property


class ModuleType:
    def __init__(self, name, doc=None):
        self.__name__ = name


class SimpleNamespace:
    def __init__(self, /, **attributes):
        self.__dict__.update(attributes)

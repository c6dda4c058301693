import types

CO_VARARGS = 4
CO_VARKEYWORDS = 8


def iscode(value):
    return isinstance(value, _Code)


def isclass(value):
    return isinstance(value, type)


def isfunction(value):
    return isinstance(value, types.FunctionType)


def ismethod(value):
    return isinstance(value, types.MethodType)


def isroutine(value):
    return isfunction(value) or ismethod(value) or isinstance(value, (staticmethod, classmethod))


def getmro(cls):
    return cls.__mro__


def cleandoc(text):
    return text


def unwrap(function):
    return unwrap(function.__wrapped__) if hasattr(function, "__wrapped__") is True else function


class _empty:
    pass


class Parameter:
    POSITIONAL_ONLY = 0
    POSITIONAL_OR_KEYWORD = 1
    VAR_POSITIONAL = 2
    KEYWORD_ONLY = 3
    VAR_KEYWORD = 4
    empty = _empty

    def __init__(self, name, kind, default=_empty, annotation=_empty):
        self.name = name
        self.kind = kind
        self.default = default

    def replace(self, **changes):
        return Parameter(**{**vars(self), **changes})


class BoundArguments:
    def __init__(self, signature, arguments, args, kwargs):
        self.signature = signature
        self.arguments = arguments
        self.args = args
        self.kwargs = kwargs

    def apply_defaults(self):
        for name, parameter in self.signature.parameters.items():
            self.arguments.setdefault(name, {2: (), 4: {}}.get(parameter.kind, parameter.default))


class Signature:
    empty = _empty

    def __init__(self, parameters=(), **kwargs):
        self.parameters = {parameter.name: parameter for parameter in parameters}

    def replace(self, *, parameters=None, **kwargs):
        return self if parameters is None else Signature(parameters)

    def bind(self, /, *args, **kwargs):
        arguments = {}
        rest = dict(kwargs)
        for index, (name, parameter) in enumerate(self.parameters.items()):
            if parameter.kind == 4:
                if rest:
                    arguments[name] = rest
            elif parameter.kind < 3 and _has(args, index):
                arguments[name] = args[index:] if parameter.kind == 2 else args[index]
            elif name in rest:
                arguments[name] = rest.pop(name)
        return BoundArguments(self, arguments, args, kwargs)

    bind_partial = bind


def signature(function, **kwargs):
    if not _is_known(function):
        return _parameters(function)
    if isfunction(function) and hasattr(function, "__signature__"):
        return function.__signature__
    if isclass(function):
        return Signature(list(signature(function.__init__).parameters.values())[1:])
    if hasattr(function, "__wrapped__") is True:
        return signature(function.__wrapped__)
    return Signature([Parameter(*parts) for parts in _parameters(function, _empty)])


class FullArgSpec:
    def __init__(self, function):
        parameters = signature(function).parameters.values()
        self.args = [each.name for each in parameters if each.kind < 2]
        self.varargs = next((each.name for each in parameters if each.kind == 2), None)
        self.varkw = next((each.name for each in parameters if each.kind == 4), None)
        self.defaults = (
            tuple(each.default for each in parameters if each.kind < 2 and each.default is not _empty) or None
        )
        self.kwonlyargs = [each.name for each in parameters if each.kind == 3]

    def __getitem__(self, index):
        return (self.args, self.varargs, self.varkw, self.defaults, self.kwonlyargs)[index]


getfullargspec = FullArgSpec

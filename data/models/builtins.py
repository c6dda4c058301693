import functools
import inspect


class object:
    def __new__(cls, *args, **kwargs):
        return _create(cls, *args)

    def __init__(self, *args, **kwargs):
        pass

    def __init_subclass__(cls, **kwargs):
        pass

    def __getattribute__(self, name):
        return _fetch(self, name)

    def __setattr__(self, name, value):
        _store(self, name, value)


class Warning:
    def __new__(cls, *args, **kwargs):
        self = _create(cls)
        self.args = args
        return self

    def __init__(self, *args):
        self.args = args

    def __str__(self):
        return self.args[0] if self.args else ""


class DeprecationWarning(Warning):
    pass


class PendingDeprecationWarning(Warning):
    pass


class FutureWarning(Warning):
    pass


class UserWarning(Warning):
    pass


class RuntimeWarning(Warning):
    pass


class SyntaxWarning(Warning):
    pass


class ImportWarning(Warning):
    pass


class UnicodeWarning(Warning):
    pass


class BytesWarning(Warning):
    pass


class ResourceWarning(Warning):
    pass


class EncodingWarning(Warning):
    pass


class property:
    def __init__(self, fget=None, fset=None, fdel=None, doc=None):
        self.fget = fget
        self.fset = fset
        self.fdel = fdel

    def __get__(self, instance, owner=None):
        return self if instance is None else self.fget(instance)

    def __set__(self, instance, value):
        self.fset(instance, value)

    def __delete__(self, instance):
        self.fdel(instance)

    def getter(self, fget):
        return type(self)(fget, self.fset, self.fdel)

    def setter(self, fset):
        return type(self)(self.fget, fset, self.fdel)

    def deleter(self, fdel):
        return type(self)(self.fget, self.fset, fdel)


class staticmethod:
    def __init__(self, function):
        self.__func__ = function
        functools.update_wrapper(self, function)

    def __get__(self, instance, owner=None):
        return self.__func__

    def __call__(self, /, *args, **kwargs):
        return self.__func__(*args, **kwargs)


class classmethod:
    def __init__(self, function):
        self.__func__ = function
        functools.update_wrapper(self, function)

    def __get__(self, instance, owner=None):
        if isinstance(self.__func__, property):
            return self.__func__.fget(owner)
        return _bind(self.__func__, owner)


def any(iterable):
    for item in iterable:
        if item:
            return True
    return False


def all(iterable):
    for item in iterable:
        if not item:
            return False
    return True


def sum(iterable, start=0):
    for item in iterable:
        start = start + item
    return start


def next(iterable, *default):
    for item in iterable:
        return item
    return default[0]


def iter(iterable):
    return list(iterable)


def map(function, *iterables):
    return [function(*row) for row in zip(*iterables)]


def filter(function, iterable):
    return [item for item in iterable if (function or bool)(item)]


class _mapping:
    def pop(self, key, *default):
        if default and key not in self:
            return default[0]
        value = self[key]
        _drop(self, key)
        return value

    def setdefault(self, key, default=None):
        if key not in self:
            self[key] = default
        return self[key]


class _sequence:
    def index(self, wanted):
        for index, item in enumerate(self):
            if item == wanted:
                return index
        raise ValueError

    def count(self, wanted):
        return len([item for item in self if item == wanted])

    def difference(self, other):
        return {item for item in self if item not in other}

    def intersection(self, other):
        return {item for item in self if item in other}

    def union(self, other):
        return {*self, *other}

    def isdisjoint(self, other):
        return not self.intersection(other)

    def issubset(self, other):
        return not self.difference(other)

    def issuperset(self, other):
        return not set(other).difference(self)


class _Notice:
    def __init__(self, message="", category=None, since=None, removed=None, replacement=None):
        self.message = message
        self.category = category or DeprecationWarning
        self.facts = {"since": since, "removed": removed, "replacement": replacement}

    def give(self, stacklevel, *declared):
        _warn(self.message, self.category, stacklevel, *declared, **self.facts)

    def marker(self, parameter):
        def mark(target):
            if isinstance(target, type):
                target.__init__ = mark(target.__init__)
                return target
            if isinstance(target, property):
                return target.getter(mark(target.fget))

            def wrapper(*args, **kwargs):
                if parameter is None or parameter in kwargs:
                    self.give(1, "declared")
                elif parameter in inspect.signature(target).bind(*args, **kwargs).arguments:
                    self.give(1, "declared")
                return target(*args, **kwargs)

            return functools.update_wrapper(wrapper, target)

        return mark


class _Code:
    def __init__(self, function):
        parameters = _parameters(function)
        names = [[name for name, kind, _ in parameters if kind == wanted] for wanted in (0, 1, 2, 3, 4)]
        self.co_name = function.__name__
        self.co_posonlyargcount = len(names[0])
        self.co_argcount = len(names[0]) + len(names[1])
        self.co_kwonlyargcount = len(names[3])
        self.co_flags = 4 * len(names[2]) + 8 * len(names[4])
        self.co_varnames = (*names[0], *names[1], *names[3], *names[2], *names[4], *_locals())


def _defaults(function):
    parameters = _parameters(function, _Code)
    return tuple(default for _, kind, default in parameters if kind < 2 and default is not _Code) or None


def _wrap_packing(around, function):
    def wrapper(*args, **kwargs):
        return around(function, None, args, kwargs)

    return _generated(functools.update_wrapper(wrapper, function), around)


def _wrap_spreading(around, function):
    # A generated wrapper has the signature of the function, so it passes on the defaults too.
    def wrapper(*args, **kwargs):
        required = []
        for index, (name, kind, default) in enumerate(_parameters(inspect.unwrap(function), _mapping)):
            if kind == 2:
                required = args
            elif kind < 2 and default is _mapping:
                required.append(args[index] if _has(args, index) else kwargs.pop(name, None))
            elif kind < 2 and _has(args, index):
                kwargs[name] = args[index]
            elif kind < 4 and default is not _mapping:
                kwargs.setdefault(name, default)
        return around(function, *required, **kwargs)

    return _generated(functools.update_wrapper(wrapper, function), around)

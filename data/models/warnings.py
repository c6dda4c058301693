import functools


def warn(message, category=None, stacklevel=1, source=None, *, skip_file_prefixes=()):
    _warn(message, category, None if skip_file_prefixes != () else stacklevel)


def warn_explicit(message, category, *args, **kwargs):
    _warn(message, category, None)


def simplefilter(action, category=None, *args, **kwargs):
    if action == "ignore":
        _silence(category)


def filterwarnings(action, message="", category=None, *args, **kwargs):
    simplefilter(action, category)


def catch_warnings(*, record=False, action=None, category=None, **kwargs):
    if record or action == "ignore":
        _silence(category)


class deprecated:
    def __init__(self, message, /, *, category=DeprecationWarning, stacklevel=1):
        self.message = message
        self.category = category
        self.stacklevel = stacklevel

    def __call__(self, arg, /):
        target = arg.__new__ if isinstance(arg, type) else arg

        def wrapper(*args, **kwargs):
            _warn(self.message, self.category or DeprecationWarning, self.stacklevel, "declared")
            return target(*args, **kwargs)

        if isinstance(arg, type):
            arg.__new__ = wrapper
            return arg
        return functools.update_wrapper(wrapper, arg)
